"""What lies on top of a page: notes, stamps, form fields and signatures (ISO 32000-1, 12.5)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pypdf

from stalfactor import limits
from stalfactor.audit.pdf.boxes import IDENTITY, Box, corners, product
from stalfactor.audit.pdf.drawn_marks import MOST_SHEER, Mark, Painter, words
from stalfactor.audit.pdf.glyphs import Font, entry

# How a PDF reader shows those that have no drawing of their own. Any other kind fills its rectangle.
_SEE_THROUGH = ("/Highlight", "/Underline", "/Squiggly", "/Square", "/Circle", "/Polygon")
_CROSSING = ("/Stamp", "/StrikeOut", "/Ink", "/Line", "/PolyLine")
_ICONS = ("/Text", "/Caret", "/FileAttachment")  # a reader sees that these are no part of the page
_HIDDEN = 2  # a flag of an annotation


@dataclass(frozen=True)
class Note:
    """An annotation, and what it shows on the page."""

    text: str
    marks: list[Mark]
    is_signature: bool


def inherited(item: Any, key: str) -> Any:
    """A value of a field, or of the nearest of its parents that has one."""
    for _ in range(limits.NESTING):
        if item is None or key in item:
            break
        item = entry(item, "/Parent")
    return entry(item, key)


def box_of(numbers: Any) -> Box:
    """A rectangle of a PDF."""
    left, bottom, right, top = (float(each.get_object()) for each in numbers)
    return Box.around(corners(left, bottom, right, top))


def _fitted(form: Any, place: Box, fonts: dict[int, Font]) -> list[Mark]:
    """What a form draws when it is stretched to fill a rectangle (12.5.5)."""
    matrix = tuple(map(float, entry(form, "/Matrix", IDENTITY)))
    own = Box.around(corners(*box_of(form["/BBox"]), matrix)) if "/BBox" in form else place
    if own.is_empty or place.is_empty:
        return []
    wide = (place.right - place.left) / (own.right - own.left)
    high = (place.top - place.bottom) / (own.top - own.bottom)
    fit = (wide, 0, 0, high, place.left - own.left * wide, place.bottom - own.bottom * high)
    painter = Painter(place, fonts, product(matrix, fit))
    painter.follow(form, entry(form, "/Resources"))
    return painter.marks


def _drawn(note: object, place: Box, fonts: dict[int, Font]) -> list[Mark]:
    """What an annotation draws by commands of its own, in any of its states."""
    normal = entry(entry(note, "/AP"), "/N", {})
    forms = [normal] if hasattr(normal, "get_data") else [entry(normal, key) for key in normal]
    return [mark for form in forms for mark in _fitted(form, place, fonts)]


def _by_default(note: object, place: Box, is_signature: bool) -> list[Mark]:
    kind, is_filled = entry(note, "/Subtype"), bool(entry(note, "/IC") or entry(entry(note, "/MK"), "/BG"))
    if place.is_empty or kind == "/Link" or (is_signature and not is_filled):
        return []
    return [Mark("area", place, kind in _SEE_THROUGH and not is_filled, blots=kind not in _CROSSING)]


def notes(page: pypdf.PageObject, fonts: dict[int, Font]) -> Iterator[Note]:
    """The annotations of a page, apart from links that show nothing."""
    for note in (each.get_object() for each in page.annotations or ()):
        kind = entry(note, "/Subtype")
        if not isinstance(note, dict) or kind == "/Popup":
            continue
        place, is_signature = box_of(entry(note, "/Rect") or page.mediabox), inherited(note, "/FT") == "/Sig"
        marks = _drawn(note, place, fonts) or _by_default(note, place, is_signature)
        if kind == "/Link" and not marks:
            continue
        named = (entry(note, key) for key in ("/Contents", "/Name", "/V", "/T"))
        text = words(marks) or next(
            (str(each).lstrip("/") for each in named if each and isinstance(each, str)), ""
        )
        if float(entry(note, "/CA", 1)) <= MOST_SHEER or kind in ("/Highlight", *_ICONS):
            marks = [mark._replace(is_sheer=True) for mark in marks]
        yield Note(text, [] if int(entry(note, "/F", 0)) & _HIDDEN else marks, is_signature)
