"""Imported only by the process from which the dashboard forks its fits and uploads: see callbacks/aside.py.

It steps back before the imports, which take seconds, so that not even they hold up anyone's sliders.
"""

import importlib
import os
import sys
from contextlib import suppress

from seirqc.paths import SITE

os.nice(15)
if sys.platform == "linux":
    # Merely nice, it would keep a core for the rest of its time slice. Some sandboxes refuse this.
    with suppress(OSError):
        os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))

sys.path.insert(0, str(SITE))
for module in ("callbacks", "seirqc.reading", "seirqc.forecasting"):
    importlib.import_module(module)
