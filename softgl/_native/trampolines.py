"""Machine code for the queued commands. Each entry point adds its call to the thread's queue, and needs no GIL.

A queue has a word for each call, and the calls' numbers one after another. The word is the command's place in QUEUED;
or, for a run of attribute calls, minus the size of their tokens.
"""

import ctypes
import struct
from collections.abc import Iterator
from typing import Any

from softgl._jit.assembly import assembly_text
from softgl._native.prototypes import QUEUED, Argument, arguments_of, is_attribute, layout_of

CAPACITY = 2048  # calls: few, so that other threads can draw while C is still calling
NULL_POINTER = len(QUEUED)  # the word for a call that was given one
LAST_NAME = 0xFFFF
_TOKEN_SIZE = 20
_MOST_BYTES = 16 * 8  # glLoadMatrixd's


class Queue(ctypes.Structure):
    _fields_ = (
        ("room", ctypes.c_int64),  # calls that may be added before Python must be asked
        ("last", ctypes.c_int64),  # the index of the last word. words[0] is always 0
        ("size", ctypes.c_int64),
        ("words", ctypes.c_int64 * (CAPACITY + 1)),
        ("numbers", ctypes.c_ubyte * (CAPACITY * _MOST_BYTES)),
    )


class Conversion(ctypes.Structure):
    _fields_ = (("scale", ctypes.c_double), ("bias", ctypes.c_double), ("slot", ctypes.c_int64))


class Links(ctypes.Structure):
    """All that the code is told. The tables may wait until `make_room` is first called."""

    _fields_ = (
        ("get", ctypes.c_void_p),  # get(key) is the thread's Queue, or null
        ("key", ctypes.c_void_p),
        ("make_room", ctypes.c_void_p),  # it leaves no room if no context is current
        ("conversions", Conversion * len(QUEUED)),
        ("counts", ctypes.c_ubyte * (LAST_NAME + 1)),  # for each `pname`
    )


class _Writer:
    """Writes one function. Addresses are plain 64-bit integers."""

    def __init__(self, module: Any, name: str, result: str, parameters: str) -> None:
        from llvmlite import ir

        self.ir, self.module = ir, module
        self.function = ir.Function(module, ir.FunctionType(self.type(result), list(map(self.type, parameters))), name)
        self.code = ir.IRBuilder(self.function.append_basic_block())

    def type(self, code: str) -> Any:
        kind = {"": self.ir.VoidType, "f": self.ir.FloatType, "d": self.ir.DoubleType}.get(code)
        return kind() if kind else self.ir.IntType(8 * struct.calcsize(code))

    def word(self, value: Any) -> Any:
        return self.type("q")(value) if isinstance(value, int) else value

    def plus(self, address: Any, offset: Any) -> Any:
        return self.code.add(address, self.word(offset))

    def load(self, code: str, address: Any, offset: Any) -> Any:
        return self.code.load(self.code.inttoptr(self.plus(address, offset), self.type(code).as_pointer()), align=1)

    def store(self, value: Any, address: Any, offset: Any) -> None:
        self.code.store(value, self.code.inttoptr(self.plus(address, offset), value.type.as_pointer()), align=1)

    def compare(self, left: Any, relation: str, right: int) -> Any:
        return self.code.icmp_signed(relation, left, self.word(right))

    def call(self, name: str, *arguments: Any) -> Any:
        return self.code.call(self.module.get_global(name), [self.word(value) for value in arguments])

    def links(self) -> Any:
        return self.code.ptrtoint(self.module.get_global("links"), self.type("q"))

    def call_link(self, field: Any, result: str, *arguments: Any) -> Any:
        kind = self.ir.FunctionType(self.type(result), [value.type for value in arguments])
        address = self.load("q", self.links(), field.offset)
        return self.code.call(self.code.inttoptr(address, kind.as_pointer()), arguments)


def _write_open_queue(w: _Writer) -> None:
    """open_queue() is the thread's queue, if that has room or Python makes some; or else null."""
    for is_last_try in False, True:
        queue = w.call_link(Links.get, "q", w.load("q", w.links(), Links.key.offset))
        with w.code.if_then(w.compare(queue, "!=", 0), likely=True):
            room = w.load("q", queue, Queue.room.offset)
            with w.code.if_then(w.compare(room, ">", 0), likely=True):
                w.store(w.plus(room, -1), queue, Queue.room.offset)
                w.code.ret(queue)
        if not is_last_try:
            w.call_link(Links.make_room, "")
    w.code.ret(w.word(0))


