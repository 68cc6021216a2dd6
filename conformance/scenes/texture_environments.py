"""How texels are combined with fragments."""

from conformance.scenes.kit import *


def set_environment(gl, **parameters):
    for name, value in parameters.items():
        value = enums(gl, value)[0] if isinstance(value, str) else value
        gl.glTexEnvi(gl.GL_TEXTURE_ENV, *enums(gl, name.upper()), value)


def use_unit(gl, unit, image):
    gl.glActiveTexture(gl.GL_TEXTURE0 + unit)
    gl.glBindTexture(gl.GL_TEXTURE_2D, unit + 1)
    texture(gl, image)
    gl.glTexEnvfv(gl.GL_TEXTURE_ENV, gl.GL_TEXTURE_ENV_COLOR, (0.2, 0.9, 0.5, 0.3))
    gl.glColor4f(0.9, 0.4, 0.6, 0.7)


@scene()
def each_mode_on_each_format(gl):
    use_unit(gl, 0, noise(2, 2))
    formats = enums(gl, "ALPHA LUMINANCE LUMINANCE_ALPHA INTENSITY RGB RGBA")
    cases = [(mode, format) for mode in ("REPLACE", "MODULATE", "BLEND", "ADD") for format in formats]
    for mode, format in tiles(gl, [*cases, ("DECAL", gl.GL_RGB), ("DECAL", gl.GL_RGBA)]):
        texture(gl, noise(2, 2), format)
        set_environment(gl, texture_env_mode=mode)
        square(gl)


@scene()
def combine_functions(gl):
    use_unit(gl, 0, noise(2, 2))
    functions = ["REPLACE", "MODULATE", "ADD", "ADD_SIGNED", "INTERPOLATE", "SUBTRACT"]
    for function, scale in tiles(gl, [(function, scale) for function in functions for scale in (1, 2)]):
        set_environment(gl, texture_env_mode="COMBINE", combine_rgb=function, combine_alpha=function)
        set_environment(gl, rgb_scale=scale, alpha_scale=3 - scale)
        square(gl)


@scene()
def combine_sources_and_operands(gl):
    use_unit(gl, 0, noise(2, 2))
    sources = ["TEXTURE", "CONSTANT", "PRIMARY_COLOR", "PREVIOUS"]
    operands = ["SRC_COLOR", "ONE_MINUS_SRC_COLOR", "SRC_ALPHA", "ONE_MINUS_SRC_ALPHA"]
    for source, operand in tiles(gl, [(source, operand) for source in sources for operand in operands]):
        set_environment(
            gl, texture_env_mode="COMBINE", combine_rgb="INTERPOLATE", source2_rgb=source, operand2_rgb=operand
        )
        set_environment(gl, source1_alpha=source, operand1_alpha=operand.replace("COLOR", "ALPHA"))
        square(gl)


@scene()
def dot3_bump_map(gl):
    use_unit(gl, 0, noise(4, 4))
    gl.glColor4f(0.7, 0.6, 0.9, 0.5)
    for function in tiles(gl, ["DOT3_RGB", "DOT3_RGBA"]):
        set_environment(gl, texture_env_mode="COMBINE", combine_rgb=function)
        square(gl)


@scene()
def crossbar(gl):
    for unit in range(3):
        use_unit(gl, unit, noise(2 + unit, 3, seed=unit))
    gl.glActiveTexture(gl.GL_TEXTURE0)
    set_environment(gl, texture_env_mode="COMBINE", combine_rgb="INTERPOLATE")
    set_environment(gl, source0_rgb="TEXTURE2", source1_rgb="TEXTURE1", source2_rgb="TEXTURE0")
    square(gl, units=3)


@scene()
def eight_units(gl):
    gl.glMatrixMode(gl.GL_TEXTURE)
    for unit in range(8):
        use_unit(gl, unit, noise(2, 2, seed=unit))
        gl.glRotatef(25 * unit, 0, 0, 1)
        set_environment(gl, texture_env_mode=["MODULATE", "DECAL", "BLEND"][unit % 3])
    square(gl, units=8)


@scene()
def color_sum(gl):
    use_unit(gl, 0, noise(4, 4))
    gl.glEnable(gl.GL_COLOR_SUM)
    with primitive(gl, gl.GL_TRIANGLE_FAN):
        for hue, point in zip(HUES, circle(7), strict=True):
            gl.glSecondaryColor3f(*(c / 2 for c in hue))
            gl.glTexCoord2f(*point)
            gl.glVertex2f(*point)
