"""What the two pages are made of, in no language and no format. The PDF and Word both print these."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from stalfactor.language import Language, capitalised
from stalfactor.messages import Message, joined
from stalfactor.notation import written
from stalfactor.reports.formats.figure_references import Ref
from stalfactor.schemas.base import Text


@dataclass(frozen=True)
class Figure:
    """A figure of the JSON in a format of `notation`, which `verify` reads back."""

    ref: Ref
    form: str = "g"
    is_strong: bool = False


@dataclass(frozen=True)
class Missing:
    """What the advisor must still fill in."""

    wanted: Message


@dataclass(frozen=True)
class Clipped:
    """A user's words, cut to a length. The annexes have them in full."""

    words: object
    most: int
    is_lowered: bool = False


Words: TypeAlias = Message | Text | str | Figure | Missing | Clipped


@dataclass(frozen=True)
class Span:
    """A bar of the picture, between two shares of its width."""

    start: float
    end: float
    colour: str


@dataclass(frozen=True)
class Paragraph:
    """Running text. `name` is what `verify` calls the line."""

    words: Words
    style: Literal["title", "heading", "plain", "verdict", "alert", "point", "small", "signature"] = "plain"
    name: str = ""


@dataclass(frozen=True)
class Grid:
    """A table with the shares of its columns. Those in `figures` stand to the right."""

    shares: Sequence[float]
    rows: Sequence[Sequence[Words | Span]]
    head: Sequence[Words] = ()
    figures: Sequence[int] = ()
    is_ruled: bool = True


Block: TypeAlias = Paragraph | Grid


def heading(words: Message) -> Paragraph:
    """The heading of a section."""
    return Paragraph(words, "heading")


def sentences(*parts: object) -> Paragraph:
    """A paragraph of the sentences that are not empty."""
    return Paragraph(joined(" ", *parts))


class Piece(str):
    """Printed text that remembers the figure or the blank that it stands for."""

    mark: Figure | Missing


class _Nested(str):
    pieces: list[str]


def _marked(text: str, mark: Figure | Missing) -> Piece:
    piece = Piece(text)
    piece.mark = mark
    return piece


def _has_marks(value: object) -> bool:
    if isinstance(value, Message):
        return any(_has_marks(each) for _, each in value.values)
    return isinstance(value, Figure | Missing | Clipped)


def _pieces(words: object, language: Language) -> Iterator[str]:
    if isinstance(words, Figure):
        yield _marked(written(words.ref.v, words.form, language.code), words)
    elif isinstance(words, Missing):
        yield _marked(language.say(words.wanted), words)
    elif isinstance(words, Clipped):
        text = " ".join(language.say(words.words).split())
        text = text[:1].lower() + text[1:] if words.is_lowered else text
        yield text if len(text) <= words.most else text[: words.most - 1].rstrip() + "…"
    elif isinstance(words, Message):
        values = dict(words.values)
        for key, value in values.items():
            if _has_marks(value):
                values[key] = nested = _Nested()
                nested.pieces = list(_pieces(value, language))
        for piece in language.pieces(words.template, values):
            yield from piece.pieces if isinstance(piece, _Nested) else [piece]
    else:
        yield language.say(words)


def pieces(words: Words, language: Language) -> list[str]:
    """Words in a language, with a capital first. Figures and blanks come as a `Piece`."""
    found = [each for each in _pieces(words, language) if each]
    if found and isinstance(words, Message) and not isinstance(found[0], Piece):
        found[0] = capitalised(found[0])
    return found
