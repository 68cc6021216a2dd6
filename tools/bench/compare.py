#!/usr/bin/env python3
"""Time the workloads on softgl and on Mesa's llvmpipe, side by side, and check that both draw the same.

    python compare.py [--group pixels] [--match REGEX] [--save DIR]

Needs PyOpenGL 4 and Debian's libosmesa6. Each workload runs in a process of its own.
A workload that softgl cannot run, or draws differently, fails the run.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from groups import SIZES, WORKLOADS
from workloads import HEIGHT, WIDTH

# Mesa 22.3's llvmpipe departs from the specification on these, so only their times are compared.
PEER_IS_WRONG = {"draw_rgba8_map_color", "draw_index8_palette", "draw_stencil_shift"}
# The share of values that may differ: the specification leaves edge pixels and mipmap choice some freedom.
ALLOWED = {"pixels": 0.001, "wireframe_40k_triangles": 0.06}
USUALLY_ALLOWED = 0.015


def open_context(renderer, width=WIDTH, height=HEIGHT):
    """Return the gl module, and what must stay alive while it is used."""
    if renderer == "softgl":
        import softgl
        import softgl.gl

        context = softgl.GLContext(width, height)
        context.make_current()
        return softgl.gl, context
    os.environ["PYOPENGL_PLATFORM"] = "osmesa"
    from OpenGL import GL, osmesa

    pixels = np.zeros((height, width, 4), np.uint8)
    context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_RGBA, 24, 8, 0, None)
    osmesa.OSMesaMakeCurrent(context, pixels, GL.GL_UNSIGNED_BYTE, width, height)
    return GL, (context, pixels)


def measure(renderer, name, output):
    """Print the median milliseconds of a warm frame, glFinish included, and save what it produced."""
    width, height = SIZES[name]
    gl, _alive = open_context(renderer, width, height)
    gl.glDisable(gl.GL_DITHER)
    gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)
    frame = WORKLOADS[name][1](gl)
    frame(), gl.glFinish()
    times = []
    while len(times) < 3 or (sum(times) < 0.4 and len(times) < 200):
        start = time.perf_counter()
        result = frame()
        gl.glFinish()
        times.append(time.perf_counter() - start)
    if result is None:
        for channel in ("RED", "GREEN", "BLUE"):
            gl.glPixelTransferf(getattr(gl, f"GL_{channel}_SCALE"), 1)
            gl.glPixelTransferf(getattr(gl, f"GL_{channel}_BIAS"), 0)
        gl.glPixelTransferi(gl.GL_MAP_COLOR, 0)
        if WORKLOADS[name][0] == "imaging":
            gl.glDisable(gl.GL_CONVOLUTION_2D)
            gl.glMatrixMode(gl.GL_COLOR)
            gl.glLoadIdentity()
        result = np.empty((height, width, 3), np.uint8)
        gl.glReadPixels(0, 0, width, height, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, result)
    np.save(output, result * 255 if result.dtype.kind == "f" else result)
    print(json.dumps(statistics.median(times) * 1e3))


def run(renderer, name, folder):
    """Return (milliseconds, result), or None where the renderer cannot run the workload."""
    output = folder / f"{name}.{renderer}.npy"
    done = subprocess.run(
        [sys.executable, __file__, "--measure", renderer, name, output], capture_output=True, text=True
    )
    if done.returncode:
        print(f"  {renderer} cannot run {name}: {(done.stderr.strip().splitlines() or ['crash'])[-1][:120]}")
        return None
    return json.loads(done.stdout.splitlines()[-1]), np.load(output).astype(np.float32)


def fastest(renderers, name, folder, rounds):
    """The renderers take turns, so that a busy spell of the machine does not fall on one alone."""
    results = zip(*([run(renderer, name, folder) for renderer in renderers] for _ in range(rounds)), strict=True)
    return [min(runs, key=lambda result: result[0]) if all(runs) else None for runs in results]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--group", choices=sorted({group for group, _ in WORKLOADS.values()}))
    parser.add_argument("--match", default="")
    parser.add_argument("--rounds", type=int, default=1, help="keep the fastest of this many runs of each")
    parser.add_argument("--save", type=Path, help="keep each result here, as .npy")
    parser.add_argument("--json", type=Path, help="write each workload's group and two times here")
    parser.add_argument("--subject", default="softgl", help="'llvmpipe' times the peer against itself")
    parser.add_argument("--measure", nargs=3, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        return measure(*args.measure)

    ratios, faults, times = [], [], {}
    print(f"{'workload':32}{args.subject + ' ms':>13}{'llvmpipe ms':>13}{'speed-up':>10}{'values off by >3':>18}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.save or Path(scratch)
        folder.mkdir(exist_ok=True)
        for name, (group, _) in WORKLOADS.items():
            if args.group not in (None, group) or not re.search(args.match, name):
                continue
            peers = [] if group == "imaging" else ["llvmpipe"]  # it lacks those stages
            ours, peer, *_ = *fastest([args.subject, *peers], name, folder, args.rounds), None
            times[name] = group, ours and ours[0], peer and peer[0]
            if ours and peer:
                ratios.append(peer[0] / ours[0])
                off = np.nan if name in PEER_IS_WRONG else np.mean(np.abs(ours[1] - peer[1]) > 3)
                faults += [name] * int(off > ALLOWED.get(name, ALLOWED.get(group, USUALLY_ALLOWED)))
                print(f"{name:32}{ours[0]:13.2f}{peer[0]:13.2f}{ratios[-1]:10.2f}{off:18.2%}", flush=True)
            elif ours:
                print(f"{name:32}{ours[0]:13.2f}", flush=True)
            else:
                faults.append(name)
    if args.json:
        args.json.write_text(json.dumps(times))
    summary = f"geometric mean {statistics.geometric_mean(ratios):.2f}, worst {min(ratios):.2f}" if ratios else "none"
    print(f"speed-up: {summary}; wrong or missing: {', '.join(faults) or 'none'}")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
