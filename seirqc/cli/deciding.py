"""The command that searches for a measure."""

import json
from typing import Annotated

import typer

import seirqc
from seirqc.cli.output import Output, emit, note
from seirqc.cli.scenarios import SOURCE_HELP
from seirqc.documents.decision import Target, Vary


def solve(
    source: Annotated[str, typer.Argument(help=SOURCE_HELP)],
    vary: Annotated[Vary, typer.Option(help="The parameter that the measure sets.")],
    start: Annotated[str, typer.Option("--from", metavar="DATE", help="The measure's first day.")],
    until: Annotated[str | None, typer.Option(metavar="DATE", help="Its last day. By default it never ends.")] = None,
    target: Annotated[Target, typer.Option(help="The beds to protect.")] = "icu",
    nine_in_ten: Annotated[bool, typer.Option("--nine-in-ten", help="Across the scenario's ranges.")] = False,
    output: Output = None,
) -> None:
    """Find the mildest measure that keeps demand within capacity, and write it as JSON."""
    found = seirqc.solve(source, vary, start, until, target=target, nine_in_ten=nine_in_ten)
    for text in (found.sentence, *found.cautions):
        note(text)
    answer = {
        "feasible": found.feasible,
        "value": found.value,
        "reason": found.reason,
        "beds_needed": found.beds_needed,
        "warnings": found.cautions,
        "scenario": found.scenario.to_dict() if found.feasible else None,
    }
    emit(json.dumps(answer, indent=2, ensure_ascii=False) + "\n", output)
