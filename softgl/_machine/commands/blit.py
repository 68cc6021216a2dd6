"""glBlitFramebuffer (ARB_framebuffer_object, section 4.3.3)."""

from softgl._generated import enums as GL
from softgl._machine import pipelines
from softgl._machine.declarations import command
from softgl._machine.machine import Machine
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.pixels.blit import axis, blit
from softgl._pipeline.pixels.formats import COLOR, DEPTH, STENCIL
from softgl.errors import check_enum, invalid_operation, invalid_value

_BUFFERS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT


def _depth_format(framebuffer: Framebuffer) -> str:
    return f"{framebuffer.depth_bits}-bit {'floats' if framebuffer.depth_is_float else 'integers'}"


def _copies(read: Framebuffer, drawn: Framebuffer, mask: int) -> list[tuple[int, int, int]]:
    """The kind of pixel, the buffer read and the buffer written. One that either framebuffer lacks is passed over."""
    copies = []
    if mask & GL.COLOR_BUFFER_BIT:
        sources = read.color_planes(read.read_buffer)[:1]
        copies += [(COLOR, source, result) for source in sources for result in drawn.color_planes(drawn.draw_buffer)]
        if copies and read.index_bits != drawn.index_bits:
            raise invalid_operation("colours and colour indices cannot be copied to each other")
    if mask & GL.DEPTH_BUFFER_BIT and read.depth_bits and drawn.depth_bits:
        if (read.depth_bits, read.depth_is_float) != (drawn.depth_bits, drawn.depth_is_float):
            raise invalid_operation(f"the depth buffers differ: {_depth_format(read)} and {_depth_format(drawn)}")
        copies.append((DEPTH, DEPTH, DEPTH))
    if mask & GL.STENCIL_BUFFER_BIT and read.stencil_bits and drawn.stencil_bits:
        if read.stencil_bits != drawn.stencil_bits:
            raise invalid_operation(f"the stencil buffers differ: {read.stencil_bits} and {drawn.stencil_bits} bits")
        copies.append((STENCIL, STENCIL, STENCIL))
    return copies


@command("glBlitFramebuffer")
def blit_framebuffer(ctx: Machine, *arguments: int) -> None:
    """Copy a rectangle from the read framebuffer to the draw framebuffer, scaling, flipping or resolving it.

    Of all the state, only the scissor test acts on it.
    """
    x0, y0, x1, y1, to_x0, to_y0, to_x1, to_y1, mask, filter = arguments
    read, drawn = ctx.state.read_framebuffer, ctx.state.framebuffer
    read.check_complete()
    drawn.check_complete()
    check_enum("filter", filter, (GL.NEAREST, GL.LINEAR))
    if mask & ~_BUFFERS:
        raise invalid_value("mask may hold only the colour, depth and stencil buffers' bits")
    if filter == GL.LINEAR and (mask & ~GL.COLOR_BUFFER_BIT or read.index_bits):
        raise invalid_operation("only colours can be filtered; use GL_NEAREST")
    scales = (abs(x1 - x0), abs(y1 - y0)) != (abs(to_x1 - to_x0), abs(to_y1 - to_y0))
    if scales and max(read.samples, drawn.samples) > 1:
        raise invalid_operation("the rectangles must be the same size, as a framebuffer is multisampled")
    copies, clip = _copies(read, drawn, mask), pipelines.scissor_box(ctx.state)
    columns = axis((x0, x1), (to_x0, to_x1), read.width, clip.left, clip.right)
    rows = axis((y0, y1), (to_y0, to_y1), read.height, clip.bottom, clip.top)
    for kind, source, result in copies if columns.written and rows.written else ():
        ctx.writes += 1
        blit(read.surface(source), drawn.surface(result), kind, columns, rows, filter == GL.LINEAR)
