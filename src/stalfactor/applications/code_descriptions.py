"""Whether words only describe the codes of a line."""

import re
from collections.abc import Iterator, Sequence

from stalfactor.applications.cell_contents import CODE, codes_in
from stalfactor.applications.word_lists import pattern, unknown, words
from stalfactor.law.codes import is_under, normalise
from stalfactor.law.described_words import words_by_code
from stalfactor.law.lookup import Law
from stalfactor.schemas.legal_list import Entry

# A number, or a word that turns what follows it, is known only together with the next word.
_TURNING = re.compile(r"(?<!\S)(niet|geen|zonder|waarvan|of|inclusief|exclusief|[\d.,]+) ")
_LABEL = re.compile(
    r"\b(?:groen label|bb|bwl|ow)\b|/[a-d] ?\d\d\.\d\d\.\d{3}\w*|(?<=\d)\.?v\d+\b", re.IGNORECASE
)


def description_words(text: str) -> list[str]:
    """The words and numbers of a description, without its codes."""
    plain = " ".join(words(_LABEL.sub(" ", CODE.sub(" ", text.replace("%", " pct ")))))
    return _TURNING.sub(r"\1_", plain).replace(",", ".").split()


def _above(code: str) -> Iterator[str]:
    """A code, and the headings that it stands under."""
    parts = code.split(".")
    yield from (".".join(parts[:end]) for end in range(1, len(parts) + 1))
    yield code.rstrip("0123456789.")


def percentages(entries: Sequence[Entry]) -> list[float]:
    """What the lists say that some entries take away."""
    keys = ("scrubber_pct", "reduction_pct", "total_pct")
    return [float(pct) for entry in entries for key in keys if (pct := getattr(entry, key, None))]


class Described:
    """The words that belong with the codes of one line."""

    def __init__(self, law: Law, written: str) -> None:
        found = codes_in(written)
        own = [normalise(code) for kind, code in found if kind != "system_number"]
        self._numbers = [code for kind, code in found if kind == "system_number"]
        own = own or [normalise(each.code) for number in self._numbers for each in law.numbered(number)]
        later = [
            new
            for match in map(law.match, own)
            if match
            for new in (*match.new_housing, *match.new_techniques)
        ]
        self._law, self.codes = law, [*own, *map(normalise, later)]
        self.entries = [entry for code in self.codes for entry in law.entries(code)]
        headings = {each for code in self.codes for each in _above(code)}
        labels = (f"{each.label.en} {each.label.nl}" for code in headings for each in law.entries(code))
        self._words = {word for code in headings for word in words_by_code().get(code, ())}
        self._words.update(
            description_words(" ".join(labels)), (f"{pct:g}_pct" for pct in percentages(self.entries))
        )
        flags = ("scrubber", "scrubber_pct", "has_scrubber")
        self.scrubs = any(getattr(entry, key, None) for entry in self.entries for key in flags)
        self.is_ordinary = len(own) == 1 and bool(re.search(r"\.10[01](?:\.\d)?$", own[0]))
        self._groups = ("filler", "traits", *(code.rstrip("0123456789.") for code in own))
        self._groups += ("scrubber",) * self.scrubs + ("low_emission",) * (not self.is_ordinary)

    def _is_own(self, kind: str, code: str) -> bool:
        """Whether a code is one of the line's, a heading above one, or the other list's name for them."""
        if kind == "system_number":
            return code in self._numbers or any(each in self.entries for each in self._law.numbered(code))
        match = self._law.match(code)
        if match and {*map(normalise, match.new_housing)} & {*self.codes}:
            return not match.new_techniques or bool({*map(normalise, match.new_techniques)} & {*self.codes})
        return any(is_under(each, code) for each in self.codes) or code.casefold() in self._words

    def strays(self, text: str) -> list[str]:
        """The codes in a text that the line does not have."""
        return [code for kind, code in codes_in(text) if not self._is_own(kind, code)]

    def fits(self, text: str, *groups: str) -> bool:
        """Whether a text says no more than the codes do, apart from the words of some further lists."""
        return not self.strays(text) and any(
            not unknown(set(description_words(each)) - self._words, *self._groups, *groups)
            for each in (text, pattern("age").sub(" ", text))
        )
