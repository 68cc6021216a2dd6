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


def transposed(m: Matrix) -> Matrix:
    return m[0::4] + m[1::4] + m[2::4] + m[3::4]


def sine_and_cosine(degrees: float) -> tuple[float, float]:
    """Quarter turns are exact, so that they keep edges on the pixel grid."""
    if degrees % 90:
        angle = math.radians(degrees % 360)
        return math.sin(angle), math.cos(angle)
    return ((0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0))[int(degrees // 90 % 4)]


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
