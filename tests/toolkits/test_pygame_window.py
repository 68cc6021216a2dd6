"""pygame's window and mouse. The expected values are those of pygame 2.6 on X11 with Mesa."""

from importlib.util import find_spec
from textwrap import dedent

import pytest

pytestmark = pytest.mark.skipif(not find_spec("pygame"), reason="pygame is not installed")

START = """
import pygame
from pygame.locals import *
from OpenGL.GL import *
pygame.display.init()
screen = pygame.display.set_mode((40, 30), OPENGL | DOUBLEBUF)
"""


@pytest.fixture
def printed(run):
    return lambda source, *options: run(START + dedent(source), *options).stdout.splitlines()[:-1]


def test_the_window_keeps_its_surface_and_context_through_changes_of_mode(printed):
    source = """
        texture = glGenTextures(1)
        glBindTexture(GL_TEXTURE_2D, texture)
        for size, flags in ((50, 30), DOUBLEBUF), ((60, 30), DOUBLEBUF | RESIZABLE), ((70, 30), 0):
            assert pygame.display.set_mode(size, OPENGL | flags) is screen is pygame.display.get_surface()
            assert screen.get_size() == size and glIsTexture(texture) and not screen.copy().get_flags() & OPENGL
            print(screen.get_flags(), glGetIntegerv(GL_VIEWPORT)[2])
        pygame.display.flip()
    """
    assert printed(source) == ["2 40", "18 60", "2 60"]


def test_the_window_is_exposed_and_focused_and_the_pointer_stays_where_it_is_put(printed):
    source = """
        while pygame.event.wait().type != VIDEOEXPOSE:
            pass
        assert {WINDOWEXPOSED, WINDOWFOCUSGAINED, ACTIVEEVENT} <= {event.type for event in pygame.event.get()}
        assert pygame.key.get_focused() and pygame.mouse.get_focused() and pygame.mouse.get_visible()
        pygame.mouse.set_pos(20, 15)
        print([(e.pos, e.rel) for e in pygame.event.get()], pygame.mouse.get_pos(), pygame.mouse.get_rel())
        pygame.mouse.set_cursor(SYSTEM_CURSOR_HAND)
        pygame.event.set_grab(True)
        assert pygame.mouse.get_cursor() == pygame.Cursor(SYSTEM_CURSOR_HAND) and pygame.event.get_grab()
        pygame.display.flip()
    """
    assert printed(source) == ["[((20, 15), (0, 0))] (20, 15) (0, 0)"]


def test_window_events_do_not_delay_a_key_in_a_program_that_takes_one_event_a_frame(printed):
    source = """
        pygame.event.clear()
        for x in range(9):
            pygame.mouse.set_pos(x, 1)
        for frame in range(9):
            if (event := pygame.event.poll()).type == KEYDOWN:
                print(frame, event.scancode)
            pygame.display.flip()
    """
    assert printed(source, "--frames=4", "--keys=2:left") == ["2 80"]


def test_the_mouse_moves_drags_and_scrolls(printed):
    source = """
        pygame.event.clear()
        while True:
            names = "pos", "rel", "buttons", "button", "y"
            events = [[pygame.event.event_name(e.type)[5:], *filter(None, map(e.dict.get, names))]
                      for e in pygame.event.get()]
            mouse = pygame.mouse
            print(events, mouse.get_pos(), mouse.get_rel(), int(mouse.get_pressed()[2]), pygame.key.get_mods())
            pygame.display.flip()
    """
    assert printed(source, "--frames=5", "--mouse=0-1:right@5x6..90x7,3:shift+scroll_up") == [
        "[['Motion', (5, 6), (0, 0), (0, 0, 0)], ['ButtonDown', (5, 6), 3]] (5, 6) (0, 0) 1 0",
        "[['Motion', (39, 7), (85, 1), (0, 0, 1)]] (39, 7) (85, 1) 1 0",
        "[['ButtonUp', (39, 7), 3]] (39, 7) (0, 0) 0 0",
        "[['ButtonDown', (39, 7), 4], ['ButtonUp', (39, 7), 4], ['Wheel', 1]] (39, 7) (0, 0) 0 1",
        "[] (39, 7) (0, 0) 0 0",
    ]


def test_the_window_class_of_pygame_ce_can_draw_with_gl(printed):
    if not hasattr(pytest.importorskip("pygame"), "Window"):
        pytest.skip("this is not pygame-ce")
    source = """
        window = pygame.Window("second", (20, 10), opengl=True)
        window.size = 24, 12
        glClearColor(0, 1, 0, 1)
        glClear(GL_COLOR_BUFFER_BIT)
        print(window.opengl, window.size, list(glReadPixels(23, 11, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)))
        window.flip()
    """
    assert printed(source) == ["True (24, 12) [0, 255, 0]"]
