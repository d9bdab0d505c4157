"""Measure the web page over HTTP, and check that visitors at once each get their own answer.

Usage: python benchmarks/web.py
"""

import contextlib
import re
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import workloads
from serving import form_of, started

from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute

VISITORS = 20
SCENARIO = """format = 1
parameters = "field-2026-3"
extends = "fattening_pigs"
measure = [
  {{ kind = "low_protein", reduction_g_kg = {dose} }},
  {{ kind = "metal_slats" }},
  {{ kind = "sloped_pit_walls", water_channel = true }},
]
"""


def timed(site, *request):
    start = time.perf_counter()
    answer = site.ask(*request)
    if answer.status != 200:
        sys.exit(f"{request[0]} answered {answer.status}.")
    return time.perf_counter() - start, answer


def row(name, seconds):
    print(f"| {name} | {statistics.median(seconds):.2f} | {max(seconds):.2f} |", flush=True)


def changed(site, form, dose):
    """The design page for three measures, with a dose that it has not seen."""
    taken = dict.fromkeys(("low_protein", "metal_slats", "sloped_pit_walls"), "1")
    return timed(site, "design?lang=en", form | taken | {"low_protein.reduction_g_kg": str(dose)})


def expected(dose):
    Path("own.toml").write_text(SCENARIO.format(dose=dose))
    return compute(scenario_job(Path("own.toml"), Options(draws=0))).plain()


def visit(site, form, number):
    """One visitor's design and application: the times, the model factor and the total."""
    first, page = changed(site, form, 5 + number)
    claims = f"housing_code,places,claimed_factor\nHD5.100,{1000 + number},3.0\n".encode()
    second, answer = timed(site, "api/check", {}, [("claims.csv", claims)])
    factor = re.search(r'id="model-factor">([\d.]+)', page.text)[1]
    return first, second, float(factor), float(answer.json()["rows"][0]["total_kg"])


def main(site):
    site.ask("table")  # answers once all workers have started
    form = form_of(site.ask("design?lang=en").text)
    workloads.claims(1_000)
    claims, report = [Path("claims.csv")], form | {"low_protein": "1", "download": "report"}
    time.sleep(5)
    print("| Request | Median, s | Slowest, s |\n| --- | ---: | ---: |")
    row("A changed measure, among three", [changed(site, form, 5 + step / 2)[0] for step in range(30)])
    row("1,000 claims, the page", [timed(site, "check", {}, claims)[0] for _ in range(5)])
    row("1,000 claims, `/api/check`", [timed(site, "api/check", {}, claims)[0] for _ in range(5)])
    row("A proposal as PDF", [timed(site, "design?lang=en", report)[0] for _ in range(3)])
    with ThreadPoolExecutor(VISITORS) as pool:
        making, meanwhile = pool.submit(timed, site, "design?lang=en", report), []
        while not making.done():
            meanwhile.append(changed(site, form, 5.25 + len(meanwhile) / 8)[0])
        row("A changed measure, while a PDF is made", meanwhile)
        answers = list(pool.map(lambda number: visit(site, form, number), range(VISITORS)))
    row(f"{VISITORS} visitors at once: a design", [each[0] for each in answers])
    row(f"{VISITORS} visitors at once: a check", [each[1] for each in answers])
    for number, (*_, factor, total) in enumerate(answers):
        if abs(factor - expected(5 + number)["factor"]) > 0.0051 or total != 3 * (1000 + number):
            sys.exit(f"Visitor {number} got a wrong answer.")
    print(f"\nAll {VISITORS} visitors got their own right answers.")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(scratch),
        started(Path(scratch), workers=2) as running,
    ):
        main(running)
