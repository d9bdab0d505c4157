"""The claims with their verdicts, and the empty workbook for them."""

from collections.abc import Iterator
from typing import Any

from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.messages import msg
from stalfactor.permits.assessment import Assessment
from stalfactor.permits.judgement import VERDICTS
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts.columns import HOUSE, about, factor_field
from stalfactor.reports.parts.vocabulary import SITUATIONS, YEARLY_UNIT
from stalfactor.rounding import trimmed
from stalfactor.schemas.claims import Period

_FARM, _SITUATION = Field("farm", msg("Farm")), Field("situation", msg("Situation"), words=SITUATIONS)
_CLAIMED = Field("claimed_kg", msg("Claimed kg"), YEARLY_UNIT)
_TOTAL = Field("total_kg", msg("Recomputed"), YEARLY_UNIT)
# The labels are headers that the reader of claims knows, each with what to fill in.
_GIVEN = [
    (Field("id", msg("Id")), msg("Your own name or number for the line.")),
    (_FARM, msg("For the totals by farm.")),
    (HOUSE, msg("For the totals by house.")),
    (_SITUATION, msg("Permitted or requested; empty counts as requested.")),
    (Field("housing_code", msg("Housing code")), msg("Required, such as HD5.100 or D 3.100.")),
    (Field("techniques", msg("Techniques")), msg("Such as LW2.5; join several with +.")),
    (
        Field("feed_measures", msg("Feed measures"), width=32),
        msg("Rav only, such as PAS 2015.05-01; at most two."),
    ),
    (Field("places", msg("Animal places")), msg("Required, a whole number.")),
    (factor_field("claimed_factor", msg("Claimed factor")), msg("Give this, the kg or the reduction.")),
    (_CLAIMED, msg("The emission of the whole line.")),
    (
        Field("claimed_reduction_pct", msg("Claimed reduction"), "%"),
        msg("Against the reference housing of the category."),
    ),
    (Field("built", msg("Building date")), msg("A date or a year, for the maximum value.")),
    (Field("permitted", msg("Permit date")), msg("For systems that hold only if permitted before a date.")),
    (Field("ippc", "IPPC"), msg("Yes or no.")),
    (
        Field("variant", "Variant"),
        msg("Where the maximum value depends on it, such as grazing or not_grazing."),
    ),
    (Field("scenario", "Scenario"), msg("For an unlisted system: a scenario file beside this workbook.")),
]
_FOUND = [
    factor_field("factor", msg("Recomputed factor")),
    factor_field("factor_without_feed", msg("Without feed measures")),
    _TOTAL,
    Field("verdict", msg("Verdict"), words=VERDICTS, width=20),
    factor_field("maximum", msg("Maximum value")),
    Field("meets_maximum", msg("Meets the maximum")),
    Field("list", msg("List"), width=44),
    Field("reasons", msg("Rule and arithmetic"), width=120),
]


def _period(period: Period | None) -> str | None:
    return period and (period[0].isoformat() if period[0] == period[1] else str(period[0].year))


def _rows(assessment: Assessment, others: list[str], language: Language) -> Iterator[list[Any]]:
    said: dict[int, tuple[str, str, str]] = {}  # many lines share their judgement
    for line in assessment.lines:
        claim, judgement, finding = line.claim, line.judgement, line.judgement.maximum
        if id(judgement) not in said:
            home = language.say(judgement.home.described) if judgement.home else ""
            said[id(judgement)] = (
                " ".join(map(language.say, judgement.reasons)),
                language.say(finding.reason) if finding else "",
                home,
            )
        first, last, home = said[id(judgement)]
        total, claimed, own = line.total_kg, line.claimed_kg, dict(claim.others)
        yield [
            claim.id,
            claim.farm,
            claim.house,
            claim.situation,
            claim.housing_code or claim.description,
            claim.techniques,
            claim.feed_measures,
            claim.places,
            claim.claimed_factor,
            claimed and trimmed(claimed),
            claim.claimed_reduction_pct,
            _period(claim.built),
            _period(claim.permitted),
            claim.ippc,
            claim.variant,
            claim.scenario,
            *map(own.get, others),
            judgement.factor,
            judgement.without_feed,
            total and trimmed(total),
            line.verdict,
            finding and finding.maximum,
            finding and finding.meets,
            home,
            " ".join([first, *map(language.say, line.findings), last]).strip(),
        ]
    for source in assessment.job.unchecked:
        known = {
            "id": source.id,
            "house": source.label,
            "situation": source.situation,
            "claimed_kg": source.claimed_kg,
        }
        note = msg("Not checked: {kind} is not animal housing.", kind=source.kind)
        yield [*(known.get(each.key) for each, _ in _GIVEN), *[None] * (len(others) + len(_FOUND) - 1), note]


def _totals(assessment: Assessment) -> Iterator[list[Any]]:
    summary = assessment.summary
    situations = [each | {"situation": name} for name, each in summary["situations"].items()]
    for each in (*assessment.parts["houses"], *assessment.parts["farms"], *situations):
        names = [each.get(key, msg("(all)")) for key in ("situation", "farm", "house")]
        yield [*names, each["claimed_kg"], each["total_kg"], each["lines_without_total"]]
    if difference := summary["difference"]:
        yield [
            msg("Requested less permitted"),
            None,
            None,
            None,
            difference["total_kg"],
            sum(each["lines_without_total"] for each in situations),
        ]


def assessed(result: Result, lang: str) -> list[Sheet]:
    """Every line with its own columns and its verdict, and the totals."""
    assessment: Assessment = result.value
    taken = {each.key for each in _FOUND}
    others = list(dict.fromkeys(name for line in assessment.lines for name, _ in line.claim.others))
    fields = [
        *(each for each, _ in _GIVEN),
        *(Field(f"{name}_given" if name in taken else name, name) for name in others),
        *_FOUND,
    ]
    totals = [
        _SITUATION,
        _FARM,
        HOUSE,
        _CLAIMED,
        _TOTAL,
        Field("lines_without_total", msg("Lines without a total")),
    ]
    return [
        Sheet(msg("Claims"), fields, _rows(assessment, others, Language(lang))),
        Sheet(msg("Totals"), totals, _totals(assessment)),
        about(result, *((msg("List"), home.described) for home in assessment.job.lists)),
    ]


def blank() -> list[Sheet]:
    """A workbook to fill in, with one example line and a sheet that explains the columns."""
    example = {
        "id": "1",
        "house": "1",
        "housing_code": "HD5.100",
        "techniques": "LW2.5",
        "places": 2000,
        "claimed_factor": 0.15,
        "built": 2021,
        "ippc": True,
    }
    explained = [Field("column", msg("Column"), width=24), Field("help", msg("What to fill in"), width=80)]
    return [
        Sheet(msg("Claims"), [each for each, _ in _GIVEN], [[example.get(each.key) for each, _ in _GIVEN]]),
        Sheet(msg("Help"), explained, [(each.label, text) for each, text in _GIVEN]),
    ]
