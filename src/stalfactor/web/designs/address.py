"""A design in an address: where it differs from the reference housing, compressed. The server keeps nothing.

People store these addresses, so the names of the fields and this packing stay as they are.
"""

import base64
import json
import zlib

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.categories import PIG_CATEGORIES
from stalfactor.web.designs.design_form import Design, reference
from stalfactor.web.designs.form_fields import ABOUT, LETTERHEAD, Field

_MOST_BYTES = 500_000


def packed(design: Design) -> str:
    """Letters, digits, - and _. The details for the advice stay out, since addresses are passed on."""
    usual, private = reference(design.category).texts, {field.name for field in LETTERHEAD.fields}
    own = {name: text for name, text in design.texts.items() if name not in private}
    changes = {name: own.get(name) for name in {**usual, **own} if own.get(name) != usual.get(name)}
    text = json.dumps([design.category, changes], separators=(",", ":"), sort_keys=True)
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def to_pass_on(design: Design) -> str:
    """For the browser's address: also without what is hidden under a measure or trial that is not ticked."""
    usual = reference(design.category).texts
    unticked = {each.name for each in (*design.measures, *design.trials) if not design.texts.get(each.name)}
    texts = {name: text for name, text in design.texts.items() if name.partition(".")[0] not in unticked}
    defaults = {name: text for name, text in usual.items() if name.partition(".")[0] in unticked}
    return packed(Design(design.category, texts | defaults))


def free_texts(design: Design, lang: str) -> list[Field]:
    """The filled fields whose words go with the address, where nobody can read them beforehand."""
    fields = (field for each in (*design.taken, *design.tried, ABOUT) for field in each.fields)
    return [each for each in fields if each.is_prose and design.shown(each, lang)]


def unpacked(text: str) -> Design:
    """The design that `packed` was given. An address that was cut short or changed fails its checksum."""
    try:
        stream = zlib.decompressobj()
        category, changes = json.loads(stream.decompress(base64.urlsafe_b64decode(text + "=="), _MOST_BYTES))
        is_sound = stream.eof and all(isinstance(each, str | None) for each in changes.values())
    except (AttributeError, RecursionError, TypeError, ValueError, zlib.error):
        is_sound = False
    if not is_sound or category not in PIG_CATEGORIES:
        raise InputError(
            notice("design_address_damaged", "the address of this design is incomplete or damaged"),
            msg("Ask for the whole address, or for the scenario file."),
        )
    texts = {**reference(category).texts, **changes}
    return Design(category, {name: text for name, text in texts.items() if text is not None})
