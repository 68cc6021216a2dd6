"""Texture targets, filters, wraps, levels and coordinates."""

import numpy as np

from conformance.scenes.kit import *


def tinted_mipmaps(gl):
    for level in range(7):
        texture(gl, np.full((64 >> level, 64 >> level, 4), 255 * np.array([*HUES[level], 1]), np.uint8), level=level)


def generate(gl, mode, coordinates):
    for name in coordinates:
        gl.glTexGeni(*enums(gl, name), gl.GL_TEXTURE_GEN_MODE, mode)
        enable(gl, f"TEXTURE_GEN_{name}")


@scene()
def wrap_modes(gl):
    gl.glTexParameterfv(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_BORDER_COLOR, (1, 0.5, 0, 1))
    wraps = enums(gl, "REPEAT MIRRORED_REPEAT CLAMP CLAMP_TO_EDGE CLAMP_TO_BORDER")
    for wrap, filter in tiles(gl, [(w, f) for f in enums(gl, "NEAREST LINEAR") for w in wraps]):
        texture(gl, noise(4, 4), filter=filter)
        set_texture(gl, gl.GL_TEXTURE_2D, wrap_s=wrap, wrap_t=wrap)
        square(gl, -0.83, 1.91)


@scene()
def perspective_texture_of_an_odd_size(gl):
    perspective(gl)
    texture(gl, noise(3, 5))
    floor(gl)


@scene()
def projective_texture_and_the_texture_matrix(gl):
    texture(gl, noise(4, 4))
    gl.glMatrixMode(gl.GL_TEXTURE)
    gl.glRotatef(25, 0, 0, 1)
    gl.glTranslatef(0.3, 0, 0)
    with primitive(gl, gl.GL_TRIANGLES):
        for point, coordinates in zip(circle(3, 1.1), [(0, 0, 0, 1), (6, 0, 0, 3), (0, 1, 0, 0.5)], strict=True):
            gl.glTexCoord4f(*coordinates)
            gl.glVertex2f(*point)


@scene()
def one_and_three_dimensions(gl):
    data = gl.GL_RGBA, gl.GL_UNSIGNED_BYTE
    gl.glTexImage1D(gl.GL_TEXTURE_1D, 0, gl.GL_RGBA8, 8, 0, *data, noise(8))
    gl.glTexImage3D(gl.GL_TEXTURE_3D, 0, gl.GL_RGBA8, 4, 2, 4, 0, *data, noise(4, 2, 4))
    gl.glMatrixMode(gl.GL_TEXTURE)
    gl.glRotatef(40, 1, 1, 0.3)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    for target, filter in tiles(
        gl, [(t, f) for t in enums(gl, "TEXTURE_1D TEXTURE_3D") for f in enums(gl, "NEAREST LINEAR")]
    ):
        gl.glEnable(target)
        set_texture(gl, target, min_filter=filter, mag_filter=filter)
        square(gl, -0.2, 1.3, r=0.4)


@scene()
def cube_map_reflections_and_normals(gl):
    perspective(gl)
    for face, image in enumerate(noise(6, 2, 2)):
        gl.glTexImage2D(
            gl.GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, gl.GL_RGBA8, 2, 2, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, image
        )
    gl.glEnable(gl.GL_TEXTURE_CUBE_MAP)
    set_texture(gl, gl.GL_TEXTURE_CUBE_MAP, wrap_s=gl.GL_CLAMP_TO_EDGE, wrap_t=gl.GL_CLAMP_TO_EDGE)
    for mode, filter in tiles(
        gl, [(m, f) for m in enums(gl, "REFLECTION_MAP NORMAL_MAP") for f in enums(gl, "NEAREST LINEAR")]
    ):
        set_texture(gl, gl.GL_TEXTURE_CUBE_MAP, min_filter=filter, mag_filter=filter)
        generate(gl, mode, "STR")
        torus(gl)


