"""An input of blending or of a texture environment: any vector of the packet, one minus it, or a constant."""

import numpy as np

from softgl._jit.compiler import inline
from softgl._jit.lanes import LANES
from softgl._jit.memory import address_of, load, view
from softgl._jit.structs import Float, Floats, Int, Struct, struct
from softgl._pipeline.packets import Packet

VECTOR_BYTES = 4 * LANES


@struct
class Operand(Struct):
    offset: Int
    scale: Float
    bias: Float


OperandValues = tuple[int, float, float]


def operand(source: int | tuple[float, ...], channel: int, inverted: bool = False) -> OperandValues:
    """`source` is a constant colour, or the offset of a colour in the packet."""
    if isinstance(source, tuple):
        return Packet.color.offset, 0.0, 1 - source[channel] if inverted else source[channel]
    return source + channel * VECTOR_BYTES, -1.0 if inverted else 1.0, float(inverted)


@inline
def evaluate(p: Packet, operand: Operand) -> Floats:
    return load(view(address_of(p) + operand.offset, np.float32)) * operand.scale + operand.bias
