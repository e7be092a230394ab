import time
import tracemalloc
from pathlib import Path


def seconds(work, repeats=5):
    """The best of several runs, after one to warm up."""
    work()
    times = []
    for _run in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def peak_megabytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def server_megabytes(server, field="VmRSS"):
    """For each of the server's processes, from Linux's /proc."""
    sizes = {}
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            fields = dict(line.split(":", 1) for line in status.read_text().splitlines())
        except OSError:
            continue
        if int(fields["NSpgid"].split()[-1]) == server.process.pid and field in fields:
            sizes[int(fields["Pid"])] = int(fields[field].split()[0]) / 1e3
    return sizes


def processor_ticks():
    """All so far, and those that a virtual machine's host gave to others. From Linux's /proc."""
    stat = Path("/proc/stat")
    ticks = [int(each) for each in stat.read_text().split()[1:9]] if stat.exists() else [0]
    return sum(ticks), ticks[-1]
