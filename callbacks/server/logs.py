"""Logging that never repeats what a user sent."""

import logging
import traceback


def log_without_data(fault: BaseException) -> None:
    """An exception's message may quote a name or a figure, so only its type and its place are kept."""
    logging.getLogger("seirqc").error("%s\n%s", type(fault).__name__, "".join(traceback.format_tb(fault.__traceback__)))
