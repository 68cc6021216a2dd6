"""The state of points, lines, polygons and fog (sections 3.2 to 3.5 and 3.10)."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from softgl._generated import enums as GL
from softgl._machine.client.pixel_store import destination, source_layers
from softgl._machine.commands.parameters import set_parameter, set_variable
from softgl._machine.declarations import IMMEDIATE, SPLIT, command
from softgl._machine.machine import Machine
from softgl._machine.state.fragment_variables import POLYGON_MODES
from softgl._machine.state.variables import saturated
from softgl._machine.state.vertex_variables import FACES
from softgl._pipeline.pixels.conversion import convert
from softgl._pipeline.pixels.formats import BITS
from softgl._pipeline.pixels.image_view import Image
from softgl.errors import check_enum, check_range


@command("glPointSize", batched=True)
def point_size(ctx: Machine, size: float) -> None:
    """Set the width of points, in pixels."""
    ctx.state.accept_one(GL.POINT_SIZE, size)


@command("glPointParameter{f,i}{,v}", batched=True)
def point_parameter(ctx: Machine, pname: int, given: Any) -> None:
    """Set how points shrink with distance, and the limits of their size."""
    set_parameter(ctx, "glPointParameter", pname, given)


@command("glLineWidth", batched=True)
def line_width(ctx: Machine, width: float) -> None:
    """Set the width of lines, in pixels."""
    ctx.state.accept_one(GL.LINE_WIDTH, width)


@command("glLineStipple", batched=True)
def line_stipple(ctx: Machine, factor: int, pattern: int) -> None:
    """Set the 16-bit pattern for GL_LINE_STIPPLE, lowest bit first, and how many pixels each bit lasts."""
    ctx.state.accept({GL.LINE_STIPPLE_REPEAT: min(max(factor, 1), 256), GL.LINE_STIPPLE_PATTERN: pattern})


@command("glCullFace", batched=True)
def cull_face(ctx: Machine, mode: int) -> None:
    """Choose the faces that GL_CULL_FACE discards."""
    ctx.state.accept_one(GL.CULL_FACE_MODE, mode)


@command("glFrontFace", batched=True)
def front_face(ctx: Machine, mode: int) -> None:
    """Choose whether polygons that wind GL_CCW or GL_CW in the window face front."""
    ctx.state.accept_one(GL.FRONT_FACE, mode)


@command("glPolygonMode", batched=True)
def polygon_mode(ctx: Machine, face: int, mode: int) -> None:
    """Choose whether front or back faces are drawn as points, as lines or filled."""
    check_enum("face", face, FACES)
    check_enum("mode", mode, POLYGON_MODES)
    front, back = ctx.state[GL.POLYGON_MODE]
    ctx.state.set(GL.POLYGON_MODE, (front if face == GL.BACK else mode, back if face == GL.FRONT else mode))


@command("glPolygonOffset", batched=True)
def polygon_offset(ctx: Machine, factor: float, units: float) -> None:
    """Set the depth that polygon offset adds: `factor` times the polygon's slope, plus `units` resolvable steps."""
    ctx.state.accept({GL.POLYGON_OFFSET_FACTOR: factor, GL.POLYGON_OFFSET_UNITS: units})


def _stipple_image(rows: np.ndarray) -> Image:
    return Image(rows.view(np.uint8).reshape(32, 4), 32, BITS, swapped=True)


@command("glPolygonStipple", SPLIT, batched=True)
def polygon_stipple(ctx: Machine, mask: Any) -> Callable[[], None]:
    """Set the 32 by 32 bitmap for GL_POLYGON_STIPPLE."""
    rows = np.zeros(32, "<u4")
    convert(source_layers(ctx.state, BITS, (32, 32), mask)[0], _stipple_image(rows))
    return functools.partial(set_variable, ctx, "polygon stipple", tuple(rows.tolist()))


@command("glGetPolygonStipple", IMMEDIATE, batched=True)
def get_polygon_stipple(ctx: Machine, mask: Any) -> Any:
    """Return the polygon stipple, as 128 bytes."""
    with destination(ctx.state, BITS, (32, 32), mask) as (layers, made):
        convert(_stipple_image(np.array(ctx.state["polygon stipple"], "<u4")), layers[0])
    return mask if made is None else made.ravel()


@command("glSampleCoverage", batched=True)
def sample_coverage(ctx: Machine, value: float, invert: bool) -> None:
    """Set the share of each pixel's samples that GL_SAMPLE_COVERAGE keeps, or with `invert` discards."""
    ctx.state.accept({GL.SAMPLE_COVERAGE_VALUE: saturated(value), GL.SAMPLE_COVERAGE_INVERT: invert})


@command("glSampleMaski", batched=True)
def sample_mask(ctx: Machine, word: int, mask: int) -> None:
    """Set the samples that GL_SAMPLE_MASK keeps, a bit for each. There is one word of them, number 0."""
    check_range("maskNumber", word, 0, 0)
    ctx.state.set(GL.SAMPLE_MASK_VALUE, mask)


@command("glFog{f,i}{,v}", batched=True)
def fog(ctx: Machine, pname: int, given: Any) -> None:
    """Set the fog's mode, density, start, end, colour, index or source of distance."""
    set_parameter(ctx, "glFog", pname, given)
