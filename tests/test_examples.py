"""The examples run as their users run them, and their pictures show what the captions say."""

import importlib
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence
from scipy import ndimage

from tests.drawing import assert_close, noise

EXAMPLES = Path(__file__).parent.parent / "examples"
PHOTO = noise(40, 60, 3)
pytestmark = pytest.mark.filterwarnings("error::softgl.GLWarning")


@pytest.fixture(autouse=True)
def in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(EXAMPLES)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(monkeypatch):
    def run_example(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")

    return run_example


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB"))


def panel(example, effect, image=PHOTO):
    picture = importlib.import_module("sheet").render(getattr(importlib.import_module(example), effect), image)
    return np.asarray(picture)[::-1]


@pytest.mark.parametrize("name", ["pixel_transfer", "imaging"])
def test_a_sheet_has_the_landscape_and_seven_other_panels(run, name):
    run(name)
    sheet = pixels(f"out/{name}.png")
    panels = [sheet[y : y + 240, x : x + 320] for y in (14, 314) for x in range(14, 1300, 334)]
    assert_close(panels[0], importlib.import_module("pictures").landscape()[::-1])
    assert len({panel.tobytes() for panel in panels if np.ptp(panel) > 100}) == 8


def test_the_lit_scene_has_its_sky_its_three_objects_and_a_highlight(run):
    run("lit_scene")
    picture = pixels("out/lit_scene.png") / 255
    assert_close(picture[:20], (0.07, 0.09, 0.15), 1 / 255)
    for color in (0.9, 0.38, 0.11), (0.05, 0.6, 0.6), (0.8, 0.1, 0.25), (1, 1, 1):
        assert np.count_nonzero(np.abs(picture - color).max(-1) < 0.1) > 100, color


def test_the_index_scene_climbs_each_ramp_and_sets_the_overlay_plane(run):
    run("color_index")
    with Image.open("out/color_index.png") as image:
        assert image.mode == "P"
        steps_used = np.bincount(np.unique(image) // 32)
    assert steps_used[:4].min() > 20
    assert steps_used[4:].any()


@pytest.mark.parametrize(
    ("example", "effect", "expected"),
    [
        ("pixel_transfer", "original", lambda c: c),
        ("pixel_transfer", "scaled_and_biased", lambda c: c * (1.35, 1.1, 0.55) + (-0.04, 0, 0.06)),
        ("pixel_transfer", "gamma_map", lambda c: c ** (1 / 2.2)),
        (
            "pixel_transfer",
            "one_list_twice",
            lambda c: np.hstack([c[:, 15:45] * (0.45, 0.95, 1.2) + (0, 0.03, 0.1), 1 - c[:, 15:45]]),
        ),
        (
            "imaging",
            "blur",
            lambda c: ndimage.gaussian_filter(c, 5 / np.sqrt(2), mode="nearest", radius=10, axes=(0, 1)),
        ),
        ("imaging", "sharpen", lambda c: c - np.dstack([ndimage.laplace(c[..., i], mode="nearest") for i in range(3)])),
        ("imaging", "sepia", lambda c: (c @ (0.3, 0.59, 0.11))[..., None] * (1.25, 1.02, 0.76)),
        ("imaging", "equalized", lambda c: np.searchsorted(np.sort(c.ravel()), c, "right") / c.size),
    ],
)
def test_a_panel_is_what_its_caption_says(example, effect, expected):
    assert_close(panel(example, effect), 255 * expected(PHOTO / 255).clip(0, 1), 0.51)


def test_window_and_level_shows_what_eight_bits_hide():
    inside = np.s_[10:30, 22:38]
    assert np.ptp(panel("imaging", "sixteen_bits")[inside]) <= 1
    assert np.ptp(panel("imaging", "window_and_level")[inside]) > 100


def first_panel(run, image, name, **options):
    """The demo's unchanged copy of an image file, for an image that is twice as wide as it is high."""
    image.save(name, **options)
    run("pixel_transfer", name, "-o", "new folder/sheet.png")
    return pixels("new folder/sheet.png")[14 : 14 + 160, 14 : 14 + 320]


def black_over_white():
    return Image.fromarray(np.repeat(np.uint8([[0], [255]]), 160, axis=1).repeat(40, axis=0))


def assert_black_over_white(picture):
    assert_close(picture[:60], 0, 3)
    assert_close(picture[100:], 255, 3)


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "I;16", "I", "F", "CMYK", "RGBA"])
def test_the_demo_takes_any_mode(run, mode):
    assert_black_over_white(first_panel(run, black_over_white().convert(mode), "pâle image.tiff"))


def test_the_demo_shows_transparency_as_white(run):
    image = black_over_white().convert("P")
    image.putpalette([0, 0, 0] * 256)
    assert_black_over_white(first_panel(run, image, "clear.png", transparency=255))


def test_the_demo_turns_a_photograph_upright(run):
    exif = Image.Exif()
    exif[0x0112] = 6  # the orientation: turn clockwise to view
    assert_black_over_white(first_panel(run, black_over_white().rotate(90, expand=True), "photo.jpg", exif=exif))


@pytest.mark.parametrize("example", ["pixel_transfer", "imaging"])
@pytest.mark.parametrize("size", [(1, 1), (3, 2000), (2000, 3)])
def test_a_sheet_takes_an_image_of_any_shape(run, example, size):
    Image.new("RGB", size, (10, 200, 30)).save("plain.png")
    run(example, "plain.png")
    assert_close(pixels(f"out/{example}.png")[20:100, 20:100], (10, 200, 30))


@pytest.mark.parametrize("name", ["missing.jpg", "notes.txt", "cut.png", "."])
def test_the_demo_names_a_file_that_it_cannot_read(run, capsys, name):
    Path("notes.txt").write_text("not an image")
    Image.fromarray(PHOTO).save("whole.png")
    Path("cut.png").write_bytes(Path("whole.png").read_bytes()[:2000])
    with pytest.raises(SystemExit, match="1"):
        run("pixel_transfer", name)
    assert capsys.readouterr().err.startswith(f"cannot read {name} as an image")
    assert not Path("out").exists()


def check_animation(*options):
    serial = [importlib.import_module("lit_scene").render(angle, 96, 54) for angle in (0, 120, 240)]
    command = [sys.executable, EXAMPLES / "dask_animation.py", "--frames", "3", "--size", "96", "54", *options]
    subprocess.run(command, check=True)
    with Image.open("out/animation.png") as animation:
        frames = [frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(animation)]
    assert frames == [frame.tobytes() for frame in serial]
    assert len(set(frames)) == 3


def test_frames_from_a_local_cluster_are_those_of_a_serial_run():
    check_animation()


def test_frames_from_a_running_scheduler_are_those_of_a_serial_run(monkeypatch):
    from dask.distributed import LocalCluster

    with monkeypatch.context() as patch:  # so that the worker has only what the example sends it
        patch.setattr(sys, "path", [entry for entry in sys.path if entry != str(EXAMPLES)])
        cluster = LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None)
    with cluster:
        check_animation("--scheduler", cluster.scheduler_address)
