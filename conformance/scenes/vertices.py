"""Vertices from arrays, buffers, lists and evaluators."""

import ctypes

import numpy as np

from conformance.scenes.kit import *

BUMP = np.array([[(u / 1.5 - 1, v / 1.5 - 1, 1.2 * np.sin(2 * u + v)) for v in range(4)] for u in range(4)], np.float32)


def enable_arrays(gl, names):
    for array in enums(gl, " ".join(f"{name}_ARRAY" for name in names.split())):
        gl.glEnableClientState(array)


@scene()
def arrays_of_several_types(gl):
    positions, normals, coordinates, quads = torus_arrays()
    perspective(gl)
    texture(gl, noise(4, 4))
    enable(gl, "LIGHTING LIGHT0 COLOR_MATERIAL")
    enable_arrays(gl, "VERTEX NORMAL COLOR TEXTURE_COORD")
    gl.glVertexPointer(3, gl.GL_DOUBLE, 0, positions.astype(np.float64))
    gl.glNormalPointer(gl.GL_SHORT, 0, (normals * 32767).astype(np.int16))
    gl.glColorPointer(4, gl.GL_UNSIGNED_BYTE, 0, noise(len(positions)) | 128)
    gl.glTexCoordPointer(2, gl.GL_FLOAT, 0, coordinates)
    gl.glDrawElements(gl.GL_TRIANGLES, len(quads) // 4 * 6, gl.GL_UNSIGNED_INT, triangles_of(quads))


@scene()
def secondary_color_and_fog_arrays(gl):
    enable(gl, "COLOR_SUM FOG")
    gl.glFogi(gl.GL_FOG_COORD_SRC, gl.GL_FOG_COORD)
    gl.glColor3f(0.3, 0, 0.1)
    arrays = circle(7).astype(np.float32), np.float32(HUES) / 2, np.linspace(0, 1, 7, dtype=np.float32)
    enable_arrays(gl, "VERTEX SECONDARY_COLOR FOG_COORD")
    gl.glVertexPointer(2, gl.GL_FLOAT, 0, arrays[0])
    gl.glSecondaryColorPointer(3, gl.GL_FLOAT, 0, arrays[1])
    gl.glFogCoordPointer(gl.GL_FLOAT, 0, arrays[2])
    gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 7)
    gl.glFinish()


@scene()
def interleaved_arrays_in_a_buffer(gl):
    rows = np.zeros(12, [("color", "u1", 4), ("position", "f4", 2)])
    rows["color"], rows["position"] = noise(12), circle(12)
    gl.glBindBuffer(gl.GL_ARRAY_BUFFER, 1)
    gl.glBufferData(gl.GL_ARRAY_BUFFER, rows.tobytes(), gl.GL_STATIC_DRAW)
    gl.glInterleavedArrays(gl.GL_C4UB_V2F, 0, ctypes.c_void_p(0))
    gl.glMultiDrawArrays(gl.GL_TRIANGLE_FAN, np.int32([0, 6]), np.int32([5, 6]), 2)
    with primitive(gl, gl.GL_TRIANGLES):
        for i in 4, 5, 11:
            gl.glArrayElement(i)


@scene()
def nested_lists(gl):
    perspective(gl, 7)
    enable(gl, "LIGHTING LIGHT0 COLOR_MATERIAL")
    gl.glNewList(1, gl.GL_COMPILE)
    torus(gl)
    gl.glEndList()
    gl.glNewList(2, gl.GL_COMPILE)
    gl.glRotatef(72, 0, 0, 1)
    gl.glPushMatrix()
    gl.glTranslatef(1.5, 0, 0)
    gl.glCallList(1)
    gl.glPopMatrix()
    gl.glEndList()
    for hue in HUES[:5]:
        gl.glColor3f(*hue)
        gl.glCallList(2)


@scene(tolerance=3)  # the mesh is of quads, which may be split either way
def evaluated_surface(gl):
    perspective(gl)
    enable(gl, "LIGHTING LIGHT0 AUTO_NORMAL MAP2_VERTEX_3")
    gl.glMap2f(gl.GL_MAP2_VERTEX_3, 0, 1, 0, 1, BUMP)
    gl.glMapGrid2f(40, 0, 1, 40, 0, 1)
    gl.glRotatef(-20, 1, 0, 0)
    gl.glEvalMesh2(gl.GL_FILL, 0, 40, 0, 40)


@scene()
def evaluated_rational_curve_with_colors(gl):
    enable(gl, "MAP1_VERTEX_4 MAP1_COLOR_4")
    gl.glMap1f(gl.GL_MAP1_VERTEX_4, 0, 1, np.float32([(-0.9, -0.8, 0, 1), (0.1, 4, 0, 3), (0.9, -0.7, 0, 1)]))
    gl.glMap1f(gl.GL_MAP1_COLOR_4, 0, 1, np.float32([(*hue, 1) for hue in HUES]))
    gl.glMapGrid1f(23, 0, 1)
    gl.glPointSize(5)
    gl.glEvalMesh1(gl.GL_POINT, 0, 23)
