"""What it takes to keep a SEIRCQ scenario within capacity. docs/deciding.md gives the methods."""

from seirqc.decide.how_late import Deadline, deadline
from seirqc.decide.how_much import Solution, solve
from seirqc.decide.lightest import Limits, lightest_schedule
from seirqc.decide.mix import MixMap, mix_map
from seirqc.decide.trials import Setting

__all__ = ["Deadline", "Limits", "MixMap", "Setting", "Solution", "deadline", "lightest_schedule", "mix_map", "solve"]
