"""The `gl_context` fixture and `--softgl-update`. pytest loads this in every project, so it imports nothing heavy."""

from collections.abc import Iterator
from typing import Any

import pytest

import softgl

__all__ = ["gl_context"]

_DEFAULT_SIZE = (256, 256)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("softgl").addoption(
        "--softgl-update", action="store_true", help="rewrite the expected images that assert_matches finds different"
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "gl_context(width, height, **options): the arguments of softgl's gl_context")
    if config.getoption("--softgl-update"):
        patch = pytest.MonkeyPatch()
        patch.setattr("softgl.testing._updating", True)
        config.add_cleanup(patch.undo)


@pytest.fixture
def gl_context(request: pytest.FixtureRequest) -> Iterator["softgl.GLContext"]:
    """A new, current softgl context: 256 x 256, or made with the arguments of the test's `gl_context` mark."""
    mark = request.node.get_closest_marker("gl_context") or pytest.mark.gl_context.mark
    size: dict[str, Any] = dict(zip(("width", "height"), (*mark.args, *_DEFAULT_SIZE[len(mark.args) :]), strict=True))
    context = softgl.GLContext(**size | dict(mark.kwargs))
    with context:
        yield context
    context.close()
