"""A cap on the integration that one request may do, however many runs it asks for."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from seirqc.errors import LimitError
from seirqc.i18n import _

# A sub-step of a batch costs about one single run's, and one more for every this many members.
_MEMBERS_PER_UNIT = 80

_left: ContextVar[float] = ContextVar("budget", default=float("inf"))


@contextmanager
def limited_to(substeps: int) -> Iterator[None]:
    token = _left.set(substeps)
    try:
        yield
    finally:
        _left.reset(token)


def spend(substeps: int, members: int) -> None:
    cost = substeps * (1 + members / _MEMBERS_PER_UNIT)
    if cost > _left.get():
        raise LimitError(
            _(
                "This needs more computing than one request may use. Simulate fewer days or scenarios, or lengthen "
                "the shortest durations."
            )
        )
    _left.set(_left.get() - cost)
