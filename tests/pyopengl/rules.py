"""What programs rely on in PyOpenGL, as a program: it tries each rule in a new window, and prints those that fail.

test_rules.py runs it on the stand-in. The conformance tests run it on the real PyOpenGL, less the `softgl_*` rules.
"""

import ctypes
import gc
import importlib
import json
import pickle
import sys
import traceback
import warnings
from ctypes import POINTER, byref, c_char_p, c_void_p

import numpy as np
import OpenGL
from OpenGL import GL, error
from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *

RED, GREEN, WHITE = (255, 0, 0), (0, 255, 0), (255, 255, 255)
CORNERS = np.array([[-1, -1], [3, -1], [-1, 3]], "f4")
IDENTITY, VIEW = np.identity(4), np.array([0, 0, 8, 8], "i4")


def pixel():
    return tuple(glReadPixels(4, 4, 1, 1, GL_RGB, GL_UNSIGNED_BYTE))


def texels():
    return glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE)


def at(array, offset=0):
    return c_void_p(array.ctypes.data + offset)


def raises(kind, function, *arguments):
    try:
        function(*arguments)
    except kind:
        return True
    return False


# Client memory given by its address


def rule_interleaved_vertices_and_indices_are_drawn_from_base_plus_offset():
    vertices, order = np.zeros(3, [("xy", "f4", 2), ("rgba", "u1", 4)]), np.arange(3, dtype="u2")
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    for kind, color in (c_void_p, RED), (int, GREEN):
        glVertexPointer(2, GL_FLOAT, 12, kind(vertices.ctypes.data))
        glColorPointer(4, GL_UNSIGNED_BYTE, 12, kind(vertices.ctypes.data + 8))
        vertices["xy"], vertices["rgba"] = CORNERS, (*color, 255)
        glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, kind(order.ctypes.data))
        assert pixel() == color


def rule_a_list_keeps_what_lay_at_an_address():
    corners = CORNERS.copy()
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, at(corners))
    glNewList(1, GL_COMPILE)
    glDrawArrays(GL_TRIANGLES, 0, 3)
    glEndList()
    corners[:] = 0
    glCallList(1)
    assert pixel() == WHITE


def rule_a_pointer_to_a_part_reaches_the_whole_and_keeps_it_alive():
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, CORNERS.copy()[0].ctypes.data_as(POINTER(GLfloat)))
    gc.collect()
    litter = [np.zeros(6, "f4") for _ in range(20)]
    glDrawArrays(GL_TRIANGLES, 0, 3)
    assert litter and pixel() == WHITE


def rule_images_and_buffers_are_read_and_written_at_an_address():
    data, room = np.arange(4, dtype="u1") + 1, np.zeros(4, "u1")
    for pointer in at(data), c_char_p(data.tobytes()), ctypes.cast(data.ctypes.data, POINTER(GLubyte)):
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pointer)
        assert texels() == data.tobytes()
    glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, data.ctypes.data)
    glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
    glBufferData(GL_ARRAY_BUFFER, 4, at(data), GL_STATIC_DRAW)
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4, at(room))
    assert room.tolist() == [0, 0, 0, 4]


def rule_glu_and_glut_take_addresses():
    image = np.full(16, 9, "u1")
    assert gluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGBA, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, at(image)) == 0
    assert texels() == image.tobytes()
    matrix = ctypes.cast(IDENTITY.ctypes.data, POINTER(GLdouble))
    assert gluProject(0.5, 0, 0, matrix, matrix, VIEW) == (6, 4, 0.5)
    for text in ctypes.cast(c_char_p(b"four"), POINTER(GLubyte)), (GLubyte * 8)(*b"four"):
        assert glutBitmapLength(GLUT_BITMAP_8_BY_13, text) == 32


def rule_nurbs_take_addresses_and_ctypes_numbers():
    from OpenGL.raw import GLU

    nurb, knots = gluNewNurbsRenderer(), np.array([0, 0, 1, 1], "f4")
    points = np.array([[[x, y, 0] for y in (-1, 1)] for x in (-1, 1)], "f4")
    knots_at, points_at = (ctypes.cast(array.ctypes.data, POINTER(GLfloat)) for array in (knots, points))
    gluNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE, GLfloat(25))
    gluBeginSurface(nurb)
    GLU.gluNurbsSurface(nurb, GLint(4), knots_at, 4, knots_at, 6, 3, points_at, 2, 2, GL_MAP2_VERTEX_3)
    gluEndSurface(nurb)
    assert pixel() == WHITE and gluGetNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE) == 25


