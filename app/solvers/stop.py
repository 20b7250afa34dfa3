"""When a solve has to end: at its deadline, or because someone asked."""

import threading
import time


class Stop:
    def __init__(self, seconds: float, requested: threading.Event | None = None) -> None:
        self._deadline = time.monotonic() + seconds
        self._requested = requested or threading.Event()

    def request(self) -> None:
        """Ask for the best answer so far. Safe from any thread and from a signal handler."""
        self._requested.set()

    @property
    def requested(self) -> bool:
        return self._requested.is_set()

    @property
    def remaining(self) -> float:
        """Seconds left; 0 once a stop was requested."""
        return 0.0 if self.requested else max(0.0, self._deadline - time.monotonic())

    @property
    def due(self) -> bool:
        return self.remaining == 0

    def within(self, seconds: float) -> "Stop":
        """The stop for one phase: no later than this one, and moved by the same request."""
        return Stop(min(seconds, self.remaining), self._requested)
