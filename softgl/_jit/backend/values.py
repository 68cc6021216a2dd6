"""The language's types as numba knows them, and the tools that intrinsics use on their values."""

import ctypes
import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_cast, models, register_model

from softgl._jit.lanes import LANES
from softgl._jit.structs import Field, Struct

I32, WORD, BYTE_POINTER = ir.IntType(32), ir.IntType(64), ir.IntType(8).as_pointer()


class VectorType(types.Type):
    def __init__(self, element: Any, llvm_element: Any, suffix: str) -> None:
        self.element, self.llvm, self.suffix = element, ir.VectorType(llvm_element, LANES), f"v{LANES}{suffix}"
        self.real = suffix.startswith("f")
        super().__init__(self.suffix)


FLOATS = VectorType(types.float32, ir.FloatType(), "f32")
DOUBLES = VectorType(types.float64, ir.DoubleType(), "f64")
INTS = VectorType(types.int32, I32, "i32")
MASK = VectorType(types.boolean, ir.IntType(1), "i1")
_VECTORS = {"float32": FLOATS, "float64": DOUBLES, "int32": INTS, "bool": MASK}


class Item(NamedTuple):
    """How a value is stored (`stored`, which is None for structs and arrays) and how a kernel sees it."""

    stored: Any
    seen: Any
    size: int


class ReferenceType(types.Type):
    """The address of a struct. With `lane`, its vector fields read and write as the scalars of one lane."""

    def __init__(self, struct: type[Struct], lane: bool = False) -> None:
        self.struct, self.lane = struct, lane
        super().__init__(f"{struct.__name__}{'.lane' * lane}")

    @property
    def key(self) -> Any:
        return self.struct, self.lane

    def field(self, name: str) -> Item:
        item = item_of(self.struct.layout[name])
        return _one_lane(item) if self.lane else item


class PointerType(types.Type):
    """The address of a run of items, whose length is known if they are an array inside a struct."""

    def __init__(self, item: Item, length: int | None = None) -> None:
        self.item, self.length = item, length
        super().__init__(f"Pointer({item.stored or item.seen}, {item.size}, {length})")

    @property
    def key(self) -> Any:
        return self.item, self.length


class SpanType(types.IterableType):
    """So many structs in a row, for `for`."""

    def __init__(self, item: Item) -> None:
        self.item = item
        super().__init__(f"Span({item.seen})")

    @property
    def key(self) -> Any:
        return self.item

    @property
    def iterator_type(self) -> Any:
        return SpanIteratorType(self.item)


class SpanIteratorType(types.SimpleIteratorType):
    def __init__(self, item: Item) -> None:
        self.item = item
        super().__init__(f"SpanIterator({item.seen})", item.seen)

    @property
    def key(self) -> Any:
        return self.item


def _number(number: Any) -> Item:
    return Item(number, types.float64 if number in types.real_domain else types.int64, number.bitwidth // 8)


def pointer_to(number: Any) -> PointerType:
    return PointerType(_number(number))


@functools.cache
def item_of(field: Field) -> Item:
    match field.kind:
        case "number":
            return _number(getattr(types, field.of))
        case "struct":
            return Item(None, ReferenceType(field.of), ctypes.sizeof(field.ctype))
        case "array":
            return Item(None, PointerType(item_of(field.of), field.length), ctypes.sizeof(field.ctype))
        case "span":
            return Item(None, SpanType(item_of(field.of)), 16)
        case "vector":
            kind = _VECTORS[field.of]
        case "pointer":
            kind = PointerType(item_of(field.of))
        case _:
            kind = ReferenceType(field.of, lane=field.kind == "lane")
    return Item(kind, kind, ctypes.sizeof(field.ctype))


@functools.cache
def _one_lane(item: Item) -> Item:
    if item.seen in (FLOATS, INTS):
        return _number(item.seen.element)._replace(size=item.size)
    if item.stored is None and isinstance(item.seen, PointerType):
        return item._replace(seen=PointerType(_one_lane(item.seen.item), item.seen.length))
    return item


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        super().__init__(manager, vector, vector.llvm)


@register_model(ReferenceType)
@register_model(PointerType)
class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, type: Any) -> None:
        super().__init__(manager, type, BYTE_POINTER)


@register_model(SpanType)
class _SpanModel(models.StructModel):
    def __init__(self, manager: Any, type: Any) -> None:
        super().__init__(manager, type, [("first", types.voidptr), ("count", types.int64)])


@register_model(SpanIteratorType)
class _SpanIteratorModel(models.StructModel):
    def __init__(self, manager: Any, type: Any) -> None:
        super().__init__(manager, type, [("span", SpanType(type.item)), ("index", types.EphemeralPointer(types.int64))])


def lane_numbers(numbers: Any) -> Any:
    numbers = list(numbers)
    return ir.Constant(ir.VectorType(I32, len(numbers)), numbers)


def splat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.Constant(ir.VectorType(value.type, LANES), ir.Undefined), value, I32(0))
    return builder.shuffle_vector(first, first, lane_numbers([0] * LANES))


def to_vector(context: Any, builder: Any, value: Any, given: Any, wanted: VectorType) -> Any:
    if isinstance(given, VectorType):
        if given != wanted:
            raise TypeError(f"{given} where {wanted} is needed")
        return value
    return splat(builder, context.cast(builder, value, given, wanted.element))


@lower_cast(types.Number, VectorType)
def _number_to_vector(context: Any, builder: Any, given: Any, wanted: VectorType, value: Any) -> Any:
    return to_vector(context, builder, value, given, wanted)


def call_llvm(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    function = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, function, f"llvm.{name}"), arguments)


def compare(builder: Any, vector: VectorType, sign: str, a: Any, b: Any) -> Any:
    return (builder.fcmp_ordered if vector.real else builder.icmp_signed)(sign, a, b)


def lanewise(build: Callable[..., Any], *given: Any, result: Any = None) -> Any:
    """What an intrinsic returns for build(builder, vector type, *operands), given one type of vector and numbers."""
    vectors = {kind for kind in given if isinstance(kind, VectorType)}
    if len(vectors) != 1 or not all(isinstance(kind, VectorType | types.Number | types.Boolean) for kind in given):
        return None
    vector = vectors.pop()

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return build(builder, vector, *(to_vector(context, builder, *pair, vector) for pair in pairs))

    return (result or vector)(*given), generate
