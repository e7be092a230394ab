"""Runs heavy work in a short-lived process of low priority.

In a thread it would hold the interpreter's lock against everyone's sliders. A process also gives back its memory,
takes the uploaded file with it when it ends, and can be stopped.
"""

import multiprocessing
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from callbacks.server.logs import log_without_data

_AT_ONCE = threading.BoundedSemaphore(2)
_PATIENCE_SECONDS = 100

_processes: Any
if "forkserver" in multiprocessing.get_all_start_methods():
    _processes = multiprocessing.get_context("forkserver")
    _processes.set_forkserver_preload(["seirqc.background"])
else:
    _processes = multiprocessing.get_context("spawn")


class Abandoned(Exception):
    """The work took too long, or its process died."""


def steps(work: Callable[..., Any], *arguments: object) -> Iterator[tuple[bool, Any]]:
    """Calls `work(*arguments, report)`. Yields (False, what it reports) as it goes, then (True, its result)."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    if not _AT_ONCE.acquire(timeout=_PATIENCE_SECONDS / 2):
        raise Abandoned
    try:
        ours, theirs = _processes.Pipe(duplex=False)
        process = _processes.Process(target=_child, args=(theirs, work, arguments), daemon=True)
        with ours:
            with theirs:
                process.start()
            try:
                yield from _messages(ours, deadline)
            finally:
                # Also reached when the browser cancels.
                process.kill()
                process.join()
    finally:
        _AT_ONCE.release()


def _messages(connection: Connection, deadline: float) -> Iterator[tuple[bool, Any]]:
    with suppress(EOFError):
        while connection.poll(max(deadline - time.monotonic(), 0)):
            finished, message = connection.recv()
            yield finished, message
            if finished:
                return
    raise Abandoned


def _child(connection: Connection, work: Callable[..., Any], arguments: tuple[object, ...]) -> None:
    try:
        connection.send((True, work(*arguments, lambda message: connection.send((False, message)))))
    except Exception as fault:
        log_without_data(fault)
