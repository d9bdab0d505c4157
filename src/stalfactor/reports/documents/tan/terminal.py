"""TAN records on the terminal."""

from typing import Any

from stalfactor.reports.formats.terminal import fixed, number, table

Data = dict[str, Any]


def tan(data: Data) -> None:
    """Records, categories and herds."""
    rows = (
        (
            row["id"],
            row["category"],
            number(row["tan_g_d"]),
            number(row["tan_kg_year"]),
            number(row["herd_tan_kg_d"]),
            fixed(row["nh3_n_pct_of_tan"]),
        )
        for row in data["rows"]
    )
    table(["Record", "Category", ">TAN, g/d", ">kg/year", ">All animals, kg/d", ">NH₃-N, % of TAN"], rows)
    if herds := [herd for herd in data["herds"] if herd["tan_kg_d"] is not None]:
        table(
            ["House", "Date", ">TAN of the herd, kg/d"],
            ((herd["house"], herd["date"], number(herd["tan_kg_d"])) for herd in herds),
        )
