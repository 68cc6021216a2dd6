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
}


def gluErrorString(error: int) -> bytes | None:
    """Describe a GL or GLU error code. An unknown code gives None."""
    return _ERRORS.get(error) or gl.GLError(error).description


def gluGetString(name: int) -> bytes | None:
    """Return GLU_VERSION or GLU_EXTENSIONS. Any other name gives None."""
    return {c.GLU_VERSION: b"1.3", c.GLU_EXTENSIONS: b""}.get(name)


def gluCheckExtension(extName: str | bytes, extString: str | bytes) -> int:
    """Tell whether a name is one of the words of an extension string."""
    return int(latin1(extName) in latin1(extString).split())


def latin1(text: str | bytes) -> str:
    """Read a C string, which programs pass as either type."""
    return text if isinstance(text, str) else bytes(text).decode("latin-1")
