"""The paragraphs and tables of a DOCX.

Its XML is walked, because python-docx's own text leaves out tracked changes, form fields and text boxes.
"""

import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import docx
from docx.oxml import parse_xml

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.file_access import open_zip
from stalfactor.messages import msg, notice
from stalfactor.tables import cell_looks
from stalfactor.tables.cell_looks import Merge
from stalfactor.tables.documents.flow import ASK_FOR_TABLE, Content, Flow

Element: TypeAlias = Any  # lxml has no types
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": "□"}
_DELETED = ("del", "moveFrom")
_NOTES = ("footnote", "endnote", "comment")
_LEAST_TABBED = 3  # columns; fewer are a list or an address


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _children(element: Element) -> list[Element]:
    """Of two ways to draw one thing, the first."""
    return list(element)[:1] if _name(element) == "AlternateContent" else list(element)


def _within(element: Element, *names: str) -> Iterator[Element]:
    """The outermost elements with these names, whatever they are wrapped in."""
    for child in _children(element):
        if _name(child) in names:
            yield child
        else:
            yield from _within(child, *names)


def _value(element: Element, route: str, absent: str = "") -> str:
    """A property. One that is there without a value is on."""
    found = element.find("/".join(_W + step for step in route.split("/")))
    return absent if found is None else found.get(f"{_W}val", "1")


def _is_picture(shape: Element) -> bool:
    """Whether a drawing shows something large that is no text: a photograph, a chart or a diagram."""
    if _name(shape) == "object":
        return True
    if _name(shape) == "drawing":
        shown = next(_within(shape, "blip", "chart", "relIds", "contentPart"), None)
        sizes = [
            [int(each.get(key)) / cell_looks.EMU for key in ("cx", "cy")] for each in _within(shape, "extent")
        ]
    else:
        shown = next(_within(shape, "imagedata"), None)
        styles = (dict(re.findall(r"(\w+):([\d.]+[a-z]{2})", each.get("style", ""))) for each in shape)
        sizes = [
            [cell_looks.points(style[key]) for key in ("width", "height")]
            for style in styles
            if {"width", "height"} <= style.keys()
        ]
    return shown is not None and (not sizes or cell_looks.could_hold_text(*sizes[0]))


def _tabbed(content: Content) -> list[Content]:
    """A paragraph, cut at its tabs."""
    cells = [Content(notes=content.notes, pictures=content.pictures)]
    for text, struck in content.runs:
        if text == "\t":
            cells.append(Content())
        else:
            cells[-1].runs.append((text, struck))
    return cells


