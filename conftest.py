"""Fixtures and the hypothesis profile for every test."""

import signal
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

import softgl

# No deadline, because the first example compiles kernels. The fixtures that property tests take hold no state.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def new_context():
    """A function that makes a context, which is current until the next is made and is closed after the test."""
    with ExitStack() as stack:

        def make(width=64, height=64, **options):
            context = softgl.GLContext(width, height, **options)
            stack.callback(context.close)
            return stack.enter_context(context)

        yield make


@pytest.fixture
def ctx(new_context):
    """A current 64 x 64 context with the default options."""
    return new_context()


@pytest.fixture
def ctrl_c():
    """Python's usual answer to SIGINT, which a process that a shell starts in the background lacks."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture(params=["fast", "general"])
def both_paths(request, monkeypatch):
    """Run the test with the pixel path's shortcuts, even for small images, and again without them."""
    monkeypatch.setattr("softgl._pipeline.pixels.transfer.FORCE_GENERAL_PATH", request.param == "general")
    monkeypatch.setattr("softgl._pipeline.pixels.folding.FEWEST_PIXELS", 0)
