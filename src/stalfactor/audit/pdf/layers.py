"""The part of a page's drawing commands that this program wrote, whatever was put before or after it."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from stalfactor.audit.pdf import drawing_hashes
from stalfactor.audit.pdf.boxes import Box

Command: TypeAlias = tuple[Any, bytes]  # operands, and an operator
# A page of WeasyPrint turns the vertical axis over, and then draws everything between one q and its Q.
_TURN_OVER = [1, 0, 0, -1, 0]
_START = re.compile(rb"1 0 0 -1 0 [\d.]+ cm\nq\n")
_MOST_STARTS = 20


@dataclass(frozen=True, eq=False)
class Layer:
    """Commands that may be a page of a report. It shows only within `window`."""

    plain: frozenset[str]
    meaning: str
    is_tagged: bool
    height: float
    window: Box


def codes_of(string: Any) -> bytes:
    """The bytes of a string operand."""
    return bytes(getattr(string, "original_bytes", string))


def end_of_layer(commands: Sequence[Command], start: int) -> int | None:
    """Where the layer ends that starts at a command, if one starts there."""
    following = [operator for _, operator in commands[start + 1 : start + 2]]
    if commands[start][0][:5] != _TURN_OVER or following != [b"q"]:
        return None
    depth = 0
    for index in range(start + 1, len(commands)):
        depth += (commands[index][1] == b"q") - (commands[index][1] == b"Q")
        if not depth:
            return index + 1
    return len(commands)


def _tokens(operands: Any) -> Iterator[bytes]:
    for each in operands:
        if isinstance(each, list):
            yield from _tokens(each)
        elif isinstance(each, int | float):
            yield drawing_hashes.amount(each)
        elif isinstance(each, bytes) or hasattr(each, "original_bytes"):
            yield drawing_hashes.characters(codes_of(each))


def plain_hashes(data: bytes) -> frozenset[str]:
    """The hash of each run of bytes in a stream that may be a page exactly as it was written."""
    found = set()
    for start, _ in zip(_START.finditer(data), range(_MOST_STARTS), strict=False):
        depth = 0
        for step in re.compile(rb"^(?:q$|Q)", re.MULTILINE).finditer(data, start.start()):
            depth += 1 if step[0] == b"q" else -1
            if not depth:
                found.add(hashlib.sha256(data[start.start() : step.end()]).hexdigest())
                break
    return frozenset(found)


def layer(commands: Sequence[Command], plain: frozenset[str], window: Box) -> Layer:
    """A layer with its hashes."""
    tokens = (token for operands, operator in commands for token in (*_tokens(operands), operator))
    meaning = hashlib.sha256(drawing_hashes.joined(tokens)).hexdigest()
    is_tagged = any(operator == b"BDC" and "/MCID" in operands[-1] for operands, operator in commands)
    return Layer(plain, meaning, is_tagged, float(commands[0][0][5]), window)
