"""The animal categories, and the names people give them."""

import re
from typing import Literal, TypeAlias, get_args

from pydantic import BeforeValidator

from stalfactor.messages import Message, msg

PigCategory: TypeAlias = Literal["fattening_pigs", "weaned_piglets", "gestating_sows"]
PIG_CATEGORIES: tuple[str, ...] = get_args(PigCategory)

LABELS: dict[str, Message] = {
    "fattening_pigs": msg("Fattening pigs"),
    "weaned_piglets": msg("Weaned piglets"),
    "gestating_sows": msg("Gestating sows"),
    "lactating_sows": msg("Farrowing sows"),
    "white_veal": msg("White veal calves"),
    "rose_veal": msg("Rosé veal calves"),
    "dairy_cows": msg("Dairy cows"),
    "young_stock": msg("Young stock"),
    "suckler_cows": msg("Suckler cows"),
    "beef_cattle": msg("Beef cattle"),
    "broilers": msg("Broilers"),
    "laying_hens": msg("Laying hens"),
}
_OTHER_NAMES = {
    "fattening_pigs": "vleesvarkens vleesvarken finishing_pigs",
    "weaned_piglets": "gespeende_biggen biggen biggenopfok piglets",
    "gestating_sows": "dragende_zeugen drachtige_zeugen guste_en_dragende_zeugen pregnant_sows",
    "lactating_sows": "kraamzeugen lacterende_zeugen zogende_zeugen farrowing_sows",
    "white_veal": "blankvleeskalveren witvleeskalveren",
    "rose_veal": "rosevleeskalveren rose_vleeskalveren",
    "dairy_cows": "melkvee melkkoeien melk_en_kalfkoeien",
    "young_stock": "jongvee vrouwelijk_jongvee",
    "suckler_cows": "zoogkoeien",
    "beef_cattle": "vleesvee vleesstieren",
    "broilers": "vleeskuikens",
    "laying_hens": "leghennen legkippen layers",
}
_KNOWN = {name: key for key, names in _OTHER_NAMES.items() for name in (key, *names.split())}


def normalise(name: str) -> str:
    """The key of a category given in English or Dutch. A name of the user's own is only tidied."""
    word = re.sub(r"\W+", "_", name.casefold().replace("é", "e")).strip("_")
    return _KNOWN.get(word, word)


ANY_NAME = BeforeValidator(lambda name: normalise(name) if isinstance(name, str) else name)


def label(key: str) -> Message | str:
    """The name that a report shows."""
    return LABELS.get(key, key)
