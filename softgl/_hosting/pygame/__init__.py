"""Adapts the real pygame, on SDL's dummy driver: its windows, clocks, keyboard and mouse."""

from softgl._hosting.pygame import clocks, display, events, keyboard, mouse, windows


def adapt() -> None:
    for part in (display, windows, clocks, events, keyboard, mouse):
        part.adapt()
