"""Every workload, and the size of its window. Importing a module adds its own."""

import more_scenes  # noqa: F401
import offscreen  # noqa: F401
import programs  # noqa: F401
import scenes  # noqa: F401
from workloads import SIZES, WORKLOADS

__all__ = ["SIZES", "WORKLOADS"]
