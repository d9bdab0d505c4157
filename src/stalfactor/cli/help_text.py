"""`--help` in the language of the terminal.

Its Dutch has a small file of its own, since the texts are docstrings, and help must start quickly.
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import click

from stalfactor.reports.formats import terminal
from stalfactor.shipped import TEMPLATES


@cache
def dutch() -> dict[str, str]:
    """The Dutch for each paragraph."""
    import tomllib

    return tomllib.loads((TEMPLATES / "translations" / "help-nl.toml").read_text("utf-8"))


def _paragraph(text: str) -> str:
    """One that click has cut short is given in full."""
    known, words = dutch(), " ".join(text.split())
    whole = (key for key in known if words.endswith("...") and key.startswith(words.removesuffix("...")))
    return known.get(text) or known.get(next(whole, words), text)


def _entry(text: str) -> str:
    """The help of an option, after which click may have put its default or range in brackets."""
    own, gap, added = (text, "", "") if text in dutch() else text.partition("  [")
    return _paragraph(own) + re.sub(r"\[default:|\[required\]", lambda word: dutch()[word[0]], gap + added)


class _Dutch(click.HelpFormatter):
    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        super().write_usage(prog, args, _paragraph("Usage:") + " ")

    def write_heading(self, heading: str) -> None:
        super().write_heading(_paragraph(heading))

    def write_text(self, text: str) -> None:
        super().write_text("\n\n".join(map(_paragraph, text.split("\n\n"))))

    def write_dl(self, rows: Iterable[tuple[str, str]], *more: Any, **options: Any) -> None:
        super().write_dl([(name, _entry(text)) for name, text in rows], *more, **options)


class Context(click.Context):
    """That of every command."""

    def make_formatter(self) -> click.HelpFormatter:
        """One that writes the terminal's language."""
        kind = _Dutch if terminal.language().code == "nl" else click.HelpFormatter
        return kind(width=self.terminal_width, max_width=self.max_content_width)
