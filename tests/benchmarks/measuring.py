"""What the benchmarks share: the public instances, and timing a whole process."""

import csv
import os
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

FARKAS = [str(Path(sys.executable).with_name("farkas"))]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    output: str
    cpu_seconds: float


def instances(*sets):
    """Rows of reference.tsv, each with the `path` of its file."""
    if "FARKAS_DATA" not in os.environ:
        sys.exit("set FARKAS_DATA to the folder of public instances")
    data = Path(os.environ["FARKAS_DATA"])
    rows = [row for row in _table(data) if row["set"] in sets]
    if "large" in sets:
        rows += [row | {"set": "large"} for row in _table(data / "large")]
    return [row | {"path": next((data / row["set"]).glob(f"{row['name']}.*"))} for row in rows]


def _table(folder):
    with open(folder / "reference.tsv", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def measure(command, cap=120):
    """Times and peak memory of a command, which is killed after `cap` seconds on the clock."""
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        started = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output)
        timer = threading.Timer(cap, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Run(seconds, usage.ru_maxrss / 1024, process.returncode, output.read(), cpu_seconds)
