"""Verdicts and list entries on the terminal."""

from typing import Any

from stalfactor.permits.assessment import Assessment
from stalfactor.permits.judgement import VERDICTS
from stalfactor.reports.formats.terminal import fixed, say, table
from stalfactor.reports.parts.vocabulary import YEARLY_UNIT

Data = dict[str, Any]
_MOST_TOTALS = 100
_SYSTEM = ("housing_code", "description", "techniques", "feed_measures", "scenario")


def _plain(value: float | None) -> str:
    return "-" if value is None else f"{value:.10g}"


def lines(assessment: Assessment) -> None:
    """A table of the lines, and the reasons of each."""
    rows = list(assessment.rows())
    meets = {True: " (met)", False: " (above)", None: ""}
    cells = (
        [
            row["id"],
            " + ".join(filter(None, (row[key] for key in _SYSTEM))),
            *(_plain(row[key]) for key in ("places", "claimed_factor", "factor", "factor_without_feed")),
            *(fixed(row[key]) for key in ("claimed_kg", "total_kg")),
            VERDICTS[row["verdict"]],
            _plain(row["maximum"]) + meets[row["meets_maximum"]],
        ]
        for row in rows
    )
    table(
        [
            "Id",
            "System",
            ">Places",
            ">Claimed",
            ">Factor",
            ">Without feed",
            ">Claimed kg",
            ">kg",
            "Verdict",
            "Maximum",
        ],
        cells,
    )
    say("\n".join(f"{row['id']}: {' '.join(row['reasons'])}" for row in rows) + "\n")


def totals(assessment: Assessment) -> None:
    """The totals, what was not checked, and the lists that were used. Many houses are left to the files."""
    summary, parts = assessment.summary, []
    if len({(line.claim.farm, line.claim.house) for line in assessment.lines}) <= _MOST_TOTALS:
        parts = [each for key in ("house", "farm") for each in assessment.parts[f"{key}s"] if each[key]]
    parts += [each | {"situation": name} for name, each in summary["situations"].items()]
    rows = [
        (
            ", ".join(filter(None, (each["situation"], each.get("farm"), each.get("house")))),
            fixed(each["claimed_kg"]),
            fixed(each["total_kg"]),
            "" if each["complete"] else f"incomplete: lacks {each['lines_without_total']} line(s)",
        )
        for each in parts
    ]
    if difference := summary["difference"]:
        rows.append(
            (
                "requested less permitted",
                "",
                fixed(difference["total_kg"], 1, "+"),
                "" if difference["complete"] else "incomplete",
            )
        )
    table([YEARLY_UNIT, ">Claimed", ">Recomputed", ""], rows)
    for source in summary["not_checked"]:
        say(f"Not checked: {source['id']} {source['label']} ({source['kind']}) is not animal housing.")
    say("; ".join(f"{count} {VERDICTS[verdict]}" for verdict, count in summary["verdicts"].items()) + ".")
    say("Lists: " + "; ".join(each["name"] for each in summary["lists"]) + ".")


def entries(data: Data, lang: str) -> None:
    """What a search of the lists found."""

    def value(entry: Data) -> str:
        share = entry.get("reduction_pct") or entry.get("total_pct")
        return entry.get("factor_kg") or (
            f"+{entry['adds_kg']}" if entry.get("adds_kg") else f"-{share}%" if share else ""
        )

    for name in dict.fromkeys(entry["list"] for entry in data["entries"]):
        say(name)
        own = (entry for entry in data["entries"] if entry["list"] == name)
        rows = (
            (
                entry["code"],
                value(entry),
                entry["label"][lang],
                entry.get("category") or ", ".join(entry.get("applies_to", [])),
                ", ".join(entry["systems"]),
            )
            for entry in own
        )
        table(["Code", ">Factor", "Label", "For", "System numbers"], rows)
    if data["mapping"]:
        say(
            "From the Rav to the Omgevingsregeling: unofficial and model-matched, so check it against the "
            "regulation."
        )
        matches = (
            (
                each["old_code"],
                " or ".join(each["new_housing"]) or "no match",
                " or ".join(each["new_techniques"]),
                each["matched_by"],
            )
            for each in data["mapping"]
        )
        table(["Old code", "New housing", "Technique", "Matched by"], matches)
