"""A national file of 100 MB and a million rows. Run with `pytest tests/benchmarks/test_reading.py -s`."""

import os
import random
import subprocess
import sys
import time
from datetime import date, timedelta

import pytest

from seirqc.reading import open_table
from tests.cases import ROOT

CITIES, DAYS = 5570, 180
HEADER = "regiao;estado;municipio;coduf;codmun;nomeRegiaoSaude;data;pop;casosAcumulado;casosNovos;obitos;taxa\n"


@pytest.fixture(scope="module")
def national(tmp_path_factory):
    """The file, and its last city's last count."""
    path = tmp_path_factory.mktemp("reading") / "national.csv"
    chance = random.Random(0)
    dates = [str(date(2020, 3, 1) + timedelta(days=day)) for day in range(DAYS)]
    with path.open("w", encoding="utf-8") as file:
        file.write(HEADER)
        for city in range(CITIES):
            place = f"Nordeste;E{city % 27};São João {city};{city % 27};{100000 + city};REGIONAL {city // 12}"
            cases = 0
            for day in dates:
                cases += (new := chance.randrange(10_000))
                file.write(f"{place};{day};{5_000_000 + city};{cases};{new};{cases // 40};{chance.random():.10f}\n")
    assert path.stat().st_size >= 100_000_000
    return path, cases


def test_the_command_takes_15_seconds_and_1_gb_at_most(national, tmp_path):
    path, cases = national
    output = tmp_path / "city.csv"
    command = [sys.executable, "-m", "seirqc", "read", path, "--region", f"sao joao {CITIES - 1}", "--output", output]
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=ROOT)
    _pid, status, usage = os.wait4(process.pid, 0)
    seconds, process.returncode = time.perf_counter() - started, status
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    size, cpu = path.stat().st_size, usage.ru_utime + usage.ru_stime
    print(f"\n{size / 1e6:.0f} MB: {seconds:.1f} s, {cpu:.1f} s of CPU, {peak / 1e6:.0f} MB at peak")
    assert status == 0
    assert output.read_text().split()[-1].split(",")[1] == str(cases)
    assert seconds <= 15
    assert peak <= 1e9


def test_each_region_takes_milliseconds(national):
    dataset = open_table(national[0])
    started = time.process_time()
    assert {dataset.observed(region).length for region in dataset.regions} == {DAYS}
    seconds = time.process_time() - started
    print(f"\n{len(dataset.regions)} regions: {seconds:.1f} s of CPU")
    assert seconds <= 0.002 * len(dataset.regions)
