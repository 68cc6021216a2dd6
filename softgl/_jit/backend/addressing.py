"""How kernels reach into structs: attributes, items, pointer arithmetic and loops over spans."""

import operator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.typing import templates
from numba.extending import lower_builtin, type_callable

from softgl._jit.backend.values import (
    MASK,
    WORD,
    Item,
    PointerType,
    ReferenceType,
    SpanIteratorType,
    SpanType,
    VectorType,
    to_vector,
)
from softgl._jit.lanes import LANES
from softgl._jit.native.targets import BOUNDS_CHECKED


def _load(context: Any, builder: Any, field: Item, place: Any) -> Any:
    if field.stored is None:
        return place
    if field.stored is MASK:
        return builder.bitcast(builder.load(builder.bitcast(place, ir.IntType(LANES).as_pointer())), MASK.llvm)
    value = builder.load(builder.bitcast(place, context.get_value_type(field.stored).as_pointer()), align=1)
    return context.cast(builder, value, field.stored, field.seen)


def _store(context: Any, builder: Any, field: Item, place: Any, value: Any, given: Any) -> None:
    if isinstance(field.stored, VectorType):
        value = to_vector(context, builder, value, given, field.stored)
        value = builder.bitcast(value, ir.IntType(LANES)) if field.stored is MASK else value
    else:
        value = context.cast(builder, value, given, field.stored)
    builder.store(value, builder.bitcast(place, value.type.as_pointer()), align=1)


def _item_place(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    pointer, index = kinds[0], context.cast(builder, values[1], kinds[1], types.int64)
    if BOUNDS_CHECKED and pointer.length is not None:
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, WORD(pointer.length))):
            context.call_conv.return_user_exc(builder, IndexError)
    return builder.gep(values[0], [builder.mul(index, WORD(pointer.item.size))])


@templates.infer_getattr
class _Attributes(templates.AttributeTemplate):
    key = ReferenceType

    def generic_resolve(self, reference: ReferenceType, name: str) -> Any:
        return reference.field(name).seen if name in reference.struct.layout else None


@imputils.lower_getattr_generic(ReferenceType)
def _get_attribute(context: Any, builder: Any, reference: ReferenceType, value: Any, name: str) -> Any:
    place = builder.gep(value, [WORD(getattr(reference.struct, name).offset)])
    return _load(context, builder, reference.field(name), place)


@imputils.lower_setattr_generic(ReferenceType)
def _set_attribute(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    reference, given = signature.args
    place = builder.gep(values[0], [WORD(getattr(reference.struct, name).offset)])
    _store(context, builder, reference.field(name), place, values[1], given)


@type_callable(operator.getitem)
def _type_get_item(context: Any) -> Any:
    return lambda pointer, index: pointer.item.seen if isinstance(pointer, PointerType) else None


@type_callable(operator.setitem)
def _type_set_item(context: Any) -> Any:
    return lambda pointer, index, value: types.none if isinstance(pointer, PointerType) else None


@type_callable(operator.add)
def _type_advance(context: Any) -> Any:
    return lambda pointer, count: PointerType(pointer.item) if isinstance(pointer, PointerType) else None


@lower_builtin(operator.getitem, PointerType, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _load(context, builder, signature.args[0].item, _item_place(context, builder, signature.args, values))


@lower_builtin(operator.setitem, PointerType, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> None:
    place = _item_place(context, builder, signature.args, values)
    _store(context, builder, signature.args[0].item, place, values[2], signature.args[2])


@lower_builtin(operator.add, PointerType, types.Integer)
def _advance(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _item_place(context, builder, (signature.return_type, signature.args[1]), values)


@lower_builtin("getiter", SpanType)
def _iterate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, [values[0], cgutils.alloca_once_value(builder, WORD(0))])


@lower_builtin("iternext", SpanIteratorType)
@imputils.iternext_impl(imputils.RefType.BORROWED)
def _next(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    span, counter = cgutils.unpack_tuple(builder, values[0])
    first, count = cgutils.unpack_tuple(builder, span)
    index, item = builder.load(counter), signature.args[0].item
    result.set_valid(builder.icmp_signed("<", index, count))
    with builder.if_then(result.is_valid()):
        result.yield_(_load(context, builder, item, builder.gep(first, [builder.mul(index, WORD(item.size))])))
    builder.store(builder.add(index, WORD(1)), counter)
