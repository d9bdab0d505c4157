"""The words that the terminal, the workbook and the report of an assessment share."""

from collections.abc import Iterator, Sequence

from stalfactor.law.maximum import UNDATED, Finding
from stalfactor.messages import Message, joined, msg
from stalfactor.permits.field_labels import LABELS, SITUATIONS
from stalfactor.permits.judgement import Line
from stalfactor.permits.value_words import situation_name
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim, Unchecked

NOTHING_REQUESTED = msg("Nothing is requested, so no request has been judged.")
CASE = msg("Applicant or case")


def situation(kind: str, name: str) -> Message:
    """A situation, with its name if it stands apart."""
    return (
        msg("{name} ({kind})", name=situation_name(name), kind=SITUATIONS[kind]) if name else SITUATIONS[kind]
    )


def place(claim: Claim) -> Message:
    """The farm and the house of a line."""
    return joined(", ", farm(claim.farm), house(claim.house))


def system(claim: Claim) -> str:
    """The codes of a line as they were given."""
    parts = (claim.housing_code or claim.description, claim.techniques, claim.feed_measures, claim.scenario)
    return " + ".join(filter(None, parts))


def maximum_word(finding: Finding | None) -> Message | None:
    """The finding on a maximum value in one word, if there is anything to find."""
    if finding is None:
        return None
    if finding.meets is not None:
        return msg("met") if finding.meets else msg("exceeded")
    return msg("exempt") if finding.exemption else msg("open") if finding.is_open else None


def steps(line: Line) -> list[Message]:
    """A line's steps and its maximum value. That the building date is missing is said once for all lines."""
    return [*line.steps, *([line.maximum.reason] if line.maximum and line.maximum is not UNDATED else [])]


def undated(lines: Sequence[Line]) -> Message | None:
    """What is said once of the lines without a building date."""
    count = sum(line.maximum is UNDATED for line in lines)
    return (
        msg("Number of lines whose maximum value is open for lack of a building date: {count}.", count=count)
        if count
        else None
    )


def not_checked(source: Unchecked) -> Message:
    """What is said of a source that is not animal housing."""
    said = msg(
        "Not checked and in no total: {id} {label} ({kind}, {situation}) is not animal housing.",
        id=source.id,
        label=source.label,
        kind=source.kind,
        situation=situation(source.situation, source.situation_name),
    )
    stated = source.claimed_kg
    return joined(" ", said, msg("It states {kg} kg of ammonia a year.", kg=stated) if stated else "")


def field(key: str) -> Message | str:
    """What a column was used as. Where the situations stand side by side, its key starts with one."""
    side, _, own = key.rpartition(".")
    label = LABELS.get(own, own)
    return joined(" ", label, msg("({kind})", kind=SITUATIONS[side])) if side else label


def columns_of(job: CheckJob) -> Iterator[Message]:
    """For each table, which columns were used as what, and which were not."""
    for reading in job.readings:
        name = reading.file if len(job.files) > 1 else ""
        used = [
            msg("'{header}' as {field}", header=header, field=field(key))
            for key, header in reading.used.items()
        ]
        if used:
            yield joined(": ", name, msg("Columns used: {columns}.", columns=joined(", ", *used)))
        if ignored := ", ".join(f"'{header}'" for header in reading.ignored):
            yield joined(": ", name, msg("Columns not used: {columns}.", columns=ignored))


def house(name: str) -> Message | str:
    """A house by its name, which may say itself that it is one."""
    named = not name or "stal" in name.casefold() or "house" in name.casefold()
    return name if named else msg("house {house}", house=name)


def farm(name: str) -> Message | str:
    """A farm by its name. A mere number or letter says nothing by itself."""
    return msg("farm {farm}", farm=name) if name.isdigit() or len(name) == 1 else name
