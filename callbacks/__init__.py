"""What the user does, as Dash callbacks and queued actions. Importing a module here registers its own."""

from callbacks import (
    bands,
    compare,
    controls,
    data,
    decide,
    files,
    forecasts,
    frame,
    method,
    own_place,
    plan,
    queue,
    report,
)

__all__ = [
    "bands",
    "compare",
    "controls",
    "data",
    "decide",
    "files",
    "forecasts",
    "frame",
    "method",
    "own_place",
    "plan",
    "queue",
    "report",
]
