import re
from importlib.util import find_spec
from inspect import isfunction
from types import SimpleNamespace

import pytest
from PIL import Image

from softgl._hosting.glfw import contents_of


def colours(folder):
    return [Image.open(path).convert("RGB").getpixel((0, 0)) for path in sorted(folder.glob("demo*.png"))]


@pytest.fixture
def needs_pygame():
    if not find_spec("pygame"):
        pytest.skip("pygame is not installed")


@pytest.mark.usefixtures("needs_pygame")
def test_pygame_window_clock_and_keys(run, tmp_path):
    Image.new("RGBA", (2, 2), (0, 0, 255, 255)).save(tmp_path / "blue.png")
    source = """
        import pygame
        from pygame.locals import *
        from OpenGL.GL import *
        pygame.init()
        pygame.display.gl_set_attribute(GL_STENCIL_SIZE, 8)
        screen = pygame.display.set_mode((40, 30), DOUBLEBUF | OPENGL)
        assert pygame.display.get_surface() is screen and screen.get_size() == (40, 30)
        assert glGetIntegerv(GL_STENCIL_BITS) == 8 and pygame.display.gl_get_attribute(GL_DEPTH_SIZE) == 24
        blue = pygame.image.load("blue.png").convert_alpha().get_at((0, 0)).b
        clock = pygame.time.Clock()
        pygame.time.set_timer(USEREVENT, 250)
        while True:
            events = [e for e in pygame.event.get() if e.type in (KEYDOWN, KEYUP, USEREVENT)]
            seen = [e.type == USEREVENT or (e.type == KEYDOWN, pygame.key.name(e.key), e.unicode) for e in events]
            print(pygame.time.get_ticks(), clock.get_time(), seen)
            glClearColor(pygame.key.get_pressed()[K_LEFT], bool(pygame.key.get_mods() & KMOD_SHIFT), blue / 255, 1)
            glClear(GL_COLOR_BUFFER_BIT)
            pygame.display.flip()
            pygame.time.wait(10)
            clock.tick(10)
    """
    assert run(source, "--frames=4", "--keys=1-2:left,3:W").stdout.splitlines()[:-1] == [
        "0 0 []",
        "100 100 [(True, 'left', '')]",
        "200 100 []",
        "300 100 [(False, 'left', ''), (True, 'w', 'W'), True]",
    ]
    assert colours(tmp_path) == [(0, 0, 255), (255, 0, 255), (255, 0, 255), (0, 255, 255)]


@pytest.mark.usefixtures("needs_pygame")
def test_pygame_menu_waits_for_a_key_and_then_opens_gl_at_the_forced_size(run, tmp_path):
    source = """
        import os, pygame
        from OpenGL.GL import *
        os.environ["SDL_VIDEODRIVER"] = "windib"
        pygame.init()
        pygame.display.set_mode((100, 100)).fill("red")
        pygame.display.update()
        while pygame.event.wait().type != pygame.KEYDOWN:
            pass
        pygame.display.set_mode((0, 0), pygame.OPENGL | pygame.FULLSCREEN)
        assert list(glGetIntegerv(GL_VIEWPORT)) == [0, 0, 16, 12] and glGetIntegerv(GL_STENCIL_BITS) == 0
        glClearColor(0, 1, 0, 1)
        glClear(GL_COLOR_BUFFER_BIT)
        pygame.display.flip()
    """
    run(source, "--frames=3", "--keys=2:enter", "--size=16x12")
    assert colours(tmp_path) == [(255, 0, 0), (255, 0, 0), (0, 255, 0)]


def test_glfw_window_clock_and_keys(run, tmp_path):
    source = """
        import glfw
        from glfw.GLFW import *
        from OpenGL.GL import *
        assert glfw.init() and glfwGetTime is glfw.get_time and GLFW_KEY_ESCAPE == glfw.KEY_ESCAPE == 256
        glfw.window_hint(glfw.CONTEXT_VERSION_MAJOR, 2)
        assert glfw.get_video_mode(glfw.get_primary_monitor()).size.width == 16
        window = glfwCreateWindow(640, 480, "title", None, None)
        glfw.make_context_current(window)
        glfw.swap_interval(1)
        assert glfw.get_current_context() is window and glfw.get_framebuffer_size(window) == (16, 12)
        def on_key(window, key, scancode, action, mods):
            print("key", key, action, mods)
            glfw.set_window_should_close(window, key == glfw.KEY_ESCAPE)
        glfw.set_key_callback(window, on_key)
        glfw.set_char_callback(window, lambda window, code: print("char", chr(code)))
        glfw.set_framebuffer_size_callback(window, lambda window, *size: print("size", *size))
        while not glfw.window_should_close(window):
            glClearColor(glfw.get_time(), glfw.get_key(window, glfw.KEY_1), 0, 1)
            glClear(GL_COLOR_BUFFER_BIT)
            glfw.swap_buffers(window)
            glfw.poll_events()
        glfw.terminate()
    """
    lines = run(source, "--frames=9", "--fps=5", "--size=16x12", "--keys=1:!,3:escape").stdout.splitlines()
    assert lines[:-1] == ["size 16 12", "key 49 1 1", "char !", "key 49 0 1", "key 256 1 0"]
    assert colours(tmp_path) == [(0, 0, 0), (51, 255, 0), (102, 0, 0)]


