"""Setting the program's client state aside while GLU or GLUT gives GL data of its own."""

from collections.abc import Iterator
from contextlib import contextmanager

from softgl import gl

_ROW_MODES = gl.GL_UNPACK_ROW_LENGTH, gl.GL_UNPACK_SKIP_PIXELS, gl.GL_UNPACK_SKIP_ROWS
BITMAP_MODES = (*_ROW_MODES, gl.GL_UNPACK_LSB_FIRST)
IMAGE_MODES = (*_ROW_MODES, gl.GL_UNPACK_IMAGE_HEIGHT, gl.GL_UNPACK_SKIP_IMAGES, gl.GL_UNPACK_SWAP_BYTES)


@contextmanager
def tight_rows(modes: tuple[int, ...]) -> Iterator[None]:
    """Make GL unpack from client memory with no gaps. `modes` are those that matter to the data."""
    gl.glPushClientAttrib(gl.GL_CLIENT_PIXEL_STORE_BIT)
    try:
        gl.glBindBuffer(gl.GL_PIXEL_UNPACK_BUFFER_ARB, 0)
        gl.glPixelStorei(gl.GL_UNPACK_ALIGNMENT, 1)
        for mode in modes:
            gl.glPixelStorei(mode, 0)
        yield
    finally:
        gl.glPopClientAttrib()


@contextmanager
def no_arrays() -> Iterator[None]:
    """Switch off what glInterleavedArrays leaves alone."""
    gl.glPushClientAttrib(gl.GL_CLIENT_VERTEX_ARRAY_BIT)
    try:
        gl.glBindVertexArray(0)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, 0)
        gl.glBindBuffer(gl.GL_ELEMENT_ARRAY_BUFFER, 0)
        for unit in reversed(range(gl.glGetIntegerv(gl.GL_MAX_TEXTURE_UNITS))):
            gl.glClientActiveTexture(gl.GL_TEXTURE0 + unit)
            gl.glDisableClientState(gl.GL_TEXTURE_COORD_ARRAY)
        yield
    finally:
        gl.glPopClientAttrib()
