"""Reads the files in `data/`."""

from importlib.resources import files


def data_lines(name: str) -> list[str]:
    """The lines of a data file, without comments and blanks."""
    text = (files("softgl.glut") / "data" / name).read_text("utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]
