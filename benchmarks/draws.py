"""The time for each draw of the reference fattening pigs, without start-up. Prints JSON.

Usage: python benchmarks/draws.py program|baseline COUNT
"""

import json
import sys
import time
from types import SimpleNamespace

import baseline

from stalfactor.built_in_files import built_in
from stalfactor.factors.calculator import Calculator
from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options


def by_baseline(calculator, house):
    """The emission under each of a calculator's draws."""
    fixed = {name: each.value for name, each in calculator.coefficients(house.category).parameters.items()}
    drawn, data = (
        {name: each.tolist() for name, each in calculator.inputs(house.category).items()},
        house.plain(),
    )
    return [
        sum(baseline.sources(data, SimpleNamespace(**fixed | {name: drawn[name][index] for name in drawn})))
        for index in range(calculator.setup.draws)
    ]


def main(which, count):
    job = scenario_job(built_in("scenarios")["fattening_pigs"], Options(draws=count))
    start = time.perf_counter()
    emissions = {"program": Calculator.drawn, "baseline": by_baseline}[which](
        Calculator(job.setup), job.row.scenario
    )
    print(json.dumps({"seconds": time.perf_counter() - start, "first": list(emissions[:100])}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
