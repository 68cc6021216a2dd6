"""Adapts the real pygame, on SDL's dummy driver: its OPENGL window, its clocks and its keyboard."""

from softgl._hosting.pygame import clocks, display, events


def adapt() -> None:
    for part in (display, clocks, events):
        part.adapt()
