"""What the commands for colour tables, filters, histograms and minmax share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._machine.client.pixel_store import destination
from softgl._machine.machine import Machine
from softgl._machine.state.variables import Answer, Kind
from softgl._pipeline.framebuffer import Box
from softgl._pipeline.pixels.components import clamp_step, scale_bias_step, swizzle_steps
from softgl._pipeline.pixels.conversion import Source, convert
from softgl._pipeline.pixels.formats import COLOR, RGBA_FLOAT, Layout
from softgl._pipeline.pixels.image_view import Image
from softgl._pipeline.pixels.internal_formats import FIXED_COLOR_FORMATS, BaseFormat, imaging_base
from softgl._pipeline.pixels.transfer import index_to_color_step
from softgl.errors import invalid_enum

_FLOAT_BITS = 32
_COMPONENTS = {
    "R": "RED",
    "G": "GREEN",
    "B": "BLUE",
    "A": "ALPHA",
    "L": "LUMINANCE",
    "I": "INTENSITY",
    "D": "DEPTH",
    "S": "STENCIL",
}


def base_format(internal_format: int) -> BaseFormat:
    if internal_format not in FIXED_COLOR_FORMATS:
        raise invalid_enum("internalformat", internal_format)
    return imaging_base(internal_format)


def component_values(prefix: str, suffix: str, values: Mapping[str, int]) -> dict[int, int]:
    """The answers for GL_<prefix>_RED_<suffix> and its kin, from those for the components that are present."""
    names = {letter: getattr(GL, f"{prefix}_{name}_{suffix}", 0) for letter, name in _COMPONENTS.items()}
    return {name: values.get(letter, 0) for letter, name in names.items() if name}


def component_sizes(prefix: str, bits: Mapping[str, int] | str) -> dict[int, int]:
    """Letters alone stand for components that are floats."""
    return component_values(prefix, "SIZE", dict.fromkeys(bits, _FLOAT_BITS) if isinstance(bits, str) else bits)


def integer_answer(values: dict[int, int], pname: int) -> Answer:
    if pname not in values:
        raise invalid_enum("pname", pname)
    return Answer(Kind.INTEGER, (values[pname],))


def loaded(
    ctx: Machine,
    source: Source,
    size: tuple[int, int],
    base: BaseFormat,
    scale: Sequence[float],
    bias: Sequence[float],
    clamps: bool,
) -> np.ndarray:
    """A table's or filter's entries, [y, x, channel]. They take its own scale and bias, and no transfer mode."""
    entries, image = allocate((size[1], size[0], 4), np.float32), source.image
    steps = [] if image.layout.kind == COLOR else [index_to_color_step(ctx.state)]
    steps += [scale_bias_step(scale, bias, clamps), *swizzle_steps(base.stored)]
    if image.box:
        convert(image, Image.of(entries, RGBA_FLOAT).crop(Box.at(source.x, source.y, image.width, image.height)), steps)
    return entries


def return_entries(
    ctx: Machine, entries: np.ndarray, base: BaseFormat, layout: Layout, data: Any, clamps: bool = True
) -> Any:
    """Pack entries, [y, x, channel], for a getter. Without `clamps`, floats come back as they are."""
    steps = swizzle_steps(base.returned.replace("1", "0"))  # unlike a texture's, a missing alpha is zero
    steps += [clamp_step()] if clamps or layout.dtype.kind != "f" else []
    with destination(ctx.state, layout, entries.shape[1::-1], data) as (layers, made):
        if entries.size:
            convert(Image.of(np.ascontiguousarray(entries, np.float32), RGBA_FLOAT), layers[0], steps)
    return data if made is None else made
