"""The order in which a worker's requests compute.

Threads that compute at once spend their time handing over the interpreter's lock, so they go one by one.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

Ticket = tuple[bool, int]


class Crowded(Exception):
    """Work that can wait was turned away, to leave threads for work that cannot."""


class PriorityLock:
    def __init__(self, longest_turn: float = 0.5, most_deferrable: int = 3) -> None:
        """After `longest_turn` seconds the next request starts anyway, so none waits long behind a slow one."""
        self._longest_turn, self._most_deferrable = longest_turn, most_deferrable
        self._changed = threading.Condition()
        self._numbers = count()
        self.waiting: list[Ticket] = []
        self._holder: Ticket | None = None
        self._expires = 0.0

    @contextmanager
    def take(self, *, deferrable: bool = False) -> Iterator[None]:
        """Deferrable work goes after all the rest."""
        with self._changed:
            if deferrable and sum(later for later, _number in self.waiting) >= self._most_deferrable:
                raise Crowded
            ticket = (deferrable, next(self._numbers))
            self.waiting.append(ticket)
            while (left := self._expires - time.monotonic()) > 0 or ticket != min(self.waiting):
                self._changed.wait(left if left > 0 else self._longest_turn)
            self.waiting.remove(ticket)
            self._holder, self._expires = ticket, time.monotonic() + self._longest_turn
        try:
            yield
        finally:
            with self._changed:
                if self._holder == ticket:
                    self._expires = 0
                    self._changed.notify_all()


processor = PriorityLock()
