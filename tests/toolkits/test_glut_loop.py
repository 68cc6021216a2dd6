"""GLUT's windows, callbacks and menus, in this process."""

from collections import deque
from contextlib import suppress

import pytest

from softgl._runner.input_script import parse_input
from softgl._windowing.desktop import Desktop, desktop
from softgl.gl import *
from softgl.glut import *

RED, GREEN, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 0)


class Enough(Exception):
    pass


@pytest.fixture(autouse=True)
def fresh_glut(ctx):
    glutInit()
    yield
    glutExit()
    vars(desktop).update(vars(Desktop()))


def frames(count, keys=None, mouse=None):
    images = []

    def take(number, picture):
        images.append(picture())
        if len(images) == count:
            raise Enough

    desktop.on_frame = take
    desktop.devices.script = deque(parse_input([keys] if keys else [], [mouse] if mouse else [], count))
    with suppress(Enough):
        glutMainLoop()
    return images


def colours(*args):
    return [image.getpixel((0, 0)) for image in frames(*args)]


def clear(colour):
    glClearColor(*(level / 255 for level in colour), 1)
    glClear(GL_COLOR_BUFFER_BIT)


def test_the_default_window_is_300_square_and_black_with_depth_only():
    glutCreateWindow(b"")
    sizes = [GLUT_WINDOW_DEPTH_SIZE, GLUT_WINDOW_STENCIL_SIZE, GLUT_WINDOW_ACCUM_RED_SIZE, GLUT_WINDOW_DOUBLEBUFFER]
    assert [glutGet(name) for name in (*sizes, GLUT_WINDOW_ALPHA_SIZE)] == [24, 0, 0, 0, 0]
    glutDisplayFunc(glutSwapBuffers)
    assert frames(1)[0].getcolors() == [(300 * 300, BLACK)]


@pytest.mark.parametrize(
    "ask",
    [
        lambda: glutInitDisplayMode(GLUT_DOUBLE | GLUT_ALPHA | GLUT_STENCIL | GLUT_ACCUM),
        lambda: glutInitDisplayString("rgb alpha double stencil>=2 acc index=0"),
    ],
)
def test_alpha_stencil_and_accumulation_come_when_asked_for(ask):
    ask()
    glutCreateWindow(b"")
    names = [GL_DEPTH_BITS, GL_STENCIL_BITS, GL_ACCUM_RED_BITS, GL_DOUBLEBUFFER, GL_ALPHA_BITS]
    assert [glGetIntegerv(name) for name in names] == [24, 8, 16, 1, 8]


def test_reshape_comes_first_then_due_timers_display_and_idle():
    log = []
    glutCreateWindow(b"")
    glutTimerFunc(0, log.append, "timer")
    glutIdleFunc(lambda: (log.append("idle"), glutPostRedisplay()))
    glutDisplayFunc(lambda: (log.append("display"), glutSwapBuffers()))
    glutVisibilityFunc(log.append)
    glutReshapeFunc(lambda *size: log.append(size))
    glutReshapeWindow(20, 10)
    assert [image.size for image in frames(2)] == [(20, 10)] * 2
    assert log == [(20, 10), GLUT_VISIBLE, "timer", "display", "idle", "display"]


@pytest.mark.parametrize("mode", [GLUT_SINGLE, GLUT_DOUBLE])
def test_a_display_callback_that_draws_without_swapping_is_a_frame(mode):
    glutInitDisplayMode(mode)
    glutCreateWindow(b"")
    glutDisplayFunc(lambda: clear(RED))
    assert colours(1) == [RED]


def test_what_is_drawn_after_the_swap_is_not_another_frame():
    glutInitDisplayMode(GLUT_DOUBLE)
    glutCreateWindow(b"")
    glutDisplayFunc(lambda: (clear(RED), glutSwapBuffers(), clear(GREEN)))
    glutIdleFunc(glutPostRedisplay)
    assert colours(2) == [RED, RED]


def test_drawing_from_idle_shows_in_a_single_buffer():
    glutCreateWindow(b"")
    glutDisplayFunc(lambda: clear(RED))
    glutIdleFunc(lambda: clear(GREEN))
    assert colours(2) == [RED, GREEN]


def test_drawing_from_before_the_loop_shows():
    glutCreateWindow(b"")
    glutDisplayFunc(clear(RED))  # A common slip, which real GLUT forgives.
    assert colours(1) == [RED]


@pytest.mark.parametrize("idle", [None, lambda: None])
def test_a_still_window_repeats_its_picture_until_a_key_changes_it(idle):
    pending = [RED, GREEN]
    glutCreateWindow(b"")
    glutDisplayFunc(lambda: clear(pending.pop(0)))
    glutKeyboardFunc(lambda *key: glutPostRedisplay())
    glutIdleFunc(idle)
    assert colours(4, "2:x") == [RED, RED, GREEN, GREEN]


