"""4 by 4 matrices as tuples in GL's order, column by column. At this size plain floats are faster than numpy."""

import math

Matrix = tuple[float, ...]
Vector = tuple[float, ...]

IDENTITY: Matrix = (1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0)


def apply(m: Matrix, vector: Vector) -> Vector:
    x, y, z, w = vector
    return (
        m[0] * x + m[4] * y + m[8] * z + m[12] * w,
        m[1] * x + m[5] * y + m[9] * z + m[13] * w,
        m[2] * x + m[6] * y + m[10] * z + m[14] * w,
        m[3] * x + m[7] * y + m[11] * z + m[15] * w,
    )


def multiply(m: Matrix, n: Matrix) -> Matrix:
    return apply(m, n[:4]) + apply(m, n[4:8]) + apply(m, n[8:12]) + apply(m, n[12:])


def transposed(m: Matrix) -> Matrix:
    return m[0::4] + m[1::4] + m[2::4] + m[3::4]


def translated(m: Matrix, x: float, y: float, z: float) -> Matrix:
    return m[:12] + apply(m, (x, y, z, 1.0))


def scaled(m: Matrix, x: float, y: float, z: float) -> Matrix:
    a, b, c, d, e, f, g, h, i, j, k, n = m[:12]
    return a * x, b * x, c * x, d * x, e * y, f * y, g * y, h * y, i * z, j * z, k * z, n * z, *m[12:]


def rotated(m: Matrix, degrees: float, x: float, y: float, z: float) -> Matrix:
    length = math.hypot(x, y, z)
    if not length:
        return m
    if degrees % 90:
        angle = math.radians(degrees % 360)
        s, c = math.sin(angle), math.cos(angle)
    else:  # quarter turns are exact, so that they keep edges on the pixel grid
        s, c = ((0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0))[int(degrees // 90 % 4)]
    x, y, z, t = x / length, y / length, z / length, 1 - c
    return (
        apply(m, (x * x * t + c, y * x * t + z * s, z * x * t - y * s, 0.0))
        + apply(m, (x * y * t - z * s, y * y * t + c, z * y * t + x * s, 0.0))
        + apply(m, (x * z * t + y * s, y * z * t - x * s, z * z * t + c, 0.0))
        + m[12:]
    )


def inverse(m: Matrix) -> Matrix:
    """By Gauss-Jordan elimination. A singular matrix gives the identity."""
    rows = [[*m[r::4], *IDENTITY[r::4]] for r in range(4)]
    for column in range(4):
        pivot = max(range(column, 4), key=lambda r: abs(rows[r][column]))
        rows[column], rows[pivot] = rows[pivot], rows[column]
        if not rows[column][column]:
            return IDENTITY
        lead = [value / rows[column][column] for value in rows[column]]
        rows = [[value - row[column] * other for value, other in zip(row, lead, strict=True)] for row in rows]
        rows[column] = lead
    return tuple(row[4 + column] for column in range(4) for row in rows)


def plane_in_eye_coordinates(plane: Vector, modelview: Matrix) -> Vector:
    return apply(transposed(inverse(modelview)), plane)
