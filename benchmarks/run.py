"""Measure the speed and memory that docs/performance.md reports. Needs Linux.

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


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(*arguments, repeats=3):
    """The median time and the peak memory of a fresh Python process."""
    found = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
            start = time.perf_counter()
            process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=out, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
            out.seek(0)
            errors.seek(0)
            if "Traceback" in (message := errors.read()) or process.returncode not in (0, 1):
                sys.exit(f"{arguments} failed: {message}")
            found.append(Measured(seconds, usage.ru_maxrss * 1024 / 1e6, out.read()))
    return sorted(found)[len(found) // 2]._replace(megabytes=max(each.megabytes for each in found))


def draws(which, count, repeats=5):
    """The same for draws, without start-up."""
    runs = [measure(HERE / "draws.py", which, count, repeats=1) for _ in range(repeats)]
    seconds = statistics.median(json.loads(run.output)["seconds"] for run in runs)
    return runs[0]._replace(seconds=seconds)


def command(*arguments, repeats=3):
    return measure("-m", "stalfactor", *arguments, repeats=repeats)


def make(call):
    """Write input files in another process, so that this one stays small."""
    measure(
        "-c", f"import sys; sys.path.insert(0, {str(HERE)!r}); from workloads import *; {call}", repeats=1
    )


def check(count, repeats):
    make(f"import pathlib; claims(pathlib.Path('claims.csv'), {count})")
    return command("check", "claims.csv", "--out", "verdicts.csv", repeats=repeats)


def campaign(houses, repeats):
    make(f"import pathlib; logs(pathlib.Path(), {houses})")
    files = (f"house-{number}.csv" for number in range(houses))
    return command("measure", *files, "--category", "fattening_pigs", "--places", 100, repeats=repeats)


def show(name, found, note=""):
    print(f"| {name} | {found.seconds:.2f} s | {found.megabytes:.0f} MB | {note} |", flush=True)


def usual():
    plain, fast = draws("baseline", 300), draws("program", 20_000)
    pairs = zip(*(json.loads(each.output)["first"] for each in (plain, fast)), strict=True)
    if not all(math.isclose(*pair, rel_tol=1e-4) for pair in pairs):
        sys.exit("The program and the baseline disagree.")
    show("Baseline, 300 draws", plain)
    show("20,000 draws", fast, f"{plain.seconds / 300 / (fast.seconds / 20_000):.0f} times faster per draw")
    few, many = draws("program", 10_000), draws("program", 100_000)
    show("100,000 draws", many, f"{many.seconds / few.seconds:.1f} times as long as 10,000")
    show("`--help`", command("--help", repeats=9))
    show("`run`, 1,000 draws", command("run", "fattening_pigs", repeats=9))
    show("`run` with three measures", command("run", HERE.parent / "examples" / "measures.toml", repeats=9))
    show("`build` with its PDF", command("build"))
    show("`check`, 100,000 lines to CSV", check(100_000, 3))
    show("`measure`, 4 houses", campaign(4, 3))


def tenfold():
    show("1,000,000 draws", draws("program", 1_000_000, 1))
    show("`build` with 10,000 draws", command("build", "--draws", 10_000, repeats=1))
    show("`check`, 1,000,000 lines to CSV", check(1_000_000, 1))
    show("`measure`, 40 houses", campaign(40, 1))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        tenfold() if "--tenfold" in sys.argv else usual()
