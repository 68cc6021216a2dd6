"""Random sequences of calls, valid and not. Run it with bounds checks, for so many sequences from a seed:

NUMBA_BOUNDSCHECK=1 python tests/robustness/random_calls.py 5000 1
"""

import collections
import reprlib
import resource
import signal
import sys
import warnings
from random import Random

import hypothesis
import numpy as np
from arguments import arguments_for, families, real
from hypothesis import HealthCheck, Phase, strategies
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

import softgl
from softgl._generated import enums as GL
from softgl._jit.compiler import BOUNDS_CHECKED
from softgl._machine.state.memo import Memo
from softgl._pipeline.pixels import folding

FAMILIES = families()
RANDOM = strategies.integers(0, 2**64).map(Random)
# The errors of a list's commands do not undo the others, and glRenderMode reports an overflow after it has acted.
MAY_FAIL_AFTER_ACTING = {"glCallList", "glCallLists", "glRenderMode"}
PATTERN = bytes(range(1, 256, 3)) * 50
SECONDS_A_CALL = 120  # a first call may compile
outcomes = collections.Counter()
succeeded = set()
recent = collections.deque(maxlen=20)


def snapshot(context):
    """Everything that a call could change, and the objects whose identities that refers to."""
    machine = context._target.machine
    machine.settle()
    state = machine.state
    textures = [*state.default_textures.values(), *filter(None, map(state.textures.get, range(1, 4)))]
    objects = [*state.values(), *(image for texture in textures for image in texture.images.values())]
    objects += [*(texture.parameters for texture in textures), *state.lists.defined.values(), state.selection.names]
    arrays = [machine.framebuffer.plane(name) for name in (GL.FRONT, GL.BACK, GL.DEPTH, GL.STENCIL, GL.RED)]
    arrays += [state.current_values, state["histogram", GL.HISTOGRAM].counts(), state["minmax"].extremes()]
    arrays += [image.texels for texture in textures for image in texture.images.values()]
    arrays += [buffer.data for buffer in map(state.buffers.get, range(1, 6)) if buffer]
    stacks = sum(map(len, state.matrix_stacks.values())), len(state.attribute_stack), len(state.client_attribute_stack)
    contents = [array.tobytes() for array in arrays if array.nbytes < 1 << 16]
    return (list(map(id, objects)), contents, stacks, machine.in_begin), objects


