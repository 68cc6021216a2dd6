"""With no colour to write, whole blocks are joined into rows. The depths must be those that coloured drawing leaves."""

import numpy as np
import pytest

from softgl.gl import *

CORNERS = np.random.default_rng(3).uniform(-1.4, 1.4, (18, 3)).astype(np.float32)


def depths_after_drawing(ctx, function, colored):
    glColorMask(*[colored] * 4)
    glClearDepth(0.5)
    glClear(GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    glDepthFunc(function)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(3, GL_FLOAT, 0, CORNERS)
    glDrawArrays(GL_TRIANGLES, 0, len(CORNERS))
    return glReadPixels(0, 0, ctx.width, ctx.height, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT)


@pytest.mark.parametrize("bits", [16, 24, 32])
@pytest.mark.parametrize("function", [GL_LESS, GL_GEQUAL, GL_NOTEQUAL, GL_ALWAYS])
def test_depths_do_not_depend_on_the_color_mask(new_context, bits, function):
    ctx = new_context(301, 77, depth_bits=bits)
    masked, colored = (depths_after_drawing(ctx, function, colored) for colored in (False, True))
    assert len(np.unique(colored)) > 100
    assert np.array_equal(masked, colored)
