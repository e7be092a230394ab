"""What a SIQR run means: the conclusion, the cards and the papers' table."""

from seirqc.engine.outcomes import NEVER
from seirqc.engine.simulation import Run
from seirqc.language.formatting import day_count, long_date, nonzero_whole, percent, short_date, whole
from seirqc.language.i18n import _
from seirqc.model import Card, Summary, Table
from seirqc.models.cards import horizon_cautions, peak_card, strain, total_card

_IMPLAUSIBLE_FATALITY = 0.02
_TABLE_DAYS = (15, 30, 60)


def summarise(run: Run) -> Summary:
    scenario = run.scenario
    active = run.load("infectious", "active_threshold")
    peak_row, passing_row = int(active.peak_row[0]), int(active.full_row[0])
    passes = passing_row != NEVER
    threshold = whole(run.curve("active_threshold")[passing_row if passes else peak_row])
    figures = {"peak": nonzero_whole(active.peak[0]), "date": long_date(scenario.date_of(peak_row))}
    if not passes:
        verdict = _(
            "Active cases stay below {threshold} until {end}.", threshold=threshold, end=long_date(scenario.end)
        )
    elif passing_row == 0:
        verdict = _(
            "Active cases are already at or above {threshold} on {date}.",
            threshold=threshold,
            date=long_date(scenario.start),
        )
    else:
        verdict = _(
            "Active cases pass {threshold} on {date}.",
            threshold=threshold,
            date=long_date(scenario.date_of(passing_row)),
        )
    if peak_row == scenario.days:
        peak = _("They reach {peak} by {date}, and are still rising.", **figures)
    else:
        peak = _("They peak at {peak} on {date}.", **figures)
    cards = [
        Card(
            "threshold",
            _("Threshold passed on"),
            short_date(scenario.date_of(passing_row)) if passes else _("Not passed"),
            _("{threshold} active cases", threshold=threshold),
            alarming=passes,
            per_member=strain("infectious", "active_threshold", "full_row"),
            is_date=True,
        ),
        peak_card(run, "active_peak", "infectious", _("Peak of active cases"), _("people")),
        Card(
            "days_over",
            _("Above the threshold"),
            day_count(int(active.days_over[0])),
            alarming=bool(active.days_over[0]),
            per_member=strain("infectious", "active_threshold", "days_over"),
        ),
        total_card(run, "confirmed", _("Reported cases")),
        total_card(run, "unreported", _("Unreported cases")),
        total_card(run, "deaths", _("Deaths")),
    ]
    cautions = list(horizon_cautions(run, ("infectious",)))
    if run["undocumented_fatality"].max() > _IMPLAUSIBLE_FATALITY:
        cautions.append(
            _(
                "Deaths assume that {share} of unreported cases die. For COVID-19 the source of these papers has "
                "0.34%.",
                share=percent(run["undocumented_fatality"].max(), 2),
            )
        )
    return Summary(
        sentence=f"{verdict} {peak}",
        alarming=passes,
        cards=cards,
        cautions=cautions,
        tables=[_milestones(run)] if scenario.days >= _TABLE_DAYS[0] else [],
        act_by=scenario.date_of(passing_row) if passes else None,
    )


def _milestones(run: Run) -> Table:
    columns = {
        "infectious": _("Active, not isolated"),
        "quarantined": _("In quarantine"),
        "confirmed": _("Reported cases"),
        "unreported": _("Unreported cases"),
        "deaths": _("Deaths"),
    }
    rows = [
        [
            _("Day {day}: {date}", day=day, date=short_date(run.scenario.date_of(day))),
            *(whole(run.curve(key)[day]) for key in columns),
        ]
        for day in _TABLE_DAYS
        if day <= run.scenario.days
    ]
    return Table(
        _("After 15, 30 and 60 days, with the past included")
        if run.scenario.fitted_until
        else _("After 15, 30 and 60 days"),
        [_("Date"), *columns.values()],
        rows,
    )
