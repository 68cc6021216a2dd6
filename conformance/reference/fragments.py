"""The per-fragment operations and write masks (sections 4.1 and 4.2.2), for one fragment on every pixel."""

import operator
from dataclasses import dataclass

import numpy as np

from conformance.reference.bounds import ROUNDING, Bounds

COMPARISONS = {
    "LESS": operator.lt,
    "LEQUAL": operator.le,
    "EQUAL": operator.eq,
    "NOTEQUAL": operator.ne,
    "GEQUAL": operator.ge,
    "GREATER": operator.gt,
    "ALWAYS": lambda a, b: np.ones(np.broadcast(a, b).shape, bool),
    "NEVER": lambda a, b: np.zeros(np.broadcast(a, b).shape, bool),
}
STENCIL_ACTIONS = {
    "KEEP": lambda value, reference: value,
    "ZERO": lambda value, reference: 0 * value,
    "REPLACE": lambda value, reference: 0 * value + reference,
    "INCR": lambda value, reference: np.minimum(value + 1, 255),
    "DECR": lambda value, reference: np.maximum(value - 1, 0),
    "INCR_WRAP": lambda value, reference: (value + 1) % 256,
    "DECR_WRAP": lambda value, reference: (value - 1) % 256,
    "INVERT": lambda value, reference: 255 - value,
}
LOGIC_OPS = {
    "CLEAR": lambda s, d: s & 0,
    "AND": lambda s, d: s & d,
    "AND_REVERSE": lambda s, d: s & ~d,
    "COPY": lambda s, d: s,
    "AND_INVERTED": lambda s, d: ~s & d,
    "NOOP": lambda s, d: d,
    "XOR": lambda s, d: s ^ d,
    "OR": lambda s, d: s | d,
    "NOR": lambda s, d: ~(s | d),
    "EQUIV": lambda s, d: ~(s ^ d),
    "INVERT": lambda s, d: ~d,
    "OR_REVERSE": lambda s, d: s | ~d,
    "COPY_INVERTED": lambda s, d: ~s,
    "OR_INVERTED": lambda s, d: ~s | d,
    "NAND": lambda s, d: ~(s & d),
    "SET": lambda s, d: s | -1,
}
EQUATIONS = {
    "FUNC_ADD": lambda s, d, sf, df: s * sf + d * df,
    "FUNC_SUBTRACT": lambda s, d, sf, df: s * sf - d * df,
    "FUNC_REVERSE_SUBTRACT": lambda s, d, sf, df: d * df - s * sf,
    "MIN": lambda s, d, sf, df: np.minimum(s, d),
    "MAX": lambda s, d, sf, df: np.maximum(s, d),
}
FACTORS = [
    "ONE",
    "ZERO",
    *(
        f"{inverse}{color}_{part}"
        for inverse in ("", "ONE_MINUS_")
        for color in ("SRC", "DST", "CONSTANT")
        for part in ("COLOR", "ALPHA")
    ),
]


def factor(name, colors):
    """A blend factor for all four components. `colors` has SRC, DST and CONSTANT."""
    ones = np.ones_like(colors["SRC"])
    if name in ("ZERO", "ONE"):
        return ones * (name == "ONE")
    if name == "SRC_ALPHA_SATURATE":
        ones[..., :3] = np.minimum(colors["SRC"], 1 - colors["DST"])[..., 3:]
        return ones
    *inverse, color, part = name.split("_")
    value = ones * (colors[color] if part == "COLOR" else colors[color][..., 3:])
    return 1 - value if inverse else value


def masked(new, old, mask):
    return new & mask | old & ~mask


@dataclass(frozen=True)
class Operations:
    """Fragment state for 8-bit buffers. An operation that is None is disabled."""

    scissor: tuple | None = None  # x, y, width, height
    alpha: tuple | None = None  # function, reference in 0..255
    stencil: tuple | None = None  # function, reference, mask, then the actions for fail, depth fail and pass
    depth: str | None = None
    blend: tuple | None = None  # equation, constant, then the factors in glBlendFuncSeparate's order
    logic_op: str | None = None
    color_mask: tuple = (True, True, True, True)
    depth_mask: bool = True
    stencil_mask: int = 255
    index_mask: int = 255

    def in_scissor(self, shape):
        y, x = np.indices(shape)
        left, bottom, width, height = self.scissor or (0, 0, *shape[::-1])
        return (left <= x) & (x < left + width) & (bottom <= y) & (y < bottom + height)

    def test(self, alpha, z, depth, stencil):
        """Which fragments survive, and the new depth and stencil buffers. Indices have no alpha: pass None."""
        alive = self.in_scissor(depth.shape)
        if self.alpha and alpha is not None:
            alive &= COMPARISONS[self.alpha[0]](alpha, self.alpha[1])
        near = COMPARISONS[self.depth or "ALWAYS"](z, depth)
        if self.stencil:
            function, reference, mask, *actions = self.stencil
            passed = COMPARISONS[function](reference & mask, stencil & mask)
            new = np.choose(passed * (1 + near), [STENCIL_ACTIONS[name](stencil, reference) for name in actions])
            stencil = np.where(alive, masked(new, stencil, self.stencil_mask), stencil)
            alive &= passed
        alive &= near
        return alive, np.where(alive & bool(self.depth and self.depth_mask), z, depth), stencil

    def blended(self, source, destination):
        equation, constant, *names = self.blend
        colors = {"SRC": source / 255, "DST": destination / 255, "CONSTANT": np.array(constant)}
        factors = [factor(name, colors) for name in names]
        factors = [np.where([1, 1, 1, 0], factors[i], factors[i + 2]) for i in range(2)]
        return Bounds.around(EQUATIONS[equation](colors["SRC"], colors["DST"], *factors), 4 * ROUNDING).fixed(255)

    def write_colors(self, alive, source, destination):
        if self.blend and not self.logic_op:
            new = self.blended(source, destination)
        else:
            new = Bounds.around(LOGIC_OPS[self.logic_op or "COPY"](source, destination) & 255)
        return new.where(alive[..., None] & np.array(self.color_mask), Bounds.around(destination))

    def write_indices(self, alive, source, destination):
        new = LOGIC_OPS[self.logic_op or "COPY"](source, destination) & 255
        return np.where(alive, masked(new, destination, self.index_mask), destination)
