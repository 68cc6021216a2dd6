"""Images as people have them: each form gives the same picture as a plain array."""

import array
import ctypes
import sys

import numpy as np
import pytest
from PIL import Image

from softgl.gl import *
from tests.drawing import *

IMAGE = noise(4, 6, 4)


def read_only(values):
    values = values.copy()
    values.flags.writeable = False
    return values


def unaligned(values):
    return np.frombuffer(b"\0" + values.tobytes(), values.dtype, offset=1).reshape(values.shape)


FORMS = {
    "flipped": lambda a: a[::-1].copy()[::-1],
    "strided": lambda a: a.repeat(2, axis=0).repeat(3, axis=1)[::2, ::3],
    "reversed components": lambda a: a[..., ::-1].copy()[..., ::-1],
    "Fortran-ordered": np.asfortranarray,
    "big-endian": lambda a: a.astype(a.dtype.newbyteorder(">")),
    "read-only": read_only,
    "unaligned": unaligned,
    "flat": np.ravel,
    "float64": lambda a: a.astype(np.float64),
    "nested list": np.ndarray.tolist,
    "bytes": np.ndarray.tobytes,
    "bytearray": lambda a: bytearray(a.tobytes()),
    "memoryview": memoryview,
    "array.array": lambda a: array.array(a.dtype.char, a.ravel().tolist()),
    "ctypes": lambda a: np.ctypeslib.as_ctypes(a.copy()),
    "ctypes bytes": lambda a: ctypes.create_string_buffer(a.tobytes()),
}
TYPED = {
    GL_UNSIGNED_BYTE: IMAGE,
    GL_UNSIGNED_SHORT: IMAGE.astype(np.uint16) * 257 - 3,
    GL_FLOAT: IMAGE / np.float32(255),
}


def check(ctx, data, kind=GL_UNSIGNED_BYTE, expected=IMAGE):
    glDrawPixels(6, 4, GL_RGBA, kind, data)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 6, 4, 0, GL_RGBA, kind, data)
    assert_only(ctx.color, expected)
    assert_close(texels(), expected)


@pytest.mark.parametrize("kind", TYPED, ids=["ubyte", "ushort", "float"])
@pytest.mark.parametrize("form", FORMS)
def test_any_form_of_array_gives_the_same_picture(ctx, form, kind):
    check(ctx, FORMS[form](TYPED[kind]), kind)


def test_other_dtypes_are_cast_by_value(ctx):
    check(ctx, IMAGE.astype(np.int64))
    check(ctx, IMAGE.astype(np.int64) + 256)
    check(ctx, IMAGE + 0.5)
    check(ctx, IMAGE > 128, GL_FLOAT, 255 * (IMAGE > 128))


def test_narrow_integers_are_widened_for_a_packed_type(ctx):
    draw(np.array([[7]], np.uint8), GL_RGBA, GL_UNSIGNED_INT_8_8_8_8)
    assert_only(ctx.color, [[(0, 0, 0, 7)]])


def test_a_broadcast_array_is_repeated(ctx):
    repeated = np.broadcast_to(IMAGE[0, 0], IMAGE.shape)
    check(ctx, repeated, expected=repeated)


def test_memory_maps_are_read_and_written(ctx, tmp_path):
    IMAGE.tofile(tmp_path / "in.raw")
    check(ctx, np.memmap(tmp_path / "in.raw", np.uint8, "r", shape=IMAGE.shape))
    out = np.memmap(tmp_path / "out.raw", np.uint8, "w+", shape=IMAGE.shape)
    glReadPixels(0, 0, 6, 4, GL_RGBA, GL_UNSIGNED_BYTE, out)
    out.flush()
    assert (tmp_path / "out.raw").read_bytes() == IMAGE.tobytes()


def test_numpy_scalars_serve_as_arguments(ctx):
    glPixelTransferf(np.uint32(GL_RED_SCALE), np.float16(1))
    glWindowPos2i(np.int8(2), np.uint64(1))
    glPixelStorei(GL_UNPACK_ROW_LENGTH, np.uint8(100))  # in uint8 arithmetic the row's size would overflow
    glDrawPixels(np.uint8(6), np.uint8(4), np.int64(GL_RGBA), np.uint16(GL_UNSIGNED_BYTE), noise(4, 100, 4))
    assert_only(ctx.color, noise(4, 100, 4)[:, :6], 2, 1)


def test_no_reference_to_an_image_is_kept(ctx):
    base = IMAGE.copy()
    view = base[::-1]
    before = sys.getrefcount(view), sys.getrefcount(base)
    upload(view)
    draw(view)
    assert (sys.getrefcount(view), sys.getrefcount(base)) == before
    base[:] = 0
    assert_only(ctx.color, IMAGE[::-1])
    assert_close(texels(), IMAGE[::-1])


def test_the_window_itself_can_be_the_image(ctx):
    draw(noise(64, 64, 4))
    glWindowPos2i(1, 1)
    draw(ctx.color)
    assert_close(ctx.color[1:, 1:], noise(64, 64, 4)[:-1, :-1])


@pytest.mark.parametrize("data", [object(), {"red": 1}, (n for n in range(96))], ids=["object", "dict", "generator"])
def test_data_of_another_type_is_a_type_error(ctx, data):
    with pytest.raises(TypeError):
        glDrawPixels(6, 4, GL_RGBA, GL_UNSIGNED_BYTE, data)


def picture(mode):
    image = Image.fromarray(noise(3, 5, 4))
    if mode == "P":
        image = image.convert("RGB").quantize(8)
        image.info["transparency"] = image.getpixel((0, 0))
    return image.convert(mode) if mode != image.mode else image


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK"])
@pytest.mark.parametrize(
    ("format", "shown"), [(GL_RGBA, "RGBA"), (GL_RGB, "RGB"), (GL_BGRA, "RGBA"), (GL_LUMINANCE, "L")]
)
def test_a_pil_image_is_converted_to_the_format_with_its_first_row_at_the_bottom(ctx, mode, format, shown):
    glDrawPixels(5, 3, format, GL_UNSIGNED_BYTE, picture(mode))
    assert_only(ctx.color, Image.fromarray(np.asarray(picture(mode).convert(shown))).convert("RGBA"))


def test_a_pil_image_ignores_the_store_modes(ctx):
    for name in GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_ROWS:
        glPixelStorei(name, 8)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 5, 3, 0, GL_RGB, GL_UNSIGNED_BYTE, picture("RGB"))
    assert_close(texels()[..., :3], picture("RGB"))


@pytest.mark.parametrize(("dtype", "kind"), [("<u2", GL_UNSIGNED_SHORT), (">u2", GL_UNSIGNED_SHORT), ("f4", GL_FLOAT)])
def test_a_deep_pil_image_keeps_its_precision(ctx, dtype, kind):
    values = np.arange(15).reshape(3, 5) * 4001
    image = Image.fromarray((values / 65535 if kind == GL_FLOAT else values).astype(dtype))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE16, 5, 3, 0, GL_LUMINANCE, kind, image)
    assert_close(glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_SHORT).reshape(3, 5), values)


def test_a_palette_image_gives_its_indices(new_context):
    ctx = new_context(color_mode="index")
    glDrawPixels(5, 3, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, picture("P"))
    assert_only(ctx.index, picture("P"))


def test_a_pil_image_that_is_too_small_is_refused(ctx):
    with gl_error(GL_INVALID_OPERATION):
        glDrawPixels(6, 3, GL_RGBA, GL_UNSIGNED_BYTE, picture("RGBA"))