def softgl_an_offset_with_no_buffer_bound_is_an_error_and_not_a_crash():
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, c_void_p(12))
    assert raises(GLError, glDrawArrays, GL_TRIANGLES, 0, 3)


def softgl_its_own_functions_still_refuse_what_the_stand_in_lets_through():
    from softgl import gl

    assert raises(TypeError, gl.glVertexPointer, 2, GL_FLOAT, 0, at(CORNERS))
    assert raises(TypeError, gl.glColor3f, 1, 1, 1, 1) and raises(TypeError, gl.glEnable, GL_FOG, GL_BLEND)
    assert raises(GLError, gl.glGenTextures, 1, 0)
    gl.glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes(4))
    assert glGetIntegerv(GL_PACK_ALIGNMENT) == 4


# Arguments that ctypes and PyOpenGL let through


def rule_ctypes_numbers_serve_in_gl_glu_and_glut():
    glColor3f(GLfloat(1), GLfloat(0), 0)
    gluOrtho2D(*map(GLdouble, (-0.25, 0.25, -0.25, 0.25)))
    glutSolidCube(GLdouble(1))
    assert pixel() == RED
    assert np.allclose(gluUnProject(*map(GLdouble, (6, 4, 0.5)), IDENTITY, IDENTITY, VIEW), (0.5, 0, 0))
    assert glutBitmapWidth(GLUT_BITMAP_9_BY_15, ctypes.c_int(65)) == 9
    assert glutGet(GLenum(GLUT_WINDOW_WIDTH)) == 8


def rule_an_object_with_an_index_serves_as_an_integer():
    glColor3ub(type("Full", (), {"__index__": lambda self: 255})(), 0, 0)
    assert glGetFloatv(GL_CURRENT_COLOR).tolist() == [1, 0, 0, 1]


def rule_surplus_integers_are_ignored_and_surplus_floats_refused():
    glEnable(GL_CULL_FACE, GL_FOG)
    assert glIsEnabled(GL_CULL_FACE) and not glIsEnabled(GL_FOG)
    glColor3f(0, 1, 0, 0)
    glBegin(GL_TRIANGLES)
    for x, y in CORNERS.tolist():
        glVertex2f(x, y, 5)
    glEnd()
    assert pixel() == GREEN and glGetFloatv(GL_CURRENT_COLOR)[3] == 1
    glLoadIdentity(0)
    gluOrtho2D(0, 2, 0, 2, -1, 1)
    glutPostRedisplay(None)
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3].tolist() == [-1, -1, 0, 1]
    assert raises(ctypes.ArgumentError, glColor3f, 1, 1, 1, 0.5)


def rule_a_vector_may_have_any_shape():
    row = np.matrix([[0, 1, 0.5]])
    for paint, vector in (glColor3fv, row), (glColor, row), (glColor3dv, row.T), (glColor3fv, row.tolist()):
        glColor3f(0, 0, 0)
        paint(vector)
        assert glGetFloatv(GL_CURRENT_COLOR).tolist() == [0, 1, 0.5, 1]
    assert gluProject(0.5, 0, 0, np.matrix(IDENTITY), IDENTITY.reshape(2, 8), VIEW.reshape(2, 2)) == (6, 4, 0.5)


def rule_a_number_given_for_an_output_is_left_alone():
    glGenTextures(1, 0)
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, 0.0)
    assert glGetIntegerv(GL_UNPACK_ALIGNMENT, 0).value == 4


def rule_a_list_of_names_given_to_gl_gen_is_left_alone():
    names = [7, 9]
    assert len(glGenTextures(2, names)) == 2 and names == [7, 9]


def softgl_a_list_may_be_given_as_the_selection_buffer():
    glSelectBuffer(8, [0] * 8)
    glRenderMode(GL_SELECT)
    glPushName(5)
    glRectf(-1, -1, 1, 1)
    assert [list(hit.names) for hit in glRenderMode(GL_RENDER)] == [[5]]


