"""Seconds since the start, real or virtual."""

from abc import ABC, abstractmethod
from time import monotonic, sleep

# A program that has read the virtual clock this often with no wait between is spinning on it.
_BUSY_READS = 100_000


class Clock(ABC):
    is_virtual: bool

    @property
    @abstractmethod
    def now(self) -> float:
        """The time, for softgl's own use."""

    def read(self) -> float:
        """The time, for the program."""
        return self.now

    @abstractmethod
    def wait_until(self, moment: float) -> None: ...

    def wait(self, seconds: float) -> None:
        self.wait_until(self.now + seconds)


class RealClock(Clock):
    is_virtual = False

    def __init__(self) -> None:
        self._origin = monotonic()

    @property
    def now(self) -> float:
        return monotonic() - self._origin

    def wait_until(self, moment: float) -> None:
        sleep(max(moment - self.now, 0))


class VirtualClock(Clock):
    """Never sleeps, and gives a program the same readings on each run."""

    is_virtual = True

    def __init__(self) -> None:
        self._now = 0.0
        self._reads = 0

    @property
    def now(self) -> float:
        return self._now

    def read(self) -> float:
        """No two readings are equal, so a program may divide by their difference or spin until a deadline."""
        self._reads += 1
        self._now += 1e-6 if self._reads < _BUSY_READS else 1e-3
        return self._now

    def wait_until(self, moment: float) -> None:
        if moment > self._now:
            self._now, self._reads = moment, 0
