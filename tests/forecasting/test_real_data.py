import re
from datetime import date
from functools import cache

import pandas as pd
import pytest

from seirqc.forecasting import forecast_observed, pooled
from seirqc.forecasting.backtesting import backtest_observed
from tests.cases import ROOT
from tests.fitting.series import codes, real_regions
from tests.shared_data import DATA, needs_data

pytestmark = needs_data

PERIODS = {
    "Italy": ("italy-regions.csv", date(2020, 5, 3), date(2021, 6, 30)),
    "Brazil": ("brazil-states.csv", date(2020, 5, 31), date(2021, 11, 30)),
}
TUNING = {"Campania", "Lombardia", "Molise", "Sardegna", "Toscana", "Umbria", "AM", "BA", "CE", "DF", "GO", "SE", "SP"}


@cache
def scores_by_region(country):
    file, first, last = PERIODS[country]
    names = pd.read_csv(DATA / "series" / file)["region"].unique()
    backtests = {name: backtest_observed(real_regions()[name], first=first, last=last) for name in names}
    assert not any(each.skipped for each in backtests.values())
    return {name: each.scores for name, each in backtests.items()}


@pytest.mark.parametrize(
    ("country", "target", "goal"),
    [
        ("Italy", "weekly_cases", 0.75),
        ("Italy", "weekly_deaths", 0.55),
        ("Italy", "ward", 0.55),
        ("Italy", "icu", 0.55),
        ("Brazil", "weekly_cases", 0.9),
        ("Brazil", "weekly_deaths", 0.9),
    ],
)
def test_the_goals_are_met_and_the_published_scores_are_current(country, target, goal):
    regions = scores_by_region(country)
    overall, tuning, others = (
        pooled(each for name in names for each in regions[name] if each.target == target)[0]
        for names in (regions, regions.keys() & TUNING, regions.keys() - TUNING)
    )
    assert overall.relative_wis <= goal
    assert 0.88 <= overall.coverage_95 <= 0.98

    page = (ROOT / "docs" / "forecasts.md").read_text(encoding="utf-8")
    row = re.search(rf"^\| {country} \| `{target}` \|(.*)", page, re.MULTILINE)[1]
    published = [float(figure) / (100 if percent else 1) for figure, percent in re.findall(r"([\d.]+)(%?)", row)]
    measured = [figure for each in (overall, tuning, others) for figure in (each.relative_wis, each.coverage_95)]
    assert published == pytest.approx([goal, *measured, overall.coverage_50], abs=0.0075)


def test_broken_reporting_is_called_out():
    assert "cases_stopped" in codes(forecast_observed(real_regions()["Codó"], last=date(2020, 7, 20)))
