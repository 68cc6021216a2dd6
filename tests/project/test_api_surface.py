import ctypes
import pydoc

import numpy as np
import pytest

import softgl
from softgl import gl
from softgl._generated import registry
from softgl.cabi import get_proc_address
from softgl.errors import constants
from tests.processes import run
from tools import generate_registry, generate_stubs


def c_function(name, result, *parameters):
    return ctypes.CFUNCTYPE(result, *parameters)(get_proc_address(name))


def test_every_command_and_constant_of_the_registry_exists():
    assert (len(registry.COMMANDS), len(constants())) == (640, 1305)
    assert {*registry.COMMANDS, *constants()} <= set(gl.__all__)
    assert all(get_proc_address(name) for name in registry.COMMANDS)


@pytest.mark.mesa
def test_the_generated_registry_is_what_khronos_publishes():
    assert all(path.read_text() == text for path, text in generate_registry.generate().items())


def test_the_stubs_are_up_to_date():
    assert generate_stubs.STUB.read_text() == generate_stubs.generate()


def test_the_strings_name_the_version_and_the_extensions(ctx):
    assert gl.glGetString(gl.GL_VERSION).startswith(b"1.5")
    offered = (generate_registry.ROOT / "tools/extensions.txt").read_text().split()
    assert sorted(gl.glGetString(gl.GL_EXTENSIONS).decode().split()) == sorted(offered)


def test_every_function_has_help():
    assert all(getattr(gl, name).__doc__ for name in gl.__all__ if name.startswith("gl"))
    text = pydoc.plain(pydoc.render_doc(gl.glPixelTransferf))
    assert "glPixelTransferf(pname, param)" in text and "GL_RED_SCALE" in text


def test_c_calls_take_raw_pointers(ctx):
    image, result = np.arange(24, dtype=np.uint8), np.zeros(24, np.uint8)
    integers = [ctypes.c_int] * 4
    c_function("glDrawPixels", None, *integers, ctypes.c_void_p)(
        3, 2, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, image.ctypes.data
    )
    read = c_function("glReadPixels", None, *integers, ctypes.c_int, ctypes.c_int, ctypes.c_void_p)
    read(0, 0, 3, 2, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, result.ctypes.data)
    assert result.tolist() == image.tolist()
    assert c_function("glGetString", ctypes.c_char_p, ctypes.c_uint)(gl.GL_VENDOR) == b"softgl"


def test_an_error_in_a_c_call_waits_for_get_error_even_where_errors_raise(ctx, capfd):
    c_function("glEnable", None, ctypes.c_uint)(gl.GL_RED)
    c_function("glColor3fv", None, ctypes.c_void_p)(None)
    get_error = c_function("glGetError", ctypes.c_uint)
    assert [get_error(), get_error()] == [gl.GL_INVALID_ENUM, gl.GL_NO_ERROR]
    assert capfd.readouterr().err == ""


def test_a_c_call_with_no_context_does_nothing():
    code = "import ctypes, softgl.cabi as c; print(ctypes.CFUNCTYPE(ctypes.c_uint)(c.get_proc_address('glGetError'))())"
    assert run(code) == "0"


def test_a_command_of_a_later_gl_has_no_address():
    assert softgl.cabi.get_proc_address("glCreateShader") is None
