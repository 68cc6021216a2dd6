"""Structs that Python fills and kernels read, declared once by their annotations.

In a kernel every integer field reads as int64 and every real one as float64, as they would in Python.
"""

import ctypes
import dataclasses
import functools
from typing import Annotated, Any, ClassVar, TypeAlias, TypeVar, get_args, get_origin

import numpy as np
from numba.core import types

from softgl._jit.lanes import DOUBLES, FLOATS, INTS, LANES, MASK, VectorType


@dataclasses.dataclass(frozen=True)
class Field:
    """How a value is stored (`stored`, which is None for structs and arrays) and how a kernel sees it."""

    ctype: Any
    stored: Any
    seen: Any
    size: int


class ReferenceType(types.Type):
    """The address of a struct. With `lane`, its vector fields read and write as the scalars of one lane."""

    def __init__(self, struct: type["Struct"], lane: bool = False) -> None:
        self.struct, self.lane = struct, lane
        super().__init__(f"{struct.__module__}.{struct.__name__}{'.lane' * lane}")

    def field(self, name: str) -> Field:
        return _one_lane(self.struct.layout[name]) if self.lane else self.struct.layout[name]


class PointerType(types.Type):
    """The address of a run of items, whose length is known if they are an array inside a struct."""

    def __init__(self, item: Field, length: int | None = None) -> None:
        self.item, self.length = item, length
        super().__init__(f"Pointer({item.stored or item.seen}, {item.size}, {length})")


class SpanType(types.IterableType):
    """So many structs in a row, for `for`."""

    def __init__(self, item: Field) -> None:
        self.item = item
        super().__init__(f"Span({item.seen})")

    @property
    def iterator_type(self) -> Any:
        return SpanIteratorType(self.item)


class SpanIteratorType(types.SimpleIteratorType):
    def __init__(self, item: Field) -> None:
        self.item = item
        super().__init__(f"SpanIterator({item.seen})", item.seen)


@functools.cache
def scalar_field(number: Any) -> Field:
    ctype = np.ctypeslib.as_ctypes_type(np.dtype(number.name))
    return Field(ctype, number, types.float64 if number in types.real_domain else types.int64, ctypes.sizeof(ctype))


def _vector_field(vector: VectorType) -> Field:
    ctype = ctypes.c_uint16 if vector is MASK else scalar_field(vector.element).ctype * LANES
    return Field(ctype, vector, vector, ctypes.sizeof(ctype))


def _address_field(seen: Any) -> Field:
    return Field(ctypes.c_uint64, seen, seen, 8)


@functools.cache
def _one_lane(field: Field) -> Field:
    if field.seen in (FLOATS, INTS):
        return dataclasses.replace(scalar_field(field.seen.element), size=field.size)
    if field.stored is None and isinstance(field.seen, PointerType):
        return dataclasses.replace(field, seen=PointerType(_one_lane(field.seen.item), field.seen.length))
    return field


# The annotations. The compound ones read: Annotated[Array, item, length], Annotated[Pointer, item],
# Annotated[Reference, struct], Annotated[Reference, struct, ONE_LANE] and Annotated[Span, struct].
Int = Annotated[int, scalar_field(types.int64)]
Int32 = Annotated[int, scalar_field(types.int32)]
Byte = Annotated[int, scalar_field(types.uint8)]
Float = Annotated[float, scalar_field(types.float32)]
Double = Annotated[float, scalar_field(types.float64)]
Floats = Annotated[Any, _vector_field(FLOATS)]
Doubles = Annotated[Any, _vector_field(DOUBLES)]
Ints = Annotated[Any, _vector_field(INTS)]
Mask = Annotated[Any, _vector_field(MASK)]
Array: TypeAlias = Annotated[Any, "array"]
Pointer: TypeAlias = Annotated[Any, "pointer"]
Reference: TypeAlias = Annotated[Any, "reference"]
Span: TypeAlias = Annotated[Any, "span"]
ONE_LANE = True
Float4 = Annotated[Array, Float, 4]
Floats4 = Annotated[Array, Floats, 4]


def _field(annotation: Any) -> Field:
    if annotation is int:
        return _field(Int)
    if get_origin(annotation) is not Annotated:
        return Field(annotation, None, ReferenceType(annotation), ctypes.sizeof(annotation))
    match get_args(annotation)[1:]:
        case ["array", item, length]:
            item = _field(item)
            return Field(item.ctype * length, None, PointerType(item, length), item.size * length)
        case ["pointer", item]:
            return _address_field(PointerType(_field(item)))
        case ["reference", *target]:
            return _address_field(ReferenceType(*target))
        case ["span", item]:
            return Field(None, None, SpanType(_field(item)), 16)
    return get_args(annotation)[1]


def numba_type(annotation: Any) -> Any:
    return _field(annotation).seen


def address(target: Any) -> int:
    """Where the first element of an array, or a ctypes object, lies."""
    return target.ctypes.data if isinstance(target, np.ndarray) else ctypes.addressof(target)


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
    if field.stored is None and isinstance(field.seen, PointerType):
        return _holds_vectors(field.seen.item)
    return isinstance(field.seen, VectorType)


def struct(cls: _StructClass) -> _StructClass:
    """Lay out a subclass of Struct. One that starts with vectors is padded, so that they stay aligned in a row."""
    cls.layout = {name: _field(annotation) for name, annotation in cls.__annotations__.items()}
    cls._pointers = frozenset(n for n, f in cls.layout.items() if isinstance(f.stored, PointerType | ReferenceType))
    fields = [(name, field.ctype) for name, field in cls.layout.items()]
    if _holds_vectors(next(iter(cls.layout.values()))):
        size = ctypes.sizeof(type("Unpadded", (ctypes.Structure,), {"_fields_": fields}))
        fields.append(("_padding", ctypes.c_uint8 * (-size % 64)))
    cls._fields_ = fields
    if not cls._pointers:
        cls.__init__ = ctypes.Structure.__init__  # type: ignore[method-assign]  # several times faster
    return cls
