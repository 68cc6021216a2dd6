"""What pixel transfer does to colour indices and stencil indices."""

import pytest

from softgl.gl import *
from tests.drawing import *

pytestmark = pytest.mark.usefixtures("both_paths")
PALETTE = [RED, GREEN, BLUE, WHITE]
both_kinds = pytest.mark.parametrize("format", [GL_COLOR_INDEX, GL_STENCIL_INDEX], ids=["color", "stencil"])
MAPPING = {GL_COLOR_INDEX: ("I_TO_I", GL_MAP_COLOR), GL_STENCIL_INDEX: ("S_TO_S", GL_MAP_STENCIL)}


@pytest.fixture
def stored(new_context):
    """A function that draws a row of indices in an index context, and returns what was stored."""
    context = new_context(color_mode="index")

    def store(indices, format, kind=GL_UNSIGNED_BYTE):
        draw([indices], format, kind)
        return (context.index if format == GL_COLOR_INDEX else context.stencil)[0, : len(indices)].tolist()

    return store


def shift_and_offset(shift, offset):
    glPixelTransferi(GL_INDEX_SHIFT, shift)
    glPixelTransferi(GL_INDEX_OFFSET, offset)


@both_kinds
@pytest.mark.parametrize(
    ("shift", "offset", "expected"),
    [
        (2, 1, [5, 29, 33]),
        (-1, 10, [10, 13, 110]),
        (0, -3, [254, 4, 197]),
        (0, 1000, [233, 239, 176]),
        (0, -1000, [25, 31, 224]),
        *((shift, 5, [5, 5, 5]) for shift in (32, 64, 1000, 2**31 - 1, -32, -64, -1000, -(2**31))),
    ],
)
def test_an_index_is_shifted_then_offset_then_masked(stored, format, shift, offset, expected):
    shift_and_offset(shift, offset)
    assert stored([1, 7, 200], format) == expected


@both_kinds
def test_a_float_index_keeps_its_fraction_until_it_is_stored(stored, format):
    assert stored([1.75, 0.25], format, GL_FLOAT) == [1, 0]
    shift_and_offset(2, 0)
    assert stored([1.75, 0.25], format, GL_FLOAT) == [7, 1]


@both_kinds
def test_a_negative_index_wraps(stored, format):
    assert stored([-1, -128], format, GL_BYTE) == [255, 128]


@both_kinds
def test_an_index_is_masked_and_mapped_only_under_its_own_flag(stored, format):
    for name, _ in MAPPING.values():
        set_map(name, [10, 20, 300, -1] if name == MAPPING[format][0] else [99])
    shift_and_offset(0, 1)
    glPixelTransferi(GL_MAP_COLOR + GL_MAP_STENCIL - MAPPING[format][1], GL_TRUE)
    assert stored([0, 1, 2, 7], format) == [1, 2, 3, 8]
    glPixelTransferi(MAPPING[format][1], GL_TRUE)
    assert stored([0, 1, 2, 7], format) == [20, 44, 255, 10]


def test_the_fraction_of_a_map_entry_is_dropped_when_stored(stored):
    set_map("I_TO_I", [0.75, 6.75])
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    assert stored([0, 1], GL_COLOR_INDEX) == [0, 6]


@both_kinds
@pytest.mark.parametrize(
    ("kind", "expected"), [(GL_UNSIGNED_SHORT, 1944), (GL_UNSIGNED_BYTE, 152), (GL_BYTE, 24), (GL_FLOAT, 1944)]
)
def test_a_read_index_is_masked_to_the_type_and_not_to_the_buffer(stored, format, kind, expected):
    stored([243], format)
    shift_and_offset(3, 0)
    assert_close(read(1, 1, format, kind), expected)


@both_kinds
def test_an_index_read_as_a_float_has_lost_its_fraction(stored, format):
    stored([1, 7], format)
    shift_and_offset(-1, 0)
    assert_close(read(2, 1, format, GL_FLOAT), [0, 3])


def test_indices_become_colors_whatever_map_color_says(ctx):
    glRectf(-1, -1, 1, 1)
    draw([[0, 1, 2, 7]], GL_COLOR_INDEX)
    assert_close(ctx.color[0, :4], BLANK)
    set_palette(PALETTE)
    draw([[0, 1, 2, 7]], GL_COLOR_INDEX)
    assert_close(ctx.color[0, :4], PALETTE)
    shift_and_offset(0, 1)
    draw([[0, 1, 2, 7]], GL_COLOR_INDEX)
    assert_close(ctx.color[0, :4], [GREEN, BLUE, WHITE, RED])


def test_each_color_map_masks_the_index_by_its_own_size(ctx):
    for name, size in zip("RGBA", (2, 4, 8, 16), strict=True):
        set_map(f"I_TO_{name}", [i / 255 for i in range(size)])
    draw([[31]], GL_COLOR_INDEX)
    assert_only(ctx.color, [[(1, 3, 7, 15)]])


def test_indices_that_become_colors_skip_scale_bias_and_the_other_maps(ctx):
    set_palette(PALETTE)
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    glPixelTransferf(GL_RED_SCALE, 0)
    glPixelTransferf(GL_GREEN_BIAS, 1)
    draw([[0, 1, 2, 3]], GL_COLOR_INDEX)
    assert_only(ctx.color, [PALETTE])


def test_indices_that_become_colors_go_through_imaging(ctx):
    set_palette(PALETTE)
    glPixelTransferf(GL_POST_COLOR_MATRIX_RED_SCALE, 0.2)
    draw([[0]], GL_COLOR_INDEX)
    assert_only(ctx.color, [[(51, 0, 0, 255)]])


def test_an_index_buffer_is_read_as_colors_through_the_maps(stored):
    stored([2, 0, 5], GL_COLOR_INDEX)
    set_palette(PALETTE)
    assert_close(read(3), [BLUE, RED, GREEN])
