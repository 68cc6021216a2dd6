"""A scene in colour-index mode: each lit object climbs its own ramp of a 256-colour palette."""

import argparse
from pathlib import Path

import numpy as np
from pictures import ramp
from surfaces import camera, knot, sphere

import softgl
from softgl.gl import *

WIDTH, HEIGHT, STEPS = 640, 360, 32
RAMPS = [
    [(8, 8, 30), (30, 24, 78), (104, 48, 116), (240, 126, 104)],
    [(44, 18, 8), (150, 78, 16), (240, 176, 48), (255, 255, 230)],
    [(6, 24, 36), (10, 100, 116), (40, 196, 190), (240, 255, 255)],
    [(34, 8, 26), (130, 22, 70), (236, 70, 120), (255, 240, 245)],
]
SKY, GOLD, TEAL, ROSE = range(0, 4 * STEPS, STEPS)
OVERLAY = 128  # the top bit plane, which selects a lighter copy of the ramps


def palette() -> np.ndarray:
    colors = np.vstack([ramp(np.linspace(0, 1, STEPS), stops) for stops in RAMPS])
    return np.vstack([colors, 0.6 * colors + (70, 84, 102)]).astype(np.uint8)


def draw_sky() -> None:
    glBegin(GL_QUADS)
    for x, y in (-1, -1), (1, -1), (1, 1), (-1, 1):
        glIndexi(SKY if y > 0 else SKY + STEPS - 1)
        glVertex2f(x, y)
    glEnd()


def use_ramp(first: int) -> None:
    """Lighting runs from the ambient index through the diffuse one to the specular one."""
    glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, (first + 1, first + 2 * STEPS // 3, first + STEPS - 1))


def draw_objects() -> None:
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glLightfv(GL_LIGHT0, GL_POSITION, (-0.5, 0.7, 1, 0))
    glMaterialf(GL_FRONT, GL_SHININESS, 30)
    use_ramp(GOLD)
    knot(0.27)
    for first, position, radius in (TEAL, (-2.2, 0.6, 0), 0.6), (ROSE, (2.1, -0.3, 0.3), 0.5):
        use_ramp(first)
        glPushMatrix()
        glTranslatef(*position)
        sphere(radius)
        glPopMatrix()
    glDisable(GL_LIGHTING)


def draw_pane() -> None:
    """Writing one bit plane leaves the picture in the others: glass without blending."""
    glIndexMask(OVERLAY)
    glIndexi(OVERLAY)
    glRotatef(-18, 0, 1, 0)
    glRectf(0.2, -1.2, 2.7, 1.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("out/color_index.png"))
    output = parser.parse_args().output
    output.parent.mkdir(parents=True, exist_ok=True)
    with softgl.GLContext(WIDTH, HEIGHT, color_mode="index") as ctx:
        ctx.palette = palette()
        draw_sky()
        camera(WIDTH / HEIGHT, distance=6.2, height=0.1, tilt=8)
        draw_objects()
        draw_pane()
        ctx.save_png(output)
    print(f"wrote {output}")


if __name__ == "__main__":
    main()
