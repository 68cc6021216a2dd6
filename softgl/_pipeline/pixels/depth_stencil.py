"""Pixels that pack a depth with a stencil value (EXT_packed_depth_stencil, ARB_depth_buffer_float).

The two take different ways through the transfer chain and lie in different buffers, so such an image is taken apart
as it comes in and put together as it goes out.
"""

import contextlib
from collections.abc import Iterator

import numpy as np

from softgl._generated import enums as GL
from softgl._jit.memory import allocate
from softgl._pipeline.pixels.formats import DEPTH_FLOAT, DEPTH_STENCIL, Layout, depth_words, layout_of
from softgl._pipeline.pixels.image_view import Image

_STENCIL = layout_of(GL.STENCIL_INDEX, GL.UNSIGNED_BYTE)


def _words(image: Image) -> np.ndarray:
    """[y, x, word]. Either one word holds 24 bits of depth above the stencil, or a float comes before its word."""
    return image.rows.view(">u4" if image.swapped else "<u4").reshape(
        image.height, image.width, image.layout.bits // 32
    )


def part_layouts(layout: Layout) -> tuple[Layout, ...]:
    if layout.kind != DEPTH_STENCIL:
        return (layout,)
    return depth_words(24) if layout.bits == 32 else DEPTH_FLOAT, _STENCIL


def parts(image: Image) -> list[Image]:
    """The depths and the stencil values. Any other image is its own one part."""
    if image.layout.kind != DEPTH_STENCIL:
        return [image]
    layouts = part_layouts(image.layout)
    if not image.rows.size:
        return [Image(image.rows, image.width, layout) for layout in layouts]
    words = _words(image)
    depths, stencils = allocate(words.shape[:2], np.uint32), allocate(words.shape[:2], np.uint8)
    np.right_shift(words[..., 0], 8 if image.layout.bits == 32 else 0, out=depths)
    np.copyto(stencils, words[..., -1], "unsafe")
    return [Image.of(depths, layouts[0]), Image.of(stencils, layouts[1])]


@contextlib.contextmanager
def writable_parts(image: Image) -> Iterator[list[Image]]:
    """What is written to the parts reaches the image afterwards."""
    taken = parts(image)
    yield taken
    if image.layout.kind == DEPTH_STENCIL and image.rows.size:
        words, depths, stencils = _words(image), taken[0].rows.view(np.uint32), taken[1].rows
        if image.layout.bits == 32:
            words[..., 0] = depths << 8 | stencils
        else:
            words[..., 0], words[..., 1] = depths, stencils
