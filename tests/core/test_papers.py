"""Our figures against those that the papers print."""

from datetime import date

import pytest

import seirqc
from seirqc.maintenance.validation import MANAUS_SIQR, siqr_runs


def test_manaus_scenario_1():
    table = seirqc.simulate("manaus-1")
    assert table.loc["2020-04-12", "confirmed"] == pytest.approx(1053, rel=0.05)
    assert table["eic"].iloc[-1] == pytest.approx(0.57, abs=0.01)
    assert table.index[table["icu"] > 148][0].date() == date(2020, 4, 30)
    assert table["infectious"].idxmax().date() == date(2020, 7, 2)
    assert table[["ward", "icu"]].max().tolist() == pytest.approx([3875, 1717], abs=1)


def test_manaus_scenario_2_peaks_later_than_the_paper_says():
    table = seirqc.simulate("manaus-2")
    assert table["eic"].iloc[-1] == pytest.approx(0.69, abs=0.005)
    assert table["icu"].max() == pytest.approx(256, abs=1)
    assert table["infectious"].idxmax().date() == date(2020, 7, 6)


def test_manaus_scenario_3():
    table = seirqc.simulate("manaus-3")
    assert table["eic"]["2020-05-10":].between(0.725, 0.855).all()
    assert table["confined"].max() == pytest.approx(471_755, abs=1)
    assert table["icu"].idxmax().date() == date(2020, 5, 11)
    assert (table["icu"] > 148).sum() == 26


@pytest.mark.parametrize("shares", MANAUS_SIQR)
def test_manaus_siqr_tables(shares):
    ours = siqr_runs("manaus-siqr")[shares].curve("infectious")[[15, 30, 60]]
    for paper, active in zip(MANAUS_SIQR[shares], ours, strict=True):
        assert active > 50_000 if paper is None else active == pytest.approx(paper, rel=0.11)


@pytest.mark.parametrize(
    ("shares", "peak"),
    [((0.2, 0.2), 14_876), ((0.4, 0.2), 10_706), ((0.8, 0.2), 1_516), ((0.2, 0.4), 5_131), ((0.2, 0.8), 120)],
)
def test_codo_peaks(shares, peak):
    assert siqr_runs("codo")[shares]["infectious"].max() == pytest.approx(peak, abs=1)
