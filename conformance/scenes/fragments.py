"""Fog, the fragment operations, accumulation and pixel rectangles among geometry."""

from conformance.scenes.kit import *


def fog(gl, mode):
    gl.glEnable(gl.GL_FOG)
    gl.glFogi(gl.GL_FOG_MODE, mode)
    gl.glFogfv(gl.GL_FOG_COLOR, (0.3, 0.5, 0.9, 0))
    for name, value in zip(enums(gl, "FOG_DENSITY FOG_START FOG_END"), (0.2, 3, 9), strict=True):
        gl.glFogf(name, value)


@scene()
def fog_by_distance(gl):
    perspective(gl)
    gl.glColor3f(1, 0.6, 0)
    for mode in tiles(gl, enums(gl, "LINEAR EXP EXP2")):
        fog(gl, mode)
        floor(gl)


@scene()
def fog_by_coordinate(gl):
    gl.glFogi(gl.GL_FOG_COORD_SRC, gl.GL_FOG_COORD)
    for mode in tiles(gl, enums(gl, "LINEAR EXP EXP2")):
        fog(gl, mode)
        with primitive(gl, gl.GL_TRIANGLE_FAN):
            for i, point in enumerate(circle(5)):
                gl.glFogCoordf(3 * i)
                gl.glVertex2f(*point)


@scene()
def depth_functions_and_range(gl):
    gl.glEnable(gl.GL_DEPTH_TEST)
    for function in tiles(gl, enums(gl, "LESS LEQUAL GREATER GEQUAL NOTEQUAL EQUAL ALWAYS NEVER")):
        gl.glDepthFunc(gl.GL_ALWAYS)
        gl.glDepthRange(0, 1)
        square(gl)
        gl.glDepthFunc(function)
        gl.glDepthRange(0.9, 0.2)
        gl.glRotatef(40, 1, 0.6, 0)
        colored(gl, gl.GL_TRIANGLES, circle(3))


@scene()
def blended_layers(gl):
    gl.glEnable(gl.GL_BLEND)
    gl.glBlendColor(0.9, 0.5, 0.2, 0.4)
    factors = "SRC_ALPHA ONE_MINUS_SRC_ALPHA", "SRC_ALPHA_SATURATE ONE", "CONSTANT_COLOR ONE_MINUS_SRC_COLOR"
    equations = enums(gl, "FUNC_ADD FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MAX")
    for equation, pair in tiles(gl, [(equation, pair) for equation in equations for pair in factors]):
        for phase in 0, 1:
            gl.glBlendEquation(equation if phase else gl.GL_FUNC_ADD)
            gl.glBlendFunc(*enums(gl, pair))
            colored(gl, gl.GL_TRIANGLES, circle(3, 1, phase), alpha=0.6)


@scene(share=0.01)  # the filter's rounding moves the cut-out's edge
def alpha_tested_cut_out_in_a_scissor_box(gl):
    texture(gl, noise(4, 4))
    enable(gl, "ALPHA_TEST SCISSOR_TEST")
    gl.glScissor(17, 9, 90, 100)
    gl.glAlphaFunc(gl.GL_GREATER, 0.5)
    square(gl)


@scene()
def concave_star_by_stencil(gl):
    gl.glEnable(gl.GL_STENCIL_TEST)
    gl.glStencilFunc(gl.GL_NEVER, 0, 1)
    gl.glStencilOp(gl.GL_INVERT, gl.GL_KEEP, gl.GL_KEEP)
    colored(gl, gl.GL_TRIANGLE_FAN, circle(7)[[0, 3, 6, 2, 5, 1, 4]])
    gl.glStencilFunc(gl.GL_EQUAL, 1, 1)
    gl.glStencilOp(gl.GL_KEEP, gl.GL_KEEP, gl.GL_KEEP)
    colored(gl, gl.GL_TRIANGLES, circle(3, 2))


@scene()
def logic_ops_and_color_masks(gl):
    gl.glEnable(gl.GL_COLOR_LOGIC_OP)
    for i in tiles(gl, range(16)):
        for operation, color, phase in (
            (gl.GL_COPY, (0x35, 0xCA, 0xF0, 0x99), 0),
            (gl.GL_CLEAR + i, (0xF3, 0x56, 0x1C, 0xA5), 1),
        ):
            gl.glLogicOp(operation)
            gl.glColorMask(1, 1, i % 3 != phase, 1)
            gl.glColor4ub(*color)
            gl.glRectf(-0.9 + phase / 2, -0.9, 0.4 + phase / 2, 0.3 + phase / 2)


@scene()
def accumulated_motion_blur(gl):
    gl.glClear(gl.GL_ACCUM_BUFFER_BIT)
    for step in range(5):
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        colored(gl, gl.GL_TRIANGLES, circle(3, phase=0.15 * step + 0.1))
        gl.glAccum(gl.GL_ACCUM, 0.2)
    gl.glAccum(gl.GL_MULT, 0.5)
    gl.glAccum(gl.GL_RETURN, 1.8)


@scene()
def images_and_bitmaps_among_geometry(gl):
    perspective(gl)
    colored(gl, gl.GL_TRIANGLES, [(-1.5, -1.2, -1), (1, -1, 1), (0, 1.2, 0)])
    gl.glColor3f(1, 1, 0)
    gl.glRasterPos3f(-0.71, -0.62, 0.03)
    gl.glPixelZoom(3, 2)
    gl.glDrawPixels(24, 16, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise(16, 24))
    gl.glBitmap(64, 16, 0, -40, 0, 0, noise(32).tobytes())
    gl.glDisable(gl.GL_DEPTH_TEST)
    gl.glWindowPos2i(127, 100)
    gl.glPixelZoom(-1, 1)
    gl.glCopyPixels(30, 30, 40, 24, gl.GL_COLOR)
