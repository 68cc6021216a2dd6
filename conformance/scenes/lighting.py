"""Lights and materials."""

from conformance.scenes.kit import *


def shiny(gl):
    perspective(gl)
    enable(gl, "LIGHTING LIGHT0")
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (0.5, 0.8, 1, 0))
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_AMBIENT_AND_DIFFUSE, (0.8, 0.3, 0.1, 0.7))
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_SPECULAR, (0.6, 0.8, 1, 1))
    gl.glMaterialf(gl.GL_FRONT, gl.GL_SHININESS, 12)


@scene()
def highlights_with_a_distant_and_a_local_viewer(gl):
    shiny(gl)
    for local, shininess in tiles(gl, [(0, 5), (1, 5), (0, 60), (1, 60)]):
        gl.glLightModeli(gl.GL_LIGHT_MODEL_LOCAL_VIEWER, local)
        gl.glMaterialf(gl.GL_FRONT, gl.GL_SHININESS, shininess)
        torus(gl)


@scene()
def eight_attenuated_lights(gl):
    perspective(gl)
    gl.glEnable(gl.GL_LIGHTING)
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (0, 0, 0.1, 1))
    for i, (x, y) in enumerate(circle(8, 1.5)):
        light = gl.GL_LIGHT0 + i
        gl.glEnable(light)
        gl.glLightfv(light, gl.GL_POSITION, (x, y, 1, 1))
        gl.glLightfv(light, gl.GL_DIFFUSE, (*HUES[i % 7], 1))
        gl.glLightfv(light, gl.GL_AMBIENT, (0.2, 0.1, 0, 1))
        for term, value in zip(
            enums(gl, "CONSTANT_ATTENUATION LINEAR_ATTENUATION QUADRATIC_ATTENUATION"), (0.5, 0.3, 0.1 * i), strict=True
        ):
            gl.glLightf(light, term, value)
    torus(gl)


@scene()
def spot_lights(gl):
    shiny(gl)
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (0.2, 0.5, 2, 1))
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_SPOT_DIRECTION, (0.3, -0.9, -3))
    for cutoff, exponent in tiles(gl, [(20, 0), (25, 10), (90, 30), (90, 2)]):
        gl.glLightf(gl.GL_LIGHT0, gl.GL_SPOT_CUTOFF, cutoff)
        gl.glLightf(gl.GL_LIGHT0, gl.GL_SPOT_EXPONENT, exponent)
        torus(gl)


@scene()
def two_sided_lighting(gl):
    shiny(gl)
    gl.glMaterialfv(gl.GL_BACK, gl.GL_DIFFUSE, (0.1, 0.9, 0.4, 1))
    gl.glClipPlane(gl.GL_CLIP_PLANE0, (0, -0.7, -1, 0.05))
    gl.glEnable(gl.GL_CLIP_PLANE0)
    for two_sided, shading in tiles(gl, [(t, s) for t in (0, 1) for s in enums(gl, "SMOOTH FLAT")]):
        gl.glLightModeli(gl.GL_LIGHT_MODEL_TWO_SIDE, two_sided)
        gl.glShadeModel(shading)
        torus(gl)


@scene()
def color_material(gl):
    shiny(gl)
    for tracked in tiles(gl, enums(gl, "EMISSION AMBIENT DIFFUSE SPECULAR AMBIENT_AND_DIFFUSE")):
        gl.glPushAttrib(gl.GL_LIGHTING_BIT)
        gl.glColorMaterial(gl.GL_FRONT, tracked)
        gl.glEnable(gl.GL_COLOR_MATERIAL)
        gl.glNormal3f(0.1, 0.3, 0.9)
        colored(gl, gl.GL_TRIANGLE_FAN, circle(6, 1.2))
        gl.glPopAttrib()


@scene()
def materials_between_vertices(gl):
    shiny(gl)
    with primitive(gl, gl.GL_TRIANGLE_FAN):
        for hue, point in zip(HUES, circle(7, 1.2), strict=True):
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE, (*hue, hue[0]))
            gl.glVertex2f(*point)


@scene()
def normalized_and_rescaled_normals(gl):
    shiny(gl)
    cases = [
        ("DITHER", (0.7,) * 3),
        ("RESCALE_NORMAL", (0.7,) * 3),
        ("DITHER", (1, 0.6, 2)),
        ("NORMALIZE", (1, 0.6, 2)),
    ]
    for switch, scale in tiles(gl, cases):
        gl.glPushAttrib(gl.GL_ENABLE_BIT)
        enable(gl, switch)
        gl.glScalef(*scale)
        torus(gl)
        gl.glPopAttrib()


@scene()
def separate_specular_color(gl):
    shiny(gl)
    texture(gl, noise(4, 4) // 2)
    for control in tiles(gl, enums(gl, "SINGLE_COLOR SEPARATE_SPECULAR_COLOR")):
        gl.glLightModeli(gl.GL_LIGHT_MODEL_COLOR_CONTROL, control)
        torus(gl)
