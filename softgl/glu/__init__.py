"""GLU on the current context: projections, mipmaps, quadrics, the tessellator, NURBS and strings."""

from softgl.glu.constants import *
from softgl.glu.mipmaps import *
from softgl.glu.nurbs.definitions import *
from softgl.glu.nurbs.renderer import *
from softgl.glu.projection import *
from softgl.glu.quadrics import *
from softgl.glu.scaling import *
from softgl.glu.strings import *
from softgl.glu.tessellation.tessellator import *

__all__ = [name for name in dir() if name.startswith(("glu", "GLU"))]
