"""OSMesa: contexts that deliver their picture into the program's own memory."""

import weakref
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._hosting.libraries.offscreen import OffscreenContext, attribute_pairs, is_fixed_function, put
from softgl._machine.client import data
from softgl._pipeline import limits

OSMESA_MAJOR_VERSION, OSMESA_MINOR_VERSION, OSMESA_PATCH_VERSION = 11, 2, 0
OSMESA_COLOR_INDEX, OSMESA_RGBA, OSMESA_RGB = GL.COLOR_INDEX, GL.RGBA, GL.RGB
OSMESA_BGRA, OSMESA_ARGB, OSMESA_BGR, OSMESA_RGB_565 = 1, 2, 4, 5
OSMESA_ROW_LENGTH, OSMESA_Y_UP = 0x10, 0x11
OSMESA_WIDTH, OSMESA_HEIGHT, OSMESA_FORMAT, OSMESA_TYPE, OSMESA_MAX_WIDTH, OSMESA_MAX_HEIGHT = range(0x20, 0x26)
OSMESA_DEPTH_BITS, OSMESA_STENCIL_BITS, OSMESA_ACCUM_BITS, OSMESA_PROFILE = range(0x30, 0x34)
OSMESA_CORE_PROFILE, OSMESA_COMPAT_PROFILE = 0x34, 0x35
OSMESA_CONTEXT_MAJOR_VERSION, OSMESA_CONTEXT_MINOR_VERSION = 0x36, 0x37

_LARGEST = limits.WINDOW_SIZE
_ORDERS: dict[int, Any] = {
    OSMESA_RGBA: slice(4), OSMESA_BGRA: [2, 1, 0, 3], OSMESA_ARGB: [3, 0, 1, 2], OSMESA_RGB: slice(3),
    OSMESA_BGR: [2, 1, 0], OSMESA_RGB_565: slice(3),
}  # fmt: skip
_TYPES = {GL.UNSIGNED_BYTE: "u1", GL.UNSIGNED_SHORT: "u2", GL.FLOAT: "f4", GL.UNSIGNED_SHORT_5_6_5: "u2"}
_DEFAULTS = {
    OSMESA_FORMAT: OSMESA_RGBA, OSMESA_DEPTH_BITS: 0, OSMESA_STENCIL_BITS: 0, OSMESA_ACCUM_BITS: 0,
    OSMESA_PROFILE: OSMESA_COMPAT_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION: 1, OSMESA_CONTEXT_MINOR_VERSION: 0,
}  # fmt: skip


def _encoded(colors: np.ndarray, type: int) -> np.ndarray:
    if type == GL.UNSIGNED_SHORT_5_6_5:
        fields = (colors * np.array([31, 63, 31]) + 127) // 255
        return (fields << np.array([11, 5, 0])).sum(axis=-1, keepdims=True)
    if type == GL.FLOAT:
        return colors / np.float32(255)
    return colors.astype(np.uint16) * 257 if type == GL.UNSIGNED_SHORT else colors


class _Context(OffscreenContext):
    def __init__(self, format: int, share: "_Context | None", **buffers: int) -> None:
        super().__init__(share, alpha_bits=8 * (format in (OSMESA_RGBA, OSMESA_BGRA, OSMESA_ARGB)), **buffers)
        self.format, self.type, self.row_length, self.y_up = format, GL.UNSIGNED_BYTE, 0, True
        self.memory: np.ndarray | None = None
        self.depth_words = np.zeros(0)  # kept for the caller of OSMesaGetDepthBuffer
        self._delivered = 0
        context = weakref.proxy(self)
        self._target.machine.on_finish = lambda: context.deliver()

    def pixels(self, memory: np.ndarray, type: int, width: int, height: int, row_length: int) -> np.ndarray:
        """The program's memory as [y, x, component]."""
        components = 1 if self.format == OSMESA_RGB_565 else len(np.arange(4)[_ORDERS[self.format]])
        shape = height, max(row_length, width), components
        size = int(np.prod(shape)) * np.dtype(_TYPES[type]).itemsize
        if len(memory) < size:
            raise ValueError(f"OSMesa's buffer holds {len(memory)} bytes, but {size} are needed")
        return memory[:size].view(_TYPES[type]).reshape(shape)[:: 1 if self.y_up else -1, :width]

    def deliver(self) -> None:
        """MuJoCo draws only into framebuffer objects, and should not pay for a picture that is not there."""
        writes = self._writes
        if self.memory is not None and writes != self._delivered and self._framebuffer.is_used:
            colors = self._colors(GL.FRONT)[..., _ORDERS[self.format]]
            pixels = self.pixels(self.memory, self.type, self.width, self.height, self.row_length)
            pixels[...], self._delivered = _encoded(colors, self.type), writes


_contexts: dict[int, _Context] = {}


def OSMesaCreateContext(format: int, sharelist: int) -> int:
    return OSMesaCreateContextExt(format, 24, 8, 0, sharelist)


