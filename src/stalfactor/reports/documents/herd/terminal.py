"""A herd on the terminal."""

from typing import Any

from stalfactor.reports.documents.proposal.terminal import slurry
from stalfactor.reports.formats.terminal import number, table
from stalfactor.reports.parts import vocabulary as words

Data = dict[str, Any]


def herd(data: Data) -> None:
    """The groups of a herd, and its yearly amounts."""
    table(
        ["Group", ">Places", f">{words.FACTOR_UNIT}"],
        ((group["title"]["en"], f"{group['places']:g}", number(group["factor"])) for group in data["groups"]),
    )
    slurry({"Herd, per year": data["herd"]})
