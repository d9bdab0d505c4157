"""Measure the speed and memory that docs/performance.md reports. Needs Linux.

Usage: python benchmarks/run.py [--only usual|release] [--rounds N] [--release FOLDER] [--tenfold]
"""

import argparse
import compileall
import io
import json
import math
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from measuring import PROJECT, in_turns, measure, show

HERE = PROJECT / "benchmarks"
EXAMPLE = Path("examples", "measures.toml")
WEIGHED, SEARCH = "`run` with three measures, weighed", "`packages`, target 0.3"
RELEASE_COMMIT = "63ee8e7"  # 1.1.0


def timed_inside(script, *arguments):
    """A case that times itself, without start-up."""

    def case():
        found = measure(HERE / script, *arguments)
        return found._replace(seconds=json.loads(found.output)["seconds"])

    return case


def draws(count, which="program"):
    return timed_inside("draws.py", which, count)


def command(*arguments, **where):
    return lambda: measure("-m", "stalfactor", *arguments, **where)


def check(count, kind="csv"):
    measure(HERE / "workloads.py", "claims" if kind == "csv" else "workbook", count)
    return command("check", f"claims.{kind}", "--out", "verdicts.csv")


def campaign(houses):
    measure(HERE / "workloads.py", "logs", houses)
    files = (f"house-{number}.csv" for number in range(houses))
    return command("measure", *files, "--category", "fattening_pigs", "--places", 100)


def campaign_apart(houses):
    measure(HERE / "workloads.py", "apart", houses)
    return command("measure", "apart.toml")


def usual(rounds):
    cases = {
        "Baseline, 300 draws": draws(300, "baseline"),
        **{f"{count:,} draws": draws(count) for count in (10_000, 20_000, 100_000)},
        "Weighed factor, three measures, no draws, warm": timed_inside("weighed.py"),
        "`--help`": command("--help"),
        "`run`, 1,000 draws": command("run", "fattening_pigs"),
        WEIGHED: command("run", PROJECT / EXAMPLE),
        SEARCH: command("packages", "fattening_pigs", "--target", 0.3),  # one of the longest searches
        "`check`, 100,000 lines to CSV": check(100_000),
        "`check`, 100,000 lines of a workbook": check(100_000, "xlsx"),
        "`measure`, 4 houses": campaign(4),
        "`measure`, 4 houses, gas and fans apart": campaign_apart(4),
    }
    runs = in_turns(cases, rounds)
    show(runs)
    plain, few, more, many, *_ = map(min, runs.values())
    pairs = zip(*(json.loads(each.output)["first"] for each in (plain, more)), strict=True)
    if not all(math.isclose(*pair, rel_tol=1e-4) for pair in pairs):
        sys.exit("The program and the baseline disagree.")
    gain = plain.seconds / 300 / (more.seconds / 20_000)
    print(f"Per draw, 20,000 are {gain:.0f} times faster than the baseline.")
    print(
        f"A search takes {min(runs[SEARCH]).seconds / min(runs[WEIGHED]).seconds:.1f} times one weighed run."
    )
    print(f"100,000 draws take {many.seconds / few.seconds:.1f} times as long as 10,000.\n")


def unpacked_release():
    """Release 1.1.0 from the repository's history."""
    archive = subprocess.run(["git", "-C", PROJECT, "archive", RELEASE_COMMIT], capture_output=True)
    if archive.returncode:
        sys.exit(f"Commit {RELEASE_COMMIT} is not in this checkout. Name a copy of 1.1.0 with --release.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall("release", filter="data")
    return Path("release").resolve()


def beside_release(release, rounds):
    """The same commands by both versions, on the same libraries. Each ratio is of two runs in a row."""
    compileall.compile_dir(release / "src", quiet=1)
    measure(HERE / "workloads.py", "claims", 100_000)
    Path("claims.csv").replace("many.csv")
    measure(HERE / "workloads.py", "claims", 1_000)
    commands = {
        "`build 2026-2`": lambda name: ("build", "2026-2", "--out", name),
        "Weighed proposal with its PDF": lambda name: ("run", release / EXAMPLE, "--report", f"{name}.pdf"),
        "`check`, 1,000 lines as a PDF": lambda name: (
            "check",
            "claims.csv",
            "--report",
            f"{name}-check.pdf",
        ),
    }
    many = {"`check`, 100,000 lines to CSV": lambda name: ("check", "many.csv", "--out", f"{name}.csv")}
    cases = {}
    for name, words in (commands | many).items():
        cases[f"{name}, 1.1.0"] = command(*words("released"), tree=release)
        cases[name] = command(*words("today"))
        if name == "`build 2026-2`":  # the whole annex may take twice as long as that took in 1.1.0
            cases["`build 2026-3` with PDF and DOCX"] = command("build", "2026-3", "--out", "annex")
    runs = in_turns(cases, rounds)
    show(runs)

    def ratios(name, old, of):
        found = [
            getattr(now, of) / getattr(then, of) for now, then in zip(runs[name], runs[old], strict=True)
        ]
        return f"{statistics.median(found):.2f} ({min(found):.2f} to {max(found):.2f})"

    print("| As a share of 1.1.0's | Time | CPU time | Peak memory |\n| --- | --- | --- | --- |")
    for name in runs:
        if name.endswith("1.1.0"):
            old = name
        else:
            shares = (ratios(name, old, of) for of in ("seconds", "cpu_seconds", "megabytes"))
            print(f"| {name} | {' | '.join(shares)} |")
    for words in commands.values():
        command(*words("alone"), cores=1)()
    # A workbook holds the time at which it was saved, and the manifest holds the workbook's hash.
    same = ["{}.pdf", "{}-check.pdf", "{}/report.pdf", "{}/report.html", "{}/factors.json", "{}/factors.csv"]
    for name in same:
        if Path(name.format("today")).read_bytes() != Path(name.format("alone")).read_bytes():
            sys.exit(f"{name.format('today')} depends on the number of cores.")
    print(f"\nOne core and {len(os.sched_getaffinity(0))} write the same bytes to PDF, HTML, JSON and CSV.")


def tenfold():
    cases = {
        "1,000,000 draws": draws(1_000_000),
        "`build 2026-2` with 10,000 draws": command("build", "2026-2", "--draws", 10_000),
        "`check`, 1,000,000 lines to CSV": check(1_000_000),
        "`measure`, 40 houses": campaign(40),
    }
    show(in_turns(cases, 1))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", choices=("usual", "release"), help="one of the two sets of cases")
    parser.add_argument("--rounds", type=int, default=5, help="how often each case runs")
    parser.add_argument("--release", type=lambda name: Path(name).resolve(), help="a copy of 1.1.0's source")
    parser.add_argument("--tenfold", action="store_true", help="one run each at ten times the size")
    chosen = parser.parse_args()
    compileall.compile_dir(PROJECT / "src", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if chosen.tenfold:
            return tenfold()
        if chosen.only != "release":
            usual(chosen.rounds)
        if chosen.only != "usual":
            beside_release(chosen.release or unpacked_release(), chosen.rounds)


if __name__ == "__main__":
    main()
