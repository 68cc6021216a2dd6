"""Frames of other kinds than those in scenes.py. Speed that is tuned on those should show on these as well."""

import numpy as np
from scenes import CUBE, CUBE_NORMALS, SQUARE, buffered, pattern, perspective, pixel_units, quad, texture
from workloads import cleared, lights, mesh_drawer, noise, torus, workload


def enable(gl, *capabilities):
    for capability in capabilities:
        gl.glEnable(capability)


def from_buffers(gl, vertices, coordinates):
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY), gl.glEnableClientState(gl.GL_TEXTURE_COORD_ARRAY)
    buffered(gl, np.ascontiguousarray(vertices, np.float32)), gl.glVertexPointer(3, gl.GL_FLOAT, 0, None)
    buffered(gl, np.ascontiguousarray(coordinates, np.float32)), gl.glTexCoordPointer(2, gl.GL_FLOAT, 0, None)


def listed(gl, draw):
    name = gl.glGenLists(1)
    gl.glNewList(name, gl.GL_COMPILE), draw(), gl.glEndList()
    return name


@workload("more_scenes", (1280, 720))
def terrain_in_strips(gl):
    """A lit, trilinear height field of 32,768 triangles in fog, an indexed strip for each row, and water over it."""
    perspective(gl, 16 / 9, (0, 9, 50), 12, 20), texture(gl, pattern(256), gl.GL_LINEAR_MIPMAP_LINEAR)
    z, x = np.indices((129, 129)) - 64.0
    y = 4 * np.sin(x / 9) * np.cos(z / 11) + np.sin(x / 2.3 + z / 3.1)
    along_z, along_x = np.gradient(y)
    from_buffers(gl, np.dstack([x, y, z]), np.dstack([x, z]) / 8)
    gl.glEnableClientState(gl.GL_NORMAL_ARRAY)
    buffered(gl, np.float32(np.dstack([-along_x, np.ones_like(y), -along_z]))), gl.glNormalPointer(gl.GL_FLOAT, 0, None)
    strips = [np.uint16(129 * row + np.add.outer(np.arange(129), (0, 129)).ravel()) for row in range(128)]
    enable(gl, gl.GL_LIGHT0, gl.GL_NORMALIZE, gl.GL_CULL_FACE, gl.GL_FOG)
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (1, 2, 1, 0))
    gl.glFogi(gl.GL_FOG_MODE, gl.GL_EXP2), gl.glFogf(gl.GL_FOG_DENSITY, 0.012)
    gl.glFogfv(gl.GL_FOG_COLOR, (0.6, 0.7, 0.9, 1)), gl.glClearColor(0.6, 0.7, 0.9, 1)
    gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA), gl.glColor4f(0.1, 0.3, 0.7, 0.6)

    def draw():
        enable(gl, gl.GL_LIGHTING, gl.GL_TEXTURE_2D), gl.glDisable(gl.GL_BLEND)
        for strip in strips:
            gl.glDrawElements(gl.GL_TRIANGLE_STRIP, len(strip), gl.GL_UNSIGNED_SHORT, strip)
        gl.glDisable(gl.GL_LIGHTING), gl.glDisable(gl.GL_TEXTURE_2D), gl.glEnable(gl.GL_BLEND)
        quad(gl, [(128 * s - 64, -2, 64 - 128 * t) for s, t in SQUARE])

    return cleared(gl, draw)


