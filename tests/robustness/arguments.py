"""Random arguments for any command, from its C signature. Most enums are ones that the command might accept."""

import functools
import math
import re

import numpy as np

from softgl._binding.arguments import signature_of
from softgl._generated import enums as GL
from softgl._generated import registry
from softgl._jit.memory import allocate
from softgl._machine import commands  # noqa: F401 (declares them)
from softgl._machine.declarations import DECLARED
from softgl._machine.state.fragment_variables import TEXTURE_PARAMETERS
from softgl._machine.state.table import VARIABLES
from softgl.errors import constants

GUARD, GUARD_BYTE = 32, 0xA5
WILD_INTEGERS = -1, -7, 255, 100_000, 2**31 - 1, -(2**31), 2**32 - 1
WILD_REALS = math.nan, math.inf, -math.inf, 1e30, -1e30, 1e-30, 3e38, 1e300, 1e6, 255.0
EVERY_ENUM = sorted(set(constants().values()))


def named(pattern):
    return sorted({value for name, value in constants().items() if re.fullmatch(pattern, name[3:])})


ROWS = [*VARIABLES.values(), *TEXTURE_PARAMETERS.values()]
CHOICES = {row.name: list(row.allowed) for row in ROWS if row.allowed is not None and not callable(row.allowed)}
IMAGE_TARGETS = "(PROXY_)?TEXTURE_(%s)"
LATER_FORMATS = named("RGBA32F|LUMINANCE16F_ARB|SRGB8|DEPTH_COMPONENT(16|32F)?|DEPTH(24|32F)_STENCIL8|STENCIL_INDEX16")
# The first pattern that matches "command parameter" gives the enums to try.
POOLS = {
    "Enable cap|Disable cap": [row.name for row in ROWS if row.setter == "glEnable"],
    "ClientState": named(".*_ARRAY"),
    "TexParameter.* pname": list(TEXTURE_PARAMETERS),
    "LevelParameter.* pname": named("TEXTURE_(WIDTH|DEPTH|BORDER|.*_SIZE)"),
    "Multisample target": named(IMAGE_TARGETS % "2D_MULTISAMPLE.*"),
    "GetMultisample": [GL.SAMPLE_POSITION],
    "AttachmentParameter.* pname": named("FRAMEBUFFER_ATTACHMENT_.*"),
    "RenderbufferParameter.* pname": named("RENDERBUFFER_.*"),
    "Framebuffer.* target": named("(DRAW_|READ_)?FRAMEBUFFER"),
    "Renderbuffer.* (renderbuffer)?target": [GL.RENDERBUFFER],
    " attachment": named("(DEPTH_|STENCIL_|DEPTH_STENCIL_)ATTACHMENT|COLOR_ATTACHMENT[01]|FRONT_LEFT"),
    " textarget": named("TEXTURE_([123]D|RECTANGLE|2D_MULTISAMPLE|CUBE_MAP_POSITIVE_X)"),
    " filter": [GL.NEAREST, GL.NEAREST, GL.LINEAR],
    "ClipControl origin": CHOICES[GL.CLIP_ORIGIN],
    "ClipControl depth": CHOICES[GL.CLIP_DEPTH_MODE],
    "Image1D target": named(IMAGE_TARGETS % "1D") + [GL.TEXTURE_1D] * 3,
    "Image3D target": named(IMAGE_TARGETS % "3D") + [GL.TEXTURE_3D] * 3,
    "Image2D target": named(IMAGE_TARGETS % "2D|RECTANGLE|CUBE_MAP.*") + [GL.TEXTURE_2D] * 9,
    "MultiTex.* target|ActiveTexture": named("TEXTURE[0178]"),
    "TexEnv.* target": [GL.TEXTURE_ENV] * 5 + [GL.TEXTURE_FILTER_CONTROL, GL.POINT_SPRITE],
    "(Tex|Mipmap).* target": named("TEXTURE_([123]D|CUBE_MAP|RECTANGLE|2D_MULTISAMPLE)"),
    "Color.*Table.* target": named(".*COLOR_TABLE"),
    "(Convolution|Separable).* target": named("CONVOLUTION_[12]D|SEPARABLE_2D"),
    "Histogram.* target": [GL.HISTOGRAM] * 4 + [GL.PROXY_HISTOGRAM],
    "Minmax.* target": [GL.MINMAX],
    "Quer.* target": [GL.SAMPLES_PASSED],
    "Buffer.* target": named("(ELEMENT_)?ARRAY_BUFFER|PIXEL_.*PACK_BUFFER_ARB"),
    "Map.* target": named("MAP[12]_(VERTEX|COLOR|INDEX|NORMAL|TEXTURE).*"),
    "Hint target": named(".*_HINT"),
    "Interleaved": named("(.*_)?V[234]F"),
    " internalformat": [*named("RGBA?(8|16)?|LUMINANCE(_ALPHA)?|INTENSITY12|ALPHA"), *LATER_FORMATS],
    " format": named("RGBA?|BGRA?|RED|ALPHA|LUMINANCE(_ALPHA)?|(COLOR|STENCIL)_INDEX|DEPTH_.*(NENT|CIL)")
    + [GL.RGBA] * 3,
    "CopyPixels type": [GL.COLOR, GL.DEPTH, GL.STENCIL, GL.DEPTH_STENCIL],
    "Feedback": named("[234]D.*"),
    " type": named("(UNSIGNED_)?(BYTE|SHORT|INT)|FLOAT") * 3
    + named("BITMAP|DOUBLE|3_BYTES|.*_(5_6_5|10_2|3_3_2|24_8(_REV)?)"),
    "PixelMap": named("PIXEL_MAP_._TO_."),
    "(Begin|Draw(Arr|Ele|Ran)).* mode": list(range(10)),
    "(Mesh.|PolygonMode) mode": [GL.POINT, GL.LINE, GL.FILL],
    "NewList": [GL.COMPILE, GL.COMPILE_AND_EXECUTE],
    "RenderMode": [GL.RENDER] * 3 + [GL.SELECT, GL.FEEDBACK],
    "(Draw|Read)Buffer": named("NONE|FRONT|BACK|FRONT_AND_BACK|COLOR_ATTACHMENT[01]"),
    " face|CullFace": named("FRONT|BACK|FRONT_AND_BACK"),
    " light": named("LIGHT[017]"),
    " plane": named("CLIP_PLANE."),
    " coord": named("[STRQ]"),
    " usage": named("STATIC_DRAW"),
    " access": named("READ_WRITE"),
    " query": named("COEFF|ORDER|DOMAIN"),
    "Accum": named("ACCUM|LOAD|RETURN|MULT|ADD"),
    " func": CHOICES[GL.DEPTH_FUNC],
    "factor": CHOICES[GL.BLEND_SRC_RGB],
    "StencilOp": CHOICES[GL.STENCIL_FAIL],
    "BlendEquation": CHOICES[GL.BLEND_EQUATION],
    "LogicOp": CHOICES[GL.LOGIC_OP_MODE],
    "MatrixMode": CHOICES[GL.MATRIX_MODE],
    " mode": named("FLAT|SMOOTH|C?CW|NICEST|EMISSION|AMBIENT_AND_DIFFUSE"),
}


