"""softgl's GLU against the real libGLU, both drawing on Mesa."""

from functools import partial
from itertools import product

import numpy as np
import pytest

from conformance.libglu import real, use_mesa
from softgl import gl, glu

pytestmark = pytest.mark.mesa

VERTEX_COUNTS = {gl.GL_POINT_TOKEN: 1, gl.GL_LINE_TOKEN: 2, gl.GL_LINE_RESET_TOKEN: 2}
VIEWPORT = np.array([5, 10, 200, 100], np.int32)


@pytest.fixture(autouse=True)
def mesa(monkeypatch):
    yield from use_mesa(monkeypatch)


def ours(name, *args):
    return getattr(glu, name)(*args)


def matrix_after(call, *args):
    gl.glLoadIdentity()
    gl.glRotatef(20, 1, 2, 3)
    call(*args)
    return gl.glGetDoublev(gl.GL_MODELVIEW_MATRIX)


@pytest.mark.parametrize(
    "args",
    [
        ("gluOrtho2D", -3.0, 640.0, 480.0, 2.0),
        ("gluPerspective", 45.0, 1.6, 0.1, 50.0),
        ("gluPerspective", 200.0, -1.0, 5.0, 1.0),
        ("gluPerspective", 45.0, 1.0, 0.0, 10.0),
        ("gluPerspective", 45.0, 0.0, 1.0, 10.0),
        ("gluPerspective", 0.0, 1.0, 1.0, 10.0),
        ("gluPerspective", 45.0, 1.0, 2.0, 2.0),
        ("gluLookAt", 1.0, 2.0, 3.0, -1.0, 0.5, 0.0, 0.3, 2.0, 0.0),
        ("gluLookAt", 0.0, 5.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0),
        ("gluLookAt", 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 1.0, 0.0),
        ("gluPickMatrix", 30.0, 40.0, 5.0, 3.0, VIEWPORT),
        ("gluPickMatrix", 30.0, 40.0, 0.0, 3.0, VIEWPORT),
    ],
    ids=str,
)
def test_matrices(args):
    np.testing.assert_allclose(matrix_after(ours, *args), matrix_after(real, *args), rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("name", ["gluProject", "gluUnProject"])
def test_mapping_between_object_and_window(name):
    model = matrix_after(real, "gluLookAt", 1.0, 2.0, 9.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0)
    projection = matrix_after(real, "gluPerspective", 50.0, 2.0, 1.0, 20.0)
    args, expected = (1.5, -2.0, 0.25, model, projection, VIEWPORT), np.zeros((3, 1))
    assert real(name, *args, *expected)
    np.testing.assert_allclose(ours(name, *args), expected.ravel(), rtol=1e-9)


def primitives(draw):
    """Each primitive's token and vertices."""
    buffer = np.zeros(100_000, np.float32)
    gl.glNormal3f(0, 1, 0)
    gl.glTexCoord2f(0.25, 0.75)
    gl.glFeedbackBuffer(len(buffer), gl.GL_3D_COLOR_TEXTURE, buffer)
    gl.glRenderMode(gl.GL_FEEDBACK)
    draw()
    gl.glBegin(gl.GL_POINTS)  # Shows the normal and the texture coordinates that were left current.
    gl.glVertex2f(0, 0)
    gl.glEnd()
    end, at, found = gl.glRenderMode(gl.GL_RENDER), 0, []
    while at < end:
        token = int(buffer[at])
        count, at = (VERTEX_COUNTS[token], at + 1) if token in VERTEX_COUNTS else (int(buffer[at + 1]), at + 2)
        corners, at = buffer[at : at + 11 * count].reshape(count, 11), at + 11 * count
        corners[:, 3:7] = corners[-1, 3:7]  # Feedback does not apply flat shading itself.
        found.append((token, corners))
    return found


def assert_same_primitives(actual, expected):
    assert [token for token, _ in actual] == [token for token, _ in expected]
    for (token, a), (_, b) in zip(actual, expected, strict=True):
        # Which corner of a triangle Mesa reports first depends on the mode that it was drawn with.
        turns = range(len(a) if token == gl.GL_POLYGON_TOKEN else 1)
        assert min(np.abs(np.roll(a, turn, axis=0) - b).max() for turn in turns) < 1e-3, (a, b)


def draw_quadric(call, shape, style, normals, orientation, textured):
    quadric = call("gluNewQuadric")
    call("gluQuadricDrawStyle", quadric, style)
    call("gluQuadricNormals", quadric, normals)
    call("gluQuadricOrientation", quadric, orientation)
    call("gluQuadricTexture", quadric, textured)
    call(shape[0], quadric, *shape[1:])
    call("gluDeleteQuadric", quadric)


def show_normals_as_texture_coordinates():
    for coordinate, switch in zip((gl.GL_S, gl.GL_T, gl.GL_R), range(gl.GL_TEXTURE_GEN_S, 0xC63), strict=True):
        gl.glTexGeni(coordinate, gl.GL_TEXTURE_GEN_MODE, gl.GL_NORMAL_MAP)
        gl.glEnable(switch)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGB, 1, 1, 0, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, np.zeros(4, np.uint8))
    gl.glEnable(gl.GL_TEXTURE_2D)


