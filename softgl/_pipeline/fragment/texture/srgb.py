"""The sRGB encoding (EXT_texture_sRGB)."""

import numpy as np


def _decoded(encoded: np.ndarray) -> np.ndarray:
    linear = np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)
    return linear.astype(np.float32)


LINEAR = _decoded(np.arange(256) / 255)  # the value of each byte
THRESHOLDS = _decoded(np.arange(0.5, 255) / 255)  # the values at which one byte gives way to the next
