"""GLContext: a window's worth of buffers, and the state that goes with them."""

import io
import operator
import os
import sys
import threading
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from softgl._binding.current import CLOSED, Target, current
from softgl._binding.namespace import NAMES, Namespace
from softgl._generated import enums as GL
from softgl._machine.machine import Machine
from softgl._machine.state.table import EVERYTHING
from softgl._pipeline import limits
from softgl._pipeline.fragment.compression import expose_all
from softgl._pipeline.framebuffer import Window
from softgl._pipeline.pixels.surface_images import resolved

if TYPE_CHECKING:
    from PIL import Image

BufferName = Literal["color", "front", "back", "depth", "stencil", "index"]
_PNG_EFFORT = 3  # of zlib's 9: a third of the time of its default, for files little larger


class _Entered(threading.local):
    def __init__(self) -> None:
        self.previous: list[GLContext | None] = []


_entered = _Entered()


def _whole(name: str, value: int, low: int, high: int) -> int:
    try:
        value = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}") from None
    if not low <= value <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {value}")
    return value


def _size(width: int, height: int) -> tuple[int, int]:
    return _whole("width", width, 1, limits.WINDOW_SIZE), _whole("height", height, 1, limits.WINDOW_SIZE)


def _check_choice(name: str, value: str, *choices: str) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")


def _finish_for_sharers(left: Machine | None) -> None:
    """Another context may now read or change its objects."""
    if isinstance(left, Machine) and len(left.state.sharers) > 1:
        left.settle()


def _make_current(context: "GLContext | None") -> None:
    _finish_for_sharers(current.context and current.context._target.machine)
    current.context = context
    current.aim(context._target.machine if context else None)


def current_context() -> "GLContext | None":
    """The context that is current in this thread, if any is."""
    return current.context


