"""What a SEIRDP run means: the conclusion, the cards and the cautions."""

from seirqc.engine.simulation import Run
from seirqc.language.formatting import long_date, nonzero_whole
from seirqc.language.i18n import _
from seirqc.model import Summary
from seirqc.models.cards import horizon_cautions, peak_card, total_card


def summarise(run: Run) -> Summary:
    scenario, active = run.scenario, run.curve("infectious")
    peak_row = int(active.argmax())
    figures = {"peak": nonzero_whole(active[peak_row]), "date": long_date(scenario.date_of(peak_row))}
    if peak_row == scenario.days:
        peak = _("Active cases reach {peak} by {date}, and are still rising.", **figures)
    else:
        peak = _("Active cases peak at {peak} on {date}.", **figures)
    deaths_card = total_card(run, "deaths", _("Deaths"))
    toll = {"deaths": deaths_card.value, "end": long_date(scenario.end)}
    if scenario.fitted_until == scenario.start:
        deaths = _("There are {deaths} more deaths by {end}.", **toll)
    else:
        deaths = _("Deaths come to {deaths} by {end}.", **toll)
    cautions = list(horizon_cautions(run, ("exposed", "infectious")))
    if peak_row > 0:
        cautions.append(
            _(
                "This peak rests on the protection rate, which early figures cannot pin down. Try other rates "
                "before you rely on it."
            )
        )
    return Summary(
        sentence=f"{peak} {deaths}",
        alarming=peak_row > 0,
        cards=[
            peak_card(run, "active_peak", "infectious", _("Peak of active cases"), _("people")),
            peak_card(run, "cases_peak", "daily_confirmed", _("Most new cases in a day"), _("cases")),
            peak_card(run, "deaths_peak", "daily_deaths", _("Most deaths in a day"), _("people")),
            total_card(run, "confirmed", _("Confirmed cases")),
            total_card(run, "recovered", _("Recovered")),
            deaths_card,
        ],
        cautions=cautions,
    )
