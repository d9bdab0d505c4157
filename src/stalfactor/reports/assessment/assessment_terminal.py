"""The verdicts and totals of an assessment on the terminal."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from stalfactor.messages import joined, msg
from stalfactor.permits.assessment import Assessment, Subtotal
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.reports.assessment import question_terminal, question_words, verdict_words
from stalfactor.reports.formats.terminal import _, digits, fixed, language, say, spoken, table
from stalfactor.reports.parts.vocabulary import YEARLY_UNIT

_MOST_TOTALS = 100


def _plain(value: Decimal | None) -> str:
    return "-" if value is None else digits(f"{float(value):.10g}")


def _kg(value: float | Decimal | None, sign: str = "") -> str:
    return fixed(None if value is None else float(value), 1, sign)


def _maximum(line: Line) -> object:
    finding, word = line.maximum, verdict_words.maximum_word(line.maximum)
    if finding is None or word is None:
        return "-"
    if finding.meets is not None and finding.maximum is not None:
        word = msg("{maximum} ({state})", maximum=_plain(finding.maximum), state=word)
    return joined(", ", word, finding.where)


def lines(assessment: Assessment) -> None:
    """A table of the lines, and of each its deciding reason and its steps."""
    several = len(assessment.situations) > 1
    fed = any(line.judgement.without_feed not in (None, line.judgement.factor) for line in assessment.lines)
    cells = (
        [
            line.label,
            *([verdict_words.situation(line.claim.situation, line.claim.situation_name)] if several else []),
            verdict_words.system(line.claim),
            *map(_plain, (line.claim.places, line.claimed_factor, line.judgement.factor)),
            *([_plain(line.judgement.without_feed)] if fed else []),
            *([_plain(line.counted_factor)] if assessment.counts_claims else []),
            *map(_kg, (line.claimed_kg, line.total_kg)),
            VERDICTS[line.verdict],
            _maximum(line),
        ]
        for line in assessment.lines
    )
    figures = (_("Places"), _("Claimed"), _("Factor"), *[_("Without feed")] * fed)
    figures += (*[_("Counted factor")] * assessment.counts_claims, _("Claimed kg"), "kg")
    heads = [_("Id"), *([_("Situation")] if several else []), _("System"), *(f">{head}" for head in figures)]
    table([*heads, _("Verdict"), _("Maximum")], cells)
    for line in assessment.lines:
        where = verdict_words.situation(line.claim.situation, line.claim.situation_name) if several else ""
        say(joined(": ", joined(", ", line.label, where), joined(". ", VERDICTS[line.verdict], line.reason)))
        for step in verdict_words.steps(line):
            say(f"  - {spoken(step)}")
    say()


def _remark_on(total: Subtotal) -> object:
    lacking, doubted = total.lines_without_total, total.lines_in_doubt
    state = (
        ""
        if total.complete
        else msg("incomplete; lines without a total: {count}", count=lacking)
        if lacking
        else msg("incomplete; lines in doubt: {count}", count=doubted)
        if doubted
        else msg("incomplete")
    )
    netting = total.netting_factor
    return state if netting is None else joined("; ", state, msg("netting factor {factor}", factor=netting))


def _total_rows(assessment: Assessment) -> Iterator[tuple[object, ...]]:
    parts: list[Subtotal] = []
    if len({(line.claim.farm, line.claim.house) for line in assessment.lines}) <= _MOST_TOTALS:
        parts += (each for each in assessment.houses if each.house)
        parts += (each for each in assessment.farms if each.farm)
    for each in (*parts, *assessment.situations.values()):
        name = verdict_words.situation(each.situation, each.situation_name)
        yield (
            joined(", ", name, verdict_words.farm(each.farm or ""), verdict_words.house(each.house or "")),
            _kg(each.claimed_kg),
            _kg(each.total_kg),
            _remark_on(each),
        )
    differences = [(msg("requested less permitted"), assessment.difference)] + [
        (msg("'{name}' less permitted", name=name), each.difference)
        for name, each in assessment.situations.items()
    ]
    for name, difference in differences:
        if difference:
            yield (
                name,
                "",
                _kg(difference.total_kg, "+"),
                "" if difference.complete else msg("incomplete"),
            )


def totals(assessment: Assessment) -> None:
    """The totals, what was not checked, and the lists that were used. Many houses are left to the files."""
    heads = [language().unit(YEARLY_UNIT), ">" + _("Claimed"), ">" + _("Recomputed"), ""]
    table(heads, _total_rows(assessment))
    for source in assessment.job.unchecked:
        say(verdict_words.not_checked(source))
    if assessment.nothing_requested:
        say(verdict_words.NOTHING_REQUESTED)
    say(
        "; ".join(f"{count} {spoken(VERDICTS[verdict])}" for verdict, count in assessment.verdicts.items())
        + "."
    )
    if assessment.above_maximum:
        say(msg("Number of lines above their maximum value: {count}.", count=assessment.above_maximum))
    if undated := verdict_words.undated(assessment.lines):
        say(undated)
    say(msg("Lists: {lists}.", lists=joined("; ", *(home.described for home in assessment.job.lists))))


def _remarks(assessment: Assessment) -> Iterator[object]:
    yield from verdict_words.columns_of(assessment.job)
    yield from question_terminal.answers(assessment)
    for remark in sorted(assessment.other_remarks, key=lambda each: each.doubt):
        yield joined(": ", msg("To be settled") if remark.doubt else msg("Remark"), remark.text)


def reading(assessment: Assessment, tell: Callable[[object], None]) -> None:
    """The columns that were used, the answers given, the remarks and doubts, and the open questions."""
    for line in (*_remarks(assessment), *question_terminal.questions(assessment)):
        tell(line)


def summary(assessment: Assessment, with_lines: bool = True) -> None:
    """All of it. The open questions come first, and the last line points back to them."""
    if assessment.job.case:
        say(joined(": ", verdict_words.CASE, assessment.job.case))
    for line in question_terminal.questions(assessment):
        say(line)
    if with_lines:
        lines(assessment)
    totals(assessment)
    for line in _remarks(assessment):
        say(line)
    if assessment.questions:
        say(joined(" ", question_words.OPEN, msg("They stand at the top.")))