def rule_the_shading_languages_version_can_be_asked_for():
    assert isinstance(glGetString(GL_SHADING_LANGUAGE_VERSION), bytes)


def rule_a_typed_read_takes_a_type():
    glClearColor(1, 0, 1, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    assert glReadPixelsub(0, 0, 1, 1, GL_RGB, GL_FLOAT).tolist() == [[[1, 0, 1]]]
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, b"abcd")
    assert glGetTexImagef(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE) == b"abcd"


def softgl_a_typed_read_still_takes_an_array_in_the_types_place():
    room = np.ones(3, "f4")
    assert glReadPixelsf(0, 0, 1, 1, GL_RGB, room) is room and not room.any()


def rule_the_sizes_and_places_of_images_are_rounded():
    glRectf(0, -1, 1, 1)
    assert glReadPixels(3.6, 0, 1.6, 1, GL_RED, GL_UNSIGNED_BYTE) == b"\xff\xff"
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1.6, 0.9, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes(8))
    assert len(texels()) == 8


def softgl_zero_is_a_null_image():
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, 0)
    assert glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 64


def softgl_rows_that_lack_their_padding_are_read_askew_with_a_warning():
    for data in b"abcdef", list(b"abcdef"), np.frombuffer(b"abcdef", "u1"):
        with warnings.catch_warnings(record=True, action="always") as caught:
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, data)
        assert texels() == b"abc\xffef\0\xff" and "GL_UNPACK_ALIGNMENT" in str(caught[0].message)
    assert raises(GLError, glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, b"abcdef")


def rule_a_vbo_stands_for_its_offset():
    from OpenGL.arrays import vbo

    glEnableClientState(GL_VERTEX_ARRAY)
    indices = vbo.VBO(np.arange(3, dtype="u2"), target=GL_ELEMENT_ARRAY_BUFFER)
    corners = vbo.VBO(np.vstack([CORNERS * 0, CORNERS]))
    with indices, corners:
        glVertexPointerf(corners + 24)
        glDrawElementsus(GL_TRIANGLES, indices)
    assert pixel() == WHITE


def softgl_vbos_hold_vertices_and_indices_and_follow_their_arrays():
    from OpenGL.arrays import ArrayDatatype, vbo

    corners = np.array([[-1, -1], [3, -1], [-1, 3]], "f")
    both = vbo.VBO(np.hstack([corners, [[1, 0, 0]] * 3]).astype("f"))
    indices = vbo.VBO(np.arange(3, dtype="u2"), target="GL_ELEMENT_ARRAY_BUFFER")
    assert len(both) == 3 and both.shape == (3, 5) and ArrayDatatype.arrayByteCount(corners) == 24
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    with both, indices:
        glVertexPointer(2, GL_FLOAT, 20, both)
        glColorPointer(3, GL_FLOAT, 20, both + 8)
        glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, indices)
    assert pixel() == (255, 0, 0) and glGetIntegerv(GL_ARRAY_BUFFER_BINDING) == 0
    both[:, 2:] = 0, 1, 0
    with both:
        pass
    plain = vbo.VBO(corners)
    with plain, indices:
        glVertexPointerf(plain)
        glDrawElementsus(GL_TRIANGLES, indices)
    assert pixel() == (0, 255, 0)
    name = int(both)
    both.delete()
    assert not glIsBuffer(name)


def softgl_short_vectors_and_buffer_data_are_padded():
    glMaterial(GL_FRONT, GL_DIFFUSE, (0.5, 0.25, 0))
    glLightfv(GL_LIGHT0, GL_POSITION, GLfloat_3(1, 2, 3))
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, [1, 0, 0])
    assert list(glGetMaterialfv(GL_FRONT, GL_DIFFUSE)) == [0.5, 0.25, 0, 1]
    assert list(glGetLightfv(GL_LIGHT0, GL_POSITION)) == [1, 2, 3, 0]
    assert list(glGetLightfv(GL_LIGHT0, GL_SPOT_DIRECTION)) == [1, 0, 0]
    glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
    glBufferData(GL_ARRAY_BUFFER, 4, (GLubyte * 2)(7, 8), GL_STATIC_DRAW)
    assert list(glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4)) == [7, 8, 0, 0]


