"""Spares WeasyPrint work that it would repeat for each of the thousands of cells in a report.

The shortcuts only remember what WeasyPrint itself worked out, and a test holds that they change no byte of
a PDF. They reach into its modules, which is why pyproject.toml allows a single major version.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

_SIDES = ("top", "right", "bottom", "left")
_LENGTHS = (
    *(f"{part}_{side}" for part in ("margin", "padding") for side in _SIDES),
    *(f"{limit}{axis}" for limit in ("", "min_", "max_") for axis in ("width", "height")),
)
_RESOLVED = (*_LENGTHS, *(f"border_{side}_width" for side in _SIDES))
_NARROWEST_EM = 0.35  # of an average letter; it only decides whether a text is worth trying on one line
_ONE_AT_A_TIME = threading.RLock()


class _ByStyle:
    """Something for each computed style. Equal elements share one, which cannot be hashed."""

    def __init__(self, make: Callable[[Any], Any]) -> None:
        self._make = make
        self._known: dict[int, tuple[Any, Any]] = {}

    def __getitem__(self, style: Any) -> Any:
        try:
            return self._known[id(style)][1]
        except KeyError:
            # The style is kept with it, so that no other can get its id.
            return self._known.setdefault(id(style), (style, self._make(style)))[1]


def _remembering_lengths(resolve: Callable[..., None]) -> Callable[..., None]:
    """Margins, paddings and sizes without a percentage are the same in every box of a style."""

    def room_for(style: Any) -> dict[str, Any] | None:
        fixed = all(style[key] == "auto" or getattr(style[key], "unit", "") == "px" for key in _LENGTHS)
        return {} if fixed and style["border_collapse"] != "collapse" else None

    lengths = _ByStyle(room_for)

    def resolved(box: Any, containing_block: Any) -> None:
        if known := lengths[box.style]:
            vars(box).update(known)
            return
        resolve(box, containing_block)
        if known is not None:
            known.update({key: getattr(box, key) for key in _RESOLVED})

    return resolved


def _remembering_lines(split: Callable[..., Any]) -> Callable[..., Any]:
    """A text is measured once, and on one line that holds for every width that leaves it room."""
    lines = _ByStyle(lambda _: {})

    def first_line(
        text: str,
        style: Any,
        context: Any,
        width: float | None,
        spacing: float,
        is_line_start: bool = True,
        minimum: bool = False,
    ) -> Any:
        if spacing:
            return split(text, style, context, width, spacing, is_line_start, minimum)
        known = lines[style]
        if width is None or text in known or len(text) * style["font_size"] * _NARROWEST_EM < width:
            if text not in known:
                known[text] = split(text, style, context, None, spacing)
            _, _, rest, needed, *_ = whole = known[text]
            if width is None or (rest is None and needed + 1 < width):
                return whole
        if (key := (text, width, is_line_start, minimum)) not in known:
            known[key] = split(text, style, context, width, spacing, is_line_start, minimum)
        return known[key]

    return first_line


def _reusing_layouts(layout_class: Any) -> dict[str, Callable[..., None]]:
    """Pango's layout for a style, with its fonts looked up, serves the next text once one is done."""
    from weasyprint.text.ffi import pango

    set_up, deactivate = layout_class.setup, layout_class.deactivate
    spare = _ByStyle(
        lambda style: [] if style["letter_spacing"] == "normal" and not style["word_spacing"] else None
    )

    def take(self: Any, style: Any) -> None:
        if free := spare[style]:
            vars(self).update(free.pop(), first_line_direction=0)
        else:
            set_up(self, style)

    def give_back(self: Any) -> None:
        free = spare[self.style]
        if free is not None and not self.justification_spacing and "\t" not in self.text:
            pango.pango_layout_set_width(self.layout, -1)
            pango.pango_layout_set_wrap(self.layout, pango.PANGO_WRAP_WORD)
            pango.pango_layout_set_single_paragraph_mode(self.layout, False)
            own = ("text", "max_width", "justification_spacing")
            free.append({key: value for key, value in vars(self).items() if key not in own})
        deactivate(self)

    return {"setup": take, "deactivate": give_back}


def _remembering_references(references: Any) -> property:
    """Each tag asks for the references to all pages, which change only when one is added."""
    known: dict[tuple[Any, ...], Any] = {}

    def of(pdf: Any) -> Any:
        if (pages := tuple(pdf.pages["Kids"])) not in known:
            known[pages] = references.fget(pdf)
        return known[pages]

    return property(of)


@contextmanager
def replaced(changes: list[tuple[Any, str, Any]]) -> Iterator[None]:
    """Give attributes of WeasyPrint's modules and classes another value for a while."""
    with _ONE_AT_A_TIME, ExitStack() as undoing:
        for owner, name, value in changes:
            undoing.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, value)
        yield


@contextmanager
def shortcuts() -> Iterator[None]:
    """Take the shortcuts, and afterwards leave WeasyPrint as it was."""
    from pydyf import PDF
    from weasyprint.layout import block, inline, preferred, table
    from weasyprint.text.line_break import Layout

    with _ONE_AT_A_TIME:
        lengths = _remembering_lengths(block.resolve_percentages)
        lines = _remembering_lines(inline.split_first_line)
        changes = [
            *((module, "resolve_percentages", lengths) for module in (block, inline, table)),
            *((module, "split_first_line", lines) for module in (inline, preferred)),
            (inline, "strut", _ByStyle(inline.strut).__getitem__),
            (PDF, "page_references", _remembering_references(PDF.page_references)),
            *((Layout, name, method) for name, method in _reusing_layouts(Layout).items()),
        ]
        with replaced(changes):
            yield