@workload("more_scenes", (512, 512))
def volume_in_slices(gl):
    """A 3D texture, turned by the texture matrix and blended back to front in 48 slices."""
    z, y, x = np.indices((64, 64, 64)) / 31.5 - 1
    density = np.exp(-30 * ((np.hypot(x, y) - 0.55) ** 2 + z**2))
    volume = (
        np.stack([140 + 110 * x, 140 + 110 * y, 250 * density, (600 * density - 30).clip(0, 240)], -1)
        .round()
        .astype(np.uint8)
    )
    gl.glTexParameteri(gl.GL_TEXTURE_3D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
    for wrap in gl.GL_TEXTURE_WRAP_S, gl.GL_TEXTURE_WRAP_T, gl.GL_TEXTURE_WRAP_R:
        gl.glTexParameteri(gl.GL_TEXTURE_3D, wrap, gl.GL_CLAMP_TO_EDGE)
    gl.glTexImage3D(gl.GL_TEXTURE_3D, 0, gl.GL_RGBA, 64, 64, 64, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, volume)
    enable(gl, gl.GL_TEXTURE_3D, gl.GL_BLEND), gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
    gl.glMatrixMode(gl.GL_TEXTURE)
    gl.glTranslatef(0.5, 0.5, 0.5), gl.glRotatef(55, 1, 0.4, 0), gl.glScalef(0.5, 0.5, 0.5)
    corners = [(2 * s - 1, 2 * t - 1, layer / 24 - 1) for layer in range(48) for s, t in SQUARE]

    def draw():
        gl.glBegin(gl.GL_QUADS)
        for corner in corners:
            gl.glTexCoord3f(*corner), gl.glVertex3f(*corner)
        gl.glEnd()

    return cleared(gl, draw)


@workload("more_scenes", (1280, 720))
def alpha_tested_foliage(gl):
    """600 bushes in no order, each two crossed quads that the alpha test cuts into leaves."""
    perspective(gl, 16 / 9, (0, 2.2, 16), 8)
    y, x = np.indices((128, 128)) / 63.5 - 1
    leaves = (0.6 + 0.5 * np.sin(9 * x) * np.sin(11 * y) - 0.4 * np.hypot(x, y) ** 3).clip(0, 1)
    image = np.dstack([pattern(128) * (0.4, 1, 0.3), 255 * leaves]).round().astype(np.uint8)
    texture(gl, image, gl.GL_LINEAR_MIPMAP_NEAREST)
    gl.glEnable(gl.GL_ALPHA_TEST), gl.glAlphaFunc(gl.GL_GREATER, 0.5)
    cross = np.array([(3 * s - 1.5, 3 * t, side * (2 * s - 1)) for side in (-1, 1) for s, t in SQUARE])
    places = noise((600, 1, 3), np.float32) * (36, 1, 30) - (18, 0.5, 18)
    from_buffers(gl, places + cross, np.tile(SQUARE, (1200, 1)))
    return cleared(gl, lambda: gl.glDrawArrays(gl.GL_QUADS, 0, 4800))


@workload("more_scenes", (1024, 768))
def tile_map(gl):
    """A scrolled map of 32-pixel tiles from an atlas, a vertex a call: the ground, then a blended layer over a part."""
    pixel_units(gl, 1024, 768), texture(gl, pattern(256, 4), gl.GL_NEAREST, gl.GL_NEAREST)
    gl.glTranslatef(-13, -7, 0), gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
    ground, things = ([(x, y, int(tile)) for (y, x), tile in np.ndenumerate(noise((25, 33), seed=n))] for n in (1, 2))
    things = [thing for thing in things if thing[2] < 80]

    def layer(tiles):
        gl.glBegin(gl.GL_QUADS)
        for x, y, tile in tiles:
            for s, t in SQUARE:
                gl.glTexCoord2f((tile % 8 + s) / 8, (tile // 8 % 8 + t) / 8)
                gl.glVertex2i(32 * (x + s), 32 * (y + t))
        gl.glEnd()

    return cleared(gl, lambda: (gl.glDisable(gl.GL_BLEND), layer(ground), gl.glEnable(gl.GL_BLEND), layer(things)))


@workload("more_scenes", (1024, 768))
def materials_and_attribute_pushes(gl):
    """As a scene graph draws: 300 small parts, each saving the state, setting its own material, and restoring it."""
    perspective(gl, 4 / 3, (0, 0, 15)), enable(gl, gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_LIGHT1, gl.GL_NORMALIZE)
    gl.glLightfv(gl.GL_LIGHT1, gl.GL_POSITION, (4, 6, 8, 1)), gl.glLightfv(gl.GL_LIGHT1, gl.GL_SPECULAR, (1, 1, 1, 1))
    part, colors = listed(gl, mesh_drawer(gl, 12, 8)), noise((300, 2, 4), np.float32).tolist()

    def draw():
        for number, (diffuse, specular) in enumerate(colors):
            gl.glPushAttrib(gl.GL_LIGHTING_BIT | gl.GL_ENABLE_BIT | gl.GL_CURRENT_BIT), gl.glPushMatrix()
            gl.glTranslatef(1.15 * (number % 20) - 11, 1.15 * (number // 20) - 8, 0)
            gl.glRotatef(7 * number, 1, 2, 0), gl.glScalef(0.42, 0.42, 0.42)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_AMBIENT_AND_DIFFUSE, diffuse)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_SPECULAR, specular)
            gl.glMaterialf(gl.GL_FRONT, gl.GL_SHININESS, 10 + number % 50)
            gl.glEnable(gl.GL_CULL_FACE) if number % 3 else gl.glShadeModel(gl.GL_FLAT)
            gl.glCallList(part)
            gl.glPopMatrix(), gl.glPopAttrib()

    return cleared(gl, draw)


@workload("more_scenes", (64, 64))
def small_views_read_back(gl):
    """A robot's eight cameras: a floor and twelve boxes from each at 64 by 64, with colour and depth read back."""
    texture(gl, pattern(64), gl.GL_LINEAR), lights(gl)
    colors, depths = np.empty((8, 64, 64, 3), np.uint8), np.empty((64, 64), np.float32)
    floor = listed(
        gl, lambda: (gl.glNormal3f(0, 1, 0), quad(gl, [(20 * s - 10, 0, 10 - 20 * t) for s, t in SQUARE], 2))
    )
    faces = list(zip(CUBE_NORMALS, CUBE.tolist(), strict=True))
    box = listed(gl, lambda: [(gl.glNormal3f(*normal), quad(gl, face)) for normal, face in faces])
    boxes = (noise((12, 4), np.float32) * (8, 8, 90, 1) - (4, 4, 0, 0)).tolist()

    def step():
        for number, seen in enumerate(colors):
            gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
            perspective(gl, 1, (0, 0, 9), far=30), gl.glRotatef(30, 1, 0, 0), gl.glRotatef(45 * number + 5, 0, 1, 0)
            gl.glEnable(gl.GL_TEXTURE_2D), gl.glColor3f(1, 1, 1), gl.glCallList(floor), gl.glDisable(gl.GL_TEXTURE_2D)
            for x, z, angle, hue in boxes:
                gl.glPushMatrix(), gl.glTranslatef(x, 0.5, z), gl.glRotatef(angle, 0, 1, 0)
                gl.glColor3f(hue, 1 - hue, 0.4), gl.glCallList(box), gl.glPopMatrix()
            gl.glReadPixels(0, 0, 64, 64, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, seen)
            gl.glReadPixels(0, 0, 64, 64, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT, depths)
        return colors

    return step


@workload("more_scenes", (800, 600))
def model_with_a_begin_for_each_face(gl):
    """As OBJ loaders compile a model: one list of 6,400 faces, each a polygon that sets its material again."""
    perspective(gl, 4 / 3, (0, 0, 2.6)), gl.glRotatef(-50, 1, 0.3, 0), lights(gl)
    skin = texture(gl, pattern(128), gl.GL_LINEAR)
    positions, normals, indices = torus(80, 40)

    def faces():
        for number, face in enumerate(indices.reshape(-1, 3).tolist()):
            if number // 800 % 2:
                gl.glEnable(gl.GL_TEXTURE_2D), gl.glBindTexture(gl.GL_TEXTURE_2D, skin), gl.glColor3f(1, 1, 1)
            else:
                gl.glDisable(gl.GL_TEXTURE_2D), gl.glColor3f(0.8, number // 800 / 8, 0.2)
            gl.glBegin(gl.GL_POLYGON)
            for corner in face:
                gl.glNormal3fv(normals[corner]), gl.glTexCoord2f(corner // 41 / 20, corner % 41 / 40)
                gl.glVertex3fv(positions[corner])
            gl.glEnd()

    model = listed(gl, faces)
    return cleared(gl, lambda: gl.glCallList(model))