@scene()
def generated_coordinates(gl):
    perspective(gl)
    texture(gl, noise(4, 4))
    for plane in enums(gl, "OBJECT_PLANE EYE_PLANE"):
        gl.glTexGenfv(gl.GL_S, plane, (0.7, 0.2, 0.3, 0.1))
        gl.glTexGenfv(gl.GL_T, plane, (0, 0.5, -0.6, 0.4))
    for mode in tiles(gl, enums(gl, "OBJECT_LINEAR EYE_LINEAR SPHERE_MAP")):
        generate(gl, mode, "ST")
        torus(gl)


@scene()
def mipmap_filters(gl):
    for level in range(6):
        texture(gl, noise(32 >> level, 32 >> level, seed=level), level=level)
    filters = enums(gl, "NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR")
    for filter, level in tiles(gl, [(f, level) for f in filters for level in (-1, 1, 2, 3)]):
        set_texture(gl, gl.GL_TEXTURE_2D, min_filter=filter)
        square(gl, 0.013, 0.013 + 0.9 * 2**level)


# The scale factor may be approximated, and llvmpipe takes one for each 2 x 2 block of fragments.
@scene(tolerance=32)
def trilinear_floor(gl):
    perspective(gl)
    tinted_mipmaps(gl)
    set_texture(gl, gl.GL_TEXTURE_2D, min_filter=gl.GL_LINEAR_MIPMAP_LINEAR)
    floor(gl, 12)


@scene()
def level_clamps_and_biases(gl):
    tinted_mipmaps(gl)
    cases = [{}, {"min_lod": 3.5}, {"max_lod": 1.25}, {"base_level": 3}, {"max_level": 1}, {"lod_bias": 1.5}]
    for parameters, bias in tiles(gl, [(case, bias) for case in cases for bias in (0, -0.75)]):
        defaults = {"min_lod": -1000, "max_lod": 1000, "base_level": 0, "max_level": 1000, "lod_bias": 0}
        set_texture(gl, gl.GL_TEXTURE_2D, min_filter=gl.GL_LINEAR_MIPMAP_LINEAR, **defaults | parameters)
        gl.glTexEnvf(gl.GL_TEXTURE_FILTER_CONTROL, gl.GL_TEXTURE_LOD_BIAS, bias)
        square(gl, 0, 1.8)


@scene()
def generated_mipmaps(gl):
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_GENERATE_MIPMAP, gl.GL_TRUE)
    texture(gl, noise(8, 16))
    for level in tiles(gl, range(4)):
        set_texture(gl, gl.GL_TEXTURE_2D, min_filter=gl.GL_LINEAR_MIPMAP_NEAREST, base_level=level)
        square(gl)


@scene()
def depth_comparison(gl):
    depths = np.random.default_rng(0).random((4, 4), np.float32)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_DEPTH_COMPONENT, 4, 4, 0, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT, depths)
    set_texture(gl, gl.GL_TEXTURE_2D, min_filter=gl.GL_NEAREST, mag_filter=gl.GL_NEAREST)
    gl.glEnable(gl.GL_TEXTURE_2D)
    gl.glColor4f(1, 0.7, 0.4, 0.8)
    for mode, function in tiles(
        gl, [(m, f) for m in enums(gl, "LUMINANCE INTENSITY ALPHA") for f in enums(gl, "NONE LEQUAL GREATER")]
    ):
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_DEPTH_TEXTURE_MODE, mode)
        compare_mode = gl.GL_COMPARE_R_TO_TEXTURE if function else gl.GL_NONE
        set_texture(gl, gl.GL_TEXTURE_2D, compare_mode=compare_mode, compare_func=function or gl.GL_LESS)
        square(gl, r=0.55)


@scene()
def rendering_to_a_texture(gl):
    colored(gl, gl.GL_TRIANGLE_FAN, circle(6, 3))
    texture(gl, noise(1, 1))
    gl.glCopyTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGB8, 20, 30, 64, 64, 0)
    gl.glCopyTexSubImage2D(gl.GL_TEXTURE_2D, 0, 8, 8, 100, 100, 16, 16)
    gl.glRotatef(30, 0, 0, 1)
    gl.glColor3f(1, 1, 1)
    square(gl)
