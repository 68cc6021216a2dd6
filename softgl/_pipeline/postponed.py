"""Depths that are drawn into a large texture only when something reads them, a tile at a time.

A view samples a small part of a shadow map, and the next clear makes the rest unnecessary. `raster/postponing.py` keeps
the primitives and draws them. This is what a reader needs: it must catch up on each tile first.
"""

from typing import Annotated

from softgl._jit.atomics import read_shared
from softgl._jit.compiler import inline
from softgl._jit.stages import call
from softgl._jit.structs import Int, Pointer, Struct, struct
from softgl._jit.threads import SharedInt
from softgl._pipeline.surfaces import TILE_SHIFTS

# Whether a style's work can wait: not at all; yes; or yes, and it leaves nothing of what came before.
AT_ONCE, MAY_WAIT, ERASES = range(3)


@struct
class Tile(Struct):
    drawn: SharedInt  # of the entries
    lock: SharedInt


@struct
class Postponed(Struct):
    count: SharedInt  # of entries: clears and groups of primitives, in order
    tiles: Annotated[Pointer, Tile]  # row by row
    image: Int  # its address
    width_shift: Int  # the width is a power of two
    postpone: Int  # kernels
    draw_tile: Int


@inline
def tile_of(u: Postponed, x: int, y: int) -> int:
    """For numbers or vectors."""
    return (y >> TILE_SHIFTS[1] << u.width_shift - TILE_SHIFTS[0]) + (x >> TILE_SHIFTS[0])


@inline
def catch_up(u: Postponed, tile: int) -> None:
    if read_shared(u.tiles[tile].drawn) < read_shared(u.count):
        call(u.draw_tile, u, tile)


@inline
def catch_up_on_row(u: Postponed, y: int) -> None:
    for tile in range(tile_of(u, 0, y), tile_of(u, 1 << u.width_shift, y)):
        catch_up(u, tile)
