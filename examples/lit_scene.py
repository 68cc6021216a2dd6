"""A lit, textured knot and two spheres on a polished floor, with reflections, shadows and fog."""

import argparse
from contextlib import closing
from pathlib import Path

import numpy as np
from PIL import Image
from surfaces import camera, knot, sphere

import softgl
from softgl.gl import *

DUSK = (0.07, 0.09, 0.15, 1)
SUN = np.array([-0.55, 1, 0.5, 0])
STRIPES, TILES = 1, 2  # texture names


def load_texture(name: int, image: np.ndarray) -> None:
    glBindTexture(GL_TEXTURE_2D, name)
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, len(image), len(image), 0, GL_RGB, GL_FLOAT, image)


def set_up() -> None:
    t, s = np.indices((128, 128, 1))[:2] / 128
    band = (s + t) % 1
    load_texture(STRIPES, np.select([band < 0.56, abs(band - 0.78) < 0.16], [(1, 0.42, 0.12), (1, 0.93, 0.8)], 0.12))
    load_texture(TILES, np.where((s < 0.5) == (t < 0.5), (0.62, 0.68, 0.78), (0.24, 0.29, 0.4)))
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE)
    glLightfv(GL_LIGHT0, GL_DIFFUSE, (0.95, 0.9, 0.8, 1))
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (0.2, 0.28, 0.5, 1))
    glLightfv(GL_LIGHT1, GL_SPECULAR, (0.25, 0.4, 0.7, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0.8, 0.8, 0.8, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 45)
    glFogi(GL_FOG_MODE, GL_EXP2)
    glFogf(GL_FOG_DENSITY, 0.085)
    glFogfv(GL_FOG_COLOR, DUSK)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    for switch in GL_LIGHT0, GL_LIGHT1, GL_COLOR_MATERIAL:
        glEnable(switch)


def compile_objects(angle: float) -> int:
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    for position, radius, color in ((-2.3, 0.6, 0.2), 0.6, (0.05, 0.7, 0.7)), ((2.1, 0.42, 1), 0.42, (0.9, 0.12, 0.3)):
        glPushMatrix()
        glTranslatef(*position)
        glColor3f(*color)
        sphere(radius)
        glPopMatrix()
    glPushMatrix()
    glTranslatef(0, 1.42, 0)
    glRotatef(angle, 0, 1, 0)
    glColor3f(1, 1, 1)
    glEnable(GL_TEXTURE_2D)
    glBindTexture(GL_TEXTURE_2D, STRIPES)
    knot(0.27, repeats=(18, 2))
    glPopMatrix()
    glEndList()
    return name


def draw_lit(objects: int, mirrored: bool) -> None:
    glPushAttrib(GL_ENABLE_BIT)
    glPushMatrix()
    glScalef(1, -1 if mirrored else 1, 1)
    glLightfv(GL_LIGHT0, GL_POSITION, SUN)
    glLightfv(GL_LIGHT1, GL_POSITION, (1, 0.1, 0.25, 0))
    glEnable(GL_LIGHTING)
    glCallList(objects)
    glPopMatrix()
    glPopAttrib()


def mark_shadows(objects: int) -> None:
    """Flatten the objects onto the floor along the sun's rays, and set the stencil where they land."""
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPushMatrix()
    glMultTransposeMatrixd(np.eye(4) - np.outer(SUN, (0, 1, 0, 0)) / SUN[1])
    glColorMask(0, 0, 0, 0)
    glDisable(GL_DEPTH_TEST)
    glEnable(GL_STENCIL_TEST)
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR)
    glCallList(objects)
    glPopMatrix()
    glPopAttrib()


def draw_floor() -> None:
    """The floor lets a little of the mirrored objects through, and is darker where the stencil is set."""
    glPushAttrib(GL_ENABLE_BIT)
    for switch in GL_TEXTURE_2D, GL_BLEND, GL_FOG, GL_STENCIL_TEST:
        glEnable(switch)
    glBindTexture(GL_TEXTURE_2D, TILES)
    for comparison, light in (GL_EQUAL, 1), (GL_NOTEQUAL, 0.45):
        glStencilFunc(comparison, 0, 255)
        glColor4f(light, light, light, 0.74)
        glBegin(GL_QUADS)
        for x, z in (-30, 5), (30, 5), (30, -30), (-30, -30):
            glTexCoord2f((x + z) / 2.6, (x - z) / 2.6)
            glVertex3f(x, 0, z)
        glEnd()
    glPopAttrib()


def render(angle: float = 18, width: int = 800, height: int = 450) -> Image.Image:
    """The scene with the knot turned by `angle` degrees. It is drawn at twice the size, to smooth its edges."""
    with closing(softgl.GLContext(2 * width, 2 * height)) as ctx, ctx:
        set_up()
        camera(width / height, distance=7.4, height=1.1, tilt=14)
        glClearColor(*DUSK)
        glClear(GL_COLOR_BUFFER_BIT)
        objects = compile_objects(angle)
        draw_lit(objects, mirrored=True)
        mark_shadows(objects)
        draw_floor()
        draw_lit(objects, mirrored=False)
        return ctx.to_image().reduce(2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("out/lit_scene.png"))
    output = parser.parse_args().output
    output.parent.mkdir(parents=True, exist_ok=True)
    render().save(output)
    print(f"wrote {output}")


if __name__ == "__main__":
    main()