def softgl_generating_mipmaps_ignores_the_store_modes():
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes([200, 0, 40, 0] + [0] * 4))
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1)
    glGenerateMipmap(GL_TEXTURE_2D)
    assert tuple(glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE)) == (100, 0, 20, 255)
    assert not glGetTexParameteriv(GL_TEXTURE_2D, GL_GENERATE_MIPMAP)


# Modules and names


def rule_every_constant_is_a_number_and_every_function_exists():
    from OpenGL.GL.NV import fence
    from OpenGL.GL.SGIX import async_

    assert (GL_VERTEX_SHADER, GL_PATCHES | 0, fence.GL_FENCE_STATUS_NV) == (0x8B31, 0xE, 0x84F3)
    assert callable(glCreateShader) and not async_.glInitAsyncSGIX() and not async_.glAsyncMarkerSGIX
    assert raises(error.NullFunctionError, async_.glAsyncMarkerSGIX, 1)
    assert not hasattr(GL, "glNoSuchThing") and not hasattr(GL, "GL_NO_SUCH_THING")
    assert raises(ImportError, importlib.import_module, "OpenGL.GL.ARB.no_such_thing")
    assert repr(pickle.loads(pickle.dumps(GL_PATCHES))) == "GL_PATCHES"


def rule_suffixed_names_of_core_features_work():
    from OpenGL.GL.EXT import texture_object, vertex_array
    from OpenGL.GL.MESA.window_pos import glWindowPos2iMESA

    texture_object.glBindTextureEXT(GL_TEXTURE_2D, texture_object.glGenTexturesEXT(1))
    assert texture_object.glIsTextureEXT(glGetIntegerv(GL_TEXTURE_BINDING_2D))
    glWindowPos2iMESA(2, 3)
    assert glGetFloatv(GL_CURRENT_RASTER_POSITION)[:2].tolist() == [2, 3]
    glEnableClientState(vertex_array.GL_VERTEX_ARRAY_EXT)
    vertex_array.glVertexPointerEXT(2, GL_FLOAT, 0, 3, CORNERS)
    vertex_array.glDrawArraysEXT(GL_TRIANGLES, 0, 3)
    assert pixel() == WHITE


def rule_raw_modules_have_the_c_forms():
    from OpenGL.raw import GLU
    from OpenGL.raw.GL.VERSION import GL_1_0

    x, y, z = GLdouble(), GLdouble(), GLdouble()
    assert GLU.gluProject(0.5, 0, 0, IDENTITY, IDENTITY, VIEW, byref(x), y, (GLdouble * 1).from_buffer(z)) == 1
    assert (x.value, y.value, z.value) == (6, 4, 0.5)
    assert GLU.gluUnProject(0, 0, 0, IDENTITY * 0, IDENTITY, VIEW, x, y, z) == 0
    assert GL_1_0.glGetDoublev(GL_LINE_WIDTH, byref(x)) is None and x.value == 1
    GL_1_0.glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes(4))
    assert glGetIntegerv(GL_PACK_ALIGNMENT) == 4
    glSelectBuffer(8)
    GL_1_0.glRenderMode(GL_SELECT)
    glRectf(-1, -1, 1, 1)
    assert GL_1_0.glRenderMode(GL_RENDER) == 1


def rule_objects_are_made_and_deleted_in_pyopengls_forms():
    from OpenGL.GL import framebufferobjects as objects

    for kind in "Framebuffers", "Renderbuffers", "FramebuffersEXT", "RenderbuffersEXT", "VertexArrays":
        module = objects if kind.endswith("EXT") else GL
        one, two = (getattr(module, f"glGen{kind}")(count) for count in (1, 2))
        assert (one.shape, two.shape, two.dtype) == ((), (2,), np.uint32)
        getattr(module, f"glDelete{kind}")(2, two)
    objects.glBindFramebufferEXT(objects.GL_FRAMEBUFFER_EXT, name := objects.glGenFramebuffersEXT(1))
    assert raises(GLError, objects.checkFramebufferStatus)
    objects.glDeleteFramebuffersEXT([name])
    assert objects.checkFramebufferStatus()


