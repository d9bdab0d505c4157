"""A check without the lines that the officer takes out of it."""

from collections.abc import Mapping
from dataclasses import replace

from stalfactor.messages import Message, joined, msg, notice
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import Remark


def _remark(claim: Claim, file: str) -> Remark:
    codes = " + ".join(filter(None, (claim.housing_code, claim.techniques, claim.scenario)))
    places: Message | str = "" if claim.places is None else msg("{places} places", places=claim.places)
    text = notice(
        "line_removed",
        "The officer removed line {line} of {file} ({what}). It is not checked, and counts in no total.",
        line=claim.id[:100],
        file=file,
        what=joined(", ", SITUATIONS[claim.situation], codes[:200], places),
    )
    return Remark(text=Text.said(text))


def without_lines(job: CheckJob, files: Mapping[int, str]) -> CheckJob:
    """`files` has the name of the file of each line to remove, by its index. A remark names each.

    A stated total that covers such a line says nothing of the other lines, so it goes too.
    """
    if not files:
        return job
    kept = [index for index in range(len(job.claims)) if index not in files]
    moved = {old: new for new, old in enumerate(kept)}
    broken = {job.claims[index].group for index in files} - {""}
    claims = [job.claims[index] for index in kept]
    readings = [
        reading.changed(
            totals=[
                total.changed(lines=[moved[index] for index in total.lines])
                for total in reading.totals
                if files.keys().isdisjoint(total.lines)
            ]
        )
        for reading in job.readings
    ]
    return job.changed(
        claims=[replace(each, group_kg=None) if each.group in broken else each for each in claims],
        origins=[name for index, name in enumerate(job.origins) if index not in files],
        readings=readings,
        remarks=[*job.remarks, *(_remark(job.claims[at], files[at]) for at in sorted(files))],
    )
