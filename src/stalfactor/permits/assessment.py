"""The verdicts of an application, with its totals by house, farm and situation."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, fields
from decimal import Decimal
from functools import cached_property
from operator import attrgetter

from stalfactor.answers import Json, Told, told
from stalfactor.messages import notice
from stalfactor.permits.application_remarks import ADDED_UP, BY_OFFICER, Said, asked, ids_of, remarks_on
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.permits.verdicts import Judge, judge_all
from stalfactor.rounding import trimmed
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import COMPARED, NamedSituation, Situation
from stalfactor.schemas.reading import Choice, Question, Subject

_EARLIER_FACTOR = attrgetter("earlier_factor")


def _number(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def _sum(values: Sequence[Decimal]) -> float | None:
    return float(sum(values)) if values else None


def _choices(choices: Sequence[Choice]) -> list[Json]:
    return [{"key": each.key, "label": str(each.label), "takes": each.takes} for each in choices]


def _subject(subject: Subject) -> Json:
    return {"id": subject.id, "file": subject.file, "place": str(subject.place), "text": subject.text}


def _question(question: Question) -> Json:
    first = question.subjects[0]
    return {
        "code": question.code,
        "file": first.file,
        "place": str(first.place),
        "text": str(asked(question)),
        "answers": _choices(question.choices),
        "subjects": [
            _subject(each) | {"read_as": each.read_as, "answers": _choices(each.choices)}
            for each in question.subjects
        ],
    }


@dataclass(frozen=True)
class Difference:
    """The recomputed kg per year of a situation, less that of the permitted one."""

    total_kg: float
    complete: bool


@dataclass(slots=True)
class Total:
    """The recomputed and claimed kg per year of some lines, with how many lines each sum lacks."""

    total_kg: float | None = None
    complete: bool = False
    lines_without_total: int = 0
    lines_in_doubt: int = 0
    claimed_kg: float | None = None
    lines_without_claim: int = 0
    earlier_kg: float | None = None  # with the figures from before August 2015, if some line has one

    @property
    def is_partial(self) -> bool:
        """Whether the recomputed or the claimed sum lacks something."""
        return not self.complete or bool(self.claimed_kg and self.lines_without_claim)

    def less(self, permitted: "Total | None") -> Difference | None:
        """The difference with the permitted situation, if both have a total."""
        if permitted is None or self.total_kg is None or permitted.total_kg is None:
            return None
        kg = Decimal(repr(self.total_kg)) - Decimal(repr(permitted.total_kg))
        return Difference(float(kg), self.complete and permitted.complete)

    def figures(self) -> Json:
        """The JSON of the sums."""
        return {each.name: getattr(self, each.name) for each in fields(Total)}


@dataclass(slots=True, kw_only=True)
class Subtotal(Total):
    """The total of a situation, or of a farm or a house in it. A `farm` or `house` of None is all of them."""

    situation: Situation
    situation_name: str
    farm: str | None = None
    house: str | None = None
    stated: NamedSituation | None = None  # of a situation that stands apart
    difference: Difference | None = None  # of an alternative request

    @property
    def key(self) -> str:
        """Its situation's key in `Assessment.situations`."""
        return self.situation_name or self.situation

    @property
    def netting_factor(self) -> float | None:
        """The netting factor that AERIUS gives its situation."""
        return _number(self.stated.netting_factor) if self.stated else None

    @property
    def is_alternative(self) -> bool:
        """Whether it is a request that stands apart."""
        return self.stated is not None and self.stated.stated_type == "PROPOSED"

    def plain(self) -> Json:
        """The JSON."""
        names = ("situation", "situation_name", "farm", "house")
        data = {key: name for key in names if (name := getattr(self, key)) is not None} | self.figures()
        if self.stated:
            data["netting_factor"] = self.netting_factor
        if self.is_alternative:
            data["difference"] = self.difference and asdict(self.difference)
        return data


def _as_permitted_then(lines: Sequence[Line]) -> Decimal:
    amounts = (line.total_kg if line.earlier_factor is None else line.earlier_kg for line in lines)
    return trimmed(sum(filter(None, amounts), Decimal(0)))


def _on_older_permits(lines: Sequence[Line]) -> Iterator[Said]:
    """The total as it was permitted, beside that of each situation with figures from before August 2015."""
    situation_of = attrgetter("claim.situation", "claim.situation_name")
    older = [line for line in lines if line.earlier_factor and line.earlier_factor != line.counted_factor]
    for kind, name in dict.fromkeys(map(situation_of, older)):
        own = [line for line in lines if situation_of(line) == (kind, name)]
        text = notice(
            "earlier_total",
            "With the figures from before August 2015 the total ({situation}) is {then} kg a year. It counts "
            "as {now} kg, at the factors from then on, so that permitted and requested rest on the same "
            "footing. That is this program's choice, and no rule of law. It concerns these lines: {lines}.",
            situation=name or SITUATIONS[kind],
            then=_as_permitted_then(own),
            now=trimmed(sum(filter(None, (line.total_kg for line in own)), Decimal(0))),
            lines=ids_of([line for line in older if situation_of(line) == (kind, name)]),
        )
        yield Said(text)


