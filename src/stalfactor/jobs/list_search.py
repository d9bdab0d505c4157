"""The one search of the lists and the table: by codes, system numbers and everyday words."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Generic, TypeVar

from stalfactor.jobs.listed_lines import ListedLine, lines_of
from stalfactor.language import unaccented
from stalfactor.law.codes import is_under, normalise, system_number
from stalfactor.law.described_words import words_by_code
from stalfactor.law.lookup import Law
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, LegalList, Technique
from stalfactor.shipped import TABLES

Item = TypeVar("Item")
_LONGEST_QUERY, _LONGEST_COMPOUND = 200, 40
_SHORTEST_PART = 3  # letters of a stem, or of a part of a compound
_INSIDE_FROM = 5  # a stem of so many letters also counts in the middle of a word
_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+")
_SYSTEM = r"(?:(?:bwl|ow|bb)[ .-]*\d[\d.]*|(?:19|20)\d\d\.[\d.]*|\d\d\.\d\d\.[\d.]*)(?: ?v ?\d*\b)?"
_FEED_CODE = r"(?:pas ?)?20\d\d[.,]\d\d[-–]\d*"


def _words(text: str) -> list[str]:
    """Without case and accents, and with a decimal point."""
    plain = unaccented(text).casefold()
    return [word.replace(",", ".") for word in _WORD.findall(re.sub(r"['’]s\b", "s", plain))]


@lru_cache(maxsize=10_000)
def _single(word: str) -> str:
    """Each double letter once, since Dutch plurals add and drop them: kip and kippen, schaap and schapen."""
    return re.sub(r"(\D)\1", r"\1", word)


@lru_cache(maxsize=10_000)
def _stem(word: str) -> str:
    """What a singular and its plural share, in Dutch and in English."""
    bare = re.sub(rf"(?<=\D{{{_SHORTEST_PART}}})(?:ies|e?ys?|(?<!e)(?:ens?|es?)|s)$", "", word)
    return re.sub("v$", "f", re.sub("z$", "s", _single(bare)))


@dataclass(frozen=True)
class _Vocabulary:
    """The everyday words, by their stems."""

    fillers: frozenset[str]
    animals: dict[str, list[str]]
    meanings: dict[str, list[str]]

    def knows(self, word: str) -> bool:
        return _stem(word) in self.animals or _stem(word) in self.meanings


@cache
def _vocabulary() -> _Vocabulary:
    data = tomllib.loads((TABLES / "search_words.toml").read_text("utf-8"))

    def stems(text: str) -> list[str]:
        """A singular may end as a plural does, so it is known both ways: vaars and vaarzen."""
        return [_stem(word + ending) for word in _words(text) for ending in ("", "en")]

    return _Vocabulary(
        frozenset(map(_stem, _words(data["fillers"]))),
        {stem: codes.split("; ") for codes, words in data["animals"].items() for stem in stems(words)},
        {stem: searches for words, searches in data["meanings"].items() for stem in stems(words)},
    )


@dataclass(frozen=True)
class Subject:
    """What something can be found by. `animals` has the codes that it holds for, if it lies under none.

    `earlier` has the codes that it succeeds. They count only whole, and where no present code fits.
    `described` has words of its legal description. They count only where nothing else fits.
    """

    text: str
    codes: Sequence[str]
    systems: Sequence[str] = ()
    animals: Sequence[str] = ()
    earlier: Sequence[str] = ()
    described: Sequence[str] = ()


def _number(system: str) -> str:
    return system_number(system.rstrip("v ")).removeprefix("BB").strip(".-")


class Index(Generic[Item]):
    """Some things to search among. They are found in the order in which they are given."""

    def __init__(self, subjects: Iterable[tuple[Item, Subject]]) -> None:
        self._items: list[Item] = []
        self._words: dict[str, set[int]] = defaultdict(set)
        self._described: dict[str, set[int]] = defaultdict(set)
        self._codes: dict[str, set[int]] = defaultdict(set)
        self._systems: dict[str, set[int]] = defaultdict(set)
        self._animals: dict[str, set[int]] = defaultdict(set)
        self._earlier: dict[str, set[int]] = defaultdict(set)
        for at, (item, subject) in enumerate(subjects):
            self._items.append(item)
            for places, keys in (
                (self._words, _words(subject.text)),
                (self._described, subject.described),
                (self._codes, map(normalise, subject.codes)),
                (self._systems, map(_number, subject.systems)),
                (self._animals, map(normalise, subject.animals)),
                (self._earlier, map(normalise, subject.earlier)),
            ):
                for key in keys:
                    places[key].add(at)
        self._letters = {re.sub("[^A-Z].*", "", code).lower() for code in self._codes}
        code = rf"(?:{'|'.join(self._letters)})[ .]?\d+(?:[.,] ?\d+)*(?:\.[ab]\b)?"
        self._coded = re.compile(rf"(?<![\w.,])(?:({_FEED_CODE}|{code})|({_SYSTEM}))")

    def find(self, text: str, unfinished: bool = False) -> list[Item]:
        """What fits all the words and a code. If `unfinished`, longer codes that start alike follow."""
        found = self._found(text := text[:_LONGEST_QUERY]) or self._found(text, widely=True)
        start = normalise(text) if unfinished else ""
        begun = {at for code, own in self._codes.items() if start and code.startswith(start) for at in own}
        return [self._items[at] for at in (*sorted(found), *sorted(begun - found))]

    def _found(self, text: str, widely: bool = False) -> set[int]:
        text = " ".join(text.casefold().split())
        typed, words = self._coded.findall(text), self._significant(self._coded.sub(" ", text))
        if typed:
            words = [word for word in words if _stem(word) not in _vocabulary().fillers]
        elif len(words) == 1 and words[0] in self._letters:
            return self._under(words[0])
        needs = [
            (self._by_word(word) or self._by_parts(word)) | (self._by_description(word) if widely else set())
            for word in words
        ]
        if typed:
            each = [
                (self._for_animals(code) if words else self._under(code)) if code else self._numbered(system)
                for code, system in typed
            ]
            needs.append(set.intersection(*each) or set.union(*each))
        return set.intersection(*needs) if needs else set()

    def _significant(self, text: str) -> list[str]:
        """The words that narrow a search. A known compound that was typed apart is one word."""
        known, words = _vocabulary(), list[str]()
        for word in _words(text):
            if words and len(word) >= _SHORTEST_PART and known.knows(words[-1] + word):
                words[-1] += word
            else:
                words.append(word)
        return [word for word in words if _stem(word) not in known.fillers] or words

    def _under(self, code: str) -> set[int]:
        code = normalise(code).replace("-", ".")
        found = (places for own, places in self._codes.items() if is_under(own.replace("-", "."), code))
        return set[int]().union(*found) or set(self._earlier.get(code, ()))

    def _for_animals(self, code: str) -> set[int]:
        holding = (own for own in self._animals if is_under(own, code) or is_under(code, own))
        return self._under(code).union(*map(self._animals.__getitem__, holding))

    def _numbered(self, system: str) -> set[int]:
        start = _number(system)
        return {at for own, places in self._systems.items() if own.startswith(start) for at in places}

    def _by_word(self, word: str) -> set[int]:
        """An animal goes by its codes alone, so that koe does not find koeldek."""
        known, stem = _vocabulary(), _stem(word)
        if stem in known.animals:
            return set[int]().union(*map(self._for_animals, known.animals[stem]))
        found = self._in_texts(word, self._words).union(*map(self._found, known.meanings.get(stem, ())))
        return found | self._for_animals(word) if word in self._letters else found

    def _by_description(self, word: str) -> set[int]:
        """Neither animals nor short words count here: a description has many that are beside the point."""
        is_telling = len(word) >= _INSIDE_FROM and _stem(word) not in _vocabulary().animals
        return self._in_texts(word, self._described) if is_telling else set()

    @staticmethod
    def _in_texts(word: str, texts: dict[str, set[int]]) -> set[int]:
        """A number or a letter counts only whole. A stem may start or end a compound."""
        stem = _stem(word)
        if not word.isalpha() or len(word) == 1:
            return set(texts.get(word, ()))
        spellings = (stem, re.sub("f$", "v", re.sub("s$", "z", stem)))
        return {
            at
            for own, places in texts.items()
            if _single(own).startswith(spellings)
            or (len(stem) >= _SHORTEST_PART and _stem(own).endswith(stem))
            or (len(stem) >= _INSIDE_FROM and any(each in _single(own) for each in spellings))
            for at in places
        }

    def _by_parts(self, word: str) -> set[int]:
        """What fits every part of a compound, however it is split: combi-wasser, melkvee-stal."""
        if len(word) > _LONGEST_COMPOUND or not word.isalpha():
            return set()
        everything = set(range(len(self._items)))
        fitting = {0: everything}  # by the number of letters that the parts so far cover
        for start in range(len(word)):
            for end in range(start + _SHORTEST_PART, len(word) + 1) if fitting.get(start) else ():
                part = word[start:end]
                own = everything if _stem(part) in _vocabulary().fillers else self._by_word(part)
                fitting[end] = fitting.get(end, set()) | (fitting[start] & own)
        return fitting.get(len(word), set())


def subject_of(entry: Entry, above: Iterable[Entry]) -> Subject:
    """An entry, with the words of the headings that it stands under."""
    text = " ".join(f"{each.label.en} {each.label.nl} {each.description}" for each in (*above, entry))
    if isinstance(entry, Technique):
        kind = "wasser scrubber" if entry.scrubber else ""
        return Subject(f"{text} {kind} {entry.reduction_pct}", [entry.code], entry.systems, entry.applies_to)
    return Subject(
        text, [entry.code], entry.systems, [entry.category] if isinstance(entry, FeedMeasure) else ()
    )


def _above(law: Law, home: LegalList, entry: Entry) -> list[Entry]:
    """The categories and headings whose words also find an entry."""
    if isinstance(entry, Technique):
        return [
            each
            for each in home.categories
            if any(is_under(each.code, code) or is_under(code, each.code) for code in entry.applies_to)
        ]
    category = law.entries(entry.category) if isinstance(entry, Housing | FeedMeasure) else []
    return [*category, *(each for each in home.headings if is_under(entry.code, each.code))]


def _described(entry: Entry) -> list[str]:
    """The law's words for an entry and its headings below the category, but no number or negated word."""
    parts = [] if entry.description else normalise(entry.code).split(".")
    top = entry.category.count(".") + 2 if isinstance(entry, Housing) else len(parts)
    codes = (".".join(parts[:end]) for end in range(top, len(parts) + 1))
    return [word for code in codes for word in words_by_code().get(code, ()) if word.isalpha()]


def index_of(law: Law) -> Index[ListedLine]:
    """All lines of some lists."""
    earlier = defaultdict(list)
    for row in (row for home in law.lists for row in home.earlier):
        earlier[row.successor].append(row.code)

    def subject(line: ListedLine) -> Subject:
        own = subject_of(line.entry, _above(law, line.home, line.entry))
        return replace(own, earlier=earlier[line.entry.code], described=_described(line.entry))

    return Index((line, subject(line)) for line in lines_of(law))
