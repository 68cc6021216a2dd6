"""Numbers that are huge or not numbers. Each case runs under a cap on memory and processor time."""

import pytest

from tests.processes import run

CAPPED = """
import resource, warnings
warnings.simplefilter("error"), warnings.simplefilter("ignore", softgl.GLWarning)
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (200, 200))
ctx = softgl.GLContext(32, 32)
ctx.make_current()
BIG, WILD, WHITE = 2**31 - 1, (np.nan, np.inf, -np.inf, 1e30, -1e30), np.full((1, 1, 4), 255, np.uint8)

def draw(mode, *vertices):
    glBegin(mode), [glVertex2f(*vertex) for vertex in vertices], glEnd()

def lit():
    return int(np.count_nonzero(ctx.color[..., 0]))

def error_of(function, *arguments):
    try:
        function(*arguments)
    except GLError as error:
        return error.err
"""
CASES = {
    "a primitive with a vertex that is not finite is dropped": """
        for mode in range(1, 10):
            for value in WILD[:3]:
                draw(mode, (value, 0), (0.5, value), (value, value), (0, value))
        assert lit() == 0
    """,
    "a triangle of any size covers the window": """
        for size in 1e3, 1e9, 1e30:
            glClear(GL_COLOR_BUFFER_BIT), draw(GL_TRIANGLES, (-size, -size), (size, -size), (0, size))
            assert lit() == 32 * 32, size
    """,
    "colours clamp, and NaN is zero": """
        glColor4f(1e30, np.nan, -np.inf, np.inf), glRectf(-1, -1, 1, 1)
        assert (ctx.color == (255, 0, 0, 255)).all()
        glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, [np.nan, 1e30, np.inf, -1e30])
        assert ctx.color[0, 0].tolist() == [0, 255, 255, 0]
    """,
    "any texture coordinate samples the texture": """
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, WHITE), glEnable(GL_TEXTURE_2D)
        for value in WILD:
            glClear(GL_COLOR_BUFFER_BIT), glTexCoord4f(value, 1, 1, value), glRectf(-1, -1, 1, 1)
            assert lit() == 32 * 32
    """,
    "a huge zoom costs only what is visible": """
        for value in WILD:
            glPixelZoom(value, value), glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, WHITE)
        glClear(GL_COLOR_BUFFER_BIT), glPixelZoom(1e30, 1e30), glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, WHITE)
        assert lit() == 32 * 32
    """,
    "huge rectangles and viewports cost only what is visible": """
        glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, WHITE)
        glWindowPos2i(1, 0), glCopyPixels(0, 0, BIG, BIG, GL_COLOR)
        assert lit() == 2
        glEnable(GL_SCISSOR_TEST), glScissor(-BIG // 2, -BIG // 2, BIG, BIG)
        glViewport(BIG, BIG, BIG, BIG), glRectf(-1, -1, 1, 1)
        assert lit() == 2
        glViewport(0, 0, BIG, BIG), glRectf(-1, -1, 1, 1)
        assert lit() == 32 * 32
    """,
    "huge points and lines stop at the largest size": """
        glPointSize(1e30), glLineWidth(np.inf)
        for mode, smooth in (GL_POINTS, GL_POINT_SMOOTH), (GL_LINES, GL_LINE_SMOOTH):
            for switch in glDisable, glEnable:
                glClear(GL_COLOR_BUFFER_BIT), switch(smooth), draw(mode, (-1, 0), (1, 0))
                assert lit() == 32 * 32
    """,
    "huge ranges of names cost only what exists": """
        first = glGenLists(BIG)
        assert glIsList(first + BIG - 1) and not glIsList(first + BIG)
        glDeleteLists(first + 1, BIG)
        assert glIsList(first) and not glIsList(first + 1)
        assert error_of(glGenTextures, BIG) == GL_OUT_OF_MEMORY
    """,
    "a list that calls itself ends": """
        for calls, least in (1, 64), (2, 64):
            glNewList(1, GL_COMPILE), glTranslatef(1, 0, 0), [glCallList(1) for _ in range(calls)], glEndList()
            glLoadIdentity(), glCallList(1)
            ran = glGetDoublev(GL_MODELVIEW_MATRIX)[3, 0]
            assert ran == least if calls == 1 else least < ran < 10_000
    """,
    "a failed allocation is an error, and the context still works": """
        assert error_of(glReadPixels, 0, 0, BIG, BIG, GL_RGBA, GL_FLOAT) == GL_OUT_OF_MEMORY
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        for size in 2**32 - 1, 2**62:
            assert error_of(glBufferData, GL_ARRAY_BUFFER, size, None, GL_STATIC_DRAW) == GL_OUT_OF_MEMORY
        assert glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE) == 0
        glRectf(-1, -1, 1, 1)
        assert lit() == 32 * 32
    """,
    "skips and row lengths that overflow are refused": """
        for name in GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_IMAGES:
            glPixelStorei(name, BIG)
            arguments = GL_TEXTURE_3D, 0, GL_RGBA, 2, 2, 2, 0, GL_RGBA, GL_FLOAT, bytes(128)
            assert error_of(glTexImage3D, *arguments) == GL_INVALID_OPERATION
    """,
    "indices past the end of an array are refused": """
        glEnableClientState(GL_VERTEX_ARRAY), glVertexPointer(2, GL_FLOAT, 0, np.zeros((3, 2), np.float32))
        assert error_of(glDrawArrays, GL_POINTS, BIG, BIG) == GL_INVALID_OPERATION
        assert error_of(glDrawElements, GL_POINTS, 2, GL_UNSIGNED_INT, [0, 3]) == GL_INVALID_OPERATION
        assert error_of(glArrayElement, 3) == GL_INVALID_OPERATION
        assert lit() == 0
    """,
}


@pytest.mark.parametrize("behaviour", CASES)
def test_extreme_input(behaviour):
    assert run(CAPPED + "if True:" + CASES[behaviour].rstrip() + "\nprint('survived')") == "survived"
