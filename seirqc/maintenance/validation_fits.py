"""The validation page's sections on fits: the papers' figures, ours, and what then happened."""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import seirqc
from seirqc.documents.fit_result import FitOptions, Interval
from seirqc.documents.observed import Observed
from seirqc.documents.scenario import Scenario
from seirqc.engine import simulation
from seirqc.engine.arrays import Array
from seirqc.fitting import fit_observed
from seirqc.fitting.estimates import rounded
from seirqc.language.formatting import number, short_date, whole
from seirqc.maintenance import markdown, validation_data
from seirqc.maintenance.brazil_presets import PAPER_HORIZON, PAPER_OPTIONS, PLACES, preset_name, series_of

MANAUS_OPTIONS = FitOptions(first=date(2020, 3, 21), last=date(2020, 4, 12), changes=[date(2020, 4, 5)])
_MANAUS_LATER = date(2020, 5, 10)
_PAPER_PEAKS = {
    "Brazil": "982,000 on 21 Jul",
    "SP": "114,000 on 20 Jul",
    "CE": "80,000 on 20 Jul",
    "RJ": "191,000 on 2 Aug",
    "PE": "mid-June",
} | dict.fromkeys(("AM", "PA", "ES", "MA", "BA"), "mid-July")


def manaus(folder: Path) -> Iterator[str]:
    observed = validation_data.observed(folder, "manaus", "Manaus")
    rows: list[list[object]] = [["Paper", "3.55", "1.51", "", ""]]
    for label, loss in (("Ours, RMSE on the running total", "rmse"), ("Ours, robust loss on new cases", "robust")):
        fit = fit_observed(observed, MANAUS_OPTIONS.replace(loss=loss))
        later = seirqc.simulate(fit.scenario).loc[str(_MANAUS_LATER) :].iloc[0]
        rows.append([label, *map(_interval, fit.rt), _about(later["confirmed"]), _about(later["deaths"])])
    rows.append(["Reported", "", "", *(whole(_on(observed, key, _MANAUS_LATER)) for key in ("confirmed", "deaths"))])
    yield "## SEIRCQ: calibration to Manaus"
    yield (
        "Fitted from 21 March to 12 April 2020 with a change on 5 April, with 95% intervals. The last two columns "
        "carry the second Rt on for four weeks."
    )
    yield markdown.table(["Fit", "R0", "Rt from 5 April", "Cases by 10 May", "Deaths by 10 May"], rows)
    yield (
        "The second period is a week long, so neither fit can tell whether the epidemic was then growing or "
        "shrinking. The running total gives most weight to the surge of early April, and the robust loss weighs the "
        "slower growth of March alike, so its R0 is lower."
    )


def brazil(folder: Path) -> Iterator[str]:
    rows, inside = [], 0
    for region, place in PLACES.items():
        observed, scenarios = series_of(folder, region), seirqc.load_workspace(preset_name(region)).scenarios
        runs = [simulation.run(scenario) for scenario in scenarios]
        deaths = [run.curve("deaths")[-1] for run in runs]
        died = _on(observed, "deaths", PAPER_HORIZON)
        inside += min(deaths) <= died <= max(deaths)
        peaks = sorted((run.curve("infectious") for run in runs), key=np.max)
        period = observed.between(scenarios[0].start, PAPER_HORIZON)
        active = period.values("confirmed") - period.values("recovered") - period.values("deaths")
        ours = " to ".join(_peak(curve, scenarios[0].start) for curve in (peaks[0], peaks[-1]))
        span = f"{_about(min(deaths))} to {_about(max(deaths))}"
        rows.append([place, _PAPER_PEAKS[region], ours, _peak(active, period.start), span, whole(died)])
    yield "## SEIRDP: Brazil and nine states"
    yield (
        "Presets `brazil-seirdp`, `brazil-seirdp-sp` and so on, fitted from 8 April to 21 May 2020 by "
        "`python -m seirqc.maintenance.brazil_presets DATA_FOLDER`. Each holds three fits whose RMSE is within 15% of "
        "the best. The paper does not publish its parameters. Peaks are of active cases up to 19 August 2020, and "
        "deaths are the total on that day."
    )
    yield markdown.table(["Place", "Paper's peak", "Our peaks", "Reported peak", "Our deaths", "Reported deaths"], rows)
    yield (
        f"Reported deaths fell within the range of the three fits in {inside} of {len(PLACES)} places. The range shows "
        "what 44 days leave open under this model, and is no forecast interval. Reported active cases depend on how "
        "each state counted the recovered, some of whom arrive in batches weeks apart. Where the recovered outran "
        "new cases, as in Rio de Janeiro and Amazonas, all three fits wrongly put the peak in May."
    )
    yield from _brazil_alone(series_of(folder, "Brazil"))


def _brazil_alone(observed: Observed) -> Iterator[str]:
    def outcome(scenario: Scenario) -> list[str]:
        run = simulation.run(scenario.replace(days=(PAPER_HORIZON - scenario.start).days))
        return [_peak(run.curve("infectious"), scenario.start), _about(run.curve("deaths")[-1])]

    rates = (0, 0.01, 0.015, 0.02)
    held = [fit_observed(observed, PAPER_OPTIONS.replace(fixed={"protection_rate": rate})) for rate in rates]
    yield "Brazil, with the protection rate held at each value. The paper projects 192,000 deaths in the end."
    yield markdown.table(
        ["Protection rate", "RMSE", "Peak", "Deaths"],
        [[rate, _about(fit.rmse or 0), *outcome(fit.scenario)] for rate, fit in zip(rates, held, strict=True)],
    )


def _interval(estimate: Interval) -> str:
    low, high = (number(end, 1, trim=False) for end in (estimate.low, estimate.high))
    return f"{number(estimate.value, trim=False)} ({low} to {high})"


def _about(value: float) -> str:
    """Two digits: the rest depend on exactly where a search stops."""
    return whole(rounded(value, 2))


def _peak(curve: Array, start: date) -> str:
    row = int(np.nanargmax(curve))
    when = "and rising" if row == len(curve) - 1 else f"on {short_date(start + timedelta(row))[:-5]}"
    return f"{_about(curve[row])} {when}"


def _on(observed: Observed, key: str, day: date) -> float:
    return float(observed.values(key)[(day - observed.start).days])
