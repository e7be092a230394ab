"""Long work, in bounded requests behind a progress bar. Between requests, the browser holds the state."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any, Self

from callbacks import aside
from callbacks.session import Registry, Session, not_understood
from callbacks.wire import Request, endpoint
from seirqc.errors import InputError
from seirqc.language.i18n import _, current_language, using_language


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


registry: Registry[Step] = Registry()
job: Callable[[Callable[..., Step]], Callable[..., Step]] = registry.register


@endpoint
def respond(request: Request) -> dict[str, Any]:
    if len(request.actions) != 1:
        raise not_understood()
    try:
        *_progress, (_finished, reply) = aside.steps(perform, request, current_language())
    except aside.Abandoned:
        raise InputError(_("The server could not do that. Your work is unchanged.")) from None
    return dict(reply)


def perform(request: Request, language: str, _report: object) -> dict[str, Any]:
    with using_language(language):
        try:
            return asdict(registry.perform(Session.of(request), request.actions[0]))
        except InputError as fault:
            return {"refused": str(fault)}