def show_flat_normals_as_colours():
    """Only a primitive's last vertex counts: libGLU leaves the normal of some others to whatever was current."""
    gl.glEnable(gl.GL_LIGHTING)
    for index, direction in enumerate(np.vstack([np.eye(4)[:3], -np.eye(4)[:3]])):
        gl.glEnable(gl.GL_LIGHT0 + index)
        gl.glLightfv(gl.GL_LIGHT0 + index, gl.GL_POSITION, direction)
        gl.glLightfv(gl.GL_LIGHT0 + index, gl.GL_DIFFUSE, np.maximum(direction, -direction / 2))


# With GLU_FLAT, libGLU's points and silhouettes take their normals from uninitialised memory.
@pytest.mark.parametrize(
    ("normals", "style"),
    [*product(["SMOOTH", "NONE"], ["FILL", "LINE", "SILHOUETTE", "POINT"]), ("FLAT", "FILL"), ("FLAT", "LINE")],
)
@pytest.mark.parametrize(
    "shape",
    [
        ("gluSphere", 0.9, 7, 5),
        ("gluSphere", 0.9, 3, 2),
        ("gluSphere", 0.9, 4, 1),
        ("gluSphere", -1.0, 7, 5),
        ("gluCylinder", 0.8, 0.3, 0.7, 5, 3),
        ("gluCylinder", 0.8, 0.0, 0.7, 250, 1),
        ("gluDisk", 0.0, 0.9, 6, 3),
        ("gluDisk", 0.0, 0.9, 6, 1),
        ("gluDisk", 0.2, 0.9, 5, 2),
        ("gluPartialDisk", 0.0, 0.9, 4, 2, 20.0, 100.0),
        ("gluPartialDisk", 0.3, 0.9, 4, 2, 20.0, -200.0),
        ("gluPartialDisk", 0.9, 0.9, 4, 2, 20.0, 500.0),
    ],
    ids=str,
)
def test_quadrics_have_the_same_vertices_in_the_same_order(shape, normals, style):
    options = shape, getattr(glu, f"GLU_{style}"), getattr(glu, f"GLU_{normals}")
    show_normals = show_flat_normals_as_colours if normals == "FLAT" else show_normals_as_texture_coordinates
    for prepare in (gl.glLoadIdentity, show_normals):
        prepare()
        for more in product((glu.GLU_OUTSIDE, glu.GLU_INSIDE), (0, 1)):
            assert_same_primitives(*(primitives(partial(draw_quadric, call, *options, *more)) for call in (ours, real)))


def mipmaps_of(call, image, *encoding):
    assert call("gluBuild2DMipmaps", gl.GL_TEXTURE_2D, gl.GL_RGB, *image.shape[1::-1], *encoding, image) == 0
    levels, size = [], np.zeros((2, 1), np.int32)
    while not levels or size.max() > 1:
        gl.glGetTexLevelParameteriv(gl.GL_TEXTURE_2D, len(levels), gl.GL_TEXTURE_HEIGHT, size[0])
        gl.glGetTexLevelParameteriv(gl.GL_TEXTURE_2D, len(levels), gl.GL_TEXTURE_WIDTH, size[1])
        levels.append(np.zeros((*size.ravel(), 4), np.uint8))
        gl.glGetTexImage(gl.GL_TEXTURE_2D, len(levels) - 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, levels[-1])
    return levels


@pytest.mark.parametrize("shape", [(16, 16), (4, 32), (20, 44), (24, 12), (100, 56)], ids=str)
def test_mipmaps(shape):
    image = np.random.default_rng(0).integers(0, 256, (*shape, 3), np.uint8)
    actual, expected = (mipmaps_of(call, image, gl.GL_RGB, gl.GL_UNSIGNED_BYTE) for call in (ours, real))
    assert [level.shape for level in actual] == [level.shape for level in expected]
    for a, b in zip(actual, expected, strict=True):
        # libGLU rounds to bytes at every level, and sometimes downwards.
        np.testing.assert_allclose(a.astype(int), b, atol=2)


def test_mipmaps_of_a_packed_type():
    image = np.random.default_rng(0).integers(0, 2**32, (8, 8), np.uint32)
    actual, expected = (mipmaps_of(call, image, gl.GL_BGRA, gl.GL_UNSIGNED_INT_8_8_8_8_REV) for call in (ours, real))
    np.testing.assert_allclose(actual[1].astype(int), expected[1], atol=1)


@pytest.mark.parametrize("size", [(4, 3), (16, 12), (5, 11), (8, 6)], ids=str)
@pytest.mark.parametrize(("kind", "dtype", "tolerance"), [(gl.GL_UNSIGNED_BYTE, "u1", 1), (gl.GL_FLOAT, "f4", 1e-4)])
def test_scaling(size, kind, dtype, tolerance):
    image = np.random.default_rng(0).integers(0, 256, (6, 8, 4), np.uint8)
    actual, expected = np.zeros((2, *size[::-1], 4), dtype)
    for call, out in ((ours, actual), (real, expected)):
        assert call("gluScaleImage", gl.GL_RGBA, 8, 6, gl.GL_UNSIGNED_BYTE, image, *size, kind, out) == 0
    np.testing.assert_allclose(actual.astype(float), expected, atol=tolerance)


@pytest.mark.parametrize("code", [0, *range(0x500, 0x506), 0x8031, *range(100900, 100905), 7])
def test_error_strings(code):
    assert ours("gluErrorString", code) == real("gluErrorString", code)
