"""What a run means: its model's conclusion, with the doubts that the scenario carries from its data."""

from dataclasses import replace

from seirqc.documents.caution import BROKEN_REPORTING
from seirqc.engine.simulation import Run
from seirqc.language.i18n import _
from seirqc.model import Summary
from seirqc.wording.cautions import caution_text


def summary_of(run: Run) -> Summary:
    scenario = run.scenario
    summary = scenario.definition.summarise(run.outlook())
    cautions = [caution for caution in scenario.fit_cautions if caution.holds_for(scenario.values)]
    if any(caution.code in BROKEN_REPORTING for caution in cautions):
        warning = _("Do not plan from this: reporting probably failed in the data behind it.")
        summary = replace(summary, sentence=warning, alarming=True)
    return replace(summary, cautions=[*map(caution_text, cautions), *summary.cautions])
