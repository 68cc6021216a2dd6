"""The forms in which programs give arguments. Each changes the arguments of one kind, and leaves the others plain."""

import ctypes

import numpy as np


def c_array(array):
    return np.ctypeslib.as_ctypes(array.ravel())


def c_type(array):
    return np.ctypeslib.as_ctypes_type(array.dtype)


# Each takes a number, and the numpy type of its parameter.
NUMBERS = {
    "ctypes numbers": lambda value, dtype: np.ctypeslib.as_ctypes_type(dtype)(value),
    "numpy numbers": lambda value, dtype: dtype.type(value),
    "wide numpy numbers": lambda value, dtype: (np.float64 if dtype.kind == "f" else np.int64)(value),
    "arrays of no dimension": lambda value, dtype: np.array(value, dtype),
    "floats": lambda value, dtype: float(value),
}
SURPLUS = {"a surplus integer": (1,), "a surplus None and bytes": (None, b"")}
# Each takes a numpy array of the right type, and gives something that shares its memory.
SHARING = {
    "ctypes array": c_array,
    "numpy row": lambda array: array.reshape(1, -1),
    "numpy matrix": lambda array: np.asmatrix(array.ravel()),
    "memoryview": lambda array: array.ravel().data,
    "byref": lambda array: ctypes.byref(c_array(array)),
    "typed pointer": lambda array: array.ctypes.data_as(ctypes.POINTER(c_type(array))),
    "bare typed pointer": lambda array: ctypes.cast(array.ctypes.data, ctypes.POINTER(c_type(array))),
    "c_void_p": lambda array: ctypes.c_void_p(array.ctypes.data),
}
INPUTS = SHARING | {
    "list": lambda array: array.tolist(),
    "tuple": lambda array: tuple(array.ravel().tolist()),
    "nested list": lambda array: [array.ravel().tolist()],
    "float64": lambda array: array.astype("f8"),
    "strided": lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    "bytes": lambda array: array.tobytes(),
    "bytearray": lambda array: bytearray(array),
    "c_char_p": lambda array: ctypes.c_char_p(array.ctypes.data),
}
# For an output of one value.
SINGLE_OUTPUTS = {"number": lambda array: 0, "ctypes number": lambda array: c_type(array).from_buffer(array)}
