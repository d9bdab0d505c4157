"""The claims with their verdicts, and the empty workbook for them."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter

from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.messages import Message, joined, msg
from stalfactor.notation import localised
from stalfactor.permits.application_remarks import BY_OFFICER
from stalfactor.permits.assessment import Assessment
from stalfactor.permits.field_labels import FACTS, FIELDS, LABELS
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.permits.value_words import CHOICES, situation_name
from stalfactor.reports.assessment import question_words
from stalfactor.reports.assessment.verdict_words import CASE, columns_of, not_checked
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts.sheet_columns import about, factor_field
from stalfactor.reports.parts.vocabulary import YEARLY_UNIT
from stalfactor.rounding import trimmed
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import COMPARED, Period, day_or_year

_GIVEN = {key: Field(key, LABELS[key]) for key in FIELDS | FACTS} | {
    **{key: Field(key, LABELS[key], words=words) for key, words in CHOICES.items()},
    "feed_measures": Field("feed_measures", LABELS["feed_measures"], width=32),
    "claimed_kg": Field("claimed_kg", LABELS["claimed_kg"], YEARLY_UNIT),
    "claimed_reduction_pct": Field("claimed_reduction_pct", LABELS["claimed_reduction_pct"], "%"),
    **{key: factor_field(key, LABELS[key]) for key in ("claimed_factor", "special_factor")},
    **{key: Field(key, LABELS[key], "m²") for key in ("indoor_m2", "run_m2")},
}
_TOTAL = Field("total_kg", msg("Recomputed"), YEARLY_UNIT)
_APART = Field("situation_name", msg("Name of the situation"), width=24)
_FILE = Field("recomputed_from", msg("Recomputed from file"), width=24)
_COUNTED = factor_field("counted_factor", msg("Counted factor"))
_FOUND = [
    factor_field("factor", msg("Recomputed factor")),
    factor_field("factor_without_feed", msg("Without feed measures")),
    _COUNTED,
    _TOTAL,
    Field("verdict", msg("Verdict"), words=VERDICTS, width=20),
    factor_field("maximum", msg("Maximum value")),
    Field("meets_maximum", msg("Meets the maximum")),
    Field("list", msg("List"), width=44),
    Field("reasons", msg("Rule and arithmetic"), width=120),
    Field("exemption", msg("Exemption")),
    _APART,
    Field("maximum_column", msg("Column of the maximum value")),
    Field("maximum_article", msg("Article of the maximum value"), width=24),
]
_EARLIER = [  # only where a permit from before August 2015 had other figures
    factor_field("earlier_factor", msg("Factor when permitted")),
    Field("earlier_kg", msg("With the factor when permitted"), YEARLY_UNIT),
]


class _Remembering(Language):
    """Many lines share their sentences, or parts of them. Each is kept, and put into words once."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self._said: dict[int, str] = {}
        self._kept: list[Message] = []  # so that no other object gets the id of one of them

    def say(self, value: object, form: str = "") -> str:
        if isinstance(value, Decimal) and not form:  # most values are, and there are several in each line
            return localised(f"{value:f}", self.code)
        if not isinstance(value, Message):
            return super().say(value, form)
        if id(value) not in self._said:
            self._kept.append(value)
            self._said[id(value)] = "".join(self.pieces(value.template, dict(value.values)))
        return self._said[id(value)]

    def reasons(self, line: Line) -> str:
        """The reasons of a line in words."""
        said, first = self._said, line.reason
        texts = [said.get(id(first)) or self.say(first)]
        for each in (*line.judgement.reasons, *line.findings):
            if each is not first:
                texts.append(said.get(id(each)) or self.say(each))
        if line.maximum:
            texts.append(said.get(id(line.maximum.reason)) or self.say(line.maximum.reason))
        return " ".join(texts)


@lru_cache(maxsize=20_000)
def _period(period: Period | None) -> str | None:
    return period and str(day_or_year(period))


def _facts(line: Line, keys: list[str]) -> Iterator[object]:
    values = (getattr(line.claim, key) for key in keys)
    return (_period(value) if isinstance(value, tuple) else value for value in values)


def _apart(assessment: Assessment) -> Field:
    names = {each.name: joined("", situation_name(each.name)) for each in assessment.job.situations}
    return replace(_APART, words=names)


def _found(assessment: Assessment) -> list[Field]:
    shown = [each for each in _FOUND if each is not _COUNTED or assessment.counts_claims]
    shown += _EARLIER if any(line.earlier_factor is not None for line in assessment.lines) else ()
    shown += [_FILE] * bool(assessment.job.origins)
    return [_apart(assessment) if each is _APART else each for each in shown]


