"""Interval arithmetic, so that a result is held to exactly what float32 rounding allows.

A blanket tolerance would not do: a value on the boundary between two entries of a table may take either, however
different they are, while every other value has one right answer.
"""

from dataclasses import dataclass

import numpy as np

ROUNDING = 2.0**-23  # one unit in the last place of a float32, relative to its value


@dataclass(frozen=True)
class Bounds:
    """The least and the greatest right value of each element of an array."""

    low: np.ndarray
    high: np.ndarray

    @classmethod
    def around(cls, values, error=0.0):
        values = np.asarray(values, np.float64)
        return cls(values - error, values + error)

    @classmethod
    def rounded(cls, values):
        """Values that have been converted to float32, by a division or by a reciprocal."""
        return cls.around(values, ROUNDING * np.abs(values))

    @property
    def shape(self):
        return self.low.shape

    def __getitem__(self, key):
        return Bounds(self.low[key], self.high[key])

    def map(self, function):
        """Apply a function that never decreases, or that only rearranges."""
        return Bounds(function(self.low), function(self.high))

    def widen(self, error):
        return Bounds(self.low - error, self.high + error)

    def clamp(self):
        return self.map(lambda values: np.clip(values, 0, 1))

    def nearest(self):
        """Round to the nearest integer. A tie may go either way."""
        return Bounds(np.ceil(self.low - 0.5), np.floor(self.high + 0.5))

    def fixed(self, largest):
        """The integers that stand for these values, once clamped, when `largest` stands for 1."""
        return self.clamp().map(lambda values: values * largest).nearest()

    def where(self, condition, other):
        return Bounds(np.where(condition, self.low, other.low), np.where(condition, self.high, other.high))

    def check(self, actual):
        """Fail unless every element of `actual` is within its bounds."""
        actual = np.asarray(actual, np.float64)
        assert actual.shape == self.shape
        wrong = np.argwhere(~((self.low <= actual) & (actual <= self.high)))
        if len(wrong):
            at = tuple(wrong[0].tolist())
            raise AssertionError(
                f"{len(wrong)} of {actual.size} values are wrong: "
                f"{actual[at]} at {at} should be in [{self.low[at]}, {self.high[at]}]"
            )


def stack(components):
    return Bounds(np.stack([c.low for c in components], -1), np.stack([c.high for c in components], -1))


def weighted_sum(terms, bias=0.0):
    """Bound the float32 sum, in any order, of `bias` and of the products of (Bounds, Bounds) pairs."""
    low = high = np.asarray(bias, np.float64)
    size = np.abs(low)
    for a, b in terms:
        products = np.array([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high])
        low, high, size = low + products.min(0), high + products.max(0), size + np.abs(products).max(0)
    return Bounds(low, high).widen(ROUNDING * size * (len(terms) + 1) / 2)


def scale_and_bias(values, scale, bias):
    return weighted_sum([(values, Bounds.around(scale))], bias)


def address(values, size):
    """The entries that colour components select: clamp, multiply by size - 1, round to nearest."""
    return values.widen(ROUNDING).fixed(size - 1).map(lambda entries: entries.astype(int))


def look_up(values, table):
    """Replace components by entries of `table`, which is one-dimensional Bounds."""
    at = address(values, table.shape[0])
    reach = [np.minimum(at.low + step, at.high) for step in range((at.high - at.low).max(initial=0) + 1)]
    return Bounds(table.low[reach,].min(0), table.high[reach,].max(0))