@functools.cache
def enums_for(command, parameter):
    for pattern, pool in POOLS.items():
        if re.search(pattern, f"{command} {parameter}"):
            return pool
    setter = re.sub("[fid]v?$", "", command.replace("Get", ""))
    return [row.name for row in ROWS if row.setter == setter] or [r.name for r in ROWS if isinstance(r.name, int)]


def families():
    """The commands, with typed variants together so that glColor's 32 do not crowd out the rest."""
    found = {}
    for name, declared in DECLARED.items():
        found.setdefault(getattr(declared, "run", declared), []).append(name)
    return list(found.values())


def real(random):
    if random.random() < 0.08:
        return random.choice(WILD_REALS)
    return random.choice((0.0, 1.0, 0.5, 2.0, random.random(), random.uniform(-1.5, 1.5), random.uniform(-40, 40)))


def integer(random, name):
    if random.random() < 0.04:
        return random.choice(WILD_INTEGERS)
    if name in ("level", "border") or "offset" in name:
        return random.choice((0, 0, 0, 0, 1))
    if name in ("framebuffer", "array", "samples", "maskNumber", "layer"):
        return random.randrange(3)
    return random.choice(
        (1, 2, 3) if name in ("list", "texture", "id", "renderbuffer") else (0, 1, 2, 3, 4, 4, 5, 8, 16, 17, 33)
    )


class Memory:
    """Client memory that ends at a page which faults, and has guard bytes before it."""

    def __init__(self, random, parameter, first_value=None):
        size = random.choice((0, 4, 12, 16, 64, 128, 1024, 1 << 15, 1 << 15, 1 << 15))
        self.block = allocate((GUARD + size,), np.uint8)
        self.block[:GUARD] = GUARD_BYTE
        memory, noise = self.block[GUARD:], np.random.default_rng(random.getrandbits(32))
        memory[:] = noise.integers(0, random.choice((2, 256)), size)
        self.data = memory.data
        if parameter.code or random.random() < 0.3:
            dtype = parameter.dtype if parameter.code else np.dtype(random.choice("fHI"))
            self.data = memory[: size - size % dtype.itemsize].view(dtype)
            tame = [real(random) if dtype.kind == "f" else integer(random, "") for _ in range(16)]
            with np.errstate(all="ignore"):
                self.data[:] = np.resize([tame[0] if first_value is None else first_value, *tame[1:]], len(self.data))
        self.writable, self.before = parameter.is_output, self.block.copy()

    def check(self, failed):
        end = GUARD if self.writable and not failed else None
        assert np.array_equal(self.block[:end], self.before[:end]), "client memory was written"


def arguments_for(random, command):
    """The arguments, and the Memory behind those that are pointers."""
    values, memories, choices = [], [], None
    for parameter, (_, c_type, _) in zip(signature_of(command)[1], registry.COMMANDS[command][1], strict=True):
        is_enum = c_type == "GLenum" or parameter.name == "internalformat"
        chosen = random.choice(choices) if choices and random.random() < 0.9 else None
        if parameter.pointers > 1 and parameter.constant:
            values.append([Memory(random, parameter._replace(pointers=1)).data for _ in range(4)])
        elif parameter.pointers and random.random() < 0.12:
            values.append(random.choice((None, None, 0, 4, 2**40, -8)))
        elif parameter.pointers:
            memories.append(Memory(random, parameter, chosen))
            values.append(memories[-1].data)
        elif chosen is not None:
            values.append(chosen)
        elif parameter.name == "mask":
            values.append(random.choice((0x4000, 0x4500, 0x4700, 0xFFFFFFFF, random.getrandbits(20))))
        elif is_enum:
            values.append(random.choice(EVERY_ENUM if random.random() < 0.03 else enums_for(command, parameter.name)))
        else:
            values.append(real(random) if parameter.code in "fd" else integer(random, parameter.name))
        choices = CHOICES.get(values[-1]) if parameter.name == "pname" else None
    return values, memories
