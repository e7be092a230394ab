import pytest

import seirqc


def test_a_weeks_figures_are_not_dated_by_its_first_day():
    table = seirqc.read(b"week_start,new_cases\n2021-03-01,10\n2021-03-08,30\n2021-03-15,20\n")
    assert {str(day.date()): total for day, total in table["confirmed"].items()}["2021-03-21"] == 60


def test_tables_side_by_side_are_refused():
    rows = "".join(f"2021-03-{day:02},{day},2021-04-{day:02},{day % 3}\n" for day in range(13, 20))
    with pytest.raises(seirqc.InputError, match="side by side"):
        seirqc.read(f"date,total cases,date,total deaths\n{rows}".encode())
