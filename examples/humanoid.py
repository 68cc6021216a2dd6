"""Render Gymnasium's humanoid with no GPU, display or system GL. It needs `pip install "gymnasium[mujoco]"`."""

import argparse
from pathlib import Path

import gymnasium
from PIL import Image

import softgl


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("out/humanoid.png"))
    output = parser.parse_args().output

    softgl.install()
    env = gymnasium.make("Humanoid-v5", render_mode="rgb_array")  # this is what imports MuJoCo
    env.reset(seed=0)
    picture = env.render()

    output.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(picture).save(output)
    print(f"wrote {output}")


if __name__ == "__main__":
    main()
