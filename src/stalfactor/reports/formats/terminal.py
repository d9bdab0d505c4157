"""Tables and notes on a terminal or in a pipe."""

import codecs
import io
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from stalfactor.language import Language, unaccented
from stalfactor.notation import localised
from stalfactor.rounding import to_decimals, to_significant

_PLAIN = {
    "×": "x",
    "−": "-",
    "–": "-",
    "→": "->",
    "…": "...",
    "§": "section ",
    "°": " deg",
    "†": "+",
    "├": "|",
    "│": "|",
    "└": "`",
    "─": "-",
}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_PIPE_WIDTH = 200
_LONGEST_WORD = 32
_MOST_LAID_OUT = 500
_SPOKEN = ContextVar("spoken", default="en")


def speak(code: str) -> None:
    """Choose the language of the terminal."""
    _SPOKEN.set(code)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Start in a language. Afterwards the earlier one is back, whatever was chosen meanwhile."""
    before = _SPOKEN.set(code)
    try:
        yield
    finally:
        _SPOKEN.reset(before)


def language() -> Language:
    """The language of the terminal."""
    return Language(_SPOKEN.get())


def _(template: str, /, **values: object) -> str:
    """A sentence in the language of the terminal."""
    return language()(template, **values)


def spoken(value: object) -> str:
    """A message, a text or an error in the language of the terminal; anything else as it prints."""
    return str(value) if _SPOKEN.get() == "en" else language().say(str(value))


def digits(text: str) -> str:
    """A number in Python's notation, with the terminal's decimal mark."""
    return text if _SPOKEN.get() == "en" else localised(text, _SPOKEN.get())


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(_PLAIN.get(char, char) for char in error.object[error.start : error.end])
    return unaccented(text).encode("ascii", "replace").decode(), error.end


def tolerate_any_console() -> None:
    """Where the console's code page lacks a character, print its plain likeness."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")


def safe(text: object) -> str:
    """Text that cannot steer a terminal."""
    return _CONTROL.sub(" ", spoken(text))


def say(text: object = "") -> None:
    """A line on standard output."""
    print(safe(text))


def note(text: object) -> None:
    """A line on standard error."""
    print(safe(text), file=sys.stderr)


def number(value: float | None, count: int = 4) -> str:
    """A number to some significant digits."""
    if value is None:
        return "-"
    return digits(
        f"{to_significant(value, count):f}"
        if 1e-4 <= abs(value) < 10**count
        else f"{value:.{'0f' if 1 <= abs(value) < 1e12 else f'{count}g'}}"
    )


def fixed(value: float | None, decimals: int = 1, sign: str = "") -> str:
    """A number to some decimals."""
    return "-" if value is None else digits(f"{to_decimals(value, decimals):{sign}f}")


def span(interval: Sequence[float] | None, count: int = 3) -> str:
    """An interval."""
    return (
        _("{low} to {high}", low=number(interval[0], count), high=number(interval[1], count))
        if interval
        else ""
    )


def _widths(columns: Sequence[Sequence[str]], room: int) -> list[int]:
    """Each column gets its longest word, and then what room is left until its cells need no wrapping."""
    words = ([len(word) for cell in column for word in cell.split()] for column in columns)
    widths = [min(_LONGEST_WORD, max(lengths, default=1)) for lengths in words]
    wanted = [max(map(len, column)) for column in columns]
    while sum(widths) < room and (
        short := [index for index, width in enumerate(widths) if width < wanted[index]]
    ):
        widths[min(short, key=widths.__getitem__)] += 1
    return widths


def table(names: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """A table. A head that starts with > is that of a column of numbers. A long one is separated by tabs."""
    heads = [spoken(name) for name in names]
    cells = [["" if cell is None else safe(cell) for cell in row] for row in rows]
    if len(cells) > _MOST_LAID_OUT:
        print("\n".join("\t".join(row) for row in ([head.lstrip(">") for head in heads], *cells)))
        return
    from rich import box
    from rich.console import Console
    from rich.table import Table

    console = Console(
        markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else _PIPE_WIDTH
    )
    columns = list(zip((safe(head.lstrip(">")) for head in heads), *cells, strict=True))
    widths = _widths(columns, console.width - 2 * (len(heads) - 1))
    laid_out = Table(
        box=box.SIMPLE_HEAD if sum(widths) + 2 * (len(heads) - 1) <= console.width else None,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
        show_header=any(column[0] for column in columns),
    )
    for head, column, width in zip(heads, columns, widths, strict=True):
        laid_out.add_column(
            column[0], justify="right" if head[:1] == ">" else "left", overflow="fold", width=width
        )
    for row in cells:
        laid_out.add_row(*row)
    with console.capture() as captured:
        console.print(laid_out, crop=False)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()), end="\n\n")


@contextmanager
def progress(what: object, total: int | None) -> Iterator[Callable[[int], None] | None]:
    """A progress bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(spoken(what), total=total)
        yield lambda done: bar.advance(task, done)
