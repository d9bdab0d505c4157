"""The differences on the terminal."""

from typing import Any

from stalfactor.paths import shown
from stalfactor.reports.formats.terminal import fixed, number, say, table
from stalfactor.reports.parts import vocabulary as words

Data = dict[str, Any]


def differences(data: Data) -> None:
    """The rows that differ, each with its causes."""
    lines = []
    for row in data["rows"]:
        lines.append((f"{row['id']} ({row['status']})", number(row["old"]), number(row["new"]), "", ""))
        for cause in row["causes"]:
            values = f": {shown(cause['old'])} → {shown(cause['new'])}" * (cause["old"] != cause["new"])
            lines.append(
                (
                    f"  {cause['input']}{values}",
                    "",
                    "",
                    fixed(cause["effect"], 4, "+"),
                    fixed(cause["anchored_effect"], 4, "+"),
                )
            )
        lines += [(f"  also changed: {', '.join(row['other_changes'])}", "", "", "", "")] * bool(
            row["other_changes"]
        )
    if lines:
        table([words.FACTOR_UNIT, ">Old", ">New", ">Effect", ">On the anchored factor"], lines)
    say(f"From {data['old']} to {data['new']}: {len(data['rows'])} rows differ, {data['unchanged']} do not.")
