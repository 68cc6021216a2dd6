"""GLU on the current context: projections, quadrics, mipmaps and strings. Tessellation and NURBS are absent."""

from softgl.glu.constants import *
from softgl.glu.images import *
from softgl.glu.projection import *
from softgl.glu.quadrics import *
from softgl.glu.strings import *

__all__ = [name for name in dir() if name.startswith(("glu", "GLU"))]
