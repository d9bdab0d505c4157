"""A report's list of sources, which fills itself from what the report cites."""

import html
import re
import tomllib
from collections.abc import Sequence
from functools import cache
from typing import NotRequired, TypedDict

from markupsafe import Markup

from stalfactor.language import Language
from stalfactor.messages import Message, msg
from stalfactor.schemas.legal_list import Origin
from stalfactor.shipped import TABLES

PLACE = Markup("<!--sources-->")
# Sources that released data files name in English only.
_IN_WORDS = {
    "IUPAC standard atomic weights": msg("IUPAC standard atomic weights"),
    "Swiss standard excretion": msg("Swiss standard excretion"),
    "Normal distribution, 97.5%": msg("Normal distribution, 97.5%"),
    "Student's t, 97.5%": msg("Student's t, 97.5%"),
}


class Publication(TypedDict):
    """How a report cites a source, how its list of sources gives it, and the legal list that it is."""

    cited: str
    full: str | dict[str, str]
    list: NotRequired[str]


@cache
def publications() -> list[Publication]:
    """The entries of factor_tables/sources.toml."""
    return tomllib.loads((TABLES / "sources.toml").read_text("utf-8"))["source"]


def _bare(text: str) -> str:
    """'Author (year)' reads as 'Author year'."""
    return re.sub(r"\((\d{4})\)", r"\1", text)


def without_row_key(citation: str) -> str:
    """A citation of a table of figures with the year alone, not the key of its row."""
    return re.sub(r"\([a-z0-9]+(?:_[a-z0-9]+)+, (\d{4})\)", r"(\1)", citation)


def citation(text: str) -> Message:
    """The same for a sentence, in which words such as 'table' are translated."""
    return Message("{source}", (("source", without_row_key(text)),))


class Sources:
    """What one report cites."""

    def __init__(self, language: Language) -> None:
        self._ = language
        self._named: list[str] = []

    def translated(self, citation: object) -> str:
        """A citation in the report's language, without the key of a row in a table of figures."""
        text = without_row_key(self._.source(citation))
        for english, words in _IN_WORDS.items():
            text = text.replace(english, self._.say(words))
        return text

    def cite(self, source: object) -> str:
        """Put a source that is given in full on the list. It prints nothing."""
        self._named.append(self._.say(source))
        return ""

    def listed_in(self, page: str, lists: Sequence[Origin]) -> str:
        """A page with its sources in their place, each of them once."""
        words = re.sub(r'src="[^"]*"|src: url\([^)]*\)', "", page)
        text = _bare(" ".join([html.unescape(words), *self._named]))
        legal = {f"{self._.say(each.described)}. {self._.say(each.source)}" for each in lists}
        known = [each for each in publications() if each["cited"] in text]
        titles = {each.title for each in lists}
        found = {
            *(self._.say(each["full"]) for each in known if each.get("list") not in titles),
            *(name for name in self._named if not any(name.startswith(each["cited"]) for each in known)),
        }
        items = [*sorted(found, key=str.casefold), *sorted(legal)] or [self._("This report cites none.")]
        return page.replace(PLACE, "".join(Markup("<li>{}.</li>").format(each.rstrip(".")) for each in items))
