"""What the words above some lines say of them: their situation, their house or farm, or something unknown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stalfactor.applications.cell_contents import codes_in
from stalfactor.applications.code_descriptions import Described
from stalfactor.applications.ledger import BETWEEN, Mark, Sheet
from stalfactor.applications.word_lists import (
    HARMLESS,
    NAMING,
    Named,
    has,
    loose_words,
    pattern,
    situation_in,
    unknown,
    words,
    years_in,
)
from stalfactor.messages import msg
from stalfactor.tables.cells import is_figure

UNNAMED = Named()
CAPTION = Mark("used", msg("says what the lines under it are"))
LONGEST = 5  # words of a label that is not understood; more make a sentence


@dataclass(frozen=True)
class Caption:
    """What is known of the lines under some words. Lines with another `key` may be an alternative."""

    named: Named = UNNAMED
    text: str = ""
    row: int = 0
    extra: tuple[str, ...] = ()  # its words that are not understood
    marks: tuple[str, ...] = ()  # all its words that may tell it from another, harmless or not
    house: str = ""
    farm: str = ""
    of_houses: bool = False  # 'existing' and 'new' are said of houses as well
    must_ask: bool = False

    @property
    def key(self) -> tuple[str, tuple[str, ...]]:
        """Equal for lines that are said to be of the same."""
        return self.named.situation, self.marks

    @property
    def is_understood(self) -> bool:
        """Whether it has no unknown words."""
        return not self.extra

    def outweighs(self, other: "Caption") -> bool:
        """Whether it names the situation more surely."""
        return (self.named.firm, self.is_understood) > (other.named.firm, other.is_understood)


def label_words(text: str) -> tuple[str, ...]:
    """The words of a label, without the house that it names."""
    return loose_words(pattern("house").sub(" ", text))


def _marks(text: str, situation: str) -> tuple[str, ...]:
    """'Beoogd versie 2' is not 'Beoogd', and 'Tabel 3: beoogde situatie, stal 2 (vervolg)' is."""
    rest = pattern("part").sub(" ", pattern("house").sub(" ", text)).replace(")", " ")
    own = (each for each in NAMING if each == "state" or (situation and each.endswith(situation)))
    return tuple(unknown(words(rest), "filler", "ammonia", "animals", "traits", "totals", *own))


def caption_of(text: str, row: int = 0) -> Caption:
    """What some words say by themselves."""
    found, house = label_words(text), pattern("house").search(text)
    known = (*HARMLESS, "animals", "traits", "totals")
    named, strange = situation_in(found), unknown(found, *known, *NAMING)
    if not named.firm and (house or strange):
        named, strange = UNNAMED, unknown(found, *known, "houses", *["remarks"] * bool(house))
    of_houses = not named.firm and has(found, "of_houses")
    marks = _marks(text, named.situation)
    return Caption(named, text, row, tuple(strange), marks, house[1] if house else "", of_houses=of_houses)


def label_of(sheet: Sheet, row: int) -> tuple[str, list[int]]:
    """The words of a row, and their columns. Figures beside them are left to be checked."""
    texts = sheet.left(row)
    worded = {at: text for at, text in texts.items() if not is_figure(text) or not loose_words(text)}
    if len(texts) == 1 and min(texts) < 2 and years_in(texts[min(texts)]):  # a year as a caption
        worded = texts
    return BETWEEN.join(worded.values()), list(worded)


def is_name(text: str) -> bool:
    """Whether some words can be no more than the name of a farm."""
    found = loose_words(text)
    return len(found) < LONGEST and "(" not in text and not has(found, "weighty", "lapses", *NAMING)


def _is_fact(text: str) -> bool:
    """'Vigerende vergunning: 12-03-2015' says something of the farm, and nothing of the lines under it."""
    label, _, value = text.partition(":")
    return bool(value.strip(BETWEEN)) and not loose_words(value) and not has(loose_words(label), "state")


def _next(said: Caption, new: Caption, own: bool, last: bool, first: Described) -> tuple[Caption, bool]:
    """The caption after one more row, and whether that row is understood.

    `own` is whether the rows since the line before have named a situation, and `last` whether lines follow.
    """
    found = label_words(new.text)
    if new.named.situation:
        stays = said.outweighs(new) and (
            own or (said.named.situation == new.named.situation and not new.named.firm)
        )
        said = said if stays else replace(new, farm=said.farm)
        animals = " ".join(each for each in found if has([each], "animals"))
        return said, new.is_understood and new.named.situation == said.named.situation and first.fits(animals)
    groups = ("houses", *HARMLESS, *["remarks"] * bool(new.house))
    fits = first.fits(new.text) or (first.fits(" ".join(found), *groups) and not first.strays(new.text))
    if fits and (new.house or unknown(found, *HARMLESS) or codes_in(new.text)):
        return replace(said, house=new.house or said.house), True
    if len(found) > LONGEST or not (
        new.extra or (new.marks and last and not own and not has(found[:1], "see"))
    ):
        return said, False
    if own:
        return replace(
            said, text=f"{said.text}{BETWEEN}{new.text}", row=new.row, marks=said.marks + new.marks
        ), False
    return replace(new, farm=said.farm), False


def read_gap(
    sheet: Sheet, rows: Sequence[int], above: Caption, first: Described, sums_above: bool
) -> Caption:
    """The caption of the lines under some rows. What the rows do not say stays as it was `above` them."""
    said, own = above, False
    for row in rows:
        text, columns = label_of(sheet, row)
        new, figured = caption_of(text, row), len(columns) < len(sheet.left(row))
        aside = (figured and row != rows[-1]) or (
            (figured or row in sheet.grid.looks.margins) and not new.named.situation
        )
        if farm := pattern("farm").search(text):
            said = replace(said, farm=farm[1].strip(), house="")
            understood = is_name(farm[1]) and not has(loose_words(farm[1]), "animals")
        elif not text or aside or _is_fact(text) or (has(label_words(text), "totals") and not sums_above):
            continue
        else:
            said, understood = _next(said, new, own, row == rows[-1], first)
            own = own or bool(new.named.situation)
        if understood:
            sheet.mark(row, columns, CAPTION)
    return said
