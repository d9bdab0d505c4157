"""What a row of a block is: a line, a total, a caption, or something else."""

import itertools
import re

from stalfactor.applications.applicant_words import (
    CHANGE,
    DIFFERENCE,
    HOUSE,
    PAGING,
    names_other_state,
    situation_word,
    split_situation,
)
from stalfactor.applications.cell_contents import codes_in, has_code, is_none, rough
from stalfactor.applications.claim_columns import CLAIMED
from stalfactor.applications.column_layout import LABELS
from stalfactor.applications.footers import is_other_amount, kind_of_footer
from stalfactor.tables import special_rows
from stalfactor.tables.blocks import Block
from stalfactor.tables.cells import Cell, as_text, is_figure, is_missing, slug
from stalfactor.tables.columns import Column

_TOTAL_STEMS = ("tot", "som", "sum", "samen")
_MAY_BE_TOTAL = re.compile("|".join(_TOTAL_STEMS), re.IGNORECASE)
_PLACEHOLDER = re.compile(r"0?|\W*(?:kies|maak|selecteer|choose|select)\D*", re.IGNORECASE)
_COLUMN_LETTERS = re.compile(r"\(?[a-z](?: ?[=x×*] ?[a-z])*\)?", re.IGNORECASE)
_AMOUNTS = ("places", *CLAIMED)


def _is_total(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and bool(_MAY_BE_TOTAL.search(cell))
        and bool(special_rows.TOTAL.search(slug(cell)))
        and not special_rows.FOOTNOTE.match(cell)
    )


def _only_total(cell: Cell) -> bool:
    """Whether a cell says 'total', and of what, but is no name such as Totaal Agro."""
    rest = special_rows.TOTAL.sub("", slug(HOUSE.sub("", as_text(cell))))
    return _is_total(cell) and (not rest or bool(situation_word(rest)) or has_code(cell))


def _numbers_columns(filled: list[Cell]) -> bool:
    """Whether a row reads 1, 2, 3, or A, B, A x B."""
    texts = list(map(as_text, filled))
    return [rough(cell) for cell in filled] == list(range(1, len(filled) + 1)) or (
        len(texts) > 2 and all(map(_COLUMN_LETTERS.fullmatch, texts))
    )


def _sums_other(row: list[Cell]) -> bool:
    """Whether every word for a total in a row is said of something else than kg of ammonia."""
    return any(map(is_figure, row)) and all(is_other_amount(as_text(cell)) for cell in row if _is_total(cell))


