"""Codes as people type them."""

import re
from functools import lru_cache

_BETWEEN = re.compile(r"[+;/&|\n]|\b(?:en|and)\b|,(?=\s*[a-z])|(?<=\d)\s+(?=[a-z])", re.IGNORECASE)


@lru_cache(maxsize=10_000)
def normalise(code: str) -> str:
    """`d 3,100` and `D3.100` are one code. The letter that AERIUS appends to E 6 codes is dropped."""
    tidy = re.sub(r"\s+", "", code).upper().replace(",", ".").replace("–", "-").strip(".")
    return (
        "PAS" + tidy if re.fullmatch(r"20\d\d\.\d\d-\d\d", tidy) else re.sub(r"^(E6\..*)\.[AB]$", r"\1", tidy)
    )


def system_number(text: str) -> str:
    """`BWL 2009.12.V4` and `OW 2009.12.V1` are both system 2009.12."""
    return re.sub(r"^(BWL|OW)[.-]?|\.?V\d+$", "", normalise(text))


def split(text: str) -> list[str]:
    """The codes in a cell, as typed."""
    return [part.strip() for part in _BETWEEN.split(text) if part.strip()]


def is_under(code: str, prefix: str) -> bool:
    """Whether a code falls under another: HD5.1 is under HD5 and HD, and HD5.10 is not under HD5.1."""
    code, prefix = normalise(code), normalise(prefix)
    rest = code.removeprefix(prefix)
    return rest != code and (not rest or rest[0] == "." or (prefix.isalpha() and rest[0].isdigit()))


def any_under(code: str, prefixes: list[str]) -> bool:
    """Whether a code falls under one of several."""
    return any(is_under(code, prefix) for prefix in prefixes)
