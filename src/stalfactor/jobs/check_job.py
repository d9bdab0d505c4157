"""The job of checking claims."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from stalfactor.applications.claim_reader import read_ledger
from stalfactor.applications.claim_values import typed_claim
from stalfactor.applications.imaer import Part, is_imaer, read_imaer
from stalfactor.applications.ledger import Ledger
from stalfactor.applications.questions import QUESTIONS
from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, suggest
from stalfactor.inputs.list_files import read_lists, read_mapping
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.jobs.dated_check import dated
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.jobs.situations import Candidate, assign
from stalfactor.law.lookup import Law
from stalfactor.measurements.tried_scenarios import read_system
from stalfactor.messages import joined, msg, notice
from stalfactor.permits.field_labels import FACTS, FIELDS, LABELS
from stalfactor.permits.judgement import label_of
from stalfactor.permits.value_words import value_of
from stalfactor.schemas.application import Case, CheckJob
from stalfactor.schemas.base import Text
from stalfactor.schemas.checking import checked
from stalfactor.schemas.claims import COMPARED, Claim
from stalfactor.schemas.job import Row
from stalfactor.schemas.reading import Answer, Reading, Remark
from stalfactor.schemas.scenario import Scenario
from stalfactor.schemas.setup import Setup
from stalfactor.tables.grids import TableOptions

Answers = Mapping[int, Mapping[str, str]]
# Given the lines, the file of each, and the ledgers.
Answering = Callable[[Sequence[Claim], Sequence[Path | None], Sequence[Ledger]], Answers]


@dataclass
class _Application:
    """The claims in the order of their files, each with its file, and the situations that they belong to."""

    law: Law
    claims: list[Claim] = field(default_factory=list)
    origins: list[Path | None] = field(default_factory=list)
    candidates: list[Candidate] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    ledgers: list[Ledger] = field(default_factory=list)

    def _add(self, claims: list[Claim], path: Path | None) -> None:
        self.claims += claims
        self.origins += [path] * len(claims)

    def add_lines(self, claims: list[Claim], path: Path | None, earlier: bool) -> None:
        """The lines of a table, which may hold both situations."""
        name = path.name if path else "1"
        groups = {
            role: own for role in COMPARED if (own := [each for each in claims if each.situation == role])
        }
        for role, own in groups.items():
            part = Part(f"{name}: {role}" if len(groups) > 1 else name, name, claims=own)
            self.candidates.append(Candidate(part, role, len(self.readings), earlier=earlier))
        self._add(claims, path)

    def read(self, ledger: Ledger, table: TableOptions | None, earlier: bool) -> None:
        """Add a file."""
        path, start, source = ledger.path, len(self.claims), len(self.readings)
        if is_imaer(path):
            parts, reading = read_imaer(path)
            for part in parts:
                for claim in part.claims:
                    claim.group = claim.group and f"{source}:{claim.group}"
                self.candidates.append(Candidate.typed(part, source, earlier))
                self._add(part.claims, path)
        else:
            claims, reading = read_ledger(ledger, table or TableOptions(), self.law)
            self.ledgers.append(ledger)
            self.add_lines(claims, path, earlier)
        totals = [each.changed(lines=[start + index for index in each.lines]) for each in reading.totals]
        self.readings.append(reading.changed(totals=totals))

    def origin_names(self) -> list[str]:
        """The file of each line, if there are several. Files of one name go by their folders too."""
        counts = Counter(each.file for each in self.readings)
        names = {
            path: "/".join(path.parts[-2 if counts[path.name] > 1 else -1 :])
            for path in set(self.origins)
            if path
        }
        return [names[path] if path else "" for path in self.origins] if counts.total() > 1 else []


def _answered(claim: Claim, typed: Mapping[str, str], table: TableOptions) -> Claim:
    """A line with what the officer typed for it. That lifts the problems of those fields."""
    for key in typed:
        if key not in FIELDS | FACTS:
            raise InputError(
                notice("unknown_claim_field", "'{key}' is not a field of a line", key=key[:100]),
                suggest(key, FIELDS | FACTS),
            )
    read = typed_claim(typed, table)
    keys = (*claim.problem_keys, *[""] * len(claim.problems))
    left = [(problem, key) for problem, key in zip(claim.problems, keys, strict=False) if key not in typed]
    facts = joined("; ", *(joined(": ", LABELS[key], value_of(read, key)) for key in typed))
    return replace(
        claim,
        **{key: getattr(read, key) for key in typed},
        situation_name="" if "situation" in typed else claim.situation_name,
        problems=tuple(problem for problem, _ in left),
        problem_keys=tuple(key for _, key in left),
        notes=(
            *claim.notes,
            Text.said(notice("supplied_by_officer", "Supplied by the officer: {facts}.", facts=facts)),
        ),
    )


def _answer(
    claims: list[Claim], origins: Sequence[str], answers: Answers, table: TableOptions
) -> list[Remark]:
    names = []
    for index, given in sorted(answers.items()):
        if not 0 <= index < len(claims):
            raise InputError(
                notice(
                    "answer_without_line",
                    "there is an answer for line {line}, which the files do not have",
                    line=index + 1,
                ),
                msg("Check the same files as before."),
            )
        if typed := {key: text.strip() for key, text in given.items() if text.strip()}:
            label = label_of(claims[index], origins[index] if origins else "")
            try:
                claims[index] = _answered(claims[index], typed, table)
            except InputError as error:
                error.within(msg("line {line}", line=label))
                raise
            names.append(label)
    text = notice(
        "officer_supplied_facts",
        "The officer supplied facts that are not in the files, for these lines: {lines}.",
        lines=", ".join(names)[:2_000],
    )
    return [Remark(text=Text.said(text))] if names else []


def _with_scenario(
    claim: Claim, beside: Path | None, scenarios: dict[str, Scenario], read: dict[Path, Scenario]
) -> Claim:
    """Read a line's scenario. Two files that use one name for different scenarios get distinct names."""
    try:
        path = locate(claim.scenario, "scenarios", beside=beside)
        scenario = read.get(path) or read.setdefault(path, read_system(path))
    except InputError as error:
        problems, keys = (Text.said(error), *claim.problems), ("scenario", *claim.problem_keys)
        return replace(claim, scenario=f"{claim.scenario} (?)", problems=problems, problem_keys=keys)
    name = claim.scenario
    while scenarios.setdefault(name, scenario) is not scenario:
        name += "'"
    return replace(claim, scenario=name)


