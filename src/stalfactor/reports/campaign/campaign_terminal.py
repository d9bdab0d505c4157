"""A campaign on the terminal."""

from collections import defaultdict
from typing import Any

from stalfactor.campaigns.analysis import LINE_BY_LINE
from stalfactor.campaigns.rooms import room_name
from stalfactor.measurements.measured_columns import COLUMNS
from stalfactor.messages import joined, msg
from stalfactor.reports.formats.terminal import _, digits, fixed, number, say, span, spoken, table
from stalfactor.reports.parts import columns_read
from stalfactor.reports.parts.terminal_figures import percents
from stalfactor.schemas.categories import label

Data = dict[str, Any]
_MOST_REMARKS = 25
_MOST_DATES = 4


def _houses(houses: list[Data]) -> None:
    """Columns that no house has are left out."""
    heads = {LINE_BY_LINE: _("Line by line") + ", kg", "ch4_kg": "CH₄, kg", "n2o_g": "N₂O, g"}
    keys = [key for key in heads if any(each[key] is not None for each in houses)]
    days = ">" + _("Days")
    table(
        [_("House"), days, ">NH₃, kg", _("95% interval"), *(f">{heads[key]}" for key in keys)],
        (
            (
                room_name(each["house"], each["treatment"]),
                each["days"],
                number(each["nh3_kg"], 3),
                span(each["interval"]),
                *(number(each[key], 3) for key in keys),
            )
            for each in houses
        ),
    )
    if both := [each for each in houses if each["continuous"] and each["from"] == "reference"]:
        against = ">" + _("Against the reference days") + ", %"
        table(
            [_("Continuous data"), days, ">NH₃, kg", f">{heads[LINE_BY_LINE]}", against],
            (
                (
                    room_name(each["house"], each["treatment"]),
                    each["continuous"]["days"],
                    number(each["continuous"]["nh3_kg"], 3),
                    number(each["continuous"][LINE_BY_LINE], 3),
                    fixed(each["continuous"]["difference_pct"], 1, "+"),
                )
                for each in both
            ),
        )


def _systems(systems: list[Data]) -> None:
    heads = [_("System"), ">" + _("Houses"), ">NH₃, kg", _("95% interval")]
    heads += [">" + _("SD within"), ">" + _("SD between")]
    if any(each["reduction_pct"] is not None for each in systems):
        heads += [">" + _("Reduction") + ", %", _("95% interval")]
    rows = (
        (
            each["system"] or label(each["category"]),
            each["houses"],
            number(each["nh3_kg"], 3),
            span(each["interval"]),
            number(each["sd_within_houses"], 2),
            number(each["sd_between_houses"], 2),
            fixed(each["reduction_pct"]),
            percents(each["reduction_interval"]) if each["reduction_interval"] else "",
        )[: len(heads)]
        for each in systems
    )
    table(heads, rows)


def _factor(data: Data) -> None:
    indicative = data["basis"] == "indicative"
    name, value = msg("Indicative factor") if indicative else msg("Recommended factor"), data["recommended"]
    if listed := data["applied_to"]:
        say(
            msg(
                "{name}: {listed:g} × (1 − {reduction}%) = {value} kg, from the listed reference {code}.",
                name=name,
                listed=listed["factor"],
                reduction=fixed(data["reduction_pct"]),
                value=digits(str(value)),
                code=listed["code"],
            )
        )
    else:
        say(joined(": ", name, f"{digits(str(value))} kg"))


def _remarks(remarks: list[Data]) -> None:
    """Each remark once, with its dates. What was left out comes first."""
    dates = defaultdict(list)
    for each in sorted(remarks, key=lambda each: not each["left_out"]):
        dates[spoken(room_name(each["house"], each["room"])), each["what"], each["left_out"]].append(
            each["date"]
        )
    for (house, what, left_out), own in list(dates.items())[:_MOST_REMARKS]:
        shown = ", ".join(own[:_MOST_DATES]) + f", … ({len(own)})" * (len(own) > _MOST_DATES)
        say(joined(": ", f"  {house} {shown}", msg("{what} (left out)", what=what) if left_out else what))
    if len(dates) > _MOST_REMARKS or any(len(own) > _MOST_DATES for own in dates.values()):
        say(_("--json, --report and a workbook from --out list all remarks."))


def campaign(data: Data) -> None:
    """The columns, the houses and systems, the factor, the protocol and the remarks."""
    columns_read.show(data["files"], {column.key: column.name for column in COLUMNS})
    say(_("Emissions are per animal place per year, with vacancy.") + "\n")
    _houses(data["houses"])
    if any(each["houses"] > 1 or each["pairs"] for each in data["systems"]):
        _systems(data["systems"])
    if "recommended" in data:
        _factor(data)
    if data["protocol"]["met"]:
        say(_("The campaign meets the protocol."))
    else:
        say(_("The campaign does not meet the protocol:"))
    for reason in data["protocol"]["reasons"]:
        say(joined("", "  ", reason))
    if data["remarks"]:
        say("\n" + _("Days handled by rule") + ":")
    _remarks(data["remarks"])
