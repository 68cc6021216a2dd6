"""Immediate mode, vertex arrays and display lists draw the same bytes, however they are batched."""

import ctypes
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import softgl
from softgl.gl import *
from tests.drawing import *

modes = st.sampled_from(range(GL_POINTS, GL_POLYGON + 1))
SWITCHES = [GL_BLEND, GL_DEPTH_TEST, GL_LIGHTING, GL_TEXTURE_2D, GL_FOG, GL_CULL_FACE, GL_LINE_STIPPLE, GL_ALPHA_TEST]
TRIANGLE = np.array([(0, 0), (8, 0), (8, 8)], np.float32)


def random_vertices(seed, count):
    """Rows in the layout GL_T2F_C4F_N3F_V3F. Some are outside the view."""
    vertices = np.random.default_rng(seed).random((count, 12), np.float32)
    vertices[:, 9:] = vertices[:, 9:] * 2.4 - 1.2
    return vertices


def immediate(mode, vertices):
    with primitive(mode):
        for row in vertices:
            glTexCoord2fv(row[:2])
            glColor4fv(row[2:6])
            glNormal3f(*row[6:9])
            glVertex3f(*row[9:])


def draw_arrays(mode, vertices):
    glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, vertices)
    glDrawArrays(mode, 0, len(vertices))


def draw_elements(mode, vertices):
    glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, vertices[::-1].copy())
    glDrawRangeElements(mode, 0, len(vertices) - 1, len(vertices), GL_UNSIGNED_SHORT, np.arange(len(vertices))[::-1])


def array_elements(mode, vertices):
    glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, vertices)
    with primitive(mode):
        for i in range(len(vertices)):
            glArrayElement(i)


def buffer_object(mode, vertices):
    glBindBuffer(GL_ARRAY_BUFFER, 1)
    glBufferData(GL_ARRAY_BUFFER, vertices, GL_STATIC_DRAW)
    glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, None)
    glMultiDrawArrays(mode, [0], [len(vertices)], 1)


def listed(submit):
    def call(mode, vertices):
        with display_list() as name:
            submit(mode, vertices)
        glCallList(name)

    return call


def render(scene):
    """The bytes of every buffer after `scene(ctx)`, drawn in a fresh context."""
    with closing(softgl.GLContext(40, 40)) as ctx, ctx:
        upload(noise(4, 4, 4))
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
        glAlphaFunc(GL_GREATER, 0.3)
        glLineStipple(1, 0x3D5B)
        glStencilOp(GL_KEEP, GL_INVERT, GL_INCR)
        for switch in GL_LIGHT0, GL_COLOR_MATERIAL, GL_STENCIL_TEST:
            glEnable(switch)
        scene(ctx)
        return np.dstack([ctx.color, ctx.depth, ctx.stencil])


@settings(max_examples=60)
@given(modes, st.integers(0, 2**16), st.integers(1, 24), st.sets(st.sampled_from(SWITCHES)), st.booleans())
def test_every_way_of_sending_vertices_gives_the_same_bytes(mode, seed, count, switches, flat):
    def picture(submit):
        def scene(ctx):
            glShadeModel(GL_FLAT if flat else GL_SMOOTH)
            glRotatef(20, 1, 2, 3)
            for switch in switches:
                glEnable(switch)
            submit(mode, random_vertices(seed, count))

        return render(scene)

    expected = picture(immediate)
    for submit in draw_arrays, draw_elements, array_elements, buffer_object, listed(immediate), listed(draw_arrays):
        np.testing.assert_array_equal(picture(submit), expected, submit.__name__)


def toggle(switch):
    (glDisable if glIsEnabled(switch) else glEnable)(switch)


CHANGES = {
    "nothing": lambda n: None,
    "switch": lambda n: toggle(SWITCHES[n % len(SWITCHES)]),
    "matrix": lambda n: glRotatef(n, 0.2, 0.3, 1),
    "viewport": lambda n: glViewport(n % 5, n % 7, 36, 34),
    "light": lambda n: glLightfv(GL_LIGHT0, GL_POSITION, (n % 3, 1, 1, 0)),
    "material": lambda n: glMaterialfv(GL_FRONT, GL_EMISSION, (n % 4 / 4, 0, 0, 1)),
    "texels": lambda n: glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RED, GL_UNSIGNED_BYTE, [n % 256] * 16),
    "texture copy": lambda n: glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 18, 18, 4, 4),
    "sizes": lambda n: (glLineWidth(1 + n % 4), glPointSize(1 + n % 5)),
    "polygon mode": lambda n: glPolygonMode(GL_FRONT, GL_POINT + n % 3),
    "shading": lambda n: glShadeModel(GL_FLAT + n % 2),
    "mask": lambda n: glColorMask(n % 2, 1, 1, 1),
    "clear": lambda n: glClear(GL_DEPTH_BUFFER_BIT),
    "image": lambda n: draw(noise(20, 20, 4)),
    "bitmap": lambda n: glBitmap(24, 24, 0, 0, 1, 1, noise(96)),
    "copy": lambda n: glCopyPixels(15, 15, 20, 20, GL_COLOR),
}
submits = st.sampled_from([immediate, draw_arrays, listed(immediate)])
changes = st.sampled_from(["nothing", "switch"]) | st.sampled_from(list(CHANGES))
steps = st.lists(st.tuples(changes, submits, modes, st.integers(0, 2**16)), min_size=4, max_size=25)


