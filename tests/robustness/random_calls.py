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
from softgl._pipeline.fragment.compression import expose_all
from softgl._pipeline.pixels import folding

FAMILIES = families()
RANDOM = strategies.integers(0, 2**64).map(Random)
# The errors of a list's commands do not undo the others, and glRenderMode reports an overflow after it has acted.
MAY_FAIL_AFTER_ACTING = {"glCallList", "glCallLists", "glRenderMode"}
PATTERN = bytes(range(1, 256, 3)) * 50
COLOR_FORMATS = GL.RGBA8, GL.RGB8, GL.RGBA16, GL.RGBA32F, GL.LUMINANCE8
OTHER_ATTACHMENTS = (
    (GL.DEPTH_ATTACHMENT, GL.DEPTH_COMPONENT16),
    (GL.STENCIL_ATTACHMENT, GL.STENCIL_INDEX16),
    (GL.DEPTH_STENCIL_ATTACHMENT, GL.DEPTH24_STENCIL8),
    (GL.DEPTH_STENCIL_ATTACHMENT, GL.DEPTH32F_STENCIL8),
)
SECONDS_A_CALL = 120  # a first call may compile
outcomes = collections.Counter()
succeeded = set()
recent = collections.deque(maxlen=20)


def images(state):
    """Of the textures and renderbuffers that calls can reach, by name or through a framebuffer."""
    textures = [*state.default_textures.values(), *filter(None, map(state.textures.get, range(1, 4)))]
    found = [image for texture in textures for image in texture.images.values()]
    found += [buffer.storage for buffer in map(state.renderbuffers.get, range(1, 4)) if buffer]
    targets = filter(None, map(state.framebuffers.get, range(1, 3)))
    return textures, found + [image.storage for target in targets for image in target.attachments.values()]


def drawable_memory(state):
    """With every sample written out."""
    expose_all(state.window, state.window.box)
    for image in images(state)[1]:
        image.expose()
    window = [state.window.surface(name).values for name in (GL.FRONT, GL.BACK, GL.DEPTH, GL.STENCIL)]
    return window + [plane for image in images(state)[1] for plane in image.planes.values()]


def snapshot(context):
    """Everything that a call could change, and the objects whose identities that refers to."""
    machine = context._target.machine
    state = machine.state
    with machine.outside_commands():
        if not machine.in_begin:
            state.track_color()  # as a getter would
        machine.flush()
    textures, objects = images(state)
    objects += [*state.values(), state.framebuffer, state.read_framebuffer]
    objects += [*(texture.parameters for texture in textures), *state.lists.defined.values(), state.selection.names]
    arrays = [*drawable_memory(state), state.window.plane(GL.RED)]
    arrays += [
        state.current_values,
        np.frombuffer(state.current.matrices),
        state["histogram", GL.HISTOGRAM].counts(),
        state["minmax"].extremes(),
    ]
    arrays += [buffer.data for buffer in map(state.buffers.get, range(1, 6)) if buffer]
    stacks = tuple(state.matrix_depths), len(state.attribute_stack), len(state.client_attribute_stack)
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
            samples=random.choice((0, 0, 4)),
            alpha_bits=random.choice((0, 8, 8)),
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
        internal = random.choice((GL.RGBA, GL.LUMINANCE16, GL.DEPTH_COMPONENT, GL.RGBA32F, GL.SRGB8))
        size = [random.choice((1, 2, 3, 8)) + 2 * border for _ in range(dimensions)]
        self.call("glTexParameteri", target, GL.GENERATE_MIPMAP, True)
        for face in range(target + 2, target + 8) if target == GL.TEXTURE_CUBE_MAP else [target]:
            shape = size[:1] * 2 if target == GL.TEXTURE_CUBE_MAP else size
            format = internal if internal == GL.DEPTH_COMPONENT else GL.RGBA
            self.call(f"glTexImage{dimensions}D", face, 0, internal, *shape, border, format, GL.FLOAT, np.ones(8000))
        self.call("glEnable", target)

    def attach(self, random, point, format, samples):
        name, size = random.randrange(1, 4), [random.choice((1, 7, 16, 37, 70)) for _ in range(2)]
        if samples or format == GL.STENCIL_INDEX16 or random.random() < 0.4:
            self.call("glBindRenderbuffer", GL.RENDERBUFFER, name)
            self.call("glRenderbufferStorageMultisample", GL.RENDERBUFFER, samples, format, *size)
            return self.call("glFramebufferRenderbuffer", GL.FRAMEBUFFER, point, GL.RENDERBUFFER, name)
        given, border = GL.RGBA if point == GL.COLOR_ATTACHMENT0 else GL.DEPTH_COMPONENT, random.choice((0, 0, 0, 1))
        self.call("glBindTexture", GL.TEXTURE_2D, name)
        self.call("glTexParameteri", GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.LINEAR)
        self.call("glTexImage2D", GL.TEXTURE_2D, 0, format, *size, border, given, GL.FLOAT, None)
        self.call("glFramebufferTexture2D", GL.FRAMEBUFFER, point, GL.TEXTURE_2D, name, 0)

    @rule(random=RANDOM)
    def framebuffer(self, random):
        """Its textures stay bound, so they are often sampled, resized or deleted while it draws into them."""
        self.call("glDeleteFramebuffers", [name := random.randrange(1, 3)])
        self.call("glBindFramebuffer", GL.FRAMEBUFFER, name)
        samples = random.choice((0, 0, 4))
        self.attach(random, *random.choice(OTHER_ATTACHMENTS), samples)
        self.attach(random, GL.COLOR_ATTACHMENT0, random.choice(COLOR_FORMATS), samples)
        self.primitive(random), self.pixels(random), self.blits(random)

    @rule(random=RANDOM)
    def blits(self, random):
        for name in ("glBindFramebuffer", "glBlitFramebuffer", "glClear", "glBlitFramebuffer", "glGenerateMipmap"):
            self.any_call(random, name)
        x, y = random.randrange(-3, 9), random.randrange(-3, 9)
        self.call("glBlitFramebuffer", 0, 0, 40, 30, x, y, x + 40, y + 30, GL.COLOR_BUFFER_BIT, GL.NEAREST)
        self.call("glBindFramebuffer", GL.FRAMEBUFFER, random.randrange(2))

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
        planes = [plane for plane in drawable_memory(machine.state) if plane.nbytes < 1 << 23]
        saved = [plane.copy() for plane in planes]
        for format in GL.RGBA, GL.COLOR_INDEX, GL.DEPTH_COMPONENT, GL.STENCIL_INDEX:
            self.call("glDrawPixels", 5, 4, format, GL.UNSIGNED_BYTE, PATTERN)
        self.call("glBitmap", 9, 9, 0, 0, 0, 0, PATTERN), self.call("glRectf", -0.5, -0.5, 0.5, 0.5)
        machine.settle(), drawable_memory(machine.state)
        drawn = [plane.tobytes() for plane in planes]
        for plane, contents in zip(planes, saved, strict=True):
            plane[:] = contents
        machine.state.window.surface(GL.DEPTH).forget_tiles()
        return drawn

    @rule()
    def forgetting(self):
        machine = self.context._target.machine
        if not machine.recorder and not machine.in_begin:
            before = self.probe()
            machine.state.memo, machine.state.plan_is_stale = Memo(), True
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
