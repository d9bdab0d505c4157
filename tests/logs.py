"""Made-up logs. Each holds 3000 m³/h with 10 mg/m³, for 100 places."""

import calendar
import datetime as dt
from pathlib import Path

from support import as_json

ROOM = ("--category", "fattening_pigs", "--places", 100, "--vacancy", 0)
RIGHT = 3000 * 10 * 24 * 365 / 1e6 / 100
VALUES = "ventilation_m3_h,nh3_mg_m3,nh3_inlet_mg_m3"
HEAD = f"timestamp,{VALUES}"
PPB = round(10_000 * 24.055 / 17.031)  # a mole of air takes 24.055 L at 20 °C
START, ODD = dt.datetime(2025, 5, 1), dt.datetime(2025, 5, 1, 5)


def log(head, line, minutes=60, start=START, name="log.csv"):
    """Two days of lines, each made from its time by a function or a format."""
    times = (start + dt.timedelta(minutes=minutes * step) for step in range(int(2 * 1440 / minutes)))
    lines = (line(time) if callable(line) else line.format(time) for time in times)
    Path(name).write_text("\n".join([head, *lines, ""]), "utf-8")
    return name


def with_one(odd, head=HEAD):
    return log(head, lambda time: odd.format(time) if time == ODD else f"{time},3000,10,0")


def measured(*arguments):
    """The emission, and the warnings but those that every short log gets."""
    found = as_json("measure", *arguments, *ROOM)
    routine = ("not corrected", "measuring protocol")
    warnings = [each for each in found["warnings"] if not any(words in each for words in routine)]
    return found["systems"][0]["nh3_kg"], " ".join(warnings)


def epoch(time):
    return calendar.timegm(time.timetuple())
