"""The NURBS object, with its properties and callbacks. As in GLU, a mistake goes to the error callback, if any."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from softgl import gl
from softgl.glu import constants as c
from softgl.glu.arguments import returned
from softgl.glu.callbacks import Callback, Callbacks
from softgl.glu.nurbs import output, sampling
from softgl.glu.nurbs.shape import Shape
from softgl.glu.projection import object_to_clip, viewport_of

__all__ = [
    "GLUnurbs",
    "gluDeleteNurbsRenderer",
    "gluGetNurbsProperty",
    "gluLoadSamplingMatrices",
    "gluNewNurbsRenderer",
    "gluNurbsCallback",
    "gluNurbsCallbackData",
    "gluNurbsCallbackDataEXT",
    "gluNurbsProperty",
]

_DATA_FORMS = {
    c.GLU_NURBS_BEGIN: c.GLU_NURBS_BEGIN_DATA,
    c.GLU_NURBS_VERTEX: c.GLU_NURBS_VERTEX_DATA,
    c.GLU_NURBS_NORMAL: c.GLU_NURBS_NORMAL_DATA,
    c.GLU_NURBS_COLOR: c.GLU_NURBS_COLOR_DATA,
    c.GLU_NURBS_TEXTURE_COORD: c.GLU_NURBS_TEXTURE_COORD_DATA,
    c.GLU_NURBS_END: c.GLU_NURBS_END_DATA,
}
_INITIAL: dict[int, float] = {
    c.GLU_NURBS_MODE: c.GLU_NURBS_RENDERER,
    c.GLU_DISPLAY_MODE: c.GLU_FILL,
    c.GLU_SAMPLING_METHOD: c.GLU_PATH_LENGTH,
    c.GLU_SAMPLING_TOLERANCE: 50,
    c.GLU_PARAMETRIC_TOLERANCE: 0.5,
    c.GLU_U_STEP: 100,
    c.GLU_V_STEP: 100,
    c.GLU_CULLING: False,
    c.GLU_AUTO_LOAD_MATRIX: True,
}
_POLYGON_MODES: dict[float, int | None] = {
    c.GLU_FILL: gl.GL_FILL,
    c.GLU_OUTLINE_POLYGON: gl.GL_LINE,
    c.GLU_OUTLINE_PATCH: None,
}
# The values that a property may take, and libGLU's error for any other.
_CHOICES = {
    c.GLU_NURBS_MODE: ((c.GLU_NURBS_RENDERER, c.GLU_NURBS_TESSELLATOR), c.GLU_INVALID_ENUM),
    c.GLU_DISPLAY_MODE: (tuple(_POLYGON_MODES), c.GLU_INVALID_VALUE),
    c.GLU_SAMPLING_METHOD: (sampling.METHODS, c.GLU_INVALID_VALUE),
}


class GLUnurbs:
    """How NURBS curves and surfaces are sampled and drawn. Make one with gluNewNurbsRenderer."""

    def __init__(self) -> None:
        self._callbacks = Callbacks([*_DATA_FORMS, c.GLU_NURBS_ERROR], _DATA_FORMS)
        self._properties = dict(_INITIAL)
        self._loaded_view = sampling.View(np.eye(4), (2, 2))
        self._shape: Shape | None = None

    def _report(self, error: int) -> None:
        self._callbacks[c.GLU_NURBS_ERROR](error)

    def _fail(self, error: int) -> None:
        """A mistake in a curve or a surface leaves all of it undrawn."""
        if self._shape:
            self._shape.failed = True
        self._report(error)

    def _view(self) -> sampling.View:
        return _view_of(None, None, None) if self._properties[c.GLU_AUTO_LOAD_MATRIX] else self._loaded_view

    def _render(self, shape: Shape) -> None:
        patches = [] if shape.failed else shape.patches(self._properties, self._view, self._report)
        if self._properties[c.GLU_NURBS_MODE] == c.GLU_NURBS_TESSELLATOR:
            output.hand_out(patches, self._callbacks)
        elif patches:
            output.draw(patches, _POLYGON_MODES[self._properties[c.GLU_DISPLAY_MODE]])


def _view_of(model: ArrayLike | None, proj: ArrayLike | None, view: Sequence[int] | None) -> sampling.View:
    _, _, width, height = viewport_of(view)
    return sampling.View(object_to_clip(model, proj), (width, height))


def gluNewNurbsRenderer() -> GLUnurbs:
    """Make a NURBS object that fills surfaces, with edges of at most 50 pixels."""
    return GLUnurbs()


def gluDeleteNurbsRenderer(nurb: GLUnurbs) -> None:
    """Let go of the callbacks. The garbage collector frees the rest."""
    nurb._callbacks.clear()


def gluNurbsCallback(nurb: GLUnurbs, which: int, CallBackFunc: Callback | None) -> None:
    """Set GLU_NURBS_ERROR(code), or one of those that get the primitives in the mode GLU_NURBS_TESSELLATOR.

    They are GLU_NURBS_BEGIN(mode) and _END(), and _VERTEX, _NORMAL, _COLOR and _TEXTURE_COORD, which take an array. A
    callback whose name ends in _DATA also takes what gluNurbsCallbackData gave, last.
    """
    nurb._callbacks.set(which, CallBackFunc)


def gluNurbsCallbackData(nurb: GLUnurbs, userData: Any) -> None:
    """Set the object that is passed to the callbacks whose names end in _DATA."""
    nurb._callbacks.data = userData


gluNurbsCallbackDataEXT = gluNurbsCallbackData


def gluNurbsProperty(nurb: GLUnurbs, property: int, value: float) -> None:
    """Set GLU_NURBS_MODE, GLU_DISPLAY_MODE, GLU_CULLING, GLU_AUTO_LOAD_MATRIX, or how finely to sample.

    GLU_SAMPLING_METHOD chooses among GLU_SAMPLING_TOLERANCE, GLU_PARAMETRIC_TOLERANCE, and GLU_U_STEP with GLU_V_STEP.
    """
    if property not in _INITIAL:
        nurb._report(c.GLU_INVALID_ENUM)
    elif property in _CHOICES and value not in _CHOICES[property][0]:
        nurb._report(_CHOICES[property][1])
    else:
        nurb._properties[property] = bool(value) if isinstance(_INITIAL[property], bool) else float(value)


def gluGetNurbsProperty(nurb: GLUnurbs, property: int, value: Any = None) -> float | None:
    """Return a property, or store it in `value`."""
    if property not in _INITIAL:
        nurb._report(c.GLU_INVALID_ENUM)
    return returned(nurb._properties.get(property, 0), value)


def gluLoadSamplingMatrices(nurb: GLUnurbs, model: ArrayLike, perspective: ArrayLike, view: Sequence[int]) -> None:
    """Give the matrices and the viewport by which to sample and cull while GLU_AUTO_LOAD_MATRIX is off."""
    nurb._loaded_view = _view_of(model, perspective, view)
