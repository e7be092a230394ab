"""Long work, in bounded requests behind a progress bar. Between requests, the browser holds the state."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any, Self

from callbacks.session import Registry, Session, not_understood
from callbacks.wire import Request, endpoint


@dataclass(frozen=True)
class Step:
    progress: float = 1
    next: dict[str, Any] | None = None
    """The arguments with which to call this job again."""
    result: dict[str, Any] | None = None
    """The page action that delivers the finished work."""

    @classmethod
    def done(cls, action: str, /, **arguments: object) -> Self:
        return cls(result={"do": action, **arguments})


_jobs: Registry[Step] = Registry()
job: Callable[[Callable[..., Step]], Callable[..., Step]] = _jobs.register


@endpoint
def respond(request: Request) -> dict[str, Any]:
    if len(request.actions) != 1:
        raise not_understood()
    return asdict(_jobs.perform(Session.of(request), request.actions[0]))
