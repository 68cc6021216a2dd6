"""Begin, End, and the commands between them (sections 2.6, 2.7 and 2.10)."""

from softgl._generated import enums as GL
from softgl._machine.declarations import SPLIT, attribute, command
from softgl._machine.machine import Machine
from softgl._pipeline import limits, packets
from softgl._pipeline.geometry.tokens import BEGIN_TOKENS, END_TOKEN, token
from softgl.errors import check_enum, invalid_enum, invalid_operation

_ALL_TYPES = "{b,s,i,f,d,ub,us,ui}{,v}"

attribute("glVertex{2,3,4}{s,i,f,d}{,v}", packets.POSITION, "Give a vertex, with the current colour, normal and so on.")
attribute("glColor{3,4}" + _ALL_TYPES, packets.COLOR, "Set the current colour.", normalized=True)
attribute(
    "glSecondaryColor3" + _ALL_TYPES, packets.SECONDARY, "Set the colour that GL_COLOR_SUM adds.", normalized=True
)
attribute("glNormal3{b,s,i,f,d}{,v}", packets.NORMAL, "Set the current normal.", normalized=True)
attribute("glTexCoord{1,2,3,4}{s,i,f,d}{,v}", packets.TEXCOORD, "Set the current coordinates of texture unit 0.")
attribute("glIndex{s,i,f,d,ub}{,v}", packets.INDEX, "Set the current colour index.")
attribute("glFogCoord{f,d}{,v}", packets.FOG, "Set the current fog coordinate.")
attribute("glEdgeFlag{,v}", packets.EDGE_FLAG, "Say whether the edges from the next vertices are on the boundary.")


def texture_unit(texture: int) -> int:
    if not 0 <= texture - GL.TEXTURE0 < limits.TEXTURE_UNITS:
        raise invalid_enum("the unit", texture, range(GL.TEXTURE0, GL.TEXTURE0 + limits.TEXTURE_UNITS))
    return texture - GL.TEXTURE0


@command("glMultiTexCoord{1,2,3,4}{s,i,f,d}{,v}", SPLIT, in_begin=True, batched=True)
def multi_tex_coord(ctx: Machine, target: int, *coordinates: float) -> None:
    """Set the current coordinates of a texture unit."""
    ctx.tokens += token(packets.TEXCOORD + texture_unit(target), *coordinates)


def check_mode(mode: int) -> None:
    check_enum("mode", mode, BEGIN_TOKENS)


@command("glBegin", batched=True)
def begin(ctx: Machine, mode: int) -> None:
    """Start a run of vertices that make points, lines, triangles, quadrilaterals or a polygon."""
    if mode not in BEGIN_TOKENS:
        check_mode(mode)
    ctx.prepare_primitives()
    ctx.in_begin = True
    ctx.tokens += BEGIN_TOKENS[mode]


@command("glEnd", in_begin=True, batched=True)
def end(ctx: Machine) -> None:
    """End the run of vertices that glBegin started."""
    if not ctx.in_begin:
        raise invalid_operation("there was no glBegin")
    ctx.tokens += END_TOKEN
    ctx.in_begin = False


def add_primitive(ctx: Machine, mode: int, vertices: bytes) -> None:
    """In one step, so that no interrupt leaves the program inside a glBegin that it never called."""
    ctx.prepare_primitives()
    ctx.tokens += BEGIN_TOKENS[mode] + vertices + END_TOKEN


@command("glRect{s,i,f,d}{,v}", batched=True)
def rect(ctx: Machine, x1: float, y1: float, x2: float, y2: float) -> None:
    """Draw the rectangle with these opposite corners, at z = 0."""
    corners = [token(packets.POSITION, x, y) for x, y in ((x1, y1), (x2, y1), (x2, y2), (x1, y2))]
    add_primitive(ctx, GL.QUADS, b"".join(corners))
