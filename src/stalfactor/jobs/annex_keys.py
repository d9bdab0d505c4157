"""The keys of an edition file that are about the annex: decisions, new codes and Dutch TAN figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from stalfactor.errors import InputError, located, suggest
from stalfactor.inputs.derivation_files import Excretion
from stalfactor.inputs.toml_files import Chain
from stalfactor.law.codes import normalise
from stalfactor.law.lookup import Law
from stalfactor.messages import msg, notice
from stalfactor.schemas.annex import AnnexInputs, Decision, NoRow
from stalfactor.schemas.base import Model
from stalfactor.schemas.checking import checked
from stalfactor.schemas.derivation import ExcretionFigure
from stalfactor.schemas.job import Row
from stalfactor.schemas.legal_list import LegalList

KEYS = ("annex", "decision", "no_row", "tan")
Entry = TypeVar("Entry", bound=Model)
NAME_THE_LIST = msg('Name the list that is regenerated: annex = "..." at the top of the edition.')


def _entries(chain: Chain, key: str, schema: type[Entry]) -> Iterator[tuple[Path, str, Entry]]:
    """The tables under a key, each with its file and place. Those of an extended file come first."""
    for file, layer in reversed(chain.layers):
        entries = layer.get(key, [])
        if not isinstance(entries, list):
            remedy = msg("Write each under a heading in double brackets: [[{key}]].", key=key)
            raise InputError(notice("not_a_list", "this is not a list"), remedy, place=key, file=file)
        for number, entry in enumerate(entries, start=1):
            with located(file, place := f"{key}[{number}]"):
                found = checked(schema, entry)
            yield file, place, found


def with_own_tan(chain: Chain, table: Excretion) -> Excretion:
    """An excretion table with the edition's own figures, which take the place of any for the same year."""
    figures, seen = {(each.category, each.year): each for each in table.figures}, set()
    for file, place, each in _entries(chain, "tan", ExcretionFigure):
        with located(file, place):
            if (file, each.category, each.year) in seen:
                raise InputError(
                    notice(
                        "excretion_year_twice",
                        "{category} has two figures for {year}",
                        category=each.category,
                        year=each.year,
                    ),
                    msg("Keep one."),
                )
            if table.year and each.year > table.year:
                raise InputError(
                    notice(
                        "tan_after_edition", "the edition takes no figures after {year}", year=str(table.year)
                    ),
                    msg("Correct this year, or the year under excretion."),
                )
        seen.add((file, each.category, each.year))
        figures[each.category, each.year] = each
    return replace(table, figures=list(figures.values()))


def refuse_unused_tan(chain: Chain, table: Excretion) -> None:
    """A misspelt category would leave its rows on the old figures."""
    for file, place, each in _entries(chain, "tan", ExcretionFigure):
        if each.category not in table.asked:
            problem = notice(
                "tan_unused", "no row uses a TAN figure for '{category}'", category=each.category
            )
            raise InputError(problem, suggest(each.category, table.asked), place=place, file=file)


def with_new_code(row: Row, earlier: Sequence[Row], home: LegalList | None) -> Row:
    """A row whose new code is free, and spelt as the law does."""
    if not row.new_code:
        if row.system_number:
            problem = notice("system_number_not_new", "only a new system takes a system number")
            raise InputError(problem, msg("Remove the key."), place="system_number")
        return row
    code = normalise(row.new_code)
    with located("", "new_code"):
        if not home:
            raise InputError(
                notice("new_code_without_annex", "there is no annex to add it to"), NAME_THE_LIST
            )
        if row.omgevingsregeling:
            problem = notice("new_code_beside_code", "the row also has a listed code")
            raise InputError(problem, msg("Keep either omgevingsregeling or new_code."))
        taken = [each.code for each in home.annex_rows()]
        taken += [each.new_code or "" for each in earlier if each.id != row.id]
        if code in map(normalise, taken):
            raise InputError(
                notice("new_code_exists", "{code} exists already", code=code),
                msg("Choose a free code. For a row about a listed system, write omgevingsregeling instead."),
            )
        if not (re.fullmatch(r"[A-Z]+\d+(\.[1-9]\d*)+", code) and Law([home]).category_above(code)):
            raise InputError(
                notice("new_code_without_category", "{code} falls under no animal category", code=code),
                msg("Write the category's code, a point and a free number, such as HD5.15."),
            )
    return row.changed(new_code=code)


def annex_inputs(chain: Chain, rows: Sequence[Row], home: LegalList | None) -> AnnexInputs | None:
    """The list with the decisions on it. A file's decision replaces that of the file that it extends."""
    codes = [*(each.code for each in (home.housing if home else ())), *(row.new_code or "" for row in rows)]
    known = {normalise(code): code for code in codes if code}
    decisions: dict[str, tuple[Path, Decision]] = {}
    for file, place, each in _entries(chain, "decision", Decision):
        with located(file, place):
            if not home:
                raise InputError(
                    notice("decision_without_annex", "there is no annex to decide on"), NAME_THE_LIST
                )
            if not (code := known.get(normalise(each.code))):
                problem = notice("decision_unknown_code", "the annex has no system {code}", code=each.code)
                raise InputError(problem, suggest(each.code, known.values()), place="code")
            if code in decisions and decisions[code][0] == file:
                problem = notice("decision_twice", "there is already a decision on {code}", code=code)
                raise InputError(problem, msg("Keep one."), place="code")
        decisions[code] = file, each.changed(code=code)
    if not home:
        return None
    # The nearest file's reason comes first. A code that a newer list has dropped is no fault.
    no_rows = [
        each.changed(codes=[known.get(normalise(code), code) for code in each.codes])
        for _, _, each in reversed(list(_entries(chain, "no_row", NoRow)))
    ]
    return AnnexInputs(listed=home, decision=[each for _, each in decisions.values()], no_row=no_rows)
