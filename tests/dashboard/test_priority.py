import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from callbacks import stores
from callbacks.server.priority import Crowded, PriorityLock
from tests.dashboard.client import post


def test_pages_go_before_bands_and_bands_are_turned_away_from_a_crowd():
    processor, order = PriorityLock(longest_turn=60, most_deferrable=2), []

    def work(name):
        with processor.take(deferrable=name.startswith("bands")):
            order.append(name)

    with ThreadPoolExecutor(4) as pool, processor.take():
        for place, name in enumerate(["bands 1", "page 1", "bands 2", "page 2"]):
            pool.submit(work, name)
            while len(processor.waiting) <= place:
                time.sleep(0.001)
        with pytest.raises(Crowded):
            work("bands 3")
    assert order == ["page 1", "page 2", "bands 1", "bands 2"]


def test_a_slow_request_does_not_hold_up_the_next_and_a_failure_ends_its_turn():
    hasty, patient = PriorityLock(longest_turn=0.01), PriorityLock(longest_turn=3600)
    with hasty.take(), hasty.take():
        assert hasty.waiting == []
    with pytest.raises(ZeroDivisionError), patient.take():
        _never = 1 / 0
    with patient.take():
        assert patient.waiting == []


def test_a_crowded_worker_asks_for_bands_to_be_requested_later(monkeypatch):
    monkeypatch.setattr(stores, "processor", PriorityLock(most_deferrable=0))
    assert post("bands-request", {})["bands"] == {"later": True}
