"""The values of a claim for people. The program's own, such as True or "permitted", are never shown."""

from stalfactor.law.maximum import VARIANTS
from stalfactor.messages import Message, joined, msg
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.schemas.claims import COMPARED, Claim, day_or_year

CHOICES = {"situation": SITUATIONS, "variant": VARIANTS}


def value_of(claim: Claim, key: str) -> object:
    """A field as it was understood, to go into a message."""
    value = getattr(claim, key)
    if isinstance(value, bool):
        return msg("yes") if value else msg("no")
    if isinstance(value, tuple):
        return day_or_year(value)
    return CHOICES.get(key, {}).get(value, value[:200]) if isinstance(value, str) else value


def situation_name(name: str) -> Message | str:
    """The name of a situation. The two of one table are named for scripts, as in "farm.xlsx: permitted"."""
    file, _, role = name.rpartition(": ")
    return joined(": ", file, SITUATIONS[role]) if file and role in COMPARED else name
