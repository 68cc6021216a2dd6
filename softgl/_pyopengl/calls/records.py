"""The results of selection and feedback, in the forms that PyOpenGL gives them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from softgl._generated import enums as GL
from softgl._pyopengl.calls.constants import constant

_VERTEX_COUNTS = {GL.LINE_TOKEN: 2, GL.LINE_RESET_TOKEN: 2}


class Hit(NamedTuple):
    near: float
    far: float
    names: list[int]


class FeedbackVertex(NamedTuple):
    vertex: np.ndarray
    color: np.ndarray | None
    texture: np.ndarray | None


def hits(buffer: np.ndarray, count: int) -> Iterator[Hit]:
    at = 0
    for _ in range(count):
        names, near, far = buffer[at : at + 3].tolist()
        yield Hit(near / 0xFFFFFFFF, far / 0xFFFFFFFF, buffer[at + 3 : at + 3 + names].tolist())
        at += 3 + names


def primitives(values: np.ndarray, sizes: tuple[int, int, int]) -> Iterator[tuple[Any, ...]]:
    at, values = 0, values.copy()
    while at < len(values):
        token, at = constant(int(values[at])), at + 1
        if token == GL.PASS_THROUGH_TOKEN:
            yield token, values[at]
            at += 1
            continue
        count = _VERTEX_COUNTS.get(token, 1)
        if token == GL.POLYGON_TOKEN:
            count, at = int(values[at]), at + 1
        rows = values[at : at + count * sum(sizes)].reshape(count, -1)
        vertices = zip(*np.split(rows, np.cumsum(sizes[:2]), axis=1), strict=True)
        yield token, *(FeedbackVertex(xyz, *(part if part.size else None for part in rest)) for xyz, *rest in vertices)
        at += rows.size
