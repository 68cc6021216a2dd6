"""Generating and transforming texture coordinates (sections 2.11.2 and 2.11.4)."""

from typing import Annotated

from softgl._generated import enums as GL
from softgl._jit.compiler import inline, kernel
from softgl._jit.lanes import maximum, sqrt
from softgl._jit.maths import Triple, dot, dot4, normalized, transform
from softgl._jit.stages import Step
from softgl._jit.structs import Array, Float, Float4, Int, Struct, struct
from softgl._pipeline.geometry.matrices import IDENTITY
from softgl._pipeline.geometry.vertices import VertexPacket, Vertices
from softgl._pipeline.packets import NORMAL, POSITION, TEXCOORD, Settings

COORDINATES = {GL.S: GL.TEXTURE_GEN_S, GL.T: GL.TEXTURE_GEN_T, GL.R: GL.TEXTURE_GEN_R, GL.Q: GL.TEXTURE_GEN_Q}


@struct
class Generator(Struct):
    attribute: Int
    modes: Annotated[Array, Int, 4]  # 0 for a coordinate that is not generated
    planes: Annotated[Array, Float4, 4]
    reflects: Int


@inline
def _reflection(v: VertexPacket) -> Triple:
    sight, n = normalized(v.eye[0], v.eye[1], v.eye[2]), v.attributes[NORMAL]
    twice = 2.0 * dot(n, sight)
    return sight[0] - twice * n[0], sight[1] - twice * n[1], sight[2] - twice * n[2]


@kernel
def _generate(span: Vertices, u: Generator) -> None:
    for v in span:
        r, diameter, result = (v.eye[0], v.eye[0], v.eye[0]), v.eye[0], v.attributes[u.attribute]
        if u.reflects:
            r = _reflection(v)
            diameter = maximum(2.0 * sqrt(r[0] * r[0] + r[1] * r[1] + (r[2] + 1.0) * (r[2] + 1.0)), 1e-30)
        for c in range(4):
            mode = u.modes[c]
            if mode == GL.OBJECT_LINEAR or mode == GL.EYE_LINEAR:
                result[c] = dot4(v.eye if mode == GL.EYE_LINEAR else v.attributes[POSITION], u.planes[c])
            elif mode == GL.NORMAL_MAP:
                result[c] = v.attributes[NORMAL][c]
            elif mode and c < 3:
                result[c] = r[c] if mode == GL.REFLECTION_MAP else r[c] / diameter + 0.5


@struct
class TextureMatrix(Struct):
    attribute: Int
    matrix: Annotated[Array, Float, 16]


@kernel
def _transform(span: Vertices, u: TextureMatrix) -> None:
    for v in span:
        transform(u.matrix, v.attributes[u.attribute], v.attributes[u.attribute])


def generates(state: Settings, unit: int) -> bool:
    return any(state[switch, unit] for switch in COORDINATES.values())


def coordinate_steps(state: Settings, unit: int) -> list[Step]:
    steps = []
    if generates(state, unit):
        generator = Generator(attribute=TEXCOORD + unit)
        for c, (coordinate, switch) in enumerate(COORDINATES.items()):
            mode = generator.modes[c] = state[GL.TEXTURE_GEN_MODE, (unit, coordinate)] if state[switch, unit] else 0
            generator.planes[c] = state[GL.EYE_PLANE if mode == GL.EYE_LINEAR else GL.OBJECT_PLANE, (unit, coordinate)]
        generator.reflects = bool({GL.SPHERE_MAP, GL.REFLECTION_MAP} & {*generator.modes})
        steps.append(Step(_generate, generator))
    if state[GL.TEXTURE_MATRIX, unit] != IDENTITY:
        steps.append(Step(_transform, TextureMatrix(attribute=TEXCOORD + unit, matrix=state[GL.TEXTURE_MATRIX, unit])))
    return steps
