"""Automatic mipmap generation (section 3.8.8), with a box filter."""

from typing import Annotated, Any

import numpy as np

from softgl._jit.compiler import Kernel, kernel, variants
from softgl._jit.memory import allocate, view
from softgl._jit.structs import Array, Int, Pointer, Struct, address, struct


@struct
class Halving(Struct):
    source: Int
    result: Int
    size: Annotated[Array, Int, 3]  # of the result: z, y, x
    pairs: Annotated[Pointer, Int]  # for each z, y and x of the result in turn, the offsets of its two sources


@variants(
    dtype=map(np.dtype, ("u1", "u2", "f4")),
    components=(1, 4),
    where=lambda dtype, components: (dtype.kind == "f") == (components == 1),
)
def _halve(dtype: Any, components: int) -> Kernel:
    number, rounding = dtype.type, 0.0 if dtype.kind == "f" else 0.5

    @kernel
    def halve(job: Halving) -> None:
        source, result = view(job.source, number), view(job.result, number)
        for z in range(job.size[0]):
            for y in range(job.size[1]):
                layers, rows = job.pairs + 2 * z, job.pairs + 2 * (job.size[0] + y)
                a, b = source + (layers[0] + rows[0]), source + (layers[0] + rows[1])
                c, d = source + (layers[1] + rows[0]), source + (layers[1] + rows[1])
                for x in range(job.size[2]):
                    columns = job.pairs + 2 * (job.size[0] + job.size[1] + x)
                    for k in range(components):
                        i, j = columns[0] + k, columns[1] + k
                        result[k] = (a[i] + a[j] + b[i] + b[j] + c[i] + c[j] + d[i] + d[j]) * 0.125 + rounding
                    result = result + components

    return halve


def _pairs(extent: int, border: int) -> np.ndarray:
    """The texels on either side of each new texel's centre. A border texel comes from the border."""
    size = extent - 2 * border
    centres = (np.arange(max(size // 2, 1)) + 0.5) * size / max(size // 2, 1)
    inner = (np.stack([centres - 0.5, centres + 0.5], axis=1).clip(0, size - 1)).astype(np.int64) + border
    return np.concatenate([np.zeros((border, 2), np.int64), inner, np.full((border, 2), extent - 1, np.int64)])


def halved(texels: np.ndarray, dimensions: int, border: int) -> np.ndarray:
    """The next level of an image indexed [z, y, x, component]."""
    pairs = [_pairs(texels.shape[axis], border if axis >= 3 - dimensions else 0) for axis in range(3)]
    result = allocate((*map(len, pairs), texels.shape[3]), texels.dtype)
    offsets = np.concatenate([pairs[axis] * (texels.strides[axis] // texels.itemsize) for axis in range(3)])
    job = Halving(source=address(texels), result=address(result), size=result.shape[:3], pairs=offsets)
    _halve(texels.dtype, texels.shape[3])(address(job))
    return result
