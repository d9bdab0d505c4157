"""What the words above some lines say of them: their situation, their house or farm, or something unknown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stalfactor.applications.cell_contents import codes_in
from stalfactor.applications.descriptions import Described
from stalfactor.applications.ledger import BETWEEN, Mark, Sheet
from stalfactor.applications.vocabulary import (
    HARMLESS,
    NAMING,
    Named,
    has,
    loose_words,
    pattern,
    situation_in,
    unknown,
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
    extra: tuple[str, ...] = ()  # its years, and the words that are not understood
    house: str = ""
    farm: str = ""
    of_houses: bool = False  # 'existing' and 'new' are said of houses as well
    must_ask: bool = False

    @property
    def key(self) -> tuple[str, tuple[str, ...]]:
        """Equal for lines that are said to be of the same."""
        return self.named.situation, self.extra


def label_words(text: str) -> tuple[str, ...]:
    """The words of a label, without the house that it names."""
    return loose_words(pattern("house").sub(" ", text))


def caption_of(text: str, row: int = 0) -> Caption:
    """What some words say by themselves."""
    found, house = label_words(text), pattern("house").search(text)
    named, strange = situation_in(found), unknown(found, *HARMLESS, *NAMING, "animals", "traits", "totals")
    if not named.firm and (house or strange):
        named, strange = (
            Named(),
            unknown(found, *HARMLESS, "animals", "traits", "houses", "totals", *["remarks"] * bool(house)),
        )
    return Caption(
        named,
        text,
        row,
        (*strange, *(years_in(text) if named.situation == "permitted" else ())),
        house[1] if house else "",
        of_houses=not named.firm and has(found, "of_houses"),
    )


def label_of(sheet: Sheet, row: int) -> tuple[str, list[int]]:
    """The words of a row, and their columns. Figures beside them are left to be checked."""
    texts = sheet.left(row)
    worded = {at: text for at, text in texts.items() if not is_figure(text) or not loose_words(text)}
    worded = texts if len(texts) == 1 else worded
    return BETWEEN.join(worded.values()), list(worded)


def _is_fact(text: str) -> bool:
    """'Vigerende vergunning: 12-03-2015' says something of the farm, and nothing of the lines under it."""
    label, _, value = text.partition(":")
    return bool(value.strip(BETWEEN)) and not loose_words(value) and not has(loose_words(label), "state")


def read_gap(
    sheet: Sheet, rows: Sequence[int], above: Caption, first: Described, sums_above: bool
) -> Caption:
    """The caption of the lines under some rows. What the rows do not say stays as it was `above` them."""
    said, pure, own = above, False, False
    for row in rows:
        text, columns = label_of(sheet, row)
        found, figured = label_words(text), len(columns) < len(sheet.left(row))
        if not text or (has(found, "totals") and not sums_above):
            continue
        if farm := pattern("farm").search(text):
            said = replace(said, farm=farm[1].strip(), house="")
            if (
                not has(loose_words(farm[1]), "weighty", "animals", *NAMING)
                and len(farm[1].split()) <= LONGEST
            ):
                sheet.mark(row, columns, CAPTION)
            continue
        new = caption_of(text, row)
        clear = not unknown(new.extra) or all(each in years_in(text) for each in new.extra)
        if _is_fact(text) or (figured and (row != rows[-1] or not new.named.situation)):
            continue
        if new.named.situation:
            weaker = (
                said.named.firm
                and not new.named.firm
                and (own or new.named.situation == said.named.situation)
            )
            if not weaker and not (own and pure and not clear):
                said, own, pure = replace(new, farm=said.farm), True, clear
            if (
                clear
                and new.named.situation == said.named.situation
                and (
                    not has(found, "animals")
                    or first.fits(" ".join(each for each in found if has([each], "animals")))
                )
            ):
                sheet.mark(row, columns, CAPTION)
        elif (
            (found or new.house)
            and first.fits(" ".join(found), "houses", *HARMLESS, *["remarks"] * bool(new.house))
            and not first.strays(text)
        ):
            said = replace(said, house=new.house or said.house)
            if new.house or codes_in(text) or unknown(found, *HARMLESS):
                sheet.mark(row, columns, CAPTION)
        elif codes_in(text) and first.fits(text):
            sheet.mark(row, columns, CAPTION)
        elif new.extra and len(found) <= LONGEST and row not in sheet.grid.looks.margins:
            kept = said.named if own else Named()
            said = replace(
                said,
                named=kept,
                text=f"{said.text}{BETWEEN}{text}" if own else text,
                row=row,
                extra=(*(said.extra if own else ()), *new.extra),
                house="",
            )
    return said
