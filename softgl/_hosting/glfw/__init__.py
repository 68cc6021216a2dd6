"""The stand-in for the `glfw` package."""

from typing import Any

from softgl._hosting.glfw import constants, devices, events, library, monitor, windows


def contents_of(module: str) -> dict[str, Any] | None:
    """What `glfw` or `glfw.GLFW` holds. The second has the same things under their C names."""
    functions = {
        name: getattr(part, name) for part in (library, monitor, windows, events, devices) for name in part.__all__
    }
    functions |= events.CALLBACK_SETTERS
    values = {name: value for name, value in vars(constants).items() if name.isupper()} | constants.numbered()
    if module == "glfw":
        extras = {
            "__version__": "2.11.1",
            "ERROR_REPORTING": "warn",
            "NORMALIZE_GAMMA_RAMPS": True,
            "_GLFWwindow": windows.Window,
        }
        return functions | values | extras | {"GLFWError": library.GLFWError}
    if module == "glfw.GLFW":
        c_functions = {_c_name(name): function for name, function in functions.items()}
        return c_functions | {f"GLFW_{name}": value for name, value in values.items()}
    return None


def _c_name(name: str) -> str:
    return "glfw" + name.title().replace("_", "").replace("Guid", "GUID")
