"""The compiler's tools, and what may happen while it works."""

import ctypes
import os
import platform
import signal
import time
from pathlib import Path

import pytest

from softgl._jit.compiler import inline, kernel
from softgl._jit.convert import floats
from softgl._jit.native import targets
from softgl._jit.native.waiting import seconds_compiling
from softgl._jit.stages import call, call_c
from softgl._jit.structs import Floats, Int, Struct, address, struct
from softgl._pipeline.pixels.zoom import _zoom

on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="names levels of x86-64")


@struct
class Box(Struct):
    lanes: Floats
    value: Int


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))


def doubler():
    @kernel
    def double(box: Box) -> None:
        box.lanes = box.lanes + floats(box.value)
        box.value *= 2

    return double


def doubled(double, value):
    box = Box(value=value)
    double(address(box))
    return box.value


def test_kernels_call_helpers_kernels_and_c_functions_and_print(capfd):
    @inline
    def scaled(value, factor=10, offset=0):
        return value * factor + offset

    @kernel
    def caller(box: Box, double: int, absolute: int) -> None:
        box.value = scaled(call_c(absolute, box.value), offset=1)
        call(double, box)
        print("100%", box.value, 0.25, box.lanes)

    box, absolute = Box(value=-4), ctypes.cast(ctypes.CDLL(None).abs, ctypes.c_void_p).value
    caller(address(box), doubler().address, absolute)
    assert box.value == 82 and capfd.readouterr().out == f"100% 82 0.25 [{' '.join(['41'] * 16)}]\n"


def test_perf_is_told_a_kernels_name(monkeypatch):
    monkeypatch.setenv("SOFTGL_PERF", "1")
    double, names = doubler(), Path(f"/tmp/perf-{os.getpid()}.map")
    double.load()
    start, size, name = names.read_text().splitlines()[-1].split()
    names.unlink()
    assert (int(start, 16), name) == (double.address, double.name) and 0 < int(size, 16) < 1000


@on_x86
@pytest.mark.parametrize(
    "settings, register",
    [
        ({"NUMBA_ENABLE_AVX": "0"}, "xmm"),
        ({"NUMBA_ENABLE_AVX": "0", "NUMBA_CPU_NAME": "haswell"}, "xmm"),
        ({"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": ""}, "ymm"),
        ({"NUMBA_CPU_NAME": "x86-64-v4"}, "zmm"),
    ],
)
def test_numbas_choice_of_cpu_is_obeyed(monkeypatch, settings, register):
    for name in "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES":
        monkeypatch.delenv(name, raising=False)
    with monkeypatch.context() as chosen:
        for name, value in settings.items():
            chosen.setenv(name, value)
        target = targets.usable.__wrapped__()[0]
    assembly = doubler().assembly(target)
    assert max(name for name in ("xmm", "ymm", "zmm") if name in assembly) == register


@on_x86
@pytest.mark.parametrize("level", ["x86-64-v3", "x86-64-v4"])
def test_enlarging_picks_pixels_by_permuting_and_not_lane_by_lane(level):
    assembly = _zoom(4, True).assembly(targets.usable()[0]._replace(cpu=level, features=""))
    assert "vperm" in assembly and "vinsertps" not in assembly


def test_the_time_of_every_step_of_compiling_is_counted_as_it_passes():
    double, readings = doubler(), []
    emit = double.emit

    def slow_emit(*arguments):
        readings.append(seconds_compiling()), time.sleep(0.02), readings.append(seconds_compiling())
        return emit(*arguments)

    double.emit = slow_emit
    double.load()
    assert readings[1] - readings[0] > 0.019
    assert readings[1] <= seconds_compiling() == seconds_compiling()


def test_an_interrupt_waits_for_the_compiler_and_the_kernel_still_works(ctrl_c):
    double, steps = doubler(), []
    module = double.module

    def interrupted_module(target):
        del double.module
        signal.raise_signal(signal.SIGINT)
        steps.append("went on")
        return module(target)

    double.module = interrupted_module
    with pytest.raises(KeyboardInterrupt):
        double.load()
    assert steps == ["went on"] and doubled(double, 4) == 8


def test_a_child_forked_while_another_thread_compiles_can_compile(copy):
    code = """
        import os, signal, threading, time
        from softgl._jit.native.waiting import seconds_compiling
        from softgl._jit.compiler import kernel
        threading.Thread(target=toy.percent.load).start()
        while not seconds_compiling():
            time.sleep(0.001)
        if not os.fork():
            signal.alarm(120)
            toy.SCALE = 50
            toy.percent = kernel(type(toy.report)(toy.percent.function.__code__, vars(toy)))
            toy.percent.function.__annotations__ = {"box": toy.Box}
            toy.report()
        else:
            os.wait()
    """
    assert copy.run(code) == "50 compiled"
