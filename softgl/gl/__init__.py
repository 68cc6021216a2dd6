"""Every gl* function and GL_* constant. The functions act on the context that is current in the calling thread.

They take their C arguments, with an array wherever C has a pointer, and PyOpenGL's forms too.
"""

from softgl._binding.importing import uncollected as _uncollected
from softgl.errors import GLError as _GLError

with _uncollected():
    from softgl._binding import current as _current
    from softgl._binding import namespace as _namespace
    from softgl._pyopengl.calls import constants as _constants

    _functions = _namespace.Namespace(_current.current)
    _public = {
        **_constants.named_constants(),
        **_constants.TYPES,
        **{name: _functions.python_form(name) for name in sorted(_namespace.NAMES)},
        "GLError": _GLError,
    }
globals().update(_public)
__all__ = list(_public)
