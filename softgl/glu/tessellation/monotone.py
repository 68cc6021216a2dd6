"""Monotone polygons: those that any upright line crosses just once. They are easy to cut into triangles."""

from collections.abc import Iterator

from softgl.glu.tessellation.points import Point, turn

Triangle = tuple[Point, Point, Point]
Piece = list[tuple[Point, int]]
"""A monotone polygon's corners from left to right, each with its side. The sides of the two ends mean nothing."""

LOWER, UPPER = -1, 1


def triangles(piece: Piece) -> Iterator[Triangle]:
    """Counterclockwise, and none flat. Going from right to left, as libGLU does, gives most often the same ones."""
    waiting, (_, waiting_side) = [piece[-1][0], piece[-2][0]], piece[-2]
    for place in reversed(range(len(piece) - 2)):
        point, side = piece[place]
        previous = last = waiting.pop()
        across = side != waiting_side or place == 0  # from there, all that wait are in sight
        while waiting and (across or waiting_side * turn(waiting[-1], last, point) > 0):
            yield (waiting[-1], last, point) if waiting_side == UPPER else (last, waiting[-1], point)
            last = waiting.pop()
        waiting += previous if across else last, point
        waiting_side = side
