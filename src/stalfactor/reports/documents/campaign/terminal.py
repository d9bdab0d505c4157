"""A campaign on the terminal."""

from collections import defaultdict
from typing import Any

from stalfactor.measured.analysis import LINE_BY_LINE
from stalfactor.messages import Message, joined, msg
from stalfactor.reports.formats.terminal import _, digits, fixed, number, say, span, table
from stalfactor.reports.parts.terminal import percents
from stalfactor.schemas.categories import label

Data = dict[str, Any]
_MOST_REMARKS = 25
_MOST_DATES = 4


def _room(house: Data) -> Message | str:
    name = house["house"]
    return msg("{house} (control)", house=name) if house["treatment"] == "control" else name


def columns(files: list[Data]) -> None:
    """Which column was used as what, once for the files that agree, and the notes on each file."""
    alike = defaultdict(list)
    for file in files:
        used = ", ".join(
            key if key == header else f"{header} → {key}" for key, header in file["used"].items()
        )
        alike[used, ", ".join(file["ignored"])].append(file["file"])
    for (used, ignored), names in alike.items():
        say(msg("Columns used in {files}: {columns}", files=", ".join(names), columns=used))
        if ignored:
            say(joined("", "  ", msg("Not used: {columns}", columns=ignored)))
    for file in files:
        for note in file["notes"]:
            say(joined(": ", file["file"], note))
    say()


def _houses(houses: list[Data]) -> None:
    days, interval = ">" + _("Days"), _("95% interval")
    rows = (
        (
            _room(each),
            each["days"],
            number(each["nh3_kg"], 3),
            span(each["interval"]),
            number(each["ch4_kg"], 3),
            number(each["n2o_g"], 3),
        )
        for each in houses
    )
    table([_("House"), days, ">NH₃, kg", interval, ">CH₄, kg", ">N₂O, g"], rows)
    if logged := [(_room(each), each["continuous"]) for each in houses if each["continuous"]]:
        heads = (_("Line by line") + ", kg", _("Against the reference days") + ", %")
        table(
            [_("Continuous data"), days, ">NH₃, kg", *(f">{head}" for head in heads)],
            (
                (
                    name,
                    own["days"],
                    number(own["nh3_kg"], 3),
                    number(own[LINE_BY_LINE], 3),
                    fixed(own["difference_pct"], 1, "+"),
                )
                for name, own in logged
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
        dates[each["house"], each["what"], each["left_out"]].append(each["date"])
    for (house, what, left_out), own in list(dates.items())[:_MOST_REMARKS]:
        shown = ", ".join(own[:_MOST_DATES]) + f", … ({len(own)})" * (len(own) > _MOST_DATES)
        say(joined(": ", f"{house} {shown}", msg("{what} (left out)", what=what) if left_out else what))
    if len(dates) > _MOST_REMARKS or any(len(own) > _MOST_DATES for own in dates.values()):
        say(_("--json, --report and a workbook from --out list all remarks."))


def campaign(data: Data) -> None:
    """The columns, the houses and systems, the factor, the protocol and the remarks."""
    columns(data["files"])
    say(_("Emissions are per animal place per year, with vacancy.") + "\n")
    _houses(data["houses"])
    _systems(data["systems"])
    if "recommended" in data:
        _factor(data)
    if data["protocol"]["met"]:
        say(_("The campaign meets the protocol."))
    else:
        say(_("The campaign does not meet the protocol:"))
    for reason in data["protocol"]["reasons"]:
        say(joined("", "  ", reason))
    _remarks(data["remarks"])
