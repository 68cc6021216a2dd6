"""Moving vectors to and from memory, and the memory itself. Nothing here checks bounds."""

import ctypes
import math
import mmap
from typing import Any

import numpy as np

from softgl._jit.compiler import BOUNDS_CHECKED
from softgl._jit.intrinsics import cgutils, intrinsic, ir, low, types
from softgl._jit.lanes import LANES
from softgl._jit.scattered import transposed
from softgl._jit.structs import address

_ALIGNMENT = 64
_LARGEST = 1 << 32  # bytes: the largest window, read as RGBA floats


def allocate(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """Zeros for kernels to work on, starting on a cache line. Pages that are never touched cost nothing."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if size > _LARGEST:
        raise MemoryError
    if BOUNDS_CHECKED:
        return _allocate_guarded(size).view(dtype).reshape(shape)
    block = np.zeros(size + _ALIGNMENT, np.uint8)
    return np.ndarray(shape, dtype, block, -address(block) % _ALIGNMENT)


def _allocate_guarded(size: int) -> np.ndarray:
    """Under NUMBA_BOUNDSCHECK=1 a buffer lies between pages that fault when read or written, and ends at one."""
    page = mmap.PAGESIZE
    end = page + -(-size // page) * page
    try:
        block = np.frombuffer(mmap.mmap(-1, end + page, flags=mmap.MAP_PRIVATE), np.uint8)
    except OSError as error:
        raise MemoryError from error
    for offset in 0, end:
        ctypes.CDLL(None).mprotect(ctypes.c_void_p(block.ctypes.data + offset), ctypes.c_size_t(page), 0)
    return block[end - size : end]


def allocate_structs(struct: type[ctypes.Structure], count: int) -> np.ndarray:
    return allocate((count, ctypes.sizeof(struct)), np.uint8)


@intrinsic
def view(typing: Any, address: Any, number: Any) -> Any:
    """view(address, np.uint16): a pointer to such numbers."""
    signature = low.pointer_to(number.instance_type)(types.int64, number)
    return signature, lambda context, builder, _, values: builder.inttoptr(values[0], cgutils.voidptr_t)


@intrinsic
def address_of(typing: Any, pointer: Any) -> Any:
    return types.int64(pointer), lambda context, builder, _, values: builder.ptrtoint(values[0], low.WORD)


@intrinsic
def copy_bytes(typing: Any, destination: Any, source: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        cgutils.raw_memcpy(builder, *values, itemsize=1)

    return types.none(destination, source, types.int64), generate


@intrinsic
def add_atomically(typing: Any, pointer: Any, amount: Any) -> Any:
    """Add to a 64-bit integer that threads share, and return its old value."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.atomic_rmw("add", builder.bitcast(values[0], low.WORD.as_pointer()), values[1], "seq_cst")

    return types.int64(pointer, types.int64), generate


@intrinsic
def prefetch(typing: Any, address: Any) -> Any:
    """Start bringing an address into the cache. Any address is safe."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        place = builder.inttoptr(values[0], cgutils.voidptr_t)
        low.call_llvm(builder, "prefetch.p0i8", ir.VoidType(), place, low.I32(0), low.I32(3), low.I32(1))

    return types.none(types.int64), generate


def _vector_for(pointer: Any) -> Any:
    return {types.float32: low.FLOATS, types.float64: low.DOUBLES}.get(pointer.item.stored, low.INTS)


def _as_vector_pointer(builder: Any, pointer: Any, vector: Any) -> Any:
    return builder.bitcast(pointer, vector.as_pointer())


def _every_lane(builder: Any, mask: Any) -> Any:
    return builder.icmp_signed("==", builder.bitcast(mask, ir.IntType(LANES)), ir.IntType(LANES)(-1))


@intrinsic
def load(typing: Any, pointer: Any) -> Any:
    """16 consecutive 32-bit numbers."""
    vector = _vector_for(pointer)
    return vector(pointer), lambda c, builder, _, v: builder.load(
        _as_vector_pointer(builder, v[0], vector.llvm), align=1
    )


@intrinsic
def store(typing: Any, pointer: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[1], _as_vector_pointer(builder, values[0], values[1].type), align=1)

    return types.none(pointer, _vector_for(pointer)), generate


@intrinsic
def load_where(typing: Any, pointer: Any, mask: Any) -> Any:
    """Lanes outside the mask are zero, and their memory is not touched."""
    vector = _vector_for(pointer)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        place, zeros = _as_vector_pointer(builder, values[0], vector.llvm), ir.Constant(vector.llvm, None)
        name = f"masked.load.{vector.suffix}.p0{vector.suffix}"
        return low.call_llvm(builder, name, vector.llvm, place, low.I32(4), values[1], zeros)

    return vector(pointer, low.MASK), generate


@intrinsic
def store_where(typing: Any, pointer: Any, value: Any, mask: Any) -> Any:
    vector = _vector_for(pointer)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        place = _as_vector_pointer(builder, values[0], vector.llvm)
        with builder.if_else(_every_lane(builder, values[2])) as (whole, partial):  # some CPUs mask stores slowly
            with whole:
                builder.store(values[1], place, align=4)
            with partial:
                name = f"masked.store.{vector.suffix}.p0{vector.suffix}"
                low.call_llvm(builder, name, ir.VoidType(), values[1], place, low.I32(4), values[2])

    return types.none(pointer, vector, low.MASK), generate


@intrinsic
def gather(typing: Any, pointer: Any, indices: Any) -> Any:
    """pointer[index] for the index in every lane; none is negative. On Zen 4 this beats the gather instruction."""
    vector = _vector_for(pointer)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first, result = builder.bitcast(values[0], vector.llvm.element.as_pointer()), ir.Constant(vector.llvm, None)
        for lane in map(low.I32, range(LANES)):
            place = builder.gep(first, [builder.zext(builder.extract_element(values[1], lane), low.WORD)])
            result = builder.insert_element(result, builder.load(place, align=1), lane)
        return result

    return vector(pointer, low.INTS), generate


@intrinsic
def gather_rows(typing: Any, pointer: Any, indices: Any) -> Any:
    """From a table of rows of four floats, the row that each lane names, as one vector for each column."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        offsets = builder.shl(values[1], ir.Constant(low.INTS.llvm, [4] * LANES))

        def row(lane: int) -> Any:
            place = builder.gep(values[0], [builder.zext(builder.extract_element(offsets, low.I32(lane)), low.WORD)])
            return builder.load(_as_vector_pointer(builder, place, ir.VectorType(ir.FloatType(), 4)), align=4)

        return context.make_tuple(builder, signature.return_type, transposed(builder, row))

    return types.UniTuple(low.FLOATS, 4)(pointer, low.INTS), generate


@intrinsic(prefer_literal=True)
def load_groups(typing: Any, pointer: Any, size: Any) -> Any:
    """16 groups of `size` numbers, as a tuple of one vector for each place in the group."""
    number, vector, count = pointer.item.stored, _vector_for(pointer), size.literal_value

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        packed = ir.VectorType(context.get_value_type(number), LANES * count)
        groups = builder.load(_as_vector_pointer(builder, values[0], packed), align=1)
        parts = [
            builder.shuffle_vector(groups, groups, low.lane_numbers(range(k, packed.count, count)))
            for k in range(count)
        ]
        if number.bitwidth < 32:
            parts = [(builder.sext if number.signed else builder.zext)(part, low.INTS.llvm) for part in parts]
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(vector, count)(pointer, size), generate


@intrinsic(prefer_literal=True)
def store_groups(typing: Any, pointer: Any, size: Any, vectors: Any) -> Any:
    """The reverse of load_groups, from the first `size` of four vectors."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        a, b, c, d = cgutils.unpack_tuple(builder, values[2])
        if pointer.item.size < 4:
            narrow = ir.VectorType(ir.IntType(8 * pointer.item.size), LANES)
            a, b, c, d = (builder.trunc(part, narrow) for part in (a, b, c, d))
        halves = (builder.shuffle_vector(*pair, low.lane_numbers(range(2 * LANES))) for pair in ((a, b), (c, d)))
        order = low.lane_numbers(k * LANES + lane for lane in range(LANES) for k in range(size.literal_value))
        groups = builder.shuffle_vector(*halves, order)
        builder.store(groups, _as_vector_pointer(builder, values[0], groups.type), align=1)

    return types.none(pointer, size, vectors), generate