def test_glfw_mouse(run):
    source = """
        import glfw
        glfw.init()
        window = glfw.create_window(40, 30, "", None, None)
        glfw.set_mouse_button_callback(window, lambda w, *args: print("button", *args, *glfw.get_cursor_pos(w)))
        glfw.set_cursor_pos_callback(window, lambda w, *args: print("at", *args))
        glfw.set_scroll_callback(window, lambda w, *args: print("scroll", *args))
        while True:
            glfw.wait_events()
            print(glfw.get_mouse_button(window, glfw.MOUSE_BUTTON_RIGHT), glfw.get_key(window, glfw.KEY_LEFT_ALT))
            glfw.swap_buffers(window)
    """
    assert run(source, "--frames=3", "--mouse=0:alt+right@1x2..3x4,2:scroll_down").stdout.splitlines()[:-1] == [
        *["at 1.0 2.0", "button 1 1 4 1.0 2.0", "at 3.0 4.0", "1 1"],
        *["button 1 0 4 3.0 4.0", "0 1"],
        *["scroll 0.0 -1.0", "0 0"],
    ]


def test_glfw_has_pyglfws_names_but_for_native_handles_and_vulkan():
    try:
        import glfw
    except ImportError:
        pytest.skip("glfw is not installed")
    ours = contents_of("glfw")
    constants = {name: value for name, value in vars(glfw).items() if name.isupper() and type(value) is int}
    functions = {name for name, value in vars(glfw).items() if isfunction(value) and not name.startswith("_")}
    native = re.compile("x11|glx|egl|os_mesa|wayland|cocoa|nsgl|win32|wgl|vulkan|surface|instance|device|allocator")
    assert constants.items() <= ours.items()
    assert [name for name in functions - ours.keys() if not native.search(name)] == []


def test_glfw_windows_share_objects_if_asked():
    glfw = SimpleNamespace(**contents_of("glfw"))
    first = glfw.create_window(4, 4, "", None, None)
    shared_list = first.context.glGenLists(1)
    others = [glfw.create_window(4, 4, "", None, share) for share in (first, None)]
    glfw.destroy_window(first)
    assert [bool(window.context.glIsList(shared_list)) for window in others] == [True, False]
    glfw.terminate()


def test_glfws_monitor_and_addresses():
    glfw = SimpleNamespace(**contents_of("glfw"))
    monitor = glfw.get_primary_monitor()
    glfw.set_gamma(monitor, 0.5)
    assert glfw.get_gamma_ramp(monitor).green[51] == pytest.approx(0.04)
    assert glfw.get_monitor_physical_size(monitor) == (508, 285)
    assert glfw.get_key_name(glfw.KEY_UNKNOWN, glfw.get_key_scancode(glfw.KEY_W)) == "w"
    assert glfw.get_proc_address("glClear") and not glfw.get_proc_address("glCreateShader")


ASKING = """
import glfw, pygame
from OpenGL.GL import *
from OpenGL.GLUT import *
def show():
    glClearColor(0, 0, 1, 0)
    glClear(GL_COLOR_BUFFER_BIT)
    print(glGetIntegerv(GL_SAMPLES), glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)[3], end=", ")
glfw.init()
for asked in 0, 8:
    glutInitDisplayMode(asked and GLUT_ALPHA | GLUT_MULTISAMPLE)
    glutCreateWindow(b"")
    show()
    pygame.display.gl_set_attribute(pygame.GL_ALPHA_SIZE, asked)
    pygame.display.gl_set_attribute(pygame.GL_MULTISAMPLESAMPLES, asked)
    pygame.display.set_mode((8, 8), pygame.OPENGL)
    show()
    glfw.window_hint(glfw.ALPHA_BITS, asked)
    glfw.window_hint(glfw.SAMPLES, asked)
    glfw.make_context_current(glfw.create_window(8, 8, "", None, None))
    show()
glutSwapBuffers()
"""


@pytest.mark.usefixtures("needs_pygame")
@pytest.mark.parametrize(("options", "samples"), [([], 0), (["--multisample"], 4)])
def test_windows_have_alpha_planes_and_samples_only_if_asked(run, options, samples):
    assert run(ASKING, *options).stdout.split(", ")[:-1] == ["0 255"] * 3 + [f"{samples} 0"] * 3