@pytest.mark.parametrize(("delay", "expected"), [(0, [0, 20, 40]), (3_600_000, [0, 3_600_000, 7_200_000])])
def test_time_moves_by_a_frame_or_to_the_next_timer(delay, expected):
    def tick(value):
        glutPostRedisplay()
        glutTimerFunc(delay, tick, value)

    times, desktop.fps = [], 50
    glutCreateWindow(b"")
    glutDisplayFunc(lambda: (times.append(glutGet(GLUT_ELAPSED_TIME)), glutSwapBuffers()))
    glutTimerFunc(delay, tick, 0)
    frames(3)
    assert times == expected


def test_keys_reach_their_callbacks_as_glut_gives_them():
    log = []
    glutCreateWindow(b"")
    glutDisplayFunc(glutSwapBuffers)
    glutKeyboardFunc(lambda key, x, y: log.append((key, glutGetModifiers())))
    glutKeyboardUpFunc(lambda key, x, y: log.append(key))
    glutSpecialFunc(lambda key, x, y: log.append(key))
    frames(5, "0:A,1:ctrl+s,2:Esc,3:page_up,4:comma")
    assert log == [
        *[(b"A", GLUT_ACTIVE_SHIFT), b"A", (b"\x13", GLUT_ACTIVE_CTRL), b"\x13", (b"\x1b", 0), b"\x1b"],
        *[GLUT_KEY_PAGE_UP, (b",", 0)],
    ]


def test_a_key_precedes_its_frame_when_idle_does_the_drawing():
    def draw():
        clear(shades[-1])
        glutSwapBuffers()

    shades = [RED]
    glutCreateWindow(b"")
    glutDisplayFunc(draw)
    glutIdleFunc(draw)
    glutKeyboardFunc(lambda *key: shades.append(GREEN))
    assert colours(2, "1:x") == [RED, GREEN]


def test_subwindows_make_one_frame_with_their_parent():
    parent = glutCreateWindow(b"")
    glutDisplayFunc(lambda: (clear(RED), glutSwapBuffers()))
    glutCreateSubWindow(parent, 10, 20, 30, 40)
    glutDisplayFunc(lambda: (clear(GREEN), glutSwapBuffers()))
    assert glutGet(GLUT_WINDOW_PARENT) == parent
    assert frames(1)[0].getchannel("G").getbbox() == (10, 20, 40, 60)


def test_an_index_window_shows_through_its_colour_map():
    glutInitDisplayMode(GLUT_INDEX)
    glutCreateWindow(b"")
    glutSetColor(5, 0, 1, 0)
    assert glutGetColor(5, GLUT_GREEN) == 1
    glutDisplayFunc(lambda: (glClearIndex(5), glClear(GL_COLOR_BUFFER_BIT)))
    assert colours(1) == [GREEN]


def test_game_mode_and_full_screen_change_the_size():
    glutGameModeString("64x48:32@60")
    glutEnterGameMode()
    glutDisplayFunc(lambda: (glutSwapBuffers(), glutFullScreen()))
    screen = glutGet(GLUT_SCREEN_WIDTH), glutGet(GLUT_SCREEN_HEIGHT)
    assert [image.size for image in frames(2)] == [(64, 48), screen]


def test_leaving_the_loop_closes_windows_and_exits_unless_told_to_return():
    closed = []
    glutCreateWindow(b"")
    glutCloseFunc(lambda: closed.append(glutGetWindow()))
    glutIdleFunc(glutLeaveMainLoop)
    with pytest.raises(SystemExit):
        glutMainLoop()
    glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_GLUTMAINLOOP_RETURNS)
    glutCreateWindow(b"")
    glutIdleFunc(glutLeaveMainLoop)
    glutMainLoop()
    assert closed == [1]


def test_destroying_the_last_window_ends_the_program_unless_told_to_return():
    def run_until_q():
        window = glutCreateWindow(b"")
        glutDisplayFunc(lambda: clear(RED))
        glutKeyboardFunc(lambda *key: glutDestroyWindow(window))
        return colours(5, "1:q")

    glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_CONTINUE_EXECUTION)
    assert run_until_q() == [RED]
    with pytest.raises(SystemExit, match="0"):
        run_until_q()


def test_a_single_round_of_the_loop_runs_due_timers_before_the_display():
    log = []
    glutCreateWindow(b"")
    glutDisplayFunc(lambda: log.append("display"))
    glutTimerFunc(0, log.append, "timer")
    glutMainLoopEvent()
    assert log == ["timer", "display"]


@pytest.mark.parametrize(("geometry", "corner"), [("123x77+5+6", [5, 6]), ("=123x77-0-3", [1920 - 123, 1000])])
def test_init_obeys_and_takes_out_its_own_arguments(geometry, corner):
    left = glutInit(["x", "-geometry", geometry, "a", "-display", ":0", "-sync", "-gldebug", "-direct", "b"])
    assert left == [b"x", b"a", b"b"]
    glutCreateWindow(b"")
    names = [GLUT_WINDOW_WIDTH, GLUT_WINDOW_HEIGHT, GLUT_WINDOW_X, GLUT_WINDOW_Y]
    assert [glutGet(name) for name in names] == [123, 77, *corner]


