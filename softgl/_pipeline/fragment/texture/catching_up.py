"""Drawing the postponed tiles of a depth texture, just before they are sampled."""

from softgl._jit.atomics import read_shared
from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import bits_of, lane_value
from softgl._jit.scattered import lowest_bit
from softgl._jit.structs import Ints
from softgl._pipeline.fragment.texture.footprints import Footprint, Footprints
from softgl._pipeline.fragment.texture.wrapping import offset_of_tap
from softgl._pipeline.postponed import Postponed, catch_up, tile_of


@inline
def _tiles(f: Footprint, tap: int, u: Postponed) -> Ints:
    index = f.taps[0] + offset_of_tap(f.grid, tap) if f.interior else f.taps[tap]
    return tile_of(u, index & (1 << u.width_shift) - 1, index >> u.width_shift)


@inline
def _catch_up_on_lanes(u: Postponed, tiles: Ints, lanes: int) -> None:
    while lanes:
        tile = lane_value(tiles, lowest_bit(lanes))
        catch_up(u, tile)
        lanes &= bits_of(tiles != tile)


@kernel
def catch_up_on_taps(span: Footprints, u: Postponed) -> None:
    for f in span:
        if f.image == u.image and read_shared(u.count):
            alive, first = bits_of(f.packet.mask), _tiles(f, 0, u)
            _catch_up_on_lanes(u, first, alive)
            if f.grid.linear:
                last = _tiles(f, 3, u)
                astride = alive & bits_of(last != first)
                for tap in range(1, 4 if astride else 0):
                    _catch_up_on_lanes(u, _tiles(f, tap, u), astride)
