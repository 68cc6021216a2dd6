"""The steps of the transfer chain that act on each colour by itself (section 3.6.5)."""

import functools
from collections.abc import Sequence
from typing import Annotated

import numpy as np

from softgl._jit.access import local_copy
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import floats, ints
from softgl._jit.maths import saturate, transform
from softgl._jit.memory import gather
from softgl._jit.stages import Step, Unused
from softgl._jit.structs import Array, Float, Float4, Floats, Int, Ints, Pointer, Struct, struct
from softgl._pipeline.packets import Packet, Packets


@struct
class Swizzle(Struct):
    sources: Annotated[Array, Int, 4]  # a component, or 4 plus a constant


@inline
def _component(p: Packet, source: int) -> Floats:
    return p.color[source] if source < 4 else floats(source - 4)


@variants(changed=range(1, 16))
def _swizzle(changed: int) -> Kernel:
    """`changed` has a bit for each component that does not stay as it is."""

    @kernel
    def swizzle(span: Packets, u: Swizzle) -> None:
        r, g, b, a = u.sources[0], u.sources[1], u.sources[2], u.sources[3]
        for p in span:
            chosen = _component(p, r), _component(p, g), _component(p, b), _component(p, a)
            for c in range(4):
                if changed >> c & 1:
                    p.color[c] = chosen[c]

    return swizzle


@functools.cache
def _swizzle_step(pattern: str) -> Step:
    sources = tuple(map("RGBA01".index, pattern))
    return Step(_swizzle(sum(1 << c for c in range(4) if sources[c] != c)), Swizzle(sources=sources))


def swizzle_steps(pattern: str) -> list[Step]:
    """Rearrange components: "BGR1" exchanges red and blue, and makes alpha one."""
    return [] if pattern == "RGBA" else [_swizzle_step(pattern)]


@struct
class ScaleBias(Struct):
    scale: Float4
    bias: Float4
    clamps: Int


@kernel
def _scale_bias(span: Packets, u: ScaleBias) -> None:
    u = local_copy(u)
    for p in span:
        for c in range(4):
            value = p.color[c] * u.scale[c] + u.bias[c]
            p.color[c] = saturate(value) if u.clamps else value


def scale_bias_step(scale: Sequence[float], bias: Sequence[float], clamps: bool) -> Step:
    return Step(_scale_bias, ScaleBias(scale=tuple(scale), bias=tuple(bias), clamps=clamps))


def clamp_step() -> Step:
    return scale_bias_step((1,) * 4, (0,) * 4, clamps=True)


@struct
class Table(Struct):
    entries: Annotated[Pointer, Float]
    last: Int  # -1 for no table


@struct
class Tables(Struct):
    channels: Annotated[Array, Table, 4]


def tables_of(channels: Sequence[np.ndarray | None]) -> Tables:
    entries = [None if channel is None else np.ascontiguousarray(channel, np.float32) for channel in channels]
    tables = Tables(channels=tuple((0, -1) if e is None else (e.ctypes.data, len(e) - 1) for e in entries))
    tables.entries = entries  # keeps them alive
    return tables


@inline
def table_index(component: Floats, last: int) -> Ints:
    return ints(saturate(component) * last + 0.5)


@kernel
def look_up(span: Packets, u: Tables) -> None:
    """Serves the four colour maps and the three colour tables."""
    for c in range(4):
        table = u.channels[c]
        if table.last >= 0:
            for p in span:
                p.color[c] = gather(table.entries, table_index(p.color[c], table.last))


@struct
class ColorMatrix(Struct):
    matrix: Annotated[Array, Float, 16]


@kernel
def apply_color_matrix(span: Packets, u: ColorMatrix) -> None:
    u = local_copy(u)
    for p in span:
        transform(u.matrix, p.color, p.color)


@kernel
def sum_luminance(span: Packets, u: Unused) -> None:
    for p in span:
        p.color[0] = p.color[0] + p.color[1] + p.color[2]
