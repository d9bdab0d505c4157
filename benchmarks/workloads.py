"""Large made-up input files, the same on every run.

Usage: python benchmarks/workloads.py claims LINES | workbook LINES | logs HOUSES | apart HOUSES
"""

import datetime
import random
import sys
from pathlib import Path

import numpy as np
import pandas as pd

_SYSTEMS = [
    ("HD5.100", "LW2.5", ""),
    ("HD5.14", "LW4.1", ""),
    ("HD3.100", "LW1.1", ""),
    ("HD1.100", "", ""),
    ("HA1.100", "", ""),
    ("D 3.100", "", "PAS 2015.02-01 + PAS 2015.05-01"),
    ("D 3.2.7.2.1", "D 3.2.17", "PAS 2015.04-01"),
    ("D 1.3.100", "", ""),
]


def claims(count):
    """Listed-code lines, each with its own places, claim and building date."""
    draw, first = random.Random(1), datetime.date(1995, 1, 1)
    with Path("claims.csv").open("w") as stream:
        stream.write("id,farm,house,housing_code,techniques,feed_measures,places,claimed_factor,built,ippc\n")
        for number in range(count):
            built = first + datetime.timedelta(days=draw.randrange(11_000))
            facts = (
                draw.randrange(10, 5000),
                f"{draw.uniform(0.1, 4):.2f}",
                built,
                draw.choice(("yes", "no")),
            )
            stream.write(
                ",".join(map(str, (number, number // 10, number % 4, *draw.choice(_SYSTEMS), *facts))) + "\n"
            )


def workbook(count):
    """The same lines as XLSX, with numbers and dates as such."""
    claims(count)
    pd.read_csv("claims.csv", parse_dates=["built"]).to_excel("claims.xlsx", index=False)


def _houses(houses):
    """Two years of 5-minute data on three gases for each house."""
    draw, times = np.random.default_rng(1), pd.date_range("2023-01-01", "2024-12-31 23:55", freq="5min")
    levels = {"ventilation_m3_h": 3000, "temperature_c": 23, "nh3_ppm": 12, "nh3_inlet_ppm": 0.2}
    levels |= {"ch4_ppm": 80, "ch4_inlet_ppm": 2.5, "n2o_ppm": 0.6, "n2o_inlet_ppm": 0.35}
    for _ in range(houses):
        values = {key: draw.normal(level, level / 10, len(times)).round(2) for key, level in levels.items()}
        yield pd.DataFrame({"timestamp": times, **values})


def logs(houses):
    """A file for each house."""
    for number, lines in enumerate(_houses(houses)):
        lines.to_csv(f"house-{number}.csv", index=False)


def apart(houses):
    """The same with gas and fans in their own files, on clocks two minutes apart, and their campaign file."""
    entries = ['format = 1\ntitle = "Gas and fans apart"\n']
    for number, lines in enumerate(_houses(houses)):
        fans = lines[["timestamp", "ventilation_m3_h", "temperature_c"]]
        gas = lines.drop(columns=fans.columns[1:]).assign(timestamp=lines.timestamp + pd.Timedelta(minutes=2))
        for name, part in (("fans", fans), ("gas", gas)):
            part.to_csv(f"{name}-{number}.csv", index=False)
            room = f'house = "{number}"\ncategory = "fattening_pigs"\nplaces = 100'
            entries.append(f'[[file]]\npath = "{name}-{number}.csv"\n{room}\n')
    Path("apart.toml").write_text("\n".join(entries))


if __name__ == "__main__":
    {"claims": claims, "workbook": workbook, "logs": logs, "apart": apart}[sys.argv[1]](int(sys.argv[2]))