def _subtotal(lines: Sequence[Line], levels: Sequence[str], spoilt: bool) -> Subtotal:
    computed = [line.total_kg for line in lines if line.total_kg is not None]
    unsure = sum(line.unsure_total and line.total_kg is not None for line in lines)
    sources = {line.claim.group: line.claim.group_kg for line in lines if line.claim.group_kg is not None}
    single = [line.claimed_kg for line in lines if line.claim.group_kg is None]
    claimed = [amount for amount in single if amount is not None]
    first = lines[0].claim
    return Subtotal(
        total_kg=_sum(computed),
        complete=len(computed) == len(lines) and not unsure and not spoilt,
        lines_without_total=len(lines) - len(computed),
        lines_in_doubt=unsure,
        claimed_kg=_sum([*claimed, *sources.values()]),
        lines_without_claim=len(single) - len(claimed),
        earlier_kg=float(_as_permitted_then(lines)) if any(map(_EARLIER_FACTOR, lines)) else None,
        situation=first.situation,
        situation_name=first.situation_name,
        farm=first.farm if "farm" in levels else None,
        house=first.house if "house" in levels else None,
    )


@dataclass(frozen=True)
class Assessment:
    """An application's lines, judged, and the remarks on the whole."""

    job: CheckJob
    lines: list[Line]
    remarks: Sequence[Said] = ()

    @property
    def passed(self) -> bool:
        """Whether every claim is supported and nothing is in doubt."""
        doubted = any(remark.doubt for remark in self.remarks)
        return not doubted and all(line.verdict == "supported" for line in self.lines)

    @cached_property
    def nothing_requested(self) -> bool:
        """Whether no line is of the request. Then `passed` says nothing in favour of one."""
        return not any(line.claim.situation == "requested" for line in self.lines)

    @property
    def questions(self) -> list[Question]:
        """What is to be answered before the totals are complete."""
        return [each for reading in self.job.readings for each in reading.questions]

    @property
    def other_remarks(self) -> list[Said]:
        """The remarks that repeat no question, for an output that shows the questions themselves."""
        return [each for each in self.remarks if not each.asked]

    @property
    def answered(self) -> list[Subject]:
        """What the officer has answered or corrected."""
        return [each for reading in self.job.readings for each in reading.answered]

    @property
    def interventions(self) -> list[Said]:
        """The remarks on what the totals rest on beside the files: the officer's doing, and adding up."""
        return [each for code in (*BY_OFFICER, ADDED_UP) for each in self.remarks if each.text.code == code]

    def _totals(self, *levels: str) -> list[Subtotal]:
        groups, group_of = defaultdict(list), attrgetter("situation", "situation_name", *levels)
        for line in self.lines:
            groups[group_of(line.claim)].append(line)
        spoilt = any(remark.spoils for remark in self.remarks)
        return [_subtotal(lines, levels, spoilt) for lines in groups.values()]

    @cached_property
    def houses(self) -> list[Subtotal]:
        """The totals by house."""
        return self._totals("farm", "house")

    @cached_property
    def farms(self) -> list[Subtotal]:
        """The totals by farm."""
        return self._totals("farm")

    @cached_property
    def situations(self) -> dict[str, Subtotal]:
        """The totals of the permitted and the requested situation, and by name of each that stands apart."""
        named = {each.name: each for each in self.job.situations}
        found = {each.key: each for each in self._totals()}
        for each in found.values():
            each.stated = named.get(each.situation_name)
            if each.is_alternative:
                each.difference = each.less(found.get("permitted"))
        order = [*(name for name in COMPARED if name in found), *found]
        return {name: found[name] for name in order}

    @property
    def total(self) -> Total:
        """The overall total: that of the requested situation, or else of the only one."""
        has_request = any(each.counts_as in ("requested", "unassigned") for each in self.job.situations)
        permitted = None if has_request else self.situations.get("permitted")
        return self.situations.get("requested") or permitted or Total()

    @property
    def difference(self) -> Difference | None:
        """The requested less the permitted situation."""
        return self.situations.get("requested", Total()).less(self.situations.get("permitted"))

    @property
    def has_partial_sums(self) -> bool:
        """Whether a sum of some situation lacks something."""
        return any(each.is_partial for each in self.situations.values())

    @cached_property
    def verdicts(self) -> dict[str, int]:
        """The number of lines with each verdict."""
        counts = Counter[str](line.verdict for line in self.lines)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @cached_property
    def above_maximum(self) -> int:
        """The number of lines above their maximum value."""
        return sum(line.is_above_maximum for line in self.lines)

    @cached_property
    def counts_claims(self) -> bool:
        """Whether the totals take some line at what it claims."""
        return any(line.counts_its_claim for line in self.lines)

    def _rows(self) -> Iterator[Json]:
        """The JSON of each line."""
        shared: dict[int, str] = {}  # many lines share the reasons of their judgement
        for line in self.lines:
            claim, judgement, finding = line.claim, line.judgement, line.maximum
            texts = [shared.get(id(each)) or shared.setdefault(id(each), str(each)) for each in line.reasons]
            yield {
                "id": claim.id,
                "farm": claim.farm,
                "house": claim.house,
                "situation": claim.situation,
                "situation_name": claim.situation_name,
                "housing_code": claim.housing_code,
                "description": claim.description,
                "scenario": claim.scenario,
                "techniques": claim.techniques,
                "feed_measures": claim.feed_measures,
                "places": _number(claim.places),
                "claimed_factor": _number(line.claimed_factor),
                "claimed_reduction_pct": _number(claim.claimed_reduction_pct),
                "claimed_kg": _number(line.claimed_kg),
                "factor": _number(judgement.factor),
                "other_factors": list(map(float, judgement.dispute.factors)) if judgement.dispute else [],
                "factor_without_feed": _number(judgement.without_feed),
                "total_kg": _number(line.total_kg),
                "verdict": line.verdict,
                "maximum": finding and _number(finding.maximum),
                "maximum_column": finding and (finding.column or None),
                "maximum_article": finding and (finding.article or None),
                "meets_maximum": finding and finding.meets,
                "exemption": finding and finding.exemption,
                "missing": list(line.asks),
                "model_advice": judgement.advice,
                "list": judgement.home and judgement.home.name,
                "reasons": texts,
                "counted_factor": _number(line.counted_factor),
                "earlier_factor": _number(line.earlier_factor),
                "earlier_kg": _number(line.earlier_kg),
                "needs_decision": line.needs_decision,
                "file": line.file,
            }

    def _columns(self) -> Json:
        """The headers that were used and not used, over all files."""
        used = defaultdict(list)
        for reading in self.job.readings:
            for key, header in reading.used.items():
                used[key].append(header)
        return {
            "used": {key: "; ".join(dict.fromkeys(headers)) for key, headers in used.items()},
            "ignored": list(dict.fromkeys(name for each in self.job.readings for name in each.ignored)),
            "by_file": [each.model_dump(include={"file", "used", "ignored"}) for each in self.job.readings],
        }

    def plain(self) -> Json:
        """The JSON."""
        return {
            "rows": list(self._rows()),
            **self.total.figures(),
            "verdicts": dict(self.verdicts),
            "above_maximum": self.above_maximum,
            "nothing_requested": self.nothing_requested,
            "situations": {name: each.plain() for name, each in self.situations.items()},
            "named_situations": [
                each.plain() | {"netting_factor": _number(each.netting_factor)}
                for each in self.job.situations
            ],
            "difference": self.difference and asdict(self.difference),
            "not_checked": [
                each.plain() | {"claimed_kg": _number(each.claimed_kg)} for each in self.job.unchecked
            ],
            "columns": self._columns(),
            "remarks": [str(remark.text) for remark in self.remarks],
            "doubts": [str(remark.text) for remark in self.remarks if remark.doubt],
            "questions": list(map(_question, self.questions)),
            "answers_given": [
                _subject(each) | {"answer": each.answer, "label": str(each.answered), "assumed": each.assumed}
                for each in self.answered
            ],
            "assume_harmless": self.job.assume_harmless,
            "case": self.job.case,
            "lists": [home.origin().plain() | {"name": home.name} for home in self.job.lists],
            "houses": [each.plain() for each in self.houses],
            "farms": [each.plain() for each in self.farms],
        }

    def messages(self) -> Iterator[Told]:
        """The doubts and the other remarks on the whole, and then the reasons of each line."""
        for remark in self.remarks:
            yield Told("doubt" if remark.doubt else "remark", remark.text)
        for row, line in enumerate(self.lines):
            yield from told("reason", line.reasons, row)


def assess(
    job: CheckJob,
    count_unlisted: Callable[[CheckJob, Sequence[Line]], list[Said]],
    judge: type[Judge],
) -> Assessment:
    """Judge an application. Its judge, and what an unlisted system counts for, depend on the release."""
    lines, one_farm = judge_all(job, judge)
    on_unlisted = [*count_unlisted(job, lines), *_on_older_permits(lines)]
    remarks = sorted(remarks_on(job, lines, one_farm, on_unlisted), key=lambda remark: not remark.doubt)
    return Assessment(job, lines, remarks)
