"""Verdicts and list entries on the terminal."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from stalfactor.messages import joined, msg
from stalfactor.permits.assessment import Assessment
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.reports.assessment import verdict_words
from stalfactor.reports.formats.terminal import _, digits, fixed, language, say, spoken, table
from stalfactor.reports.parts.vocabulary import YEARLY_UNIT

Data = dict[str, Any]
_MOST_TOTALS = 100
_MATCHED_BY = {
    "description": msg("description"),
    "no match": msg("no match"),
    "system number": msg("system number"),
    "scrubber: system number": msg("scrubber: system number"),
}


def _plain(value: Decimal | None) -> str:
    return "-" if value is None else digits(f"{float(value):.10g}")


def _kg(value: Any, sign: str = "") -> str:
    return fixed(None if value is None else float(value), 1, sign)


def _maximum(line: Line) -> object:
    finding = line.maximum
    if finding is None or finding.meets is None or finding.maximum is None:
        return verdict_words.maximum_word(finding) or "-"
    return msg(
        "{maximum} ({state})", maximum=_plain(finding.maximum), state=verdict_words.maximum_word(finding)
    )


def lines(assessment: Assessment) -> None:
    """A table of the lines, and of each its deciding reason and its steps."""
    several = len(assessment.summary["situations"]) > 1
    fed = any(line.judgement.without_feed not in (None, line.judgement.factor) for line in assessment.lines)
    cells = (
        [
            line.claim.id,
            *([verdict_words.situation(line.claim.situation, line.claim.situation_name)] if several else []),
            verdict_words.system(line.claim),
            *map(_plain, (line.claim.places, line.claimed_factor, line.judgement.factor)),
            *([_plain(line.judgement.without_feed)] if fed else []),
            *map(_kg, (line.claimed_kg, line.total_kg)),
            VERDICTS[line.verdict],
            _maximum(line),
        ]
        for line in assessment.lines
    )
    figures = (_("Places"), _("Claimed"), _("Factor"), *[_("Without feed")] * fed, _("Claimed kg"), "kg")
    heads = [_("Id"), *([_("Situation")] if several else []), _("System"), *(f">{head}" for head in figures)]
    table([*heads, _("Verdict"), _("Maximum")], cells)
    for line in assessment.lines:
        where = verdict_words.situation(line.claim.situation, line.claim.situation_name) if several else ""
        say(
            joined(
                ": ", joined(", ", line.claim.id, where), joined(". ", VERDICTS[line.verdict], line.reason)
            )
        )
        for step in verdict_words.steps(line):
            say(f"  - {spoken(step)}")
    say()


def _remark_on(total: Data) -> object:
    lacking, doubted = total["lines_without_total"], total["lines_in_doubt"]
    state = (
        ""
        if total["complete"]
        else msg("incomplete; lines without a total: {count}", count=lacking)
        if lacking
        else msg("incomplete; lines in doubt: {count}", count=doubted)
        if doubted
        else msg("incomplete")
    )
    netting = total.get("netting_factor")
    return state if netting is None else joined("; ", state, msg("netting factor {factor}", factor=netting))


def _total_rows(assessment: Assessment) -> Iterator[tuple[object, ...]]:
    summary, parts = assessment.summary, []
    if len({(line.claim.farm, line.claim.house) for line in assessment.lines}) <= _MOST_TOTALS:
        parts = [each for key in ("house", "farm") for each in assessment.parts[f"{key}s"] if each[key]]
    for each in (*parts, *summary["situations"].values()):
        name = verdict_words.situation(each["situation"], each["situation_name"])
        yield (
            joined(
                ", ",
                name,
                verdict_words.farm(each.get("farm", "")),
                verdict_words.house(each.get("house", "")),
            ),
            _kg(each["claimed_kg"]),
            _kg(each["total_kg"]),
            _remark_on(each),
        )
    differences = [(msg("requested less permitted"), summary["difference"])] + [
        (msg("'{name}' less permitted", name=name), each.get("difference"))
        for name, each in summary["situations"].items()
    ]
    for name, difference in differences:
        if difference:
            yield (
                name,
                "",
                _kg(difference["total_kg"], "+"),
                "" if difference["complete"] else msg("incomplete"),
            )


def totals(assessment: Assessment) -> None:
    """The totals, what was not checked, and the lists that were used. Many houses are left to the files."""
    summary = assessment.summary
    heads = [language().unit(YEARLY_UNIT), ">" + _("Claimed"), ">" + _("Recomputed"), ""]
    table(heads, _total_rows(assessment))
    for source in assessment.job.unchecked:
        say(verdict_words.not_checked(source))
    say(
        "; ".join(f"{count} {spoken(VERDICTS[verdict])}" for verdict, count in summary["verdicts"].items())
        + "."
    )
    if summary["above_maximum"]:
        say(msg("Number of lines above their maximum value: {count}.", count=summary["above_maximum"]))
    if undated := verdict_words.undated(assessment.lines):
        say(undated)
    say(msg("Lists: {lists}.", lists=joined("; ", *(home.described for home in assessment.job.lists))))


def reading(assessment: Assessment, tell: Callable[[object], None]) -> None:
    """Which columns were used and which were not, and the remarks with the doubts last."""
    for sentence in verdict_words.columns_of(assessment.job):
        tell(sentence)
    for remark in sorted(assessment.remarks, key=lambda each: each.doubt):
        tell(joined(": ", msg("To be settled") if remark.doubt else msg("Remark"), remark.text))


def entries(data: Data, lang: str) -> None:
    """What a search of the lists found."""

    def value(entry: Data) -> str:
        share = entry.get("reduction_pct") or entry.get("total_pct")
        return entry.get("factor_kg") or (
            f"+{entry['adds_kg']}" if entry.get("adds_kg") else f"-{share}%" if share else ""
        )

    for name in dict.fromkeys(entry["list"] for entry in data["entries"]):
        say(data["list_names"][name][language().code])
        own = (entry for entry in data["entries"] if entry["list"] == name)
        rows = (
            (
                entry["code"],
                digits(value(entry)),
                entry["label"][lang],
                entry.get("category") or ", ".join(entry.get("applies_to", [])),
                ", ".join(entry["systems"]),
            )
            for entry in own
        )
        table([_("Code"), ">" + _("Factor"), _("Label"), _("For"), _("System numbers")], rows)
    if data["mapping"]:
        say(
            msg(
                "From the Rav to the Omgevingsregeling: unofficial and model-matched, so check it against "
                "the regulation."
            )
        )
        either = _("{first} or {second}", first="", second="")
        matches = (
            (
                each["old_code"],
                either.join(each["new_housing"]) or _("no match"),
                either.join(each["new_techniques"]),
                _MATCHED_BY.get(each["matched_by"], each["matched_by"]),
            )
            for each in data["mapping"]
        )
        table([_("Old code"), _("New housing"), _("Technique"), _("Matched by")], matches)
