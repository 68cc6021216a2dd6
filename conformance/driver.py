"""Gives softgl the state that the reference describes, and checks what comes back."""

from contextlib import closing, contextmanager
from dataclasses import asdict

import numpy as np

import softgl
from conformance.reference import memory
from conformance.reference.bounds import ROUNDING, Bounds
from conformance.reference.zoom import place
from conformance.strategies import client_bytes
from softgl import gl
from softgl.gl import *

CHANNELS = ("RED", "GREEN", "BLUE", "ALPHA")
TABLES = ("color_table", "post_convolution_color_table", "post_color_matrix_color_table")
DEPTH_STEP = 2.0**-24


def enum(name):
    return getattr(gl, f"GL_{name.upper()}")


def format_and_type(layout):
    return enum(layout.format), enum(layout.kind)


@contextmanager
def window(shape, transfer=None, **options):
    """A current context of (height, width), made with the transfer's way of clamping."""
    clamp_stages = transfer.clamp_stages if transfer else True
    with closing(softgl.GLContext(shape[1], shape[0], clamp_stages=clamp_stages, **options)) as context, context:
        yield context


def fill(format, values):
    """Put an image in the buffer that `format` names. Call it before any state is set."""
    kind = {"u1": GL_UNSIGNED_BYTE, "u2": GL_UNSIGNED_SHORT, "f4": GL_FLOAT}[values.dtype.str[1:]]
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    if format == "DEPTH_COMPONENT":
        glEnable(GL_DEPTH_TEST)
        glDepthFunc(GL_ALWAYS)
        glColorMask(0, 0, 0, 0)
        glIndexMask(0)
    glDrawPixels(values.shape[1], values.shape[0], enum(format), kind, values)
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4)
    glPopAttrib()


def fill_with_noise(format, shape, seed):
    generator = np.random.default_rng(seed)
    if format == "DEPTH_COMPONENT":
        values = generator.random(shape, np.float32)
    else:
        values = generator.integers(0, 256, (*shape, 4) if format == "RGBA" else shape, np.uint8)
    fill(format, values)
    return values


def set_store(direction, store):
    for name, value in asdict(store).items():
        glPixelStorei(enum(f"{direction}_{name}"), int(value))


def set_table(target, table):
    glColorTableParameterfv(target, GL_COLOR_TABLE_SCALE, table.scale)
    glColorTableParameterfv(target, GL_COLOR_TABLE_BIAS, table.bias)
    glColorTable(target, enum(table.format), len(table.data), GL_RGBA, GL_FLOAT, table.data)
    glEnable(target)


def set_filter(filter):
    target, format, first = enum(filter.target), enum(filter.format), filter.data[0]
    glConvolutionParameteri(target, GL_CONVOLUTION_BORDER_MODE, enum(filter.border_mode))
    glConvolutionParameterfv(target, GL_CONVOLUTION_BORDER_COLOR, filter.border_color)
    glConvolutionParameterfv(target, GL_CONVOLUTION_FILTER_SCALE, filter.scale)
    glConvolutionParameterfv(target, GL_CONVOLUTION_FILTER_BIAS, filter.bias)
    if target == GL_CONVOLUTION_1D:
        glConvolutionFilter1D(target, format, first.shape[1], GL_RGBA, GL_FLOAT, first)
    elif target == GL_CONVOLUTION_2D:
        glConvolutionFilter2D(target, format, first.shape[1], first.shape[0], GL_RGBA, GL_FLOAT, first)
    else:
        glSeparableFilter2D(target, format, first.shape[1], len(filter.data[1]), GL_RGBA, GL_FLOAT, *filter.data)
    glEnable(target)


def set_scale_and_bias(prefix, names, scales, biases):
    for name, scale, bias in zip(names, scales, biases, strict=True):
        glPixelTransferf(enum(f"{prefix}{name}_SCALE"), scale)
        glPixelTransferf(enum(f"{prefix}{name}_BIAS"), bias)


def set_imaging(transfer):
    set_scale_and_bias("POST_CONVOLUTION_", CHANNELS, *transfer.post_convolution)
    set_scale_and_bias("POST_COLOR_MATRIX_", CHANNELS, *transfer.post_color_matrix)
    for name in TABLES:
        if table := getattr(transfer, name):
            set_table(enum(name), table)
    if transfer.filter:
        set_filter(transfer.filter)
    if transfer.matrix is not None:
        glMatrixMode(GL_COLOR)
        glLoadMatrixf(transfer.matrix.T)


def set_transfer(transfer):
    """Call it before the store modes are set. The core modes go first, since tables and filters must ignore them."""
    set_scale_and_bias("", CHANNELS, *transfer.color)
    set_scale_and_bias("", ["DEPTH"], *zip(transfer.depth))
    glPixelTransferi(GL_INDEX_SHIFT, transfer.shift)
    glPixelTransferi(GL_INDEX_OFFSET, transfer.offset)
    glPixelTransferi(GL_MAP_COLOR, int(transfer.map_color))
    glPixelTransferi(GL_MAP_STENCIL, int(transfer.map_stencil))
    for name, entries in transfer.maps.items():
        glPixelMapfv(enum(f"PIXEL_MAP_{name}"), len(entries), entries)
    set_imaging(transfer)


def draw(layout, seed, transfer):
    """Set the state and draw a random image. Return its memory."""
    data = client_bytes(layout, seed)
    set_transfer(transfer)
    set_store("UNPACK", layout.store)
    glDrawPixels(*layout.shape[::-1], *format_and_type(layout), data)
    return data


def unpacked_colors(layout, data, transfer, dimensions=2):
    """What the reference makes of colours or indices in client memory."""
    if layout.format == "COLOR_INDEX":
        return transfer.colors_of_indices(memory.unpack_indices(layout, data), dimensions)
    return transfer.colors(memory.unpack_colors(layout, data), dimensions)


def check_drawn(actual, before, image, position=(0, 0), zoom=(1, 1)):
    """A buffer that held `before` now has the Bounds `image` on it."""
    image.map(lambda values: place(before, values, position, zoom)).check(actual)


def as_bytes(colors):
    return colors.widen(ROUNDING).fixed(255)


def check_packed(layout, numbers, command, spare=16):
    """`command(format, type, memory)` stores `numbers` and leaves every other bit alone."""
    before = np.random.default_rng(0).bytes(spare + (layout.size() if all(layout.shape) else 0))
    after = bytearray(before)
    set_store("PACK", layout.store)
    command(*format_and_type(layout), after)
    numbers.check(layout.numbers(after))
    np.testing.assert_array_equal(layout.outside(after), layout.outside(before))


def stored_depths(depths):
    return Bounds.around(depths, DEPTH_STEP)
