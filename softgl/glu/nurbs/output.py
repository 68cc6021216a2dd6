"""Where patches go: to GL's evaluators, or as vertices to the program's callbacks."""

from collections.abc import Iterable, Mapping

import numpy as np

from softgl import gl
from softgl.glu import constants as c
from softgl.glu.callbacks import Callbacks
from softgl.glu.mesh import Floats
from softgl.glu.nurbs.patches import Patch, strips
from softgl.glu.nurbs.splines import derivative, divided, evaluate, homogeneous

# For each kind of map: its components, and its callback. Of those that share a callback, GL takes the last.
_KINDS = {
    **{f"TEXTURE_COORD_{size}": (size, c.GLU_NURBS_TEXTURE_COORD) for size in (1, 2, 3, 4)},
    "INDEX": (1, 0),
    "COLOR_4": (4, c.GLU_NURBS_COLOR),
    "NORMAL": (3, c.GLU_NURBS_NORMAL),
    "VERTEX_3": (3, c.GLU_NURBS_VERTEX),
    "VERTEX_4": (4, c.GLU_NURBS_VERTEX),
}
_TARGETS = {count: {getattr(gl, f"GL_MAP{count}_{name}"): kind for name, kind in _KINDS.items()} for count in (1, 2)}


def components(parameters: int, target: int) -> int | None:
    """Of an evaluator target for curves or for surfaces. None if it is not one."""
    return _TARGETS[parameters].get(target, (None,))[0]


def by_callback(parameters: int, maps: Mapping[int, Floats]) -> dict[int, Floats]:
    """The control points that give each kind of value. Those of vertices are homogeneous."""
    return {
        which: homogeneous(maps[target], 4 if which == c.GLU_NURBS_VERTEX else size)
        for target, (size, which) in _TARGETS[parameters].items()
        if target in maps and which
    }


def draw(patches: Iterable[Patch], polygon_mode: int | None) -> None:
    """Evaluators leave the current values alone, and heed GL_AUTO_NORMAL as it is when a display list is called."""
    gl.glPushAttrib(gl.GL_EVAL_BIT | gl.GL_POLYGON_BIT)
    try:
        if polygon_mode:
            gl.glPolygonMode(gl.GL_FRONT_AND_BACK, polygon_mode)
        for patch in patches:
            _load_maps(patch)
            _draw_patch(patch)
    finally:
        gl.glPopAttrib()


def _load_maps(patch: Patch) -> None:
    for target, points in patch.maps.items():
        values, size = points.astype(np.float32).ravel(), points.shape[-1]
        if points.ndim == 2:
            gl.glMap1f(target, 0, 1, size, len(points), values)
        else:
            gl.glMap2f(target, 0, 1, points[0].size, len(points), 0, 1, size, points.shape[1], values)
        gl.glEnable(target)


def _draw_patch(patch: Patch) -> None:
    if patch.blocks:
        across, up = patch.steps
        gl.glMapGrid2f(across, 0, 1, up, 1, 0)  # v runs backwards, which makes glEvalMesh2 go counterclockwise
        for left, right, low, high in patch.blocks:
            gl.glEvalMesh2(gl.GL_FILL, left, right, up - high, up - low)
    for mode, places in patch.primitives:
        gl.glBegin(mode)
        for place in places.tolist():
            gl.glEvalCoord1f(*place) if len(place) == 1 else gl.glEvalCoord2f(*place)
        gl.glEnd()


def hand_out(patches: Iterable[Patch], callbacks: Callbacks) -> None:
    for patch in patches:
        for mode, places in *strips(patch), *patch.primitives:
            with np.errstate(all="ignore"):
                values = {which: np.array(rows, np.float32) for which, rows in _values(patch, places, callbacks)}
            functions = [callbacks[which] for which in values]
            callbacks[c.GLU_NURBS_BEGIN](int(mode))
            for vertex in zip(*values.values(), strict=True):
                for function, value in zip(functions, vertex, strict=True):
                    function(value)
            callbacks[c.GLU_NURBS_END]()


def _values(patch: Patch, places: Floats, callbacks: Callbacks) -> list[tuple[int, Floats]]:
    """For each callback, the vertex's last. A surface with no map of normals has its own."""
    pieces = by_callback(len(patch.steps), patch.maps)
    points = pieces.pop(c.GLU_NURBS_VERTEX)
    values = [(which, evaluate(piece, places)) for which, piece in pieces.items()]
    if len(patch.steps) == 2 and c.GLU_NURBS_NORMAL in callbacks and c.GLU_NURBS_NORMAL not in pieces:
        values.append((c.GLU_NURBS_NORMAL, _normals(points, places)))
    return [*values, (c.GLU_NURBS_VERTEX, divided(evaluate(points, places)))]


def _normals(points: Floats, places: Floats) -> Floats:
    """Taken a hair inside the piece, since a side that has shrunk to a pole has none."""
    places = places.clip(1e-6, 1 - 1e-6)
    at, slopes = evaluate(points, places), (evaluate(derivative(points, axis), places) for axis in (0, 1))
    across, up = (slope[:, :3] * at[:, 3:] - at[:, :3] * slope[:, 3:] for slope in slopes)
    normals = np.cross(across, up)
    return np.nan_to_num(normals / np.sqrt((normals * normals).sum(axis=1, keepdims=True)))