def listen(log, *setters):
    for setter in setters:
        setter(lambda *args, name=setter.__name__[4:-4]: log.append((desktop.frames, name, *args)))


def test_the_mouse_moves_clicks_and_drags():
    log = []
    glutCreateWindow(b"")
    glutDisplayFunc(glutSwapBuffers)
    listen(log, glutMouseFunc, glutMotionFunc, glutPassiveMotionFunc, glutEntryFunc, glutKeyboardFunc)
    frames(6, "5:k", "0:move@1x2,1:right,2-4:drag@10x10..30x50")
    assert log == [
        *[(0, "Entry", GLUT_ENTERED), (0, "PassiveMotion", 1, 2)],
        *[(1, "Mouse", GLUT_RIGHT_BUTTON, GLUT_DOWN, 1, 2), (2, "Mouse", GLUT_RIGHT_BUTTON, GLUT_UP, 1, 2)],
        *[(2, "PassiveMotion", 10, 10), (2, "Mouse", GLUT_LEFT_BUTTON, GLUT_DOWN, 10, 10)],
        *[(3, "Motion", 20, 30), (4, "Motion", 30, 50), (5, "Mouse", GLUT_LEFT_BUTTON, GLUT_UP, 30, 50)],
        (5, "Keyboard", b"k", 30, 50),
    ]


@pytest.mark.parametrize(
    ("setters", "expected"),
    [
        ([glutMouseFunc], [(0, "Mouse", 4, GLUT_DOWN, 3, 4), (0, "Mouse", 4, GLUT_UP, 3, 4)]),
        ([glutMouseFunc, glutMouseWheelFunc], [(0, "MouseWheel", 0, -1, 3, 4)]),
    ],
)
def test_the_wheel_is_a_pair_of_buttons_unless_it_has_a_callback(setters, expected):
    log = []
    glutCreateWindow(b"")
    glutDisplayFunc(glutSwapBuffers)
    listen(log, *setters)
    frames(1, None, "0:scroll_down@3x4")
    assert log == expected


def test_a_drag_stays_with_the_subwindow_where_it_began():
    log = []
    parent = glutCreateWindow(b"")
    glutDisplayFunc(glutSwapBuffers)
    glutMouseFunc(lambda *args: log.append(("parent", *args)))
    glutCreateSubWindow(parent, 10, 20, 30, 40)
    glutMouseFunc(lambda *args: log.append((glutGetModifiers(), *args)))
    frames(3, None, "0:ctrl+drag@15x25..5x5,2:middle")
    assert log == [
        (GLUT_ACTIVE_CTRL, GLUT_LEFT_BUTTON, GLUT_DOWN, 5, 5),
        (GLUT_ACTIVE_CTRL, GLUT_LEFT_BUTTON, GLUT_UP, -5, -15),
        ("parent", GLUT_MIDDLE_BUTTON, GLUT_DOWN, 5, 5),
    ]


def test_a_warp_is_heard_of_once_and_the_pointer_stays_there():
    def look(x, y):
        log.append((x, y))
        glutWarpPointer(150, 150)

    log = []
    glutCreateWindow(b"")
    glutDisplayFunc(glutSwapBuffers)
    glutPassiveMotionFunc(look)
    frames(4, None, "1-2:move@160x150")
    assert log == [(160, 150), (150, 150)] * 2


def test_a_menu_entry_is_chosen_by_its_labels_and_its_button_gives_no_click():
    log = []
    glutCreateWindow(b"")
    glutDisplayFunc(glutSwapBuffers)
    inner = glutCreateMenu(lambda value: log.append((glutGetMenu(), value)))
    glutAddMenuEntry(b"Red, dark", 7)
    glutCreateMenu(log.append)
    glutAddMenuEntry("On/off", inner)
    glutAddSubMenu("Colour", inner)
    glutAttachMenu(GLUT_RIGHT_BUTTON)
    listen(log, glutMouseFunc)
    frames(3, None, "0:menu=colour/Red, dark,1:menu=On/off,2:right")
    assert log == [(inner, 7), inner]
    with pytest.raises(LookupError, match="entries are: 'On/off', 'Colour/Red, dark'"):
        frames(1, None, "0:menu=Blue")


def test_menus_keep_their_items():
    glutCreateWindow(b"")
    inner, outer = glutCreateMenu(print), glutCreateMenu(print)
    glutAddMenuEntry("one", 1)
    glutAddSubMenu("more", inner)
    glutAttachMenu(GLUT_RIGHT_BUTTON)
    assert (glutGetMenu(), glutGet(GLUT_MENU_NUM_ITEMS)) == (outer, 2)
    glutRemoveMenuItem(1)
    assert glutGet(GLUT_MENU_NUM_ITEMS) == 1
    glutSetMenu(inner)
    assert glutGet(GLUT_MENU_NUM_ITEMS) == 0
    glutDestroyMenu(inner)
    assert glutGetMenu() == 0
