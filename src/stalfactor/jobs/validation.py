"""The job of holding the model against measured houses and published figures."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from stalfactor.errors import InputError, located
from stalfactor.evidence.comparison import validate
from stalfactor.inputs.campaigns import read_house
from stalfactor.inputs.documents import merge, read_toml
from stalfactor.inputs.editions import RowReader
from stalfactor.inputs.lists import read_lists
from stalfactor.inputs.resources import built_in
from stalfactor.jobs.setup import Options, make_setup
from stalfactor.law.arithmetic import listed_factor
from stalfactor.law.lookup import Law
from stalfactor.schemas.checking import checked
from stalfactor.schemas.jobs import SUBJECTS, PublishedCase, Row, ValidationJob
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.shipped import TABLES


def _published() -> list[PublishedCase]:
    path = TABLES / "published.toml"
    reader, cases = RowReader(path), []
    for entry in read_toml(path)["case"]:
        own = {key: entry.pop(key) for key in ("source", "figure")}
        changes = entry.pop("changes", {})
        row = reader.row({"id": "published"} | entry)
        key = next(key for key in SUBJECTS if key in entry)
        subject = checked(type(row.subject), merge(row.subject.plain(), changes))
        cases.append(checked(PublishedCase, own | {"row": row.changed(**{key: subject})}))
    return cases


def headline(parameters: ParameterSet) -> dict[str, Any]:
    """The yearly errors on the built-in houses under a parameter set, which every report quotes."""
    job = validation_job([], Options(), in_full=False)
    return validate(job.changed(setup=job.setup.changed(parameters=parameters)))


def validation_job(
    own: Sequence[Path], options: Options, *, with_built_in: bool = True, in_full: bool = True
) -> ValidationJob:
    """The built-in houses and the user's own. Unless `in_full`, it holds only their yearly figures."""
    lists = read_lists(options.lists, ["omgevingsregeling", "rav"])
    law, houses, listed = Law(lists), [], {}
    for path in [*(built_in("houses").values() if with_built_in else ()), *own]:
        house = read_house(path, with_days=in_full)
        if house.name in listed:
            raise InputError(
                f"there is already a house '{house.name}'", "Give it another name.", place="name", file=path
            )
        with located(path, "listed_code"):
            listed[house.name] = (
                listed_factor(law, house.listed_code)
                if house.listed_code
                else law.listed_reference(house.scenario.category)
            )
        houses.append(house)
    published = _published() if in_full and with_built_in else []
    rows = [
        *(Row(id=house.name, scenario=house.scenario) for house in houses),
        *(case.row for case in published),
    ]
    setup = make_setup(rows, options, law).changed(draws=0)
    return checked(
        ValidationJob,
        {
            "setup": setup,
            "houses": houses,
            "listed": listed,
            "published": published,
            "scrubber_list": lists[1] if published else None,
        },
    )
