"""The causes of a difference, in words."""

from stalfactor.editions.changes import Cause
from stalfactor.messages import Message, joined, msg
from stalfactor.paths import shown
from stalfactor.reports.parts.vocabulary import CAUSES, DRAWN


def named(cause: Cause) -> Message:
    """What changed, with its old and new value where they are short."""
    name, old, new = CAUSES.get(cause.input, cause.input), cause.old, cause.new
    if cause.input.startswith("parameters."):
        name = DRAWN.get(cause.input.rpartition(".")[2], name)
    if cause.input.startswith("model."):
        return joined("", name) if new else msg("no longer: {what}", what=name)
    if cause.input.startswith("weights."):
        return msg("{name}: {old:.3f} → {new:.3f}", name=name, old=old, new=new)
    return (
        joined("", name)
        if old == new
        else msg("{name}: {old} → {new}", name=name, old=shown(old), new=shown(new))
    )
