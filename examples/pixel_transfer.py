"""Send an image through glPixelTransfer in eight ways, and write the results on one sheet."""

import numpy as np
import sheet
from pictures import grey, ramp
from sheet import draw, scale_and_bias

from softgl.gl import *


def original(image: np.ndarray) -> None:
    """Original: glDrawPixels."""
    draw(image)


def scaled_and_biased(image: np.ndarray) -> None:
    """Scale and bias: GL_RED_SCALE, GL_BLUE_BIAS and their kin."""
    scale_and_bias((1.35, 1.1, 0.55), (-0.04, 0, 0.06))
    draw(image)


def gamma_map(image: np.ndarray) -> None:
    """Gamma map: glPixelMap and GL_MAP_COLOR."""
    for name in GL_PIXEL_MAP_R_TO_R, GL_PIXEL_MAP_G_TO_G, GL_PIXEL_MAP_B_TO_B:
        glPixelMapfv(name, 256, np.linspace(0, 1, 256) ** (1 / 2.2))
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE)
    draw(image)


def palette_cycling(image: np.ndarray) -> None:
    """Palette cycling: GL_INDEX_OFFSET of 0, 85 and 170."""
    height, width = image.shape[:2]
    palette = ramp(np.arange(256) / 256, [(16, 12, 64), (196, 44, 110), (255, 214, 92), (32, 176, 170), (16, 12, 64)])
    for name, entries in zip((GL_PIXEL_MAP_I_TO_R, GL_PIXEL_MAP_I_TO_G, GL_PIXEL_MAP_I_TO_B), palette.T, strict=True):
        glPixelMapfv(name, 256, entries / 255)
    glEnable(GL_SCISSOR_TEST)
    for third in range(3):
        glScissor(third * width // 3, 0, width, height)
        glPixelTransferi(GL_INDEX_OFFSET, 85 * third)
        draw(grey(image), GL_COLOR_INDEX)


def stencil_mask(image: np.ndarray) -> None:
    """Stencil mask: an image of GL_STENCIL_INDEX."""
    height, width = image.shape[:2]
    y, x = np.ogrid[-height / 2 : height / 2, -width / 2 : width / 2]
    draw(np.hypot(x, y) < min(height, width) * (0.41 + 0.06 * np.cos(9 * np.arctan2(x, y))), GL_STENCIL_INDEX)
    glEnable(GL_STENCIL_TEST)
    for inside, scale in (0, 0.22), (1, 1):
        glStencilFunc(GL_EQUAL, inside, 1)
        scale_and_bias((scale,) * 3, (0, 0, 0))
        draw(image)


def depth_image(image: np.ndarray) -> None:
    """Depth image: bright is near, and blue planes cut through it."""
    draw(image)
    glEnable(GL_DEPTH_TEST)
    glPixelTransferf(GL_DEPTH_SCALE, -1)
    glPixelTransferf(GL_DEPTH_BIAS, 1)
    glColorMask(0, 0, 0, 0)
    draw(grey(image), GL_DEPTH_COMPONENT)
    glColorMask(1, 1, 1, 1)
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    for brightness in np.percentile(grey(image), [15, 30, 45, 60]):
        glWindowPos3f(0, 0, 1 - (np.floor(brightness) + 0.5) / 255)
        draw(np.full((*image.shape[:2], 4), (0, 140, 230, 64), np.uint8), GL_RGBA)


def zoom(image: np.ndarray) -> None:
    """Zoom: glPixelZoom of 4, then 0.4 and -0.4."""
    height, width = image.shape[:2]
    for x, y, across, up in (-1.95, -1.8, 4, 4), (0.03, 0.03, 0.4, 0.4), (0.97, 0.03, -0.4, 0.4):
        glWindowPos2f(x * width, y * height)
        glPixelZoom(across, up)
        draw(image)


def one_list_twice(image: np.ndarray) -> None:
    """One display list: replayed under two transfer states."""
    width = image.shape[1]
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    draw(image[:, width // 4 :][:, : width // 2])
    glBitmap(0, 0, 0, 0, width // 2, 0, None)  # moves the raster position
    glEndList()
    scale_and_bias((0.45, 0.95, 1.2), (0, 0.03, 0.1))
    glCallList(name)
    scale_and_bias((-1, -1, -1), (1, 1, 1))
    glCallList(name)


EFFECTS = [original, scaled_and_biased, gamma_map, palette_cycling, stencil_mask, depth_image, zoom, one_list_twice]

if __name__ == "__main__":
    sheet.main(__doc__, EFFECTS, "out/pixel_transfer.png")
