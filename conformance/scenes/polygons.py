"""Filling, shading, culling and clipping polygons."""

import numpy as np

from conformance.scenes.kit import *

ZIGZAG = [(-0.9, -0.7), (-0.8, 0.8), (-0.3, -0.9), (-0.1, 0.6), (0.4, -0.6), (0.3, 0.9), (0.9, -0.8), (0.8, 0.7)]


@scene()
def smooth_triangles(gl):
    shapes = {gl.GL_TRIANGLES: ZIGZAG, gl.GL_TRIANGLE_STRIP: ZIGZAG, gl.GL_TRIANGLE_FAN: [(0.1, 0), *circle(6)]}
    for mode in tiles(gl, shapes):
        colored(gl, mode, shapes[mode])


@scene()
def flat_polygons(gl):
    gl.glShadeModel(gl.GL_FLAT)
    for mode in tiles(gl, enums(gl, "TRIANGLES TRIANGLE_STRIP QUAD_STRIP TRIANGLE_FAN QUADS POLYGON")):
        colored(gl, mode, circle(8) if mode in enums(gl, "TRIANGLE_FAN QUADS POLYGON") else ZIGZAG)


@scene()
def flat_shading_through_clipping(gl):
    gl.glShadeModel(gl.GL_FLAT)
    for mode in tiles(gl, enums(gl, "TRIANGLES TRIANGLE_FAN QUADS POLYGON")):
        gl.glRotatef(55, 1, 0.2, 0)
        colored(gl, mode, circle(8, 1.6))


@scene()
def perspective_colors_through_the_near_and_far_planes(gl):
    perspective(gl)
    colored(gl, gl.GL_TRIANGLES, [(-2, -0.7, 5), (3, -0.9, 2), (0.5, 5, -30), (-1, 1, 0), (-1, -1, 0), (1, 0.3, -6)])


@scene()
def homogeneous_vertices(gl):
    with primitive(gl, gl.GL_TRIANGLES):
        for hue, vertex in zip(HUES, [(-1.6, -1.7, 0, 2), (0.4, -0.3, 0, 0.5), (0.1, 1, 0, -0.1)], strict=False):
            gl.glColor3f(*hue)
            gl.glVertex4f(*vertex)


@scene()
def six_user_planes(gl):
    perspective(gl)
    enable(gl, "LIGHTING LIGHT0")
    for i, (x, y) in enumerate(circle(6, 1)):
        gl.glClipPlane(gl.GL_CLIP_PLANE0 + i, (x, y, 0.3, 0.8))
        gl.glEnable(gl.GL_CLIP_PLANE0 + i)
    torus(gl)


@scene()
def culling(gl):
    gl.glEnable(gl.GL_CULL_FACE)
    cases = [(face, front) for face in enums(gl, "FRONT BACK FRONT_AND_BACK") for front in enums(gl, "CW CCW")]
    for face, front in tiles(gl, cases):
        gl.glCullFace(face)
        gl.glFrontFace(front)
        colored(gl, gl.GL_TRIANGLES, [*ZIGZAG[:3], *ZIGZAG[3:6]])


@scene()
def polygon_modes_and_edge_flags(gl):
    gl.glPointSize(3)
    for mode, front in tiles(gl, [(m, f) for m in enums(gl, "LINE POINT") for f in enums(gl, "CW CCW")]):
        gl.glPolygonMode(gl.GL_FRONT, mode)
        gl.glFrontFace(front)
        with primitive(gl, gl.GL_POLYGON):
            for i, point in enumerate(circle(7)):
                gl.glEdgeFlag(i % 3 != 1)
                gl.glVertex2f(*point)


@scene()
def polygon_offset(gl):
    perspective(gl)
    for factor, units in tiles(gl, [(-1, 0), (1, 0), (0, -200), (0, 200)]):
        gl.glRotatef(50, 1, 0.5, 0)
        gl.glPolygonOffset(factor, units)
        colored(gl, gl.GL_TRIANGLES, circle(3, 1.1))
        gl.glEnable(gl.GL_POLYGON_OFFSET_FILL)
        colored(gl, gl.GL_TRIANGLES, circle(3, 1.1, phase=3))
        gl.glDisable(gl.GL_POLYGON_OFFSET_FILL)


@scene()
def polygon_stipple(gl):
    gl.glPolygonStipple(np.random.default_rng(0).bytes(128))
    gl.glEnable(gl.GL_POLYGON_STIPPLE)
    colored(gl, gl.GL_TRIANGLE_STRIP, ZIGZAG)


@scene()
def thousands_of_tiny_triangles(gl):
    generator = np.random.default_rng(0)
    gl.glEnable(gl.GL_DEPTH_TEST)
    for center in generator.uniform(-1, 1, (2000, 3)):
        gl.glColor3f(*generator.random(3))
        with primitive(gl, gl.GL_TRIANGLES):
            for offset in generator.uniform(-0.06, 0.06, (3, 3)):
                gl.glVertex3f(*center + offset)


@scene()
def matrices(gl):
    shear = np.float32([(1, 0.3, 0, 0), (0, 0.8, 0, 0), (0, 0, 1, 0), (0.1, 0.2, 0, 1)])
    for command in tiles(
        gl, [gl.glLoadMatrixf, gl.glMultMatrixf, gl.glLoadTransposeMatrixf, gl.glMultTransposeMatrixf]
    ):
        gl.glRotated(30, 0.2, 0.1, 1)
        command(shear)
        gl.glScalef(0.7, -0.8, 1)
        gl.glTranslated(0.1, 0.1, 0)
        colored(gl, gl.GL_TRIANGLE_STRIP, ZIGZAG)
