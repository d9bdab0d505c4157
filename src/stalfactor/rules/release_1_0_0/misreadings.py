"""How release 1.0.0 misread applications, as far as its stored claims show that."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim


def situations_apart(claims: list[Claim]) -> list[Claim]:
    """Release 1.0.0 added AERIUS situations up. It gave a farm's name to those of other types only."""
    documents = {
        (each.situation, each.group.rpartition("#")[0]) for each in claims if each.group and not each.farm
    }
    counts = Counter(situation for situation, _ in documents)
    return [
        replace(each, situation="unassigned", situation_name=each.farm or each.place)
        if each.group and (each.farm or counts[each.situation] > 1)
        else each
        for each in claims
    ]


def signs_of_misreading(job: CheckJob) -> Iterator[Notice]:
    """The job holds what 1.0.0 made of its files, and not the files. These are signs of a misreading."""
    unused = list(dict.fromkeys(name for claim in job.claims for name, _ in claim.others))
    tabled = [claim for claim in job.claims if job.files and not claim.group]
    signs: list[Message] = []
    if unused:
        signs.append(msg("Columns not used: {columns}.", columns=", ".join(unused)[:1_000]))
    if any(claim.problems or claim.places is None for claim in tabled):
        signs.append(msg("Some lines could not be read."))
    if len({claim.situation for claim in tabled}) > 1:
        signs.append(msg("Any line with an empty or merged situation cell was counted as requested."))
    if not job.claims or any(each.kind == "EmissionSource" for each in job.unchecked):
        signs.append(msg("A plain source was passed over, even if it was animal housing."))
    if signs:
        caveat = notice(
            "superseded_reading",
            "How release 1.0.0 read the files cannot be re-examined from this report; check them again.",
        )
        yield caveat.worded(joined(" ", *signs, caveat))