class Sorter:
    """Tells the lines of a block from its other rows."""

    def __init__(self, block: Block, used: dict[int, Column]) -> None:
        self.block = block
        self.totals_first = False  # whether totals stand above their lines
        self.compares = False  # whether a table of the two situations has begun under the lines
        self.at = {column.key: index for index, column in used.items()}
        # Beyond this column, the word 'total' is part of a remark.
        self.last_label = max(self.at[key] for key in (*_AMOUNTS, "house", "housing_code") if key in self.at)
        codes = block.stores[self.at["housing_code"]]
        self.coded = {cell for cell in set(codes) if has_code(cell)}
        self.last_coded = max(
            (index for index, cell in enumerate(codes) if cell in self.coded), default=len(codes)
        )

    def suspects(self) -> set[int]:
        """The rows without a code or a count, or with a word for a total."""
        found: set[int] = set()
        for index, store in enumerate(self.block.stores[: self.last_label + 1]):
            distinct = dict.fromkeys(store).keys()
            texts = "\n".join([cell for cell in distinct if isinstance(cell, str)]).casefold()
            odd = set(filter(_is_total, distinct)) if any(word in texts for word in _TOTAL_STEMS) else set()
            if index == self.at["housing_code"]:
                odd |= distinct - self.coded
            elif index == self.at["places"]:
                odd |= {cell for cell in distinct if not is_figure(cell)}
            found.update(itertools.compress(itertools.count(), map(odd.__contains__, store)) if odd else ())
        return found

    def _heads(self, index: int) -> bool:
        """Whether a row's code is the category of the code under it."""
        pair = self.block.stores[self.at["housing_code"]][index : index + 2]
        own, *below = (codes_in(as_text(cell)) for cell in pair)
        return bool(own and below and below[0]) and below[0][0][1].startswith(f"{own[0][1]}.")

    def _opens(self, index: int, row: list[Cell]) -> bool:
        """Whether a row names the situation of the lines under it, with their total beside it."""
        codes = self.block.stores[self.at["housing_code"]]
        text = slug(special_rows.wording([cell for cell in row if not is_figure(cell)]))
        name = special_rows.TOTAL.sub("_", text)
        if "situation" in self.at or self.coded.isdisjoint(codes[index + 1 : index + 2]):
            return False
        if not situation_word(name) or (name == text and not any(map(is_figure, row))):
            return False
        self.totals_first |= not index
        return self.totals_first or name == text

    def _runs_on(self, index: int, text: str) -> bool:
        """Whether a row holds the rest of a description that did not fit the row above it."""
        pairs = zip(self.block.row(index), self.block.row(index - 1), strict=True)
        return (
            index > 0
            and text[:1].islower()
            and all(as_text(above) for cell, above in pairs if as_text(cell))
            and not (split_situation(text)[0] or CHANGE.search(slug(text)) or names_other_state(text))
        )

    def kind(self, index: int, counts: list[list[float]]) -> str:
        """What a suspect row is. `counts` are the places of the runs of lines that it might sum."""
        row = self.block.row(index)
        own = {key: row[at] for key, at in self.at.items() if not is_missing(row[at])}
        amounts = {key for key in _AMOUNTS if key in own and is_figure(own[key])}
        filled, text = [cell for cell in row if as_text(cell)], special_rows.wording(row)
        code, ahead = own.get("housing_code", ""), row[: self.last_label + 1]
        if code in self.coded and not _is_total(code):
            if any(map(_only_total, ahead)) and "claimed_factor" not in amounts:
                return "total"
            if not amounts and self._heads(index):
                return "words"
            if "places" not in own and "house" not in own and rough(own.get("claimed_kg", "")) == 0:
                return "empty"  # of a list of all codes, in which some are filled in
            prose = len(filled) == 1 and (len(text.split()) > 6 or "=" in text)
            return "words" if not amounts and (prose or special_rows.FOOTNOTE.match(text)) else "line"
        if "scenario" in own:
            return "line"
        if index > self.last_coded:
            self.compares |= len({situation_word(as_text(cell)) for cell in filled} - {""}) > 1
            if self.compares and sum(map(is_figure, filled)) > 1 and not any(map(has_code, row)):
                return "figures"
        if self._opens(index, row) and "claimed_factor" not in amounts:
            return "opening"
        if PAGING.fullmatch(special_rows.wording([cell for cell in row if not is_figure(cell)])) or (
            not index and _numbers_columns(filled)
        ):
            return "rest"  # of a page's foot, or the numbers or letters of the columns
        if any(map(_is_total, ahead)) and (amounts or len(text.split()) < 5):
            return "figures" if DIFFERENCE.search(slug(text)) or _sums_other(row) else "total"
        if footer := kind_of_footer(row, amounts, index > self.last_coded):
            return footer
        nothing = amounts and all(rough(own[key]) == 0 for key in amounts)
        if nothing and not any(map(has_code, row)) and _PLACEHOLDER.fullmatch(as_text(code)):
            return "empty" if is_none(own.get("places", "")) else "line"
        if not amounts and not own and self._runs_on(index, text):
            return "rest"
        if not amounts:
            stated = [key for key in own if key not in (*LABELS, "situation")]
            if special_rows.FOOTNOTE.match(text) or (split_situation(text)[0] and "housing_code" not in own):
                return "words"
            return (
                "line"
                if any(has_code(own[key]) for key in stated)
                or (code and len(own) > 1 and index <= self.last_coded and not split_situation(text)[0])
                else "words"
            )
        words = special_rows.wording([cell for cell in filled if not is_figure(cell)])
        if "claimed_factor" not in amounts and (
            DIFFERENCE.search(slug(words))
            or (
                index > self.last_coded
                and situation_word(words)
                and "house" not in own.keys() - {key for key in own if not is_figure(own[key])}
                and "places" not in amounts
            )
        ):
            return "figures" if DIFFERENCE.search(slug(words)) else "summary"
        # A merged label also covers the subtotal of its group.
        above = self.block.row(index - 1) if index else [""] * len(row)
        labels = {self.at.get(key) for key in ("farm", "house", "situation")}
        amount_columns = {self.at[key] for key in amounts}
        said = [
            at
            for at, cell in enumerate(row)
            if not is_missing(cell)
            and at not in amount_columns
            and not (at in labels and cell == above[at])
            and (at in self.at.values() or not is_figure(cell))
        ]
        if said or "claimed_factor" in amounts or not index:
            return "line"
        if "places" not in amounts:
            return "total" if "claimed_kg" in amounts else "line"
        alone = "claimed_kg" in amounts and "claimed_factor" in self.at
        return (
            "total"
            if any(sum(run) == rough(own["places"]) and len(run) > 1 - alone for run in counts)
            else "line"
        )