def _write_add(w: _Writer) -> None:
    """add(word, size) adds a call, and returns the place for its numbers; or null."""
    word, size = w.function.args
    queue = w.call("open_queue")
    with w.code.if_then(w.compare(queue, "==", 0), likely=False):
        w.code.ret(queue)
    words, last = w.plus(queue, Queue.words.offset), w.load("q", queue, Queue.last.offset)
    before = w.load("q", words, w.code.mul(last, w.word(8)))
    joins = w.code.and_(w.compare(word, "<", 0), w.compare(before, "<", 0))
    last = w.code.select(joins, last, w.plus(last, 1))
    w.store(w.code.select(joins, w.plus(before, word), word), words, w.code.mul(last, w.word(8)))
    w.store(last, queue, Queue.last.offset)
    used = w.load("q", queue, Queue.size.offset)
    w.store(w.plus(used, size), queue, Queue.size.offset)
    w.code.ret(w.plus(w.plus(queue, Queue.numbers.offset), used))


def _added(w: _Writer, arguments: list[Argument], word: int, size: int) -> Any:
    for argument, value in zip(arguments, w.function.args, strict=True):
        if argument.pointer:
            with w.code.if_then(w.compare(value, "==", 0), likely=False):
                w.call("add", NULL_POINTER, 0)
                w.code.ret_void()
    place = w.call("add", word, size)
    with w.code.if_then(w.compare(place, "==", 0), likely=False):
        w.code.ret_void()
    return place


def _numbers(w: _Writer, arguments: list[Argument]) -> Iterator[tuple[str, Any]]:
    """Each number of the call. Past the end of a vector that goes by name, its first is read again."""
    for at, (argument, value) in enumerate(zip(arguments, w.function.args, strict=True)):
        if argument.by_name:
            name = w.code.zext(w.function.args[at - 1], w.type("q"))
            name = w.code.select(w.compare(name, "<", LAST_NAME), name, w.word(LAST_NAME))
            count = w.code.zext(w.load("B", w.plus(w.links(), Links.counts.offset), name), w.type("q"))
        for i in range(argument.count):
            offset = w.word(i * struct.calcsize(argument.code))
            if argument.by_name:
                offset = w.code.select(w.compare(count, ">", i), offset, w.word(0))
            yield argument.code, w.load(argument.code, value, offset) if argument.pointer else value


def _write_command(w: _Writer, number: int, arguments: list[Argument]) -> None:
    place, offset = _added(w, arguments, number, struct.calcsize(layout_of(QUEUED[number]))), 0
    for code, value in _numbers(w, arguments):
        w.store(value, place, offset)
        offset += struct.calcsize(code)
    w.code.ret_void()


def _as_float(w: _Writer, code: str, value: Any, conversion: Any) -> Any:
    if code in "fd":
        return value if code == "f" else w.code.fptrunc(value, w.type("f"))
    if code == "?":
        return w.code.uitofp(w.code.icmp_unsigned("!=", value, value.type(0)), w.type("f"))
    real = (w.code.sitofp if code.islower() else w.code.uitofp)(value, w.type("d"))
    scale, bias = (w.load("d", conversion, field.offset) for field in (Conversion.scale, Conversion.bias))
    return w.code.fptrunc(w.code.fadd(w.code.fmul(real, scale), bias), w.type("f"))


def _write_attribute(w: _Writer, number: int, arguments: list[Argument]) -> None:
    place = _added(w, arguments, -_TOKEN_SIZE, _TOKEN_SIZE)
    conversion = w.plus(w.links(), Links.conversions.offset + number * ctypes.sizeof(Conversion))
    values = [_as_float(w, code, value, conversion) for code, value in _numbers(w, arguments)]
    values += [w.type("f")(default) for default in (0, 0, 0, 1)[len(values) :]]
    for i, value in enumerate([w.code.trunc(w.load("q", conversion, Conversion.slot.offset), w.type("i")), *values]):
        w.store(value, place, 4 * i)
    w.code.ret_void()


@assembly_text
def assembly() -> str:
    """LLVM's text for `links` and for a function named as each command of QUEUED."""
    from llvmlite import ir

    module = ir.Module()
    links = ir.GlobalVariable(module, ir.ArrayType(ir.IntType(64), ctypes.sizeof(Links) // 8), "links")
    links.initializer = links.value_type(None)
    for write, name, parameters in (_write_open_queue, "open_queue", ""), (_write_add, "add", "qq"):
        writer = _Writer(module, name, "q", parameters)
        writer.function.linkage = "internal"
        write(writer)
    for number, name in enumerate(QUEUED):
        arguments = arguments_of(name)
        writer = _Writer(module, name, "", "".join("q" if a.pointer else a.code for a in arguments))
        (_write_attribute if is_attribute(name) else _write_command)(writer, number, arguments)
    return str(module)
