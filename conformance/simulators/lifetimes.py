"""How training programs hold their renderers. Run by test_simulators.py, under `softgl exec pytest`."""

import gc
import resource
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import gymnasium
import mujoco
import numpy as np
import pytest

RED, GREEN, BLUE = np.eye(3)


class Ball:
    def __init__(self, color):
        material = f'<material name="m" rgba="{" ".join(map(str, color))} 1" specular="0" emission="1"/>'
        settings = '<visual><quality shadowsize="64" numslices="8"/><global offwidth="16" offheight="16"/></visual>'
        world = '<worldbody><light pos="0 0 9"/><geom size="1" material="m"/></worldbody>'
        self.model = mujoco.MjModel.from_xml_string(f"<mujoco>{settings}<asset>{material}</asset>{world}</mujoco>")
        self.data, self.renderer = mujoco.MjData(self.model), mujoco.Renderer(self.model, 16, 16)
        mujoco.mj_forward(self.model, self.data)
        self.renderer.update_scene(self.data)

    def color(self):
        return (self.renderer.render()[8, 8] / 255).tolist()


def megabytes_and_blocks():
    gc.collect()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return np.array([pages * resource.getpagesize() / 2**20, sys.getallocatedblocks()])


def test_two_renderers_are_used_in_turn():
    red, green = Ball(RED), Ball(GREEN)
    assert np.array_equal([ball.color() for ball in (red, green, red, green)], [RED, GREEN, RED, GREEN])


def test_one_is_replaced_while_another_lives():
    kept, replaced = Ball(RED), Ball(GREEN)
    replaced.color()
    replaced = Ball(BLUE)
    gc.collect()
    assert np.array_equal([replaced.color(), kept.color()], [BLUE, RED])


def environment(name):
    env = gymnasium.make(name, render_mode="rgb_array", width=32, height=32)
    env.unwrapped.model.vis.quality.shadowsize = 64
    env.reset(seed=0)
    return env


def test_gymnasium_keeps_its_picture_though_it_never_makes_its_context_current_again():
    kept = environment("Reacher-v5")
    expected, other = kept.render(), environment("InvertedPendulum-v5")
    other.render()
    assert expected.std() > 5 and np.array_equal(kept.render(), expected)
    other.close()
    kept.unwrapped.mujoco_renderer.viewer.make_context_current()  # in which the other's objects would now be deleted
    del other
    gc.collect()
    with ThreadPoolExecutor(1) as pool:
        assert np.array_equal(pool.submit(kept.render).result(), expected)


def test_threads_render_at_once_and_take_over_renderers():
    balls = [Ball(color) for color in (RED, GREEN, BLUE)]
    with ThreadPoolExecutor(3) as pool:
        for _ in range(3):
            seen = list(pool.map(lambda ball: [ball.color() for _ in range(10)], balls))
            assert (np.array(seen) == np.eye(3)[:, None]).all()


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_vector_environments_draw_what_their_parent_does(method):
    make = partial(gymnasium.make, "InvertedPendulum-v5", render_mode="rgb_array", width=48, height=48)
    with make() as own:
        own.reset(seed=0)
        expected = own.render()
        envs = gymnasium.vector.AsyncVectorEnv([make] * 2, context=method)
        envs.reset(seed=[0, 0])
        frames = envs.render()
        envs.close()
    assert expected.std() > 5 and all(np.array_equal(frame, expected) for frame in frames)


def test_memory_does_not_grow_with_frames_or_renderers():
    def work(frames, renderers):
        assert all(ball.color() == [1, 0, 0] for _ in range(frames))
        assert all(Ball(BLUE).color() == [0, 0, 1] for _ in range(renderers))
        return megabytes_and_blocks()

    ball = Ball(RED)
    before = work(200, 3)
    megabytes, blocks = work(5000, 10) - before
    assert megabytes < 20 and blocks < 1000  # the allocator alone swings by about 12 megabytes