def rule_each_version_has_a_module():
    from OpenGL.GL.VERSION import GL_1_1, GL_1_5, GL_4_6

    GL_1_1.glRectf(-1, -1, 1, 1)
    assert pixel() == WHITE and GL_1_5.GL_ARRAY_BUFFER == 0x8892 and GL_4_6.GL_SPIR_V_BINARY == 0x9552


def rule_the_helper_modules_work():
    from OpenGL import arrays, constant, contextdata, extensions, images, platform
    from OpenGL.GL.framebufferobjects import GL_FRAMEBUFFER_EXT

    assert images.COMPONENT_COUNTS[GL_RGB] == 3 and images.TIGHT_PACK_FORMATS[GL_UNSIGNED_SHORT_5_6_5] == 3
    assert images.SetupPixelRead(GL_RGBA, (3, 2), GL_FLOAT).shape == (3, 2, 4) and GL_FRAMEBUFFER_EXT == 0x8D40
    assert contextdata.setValue("key", 5) is None and contextdata.getValue("key") == 5
    assert contextdata.getContext() and platform.GetCurrentContext() and contextdata.delValue("key")
    assert repr(constant.Constant("GL_MINE", 7)) == "GL_MINE" and isinstance(GL_RED, constant.IntConstant)
    assert extensions.hasGLExtension("GL_VERSION_GL_1_5") and extensions.GLQuerier.getVersion() >= [1, 5]
    floats = arrays.GLfloatArray
    assert floats.dataPointer(CORNERS) == floats.voidDataPointer(CORNERS).value == CORNERS.ctypes.data
    assert floats.typedPointer(CORNERS)[2] == 3 and floats.unitSize(CORNERS) == 2
    assert arrays.ArrayDatatype.arrayToGLType(CORNERS) == GL_FLOAT


def softgl_two_flags_change_the_form_of_results():
    OpenGL.SIZE_1_ARRAY_UNPACK = OpenGL.UNSIGNED_BYTE_IMAGES_AS_STRING = False
    name, image = glGenTextures(1), glReadPixels(0, 0, 2, 1, GL_RGB, GL_UNSIGNED_BYTE)
    OpenGL.SIZE_1_ARRAY_UNPACK = OpenGL.UNSIGNED_BYTE_IMAGES_AS_STRING = True
    assert (name.shape, image.shape) == ((1,), (2, 1, 3))


# Side effects


def rule_uploads_and_reads_with_no_array_leave_the_pack_alignment_at_1():
    for call in (
        lambda: glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, None),
        lambda: glDrawPixelsub(GL_RGBA, np.zeros((1, 1, 4), "u1")),
        pixel,
        texels,
    ):
        glPixelStorei(GL_PACK_ALIGNMENT, 8)
        glPixelStorei(GL_PACK_SWAP_BYTES, 1)
        call()
        assert (glGetIntegerv(GL_PACK_ALIGNMENT), glGetIntegerv(GL_PACK_SWAP_BYTES)) == (1, 0)
        assert glGetIntegerv(GL_UNPACK_ALIGNMENT) == 4


def rule_a_read_into_an_array_heeds_the_pack_modes_and_leaves_them():
    room = np.ones(8, "u1")
    glReadPixels(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, room)
    assert room.tolist() == [0, 0, 0, 1, 0, 0, 0, 1] and glGetIntegerv(GL_PACK_ALIGNMENT) == 4


def rule_a_read_writes_into_bytes():
    room = bytes(3)
    glRectf(-1, -1, 1, 1)
    glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, room)
    assert tuple(room) == WHITE


def rule_an_error_that_was_raised_no_longer_waits():
    assert raises(GLError, glEnable, GL_RED) and glGetError() == GL_NO_ERROR


def main(prefixes):
    failures = {}
    glutInit()
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE)
    glutInitWindowSize(8, 8)
    for name, rule in list(globals().items()):
        if name.startswith(prefixes):
            glutCreateWindow(b"rule")
            glClear(GL_COLOR_BUFFER_BIT)
            try:
                rule()
            except Exception:
                failures[name] = traceback.format_exc()
    print(json.dumps(failures), flush=True)
    glutSwapBuffers()


if __name__ == "__main__":
    main(tuple(sys.argv[1:]))
