"""The time for a weighed factor with three measures and no draws, in a warm process. Prints JSON.

Each factor is of another design, and is read from its file.
"""

import json
import statistics
import time
from pathlib import Path

import stalfactor

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "measures.toml"


def seconds(less_protein):
    design = EXAMPLE.read_text("utf-8").replace("reduction_g_kg = 20", f"reduction_g_kg = {less_protein}")
    Path("design.toml").write_text(design, "utf-8")
    start = time.perf_counter()
    factor = stalfactor.run("design.toml", draws=0)["weighed.factor"][0]
    return time.perf_counter() - start, factor


if __name__ == "__main__":
    times, factors = zip(*map(seconds, range(11, 19)), strict=True)
    assert len(set(factors)) == len(factors)
    print(json.dumps({"seconds": statistics.median(times[1:])}))
