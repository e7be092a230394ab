import subprocess
import sys

from tests.cases import ROOT
from tests.command import seirqc_command


def test_names_the_flag_that_settles_a_question(tmp_path):
    path = tmp_path / "boletim.csv"
    path.write_text("data;casos novos;leitos uti\n01/03/2020;1.200;9\n02/03/2020;30;9\n04/03/2020;5;9\n")
    asked = seirqc_command("read", path)
    assert (asked.returncode, asked.stdout) == (2, "")
    assert "--date-order dmy" in asked.stderr
    done = seirqc_command("read", path, "--date-order", "dmy")
    assert done.stdout.split() == [
        "date,confirmed,deaths,recovered,ward,icu",
        "2020-03-01,1200,,,,",
        "2020-03-02,1230,,,,",
        "2020-03-04,1235,,,,",
    ]
    assert "summed" in done.stderr
    assert "gaps" in done.stderr


def test_lists_the_regions_of_standard_input():
    command = [sys.executable, "-m", "seirqc", "read", "-", "--list-regions"]
    table = b"date,region,cases\n2020-03-01,B,1\n2020-03-01,A,2\n"
    assert subprocess.run(command, input=table, cwd=ROOT, capture_output=True).stdout == b"A\nB\n"
