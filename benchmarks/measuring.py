"""Time and memory of fresh Python processes, with those that they start. Needs Linux."""

import contextlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parents[1]


class Measured(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def _note_peaks(pid, peaks):
    """The highest memory in kB so far of a process and of each of its descendants."""
    with contextlib.suppress(OSError):
        if found := re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text()):
            peaks.setdefault(pid, []).append(int(found[1]))
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            _note_peaks(int(child), peaks)


def measure(*arguments, tree=PROJECT, cores=None):
    """Run Python on the source in a tree. The memory is the sum of the peaks of all its processes."""
    environment = os.environ | {"PYTHONPATH": str(tree / "src"), "SOURCE_DATE_EPOCH": "1700000000"}
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    peaks, ended = {}, threading.Event()

    def watch():
        while not ended.wait(0.02):
            _note_peaks(process.pid, peaks)

    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)], stdout=out, stderr=errors, env=environment
        )
        os.sched_setaffinity(process.pid, allowed)
        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        ended.set()
        watcher.join()
        out.seek(0)
        errors.seek(0)
        if "Traceback" in (message := errors.read()) or process.returncode not in (0, 1):
            sys.exit(f"{arguments} failed: {message}")
        # A process that is seen only once may be between fork and exec, and show its parent's memory.
        kilobytes = max(usage.ru_maxrss, sum(seen[-1] for seen in peaks.values() if len(seen) > 1))
        return Measured(seconds, usage.ru_utime + usage.ru_stime, kilobytes * 1024 / 1e6, out.read())


def in_turns(cases, rounds):
    """The runs of each case. They take turns, so that a spell in which the machine is slow hits all alike."""
    by_round = [[case() for case in cases.values()] for _ in range(rounds)]
    return dict(zip(cases, zip(*by_round, strict=True), strict=True))


def show(runs_by_case):
    """Print a line for each case."""
    print("| Case | Fastest | Median | CPU time | Peak memory |\n| --- | --- | --- | --- | --- |")
    for name, runs in runs_by_case.items():
        times, memory = [run.seconds for run in runs], max(run.megabytes for run in runs)
        figures = (min(times), statistics.median(times), statistics.median(run.cpu_seconds for run in runs))
        print(f"| {name} | {' | '.join(f'{each:.2f} s' for each in figures)} | {memory:.0f} MB |")
    print(flush=True)
