"""The words of a text, and which of them `factor_tables/vocabulary.toml` knows."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from stalfactor.language import unaccented
from stalfactor.shipped import TABLES

SIDES = ("permitted", "requested")
HARMLESS = ("filler", "paper", "ammonia")
NAMING = ("state", *(f"{strength}_{side}" for strength in ("firm", "weak", "vague") for side in SIDES))
_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+\d*|[^\w\s!-/:-@\[-`{-~–—‘’“”„…•·†‡°×€§]")
_YEAR = re.compile(r"(?:19[5-9]|20[0-4])\d")
_FOOTNOTE_MARK = re.compile(r"(?<!m)[¹²³⁴]|^\(?\d\)|(?<=\s)\(?\d\)$")


@cache
def table(name: str) -> dict[str, Any]:
    """A table of the vocabulary."""
    found: dict[str, Any] = _file()[name]
    return found


@cache
def _file() -> dict[str, Any]:
    return tomllib.loads((TABLES / "vocabulary.toml").read_text("utf-8"))


@cache
def pattern(name: str) -> re.Pattern[str]:
    """One of the named regular expressions."""
    return re.compile(table("patterns")[name], re.IGNORECASE)


@cache
def _group(name: str) -> re.Pattern[str]:
    """A list of words. `animals` are all animals, and `HD` those of that main category."""
    animals = [own for key, own in table("animals").items() if name in ("animals", *key.split())]
    listed = table("words").get(name) or " ".join(animals)
    return re.compile("|".join(listed.replace("*", "[a-z]*").split()) or "(?!)")


@lru_cache(maxsize=50_000)
def is_in(word: str, *groups: str) -> bool:
    """Whether a word is in one of some lists."""
    return any(_group(name).fullmatch(word) for name in groups)


def has(found: Iterable[str], *groups: str) -> bool:
    """Whether any of some words is in one of some lists."""
    return any(is_in(word, *groups) for word in found)


def unknown(found: Iterable[str], *groups: str) -> list[str]:
    """The words that are in none of some lists."""
    return [word for word in found if not is_in(word, *groups)]


@lru_cache(maxsize=20_000)
def words(text: str) -> tuple[str, ...]:
    """The words, numbers and uncommon signs of a text, in lower case and without accents."""
    plain = " ".join(_WORD.findall(unaccented(_FOOTNOTE_MARK.sub(" ", text)).casefold()))
    for phrase, meant in table("phrases").items():
        plain = re.sub(rf"\b(?:{phrase})\b", meant, plain)
    return tuple(plain.split())


def _without_name(found: re.Match[str]) -> str:
    """What leads a name in. A name with a word that means something here is no name."""
    telling = has(words(found["name"]), "animals", "houses", "weighty", "totals", "lapses", *NAMING)
    return found[0] if telling else found[0].removesuffix(found["name"])


@lru_cache(maxsize=20_000)
def loose_words(text: str) -> tuple[str, ...]:
    """The words of a text outside the lines, without its dates, addresses, names and references."""
    for mask in table("masks").values():
        text = re.sub(mask, " ", text)
    found = words(pattern("name").sub(_without_name, text))
    # A number that could be a year is one only beside a word such as 'aanvraag'.
    return tuple(
        word
        for before, word in zip(("", *found), found, strict=False)
        if not (
            _YEAR.fullmatch(word)
            and is_in(before, "paper", *NAMING)
            and not before.startswith(("dier", "aantal"))
        )
    )


def years_in(text: str) -> tuple[str, ...]:
    """The numbers of a text that could be years."""
    return tuple(word for word in words(text) if _YEAR.fullmatch(word))


class Named(NamedTuple):
    """The situation that some words name, if they name one, and whether they can mean nothing else."""

    situation: str = ""
    firm: bool = False


def situation_in(found: tuple[str, ...]) -> Named:
    """The one situation that some words name."""
    for strength in ("firm", "weak", "vague"):
        if sides := [side for side in SIDES if has(found, f"{strength}_{side}")]:
            firm = strength == "firm" or has(found, "state") or (strength == "weak" and len(found) == 1)
            return Named(sides[0], firm) if len(sides) == 1 else Named()
    return Named()


def situation_word(text: str) -> str:
    """The situation that a text names, if it says nothing else."""
    found = loose_words(text[:300])
    return "" if unknown(found, *HARMLESS, *NAMING) else situation_in(found).situation
