import numpy as np
import pytest
from PIL import Image

from softgl.gl import *
from softgl.glu import *


def test_projecting_and_unprojecting_through_a_camera(ctx):
    glMatrixMode(GL_PROJECTION)
    gluPerspective(90, 2, 1, 3)
    glMatrixMode(GL_MODELVIEW)
    gluLookAt(5, 0, 0, 0, 0, 0, 0, 0, 1)
    assert gluProject(4, 2, 1) == pytest.approx((64, 64, 0), abs=1e-4)
    assert gluUnProject(0, 32, np.ones((1, 1), "f")) == pytest.approx((2, -6, 0), abs=1e-4)


def test_a_sky_that_overflows_the_view_keeps_its_gradient(ctx):
    gluPerspective(90, 1, 1, 30)
    glBegin(GL_POLYGON)
    for x, y in (-20, 20), (20, 20), (20, -20), (-20, -20):
        glColor3f(0, 0, y < 0)
        glVertex3f(x, y, -19)
    glEnd()
    heights = 19 * ((np.arange(64) + 0.5) / 32 - 1)
    assert np.abs(ctx.color[..., 2].T - 255 * (20 - heights) / 40).max() <= 1


def test_a_singular_matrix_cannot_be_unprojected(ctx):
    glScalef(1, 0, 1)
    with pytest.raises(ValueError, match="no inverse"):
        gluUnProject(0, 0, 0)


def test_picking_finds_only_what_is_under_the_pointer(ctx):
    glSelectBuffer(16)
    glRenderMode(GL_SELECT)
    gluPickMatrix(50, 10, 4, 4, glGetIntegerv(GL_VIEWPORT))
    gluOrtho2D(0, 64, 0, 64)
    glPushName(0)
    for left in (0, 20, 40):
        glLoadName(left)
        glRectf(left, 0, left + 15, 20)
    assert [list(hit.names) for hit in glRenderMode(GL_RENDER)] == [[40]]


def level(number):
    size = [glGetTexLevelParameteriv(GL_TEXTURE_2D, number, name) for name in (GL_TEXTURE_HEIGHT, GL_TEXTURE_WIDTH)]
    return np.frombuffer(glGetTexImage(GL_TEXTURE_2D, number, GL_RED, GL_UNSIGNED_BYTE), "u1").reshape(size).tolist()


def test_mipmaps_are_box_filtered_from_the_nearest_power_of_two(ctx):
    rows = bytes([9, 0, 0, 100, 200, 200, 0, 0] * 2)
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 6)
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1)
    assert gluBuild2DMipmaps(GL_TEXTURE_2D, 1, 5, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, rows) == 0
    assert [level(0), level(1), level(2)] == [[[0, 40, 160, 200]] * 2, [[20, 180]], [[100]]]
    assert glGetIntegerv(GL_UNPACK_SKIP_PIXELS) == 1


@pytest.mark.parametrize(("mode", "colour"), [("L", 51), ("RGB", (51, 0, 9)), ("RGBA", (51, 0, 9, 7)), ("I;16", 13107)])
def test_mipmaps_of_a_pil_image_of_any_mode(ctx, mode, colour):
    assert gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 5, 2, GL_BGR, GL_UNSIGNED_BYTE, Image.new(mode, (5, 2), colour)) == 0
    assert level(0) == [[51] * 4] * 2


def test_only_the_mipmap_levels_asked_for_are_loaded(ctx):
    image = np.full((4, 4), 0xF800, np.uint16)
    assert gluBuild2DMipmapLevels(GL_TEXTURE_2D, 3, 4, 4, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0, 1, 1, image) == 0
    assert [glGetTexLevelParameteriv(GL_TEXTURE_2D, number, GL_TEXTURE_WIDTH) for number in range(3)] == [0, 2, 0]
    assert level(1) == [[255, 255]] * 2


def test_scaling_converts_the_type(ctx):
    out = np.zeros(2, "f")
    assert gluScaleImage(GL_ALPHA, 4, 1, GL_UNSIGNED_BYTE, [0, 102, 255, 255], 2, 1, GL_FLOAT, out) == 0
    assert out == pytest.approx([0.2, 1])


def test_bad_images_are_refused(ctx):
    def build(width, kind, data=bytes(12)):
        return gluBuild2DMipmaps(GL_TEXTURE_2D, 3, width, 2, GL_RGB, kind, data)

    assert build(0, GL_UNSIGNED_BYTE) == GLU_INVALID_VALUE
    assert gluErrorString(build(2, GL_RGB)) == b"invalid enumerant"
    assert build(2, GL_UNSIGNED_SHORT_4_4_4_4) == GLU_INVALID_OPERATION
    with pytest.raises(ValueError, match="needs 14 bytes with GL_UNPACK_ALIGNMENT 4"):
        build(2, GL_UNSIGNED_BYTE)
