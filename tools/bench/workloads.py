"""Benchmark workloads in PyOpenGL's calling conventions, so the same code runs on softgl and on Mesa.

Each takes the `gl` module, sets up its state, and returns the function that is timed.
A timed function may return the data it read; otherwise the colour buffer is what gets compared.
tests/compatibility holds digests of their pictures, so add a workload rather than change one.
"""

import numpy as np

WIDTH, HEIGHT = 1920, 1080
WORKLOADS, SIZES = {}, {}


def workload(group, size=(WIDTH, HEIGHT)):
    def register(setup):
        WORKLOADS[setup.__name__], SIZES[setup.__name__] = (group, setup), size
        return setup

    return register


def noise(shape, dtype=np.uint8, seed=1):
    rng = np.random.default_rng(seed)
    if np.issubdtype(dtype, np.floating):
        return rng.random(shape, dtype)
    return rng.integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def scale_and_bias(gl):
    for channel, scale, bias in (("RED", 1.25, -0.1), ("GREEN", 0.8, 0.1), ("BLUE", -0.9, 0.95)):
        gl.glPixelTransferf(getattr(gl, f"GL_{channel}_SCALE"), scale)
        gl.glPixelTransferf(getattr(gl, f"GL_{channel}_BIAS"), bias)


def set_maps(gl, names):
    for power, name in enumerate(names, 1):
        curve = np.float32(np.linspace(0, 1, 256) ** (0.5 + power / 4))
        gl.glPixelMapfv(getattr(gl, f"GL_PIXEL_MAP_{name}"), 256, curve)


def drawer(gl, pixel_format, pixel_type, image):
    return lambda: gl.glDrawPixels(image.shape[1], image.shape[0], pixel_format, pixel_type, image)


def draw_noise(gl):
    drawer(gl, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH, 4)))()


@workload("pixels")
def draw_rgba8(gl):
    return drawer(gl, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH, 4)))


@workload("pixels")
def draw_rgb8_scale_bias(gl):
    scale_and_bias(gl)
    return drawer(gl, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH, 3)))


@workload("pixels")
def draw_rgba8_map_color(gl):
    set_maps(gl, ("R_TO_R", "G_TO_G", "B_TO_B", "A_TO_A"))
    gl.glPixelTransferi(gl.GL_MAP_COLOR, 1)
    return drawer(gl, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH, 4)))


@workload("pixels")
def draw_index8_palette(gl):
    set_maps(gl, ("I_TO_R", "I_TO_G", "I_TO_B", "I_TO_A"))
    gl.glPixelTransferi(gl.GL_INDEX_OFFSET, 37)
    return drawer(gl, gl.GL_COLOR_INDEX, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH)))


@workload("pixels")
def draw_luminance16_window_level(gl):
    scale_and_bias(gl)
    return drawer(gl, gl.GL_LUMINANCE, gl.GL_UNSIGNED_SHORT, noise((HEIGHT, WIDTH), np.uint16))


@workload("pixels")
def draw_float_scale_bias(gl):
    scale_and_bias(gl)
    return drawer(gl, gl.GL_RGBA, gl.GL_FLOAT, noise((HEIGHT, WIDTH, 4), np.float32))


@workload("pixels")
def draw_565(gl):
    return drawer(gl, gl.GL_RGB, gl.GL_UNSIGNED_SHORT_5_6_5, noise((HEIGHT, WIDTH), np.uint16))


