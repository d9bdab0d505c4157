"""A report whose charts are still to be drawn, so that its pages can be laid out in the meantime."""

import base64
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Protocol


class Picture(Protocol):
    """A chart, whose size in points is known before it is drawn."""

    @property
    def size(self) -> tuple[float, float]: ...

    @property
    def svg(self) -> bytes: ...


_WAITING: ContextVar[dict[str, Picture] | None] = ContextVar("waiting", default=None)


def _embedded(picture: Picture) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(picture.svg).decode()}"


def address(picture: Picture) -> str:
    """The source of an image: the picture itself, or in a draft a name that stands for it."""
    waiting = _WAITING.get()
    if waiting is None:
        return _embedded(picture)
    name = f"chart:{len(waiting)}"
    waiting[name] = picture
    return name


@contextmanager
def drafting() -> Iterator[dict[str, Picture]]:
    """Gather the pictures whose addresses are asked for, without drawing them."""
    waiting: dict[str, Picture] = {}
    token = _WAITING.set(waiting)
    try:
        yield waiting
    finally:
        _WAITING.reset(token)


@dataclass(frozen=True)
class Draft:
    """HTML, and the pictures that it names."""

    html: str
    pictures: dict[str, Picture] = field(default_factory=dict)

    def whole(self) -> str:
        """The HTML with its pictures in it."""
        return re.sub(r'(?<= src=")chart:\d+(?=")', lambda name: _embedded(self.pictures[name[0]]), self.html)
