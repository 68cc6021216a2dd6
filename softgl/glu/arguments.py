"""Arrays and outputs, in the forms in which programs pass them."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike


def numbers(given: Any, dtype: DTypeLike) -> np.ndarray:
    """A copy in doubles, rounded as C's type would have it. Bytes are raw memory, and anything else is cast."""
    with np.errstate(over="ignore"):
        return (np.frombuffer(given, dtype) if isinstance(given, bytes) else np.asarray(given, dtype)).astype(float)


def returned(value: float, output: Any) -> float | None:
    """The value, unless there is an output to store it in: an array, or a ctypes number or a reference to one."""
    if output is None:
        return float(value)
    output = getattr(output, "_obj", output)
    if hasattr(output, "value"):
        output.value = value
    else:
        output[0] = value
    return None
