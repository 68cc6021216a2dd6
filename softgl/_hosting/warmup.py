"""Filling the kernel cache, by drawing a little of everything."""

import itertools

from softgl._generated import enums as GL
from softgl._pipeline.pixels.folding import FEWEST_PIXELS
from softgl._pipeline.pixels.formats import BASE_FORMATS, FORMATS
from softgl._pipeline.raster.bands import rasterize
from softgl.context import GLContext

_TYPES = (
    *range(GL.BYTE, GL.FLOAT + 1),
    GL.BITMAP,
    *range(GL.UNSIGNED_BYTE_3_3_2, GL.UNSIGNED_INT_10_10_10_2 + 1),
)
_DATA = bytes(256)
_RGBA = GL.RGBA, GL.UNSIGNED_BYTE, _DATA


def _formats(gl: GLContext) -> None:
    for format, type in itertools.product(FORMATS, _TYPES):
        gl.glDrawPixels(1, 1, format, type, _DATA)
        gl.glReadPixels(0, 0, 1, 1, format, type)


def _transfer(gl: GLContext) -> None:
    gl.glConvolutionFilter2D(GL.CONVOLUTION_2D, GL.RGBA, 1, 1, *_RGBA)
    gl.glHistogram(GL.HISTOGRAM, 1, GL.RGBA, False)
    for capability in GL.CONVOLUTION_2D, GL.HISTOGRAM, GL.MINMAX:
        gl.glEnable(capability)
    for name in GL.MAP_COLOR, GL.MAP_STENCIL, GL.INDEX_SHIFT, GL.DEPTH_BIAS:
        gl.glPixelTransferi(name, 1)
    gl.glMatrixMode(GL.COLOR)
    gl.glScalef(2, 2, 2)
    gl.glPixelZoom(2, 2)
    gl.glBitmap(1, 1, 0, 0, 0, 0, _DATA)
    for kind in GL.COLOR, GL.DEPTH, GL.STENCIL:
        gl.glCopyPixels(0, 0, 1, 1, kind)
    for operation in GL.LOAD, GL.RETURN:
        gl.glAccum(operation, 1)


def _folding(gl: GLContext) -> None:
    gl.resize(FEWEST_PIXELS // 16, 16)
    gl.glPixelTransferi(GL.MAP_COLOR, True)
    for format in GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.RGB, GL.RGBA:
        gl.glDrawPixels(gl.width, gl.height, format, GL.UNSIGNED_BYTE, bytes(4 * FEWEST_PIXELS))


def _draw(gl: GLContext, *modes: int) -> None:
    for mode in modes or (GL.TRIANGLES,):
        gl.glBegin(mode)
        for x, y in (0, 0), (2, 0), (0, 2):
            gl.glVertex2f(x, y)
        gl.glEnd()
    gl.glFinish()


def _primitives(gl: GLContext) -> None:
    gl.glBeginQuery(GL.SAMPLES_PASSED, 1)
    gl.glEnable(GL.MAP2_VERTEX_3)
    for capability in (
        *(GL.DEPTH_TEST, GL.STENCIL_TEST, GL.ALPHA_TEST, GL.BLEND, GL.COLOR_SUM, GL.LIGHTING, GL.FOG),
        *(GL.COLOR_LOGIC_OP, GL.LINE_SMOOTH),
    ):
        gl.glEnable(capability)
        _draw(gl, GL.LINES, GL.TRIANGLES)
    gl.glDisable(GL.COLOR_LOGIC_OP)
    gl.glColorMask(True, True, True, False)
    gl.glSelectBuffer(8)
    gl.glFeedbackBuffer(64, GL._2D)
    for mode in GL.RENDER, GL.SELECT, GL.FEEDBACK:
        gl.glRenderMode(mode)
        _draw(gl)


def _textures(gl: GLContext) -> None:
    gl.glEnable(GL.TEXTURE_GEN_S)
    gl.glMatrixMode(GL.TEXTURE)
    gl.glScalef(2, 2, 2)
    gl.glTexEnvi(GL.TEXTURE_ENV, GL.SRC0_RGB, GL.PRIMARY_COLOR)
    gl.glTexEnvi(GL.TEXTURE_ENV, GL.TEXTURE_ENV_MODE, GL.COMBINE)
    faces = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)
    for target, dimensions in (GL.TEXTURE_1D, 1), (GL.TEXTURE_2D, 2), (GL.TEXTURE_3D, 3), (GL.TEXTURE_CUBE_MAP, 2):
        gl.glEnable(target)
        gl.glTexParameteri(target, GL.GENERATE_MIPMAP, True)
        for internal_format in *BASE_FORMATS, GL.RGBA16:
            format = GL.DEPTH_COMPONENT if internal_format == GL.DEPTH_COMPONENT else GL.RGBA
            for face in faces if target == GL.TEXTURE_CUBE_MAP else [target]:
                define = getattr(gl, f"glTexImage{dimensions}D")
                define(face, 0, internal_format, *[2] * dimensions, 0, format, GL.UNSIGNED_BYTE, _DATA)
                gl.glGetTexImage(face, 0, format, GL.UNSIGNED_BYTE)
            _draw(gl)


def warm_up() -> None:
    """Compile the kernels for every pixel format, transfer stage, primitive, texture and fragment operation."""
    for kinds in itertools.product((False, True), repeat=4):
        rasterize(*kinds).load()
    for exercise in _formats, _transfer, _folding, _primitives, _textures:
        with GLContext(8, 8, errors="record") as gl:  # some of the combinations tried are illegal
            exercise(gl)
    with GLContext(8, 8, color_mode="index", errors="record") as gl:
        _primitives(gl)
