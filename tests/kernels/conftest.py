import shutil

import pytest

from tests.kernels.copies import Copy


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path, tmp_path / "cache")


@pytest.fixture(scope="session")
def filled_cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filled")
    first = Copy(folder, folder / "cache")
    assert first.run() == "100 compiled"
    return first.cache


@pytest.fixture
def warm_copy(copy, filled_cache):
    """Its cache has the kernel, as another installation left it."""
    shutil.copytree(filled_cache, copy.cache)
    return copy
