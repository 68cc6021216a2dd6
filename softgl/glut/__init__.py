"""GLUT with no display. Shapes and text draw on any current context; a window is a context of its own."""

from softgl.glut.bitmap_text import *
from softgl.glut.callbacks import *
from softgl.glut.constants import *
from softgl.glut.loop import *
from softgl.glut.menus import *
from softgl.glut.polyhedra import *
from softgl.glut.queries import *
from softgl.glut.round_shapes import *
from softgl.glut.setup import *
from softgl.glut.stroke_text import *
from softgl.glut.teapot import *
from softgl.glut.windows import *

__all__ = [name for name in dir() if name.startswith(("glut", "GLUT_"))]