def _rows(
    assessment: Assessment, facts: list[str], others: list[str], language: _Remembering
) -> Iterator[list[object]]:
    homes = {home.family: language.say(home.described) for home in assessment.job.lists}
    found = _found(assessment)
    has_earlier, has_file = _EARLIER[0] in found, _FILE in found
    for line in assessment.lines:
        claim, judgement, finding = line.claim, line.judgement, line.maximum
        total, claimed = line.total_kg, line.claimed_kg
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
            *(_facts(line, facts) if facts else ()),
            *(map(dict(claim.others).get, others) if others else ()),
            judgement.factor,
            judgement.without_feed,
            *((line.counted_factor,) if assessment.counts_claims else ()),
            total and trimmed(total),
            line.verdict,
            finding and finding.maximum,
            finding and finding.meets,
            judgement.home and homes[judgement.home.family],
            language.reasons(line),
            finding and finding.exemption,
            claim.situation_name,
            finding and finding.column,
            finding and finding.article,
            *((line.earlier_factor, line.earlier_kg) if has_earlier else ()),
            *((line.file,) if has_file else ()),
        ]
    for source in assessment.job.unchecked:
        known = source.model_dump() | {"house": source.label, "reasons": not_checked(source)}
        yield [
            *map(known.get, FIELDS),
            *[None] * len(facts + others),
            *(known.get(each.key) for each in found),
        ]


def _totals(assessment: Assessment) -> Iterator[list[object]]:
    situations = assessment.situations
    for each in (*assessment.houses, *assessment.farms, *situations.values()):
        yield [
            each.situation,
            *(msg("(all)") if name is None else name for name in (each.farm, each.house)),
            each.claimed_kg,
            each.total_kg,
            each.lines_without_total,
            each.complete,
            each.situation_name,
            each.netting_factor,
        ]
    if difference := assessment.difference:
        lacking = sum(situations[name].lines_without_total for name in COMPARED)
        name = msg("Requested less permitted")
        yield [name, None, None, None, difference.total_kg, lacking, difference.complete, None, None]


def _reading(assessment: Assessment) -> Iterator[list[Message]]:
    for remark in assessment.other_remarks:
        yield [msg("To be settled") if remark.doubt else msg("Remark"), remark.text]
    yield from ([msg("Columns"), sentence] for sentence in columns_of(assessment.job))


def _asked(assessment: Assessment) -> Iterator[Sheet]:
    """The open questions and the answers given, if there are any."""
    quoted = [
        Field("place", msg("Where"), width=28, wraps=True),
        Field("text", msg("Text"), width=60, wraps=True),
    ]
    if assessment.questions:
        fields = [
            Field("question", msg("Question"), width=44, wraps=True),
            *quoted,
            Field("meanwhile", msg("Until it is answered"), width=30, wraps=True),
            Field("answers", msg("Possible answers"), width=60, wraps=True),
            _GIVEN["id"],
        ]
        rows = (
            [
                question.text,
                question_words.place(each, assessment),
                each.text,
                joined(" ", question_words.meanwhile(each), msg("The totals are incomplete.")),
                joined(" · ", *map(question_words.label, each.choices)),
                each.id,
            ]
            for question in assessment.questions
            for each in question.subjects
        )
        yield Sheet(msg("Open questions"), fields, rows, urgent=True)
    given: list[list[object]] = [
        [question_words.place(each, assessment), each.text, question_words.answer(each)]
        for each in assessment.answered
    ]
    given += ([None, None, each.text] for each in assessment.interventions if each.text.code in BY_OFFICER)
    if given:
        yield Sheet(msg("Answers"), [*quoted, Field("answer", msg("Answer"), width=44, wraps=True)], given)


def assessed(result: Result[CheckJob, Assessment], lang: str) -> list[Sheet]:
    """Every line with its own columns and its verdict, the totals, and how the files were read."""
    assessment = result.value
    job, taken = assessment.job, {each.key for each in (*_GIVEN.values(), *_FOUND, *_EARLIER, _FILE)}
    read = {key for reading in job.readings for key in reading.used}
    facts = [key for key in FACTS if key in read or any(map(attrgetter(key), job.claims))]
    others = list(dict.fromkeys(name for claim in job.claims for name, _ in claim.others))
    fields = [
        *(_GIVEN[key] for key in (*FIELDS, *facts)),
        *(Field(f"{name}_given" if name in taken else name, name) for name in others),
        *_found(assessment),
    ]
    totals = [
        *(_GIVEN[key] for key in ("situation", "farm", "house", "claimed_kg")),
        _TOTAL,
        Field("lines_without_total", msg("Lines without a total")),
        Field("complete", msg("Complete")),
        _apart(assessment),
        Field("netting_factor", msg("Netting factor")),
    ]
    remarks = [Field("kind", msg("About"), width=20), Field("text", msg("Remark"), width=160)]
    return [
        Sheet(msg("Claims"), fields, _rows(assessment, facts, others, _Remembering(lang))),
        Sheet(msg("Totals"), totals, _totals(assessment)),
        Sheet(msg("Remarks"), remarks, _reading(assessment)),
        *_asked(assessment),
        about(
            result,
            *[(CASE, job.case)] * bool(job.case),
            *((msg("List"), home.described) for home in job.lists),
        ),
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
        Sheet(msg("Claims"), list(_GIVEN.values()), [list(map(example.get, _GIVEN))]),
        Sheet(msg("Help"), explained, list((FIELDS | FACTS).values())),
    ]
