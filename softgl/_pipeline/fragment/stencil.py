"""The stencil test (section 4.1.5). Its operations depend on the depth test, so one stage does both."""

from softgl._generated import enums as GL
from softgl._jit.compiler import Kernel, inline, kernel, variants
from softgl._jit.convert import bits_of, ints, repeat_bits, select
from softgl._jit.lanes import maximum, minimum
from softgl._jit.structs import Int, Ints, Struct, struct
from softgl._pipeline.fragment.comparison import Comparison, compared, comparison_of
from softgl._pipeline.fragment.compression import has_whole_pixels, is_compressed, samples_to_write
from softgl._pipeline.fragment.depth import DepthTest, passes_depth
from softgl._pipeline.fragment.planes import Plane, as_mask, lanes_of, load_words, place_of, plane_of, store_words
from softgl._pipeline.fragment.samples import lanes_alive
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.packets import EVERY_SAMPLE, SAMPLE_POSITIONS, Block, Blocks, Settings


@struct
class StencilTest(Struct):
    plane: Plane
    comparison: Comparison
    reference: Int
    value_mask: Int
    write_mask: Int
    maximum: Int
    on_fail: Int
    on_depth_fail: Int
    on_pass: Int
    tests_depth: Int
    depth: DepthTest


@inline
def _operated(operation: int, lanes: int, old: Ints, others: Ints, u: StencilTest) -> Ints:
    """The operation's result in these lanes."""
    if operation == GL.KEEP:
        return others
    if operation == GL.INCR or operation == GL.DECR:
        new = minimum(old + 1, u.maximum) if operation == GL.INCR else maximum(old - 1, 0)
    elif operation == GL.INCR_WRAP or operation == GL.DECR_WRAP:
        new = old + (1 if operation == GL.INCR_WRAP else -1)
    else:
        new = ~old if operation == GL.INVERT else ints(u.reference if operation == GL.REPLACE else 0)
    return select(as_mask(lanes), new, others)


@inline
def _admitted(block: Block, sample: int, lanes: int, u: StencilTest) -> int:
    old = load_words(block, place_of(block, u.plane, sample, 4), lanes)
    return bits_of(compared(u.comparison, lanes, ints(u.reference & u.value_mask), old & u.value_mask))


@inline
def _update(block: Block, sample: int, admitted: int, passed: int, u: StencilTest) -> None:
    place, lanes = place_of(block, u.plane, sample, 4), lanes_of(block.samples, sample)
    admitted, passed, old = lanes_of(admitted, sample), lanes_of(passed, sample), load_words(block, place, lanes)
    new = _operated(u.on_fail, lanes & ~admitted, old, old, u)
    new = _operated(u.on_pass, passed, old, _operated(u.on_depth_fail, admitted & ~passed, old, new, u), u)
    store_words(block, place, lanes, (new & u.write_mask) | (old & ~u.write_mask))


@variants(samples=(1, len(SAMPLE_POSITIONS)))
def stencil_and_depth_test(samples: int) -> Kernel:
    @kernel
    def stencil_and_depth_test(span: Blocks, u: StencilTest) -> None:
        for block in span:
            alive, admitted = block.samples, 0
            if samples > 1 and is_compressed(block, u.plane):
                admitted = alive & repeat_bits(_admitted(block, 0, lanes_alive(alive), u), EVERY_SAMPLE)
            else:
                for sample in range(samples):
                    admitted |= _admitted(block, sample, lanes_of(alive, sample), u) << 16 * sample
            passed = admitted
            if u.tests_depth and admitted:
                passed = passes_depth(block, admitted, u.depth, u.depth.depths, samples)
            if u.write_mask:
                alike = has_whole_pixels(alive) and has_whole_pixels(passed)
                for sample in range(samples_to_write(block, u.plane, alike, False) if samples > 1 else 1):
                    _update(block, sample, admitted, passed, u)
            block.samples = passed

    return stencil_and_depth_test


def stencil_test_of(state: Settings, framebuffer: Framebuffer) -> StencilTest | None:
    if not (state[GL.STENCIL_TEST] and framebuffer.stencil_bits):
        return None
    surface, most = framebuffer.surface(GL.STENCIL), framebuffer.stencil_max
    operations = state[GL.STENCIL_FAIL], state[GL.STENCIL_PASS_DEPTH_FAIL], state[GL.STENCIL_PASS_DEPTH_PASS]
    test = StencilTest(
        plane=plane_of(surface),
        comparison=comparison_of(state[GL.STENCIL_FUNC], most),
        reference=min(max(state[GL.STENCIL_REF], 0), most),
        value_mask=state[GL.STENCIL_VALUE_MASK] & most,
        write_mask=state[GL.STENCIL_WRITEMASK] & most if set(operations) != {GL.KEEP} else 0,
        maximum=most,
    )
    (test.on_fail, test.on_depth_fail, test.on_pass), test.surface = operations, surface
    return test
