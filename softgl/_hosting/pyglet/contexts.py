"""pyglet's configurations and contexts."""

from typing import Any

from pyglet.gl import base

from softgl._windowing.desktop import Size, desktop
from softgl.context import GLContext

__all__ = ["CanvasConfig", "Config", "Context"]

_COLORS = "red", "green", "blue", "alpha"
_MOST = {"stereo": 0, "aux_buffers": 0, "buffer_size": 32, "depth_size": 24, "stencil_size": 8, "samples": 4}
_MOST |= {f"{color}_size": 8 for color in _COLORS} | {f"accum_{color}_size": 16 for color in _COLORS}
_MOST |= {"major_version": 2}


class Config(base.Config):
    def match(self, canvas: Any) -> list["CanvasConfig"]:
        possible = all((getattr(self, name) or 0) <= most for name, most in _MOST.items())
        return [CanvasConfig(canvas, self)] if possible else []


class CanvasConfig(base.CanvasConfig):
    def __init__(self, canvas: Any, asked: Config) -> None:
        super().__init__(canvas, asked)
        self.stereo = self.aux_buffers = 0
        self.double_buffer = int(asked.double_buffer is None or bool(asked.double_buffer))
        self.red_size = self.green_size = self.blue_size = 8
        self.alpha_size = 8 if asked.alpha_size or (asked.buffer_size or 0) > 24 else 0
        self.buffer_size, self.depth_size, self.stencil_size = 24 + self.alpha_size, 24, 8 if asked.stencil_size else 0
        self.sample_buffers = int(bool(asked.sample_buffers or asked.samples))
        self.samples = 4 * self.sample_buffers
        accumulation = [f"accum_{color}_size" for color in _COLORS]
        self.__dict__.update(dict.fromkeys(accumulation, 16 * any(getattr(asked, name) for name in accumulation)))

    def compatible(self, canvas: Any) -> bool:
        return True

    def create_context(self, share: "Context | None") -> "Context":
        return Context(self, share)


class Context(base.Context):
    def __init__(self, config: CanvasConfig, share: "Context | None") -> None:
        super().__init__(config, share)
        self._has_viewport = False
        self.softgl: GLContext = desktop.open(
            (1, 1),
            double=bool(config.double_buffer),
            stencil=bool(config.stencil_size),
            accum=bool(config.accum_red_size),
            alpha=bool(config.alpha_size),
            samples=config.samples,
            share=share.softgl if share else None,
        )

    def resize(self, size: Size) -> None:
        self.softgl.resize(*size)
        if not self._has_viewport:
            self._has_viewport = True
            self.softgl.glViewport(0, 0, *size)
            self.softgl.glScissor(0, 0, *size)

    def set_current(self) -> None:
        self.softgl.make_current()
        super().set_current()

    def destroy(self) -> None:
        super().destroy()
        desktop.close(self.softgl)