@workload("pixels")
def draw_zoomed_blended(gl):
    gl.glPixelZoom(2, 2)
    gl.glEnable(gl.GL_BLEND)
    gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
    draw = drawer(gl, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise((HEIGHT // 2, WIDTH // 2, 4)))
    return lambda: (gl.glClear(gl.GL_COLOR_BUFFER_BIT), draw())[1]


@workload("pixels")
def draw_stencil_shift(gl):
    gl.glPixelTransferi(gl.GL_INDEX_SHIFT, -1)
    gl.glPixelTransferi(gl.GL_INDEX_OFFSET, 3)
    draw = drawer(gl, gl.GL_STENCIL_INDEX, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH)))
    row = np.empty(WIDTH, np.uint8)  # reading it back applies the shift and offset a second time
    return lambda: (draw(), gl.glReadPixels(0, 7, WIDTH, 1, gl.GL_STENCIL_INDEX, gl.GL_UNSIGNED_BYTE, row), row)[2]


@workload("pixels")
def read_rgb8_scale_bias(gl):
    draw_noise(gl)
    scale_and_bias(gl)
    out = np.empty((HEIGHT, WIDTH, 3), np.uint8)
    return lambda: (gl.glReadPixels(0, 0, WIDTH, HEIGHT, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, out), out)[1]


@workload("pixels")
def read_depth_scale_bias(gl):
    gl.glEnable(gl.GL_DEPTH_TEST)
    drawer(gl, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT, noise((HEIGHT, WIDTH), np.float32))()
    gl.glPixelTransferf(gl.GL_DEPTH_SCALE, -1)
    gl.glPixelTransferf(gl.GL_DEPTH_BIAS, 1)
    out = np.empty((HEIGHT, WIDTH), np.float32)
    return lambda: (gl.glReadPixels(0, 0, WIDTH, HEIGHT, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT, out), out)[1]


@workload("pixels")
def copy_scale_bias(gl):
    draw_noise(gl)
    scale_and_bias(gl)
    gl.glWindowPos2i(WIDTH // 2, 0)
    return lambda: gl.glCopyPixels(0, 0, WIDTH // 2, HEIGHT, gl.GL_COLOR)


@workload("pixels")
def tex_image_scale_bias(gl):
    scale_and_bias(gl)
    image, out = noise((1024, 1024, 3)), np.empty((1024, 1024, 4), np.uint8)

    def upload_and_read():
        gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA8, 1024, 1024, 0, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, image)
        gl.glGetTexImage(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, out)
        return out

    return upload_and_read


@workload("pixels")
def draw_2000_sprites(gl):
    draw = drawer(gl, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise((16, 16, 4)))

    def frame():
        for i in range(2000):
            gl.glWindowPos2i(i % 100 * 19, i // 100 * 19)
            draw()

    return frame


@workload("imaging")
def draw_convolved_5x5(gl):
    kernel = noise((5, 5), np.float32)
    kernel /= kernel.sum()
    gl.glConvolutionFilter2D(gl.GL_CONVOLUTION_2D, gl.GL_LUMINANCE, 5, 5, gl.GL_LUMINANCE, gl.GL_FLOAT, kernel)
    gl.glEnable(gl.GL_CONVOLUTION_2D)
    return drawer(gl, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH, 3)))


@workload("imaging")
def draw_color_matrix_histogram(gl):
    gl.glMatrixMode(gl.GL_COLOR)
    gl.glLoadMatrixf(np.array([[0.4, 0.3, 0.3, 0], [0.5, 0.5, 0.4, 0], [0.1, 0.1, 0.1, 0], [0, 0, 0, 1]], np.float32))
    gl.glHistogram(gl.GL_HISTOGRAM, 256, gl.GL_RGB, False)
    gl.glEnable(gl.GL_HISTOGRAM)
    return drawer(gl, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, noise((HEIGHT, WIDTH, 3)))


def torus(rings, sides):
    """Positions, normals and triangle indices."""
    u, v = np.meshgrid(np.linspace(0, 2 * np.pi, rings + 1), np.linspace(0, 2 * np.pi, sides + 1), indexing="ij")
    normals = np.stack([np.cos(u) * np.cos(v), np.sin(u) * np.cos(v), np.sin(v)], -1)
    positions = np.stack([np.cos(u), np.sin(u), 0 * u], -1) + 0.4 * normals
    corners = (np.arange(rings)[:, None] * (sides + 1) + np.arange(sides)).reshape(-1, 1)
    indices = corners + np.array([0, sides + 1, sides + 2, 0, sides + 2, 1])
    return positions.reshape(-1, 3).astype("f4"), normals.reshape(-1, 3).astype("f4"), indices.astype("u4").ravel()


def camera(gl, distance=3.2, tilt=-55):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glFrustum(-0.8, 0.8, -0.45, 0.45, 1, 200)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    gl.glTranslatef(0, 0, -distance)
    gl.glRotatef(tilt, 1, 0, 0)
    gl.glEnable(gl.GL_DEPTH_TEST)


def lights(gl):
    for capability in (gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_COLOR_MATERIAL, gl.GL_NORMALIZE, gl.GL_CULL_FACE):
        gl.glEnable(capability)
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (2, -2, 5, 0))
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_SPECULAR, (1, 1, 1, 1))
    gl.glMaterialf(gl.GL_FRONT, gl.GL_SHININESS, 40)
    gl.glColor3f(0.9, 0.5, 0.2)