@settings(max_examples=60)
@given(steps, st.sets(st.sampled_from(SWITCHES)))
def test_batching_never_changes_a_picture(steps, switches):
    def picture(between):
        def scene(ctx):
            for switch in switches:
                glEnable(switch)
            for change, submit, mode, seed in steps:
                CHANGES[change](seed)
                submit(mode, random_vertices(seed, 6))
                between(ctx)

        return render(scene)

    batched = picture(lambda ctx: None)
    np.testing.assert_array_equal(picture(lambda ctx: glFinish()), batched)
    np.testing.assert_array_equal(picture(lambda ctx: ctx.color), batched)


def test_thousands_of_primitives_on_one_pixel_keep_their_order(ctx):
    glEnable(GL_STENCIL_TEST)
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR_WRAP)
    for i in range(3000):
        glColor3ub(i % 256, i // 256, 0)
        glRecti(0, 0, 1, 1)
    assert_only(ctx.color, [[(2999 % 256, 2999 // 256, 0, 255)]])
    assert_only(ctx.stencil, [[3000 % 256]])


def test_an_array_is_read_when_it_is_drawn_and_not_before_or_after(ctx):
    points = np.array([(0.5, 0.5)], np.float32)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, points)
    for _ in range(2):
        points += (1, 0)
        glDrawArrays(GL_POINTS, 0, 1)
    points += 9
    assert_only(ctx.color, [[WHITE, WHITE]], x=1)


@pytest.mark.parametrize(("kind", "dtype"), [(GL_SHORT, "i2"), (GL_INT, "i4"), (GL_FLOAT, "f4"), (GL_DOUBLE, "f8")])
def test_arrays_take_each_type_and_a_stride(ctx, kind, dtype):
    corners = np.array([(0, 0, 99), (3, 0, 99), (3, 2, 99), (0, 2, 99)], dtype)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    glVertexPointer(2, kind, corners.strides[0], corners)
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, [(1, 2, 3)] * 4)
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, [0, 1, 2, 3])
    assert_only(ctx.color, [[(1, 2, 3, 255)] * 3] * 2)


def test_multi_draw_elements_draws_each_list_of_indices(ctx):
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, [(x + 0.5, 0.5) for x in range(4)])
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1)
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, bytes([3, 1, 0, 2]), GL_STATIC_DRAW)
    glMultiDrawElements(GL_POINTS, [1, 2], GL_UNSIGNED_BYTE, (ctypes.c_void_p * 2)(0, 2), 2)
    assert_only(ctx.color, [[WHITE, BLANK, WHITE, WHITE]])


def test_an_index_past_the_end_of_an_array_is_refused(ctx):
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, TRIANGLE)
    with gl_error(GL_INVALID_OPERATION):
        glDrawArrays(GL_TRIANGLES, 1, 3)
    with gl_error(GL_INVALID_OPERATION):
        glDrawElementsui(GL_TRIANGLES, [0, 1, 3])
    assert not ctx.color.any()


def test_a_draw_between_begin_and_end_fails_at_once_and_spoils_nothing(ctx):
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, TRIANGLE)
    with primitive(GL_POINTS):
        glVertex2f(20.5, 20.5)
        with gl_error(GL_INVALID_OPERATION):
            glDrawArrays(GL_TRIANGLES, 0, 3)
    assert glGetError() == GL_NO_ERROR
    assert_only(ctx.color, [[WHITE]], 20, 20)


def test_begin_and_end_must_alternate():
    with gl_error(GL_INVALID_OPERATION):
        glEnd()
    with gl_error(GL_INVALID_ENUM):
        glBegin(GL_POLYGON + 1)
    with primitive(GL_POINTS), gl_error(GL_INVALID_OPERATION):
        glBegin(GL_POINTS)
