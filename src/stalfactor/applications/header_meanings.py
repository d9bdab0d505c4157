"""The field that a column gives, going by the words and the unit in its header."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from stalfactor.applications import word_lists
from stalfactor.applications.cell_contents import codes_in
from stalfactor.applications.claim_columns import CLAIMED, COLUMNS
from stalfactor.applications.word_lists import NAMING, situation_in, situation_word, unknown, words
from stalfactor.tables.cells import slug
from stalfactor.tables.headers import Heading

# What a header can mean besides the key of a column.
OTHER = "other"  # figures that no verdict rests on
RESULT = "result"  # what an earlier check wrote
REMARK = "remark"  # words about the line
EMISSION = "emission"  # ammonia, by the place or by the line
TOTAL = "total"  # of something
BARE = "bare"  # only a situation
DIFFERENCE = "difference"  # between two situations
REMOVAL = "removal"  # what one technique takes away, which the lists decide
AMOUNTS = (*CLAIMED, EMISSION, TOTAL)

_ALIASES = {alias: column.key for column in COLUMNS for alias in column.spellings()}


@cache
def _compiled(rule: str) -> re.Pattern[str]:
    return re.compile(rule.replace("<", "(?:^|_)").replace(">", "(?=_|$)"))


def says(what: str, header: str) -> bool:
    """Whether a header fits one of the vocabulary's patterns for headers."""
    return bool(_compiled(word_lists.table("header")[what]).search(slug(header)))


@dataclass(frozen=True)
class Meaning:
    """A header's key, which is empty if its words are unknown."""

    key: str = ""
    situation: str = ""
    pollutant: str = ""  # ammonia or other
    rank: int = 0  # among columns with the same key


def _pollutant(text: str) -> str:
    return "other" if says("pollutant", text) else "ammonia" if says("ammonia", text) else ""


def _rest(text: str) -> str:
    """The slug of a header, without the words that name a situation."""
    named = situation_in(words(text)).situation
    return "_".join(unknown(words(text.replace("%", " pct")), *NAMING)) if named else slug(text)


def _key(text: str) -> str:
    if situation_in(words(text)).situation and not re.search("[a-z]", _rest(text)):
        return BARE
    if len(codes := codes_in(text)) == 1 and codes[0][0] in ("techniques", "feed_measures"):
        return codes[0][0]  # above ticks
    short = re.split(r"[(\[]", text)[0]
    if known := [
        _ALIASES[name] for name in (slug(text), slug(short), _rest(text), _rest(short)) if name in _ALIASES
    ]:
        return BARE if _rest(short) == "" else known[0]
    if says("aside", text):
        return OTHER
    if says("difference", text):
        return DIFFERENCE
    rules = word_lists.table("header")["rules"]
    return str(
        next((key for key, rule in rules if any(map(_compiled(rule).search, (_rest(text), slug(text))))), "")
    )


def _amount(key: str, own: str, whole: str, pollutant: str) -> tuple[str, int]:
    """What the unit and the other words make of a column of emissions, and its rank."""
    if key == TOTAL and pollutant:
        key = "claimed_kg"
    elif key in (EMISSION, "claimed_kg") and says("per_place", own if "tota" in own.casefold() else whole):
        key = "claimed_factor"
    elif key == EMISSION and re.search("tota|vracht", whole.casefold()):
        key = "claimed_kg"
    rank = (
        8 * says("stated", whole) - 4 * says("per_group", own) + 2 * (says("net", own) - says("gross", own))
    )
    foreign = key != "claimed_reduction_pct" and says("foreign_unit", own)
    return "" if foreign else key, rank + bool(pollutant)


@lru_cache(maxsize=2_000)
def _meaning(name: str, own: str, group: str) -> Meaning:
    key, above = _key(own) or _key(name), _key(group)
    if above not in ("", BARE) and (
        key == BARE or (key == TOTAL and above == "places") or (not key and not re.search("[a-z]{5}", own))
    ):
        key = above
    key = DIFFERENCE if above == DIFFERENCE and key in (*AMOUNTS, "places", "") else key
    dated = key in ("permitted", "situation", "applied", "building_permit")
    situation = ("" if dated else situation_in(words(own)).situation) or situation_in(words(group)).situation
    pollutant = _pollutant(own) or _pollutant(group)
    aside = pollutant == "other" or (says("aside", group) and not situation)
    if aside and key in (*AMOUNTS, REMOVAL, "places", ""):
        return Meaning("" if says("ammonia", own) and pollutant == "other" else OTHER, situation, pollutant)
    if key in AMOUNTS:
        key, rank = _amount(key, own, f"{group} {own}", pollutant)
        return Meaning(key, situation, pollutant, rank)
    rank = sum(bool(re.search(each, own.casefold())) for each in ("plaats|place", "dier|animal|plaats|place"))
    return Meaning(key, situation, pollutant, rank * (key == "places"))


def meaning_of(heading: Heading) -> Meaning:
    """What a heading says."""
    return _meaning(heading.name, heading.own, heading.group)


def spans(text: str) -> bool:
    """Whether words may stand above several columns: a situation or a pollutant."""
    count = len(text.split())
    return bool(
        (count <= 8 and (situation_word(text) or situation_in(words(text)).firm))
        or (count <= 3 and _pollutant(text) and not says("per_place", text) and "kg" not in text)
    )


def is_named(heading: Heading) -> bool:
    """Whether a header is the very name of a column, with no more than a unit."""
    return slug(re.sub(r"\((?:m²|%)\)$", "", heading.text)) in _ALIASES
