"""The causes of a difference, in words."""

from stalfactor.editions.changes import Cause, Differences, Kind, Move
from stalfactor.messages import Message, joined, msg
from stalfactor.paths import shown
from stalfactor.reports.parts.vocabulary import CAUSES, DRAWN
from stalfactor.schemas.categories import label
from stalfactor.schemas.job import DiffJob

KINDS: dict[Kind, Message] = {
    "decision": msg("A decision"),
    "reference": msg("A moved reference"),
    "list": msg("The law's list changed"),
    "evidence": msg("A row now counts for the system, or no longer does"),
    "inputs": msg("A row's inputs"),
    "parameters": msg("The parameter set or the trials"),
    "not_recommended": msg("No factor is recommended any more"),
    "recommended_again": msg("A factor is now recommended"),
    "rounding": msg("Rounding"),
    "program": msg("The stored result differs from its recomputation"),
    "new_code": msg("A new code"),
    "removed_code": msg("A removed code"),
}
_ALSO = KINDS | {
    "reference": msg("the reference"),
    "list": msg("the law's list"),
    "inputs": msg("the row's inputs"),
    "parameters": msg("the parameters or trials"),
}


def _name(cause: Cause) -> Message:
    name = CAUSES.get(cause.input, cause.input)
    if cause.input.startswith("parameters."):
        name = DRAWN.get(cause.input.rpartition(".")[2], name)
    is_dropped = cause.input.startswith("model.") and not cause.new
    return msg("no longer: {what}", what=name) if is_dropped else joined("", name)


def named(cause: Cause) -> Message:
    """What changed, with its old and new value where they are short."""
    name, old, new = _name(cause), cause.old, cause.new
    if cause.input.startswith("model."):
        return name
    if cause.input.startswith("weights."):
        return msg("{name}: {old:.3f} → {new:.3f}", name=name, old=old, new=new)
    return name if old == new else msg("{name}: {old} → {new}", name=name, old=shown(old), new=shown(new))


def described(move: Move) -> Message:
    """A system by its code, and a row by its animals."""
    if move.grounds:
        return joined(" ", move.id, move.title)
    return joined(": ", label(move.category) if move.category else "", move.title)


def main_detail(move: Move) -> object:
    """Which decision, reference, row or input moved a factor."""
    if move.cause == "decision":
        return move.decision or msg("the decision no longer stands")
    if move.reference:
        return msg("reference {code}", code=move.reference)
    if move.row:
        return msg("computed in {row}", row=move.row)
    return _name(move.largest) if move.largest and move.cause != "program" else ""


def detail(move: Move) -> Message:
    """The same, and any lesser causes."""
    also = [msg("also: {cause}", cause=_ALSO[kind]) for kind in move.also]
    return joined("; ", main_detail(move), *also)


def against(found: Differences, job: DiffJob) -> Message | str:
    """What stands in for the annex of an edition that has none."""
    if not found.against_list:
        return ""
    return msg(
        "Edition {name} has no annex, so its systems have the factors of this list: {list}.",
        name=found.new if job.old.annex else found.old,
        list=found.against_list.described,
    )
