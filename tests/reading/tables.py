"""Small made-up tables, and reading them."""

from datetime import date, timedelta

import pytest

from seirqc.reading import Question, ReadOptions, open_table

DAYS = [date(2020, 4, 10) + timedelta(days=offset) for offset in range(5)]
CASES = [998, 1020, 1100, 1250, 12400]
DEATHS = [0, 3, 3, 10, 12]


def opened(text, name="", **options):
    return open_table(text if isinstance(text, bytes) else text.encode(), ReadOptions.parse(options), name=name)


def series(text, region=None, **options):
    return opened(text, **options).observed(region).series


def question(text, region=None, **options):
    with pytest.raises(Question) as asked:
        series(text, region, **options)
    return asked.value


def daily_rows(header, *templates):
    """Each template once for every day, with {d}, {c} and {m} for its date, cases and deaths."""
    figures = zip(DAYS, CASES, DEATHS, strict=True)
    return (
        "\n".join([header, *(template.format(d=d, c=c, m=m) for d, c, m in figures for template in templates)]) + "\n"
    )
