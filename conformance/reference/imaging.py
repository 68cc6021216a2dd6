"""The stages of the imaging subset (sections 3.6.3 and 3.6.5)."""

from dataclasses import dataclass

import numpy as np

from conformance.reference.bounds import ROUNDING, Bounds, address, look_up, scale_and_bias, stack, weighted_sum

# For R, G, B and A of a pixel: the component of the defining image that acts on it, or None if it is left alone.
SOURCES = {
    "RGBA": (0, 1, 2, 3),
    "RGB": (0, 1, 2, None),
    "ALPHA": (None, None, None, 3),
    "LUMINANCE": (0, 0, 0, None),
    "LUMINANCE_ALPHA": (0, 0, 0, 3),
    "INTENSITY": (0, 0, 0, 0),
}


def kept(base_format):
    """Which of R, G, B and A a base internal format keeps. Luminance and intensity come from red."""
    return np.array([c in SOURCES[base_format] for c in range(4)])


@dataclass(frozen=True)
class ColorTable:
    format: str
    data: np.ndarray  # [entry, 4]
    scale: tuple = (1, 1, 1, 1)
    bias: tuple = (0, 0, 0, 0)

    def entries(self):
        return scale_and_bias(Bounds.around(self.data), self.scale, self.bias).clamp()

    def apply(self, colors):
        entries = self.entries()
        sources = enumerate(SOURCES[self.format])
        return stack([colors[..., c] if s is None else look_up(colors[..., c], entries[:, s]) for c, s in sources])


@dataclass(frozen=True)
class Filter:
    """`data` is one image [y, x, 4], or for SEPARABLE_2D a row [1, x, 4] and a column [y, 1, 4]."""

    target: str
    format: str
    data: tuple
    border_mode: str = "REDUCE"
    border_color: tuple = (0, 0, 0, 0)
    scale: tuple = (1, 1, 1, 1)
    bias: tuple = (0, 0, 0, 0)

    def weights(self):
        parts = [scale_and_bias(Bounds.around(part), self.scale, self.bias) for part in self.data]
        whole = weighted_sum([parts]) if self.target == "SEPARABLE_2D" else parts[0]
        return whole[..., [source or 0 for source in SOURCES[self.format]]]

    def surround(self, image, height, width):
        if self.border_mode == "REDUCE":
            return image
        margins = [(height // 2, (height - 1) // 2), (width // 2, (width - 1) // 2)]
        if self.border_mode == "REPLICATE_BORDER":
            return np.pad(image, [*margins, (0, 0)], "edge")
        return np.stack([np.pad(image[..., c], margins, constant_values=self.border_color[c]) for c in range(4)], -1)

    def apply(self, colors):
        weights = self.weights()
        height, width = weights.shape[:2]
        source = colors.map(lambda image: self.surround(image, height, width))
        rows, columns = max(source.shape[0] - height + 1, 0), max(source.shape[1] - width + 1, 0)
        shifted = {(y, x): source[y : y + rows, x : x + columns] for y, x in np.ndindex(height, width)}
        filtered = weighted_sum([(pixels, weights[at]) for at, pixels in shifted.items()])
        return filtered.where([s is not None for s in SOURCES[self.format]], shifted[height // 2, width // 2])


def color_matrix(colors, matrix):
    """`matrix` is indexed [output, input]."""
    return weighted_sum([(colors[..., c, None], Bounds.around(matrix[:, c])) for c in range(4)])


def histogram(colors, width, base_format):
    """Counts [bin, 4]: from the pixels that must fall in each bin to those that may."""
    at = address(colors, width).map(lambda bins: bins.reshape(-1, 1, 4))
    bins = np.arange(width)[:, None]
    must, may = (at.low == bins) & (at.high == bins), (at.low <= bins) & (bins <= at.high)
    return Bounds(must.sum(0) * kept(base_format), may.sum(0) * kept(base_format))


def minmax(colors, base_format):
    """The minima and maxima, [2, 4]."""
    extremes = colors.map(lambda c: np.array([c.reshape(-1, 4).min(0), c.reshape(-1, 4).max(0)]))
    return extremes.widen(ROUNDING).map(lambda values: values * kept(base_format))
