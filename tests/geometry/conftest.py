import pytest

from tests.drawing import use_window_coordinates


@pytest.fixture(autouse=True)
def window_coordinates(ctx):
    use_window_coordinates()
