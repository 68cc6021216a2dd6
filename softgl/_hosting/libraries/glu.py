"""GLU's C forms. Most are softgl.glu's functions as they are; the rest give pointers a length, or adapt callbacks."""

import ctypes
import functools
from collections.abc import Callable
from typing import Any

from softgl import glu
from softgl._binding.current import current
from softgl._hosting.libraries.handles import Handles
from softgl._hosting.libraries.headers import PROTOTYPES, c_type
from softgl._machine.client.data import Address
from softgl._native.backlog import has_context
from softgl._pyopengl.stand_in.glu_objects import control_points
from softgl.errors import GLError
from softgl.glu import constants as c

_objects: Handles[Any] = Handles()
# Each callback's parameters. Six places later comes the form that also takes the program's data; for NURBS too.
_TESS_CALLBACKS = {
    c.GLU_TESS_BEGIN: "enum", c.GLU_TESS_VERTEX: "address", c.GLU_TESS_END: "", c.GLU_TESS_ERROR: "enum",
    c.GLU_TESS_EDGE_FLAG: "byte", c.GLU_TESS_COMBINE: "double* address* float* address*",
}  # fmt: skip
_NURBS_CALLBACKS = {c.GLU_NURBS_BEGIN: "enum", c.GLU_NURBS_END: ""} | dict.fromkeys(
    (c.GLU_NURBS_VERTEX, c.GLU_NURBS_NORMAL, c.GLU_NURBS_COLOR, c.GLU_NURBS_TEXTURE_COORD), "float*"
)
_CALLBACKS = _TESS_CALLBACKS | _NURBS_CALLBACKS
_CALLBACKS |= {which + 6: f"{parameters} address" for which, parameters in _CALLBACKS.items()}


def _call(name: str, *arguments: Any) -> Any:
    kinds = PROTOTYPES[name].parameters
    values = [Address(value) if kind == "void*" else value for value, kind in zip(arguments, kinds, strict=True)]
    if kinds and kinds[0].startswith("GLU"):
        values[0] = _objects.pop(values[0]) if name.startswith("gluDelete") else _objects[values[0]]
    try:
        result = getattr(glu, name)(*values)
    except GLError as error:
        current.machine.error = current.machine.error or error.err
    except RuntimeError:
        if has_context():
            raise
    else:
        return _objects.add(result) if name.startswith("gluNew") else result


def __getattr__(name: str) -> Callable[..., Any]:
    if name not in PROTOTYPES:
        raise AttributeError(name)
    return functools.partial(_call, name)


def gluPickMatrix(x: float, y: float, width: float, height: float, viewport: Any) -> None:
    _call("gluPickMatrix", x, y, width, height, viewport[:4])


def _project(function: Callable[..., Any], point: tuple[float, ...], view: tuple[Any, ...], *places: Any) -> bool:
    model, projection, viewport, *depths = view
    try:
        result = function(*point, model[:16], projection[:16], viewport[:4], *depths)
    except ValueError:
        return False
    for place, value in zip(places, result, strict=True):
        place[0] = value
    return True


def gluProject(*arguments: Any) -> bool:
    return _project(glu.gluProject, arguments[:3], arguments[3:6], *arguments[6:])


def gluUnProject(*arguments: Any) -> bool:
    return _project(glu.gluUnProject, arguments[:3], arguments[3:6], *arguments[6:])


def gluUnProject4(*arguments: Any) -> bool:
    return _project(glu.gluUnProject4, arguments[:4], arguments[4:9], *arguments[9:])


def _to_c(value: Any, kind: str) -> Any:
    if not kind.endswith("*"):
        return value or 0
    return (c_type(kind[:-1]) * len(value))(*(item or 0 for item in value))


def _callback(which: int, address: int) -> Callable[..., Any] | None:
    kinds = _CALLBACKS.get(which, "enum").split()
    function = ctypes.CFUNCTYPE(None, *map(c_type, kinds))(address)

    def call(*arguments: Any) -> None:
        function(*map(_to_c, arguments, kinds))

    def combine(location: Any, vertices: Any, weights: Any, *data: Any) -> int | None:
        values = list(map(_to_c, (location, vertices, weights, [0], *data), kinds))
        function(*values)
        return values[3][0] or None

    return None if not address else combine if which in (c.GLU_TESS_COMBINE, c.GLU_TESS_COMBINE_DATA) else call


def _set_callback(name: str, owner: int, which: int, address: int) -> None:
    try:
        _call(name, owner, which, _callback(which, address))
    except ValueError:  # which libGLU too gives only to the error callback
        _objects[owner]._callbacks[c.GLU_ERROR](c.GLU_INVALID_ENUM)


gluQuadricCallback = functools.partial(_set_callback, "gluQuadricCallback")
gluTessCallback = functools.partial(_set_callback, "gluTessCallback")
gluNurbsCallback = functools.partial(_set_callback, "gluNurbsCallback")


def gluTessVertex(tess: int, location: Any, data: int) -> None:
    _call("gluTessVertex", tess, location[:3], data)


def gluLoadSamplingMatrices(nurb: int, model: Any, projection: Any, viewport: Any) -> None:
    _call("gluLoadSamplingMatrices", nurb, model[:16], projection[:16], viewport[:4])


def gluPwlCurve(nurb: int, count: int, data: Any, stride: int, type: int) -> None:
    _call("gluPwlCurve", nurb, count, control_points(data, type, (count, stride)), stride, type)


def gluNurbsCurve(nurb: int, count: int, knots: Any, stride: int, control: Any, order: int, type: int) -> None:
    points = control_points(control, type, (count - order, stride))
    _call("gluNurbsCurve", nurb, count, knots[: max(count, 0)], stride, points, order, type)


def gluNurbsSurface(nurb: int, s_count: int, s_knots: Any, t_count: int, t_knots: Any, *others: Any) -> None:
    s_stride, t_stride, control, s_order, t_order, type = others
    knots = s_count, s_knots[: max(s_count, 0)], t_count, t_knots[: max(t_count, 0)]
    points = control_points(control, type, (s_count - s_order, s_stride), (t_count - t_order, t_stride))
    _call("gluNurbsSurface", nurb, *knots, s_stride, t_stride, points, s_order, t_order, type)
