"""Workloads at 640 by 480 that draw as typical PyOpenGL programs do: many small calls, and state changes between."""

import itertools

import numpy as np
from workloads import cleared, noise, workload

SIZE = 640, 480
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


@workload("programs", SIZE)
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


@workload("programs", SIZE)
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


def gear_list(gl, radius, teeth, color):
    """Two faces, the rim and the hole, as quad strips."""
    angles = np.linspace(0, 2 * np.pi, 4 * teeth + 1)
    circle = np.stack([np.cos(angles), np.sin(angles)], -1)
    rim = circle * (radius + np.resize([-0.35, 0.35, 0.35, -0.35], len(angles)))[:, None]
    hole, name = circle * radius / 4, gl.glGenLists(1)
    gl.glNewList(name, gl.GL_COMPILE)
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_AMBIENT_AND_DIFFUSE, color)
    rings = (hole, 0.5), (rim, 0.5), (rim, -0.5), (hole, -0.5), (hole, 0.5)
    for ((near, near_z), (far, far_z)), (outward, up) in zip(
        itertools.pairwise(rings), ((0, 1), (1, 0), (0, -1), (-1, 0)), strict=True
    ):
        gl.glBegin(gl.GL_QUAD_STRIP)
        for direction, a, b in zip(circle, near, far, strict=True):
            gl.glNormal3f(*direction * outward, up)
            gl.glVertex3f(*a, near_z), gl.glVertex3f(*b, far_z)
        gl.glEnd()
    gl.glEndList()
    return name


@workload("programs", SIZE)
def three_gears_in_lists(gl):
    """As the many ports of gears draw: three lit, flat-shaded display lists."""
    camera(gl, 16)
    for capability in gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_CULL_FACE, gl.GL_NORMALIZE:
        gl.glEnable(capability)
    gl.glShadeModel(gl.GL_FLAT)
    kinds = (4, 20, (0.8, 0.1, 0, 1)), (2, 10, (0, 0.8, 0.2, 1)), (2, 10, (0.2, 0.2, 1, 1))
    gears, places = [gear_list(gl, *kind) for kind in kinds], ((-3, -2, 0), (3.1, -2, 0), (-3.1, 4.2, 0))
    return cleared(gl, lambda: placed(gl, places, lambda i: (gl.glRotatef(9 * i, 0, 0, 1), gl.glCallList(gears[i]))))


@workload("programs", SIZE)
def particles_in_immediate_mode(gl):
    """As ports of NeHe's particle lesson draw: 1,000 textured strips, each with its own colour, added together."""
    camera(gl, 30)
    glow = (255 * np.exp(-(np.hypot(*np.indices((32, 32)) - 15.5) ** 2) / 60)).astype(np.uint8)
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_LUMINANCE, 32, 32, 0, gl.GL_LUMINANCE, gl.GL_UNSIGNED_BYTE, glow)
    gl.glEnable(gl.GL_TEXTURE_2D), gl.glEnable(gl.GL_BLEND), gl.glDisable(gl.GL_DEPTH_TEST)
    gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE)
    particles = (noise((1000, 7), np.float32) * (1, 1, 1, 1, 20, 20, 20) - (0, 0, 0, 0, 10, 10, 10)).tolist()

    def draw():
        for *color, x, y, z in particles:
            gl.glColor4f(*color)
            gl.glBegin(gl.GL_TRIANGLE_STRIP)
            for s, t in (1, 1), (0, 1), (1, 0), (0, 0):
                gl.glTexCoord2f(s, t)
                gl.glVertex3f(x + s, y + t, z)
            gl.glEnd()

    return cleared(gl, draw)
