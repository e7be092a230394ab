"""The errors that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. `problem` says why and what would be valid; `field` says where."""

    def __init__(self, problem: str, field: str = "") -> None:
        super().__init__(f"{field}: {problem}" if field else problem)
        self.problem = problem
        self.field = field


class LimitError(InputError):
    """Input that is well formed but exceeds one of `seirqc.limits`."""


class LinkError(InputError):
    """A link that is cut, damaged or from a newer release."""


def excerpt(value: object) -> str:
    """A user's value, short enough to quote in a message."""
    if isinstance(value, dict | list):
        return "{…}" if isinstance(value, dict) else "[…]"
    if isinstance(value, int) and abs(value) > 10**40:
        return "> 1e40" if value > 0 else "< -1e40"
    text = repr(value)
    return text if len(text) <= 60 else text[:59] + "…"
