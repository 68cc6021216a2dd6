import numpy as np
import pytest
from PIL import Image

from tests.processes import run as run_python


def test_the_event_loop_gets_keys_the_mouse_and_virtual_time(run, tmp_path):
    source = """
        import pyglet
        from pyglet.window import key, mouse

        window = pyglet.window.Window(40, 30)
        sprite = pyglet.sprite.Sprite(pyglet.image.SolidColorImagePattern((0, 200, 0, 255)).create_image(4, 4))
        pyglet.clock.schedule_interval(lambda dt: setattr(sprite, "x", sprite.x + round(dt * 120)), 1 / 60)
        window.push_handlers(
            on_key_press=lambda symbol, modifiers: print(key.symbol_string(symbol), key.modifiers_string(modifiers)),
            on_text=print,
            on_text_motion=lambda motion: print(key.motion_string(motion)),
            on_mouse_press=lambda x, y, button, modifiers: print(x, y, mouse.buttons_string(button)),
            on_mouse_drag=lambda x, y, dx, dy, buttons, modifiers: print("drag", dx, dy),
        )

        @window.event
        def on_draw():
            window.clear()
            sprite.draw()

        pyglet.app.run()
    """
    result = run(source, "--skip", "6", "--keys", "1:W,2:page_up", "--mouse", "3-4:drag@10x10..15x12")
    assert result.stdout.split("\n")[:6] == [
        "W MOD_SHIFT",
        "W",
        "PAGEUP ",
        "MOTION_PREVIOUS_PAGE",
        "10 20 LEFT",
        "drag 5 -2",
    ]
    green = np.argwhere(np.asarray(Image.open(tmp_path / "demo.png"))[..., 1] == 200)
    assert (green.min(axis=0).tolist(), len(green)) == ([26, 12], 16)


@pytest.mark.parametrize("fonts", ["the system's", "none"])
def test_windows_share_textures_and_draw_text_and_glu_shapes(fonts, tmp_path):
    (tmp_path / "empty.conf").write_text("<fontconfig/>")
    code = """
        import pytest
        softgl.install()
        import pyglet
        import pyglet.libs.egl.eglext  # which links all of EGL 1.5; programs look for a device with it
        from pyglet import gl

        label = pyglet.text.Label("H", font_size=24, x=4, y=4)  # its texture is made in pyglet's own hidden window
        window = pyglet.window.Window(64, 40, config=gl.Config(sample_buffers=1, samples=4))
        window.dispatch_events()
        label.draw()
        gl.glTranslatef(50, 20, 0)
        gl.glColor3f(1, 0, 0)
        gl.gluDisk(gl.gluNewQuadric(), 0, 10, 64, 1)
        image = pyglet.image.get_buffer_manager().get_color_buffer().get_image_data()
        pixels = np.frombuffer(image.get_data("RGB", 64 * 3), np.uint8).reshape(40, 64, 3)
        rows = np.flatnonzero(pixels[..., 1].max(axis=1) > 128)
        assert rows[0] == 4 and 24 <= rows[-1] <= 28, rows
        disk = pixels[:, 36:, 0] / 255
        assert abs(disk.sum() - np.pi * 100) < 3 and len(np.unique(disk)) == 5

        with pytest.raises(gl.GLException, match="invalid enumerant"):
            gl.glLightfv(gl.GL_RED, gl.GL_AMBIENT, (gl.GLfloat * 4)())
        with pytest.raises(pyglet.window.NoSuchConfigException):
            pyglet.window.Window(config=gl.Config(major_version=3))
        pyglet.clock.schedule_once(lambda dt: window.close(), 0.01)
        pyglet.app.run()
    """
    run_python(code, FONTCONFIG_FILE=tmp_path / "empty.conf" if fonts == "none" else None)
