"""What the tests share: the command line, and short ways to a file or a result."""

import csv
import json
import tomllib
from functools import cache
from pathlib import Path

import tomli_w
from click.testing import CliRunner

from stalfactor import paths
from stalfactor.cli import main
from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute

ROOT = Path(__file__).resolve().parents[1]
CASES, EXAMPLES, TABLES = ROOT / "tests" / "cases", ROOT / "examples", ROOT / "factor_tables"
PIGS = ("fattening_pigs", "weaned_piglets", "gestating_sows")

PROTEIN = {"kind": "low_protein", "reduction_g_kg": 20}
ACID = {"kind": "acidifying_feed", "benzoic_acid_g_kg": 10}
METAL = {"kind": "metal_slats"}
SLOPED = {"kind": "sloped_pit_walls", "water_channel": True}
SCRUBBER = {"kind": "air_scrubber", "removal_pct": 70}
PIT_WATER = {"kind": "pit_water", "water_kg": 85}
COOLING = {"kind": "slurry_cooling", "drop_c": 4}
ACIDIFIED = {"kind": "slurry_acidification", "ph": 5.5}
OTHER = {"kind": "other", "description": "flush gutters"}
TRIED = {"reduction_pct": 60, "design": "concurrent", "houses": 2, "source": "A made-up report"}
FIELD = "field-2026"
BY_STUDIES = "field-2026-3"


def cli(*arguments, status=0):
    """Run a command, and require its exit status."""
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def as_json(*arguments, status=0):
    return json.loads(cli(*arguments, "--json", status=status).stdout)


def refusal(*arguments):
    """The message of a command that must refuse its input."""
    return cli(*arguments, status=2).stderr


def toml(name, /, **data):
    path = Path(name)
    path.write_text(tomli_w.dumps({"format": 1} | data), "utf-8")
    return path


def text(name, content):
    path = Path(name)
    path.write_text(content, "utf-8")
    return path


def table(name, rows):
    """A CSV of some dictionaries."""
    with Path(name).open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, dict.fromkeys(key for row in rows for key in row))
        writer.writeheader()
        writer.writerows(rows)
    return Path(name)


def rows_of(name):
    with Path(name).open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def edit(name, old, new):
    path = Path(name)
    content = path.read_bytes()
    assert old.encode() in content
    path.write_bytes(content.replace(old.encode(), new.encode(), 1))


def case(name="fattening_pigs", changes=None, folder=CASES, **keys):
    """A copy of a case with top-level keys added, and values set by their dotted paths. None removes one."""
    data = tomllib.loads((folder / f"{name}.toml").read_text("utf-8")) | keys
    for place, value in (changes or {}).items():
        path = paths.parse(place)
        data = paths.replaced(data, path, value)
        if value is None:
            del paths.get(data, path[:-1])[path[-1]]
    return toml("case.toml", **data)


def factor_of(path, draws=0, **options):
    """The result object of a file."""
    return compute(any_factor_job(Path(path), Options(draws=draws, **options))).value


def result(*arguments, **keys):
    """The JSON of a case, without draws."""
    return factor_of(case(*arguments, **keys)).plain()


@cache
def reference(name="fattening_pigs"):
    return factor_of(CASES / f"{name}.toml")


def field(name="fattening_pigs", changes=None, **keys):
    """A built-in scenario under the field model, with values set by their dotted paths."""
    data = {"parameters": FIELD, "extends": name} | keys
    for place, value in (changes or {}).items():
        table, key = place.split(".")
        data[table] = data.get(table, {}) | {key: value}
    return toml("field.toml", **data)


def field_result(*arguments, **keys):
    """Its JSON, without draws."""
    return factor_of(field(*arguments, **keys)).plain()


def built_in(name="fattening_pigs"):
    """The data of a built-in scenario."""
    return tomllib.loads((TABLES / "scenarios" / f"{name}.toml").read_text("utf-8"))


def four_houses():
    """A table of measurements that is enough for a level."""
    days = rows_of(TABLES / "campaigns" / "VV1.csv")
    copies = [
        day | {"house": f"H{number}", "nh3_ppm": float(day["nh3_ppm"]) * scale}
        for number, scale in enumerate((0.9, 1, 1.1, 1.2))
        for day in days
        if day["nh3_ppm"]
    ]
    return str(table("four.csv", copies))
