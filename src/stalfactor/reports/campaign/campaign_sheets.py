"""A campaign for CSV and XLSX."""

from typing import Any

from stalfactor.campaigns.analysis import LINE_BY_LINE
from stalfactor.jobs.results import Result
from stalfactor.messages import msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import columns_read
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.sheet_columns import (
    CATEGORY,
    DATE,
    HOUSE,
    WARNINGS,
    about,
    factor_field,
    picked,
)


def measured(result: Result[Any, Any], data: dict[str, Any]) -> list[Sheet]:
    """The emission by day and by house, and the remarks on the data. `data` is the result's JSON."""
    gases = [
        factor_field("nh3_kg", msg("Ammonia")),
        Field("ch4_kg", msg("Methane"), "kg/place/year"),
        Field("n2o_g", msg("Nitrous oxide"), "g/place/year"),
    ]
    if any(house["continuous"] for house in data["houses"]):
        gases.append(factor_field(LINE_BY_LINE, msg("Ammonia, line by line")))
    names = [HOUSE, Field("treatment", msg("Room"), words=words.TREATMENTS)]
    kind = Field(
        "from", msg("Data"), words={"reference": msg("reference days"), "continuous": msg("continuous")}
    )
    days = [house | day for house in data["houses"] if house["from"] == "reference" for day in house["daily"]]
    days += [
        house | day | {"from": "continuous"}
        for house in data["houses"]
        if house["continuous"]
        for day in house["continuous"]["daily"]
    ]
    return [
        picked(
            msg("Days"), [*names, kind, DATE, Field("day_in_round", msg("Day of the round")), *gases], days
        ),
        picked(msg("Houses"), [*names, CATEGORY, kind, Field("days", msg("Days")), *gases], data["houses"]),
        Sheet(
            msg("Remarks"),
            [
                HOUSE,
                DATE,
                Field("left_out", msg("Left out")),
                Field("what", msg("Remarks"), width=80),
                names[1],
            ],
            [
                (each.house, each.date.isoformat(), each.left_out, each.what, each.treatment)
                for each in result.analysis.remarks
            ],
        ),
        Sheet(msg("Warnings"), [WARNINGS], [(warning,) for warning in data["warnings"]]),
        columns_read.sheet(data["files"]),
        about(result),
    ]
