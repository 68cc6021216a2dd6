"""Where the pixels of a rectangle land in the window (section 3.6.4, Conversion to Fragments)."""

import numpy as np


def covered(origin, zoom, count, size):
    """Window rows or columns, and the image's that cover them: a centre is inside, or on the lower or left edge."""
    edges, centers = origin + zoom * np.arange(count + 1), np.arange(size)[:, None] + 0.5
    return np.nonzero((np.minimum(edges[:-1], edges[1:]) <= centers) & (centers < np.maximum(edges[:-1], edges[1:])))


def place(window, image, position=(0, 0), zoom=(1, 1)):
    """A copy of `window` with `image` drawn on it."""
    window = np.array(window, np.float64)
    rows, image_rows = covered(position[1], zoom[1], image.shape[0], window.shape[0])
    columns, image_columns = covered(position[0], zoom[0], image.shape[1], window.shape[1])
    window[np.ix_(rows, columns)] = image[np.ix_(image_rows, image_columns)]
    return window