class Calls(RuleBasedStateMachine):
    context = None

    @initialize(random=RANDOM)
    def open(self, random):
        self.context = softgl.GLContext(
            *random.choice(((1, 1), (17, 9), (37, 70), (64, 64), (400, 330))),
            color_mode=random.choice(("rgba", "rgba", "rgba", "index")),
            depth_bits=random.choice((0, 16, 24, 24, 32)),
            stencil_bits=random.choice((0, 1, 8, 8)),
            double_buffer=random.random() < 0.5,
            clamp_stages=random.random() < 0.5,
        )
        self.compares = random.random() < 0.5  # a snapshot ends the batch, and long batches need trying too

    def teardown(self):
        if self.context:
            self.context._target.machine.settle()
            self.context.close()

    def call(self, name, *values, memories=()):
        before = snapshot(self.context) if self.compares else None
        recent.append((name, values))
        signal.alarm(SECONDS_A_CALL)
        try:
            getattr(self.context, name)(*values)
            outcome = "succeeded"
            succeeded.add(name)
        except (softgl.GLError, TypeError, ValueError) as error:
            # The last two are for data of the wrong Python type, and vectors of the wrong length.
            assert isinstance(error, softgl.GLError) or "must" in str(error) or "cannot" in str(error), error
            outcome = type(error).__name__
            if before and name not in MAY_FAIL_AFTER_ACTING:
                assert snapshot(self.context)[0] == before[0], f"{name} failed, but changed something: {error}"
        outcomes[outcome] += 1
        for memory in memories:
            memory.check(failed=outcome != "succeeded")

    def any_call(self, random, name):
        values, memories = arguments_for(random, name)
        self.call(name, *values, memories=memories)

    @rule(random=RANDOM)
    def anything(self, random):
        for _ in range(25):
            self.any_call(random, random.choice(random.choice(FAMILIES)))
        for name in "glEnd", "glEndList":
            if random.random() < 0.8:
                self.call(name)

    @rule(random=RANDOM)
    def switches(self, random):
        for name in ("glEnable",) * 8 + (
            "glDisable",
            "glTexEnvi",
            "glTexParameterf",
            "glPixelStorei",
            "glPixelTransferf",
        ):
            self.any_call(random, name)

    @rule(random=RANDOM)
    def primitive(self, random):
        self.call("glBegin", random.randrange(10))
        for _ in range(random.randrange(9)):
            self.any_call(random, random.choice(("glColor4f", "glTexCoord4f", "glNormal3f", "glEvalCoord2f")))
            self.call("glVertex4f", real(random), real(random), real(random), random.choice((1, 1, real(random))))
        self.call("glEnd")

    @rule(random=RANDOM)
    def texture(self, random):
        dimensions, border = random.choice((1, 2, 2, 3)), random.choice((0, 0, 1))
        target = (GL.TEXTURE_1D, random.choice((GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP)), GL.TEXTURE_3D)[dimensions - 1]
        internal = random.choice((GL.RGBA, GL.LUMINANCE16, GL.DEPTH_COMPONENT))
        size = [random.choice((1, 2, 3, 8)) + 2 * border for _ in range(dimensions)]
        self.call("glTexParameteri", target, GL.GENERATE_MIPMAP, True)
        for face in range(target + 2, target + 8) if target == GL.TEXTURE_CUBE_MAP else [target]:
            shape = size[:1] * 2 if target == GL.TEXTURE_CUBE_MAP else size
            format = internal if internal == GL.DEPTH_COMPONENT else GL.RGBA
            self.call(f"glTexImage{dimensions}D", face, 0, internal, *shape, border, format, GL.FLOAT, np.ones(8000))
        self.call("glEnable", target)

    @rule(random=RANDOM)
    def arrays(self, random):
        self.call("glEnableClientState", GL.VERTEX_ARRAY)
        for name in "glVertexPointer", "glVertexPointer", "glDrawArrays", "glDrawElements", "glDrawElements":
            self.any_call(random, name)

    @rule(random=RANDOM)
    def pixels(self, random):
        for name in ("glWindowPos2f", "glPixelZoom", "glConvolutionFilter2D", "glSeparableFilter2D", "glHistogram"):
            if random.random() < 0.4:
                self.any_call(random, name)
        for name in "glDrawPixels", "glReadPixels", "glCopyPixels", "glBitmap", "glTexSubImage2D":
            self.any_call(random, name)

    def probe(self):
        """The buffers as a little of each kind of drawing would leave them. They are then put back."""
        machine = self.context._target.machine
        machine.settle()
        planes = [machine.framebuffer.plane(name) for name in (GL.FRONT, GL.BACK, GL.DEPTH, GL.STENCIL)]
        saved = [plane.copy() for plane in planes]
        for format in GL.RGBA, GL.COLOR_INDEX, GL.DEPTH_COMPONENT, GL.STENCIL_INDEX:
            self.call("glDrawPixels", 5, 4, format, GL.UNSIGNED_BYTE, PATTERN)
        self.call("glBitmap", 9, 9, 0, 0, 0, 0, PATTERN), self.call("glRectf", -0.5, -0.5, 0.5, 0.5)
        machine.settle()
        drawn = [plane.tobytes() for plane in planes]
        for plane, contents in zip(planes, saved, strict=True):
            plane[:] = contents
        return drawn

    @rule()
    def forgetting(self):
        machine = self.context._target.machine
        if not machine.recorder and not machine.in_begin:
            before = self.probe()
            machine.state.memo = Memo()
            assert self.probe() == before, "something derived from state was stale"


def main(sequences, seed):
    assert BOUNDS_CHECKED, "set NUMBA_BOUNDSCHECK=1"
    resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
    folding.FEWEST_PIXELS = 20  # so that these small images go both ways
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", softgl.GLWarning)
    settings = hypothesis.settings(
        max_examples=sequences,
        stateful_step_count=30,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    try:
        run_state_machine_as_test(hypothesis.seed(seed)(Calls), settings=settings)
    except BaseException:
        print(*(f"{name}{tuple(map(reprlib.repr, values))}" for name, values in recent), sep="\n")
        raise
    print(f"{outcomes.total()} calls: {dict(outcomes)}; {len(succeeded)} commands succeeded at least once")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
