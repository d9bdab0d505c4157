"""Hashes of what a page of a PDF draws. Stored PDFs hold them, so their meaning never changes.

The plain hash is of the drawing commands as bytes. A program that stamps a page often spells those anew, so
a second hash is of their meaning: the commands, the characters, and the numbers to a tenth. A program
that redraws a page keeps neither, so a third is of the numbers in its text, those in its charts included.
"""

import hashlib
import math
import re
from collections.abc import Iterable

_SKIPPED = re.compile(rb"<<.*?>>|/[^\s/<\[(]+", re.DOTALL)
_TOKEN = re.compile(rb"<[0-9a-f]*>|-?[\d.]+(?:e[-+]?\d+)?|[A-Za-z*]+")
_NUMBER = re.compile(r"−?[0-9]+(?:[.,][0-9]+)*")
# Rounding turns at an odd place, where a number that lost its last decimal is unlikely to lie.
_TURN = 0.3719283


def characters(codes: bytes) -> bytes:
    """The token of a string."""
    return codes.hex().encode()


def amount(number: float) -> bytes:
    """The token of a number."""
    return b"%d" % math.floor(number * 10 + _TURN)


def joined(tokens: Iterable[bytes]) -> bytes:
    """Tokens as they are hashed."""
    return b" ".join([*tokens, b""])


def meaning(content: bytes) -> str:
    """The second hash of a page as this program writes it. Names and tags are left out."""
    found = _TOKEN.findall(_SKIPPED.sub(b" ", content))
    tokens = {
        each: amount(float(each)) if each[0] in b"-.0123456789" else each.strip(b"<>") for each in set(found)
    }
    return hashlib.sha256(joined(map(tokens.__getitem__, found))).hexdigest()


def numbers(text: str) -> str:
    """The third hash, from a page's letters in the order in which they are drawn."""
    return hashlib.sha256(" ".join(_NUMBER.findall(text)).encode()).hexdigest()[:32]
