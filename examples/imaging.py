"""Process an image with OpenGL's imaging subset, and write the results on one sheet."""

import numpy as np
import sheet
from pictures import scan
from sheet import draw, scale_and_bias

from softgl.gl import *


def convolve(weights: list[list[float]]) -> None:
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_LUMINANCE, 3, 3, GL_LUMINANCE, GL_FLOAT, weights)
    glConvolutionParameteri(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE, GL_REPLICATE_BORDER)
    glEnable(GL_CONVOLUTION_2D)


def original(image: np.ndarray) -> None:
    """Original: glDrawPixels."""
    draw(image)


def blur(image: np.ndarray) -> None:
    """Blur: glSeparableFilter2D, a Gaussian 21 wide."""
    bell = np.exp(-(np.linspace(-2, 2, 21) ** 2))
    bell /= bell.sum()
    glSeparableFilter2D(GL_SEPARABLE_2D, GL_LUMINANCE, 21, 21, GL_LUMINANCE, GL_FLOAT, bell, bell)
    glConvolutionParameteri(GL_SEPARABLE_2D, GL_CONVOLUTION_BORDER_MODE, GL_REPLICATE_BORDER)
    glEnable(GL_SEPARABLE_2D)
    draw(image)


def sharpen(image: np.ndarray) -> None:
    """Sharpen: glConvolutionFilter2D."""
    convolve([[0, -1, 0], [-1, 5, -1], [0, -1, 0]])
    draw(image)


def edges(image: np.ndarray) -> None:
    """Edges: four Sobel filters, blended with GL_MAX."""
    sobel = np.outer([1, 2, 1], [-1, 0, 1])
    glEnable(GL_BLEND)
    glBlendEquation(GL_MAX)
    for turns in range(4):
        convolve(np.rot90(sobel, turns).tolist())
        draw(image)


def sepia(image: np.ndarray) -> None:
    """Sepia: the colour matrix."""
    matrix = np.eye(4)
    matrix[:3, :3] = np.outer((1.25, 1.02, 0.76), (0.3, 0.59, 0.11))  # a tint times the luminance
    glMatrixMode(GL_COLOR)
    glLoadTransposeMatrixd(matrix)
    draw(image)


def equalized(image: np.ndarray) -> None:
    """Equalised: glHistogram's counts make a glColorTable."""
    counts = np.zeros((256, 3), np.uint32)
    glHistogram(GL_HISTOGRAM, 256, GL_RGB, GL_TRUE)  # a sink: the pixels are counted and not drawn
    glEnable(GL_HISTOGRAM)
    draw(image)
    glDisable(GL_HISTOGRAM)
    glGetHistogram(GL_HISTOGRAM, GL_TRUE, GL_RGB, GL_UNSIGNED_INT, counts)
    glColorTable(GL_COLOR_TABLE, GL_LUMINANCE, 256, GL_LUMINANCE, GL_FLOAT, counts.sum(1).cumsum() / counts.sum())
    glEnable(GL_COLOR_TABLE)
    draw(image)


def sixteen_bits(image: np.ndarray) -> None:
    """16-bit data: a made-up scan, over its whole range."""
    draw(scan(*image.shape[:2]), GL_LUMINANCE, GL_UNSIGNED_SHORT)


def window_and_level(image: np.ndarray) -> None:
    """Window and level: the same scan, values 19,900 to 20,100."""
    window, level = 200, 20000
    scale_and_bias((65535 / window,) * 3, (0.5 - level / window,) * 3)
    sixteen_bits(image)


EFFECTS = [original, blur, sharpen, edges, sepia, equalized, sixteen_bits, window_and_level]

if __name__ == "__main__":
    sheet.main(__doc__, EFFECTS, "out/imaging.png")
