"""What a page draws and where, in the order of drawing (ISO 32000-1, chapters 8 and 9).

pypdf parses the commands, but tells neither where each letter is nor what is painted over it.
"""

import itertools
import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from pypdf.generic import ContentStream

from stalfactor.audit.pdf.boxes import IDENTITY, NOWHERE, Box, Matrix, Point, corners, moved, product
from stalfactor.audit.pdf.glyphs import Font, entry
from stalfactor.audit.pdf.layers import Command, Layer, codes_of, end_of_layer, layer, plain_hashes

MOST_SHEER = 0.5  # the opacity up to which what lies beneath can still be read
_MOST_COMMANDS, _DEEPEST = 1_000_000, 20
_BELOW, _ABOVE = -0.1, 0.7  # how far letters reach from their line, in font sizes
MARGIN = 40  # points from the top or the foot, within which a report has only its running lines
_POINTS_PER_PIXEL = 0.75
_SIGNS = "–—−‘’“”·€§°✓✔\xa0"  # any other may be a solid shape
_UNSEEN = (3, 7)  # modes of drawing text
_FILLS, _STROKES = {b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*"}, {b"S", b"s", b"B", b"B*", b"b", b"b*"}
_THICKEST_PEN, _PALEST_INK = 3, 0.95  # points, and a share of white
_COLOURS = dict.fromkeys((b"g", b"rg", b"k", b"sc", b"scn"), "fills_white")
_COLOURS |= {operator.upper(): "strokes_white" for operator in _COLOURS}
_SETTINGS = {b"Tc": "spacing", b"Tw": "word_spacing", b"Tz": "stretch", b"TL": "leading"}
_SETTINGS |= {b"Ts": "rise", b"Tr": "mode", b"w": "line_width"}


class Mark(NamedTuple):
    """A letter, a line, or an area such as an image.

    What `blots` takes away what lies beneath, unless it is sheer. Other marks only cross it, as ink does.
    """

    kind: Literal["letter", "line", "area"]
    box: Box
    is_sheer: bool
    layer: Layer | None = None
    text: str = ""
    in_margin: bool = False
    blots: bool = True
    shapes: str = ""  # of a letter: those of its font


class _State(NamedTuple):
    clip: Box
    matrix: Matrix = IDENTITY
    fill_opacity: float = 1
    line_opacity: float = 1
    most_opacity: float = 1  # that of the group which this is drawn in
    multiplies: bool = False
    fills_white: bool = False
    strokes_white: bool = False
    font: Font = Font(None)
    size: float = 0
    spacing: float = 0
    word_spacing: float = 0
    stretch: float = 100
    leading: float = 0
    rise: float = 0
    mode: float = 0
    line_width: float = 1

    def is_sheer(self, opacity: float) -> bool:
        return self.multiplies or min(opacity, self.most_opacity) <= MOST_SHEER


def _is_white(operands: Any) -> bool:
    """Four parts are inks, and fewer are light. A pattern may be anything."""
    if not all(isinstance(each, int | float) for each in operands):
        return True
    return all((1 - each if len(operands) == len("CMYK") else each) > _PALEST_INK for each in operands)


class Painter:
    """Follows drawing commands, and gathers their marks."""

    def __init__(self, page_box: Box, fonts: dict[int, Font], matrix: Matrix = IDENTITY) -> None:
        self.marks: list[Mark] = []
        self.layers: list[Layer] = []
        self._fonts, self._state = fonts, _State(page_box, matrix)
        self._layer: Layer | None = None
        self._paths: list[list[Point]] = []
        self._clips, self._count = False, 0
        self._line = self._pen = IDENTITY

    def follow(self, stream: Any, resources: object, depth: int = 0) -> None:
        """Draw a stream of commands."""
        data = stream.get_data()
        commands: Sequence[Command] = ContentStream(stream, None, "bytes").operations
        self._count += len(commands) + 1
        if self._count > _MOST_COMMANDS or depth > _DEEPEST:
            raise ValueError("a page draws too much")
        saved, end, plain = [], None, None
        for index, (operands, operator) in enumerate(commands):
            if index == end:
                self._layer = end = None
            if operator == b"cm" and not self._layer and (end := end_of_layer(commands, index)):
                plain = plain_hashes(data) if plain is None else plain
                is_unseen = self._state.mode in _UNSEEN or not self._state.most_opacity
                self._layer = layer(commands[index:end], plain, NOWHERE if is_unseen else self._state.clip)
                self.layers.append(self._layer)
            if operator == b"q":
                saved.append(self._state)
            elif operator == b"Q":
                self._state = saved.pop() if saved else self._state
            elif operator == b"Do":
                self._place(entry(entry(resources, "/XObject"), operands[0]), resources, depth)
            elif not self._set(operands, operator, resources) and not self._write(operands, operator):
                self._draw(operands, operator)
        if end:
            self._layer = None

    def _mark(self, kind: Literal["line", "area"], box: Box, opacity: float, blots: bool = True) -> None:
        if not (seen := box.within(self._state.clip)).is_empty:
            self.marks.append(Mark(kind, seen, self._state.is_sheer(opacity), self._layer, blots=blots))

    def _place(self, item: Any, resources: object, depth: int) -> None:
        before = self._state
        if entry(item, "/Subtype") == "/Image":
            self._draw([], b"INLINE IMAGE")
        elif item is not None:
            matrix = product(tuple(map(float, entry(item, "/Matrix", IDENTITY))), before.matrix)
            left, bottom, right, top = map(float, item["/BBox"])
            clip = Box.around(corners(left, bottom, right, top, matrix)).within(before.clip)
            group = before.fill_opacity if "/Group" in item else 1
            self._state = before._replace(
                matrix=matrix, clip=clip, most_opacity=min(before.most_opacity, group)
            )
            self.follow(item, entry(item, "/Resources", resources), depth + 1)
        self._state = before

    def _set(self, operands: Any, operator: bytes, resources: object) -> bool:
        state = self._state
        changes: dict[str, Any]
        if operator == b"cm":
            changes = {"matrix": product(tuple(map(float, operands)), state.matrix)}
        elif operator == b"gs":
            given = entry(entry(resources, "/ExtGState"), operands[0])
            changes = {
                "fill_opacity": float(entry(given, "/ca", state.fill_opacity)),
                "line_opacity": float(entry(given, "/CA", state.line_opacity)),
                "line_width": float(entry(given, "/LW", state.line_width)),
                "multiplies": entry(given, "/BM", "/Multiply" * state.multiplies) == "/Multiply",
            }
        elif operator == b"Tf":
            font = entry(entry(resources, "/Font"), operands[0])
            if id(font) not in self._fonts:  # the reader keeps each of its objects
                self._fonts[id(font)] = Font(font)
            changes = {"font": self._fonts[id(font)], "size": float(operands[1])}
        elif operator in _COLOURS:
            changes = {_COLOURS[operator]: _is_white(operands)}
        elif operator in _SETTINGS:
            changes = {_SETTINGS[operator]: float(operands[0])}
        else:
            return False
        self._state = state._replace(**changes)
        return True

    def _write(self, operands: Any, operator: bytes) -> bool:
        if operator in (b"BT", b"Tm"):
            self._line = self._pen = tuple(map(float, operands)) if operator == b"Tm" else IDENTITY
        elif operator in (b"Td", b"TD", b"T*", b"'", b'"'):
            x, y = map(float, operands) if operator in (b"Td", b"TD") else (0, -self._state.leading)
            self._line = self._pen = product((1, 0, 0, 1, x, y), self._line)
            if operator == b"TD":
                self._state = self._state._replace(leading=-y)
            elif operator in (b"'", b'"'):
                self._show(operands[-1:])
        elif operator in (b"Tj", b"TJ"):
            self._show(operands[0] if operator == b"TJ" else operands)
        else:
            return False
        return True

    def _show(self, parts: Any) -> None:
        state, x = self._state, 0.0
        matrix, scale = product(self._pen, state.matrix), state.stretch / 100
        low, high = state.rise + _BELOW * state.size, state.rise + _ABOVE * state.size
        is_sheer = state.mode in _UNSEEN or state.is_sheer(
            state.line_opacity if state.mode == 1 else state.fill_opacity
        )
        from_top = self._pen[5] * _POINTS_PER_PIXEL
        in_margin = bool(self._layer and not MARGIN < from_top < self._layer.height - MARGIN)
        for part in parts:
            if isinstance(part, int | float):
                x -= part / 1000 * state.size * scale
                continue
            for text, width in state.font.read(codes_of(part)):
                box = Box.around(corners(x, low, x + width * state.size * scale, high, matrix))
                blots = state.fills_white or not (text.isascii() or text.isalpha() or text in _SIGNS)
                shapes = state.font.shapes
                self.marks.append(Mark("letter", box, is_sheer, self._layer, text, in_margin, blots, shapes))
                x += (width * state.size + state.spacing + state.word_spacing * (text == " ")) * scale
        self._pen = product((1, 0, 0, 1, x, 0), self._pen)

    def _draw(self, operands: Any, operator: bytes) -> None:
        state = self._state
        if operator == b"re":
            x, y, width, height = map(float, operands)
            self._paths.append(
                [*corners(x, y, x + width, y + height, state.matrix), moved(x, y, state.matrix)]
            )
        elif operator in (b"m", b"l", b"c", b"v", b"y"):
            self._paths += [[]] if operator == b"m" or not self._paths else []
            pairs = zip(operands[::2], operands[1::2], strict=True)
            self._paths[-1] += (moved(float(x), float(y), state.matrix) for x, y in pairs)
        elif operator in (b"h", b"s", b"b", b"b*") and self._paths:
            self._paths[-1].append(self._paths[-1][0])
        elif operator in (b"W", b"W*"):
            self._clips = True
        elif operator in (b"sh", b"INLINE IMAGE"):
            box = state.clip if operator == b"sh" else Box.around(corners(0, 0, 1, 1, state.matrix))
            self._mark("area", box, state.fill_opacity)
        if operator in _FILLS or operator in _STROKES or operator == b"n":
            self._paint(operator)

    def _paint(self, operator: bytes) -> None:
        state = self._state
        reach = (
            max(state.line_width, 0.1)
            / 2
            * max(math.hypot(*state.matrix[:2]), math.hypot(*state.matrix[2:4]))
        )
        blots = state.strokes_white or 2 * reach > _THICKEST_PEN
        for path in self._paths:
            if operator in _FILLS:
                self._mark("area", Box.around(path), state.fill_opacity)
            for ends in itertools.pairwise(path) if operator in _STROKES else ():
                self._mark("line", Box.around(ends).widened(reach, reach), state.line_opacity, blots)
        if self._clips and self._paths:
            self._state = state._replace(clip=Box.around(itertools.chain(*self._paths)).within(state.clip))
        self._paths, self._clips = [], False


def words(marks: Sequence[Mark]) -> str:
    """The text of some marks, with a space wherever letters do not touch."""
    letters = [mark for mark in marks if mark.kind == "letter"]
    parts = [letters[0].text] if letters else []
    for before, mark in itertools.pairwise(letters):
        touches = before.box.widened((before.box.top - before.box.bottom) / 5, 0).overlaps(mark.box)
        parts.append(" " * (not touches) + mark.text)
    return " ".join("".join(parts).split())
