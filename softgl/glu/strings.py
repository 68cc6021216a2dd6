"""Error messages, and the version and extension strings."""

from softgl import gl
from softgl.glu import constants as c

__all__ = ["gluCheckExtension", "gluErrorString", "gluGetString"]

_ERRORS = {
    gl.GL_NO_ERROR: b"no error",
    c.GLU_INVALID_ENUM: b"invalid enumerant",
    c.GLU_INVALID_VALUE: b"invalid value",
    c.GLU_OUT_OF_MEMORY: b"out of memory",
    c.GLU_INCOMPATIBLE_GL_VERSION: b"incompatible gl version",
    c.GLU_INVALID_OPERATION: b"invalid operation",
    c.GLU_TESS_MISSING_BEGIN_POLYGON: b"gluTessBeginPolygon() is missing",
    c.GLU_TESS_MISSING_BEGIN_CONTOUR: b"gluTessBeginContour() is missing",
    c.GLU_TESS_MISSING_END_POLYGON: b"gluTessEndPolygon() is missing",
    c.GLU_TESS_MISSING_END_CONTOUR: b"gluTessEndContour() is missing",
    c.GLU_TESS_COORD_TOO_LARGE: b"a coordinate is too large",
    c.GLU_TESS_NEED_COMBINE_CALLBACK: b"need combine callback",
    c.GLU_NURBS_ERROR1: b"the spline's order is out of range",
    c.GLU_NURBS_ERROR2: b"too few knots",
    c.GLU_NURBS_ERROR3: b"the knots leave the spline no domain",
    c.GLU_NURBS_ERROR4: b"the knots decrease",
    c.GLU_NURBS_ERROR5: b"a knot is repeated more often than the order",
    c.GLU_NURBS_ERROR6: b"gluEndCurve() is missing",
    c.GLU_NURBS_ERROR7: b"gluBeginCurve() is missing",
    c.GLU_NURBS_ERROR8: b"no spline gives the positions",
    c.GLU_NURBS_ERROR9: b"a piecewise linear curve can only trim",
    c.GLU_NURBS_ERROR10: b"a curve's domain is missing or given twice",
    c.GLU_NURBS_ERROR11: b"a surface's domain is missing or given twice",
    c.GLU_NURBS_ERROR12: b"gluEndTrim() is missing before gluEndSurface()",
    c.GLU_NURBS_ERROR13: b"gluBeginSurface() is missing before gluEndSurface()",
    c.GLU_NURBS_ERROR14: b"a trimming curve must be of type GLU_MAP1_TRIM_2 or GLU_MAP1_TRIM_3",
    c.GLU_NURBS_ERROR15: b"gluBeginSurface() is missing before gluBeginTrim()",
    c.GLU_NURBS_ERROR16: b"gluEndTrim() is missing before gluBeginTrim()",
    c.GLU_NURBS_ERROR17: b"gluBeginTrim() is missing before gluEndTrim()",
    c.GLU_NURBS_ERROR18: b"a trimming loop has no curve",
    c.GLU_NURBS_ERROR19: b"gluBeginTrim() is missing before gluPwlCurve()",
    c.GLU_NURBS_ERROR20: b"a piecewise linear curve is used twice",
    c.GLU_NURBS_ERROR21: b"a piecewise linear curve is mixed with a spline",
    c.GLU_NURBS_ERROR22: b"the trimming types are for trimming loops, and those take no others",
    c.GLU_NURBS_ERROR23: b"a curve's spline is used twice",
    c.GLU_NURBS_ERROR24: b"a spline is mixed with a piecewise linear curve",
    c.GLU_NURBS_ERROR25: b"a surface's spline is used twice",
    c.GLU_NURBS_ERROR26: b"no such property",
    c.GLU_NURBS_ERROR27: b"gluEndSurface() is missing",
    c.GLU_NURBS_ERROR28: b"trimming loops cross or go the wrong way round",
    c.GLU_NURBS_ERROR29: b"trimming loops cross",
    c.GLU_NURBS_ERROR30: b"unused",
    c.GLU_NURBS_ERROR31: b"the curves of a trimming loop do not join",
    c.GLU_NURBS_ERROR32: b"a knot is not a finite number",
    c.GLU_NURBS_ERROR33: b"the number of points is negative",
    c.GLU_NURBS_ERROR34: b"the stride is negative",
    c.GLU_NURBS_ERROR35: b"no such type of spline",
    c.GLU_NURBS_ERROR36: b"the control points are missing",
    c.GLU_NURBS_ERROR37: b"a piecewise linear curve repeats a point",
}


def gluErrorString(error: int) -> bytes | None:
    """Describe a GL or GLU error code. An unknown code gives None."""
    return _ERRORS.get(error) or gl.GLError(error).description


def gluGetString(name: int) -> bytes | None:
    """Return GLU_VERSION or GLU_EXTENSIONS. Any other name gives None."""
    return {c.GLU_VERSION: b"1.3", c.GLU_EXTENSIONS: b"GLU_EXT_nurbs_tessellator GLU_EXT_object_space_tess"}.get(name)


def gluCheckExtension(extName: str | bytes, extString: str | bytes) -> int:
    """Tell whether a name is one of the words of an extension string."""
    return int(latin1(extName) in latin1(extString).split())


def latin1(text: str | bytes) -> str:
    """Read a C string, which programs pass as either type."""
    return text if isinstance(text, str) else bytes(text).decode("latin-1")
