"""Points and lines. The specification lets a line be a pixel away from the one that its own rule gives."""

import numpy as np

from conformance.scenes.kit import *


def star(count=16):
    """The ends of separate lines in every octant."""
    return np.stack([circle(count, 0.15), circle(count, 0.93)], 1).reshape(-1, 2)


@scene()
def wide_points(gl):
    for size in tiles(gl, [1, 2, 3, 4, 5, 6, 7, 8, 9]):
        gl.glPointSize(size)
        colored(gl, gl.GL_POINTS, circle(7, 0.7))


@scene()
def attenuated_points(gl):
    perspective(gl)
    gl.glPointSize(24)
    gl.glPointParameterfv(gl.GL_POINT_DISTANCE_ATTENUATION, (0, 0, 1))
    gl.glPointParameterf(gl.GL_POINT_SIZE_MIN, 3)
    gl.glPointParameterf(gl.GL_POINT_SIZE_MAX, 9)
    for (x, y), distance in zip(circle(6, 0.28), [2, 3, 4, 6, 12, 18], strict=True):
        colored(gl, gl.GL_POINTS, [np.array([x, y, -1]) * distance / np.hypot(0.28, 1) + (0, 0, 3.2)])


@scene(share=0.01)
def lines_in_every_octant(gl):
    colored(gl, gl.GL_LINES, star(24))


@scene(share=0.01)
def flat_strips_and_loops(gl):
    gl.glShadeModel(gl.GL_FLAT)
    for mode, radius in tiles(gl, [(m, r) for m in enums(gl, "LINE_STRIP LINE_LOOP") for r in (0.9, 1.2)]):
        colored(gl, mode, circle(7, radius))


@scene(share=0.03)
def wide_lines(gl):
    for width in tiles(gl, [2, 3, 4, 5]):
        gl.glLineWidth(width)
        gl.glShadeModel(gl.GL_FLAT)
        colored(gl, gl.GL_LINES, star(7))


@scene(share=0.01)
def stippled_lines(gl):
    window_coordinates(gl)
    gl.glShadeModel(gl.GL_FLAT)
    gl.glEnable(gl.GL_LINE_STIPPLE)
    for i, mode in enumerate(enums(gl, "LINES LINE_STRIP LINE_LOOP") * 2):
        low, high = 5.5 + 9 * i, 122.5 - 9 * i
        gl.glLineStipple(1 + i // 2, 0x3F27)
        colored(gl, mode, [(low, low), (high, low), (high, high), (low, high)])


@scene()
def textured_and_fogged_lines(gl):
    window_coordinates(gl)
    texture(gl, noise(1, 4))
    enable(gl, "FOG")
    with primitive(gl, gl.GL_LINES):
        for y in range(4, SIZE, 6):
            for x, s, z in (2.5, 0, 0), (125.5, 1, -y / SIZE):
                gl.glTexCoord1f(s)
                gl.glVertex3f(x, y + 0.5, z)


@scene()
def antialiased_points(gl):
    """llvmpipe gives the disc a hard edge, so only the pixels that are half covered can be compared."""
    enable(gl, "POINT_SMOOTH ALPHA_TEST")
    gl.glAlphaFunc(gl.GL_GREATER, 0.5)
    gl.glColorMask(1, 1, 1, 0)
    for size in tiles(gl, [16, 20, 24, 28]):
        gl.glPointSize(size)
        colored(gl, gl.GL_POINTS, circle(2, 0.5))


@scene(tolerance=24, share=0.01)  # coverage may be approximated
def antialiased_lines(gl):
    enable(gl, "LINE_SMOOTH BLEND")
    gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
    gl.glLineWidth(3)
    colored(gl, gl.GL_LINES, star(9))
