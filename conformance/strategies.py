"""Hypothesis strategies for the reference's state. Bulk data comes from a drawn seed, which is far quicker."""

import numpy as np
from hypothesis import strategies as st

from conformance.reference import memory
from conformance.reference.imaging import SOURCES, ColorTable, Filter
from conformance.reference.transfer import IDENTITY, Transfer

seeds = st.integers(0, 2**16)
generators = seeds.map(np.random.default_rng)
base_formats = st.sampled_from(list(SOURCES))
border_modes = st.sampled_from(["REDUCE", "CONSTANT_BORDER", "REPLICATE_BORDER"])
# Now and then a row is longer than one span of the kernels.
shapes = st.tuples(st.integers(1, 6), st.integers(1, 19)) | st.sampled_from([(5, 7), (3, 16), (2, 33), (2, 261)])


def floats(generator, low, high, shape):
    """Values that float32 holds exactly, so that both sides start from the same numbers."""
    return generator.uniform(low, high, shape).astype(np.float32).astype(np.float64)


def vectors(low, high):
    return generators.map(lambda generator: tuple(floats(generator, low, high, 4).tolist()))


scales_and_biases = st.one_of(
    st.just(IDENTITY),
    st.tuples(vectors(0.2, 1.5), vectors(-0.2, 0.3)),
    st.tuples(vectors(-2, 3), vectors(-0.5, 1)),
    st.just(((0.5, -1, 2, 1), (0, 1, -0.25, 0))),  # makes exact ties
)


@st.composite
def stores(draw, shape):
    if draw(st.integers(0, 3)) == 0:
        return memory.Store()
    spare = st.integers(0, 3)
    return memory.Store(
        alignment=draw(st.sampled_from([1, 2, 4, 8])),
        row_length=draw(st.just(0) | st.integers(shape[-1], shape[-1] + 9)),
        image_height=draw(st.just(0) | st.integers(shape[-2], shape[-2] + 2)),
        skip_pixels=draw(st.integers(0, 11)),
        skip_rows=draw(spare),
        skip_images=draw(spare),
        swap_bytes=draw(st.booleans()),
        lsb_first=draw(st.booleans()),
    )


def pairs(formats):
    return [(format, kind) for format in formats for kind in memory.TYPES if memory.is_legal(format, kind)]


@st.composite
def layouts(draw, formats=tuple(memory.COLOR_FORMATS), shapes=shapes):
    shape = draw(shapes)
    # The commonest pairs are the likeliest to have shortcuts.
    common = [pair for pair in pairs(formats) if pair[1] in ("UNSIGNED_BYTE", "UNSIGNED_SHORT")]
    format, kind = draw(st.sampled_from(pairs(formats)) | st.sampled_from(common))
    return memory.Layout(format, kind, shape, draw(stores(shape)))


def client_bytes(layout, seed):
    """Exactly enough random memory for an image."""
    generator = np.random.default_rng(seed)
    if layout.kind != "FLOAT":
        return generator.bytes(layout.size())
    count = layout.size() // 4
    is_index = memory.FORMATS[layout.format] == "i"
    values = generator.integers(-160, 1200, count) / 4 if is_index else generator.uniform(-0.25, 1.25, count)
    return values.astype(layout.dtype).tobytes()


def random_maps(generator):
    maps = {f"{c}_TO_{c}": floats(generator, -0.1, 1.1, generator.choice([1, 2, 3, 7, 256, 300])) for c in "RGBA"}
    maps |= {f"I_TO_{c}": floats(generator, -0.1, 1.1, 2 ** generator.integers(10)) for c in "RGBA"}
    maps["I_TO_I"] = generator.integers(-80, 4000, 2 ** generator.integers(10)) / 4
    maps["S_TO_S"] = generator.integers(-20, 1000, 2 ** generator.integers(10)) + generator.choice([-0.25, 0, 0.25])
    return maps


@st.composite
def color_tables(draw):
    data = floats(draw(generators), 0, 1, (draw(st.sampled_from([16, 1, 2, 256])), 4))
    return ColorTable(draw(base_formats), data, *draw(scales_and_biases))


@st.composite
def filters(draw, targets=("CONVOLUTION_2D", "SEPARABLE_2D", "CONVOLUTION_1D")):
    target, generator = draw(st.sampled_from(targets)), draw(generators)
    height, width = 1 if target == "CONVOLUTION_1D" else draw(st.integers(1, 4)), draw(st.integers(1, 5))
    parts = [(1, width), (height, 1)] if target == "SEPARABLE_2D" else [(height, width)]
    data = tuple(floats(generator, -1 / (h * w), 3 / (h * w), (h, w, 4)) for h, w in parts)
    scale, bias = draw(st.just(IDENTITY) | st.tuples(vectors(0.5, 1.5), vectors(-0.05, 0.05)))
    return Filter(target, draw(base_formats), data, draw(border_modes), draw(vectors(0, 1)), scale, bias)


CORE = {
    "color": scales_and_biases,
    "depth": scales_and_biases.map(lambda pair: (pair[0][0], pair[1][0])),
    "shift": st.just(0) | st.integers(-8, 8),
    "offset": st.just(0) | st.integers(-300, 300),
    "map_color": st.booleans(),
    "map_stencil": st.booleans(),
    "maps": generators.map(random_maps),
    "clamp_stages": st.booleans(),
}
IMAGING = {
    "color_table": color_tables(),
    "filter": filters(),
    "post_convolution": scales_and_biases,
    "post_convolution_color_table": color_tables(),
    "matrix": generators.map(lambda generator: floats(generator, -0.5, 1, (4, 4))),
    "post_color_matrix": scales_and_biases,
    "post_color_matrix_color_table": color_tables(),
}
core_transfers = st.builds(Transfer, maps=CORE["maps"]) | st.builds(Transfer, **CORE)
imaging_transfers = st.fixed_dictionaries(CORE, optional=IMAGING).map(lambda state: Transfer(**state))
transfers = core_transfers | imaging_transfers
