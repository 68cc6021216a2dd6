"""The one monitor."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from softgl._windowing.desktop import desktop

__all__ = [
    *("get_primary_monitor", "get_monitors", "get_video_mode", "get_video_modes", "get_monitor_name"),
    *("get_monitor_pos", "get_monitor_workarea", "get_monitor_content_scale", "get_monitor_physical_size"),
    *("get_monitor_user_pointer", "set_monitor_user_pointer", "set_gamma", "get_gamma_ramp", "set_gamma_ramp"),
]


class _Size(NamedTuple):
    width: int
    height: int


class _Bits(NamedTuple):
    red: int
    green: int
    blue: int


class _VideoMode(NamedTuple):
    size: _Size
    bits: _Bits
    refresh_rate: int


class _GammaRamp(NamedTuple):
    """As on a real screen, it does not change the pixels that a program draws."""

    red: list[float]
    green: list[float]
    blue: list[float]

    @classmethod
    def of(cls, gamma: float) -> "_GammaRamp":
        return cls(*([(level / 255) ** (1 / gamma) for level in range(256)] for _ in range(3)))


@dataclass(eq=False)
class _Monitor:
    ramp: _GammaRamp = field(default_factory=lambda: _GammaRamp.of(1))
    user_pointer: Any = None


_monitor = _Monitor()


def get_primary_monitor() -> _Monitor:
    return _monitor


def get_monitors() -> list[_Monitor]:
    return [_monitor]


def get_monitor_name(monitor: _Monitor) -> bytes:
    return b"softgl"


def get_video_mode(monitor: _Monitor) -> _VideoMode:
    return _VideoMode(_Size(*desktop.screen_size), _Bits(8, 8, 8), round(desktop.fps))


def get_video_modes(monitor: _Monitor) -> list[_VideoMode]:
    return [get_video_mode(monitor)]


def get_monitor_pos(monitor: _Monitor) -> tuple[int, int]:
    return 0, 0


def get_monitor_workarea(monitor: _Monitor) -> tuple[int, int, int, int]:
    return 0, 0, *desktop.screen_size


def get_monitor_content_scale(monitor: _Monitor) -> tuple[float, float]:
    return 1.0, 1.0


def get_monitor_physical_size(monitor: _Monitor) -> tuple[int, int]:
    return desktop.screen_millimetres


def get_monitor_user_pointer(monitor: _Monitor) -> Any:
    return monitor.user_pointer


def set_monitor_user_pointer(monitor: _Monitor, pointer: Any) -> None:
    monitor.user_pointer = pointer


def set_gamma(monitor: _Monitor, gamma: float) -> None:
    if gamma > 0:
        monitor.ramp = _GammaRamp.of(gamma)


def get_gamma_ramp(monitor: _Monitor) -> _GammaRamp:
    return monitor.ramp


def set_gamma_ramp(monitor: _Monitor, ramp: Any) -> None:
    monitor.ramp = _GammaRamp(*map(list, ramp))
