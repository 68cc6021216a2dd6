"""A block has a bit for each sample of each lane: 16 bits for the first sample, then 16 for the next."""

from softgl._generated import enums as GL
from softgl._jit.compiler import inline
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import EVERY_LANE, EVERY_SAMPLE, Settings


@inline
def lanes_alive(samples: int) -> int:
    samples |= samples >> 32
    return (samples | samples >> 16) & EVERY_LANE


def spread_of(framebuffer: Framebuffer) -> int:
    return EVERY_SAMPLE if framebuffer.samples > 1 else 1


def multisamples(state: Settings, framebuffer: Framebuffer) -> bool:
    return framebuffer.samples > 1 and state[GL.MULTISAMPLE]
