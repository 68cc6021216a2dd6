#!/usr/bin/env python3
"""Measure what compare.py does not: plain copies, the cost of a call and of samples, scaling and memory."""

import json
import statistics
import subprocess
import sys
import timeit

import numpy as np
import workloads
from compare import open_context
from workloads import HEIGHT, WIDTH

TURNS = 3


def seconds(function, number=1, repeat=15):
    function()
    return statistics.median(timeit.repeat(function, number=number, repeat=repeat)) / number


def in_new_process(function, *arguments):
    done = subprocess.run([sys.executable, __file__, function.__name__, *arguments], capture_output=True, check=True)
    return json.loads(done.stdout)


def in_turns(function, *choices):
    """For each choice, the least of each figure over several turns, so that a busy spell does not fall on one alone."""
    turns = zip(*([in_new_process(function, choice) for choice in choices] for _ in range(TURNS)), strict=True)
    return [{name: min(run[name] for run in runs) for name in runs[0]} for runs in turns]


def copies():
    gl, _alive = open_context("softgl")
    image, out = workloads.noise((HEIGHT, WIDTH, 4)), np.ones((HEIGHT, WIDTH, 4), np.uint8)
    plain = seconds(lambda: np.copyto(out, image), 10)
    draw = seconds(lambda: gl.glDrawPixels(WIDTH, HEIGHT, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, image), 10)
    read = seconds(lambda: gl.glReadPixels(0, 0, WIDTH, HEIGHT, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, out), 10)
    for name, took in ("glDrawPixels", draw), ("glReadPixels", read):
        yield f"Plain RGBA8 {name}", f"{took * 1e3:.2f} ms", took / plain, "times np.copyto", 2


def call_costs(renderer):
    gl, _alive = open_context(renderer)
    costs = {}
    for name in "glVertex3f", "glColor3f", "glNormal3f":
        times = []
        for _ in range(60):
            gl.glBegin(gl.GL_POINTS)
            times.append(timeit.timeit("call(2.0, 0.25, 0.5)", number=5000, globals={"call": getattr(gl, name)}) / 5000)
            gl.glEnd(), gl.glFinish()
        costs[name] = min(times)
    return costs


def calls():
    ours, theirs = in_turns(call_costs, "softgl", "llvmpipe")
    for name, cost in ours.items():
        yield name, f"{cost * 1e9:.0f} ns", cost / theirs[name], "times PyOpenGL's", 1 / 3


def layer_costs(samples):
    """Four blended, depth-tested layers over a cleared window, read back. Nearly every pixel is inside one."""
    import softgl
    from softgl import gl

    out = np.ones((HEIGHT, WIDTH, 4), np.uint8)

    def frame():
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
        for layer in range(4):
            gl.glBegin(gl.GL_QUADS)
            for x, y in (-1, -1), (1, -1), (1, 1), (-1, 1):
                gl.glColor4f(x, y, layer / 4, 0.5), gl.glVertex3f(x, y, (x - layer) / 10)
            gl.glEnd()
        gl.glReadPixels(0, 0, WIDTH, HEIGHT, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, out)

    with softgl.GLContext(WIDTH, HEIGHT, samples=int(samples)):
        gl.glEnable(gl.GL_DEPTH_TEST), gl.glEnable(gl.GL_BLEND)
        gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
        return {"frame": seconds(frame)}


def samples():
    without, four = (costs["frame"] for costs in in_turns(layer_costs, "0", "4"))
    yield "Large primitives with 4 samples", f"{four * 1e3:.0f} ms", four / without, "times as long as without", 1.5


def scaled_frames(gl, factor):
    """Each kind of work at 10 or 100 times its unit."""
    workloads.scale_and_bias(gl)
    image = workloads.noise((factor * 40, 4000, 3))
    yield "pixels", workloads.drawer(gl, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, image)
    workloads.lights(gl)
    gl.glScalef(0.02, 0.02, 0.02)
    yield "vertices", workloads.mesh_drawer(gl, factor * 40, 500)
    shape = gl.glGenLists(1)
    draw = workloads.mesh_drawer(gl, 4, 3)
    gl.glNewList(shape, gl.GL_COMPILE), draw(), gl.glEndList()
    yield "list calls", lambda: [gl.glCallList(shape) for _ in range(factor * 500)]


def resident_megabytes(field):
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith(field)) / 1024


def scaling_costs(factor):
    """Seconds a frame, and the megabytes by which a first frame raises the peak, once the buffers exist."""
    gl, _alive = open_context("softgl", 4000, 4000)
    gl.glClear(gl.GL_COLOR_BUFFER_BIT), gl.glFinish()
    costs = {}
    for name, frame in scaled_frames(gl, int(factor)):
        with open("/proc/self/clear_refs", "w") as reset:
            reset.write("5")
        before = resident_megabytes("VmRSS")
        took = seconds(lambda frame=frame: (frame(), gl.glFinish()), repeat=7)
        costs[name] = took, resident_megabytes("VmHWM") - before
    return costs


def scaling():
    in_new_process(scaling_costs, "1")  # compiles, which takes memory that is not the draw's
    small, large = in_turns(scaling_costs, "10", "100")
    for name, (took, megabytes) in large.items():
        yield f"Ten times the {name}", f"{took * 1e3:.0f} ms", took / small[name][0], "times as long", 12
        yield f"Memory for those {name}", "", megabytes, "MB", 64


def main():
    print("| What | Time | Measured | Target |\n| --- | ---: | --- | ---: |")
    for group in copies, calls, samples, scaling:
        for what, took, value, unit, target in group():
            print(
                f"| {what} | {took} | {value:.2f} {unit} | {target:.2g}{' (missed)' * (value > target)} |", flush=True
            )


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:]))) if sys.argv[1:] else main()
