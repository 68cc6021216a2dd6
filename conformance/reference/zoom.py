"""Where the pixels of a rectangle land in the window (section 3.6.4, Conversion to Fragments)."""

import numpy as np


def covered(origin, zoom, n, size):
    """The window rows or columns whose centres are in pixel n's rectangle, or on its lower or left edge."""
    start, end = sorted([origin + zoom * n, origin + zoom * (n + 1)])
    centres = np.arange(size) + 0.5
    return (start <= centres) & (centres < end)


def place(window, image, position=(0, 0), zoom=(1, 1)):
    """A copy of `window` with `image` drawn on it."""
    window = np.array(window, np.float64)
    for y, x in np.ndindex(image.shape[:2]):
        rows = covered(position[1], zoom[1], y, window.shape[0])
        columns = covered(position[0], zoom[0], x, window.shape[1])
        window[np.ix_(rows, columns)] = image[y, x]
    return window