def OSMesaCreateContextExt(format: int, depthBits: int, stencilBits: int, accumBits: int, sharelist: int) -> int:
    if format not in _ORDERS or (sharelist and sharelist not in _contexts):
        return 0
    depth = 24 if stencilBits > 0 else next((bits for bits in (0, 16, 24) if depthBits <= bits), 32)
    buffers = {"depth_bits": depth, "stencil_bits": 8 * (stencilBits > 0), "accum_bits": 16 * (accumBits > 0)}
    context = _Context(format, _contexts.get(sharelist), **buffers)
    _contexts[context.handle] = context
    return context.handle


def OSMesaCreateContextAttribs(attribList: Any, sharelist: int) -> int:
    asked = _DEFAULTS | attribute_pairs(attribList, 0)
    format, depth, stencil, accum, profile, major, _, *unknown = asked.values()
    if unknown or profile != OSMESA_COMPAT_PROFILE or not is_fixed_function(major):
        return 0
    return OSMesaCreateContextExt(format, depth, stencil, accum, sharelist)


def OSMesaDestroyContext(ctx: int) -> None:
    """Its buffer may have been freed already, so nothing is delivered."""
    if context := _contexts.pop(ctx, None):
        context.memory = None
        if context is _Context.current():
            _Context.release()
        context.close()


def _memory(buffer: Any) -> np.ndarray:
    if isinstance(buffer, int):
        return data.flat(data.Address(buffer), data.BYTE)
    memory = np.frombuffer(buffer, data.BYTE)
    if not memory.flags.writeable:
        raise ValueError(f"OSMesa cannot draw into a read-only {type(buffer).__name__}")
    return memory


def OSMesaMakeCurrent(ctx: int, buffer: Any, type: int, width: int, height: int) -> bool:
    context, previous, has_buffer = _contexts.get(ctx), _Context.current(), not isinstance(buffer, int) or buffer != 0
    if not ctx and not has_buffer:
        if previous:
            previous.deliver()
        _Context.release()
        return True
    if not (context and has_buffer and type in _TYPES and 0 < min(width, height) <= max(width, height) <= _LARGEST):
        return False
    if (type == GL.UNSIGNED_SHORT_5_6_5) != (context.format == OSMESA_RGB_565):
        return False
    context.pixels(memory := _memory(buffer), type, width, height, context.row_length)
    if previous and previous is not context:
        previous.deliver()
    if (width, height) != (context.width, context.height):
        context.resize(width, height)
    context.memory, context.type = memory, type
    context.make_current()
    context.fit_first_viewport()
    return True


def OSMesaGetCurrentContext() -> int:
    context = _Context.current()
    return context.handle if context else 0


def OSMesaPixelStore(pname: int, value: int) -> None:
    context = _Context.current()
    if context is None or context.memory is None:
        return
    if pname == OSMESA_ROW_LENGTH:
        context.pixels(context.memory, context.type, context.width, context.height, value)
        context.row_length = max(value, 0)
    elif pname == OSMESA_Y_UP:
        context.y_up = bool(value)


def OSMesaGetIntegerv(pname: int, value: Any) -> None:
    answers = {OSMESA_MAX_WIDTH: _LARGEST, OSMESA_MAX_HEIGHT: _LARGEST}
    if c := _Context.current():
        answers |= {OSMESA_WIDTH: c.width, OSMESA_HEIGHT: c.height, OSMESA_FORMAT: c.format, OSMESA_TYPE: c.type}
        answers |= {OSMESA_ROW_LENGTH: c.row_length, OSMESA_Y_UP: c.y_up}
    put(value, answers.get(pname, 0))


def _describe(places: tuple[Any, ...], *values: int) -> bool:
    for place, value in zip(places, values or (0, 0, 0, 0), strict=True):
        put(place, value)
    return bool(values)


def OSMesaGetColorBuffer(c: int, *width_height_format_buffer: Any) -> bool:
    context = _contexts.get(c)
    if context is None or context.memory is None:
        return _describe(width_height_format_buffer)
    context.deliver()
    values = context.width, context.height, context.format, context.memory.ctypes.data
    return _describe(width_height_format_buffer, *values)


def OSMesaGetDepthBuffer(c: int, *width_height_size_buffer: Any) -> bool:
    """A copy, which lasts until the next is asked for. Stencil values lie above 24 bits of depth, as in Mesa."""
    context = _contexts.get(c)
    if context is None or context.memory is None or not context._framebuffer.depth_bits:
        return _describe(width_height_size_buffer)
    bits = context._framebuffer.depth_bits
    words = np.rint(context.depth * np.float64((1 << bits) - 1)).astype(np.uint16 if bits == 16 else np.uint32)
    if context._framebuffer.stencil_bits:
        words |= context.stencil.astype(np.uint32) << 24
    context.depth_words = words
    return _describe(width_height_size_buffer, context.width, context.height, words.itemsize, words.ctypes.data)