class _Reader:
    def __init__(self, data: bytes, path: Path) -> None:
        document = docx.Document(io.BytesIO(data))
        self.body = document.element.body
        self.flow = Flow(path)
        self.styles = {each.get(f"{_W}styleId"): each for each in _within(document.styles.element, "style")}
        self.parts = {key: each for key, each in document.part.rels.items() if not each.is_external}
        kinds = {each.reltype.rpartition("/")[2]: each.target_part for each in self.parts.values()}
        self.notes = {
            (kind, each.get(f"{_W}id")): each
            for kind in _NOTES
            if f"{kind}s" in kinds
            for each in _within(parse_xml(kinds[f"{kind}s"].blob), kind)
        }
        self.numbered: Counter[str] = Counter()
        self.boxed: list[Element] = []  # text boxes with a table, which follow their paragraph
        self.margins: set[str] = set()

    def _font(self, run: Element, paragraph: Element, name: str) -> str:
        """A property of a run: its own, or else that of its styles."""
        found = _value(run, f"rPr/{name}")
        for key in (_value(run, "rPr/rStyle"), _value(paragraph, "pPr/pStyle")):
            seen = set()
            while not found and key in self.styles and key not in seen:
                seen.add(key)
                found, key = _value(self.styles[key], f"rPr/{name}"), _value(self.styles[key], "basedOn")
        return "" if found in ("0", "false", "off") else found

    def _run(self, run: Element, paragraph: Element, content: Content) -> None:
        struck = bool(self._font(run, paragraph, "strike") or self._font(run, paragraph, "dstrike")) or any(
            _name(each) in _DELETED or _value(each, "trPr/del") or _value(each, "tcPr/cellDel")
            for each in run.iterancestors()
        )
        references = [f"{kind}Reference" for kind in _NOTES]
        for each in _within(run, "rPr", "t", "delText", "drawing", "pict", "object", *_SIGNS, *references):
            name = _name(each)
            if name in references:
                if (
                    note := self.notes.pop((name.removesuffix("Reference"), each.get(f"{_W}id")), None)
                ) is not None:
                    self._note(note, content)
            elif name in ("drawing", "pict", "object"):
                self._shape(each, content)
            elif text := _SIGNS.get(name, each.text if name != "rPr" else ""):
                if self._font(run, paragraph, "vanish"):
                    content.notes.append(text)
                elif self._font(run, paragraph, "vertAlign") == "superscript":
                    content.runs.append((cell_looks.raised(text, content.text), struck))
                else:
                    content.runs += [(piece, struck) for piece in re.split("(\t)", text)]

    def _shape(self, shape: Element, content: Content) -> None:
        content.pictures += _is_picture(shape)
        for each in _within(shape, "txbxContent", "textpath", "t"):
            if _name(each) != "txbxContent":  # a watermark, or text that is drawn
                content.notes.append(each.get("string") or each.text or "")
            elif next(_within(each, "tbl"), None) is None:
                self._note(each, content)
            else:
                self.boxed.append(each)

    def _note(self, note: Element, content: Content) -> None:
        own = self._content(note)
        content.add(Content(notes=[own.text, *own.notes], pictures=own.pictures), "")

    def _paragraph(self, paragraph: Element) -> Content:
        content = Content()
        for run in _within(paragraph, "r"):
            self._run(run, paragraph, content)
        return content

    def _content(self, element: Element) -> Content:
        """All paragraphs of a cell or a note. One that shows only its automatic number holds that."""
        content = Content()
        for paragraph in _within(element, "p", "altChunk"):
            own = self._paragraph(paragraph) if _name(paragraph) == "p" else Content(pictures=1)
            if (series := _value(paragraph, "pPr/numPr/numId", "0")) != "0":
                self.numbered[series] += 1
                own.runs += [] if own.text else [(f"{self.numbered[series]}.", False)]
            content.add(own, "\n")
        return content

    def _table(self, table: Element) -> None:
        merges: list[Merge] = []
        above: dict[int, int] = {}  # by column, the merge that a cell below may go on with
        first = True
        for row in _within(table, "tr"):
            if any(_name(each) == "tbl" for each in _within(row, "p", "tbl")):
                self.blocks(row)  # a table that only lays out other tables
                first, above = True, {}
                continue
            number = len(self.flow.rows) + 1
            cells = [Content() for _ in range(min(int(_value(row, "trPr/gridBefore", "0")), 1_000))]
            for cell in _within(row, "tc"):
                left, content = len(cells), self._content(cell)
                across = min(int(_value(cell, "tcPr/gridSpan", "1")), 1_000)
                cells += [content, *(Content() for _ in range(across - 1))]
                if _value(cell, "tcPr/vMerge") in ("1", "continue") and left in above and not content.text:
                    merges[above[left]] = merges[above[left]]._replace(bottom=number)
                elif _value(cell, "tcPr/hMerge") in ("1", "continue") and merges and not content.text:
                    merges[-1] = merges[-1]._replace(right=len(cells) - 1)
                else:
                    above[left] = len(merges)
                    merges.append(Merge(number, left, number, len(cells) - 1))
            self.flow.row(cells, first=first)
            first = False
        self.flow.looks.merges += [each for each in merges if each[:2] != each[2:]]

    def _prose(self, paragraphs: list[Content]) -> None:
        """Paragraphs. Those that tabs cut into equally many cells are a table."""
        for tabbed, group in itertools.groupby(
            paragraphs, lambda each: each.runs.count(("\t", False)) >= _LEAST_TABBED - 1
        ):
            own = list(group)
            rows = [_tabbed(each) for each in own]
            if len({len(row) for row in rows}) > 1:  # tabs were repeated until the columns lined up
                rows = [[cell for cell in row if cell] for row in rows]
            width = len(rows[0])
            count = len(list(itertools.takewhile(lambda row: len(row) == width, rows)))  # noqa: B023
            count = count if tabbed and count > 1 and sum(map(bool, rows[0])) >= _LEAST_TABBED else 0
            for number, row in enumerate(rows[:count]):
                self.flow.row(row, first=not number)
            for each in own[count:]:
                self.flow.paragraph(each)

    def blocks(self, parent: Element) -> None:
        """Add the paragraphs and the tables in an element."""
        waiting: list[Content] = []
        for each in _within(parent, "p", "tbl", "altChunk"):
            if _name(each) == "tbl":
                self._prose(waiting)
                waiting = []
                self._table(each)
            else:
                waiting.append(self._paragraph(each) if _name(each) == "p" else Content(pictures=1))
            while self.boxed:
                self._prose(waiting)
                waiting = []
                self.blocks(self.boxed.pop(0))
        self._prose(waiting)

    def _margin(self, section: Element, kind: str) -> None:
        for reference in _within(section, kind):
            for paragraph in _within(parse_xml(self.parts[reference.get(_ID)].target_part.blob), "p"):
                content = self._paragraph(paragraph)
                while self.boxed:
                    self._note(self.boxed.pop(), content)
                if repr(content) not in self.margins:
                    self.margins.add(repr(content))
                    self.flow.paragraph(content, margin=True)

    def read(self) -> Flow:
        """Each section between its page header and its footer."""
        section = self.body.makeelement("section")
        for each in list(self.body):
            section.append(each)
            ends = [each] if _name(each) == "sectPr" else list(_within(each, "sectPr"))
            if ends or not len(self.body):
                for end in ends:
                    self._margin(end, "headerReference")
                self.blocks(section)
                for end in ends:
                    self._margin(end, "footerReference")
                section.clear()
        for (kind, _), note in list(self.notes.items()):  # such as a reply, which need not have an anchor
            if kind == "comment":
                self.flow.looks.note(0, 0, self._content(note).text)
        return self.flow


def read_word(data: bytes, path: Path) -> Flow:
    """The flow of a DOCX."""
    size = sum(each.file_size for each in open_zip(data, path).infolist() if each.filename.endswith(".xml"))
    limits.enforce(
        size, limits.DOCUMENT_BYTES, msg("bytes unzipped"), msg("Give only the pages with the tables."), path
    )
    try:
        return _Reader(data, path).read().finished()
    except InputError:
        raise
    except Exception:  # python-docx and lxml meet damage with errors of many kinds
        problem = notice("document_damaged", "the document is damaged, or of a kind that cannot be read")
        raise InputError(problem, ASK_FOR_TABLE, file=path) from None
