"""Workloads at 640 by 480 that draw as typical PyOpenGL programs do: many small calls, and state changes between."""

import itertools

import numpy as np
from workloads import cleared, noise, workload

CORNERS = list(itertools.product((-1.0, 1.0), repeat=3))
FACES = (0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)
NORMALS = (-1, 0, 0), (1, 0, 0), (0, -1, 0), (0, 1, 0), (0, 0, -1), (0, 0, 1)
EDGES = [(a, b) for a, b in itertools.combinations(range(8), 2) if (a ^ b).bit_count() == 1]


def camera(gl, distance):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glFrustum(-0.55, 0.55, -0.4125, 0.4125, 1, 50)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    gl.glTranslatef(0, 0, -distance)
    gl.glRotatef(25, 1, 0, 0)
    gl.glRotatef(35, 0, 1, 0)
    gl.glEnable(gl.GL_DEPTH_TEST)


def placed(gl, places, draw):
    for number, place in enumerate(places):
        gl.glPushMatrix()
        gl.glTranslatef(*place)
        draw(number)
        gl.glPopMatrix()


@workload("programs")
def puzzle_cube_in_immediate_mode(gl):
    """27 cubes, each coloured quads and then black edges, a vertex a call."""
    camera(gl, 14)
    colors = noise((6, 3), np.float32).tolist()
    gl.glLineWidth(2)
    gl.glEnable(gl.GL_POLYGON_OFFSET_FILL)
    gl.glPolygonOffset(2, 2)

    def cube(_):
        gl.glBegin(gl.GL_QUADS)
        for face, color in zip(FACES, colors, strict=True):
            gl.glColor3fv(color)
            for corner in face:
                gl.glVertex3fv(CORNERS[corner])
        gl.glEnd()
        gl.glColor3f(0, 0, 0)
        gl.glBegin(gl.GL_LINES)
        for corner in itertools.chain(*EDGES):
            gl.glVertex3fv(CORNERS[corner])
        gl.glEnd()

    places = list(itertools.product((-2.1, 0, 2.1), repeat=3))
    return cleared(gl, lambda: placed(gl, places, cube))


def crate_list(gl):
    name = gl.glGenLists(1)
    gl.glNewList(name, gl.GL_COMPILE)
    gl.glBegin(gl.GL_QUADS)
    for face, normal in zip(FACES, NORMALS, strict=True):
        gl.glNormal3f(*normal)
        for corner, place in zip(face, ((0, 0), (1, 0), (1, 1), (0, 1)), strict=True):
            gl.glTexCoord2f(*place)
            gl.glVertex3f(*CORNERS[corner])
    gl.glEnd()
    gl.glEndList()
    return name


@workload("programs")
def textured_crates_and_text(gl):
    """25 lit crates, each with another texture and material, and then a line of bitmap text with those turned off."""
    camera(gl, 16)
    crate, textures, glyph = crate_list(gl), gl.glGenTextures(4), noise(13 * 4).tobytes()
    for seed, texture in enumerate(textures):
        gl.glBindTexture(gl.GL_TEXTURE_2D, texture)
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
        image = noise((8, 8, 3), seed=seed).repeat(8, 0).repeat(8, 1)
        gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGB, 64, 64, 0, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, image)
    gl.glEnable(gl.GL_LIGHT0)
    places = [(x, 0, z) for x, z in itertools.product(range(-6, 7, 3), repeat=2)]

    def one(number):
        gl.glBindTexture(gl.GL_TEXTURE_2D, textures[number % 4])
        gl.glMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE, (1, 1 - number / 50, 0.5 + number / 50, 1))
        gl.glCallList(crate)

    def draw():
        gl.glEnable(gl.GL_LIGHTING), gl.glEnable(gl.GL_TEXTURE_2D)
        placed(gl, places, one)
        gl.glDisable(gl.GL_LIGHTING), gl.glDisable(gl.GL_TEXTURE_2D)
        gl.glWindowPos2i(10, 10)
        for _ in range(40):
            gl.glBitmap(8, 13, 0, 0, 9, 0, glyph)

    return cleared(gl, draw)
