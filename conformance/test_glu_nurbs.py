"""softgl's NURBS against libGLU's, both drawing on Mesa. They sample at other places, so pictures are compared."""

import ctypes

import numpy as np
import pytest
from scipy import ndimage

from conformance.libglu import SIZE, libraries, real, use_mesa
from softgl import gl, glu
from tests.outlines import KINDS

pytestmark = pytest.mark.mesa
CUBIC = np.float32([0, 0, 0, 0, 1, 1, 1, 1])
BORDER = np.float32([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])


@pytest.fixture(autouse=True)
def mesa(monkeypatch):
    yield from use_mesa(monkeypatch)


class Ours:
    """A NURBS object, with the calls that take it as methods."""

    def __init__(self):
        self.nurb, self.errors = glu.gluNewNurbsRenderer(), []
        self.NurbsCallback(glu.GLU_ERROR, self.errors.append)

    def __getattr__(self, name):
        return lambda *arguments: getattr(glu, f"glu{name}")(self.nurb, *arguments)

    def curve(self, knots, control, target):
        self.NurbsCurve(len(knots), knots, control.shape[1], control, len(knots) - len(control), target)

    def surface(self, s, t, control, target=gl.GL_MAP2_VERTEX_3):
        rows, columns, size = control.shape
        self.NurbsSurface(len(s), s, len(t), t, columns * size, size, control, len(s) - rows, len(t) - columns, target)

    def lines(self, points):
        """In short steps, because libGLU draws each as a straight line in space, where softgl follows the surface."""
        points = np.vstack([*np.linspace(points[:-1], points[1:], 20, endpoint=False, axis=1), points[-1]])
        self.PwlCurve(len(points), points, 2, glu.GLU_MAP1_TRIM_2)


class Theirs(Ours):
    def __init__(self):
        libraries()[1].gluNewNurbsRenderer.restype = ctypes.c_void_p
        self.nurb, self.errors, self.kept = ctypes.c_void_p(real("gluNewNurbsRenderer")), [], []
        self.NurbsCallback(glu.GLU_ERROR, ctypes.CFUNCTYPE(None, ctypes.c_uint)(self.errors.append))

    def __getattr__(self, name):
        def call(*arguments):
            if name == "NurbsProperty":
                arguments = arguments[0], ctypes.c_float(arguments[1])
            self.kept.append([np.ascontiguousarray(a, "f4") if isinstance(a, np.ndarray) else a for a in arguments])
            return real(f"glu{name}", self.nurb, *self.kept[-1])

        return call


def pictures(draw, **properties):
    """Ours and theirs, lit, with back faces in red."""
    gl.glMatrixMode(gl.GL_PROJECTION), gl.glLoadIdentity(), glu.gluPerspective(35, 1, 1, 9)
    gl.glMatrixMode(gl.GL_MODELVIEW), gl.glLoadIdentity(), glu.gluLookAt(1.1, -1, 1.9, 0.5, 0.5, 0.1, 0, 0, 1)
    for switch in gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_AUTO_NORMAL, gl.GL_DEPTH_TEST, gl.GL_COLOR_MATERIAL:
        gl.glEnable(switch)
    gl.glLightModeli(gl.GL_LIGHT_MODEL_TWO_SIDE, 1), gl.glMaterialfv(gl.GL_BACK, gl.GL_EMISSION, (1, 0, 0, 1))
    for nurbs in Ours(), Theirs():
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
        for name, value in ({"SAMPLING_TOLERANCE": 6} | properties).items():
            nurbs.NurbsProperty(getattr(glu, f"GLU_{name}"), value)
        draw(nurbs)
        pixels = np.zeros((SIZE, SIZE, 4), np.uint8)
        gl.glReadPixels(0, 0, SIZE, SIZE, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels)
        assert nurbs.errors == []
        yield pixels.astype(int)


def assert_alike(draw, share=0.01, **properties):
    ours, theirs = pictures(draw, **properties)
    drawn = np.count_nonzero(theirs[..., 3])
    assert drawn > 100 and np.count_nonzero(np.abs(ours - theirs).max(axis=2) > 8) <= share * drawn


def knots_for(random, count):
    order = random.integers(3, 6)
    return np.float32([0] * order + sorted(random.uniform(0.1, 0.9, count - order)) + [1] * order)


def sheet(random, rows=6, columns=5):
    return np.dstack([*np.mgrid[0 : 1 : rows * 1j, 0 : 1 : columns * 1j], random.uniform(0, 0.2, (rows, columns))])


@pytest.mark.parametrize("seed", range(10))
def test_a_surface_with_weights_and_colours(seed):
    random = np.random.default_rng(seed)
    s, t, colors = knots_for(random, 6), knots_for(random, 5), random.uniform(0.3, 1, (4, 4, 4))
    control = np.dstack([sheet(random), np.ones((6, 5))]) * random.uniform(0.7, 1.4, (6, 5, 1))

    def draw(nurbs):
        nurbs.BeginSurface()
        nurbs.surface(CUBIC, CUBIC, colors, gl.GL_MAP2_COLOR_4), nurbs.surface(s, t, control, gl.GL_MAP2_VERTEX_4)
        nurbs.EndSurface()

    assert_alike(draw)


