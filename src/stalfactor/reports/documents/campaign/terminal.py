"""A campaign on the terminal."""

from typing import Any

from stalfactor.reports.formats.terminal import fixed, number, say, span, table

Data = dict[str, Any]
_MOST_REMARKS = 25


def _room(house: Data) -> str:
    return house["house"] + " (control)" * (house["treatment"] == "control")


def campaign(data: Data) -> None:
    """Houses, systems, the protocol and the remarks."""
    say("Emissions per animal place per year, with vacancy.\n")
    houses = (
        (
            _room(each),
            each["days"],
            number(each["nh3_kg"], 3),
            span(each["interval"]),
            number(each["ch4_kg"], 3),
            number(each["n2o_g"], 3),
        )
        for each in data["houses"]
    )
    table(["House", ">Days", ">NH₃, kg", "95% interval", ">CH₄, kg", ">N₂O, g"], houses)
    if logged := [(_room(each), each["continuous"]) for each in data["houses"] if each["continuous"]]:
        table(
            ["Continuous data", ">Days", ">NH₃, kg", ">Against the reference days, %"],
            (
                (name, own["days"], number(own["nh3_kg"], 3), fixed(own["difference_pct"], 1, "+"))
                for name, own in logged
            ),
        )
    systems = (
        (
            each["system"] or each["category"],
            each["houses"],
            number(each["nh3_kg"], 3),
            span(each["interval"]),
            number(each["sd_within_houses"], 2),
            number(each["sd_between_houses"], 2),
            fixed(each["reduction_pct"]),
            span(each["reduction_interval"]),
        )
        for each in data["systems"]
    )
    table(
        ["System", ">Houses", ">NH₃, kg", "95% interval", ">SD within", ">SD between", ">Reduction, %", ""],
        systems,
    )
    say(
        "The campaign meets the protocol."
        if data["protocol"]["met"]
        else "The campaign does not meet the protocol:"
    )
    for reason in data["protocol"]["reasons"]:
        say(f"  {reason}")
    for remark in data["remarks"][:_MOST_REMARKS]:
        say(f"{remark['house']} {remark['date']}: {remark['what']}{' (left out)' * remark['left_out']}")
    if len(data["remarks"]) > _MOST_REMARKS:
        say(
            f"{len(data['remarks']) - _MOST_REMARKS} more remarks; --json, --report and a workbook from "
            "--out list all."
        )
