"""Structs that Python fills and kernels read, declared once by their annotations.

In a kernel every integer field reads as int64 and every real one as float64, as they would in Python.
"""

import ctypes
from typing import Annotated, Any, ClassVar, NamedTuple, TypeAlias, TypeVar, get_args, get_origin

import numpy as np

from softgl._jit.lanes import LANES

_ADDRESSES = "pointer", "reference", "lane"


class Field(NamedTuple):
    """What an annotation means."""

    kind: str  # "number", "vector", "struct", "array", "span", or one of _ADDRESSES
    ctype: Any
    of: Any  # the name of a number's type, a struct, or the Field of an item
    length: int | None = None


def scalar_field(number: Any) -> Field:
    """For a number of one of numpy's types."""
    dtype = np.dtype(number)
    return Field("number", getattr(ctypes, f"c_{dtype.name}", None) or _REALS[dtype.name], dtype.name)


_REALS = {"float32": ctypes.c_float, "float64": ctypes.c_double}


def _vector_field(number: Any) -> Field:
    lane = scalar_field(number)
    return Field("vector", lane.ctype * LANES, lane.of)


# The annotations. The compound ones read: Annotated[Array, item, length], Annotated[Pointer, item],
# Annotated[Reference, struct], Annotated[Reference, struct, ONE_LANE] and Annotated[Span, item].
Int = Annotated[int, scalar_field(np.int64)]
Int32 = Annotated[int, scalar_field(np.int32)]
Byte = Annotated[int, scalar_field(np.uint8)]
Float = Annotated[float, scalar_field(np.float32)]
Double = Annotated[float, scalar_field(np.float64)]
Floats = Annotated[Any, _vector_field(np.float32)]
Doubles = Annotated[Any, _vector_field(np.float64)]
Ints = Annotated[Any, _vector_field(np.int32)]
Mask = Annotated[Any, Field("vector", ctypes.c_uint16, "bool")]
Array: TypeAlias = Annotated[Any, "array"]
Pointer: TypeAlias = Annotated[Any, "pointer"]
Reference: TypeAlias = Annotated[Any, "reference"]
Span: TypeAlias = Annotated[Any, "span"]
ONE_LANE = True
Float4 = Annotated[Array, Float, 4]
Floats4 = Annotated[Array, Floats, 4]


def field_of(annotation: Any) -> Field:
    if annotation is int:
        return field_of(Int)
    if get_origin(annotation) is not Annotated:
        return Field("struct", annotation, annotation)
    match get_args(annotation)[1:]:
        case ["array", item, length]:
            item = field_of(item)
            return Field("array", item.ctype * length, item, length)
        case ["pointer", item]:
            return Field("pointer", ctypes.c_uint64, field_of(item))
        case ["reference", target, *one_lane]:
            return Field("lane" if any(one_lane) else "reference", ctypes.c_uint64, target)
        case ["span", item]:
            return Field("span", None, field_of(item))
    return get_args(annotation)[1]


def address(target: Any) -> int:
    """Where the first element of an array, or a ctypes object, lies."""
    if isinstance(target, np.ndarray):  # numpy's C interface puts that first in the object; .ctypes takes far longer
        return ctypes.c_size_t.from_address(id(target) + object.__basicsize__).value
    return ctypes.addressof(target)


class Struct(ctypes.Structure):
    """A pointer field takes an array or a ctypes object, and keeps it alive."""

    layout: ClassVar[dict[str, Field]]
    _pointers: ClassVar[frozenset[str]]

    def __init__(self, *leading: Any, **values: Any) -> None:
        for name in self._pointers.intersection(values) if values else ():
            self.point(name, values.pop(name))
        ctypes.Structure.__init__(self, *leading, **values)

    def point(self, name: str, target: Any) -> None:
        self.__dict__[name] = target  # the field itself is a descriptor, and still comes first
        setattr(self, name, address(target))

    def target(self, name: str) -> Any:
        return self.__dict__[name]


_StructClass = TypeVar("_StructClass", bound=type[Struct])


def _holds_vectors(field: Field) -> bool:
    return _holds_vectors(field.of) if field.kind == "array" else field.kind == "vector"


def struct(cls: _StructClass) -> _StructClass:
    """Lay out a subclass of Struct. One that starts with vectors is padded, so that they stay aligned in a row."""
    cls.layout = {name: field_of(annotation) for name, annotation in cls.__annotations__.items()}
    cls._pointers = frozenset(name for name, field in cls.layout.items() if field.kind in _ADDRESSES)
    fields = [(name, field.ctype) for name, field in cls.layout.items()]
    if _holds_vectors(next(iter(cls.layout.values()))):
        size = ctypes.sizeof(type("Unpadded", (ctypes.Structure,), {"_fields_": fields}))
        fields.append(("_padding", ctypes.c_uint8 * (-size % 64)))
    cls._fields_ = fields
    if not cls._pointers:
        cls.__init__ = ctypes.Structure.__init__  # type: ignore[method-assign]  # several times faster
    return cls