class GLContext:
    """An OpenGL context with buffers of its own. It is current inside `with`, and has every gl* function as a method.

    `color_mode="index"` gives a colour-index buffer of `index_bits`. 0 bits leave out alpha or any other buffer.
    With `errors="raise"` a GL error raises GLError; with "record" it waits for glGetError. `clamp_stages=False` leaves
    colours unclamped between the stages of the pixel path. `samples` from 1 to 4 gives 4 for each pixel; `color`,
    `index` and `stencil` are then read-only copies. One thread at a time may use a context.
    """

    _is_seen = True  # false for one that only takes a hosted program's stray calls, which C is not told of

    def __init__(
        self,
        width: int,
        height: int,
        *,
        color_mode: Literal["rgba", "index"] = "rgba",
        index_bits: int = 8,
        depth_bits: int = 24,
        stencil_bits: int = 8,
        accum_bits: int = 16,
        double_buffer: bool = False,
        errors: Literal["raise", "record"] = "raise",
        clamp_stages: bool = True,
        samples: int = 0,
        alpha_bits: int = 8,
        share: "GLContext | None" = None,
    ) -> None:
        self._target = Target()
        _check_choice("color_mode", color_mode, "rgba", "index")
        _check_choice("errors", errors, "raise", "record")
        if share is not None and not isinstance(share, GLContext):
            raise TypeError(f"share must be a GLContext, not {type(share).__name__}")
        indexed = color_mode == "index"
        framebuffer = Window(
            *_size(width, height),
            index_bits=_whole("index_bits", index_bits, 1, 16) if indexed else 0,
            depth_bits=_whole("depth_bits", depth_bits, 0, 32),
            stencil_bits=_whole("stencil_bits", stencil_bits, 0, 16),
            accum_bits=0 if indexed else _whole("accum_bits", accum_bits, 0, 32),
            double_buffer=bool(double_buffer),
            has_alpha=bool(_whole("alpha_bits", alpha_bits, 0, 8)),
            samples=limits.SAMPLES if _whole("samples", samples, 0, limits.SAMPLES) else 1,
        )
        self._target.aim(
            Machine(framebuffer, errors == "raise", bool(clamp_stages), share._settled() if share else None)
        )
        self._functions, self._framebuffer = Namespace(self._target), framebuffer
        self._palette = (
            np.linspace(0, 255, 1 << framebuffer.index_bits).round().astype(np.uint8).repeat(3).reshape(-1, 3)
        )

    def _settled(self) -> Machine:
        machine = self._target.machine
        machine.settle()
        return machine

    def __getattr__(self, name: str) -> Any:
        if name not in NAMES:
            raise AttributeError(f"'GLContext' object has no attribute {name!r}")
        function = self.__dict__[name] = self._functions.python_form(name)
        return function

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *NAMES})

    def __repr__(self) -> str:
        return f"<GLContext {self.width}x{self.height} {'index' if self._framebuffer.index_bits else 'rgba'}>"

    def __reduce__(self) -> Any:
        raise TypeError("a GLContext cannot be pickled or copied: make one in each process, and send its image")

    def make_current(self) -> None:
        """Make the functions of softgl.gl act on this context, in this thread."""
        self._target.machine.settle()
        _make_current(self)

    def __enter__(self) -> Self:
        previous = current_context()
        self.make_current()
        _entered.previous.append(previous)
        return self

    def __exit__(self, *exception: object) -> None:
        """Make the previous context current again. This one stays usable."""
        previous = _entered.previous.pop()
        _make_current(previous if previous and previous._is_open else None)

    def close(self) -> None:
        """Free the buffers, textures and lists. Dropping the last reference to a context does so too."""
        _finish_for_sharers(self._target.machine)
        self._free()

    def _free(self) -> None:
        machine = self._target.machine
        self._target.aim(CLOSED)
        if current_context() is self:
            _make_current(None)
        if isinstance(machine, Machine):
            machine.close()

    def __del__(self, is_exiting: Any = sys.is_finalizing) -> None:
        if not is_exiting():  # by then, the modules that closing needs may be gone
            self._free()

    @property
    def _is_open(self) -> bool:
        return self._target.machine is not CLOSED

    @property
    def width(self) -> int:
        return self._framebuffer.width

    @property
    def height(self) -> int:
        return self._framebuffer.height

    @property
    def samples(self) -> int:
        """4 if the context is multisampled, and otherwise 0."""
        return self._framebuffer.samples if self._framebuffer.samples > 1 else 0

    @property
    def _writes(self) -> int:
        machine = self._target.machine
        machine.settle()
        return machine.writes + machine.batch.draws

    def swap_buffers(self) -> None:
        """Show the back buffer: copy it to the front, and leave it as it is. With one buffer, only finish drawing."""
        self._target.machine.settle()
        if self._framebuffer.double_buffer:
            front, back = map(self._framebuffer.surface, (GL.FRONT, GL.BACK))
            np.copyto(front.values, back.values)
            if self.samples:
                np.copyto(front.compressed, back.compressed)

    def resize(self, width: int, height: int) -> None:
        """Change the size, keeping the pixels at the lower left. As in a window, the viewport stays as it was."""
        size, machine = _size(width, height), self._target.machine
        if machine.in_begin:
            raise RuntimeError("a context cannot be resized between glBegin and glEnd")
        with machine.outside_commands():
            machine.state.touch(EVERYTHING)
        expose_all(self._framebuffer, self._framebuffer.box)
        self._framebuffer.resize(*size)

    def _plane(self, name: int, bits: int, description: str) -> np.ndarray:
        """[y, x, component], with its samples resolved."""
        self._target.machine.settle()
        if not bits:
            raise ValueError(f"this context has no {description} buffer")
        pixels = resolved(self._framebuffer.surface(name), self._framebuffer.box)
        if self._framebuffer.samples > 1:
            pixels = pixels if pixels.shape[2] == 4 else pixels.copy()
            pixels.flags.writeable = False
        return pixels

    def _drawn_plane(self) -> int:
        planes = self._framebuffer.color_planes(self._framebuffer.draw_buffer)
        return (planes or self._framebuffer.color_planes(GL.FRONT_AND_BACK))[-1]

    def _colors(self, plane: int) -> np.ndarray:
        return self._plane(plane, not self._framebuffer.index_bits, "RGBA")

    def _indices(self, plane: int, bits: int, description: str) -> np.ndarray:
        return self._plane(plane, bits, description).view(np.uint8 if bits <= 8 else np.uint16)[..., 0]

    @property
    def color(self) -> np.ndarray:
        """The RGBA buffer that is being drawn to: uint8 [y, x, 4], with row 0 at the bottom."""
        return self._colors(self._drawn_plane())

    @property
    def index(self) -> np.ndarray:
        """The colour-index buffer that is being drawn to: [y, x], with row 0 at the bottom."""
        return self._indices(self._drawn_plane(), self._framebuffer.index_bits, "colour-index")

    @property
    def stencil(self) -> np.ndarray:
        """The stencil buffer: [y, x], with row 0 at the bottom."""
        return self._indices(GL.STENCIL, self._framebuffer.stencil_bits, "stencil")

    @property
    def depth(self) -> np.ndarray:
        """A copy of the depth buffer: float32 [y, x] from 0 to 1, with row 0 at the bottom."""
        words = self._plane(GL.DEPTH, self._framebuffer.depth_bits, "depth")[..., 0]
        depths = np.divide(words, self._framebuffer.depth_max, dtype=np.float32)
        depths.flags.writeable = False
        return depths

    @property
    def palette(self) -> np.ndarray:
        """The colours that to_image gives to indices: uint8 [index, rgb]. It starts as a ramp of greys."""
        return self._palette

    @palette.setter
    def palette(self, colors: Any) -> None:
        """Takes rows of RGB or RGBA, or a flat list of RGB as PIL has. Reals run from 0 to 1. The rest become black."""
        given = np.frombuffer(colors, np.uint8) if isinstance(colors, bytes) else np.asarray(colors)
        given = given.reshape(-1, 3) if given.ndim == 1 and not given.size % 3 else given
        if given.ndim != 2 or given.shape[1] not in (3, 4) or given.dtype.kind not in "iuf":
            raise ValueError(f"a palette needs a row of red, green and blue for each index, not shape {given.shape}")
        given = given[: len(self._palette), :3] * (255.0 if given.dtype.kind == "f" and given.max() <= 1 else 1.0)
        self._palette[: len(given)], self._palette[len(given) :] = np.nan_to_num(given).clip(0, 255).round(), 0

    def to_image(self, buffer: BufferName = "color", alpha: bool = False) -> "Image.Image":
        """A buffer as a PIL image, top row first. Colour is opaque unless `alpha`; depth is 16-bit grey."""
        from PIL import Image

        _check_choice("buffer", buffer, "color", "front", "back", "depth", "stencil", "index")
        if buffer in ("depth", "stencil"):
            values = (self.depth * np.float64(65535) + 0.5).astype(np.uint16) if buffer == "depth" else self.stencil
            return Image.fromarray(values[::-1].copy())
        if buffer == "back" and not self._framebuffer.double_buffer:
            raise ValueError("this context has no back buffer")
        plane = {"front": GL.FRONT, "back": GL.BACK}.get(buffer) or self._drawn_plane()
        if buffer != "index" and not self._framebuffer.index_bits:
            mode, layout = ("RGBA", "RGBA") if alpha else ("RGB", "RGBX")
            return Image.frombytes(mode, (self.width, self.height), self._colors(plane).data, "raw", layout, 0, -1)
        indices = self._indices(plane, self._framebuffer.index_bits, "colour-index")[::-1]
        if len(self._palette) > 256:  # more than a PNG's palette holds
            return Image.fromarray(self._palette[indices])
        image = Image.fromarray(indices.copy())
        image.putpalette(self._palette.tobytes())
        return image

    def save_png(self, path: str | os.PathLike[str], buffer: BufferName = "color", alpha: bool = False) -> None:
        """Save to_image(buffer, alpha). The file is replaced in one step, so nobody sees half of it."""
        from softgl._binding.saving import save_atomically

        save_atomically(self.to_image(buffer, alpha), path, format="PNG", compress_level=_PNG_EFFORT)

    def _repr_png_(self) -> bytes:
        file = io.BytesIO()
        self.to_image().save(file, format="PNG", compress_level=_PNG_EFFORT)
        return file.getvalue()