@pytest.mark.parametrize("seed", range(15))
def test_a_surface_trimmed_to_a_random_outline(seed):
    random = np.random.default_rng(seed)
    s, t, control, loops = knots_for(random, 6), knots_for(random, 5), sheet(random), KINDS["stars"](random)

    def draw(nurbs):
        nurbs.BeginSurface(), nurbs.surface(s, t, control)
        for loop in loops:
            nurbs.BeginTrim(), nurbs.lines(np.vstack([loop, loop[0]])), nurbs.EndTrim()
        nurbs.EndSurface()

    assert_alike(draw)


def with_a_hole(nurbs):
    nurbs.BeginSurface(), nurbs.surface(CUBIC, CUBIC, sheet(np.random.default_rng(0), 4, 4))
    nurbs.BeginTrim(), nurbs.lines(BORDER), nurbs.EndTrim(), nurbs.BeginTrim()
    nurbs.curve(CUBIC, np.array([(0.2, 0.5), (0.25, 0.9), (0.75, 0.9), (0.8, 0.5)]), glu.GLU_MAP1_TRIM_2)
    nurbs.lines(np.array([(0.8, 0.5), (0.5, 0.2), (0.2, 0.5)]))
    nurbs.EndTrim(), nurbs.EndSurface()


@pytest.mark.parametrize(
    "properties",
    [
        {},
        {"SAMPLING_METHOD": glu.GLU_DOMAIN_DISTANCE},
        {"SAMPLING_METHOD": glu.GLU_PARAMETRIC_ERROR, "PARAMETRIC_TOLERANCE": 0.05},
        {"SAMPLING_METHOD": glu.GLU_OBJECT_PATH_LENGTH, "SAMPLING_TOLERANCE": 0.04},
        {"SAMPLING_METHOD": glu.GLU_OBJECT_PARAMETRIC_ERROR, "PARAMETRIC_TOLERANCE": 0.0003},
        {"CULLING": 1},
    ],
    ids=str,
)
def test_a_hole_of_a_spline_and_lines_by_each_method(properties):
    gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)  # which GLU_FILL overrides
    assert_alike(with_a_hole, **properties)


def test_the_outline_of_a_trimmed_patch():
    ours, theirs = (p[..., 3] > 0 for p in pictures(with_a_hole, DISPLAY_MODE=glu.GLU_OUTLINE_PATCH))
    assert theirs.sum() > 500 and (ours != theirs).sum() < 0.1 * theirs.sum()


@pytest.mark.parametrize("seed", range(10))
def test_a_curve_has_the_same_vertices_by_domain_distance_and_the_same_path_by_length(seed):
    random = np.random.default_rng(seed)
    knots, control = knots_for(random, 7), random.random((7, 3))

    def draw(nurbs):
        nurbs.BeginCurve(), nurbs.curve(knots, control, gl.GL_MAP1_VERTEX_3), nurbs.EndCurve()

    assert_alike(draw, SAMPLING_METHOD=glu.GLU_DOMAIN_DISTANCE, U_STEP=15)
    ours, theirs = (pixels[..., 3] > 0 for pixels in pictures(draw))
    for one, other in (ours, theirs), (theirs, ours):
        assert ndimage.maximum_filter(one, 3)[other].all()


MISTAKES = [
    *([name] for name in ("EndCurve", "EndSurface", "BeginTrim", "EndTrim")),
    ["BeginCurve", "BeginCurve"],
    ["BeginSurface", "BeginSurface"],
    ["BeginSurface", "EndTrim"],
    ["BeginSurface", "BeginTrim", "BeginTrim"],
    ["BeginSurface", "BeginTrim", "EndTrim"],
    ["BeginSurface", "BeginTrim", "EndSurface"],
    [("lines", BORDER)],
    [("NurbsProperty", 5, 1)],
    *([("NurbsProperty", name, 5)] for name in (glu.GLU_DISPLAY_MODE, glu.GLU_SAMPLING_METHOD, glu.GLU_NURBS_MODE)),
    [("curve", CUBIC, np.zeros((4, 3)), 5)],
    *(
        [("curve", np.float32(knots), np.zeros((4, 3)), gl.GL_MAP1_VERTEX_3)]
        for knots in ([0, 0, 1, 1], [0] * 5 + [1] * 4, [0] * 8, [0, 0, 2, 1, 3, 3], [0, 0, 1, 1, 1, 2])
    ),
]


@pytest.mark.parametrize("calls", MISTAKES)
def test_a_mistake_is_the_same_error(calls):
    ours, theirs = Ours(), Theirs()
    for nurbs in ours, theirs:
        for name, *arguments in ([call] if isinstance(call, str) else call for call in calls):
            getattr(nurbs, name)(*arguments)
    assert ours.errors[0] == theirs.errors[0]


def test_the_properties_start_the_same():
    for name in glu.GLU_NURBS_MODE, *range(glu.GLU_AUTO_LOAD_MATRIX, glu.GLU_V_STEP + 1):
        value = ctypes.c_float()
        Theirs().GetNurbsProperty(name, ctypes.byref(value))
        assert Ours().GetNurbsProperty(name) == value.value
