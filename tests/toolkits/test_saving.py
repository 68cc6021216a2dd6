"""Animations, and saving over a file."""

import io
import os
import stat
import weakref

import numpy as np
import pytest
from PIL import Image, ImageSequence

from softgl._runner.animations import Reel
from softgl._runner.recorder import Recorder

FORMATS = {"gif": {"format": "GIF"}, "apng": {"format": "PNG"}, "webp": {"format": "WEBP", "lossless": True}}
RED, BLUE = (Image.new("RGB", (5, 3), colour) for colour in ("red", "blue"))


def record(path, images, fps):
    recorder = Recorder(path, len(images), 0, fps)
    for number, image in enumerate(images):
        recorder.take(number, image.copy)
    recorder.finish()
    return path


def shots(file):
    with Image.open(file) as image:
        return [(f.convert("RGB").tobytes(), f.info.get("duration")) for f in ImageSequence.Iterator(image)]


def moving_patch(count):
    random = np.random.default_rng(0)
    pixels = random.integers(0, 256, (30, 41, 3), np.uint8)
    for step in range(count):
        if step % 4 != 3:
            pixels[step : step + 5, 2 * step : 2 * step + 4] = random.integers(0, 256, 3)
        yield Image.fromarray(pixels.copy())


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("images", [list(moving_patch(9)), [RED] * 3], ids=["moving", "still"])
def test_an_animation_plays_as_one_that_pillow_saves_whole(tmp_path, suffix, images):
    whole = io.BytesIO()
    images[0].save(whole, save_all=True, append_images=images[1:], duration=40, loop=0, **FORMATS[suffix])
    ours, pillows = shots(record(tmp_path / f"a.{suffix}", images, 25)), shots(whole)
    assert ours == pillows if len(pillows) > 1 else [pixels for pixels, _ in ours] == [RED.tobytes()]


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("fps", [1, 0.01])
def test_a_pause_may_be_longer_than_one_delay_can_say(tmp_path, suffix, fps):
    count = round(700 * fps)
    played = shots(record(tmp_path / f"a.{suffix}", [RED] * count + [BLUE] * count, fps))
    assert [sum(time for pixels, time in played if pixels == image.tobytes()) for image in (RED, BLUE)] == [700_000] * 2


@pytest.mark.parametrize("suffix", FORMATS)
def test_only_a_few_frames_are_in_memory_at_once(tmp_path, monkeypatch, suffix):
    images, counts, alive = list(moving_patch(30)), [], weakref.WeakValueDictionary()
    make = Image.Image.__init__

    def counted(image):
        make(image)
        alive[id(image)] = image
        counts.append(len(alive))

    monkeypatch.setattr(Image.Image, "__init__", counted)
    record(tmp_path / f"a.{suffix}", images, 25)
    assert max(counts) < 20


def test_frames_take_the_size_of_the_first(tmp_path):
    reel = Reel((6, 2), 25, tmp_path)
    reel.append(RED)
    assert sorted(reel[0].getcolors()) == [(2, (0, 0, 0)), (10, (255, 0, 0))]


def test_an_mp4_has_every_frame_at_its_speed_and_an_even_size(tmp_path):
    av = pytest.importorskip("av")
    with av.open(record(tmp_path / "a.mp4", [RED, RED, BLUE], 12.5)) as video:
        frames = list(video.decode())
    assert [frame.time for frame in frames] == pytest.approx([0, 0.08, 0.16])
    expected = np.broadcast_to(np.array([[[[255, 0, 0]]], [[[255, 0, 0]]], [[[0, 0, 255]]]]), (3, 4, 6, 3))
    np.testing.assert_allclose([frame.to_ndarray(format="rgb24") for frame in frames], expected, atol=5)


def test_an_mp4_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr("softgl._runner.animations.find_spec", lambda name: None)
    with pytest.raises(ValueError, match=r"softgl\[video\]"):
        Recorder(tmp_path / "a.mp4", 1, 0, 25)


@pytest.mark.skipif(os.name != "posix", reason="needs file modes")
@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_saving_over_a_file_keeps_its_permissions(tmp_path, ctx, mode):
    picture, animation = tmp_path / "a.png", tmp_path / "a.gif"
    for path in picture, animation:
        path.touch()
        os.utime(path, (0, 0))
        path.chmod(mode)
    ctx.save_png(picture)
    record(animation, [RED, BLUE], 25)
    for status in picture.stat(), animation.stat():
        assert stat.S_IMODE(status.st_mode) == mode and status.st_size and status.st_mtime


def test_saving_over_a_file_keeps_its_hard_links(tmp_path, ctx):
    (tmp_path / "a.png").touch()
    (tmp_path / "b.png").hardlink_to(tmp_path / "a.png")
    ctx.save_png(tmp_path / "a.png")
    assert (tmp_path / "b.png").read_bytes().startswith(b"\x89PNG")
    assert len(list(tmp_path.iterdir())) == 2
