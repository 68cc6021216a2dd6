"""Every command that pixel transfer acts on goes the same way, at the time when it is executed."""

from functools import partial

import numpy as np
import pytest

from softgl import gl
from softgl.gl import *
from tests.drawing import *

PIXEL = (200, 100, 40, 255)
TRANSFERRED = (100, 100, 91, 255)
DATA = GL_RGBA, GL_UNSIGNED_BYTE, bytes(PIXEL)
TARGETS = {1: GL_TEXTURE_1D, 2: GL_TEXTURE_2D, 3: GL_TEXTURE_3D}


def texture_commands(n):
    """Calls that put one pixel, from client memory or from the window, in a texture of n dimensions."""
    corner, size, window = (0,) * n, (1,) * n, (0, 0, 1, 1)[: 2 + min(n, 2)]
    calls = {
        f"glTexImage{n}D": (GL_RGBA, *size, 0, *DATA),
        f"glTexSubImage{n}D": (*corner, *size, *DATA),
        f"glCopyTexSubImage{n}D": (*corner, *window),
    }
    if n < 3:
        calls[f"glCopyTexImage{n}D"] = (GL_RGBA, *window, 0)
    return {name: (TARGETS[n], 0, *arguments) for name, arguments in calls.items()}


COMMANDS = {
    "glDrawPixels": (1, 1, *DATA),
    "glCopyPixels": (0, 0, 1, 1, GL_COLOR),
    **texture_commands(1),
    **texture_commands(2),
    **texture_commands(3),
}


def set_transfer():
    glPixelTransferf(GL_RED_SCALE, 0.5)
    glPixelTransferf(GL_BLUE_BIAS, 0.2)


@pytest.fixture(params=COMMANDS)
def command(request, ctx):
    """The call, and a function that returns the pixel that it produced."""
    name, arguments = request.param, COMMANDS[request.param]
    draw([[PIXEL]])
    for n, target in TARGETS.items():
        getattr(gl, f"glTexImage{n}D")(target, 0, GL_RGBA, *(1,) * n, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes(4))
    result = partial(texels, target=arguments[0]) if "Tex" in name else lambda: ctx.color[0, 0]
    return partial(getattr(gl, name), *arguments), result


def test_transfer_acts_on_the_command(command):
    call, result = command
    set_transfer()
    call()
    assert_close(result(), TRANSFERRED)


def test_a_list_uses_the_modes_in_effect_when_it_runs(command):
    call, result = command
    glPixelTransferf(GL_GREEN_SCALE, 0)
    with display_list() as name:
        call()
    glPixelTransferf(GL_GREEN_SCALE, 1)
    set_transfer()
    glCallList(name)
    assert_close(result(), TRANSFERRED)


def test_histogram_and_minmax_see_the_transferred_pixels(command):
    glHistogram(GL_HISTOGRAM, 256, GL_RGBA, GL_FALSE)
    glEnable(GL_HISTOGRAM)
    glEnable(GL_MINMAX)
    set_transfer()
    command[0]()
    counts, extremes = np.zeros((256, 4), np.uint32), np.zeros((2, 4), np.uint8)
    glGetHistogram(GL_HISTOGRAM, GL_FALSE, GL_RGBA, GL_UNSIGNED_INT, counts)
    glGetMinmax(GL_MINMAX, GL_FALSE, GL_RGBA, GL_UNSIGNED_BYTE, extremes)
    assert_close(counts, np.arange(256)[:, None] == TRANSFERRED)
    assert_close(extremes, TRANSFERRED)


def test_transfer_acts_on_reading_and_leaves_the_window_as_it_was(ctx):
    draw([[PIXEL]])
    set_transfer()
    assert_close(read(1), TRANSFERRED)
    assert_only(ctx.color, [[PIXEL]])


def test_transfer_does_not_act_on_getting_a_texture(ctx):
    upload([[PIXEL]])
    set_transfer()
    glPixelTransferf(GL_POST_COLOR_MATRIX_GREEN_SCALE, 0)
    assert_close(texels(), PIXEL)


def test_the_color_matrix_acts_on_copied_pixels_and_not_on_geometry(ctx):
    use_window_coordinates()
    glMatrixMode(GL_COLOR)
    glScalef(2, 3, 1)
    glColor3ub(40, 50, 60)
    glRecti(0, 0, 4, 4)
    glWindowPos2i(8, 0)
    glCopyPixels(0, 0, 4, 4, GL_COLOR)
    assert_close(ctx.color[:4, :4], (40, 50, 60, 255))
    assert_close(ctx.color[:4, 8:12], (80, 150, 60, 255))