def check_setup(scenarios: Mapping[str, Scenario], options: Options, law: Law) -> Setup:
    """The setup for some unlisted systems. The officer chooses their parameter set, never the applicant."""
    options = replace(options, parameters=options.parameters or NEWEST_SET)
    return make_setup([Row(id="claim", scenario=scenario) for scenario in scenarios.values()], options, law)


def lapsed_answers(reading: Sequence[Answer], ledgers: Sequence[Ledger]) -> list[Answer]:
    """The answers that changed something, and are about what the files do not have."""
    known = {*QUESTIONS, *(key for ledger in ledgers for key in ledger.subjects)}
    changing = (each for each in reading if each.answer not in ("harmless", "as_read"))
    return [each for each in changing if each.id.partition("@")[0] not in known]


def _on_answers(lost: Sequence[Answer], assume_harmless: bool) -> list[Remark]:
    unused = notice(
        "answers_unused",
        "Number of earlier answers that no longer fit anything in the files, and are not used: {count}.",
        count=len(lost),
    ).then("; ".join(f"'{each.text[:80]}'" for each in lost[:20] if each.text))
    assumed = notice(
        "assumed_harmless", "--assume-harmless was given: text that is not used is taken to change nothing."
    )
    return [
        Remark(text=Text.said(text)) for text, holds in ((unused, lost), (assumed, assume_harmless)) if holds
    ]


def read_and_check(
    files: Sequence[Path],
    options: Options,
    table: TableOptions | None = None,
    permitted: Sequence[Path] = (),
    single: Claim | None = None,
    *,
    situations: Mapping[str, str] | None = None,
    answers: Answers | Answering | None = None,
    tables: Mapping[Path, TableOptions] | None = None,
    reading: Sequence[Answer] = (),
    assume_harmless: bool = False,
    case: str | None = None,
) -> tuple[CheckJob, list[Ledger]]:
    """The claims of some files, and the ledger of each table. `permitted` holds the permitted situation.

    `situations` says which situation, by name or number, is permitted, requested or apart. `answers` holds
    facts as the officer typed them, by the index of their line and the key of their field. `tables` takes
    the place of `table` for some files. `reading` has the answers to questions, and corrections.
    """
    case = checked(Case, {"case": (case or "").strip() or None}).case
    lists, mapping = read_lists(options.lists), read_mapping()
    law, names = Law(lists, mapping), {path.name for path in (*permitted, *files)}

    application = _Application(law)
    for path, earlier in (*((path, True) for path in permitted), *((path, False) for path in files)):
        own = [each for each in reading if each.file == path.name or each.file not in names]
        application.read(Ledger(path, own, assume_harmless), (tables or {}).get(path, table), earlier)
    lost = lapsed_answers(reading, application.ledgers)
    if single:
        application.add_lines([replace(single)], None, earlier=False)
    named, remarks = assign(application.candidates, situations or {})
    origins = application.origin_names()
    typed = (
        answers(application.claims, application.origins, application.ledgers)
        if callable(answers)
        else answers
    )
    remarks += _answer(application.claims, origins, typed or {}, TableOptions()) + _on_answers(
        lost, assume_harmless
    )
    scenarios: dict[str, Scenario] = {}
    known: dict[Path, Scenario] = {}
    claims = [
        _with_scenario(claim, path, scenarios, known) if claim.scenario else claim
        for claim, path in zip(application.claims, application.origins, strict=True)
    ]
    job = CheckJob(
        setup=check_setup(scenarios, options, law),
        files=[each.file for each in application.readings],
        lists=lists,
        claims=claims,
        scenarios=scenarios,
        unchecked=[source for each in application.candidates for source in each.part.unchecked],
        mapping=mapping,
        readings=application.readings,
        situations=named,
        remarks=remarks,
        assume_harmless=assume_harmless,
        case=case,
        origins=origins,
    )
    return dated(job), application.ledgers


def check_job(*args: Any, **more: Any) -> CheckJob:
    """The job alone, from the arguments of `read_and_check`."""
    return read_and_check(*args, **more)[0]
