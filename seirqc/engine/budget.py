"""A cap on the integration that one request may do, however many runs it asks for."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from seirqc.errors import LimitError
from seirqc.language.refusals import refusal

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
        raise refusal("over_budget", kind=LimitError)
    _left.set(_left.get() - cost)
