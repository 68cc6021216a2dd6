"""Multisample textures (ARB_texture_multisample). With no shaders to fetch from them, they serve as attachments."""

from softgl._generated import enums as GL
from softgl._machine.commands.framebuffer_bindings import follow_storage
from softgl._machine.commands.texture_targets import TARGETS, define_proxy, size_fits
from softgl._machine.declarations import IMMEDIATE, command
from softgl._machine.machine import Machine
from softgl._machine.state.storage import Storage
from softgl._machine.state.variables import Answer, Kind
from softgl._pipeline import limits
from softgl._pipeline.packets import SAMPLE_POSITIONS
from softgl._pipeline.pixels.internal_formats import RENDERBUFFER_FORMATS
from softgl.errors import check_enum, check_range, invalid_enum, invalid_operation, invalid_value


@command("glTexImage{2,3}DMultisample", IMMEDIATE)
def tex_image_multisample(ctx: Machine, name: int, samples: int, internal_format: int, *rest: int) -> None:
    """Give the bound multisample texture a format and a size. Asking for 1 to 4 samples gives 4."""
    size, target = rest[:-1], TARGETS.get(name)
    if target is None or not target.is_multisample or target.dimensions != len(size):
        raise invalid_enum("target", name)
    if samples < 1:
        raise invalid_value(f"samples must be 1 or more, not {samples}")
    check_enum("internalformat", internal_format, RENDERBUFFER_FORMATS)
    if samples > limits.SAMPLES and not target.is_proxy:
        raise invalid_operation(f"there can be at most {limits.SAMPLES} samples, not {samples}")
    fits = size_fits(target, 0, size, 0) and samples <= limits.SAMPLES
    format = RENDERBUFFER_FORMATS[internal_format]
    image = Storage(internal_format, format, (*size, 1)[:3], samples=limits.SAMPLES, fixed_locations=bool(rest[-1]))
    if target.is_proxy:
        return define_proxy(ctx, target, 0, image, fits)
    target.texture(ctx).store({(target.face, 0): image.allocated()})
    follow_storage(ctx.state)


@command("glGetMultisamplefv", IMMEDIATE, batched=True)
def get_multisample(ctx: Machine, pname: int, index: int) -> Answer:
    """Return where in its pixel a sample of the draw framebuffer lies."""
    check_enum("pname", pname, (GL.SAMPLE_POSITION,))
    if ctx.state.framebuffer.samples == 1:
        raise invalid_value("the draw framebuffer is not multisampled")
    check_range("index", index, 0, limits.SAMPLES - 1)
    return Answer(Kind.REAL, SAMPLE_POSITIONS[index])
