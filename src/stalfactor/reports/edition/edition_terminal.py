"""An edition on the terminal."""

from stalfactor.editions.factor_table import Table
from stalfactor.editions.grounds import GROUNDS, MEANINGS
from stalfactor.editions.proposed_annex import Annex
from stalfactor.factors.factor import BASES
from stalfactor.messages import msg
from stalfactor.reports.formats.terminal import _, digits, fixed, language, say, span, table
from stalfactor.reports.parts.terminal_figures import unit_head


def _annex(annex: Annex) -> None:
    """How many systems have which ground, and which of them move."""
    table(
        [_("Ground"), ">" + _("Systems"), _("Meaning")],
        ((GROUNDS[ground], count, MEANINGS[ground]) for ground, count in annex.grounds.items()),
    )
    if given := annex.taken_as_given:
        say(
            msg(
                "Nothing was tested for {count} of those not contradicted: the design is that of a "
                "reference, whose factor is taken as given ({codes}).",
                count=len(given),
                codes=", ".join(each.code for each in given),
            )
        )
    if not annex.moved:
        say(msg("All {systems} housing systems keep their listed factor.", systems=len(annex.systems)))
    else:
        say(
            msg(
                "The proposal gives {moved} of the {systems} housing systems a new factor.",
                systems=len(annex.systems),
                moved=len(annex.moved),
            )
        )
        say()
        table(
            [_("Code"), _("System"), ">" + _("Listed"), ">" + _("Proposed"), _("Ground"), _("95% interval")],
            (
                (
                    each.code,
                    language().say(each.housing.label),
                    "-" if each.listed is None else digits(f"{each.listed:f}"),
                    digits(f"{each.proposed:f}"),
                    GROUNDS[each.ground],
                    "" if each.ground == "decided" else span(each.interval),
                )
                for each in annex.moved
            ),
        )
    for warning in annex.warnings:
        say(warning)
    say(msg("The rows below are the evidence. An indicative one does not count."))
    say()


def edition(found: Table) -> None:
    """An edition's annex and rows. Without an annex, weighed rows that the law is far from are marked."""
    weighed = any(row.weighed for row in found.rows)
    judges = weighed and not found.annex
    if found.annex:
        _annex(found.annex)
    rows = (
        (
            row.row.id,
            digits(row.recommended or "-"),
            *([span(row.recommended_interval)] * weighed),
            digits(row.listed_text or "-") + (" !" if row.listed_outside else "  ") * judges,
            digits(row.rounded),
            "-"
            if row.weighed and row.weighed.lacks_own_trial
            else fixed(row.weighed.weighed_reduction_pct if row.weighed else row.reduction_pct, 0),
            BASES[row.basis],
        )
        for row in found.rows
    )
    numbers = (_("Listed"), _("Model"), _("Reduction") + ", %")
    table(
        [
            unit_head(),
            ">" + _("Recommended"),
            *([_("95% interval")] * weighed),
            *(f">{head}" for head in numbers),
            _("Basis"),
        ],
        rows,
    )
    if judges:
        say(
            msg(
                "! The listed factor lies outside the interval in {outside} rows: below it in {below}, above "
                "it in {above}.",
                outside=found.summary.listed_outside,
                below=found.summary.listed_below,
                above=found.summary.listed_above,
            )
        )
