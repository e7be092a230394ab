"""Results go to standard output or a file, and notes to standard error."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from seirqc.errors import InputError

Output = Annotated[Path | None, typer.Option("--output", "-o", help="Write to this file, not to standard output.")]


def emit(text: str, output: Path | None) -> None:
    if output is None:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
        return
    try:
        output.write_bytes(text.encode())
    except OSError as fault:
        raise InputError(f"{output} cannot be written: {fault.strerror}.") from None


def note(text: str) -> None:
    print(text, file=sys.stderr)
