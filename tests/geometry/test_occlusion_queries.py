"""Counting the fragments that pass the depth test."""

from softgl.gl import *
from tests.drawing import *


def samples(name):
    assert glGetQueryObjectiv(name, GL_QUERY_RESULT_AVAILABLE)
    return glGetQueryObjectuiv(name, GL_QUERY_RESULT)


def test_a_query_counts_only_what_passes_between_its_begin_and_end():
    glEnable(GL_DEPTH_TEST)
    quad(0, 0, 4, 10, z=0.5)
    glColorMask(0, 0, 0, 0)
    glBeginQuery(GL_SAMPLES_PASSED, 1)
    quad(0, 0, 10, 10)
    glEndQuery(GL_SAMPLES_PASSED)
    quad(20, 20, 30, 30)
    assert samples(1) == 60


def test_images_and_bitmaps_count_and_clears_do_not():
    glEnable(GL_ALPHA_TEST)
    glAlphaFunc(GL_GREATER, 0)
    glBeginQuery(GL_SAMPLES_PASSED, 1)
    draw([[RED, BLANK, GREEN]])
    glBitmap(8, 1, 0, 0, 0, 0, b"\x0b")
    glClear(GL_COLOR_BUFFER_BIT)
    glEndQuery(GL_SAMPLES_PASSED)
    assert samples(1) == 2 + 3


def test_a_query_starts_from_zero_each_time_and_can_be_in_a_list():
    with display_list() as name:
        glBeginQuery(GL_SAMPLES_PASSED, 1)
        quad(0, 0, 3, 3)
        glEndQuery(GL_SAMPLES_PASSED)
    glCallLists([name, name])
    assert samples(1) == 9


def test_a_name_is_a_query_from_its_first_use_until_it_is_deleted():
    (name,) = glGenQueries(1)
    assert not glIsQuery(name)
    glBeginQuery(GL_SAMPLES_PASSED, name)
    assert glGetQueryiv(GL_SAMPLES_PASSED, GL_CURRENT_QUERY) == name
    glEndQuery(GL_SAMPLES_PASSED)
    assert glIsQuery(name)
    glDeleteQueries([name])
    assert not glIsQuery(name)


def test_queries_do_not_nest_and_have_no_result_while_active():
    for command, arguments in (glEndQuery, [GL_SAMPLES_PASSED]), (glBeginQuery, [GL_SAMPLES_PASSED, 0]), (samples, [9]):
        with gl_error(GL_INVALID_OPERATION):
            command(*arguments)
    glBeginQuery(GL_SAMPLES_PASSED, 1)
    for command, arguments in (glBeginQuery, [GL_SAMPLES_PASSED, 2]), (samples, [1]):
        with gl_error(GL_INVALID_OPERATION):
            command(*arguments)
