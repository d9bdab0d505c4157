"""Measure the speed and memory that docs/performance.md reports. Needs Linux.

The cases take turns, so that a spell in which the machine is slow hits them all alike.
Usage: python benchmarks/run.py [--tenfold]
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROUNDS = 5


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(*arguments):
    """The time and the peak memory of a fresh Python process."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=out, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        out.seek(0)
        errors.seek(0)
        if "Traceback" in (message := errors.read()) or process.returncode not in (0, 1):
            sys.exit(f"{arguments} failed: {message}")
        return Measured(seconds, usage.ru_maxrss * 1024 / 1e6, out.read())


def draws(count, which="program"):
    """A case that times draws without start-up."""

    def case():
        found = measure(HERE / "draws.py", which, count)
        return found._replace(seconds=json.loads(found.output)["seconds"])

    return case


def command(*arguments):
    return lambda: measure("-m", "stalfactor", *arguments)


def check(count):
    measure(HERE / "workloads.py", "claims", count)
    return command("check", "claims.csv", "--out", "verdicts.csv")


def campaign(houses):
    measure(HERE / "workloads.py", "logs", houses)
    files = (f"house-{number}.csv" for number in range(houses))
    return command("measure", *files, "--category", "fattening_pigs", "--places", 100)


def fastest(cases, rounds):
    """Print a line for each case, and give its fastest run."""
    by_case = list(zip(*([case() for case in cases.values()] for _ in range(rounds)), strict=True))
    print("| Case | Fastest | Median | Peak memory |\n| --- | --- | --- | --- |")
    for name, runs in zip(cases, by_case, strict=True):
        times, memory = [run.seconds for run in runs], max(run.megabytes for run in runs)
        print(f"| {name} | {min(times):.2f} s | {statistics.median(times):.2f} s | {memory:.0f} MB |")
    return [min(runs) for runs in by_case]


def usual():
    cases = {
        "Baseline, 300 draws": draws(300, "baseline"),
        **{f"{count:,} draws": draws(count) for count in (10_000, 20_000, 100_000)},
        "`--help`": command("--help"),
        "`run`, 1,000 draws": command("run", "fattening_pigs"),
        "`run` with three measures": command("run", HERE.parent / "examples" / "measures.toml"),
        "`build` with its PDF": command("build"),
        "`check`, 100,000 lines to CSV": check(100_000),
        "`measure`, 4 houses": campaign(4),
    }
    plain, few, more, many, *_ = fastest(cases, ROUNDS)
    pairs = zip(*(json.loads(each.output)["first"] for each in (plain, more)), strict=True)
    if not all(math.isclose(*pair, rel_tol=1e-4) for pair in pairs):
        sys.exit("The program and the baseline disagree.")
    gain = plain.seconds / 300 / (more.seconds / 20_000)
    print(f"\nPer draw, 20,000 are {gain:.0f} times faster than the baseline.")
    print(f"100,000 draws take {many.seconds / few.seconds:.1f} times as long as 10,000.")


def tenfold():
    cases = {
        "1,000,000 draws": draws(1_000_000),
        "`build` with 10,000 draws": command("build", "--draws", 10_000),
        "`check`, 1,000,000 lines to CSV": check(1_000_000),
        "`measure`, 40 houses": campaign(40),
    }
    fastest(cases, 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        tenfold() if "--tenfold" in sys.argv else usual()