def cleared(gl, draw):
    return lambda: (gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT), draw(), None)[2]


def mesh_drawer(gl, rings, sides):
    positions, normals, indices = torus(rings, sides)
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glEnableClientState(gl.GL_NORMAL_ARRAY)
    gl.glVertexPointer(3, gl.GL_FLOAT, 0, positions)
    gl.glNormalPointer(gl.GL_FLOAT, 0, normals)
    return lambda: gl.glDrawElements(gl.GL_TRIANGLES, len(indices), gl.GL_UNSIGNED_INT, indices)


@workload("geometry")
def lit_mesh_4k_triangles(gl):
    camera(gl), lights(gl)
    return cleared(gl, mesh_drawer(gl, 64, 32))


@workload("geometry")
def lit_mesh_500k_triangles(gl):
    camera(gl), lights(gl)
    return cleared(gl, mesh_drawer(gl, 1000, 250))


@workload("geometry")
def immediate_24k_vertices(gl):
    camera(gl), lights(gl)
    positions, normals, indices = torus(100, 40)
    vertices = list(zip(normals[indices].tolist(), positions[indices].tolist(), strict=True))

    def draw():
        gl.glBegin(gl.GL_TRIANGLES)
        for normal, position in vertices:
            gl.glNormal3f(*normal)
            gl.glVertex3f(*position)
        gl.glEnd()

    return cleared(gl, draw)


@workload("geometry")
def call_1000_small_lists(gl):
    camera(gl, distance=40, tilt=-20), lights(gl)
    draw_mesh = mesh_drawer(gl, 8, 6)
    shape = gl.glGenLists(1)
    gl.glNewList(shape, gl.GL_COMPILE)
    draw_mesh()
    gl.glEndList()

    def draw():
        for i in range(1000):
            gl.glPushMatrix()
            gl.glTranslatef(i % 40 * 1.4 - 28, i // 40 * 1.4 - 17, 0)
            gl.glRotatef(i, 1, 1, 0)
            gl.glScalef(0.5, 0.5, 0.5)
            gl.glColor3f(i % 7 / 7, i % 5 / 5, 0.8)
            gl.glCallList(shape)
            gl.glPopMatrix()

    return cleared(gl, draw)


@workload("geometry")
def trilinear_floor_with_fog(gl):
    camera(gl, tilt=-60)
    ramp = (127 + 127 * np.sin(np.arange(256) * np.pi / 32)).astype(np.uint8)
    image = np.dstack(np.broadcast_arrays(ramp[:, None], ramp[None, :], np.uint8(90))).copy()
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_GENERATE_MIPMAP, 1)
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR_MIPMAP_LINEAR)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGB8, 256, 256, 0, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, image)
    gl.glEnable(gl.GL_TEXTURE_2D)
    gl.glEnable(gl.GL_FOG)
    gl.glHint(gl.GL_FOG_HINT, gl.GL_NICEST)
    gl.glFogf(gl.GL_FOG_DENSITY, 0.08)

    def draw():
        gl.glBegin(gl.GL_QUADS)
        for x, y in ((-40, -4), (40, -4), (40, 40), (-40, 40)):
            gl.glTexCoord2f(x, y)
            gl.glVertex2f(x, y)
        gl.glEnd()

    return cleared(gl, draw)


@workload("geometry")
def blend_10_layers(gl):
    gl.glEnable(gl.GL_BLEND)
    gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)

    def draw():
        for layer in range(10):
            gl.glBegin(gl.GL_QUADS)
            for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
                gl.glColor4f(layer / 10, (y + 1) / 2, (x + 1) / 2, 0.4)
                gl.glVertex2f(x, y)
            gl.glEnd()

    return cleared(gl, draw)


@workload("geometry")
def points_1m(gl):
    camera(gl)
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glEnableClientState(gl.GL_COLOR_ARRAY)
    gl.glVertexPointer(3, gl.GL_FLOAT, 0, noise((1_000_000, 3), np.float32) * 2 - 1)
    gl.glColorPointer(4, gl.GL_UNSIGNED_BYTE, 0, noise((1_000_000, 4)))
    return cleared(gl, lambda: gl.glDrawArrays(gl.GL_POINTS, 0, 1_000_000))


@workload("geometry")
def wireframe_40k_triangles(gl):
    camera(gl)
    gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)
    return cleared(gl, mesh_drawer(gl, 200, 100))
