"""A legal list from the saved text of annexes V and VI. What that does not say comes from a known list."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stalfactor.errors import InputError
from stalfactor.inputs import annex_cells as cells
from stalfactor.inputs.annex_text import MAIN_CATEGORY, SAVE_AGAIN, AnnexRow, AnnexText, at_line, read_annex
from stalfactor.law.codes import is_under, system_number
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.checking import checked
from stalfactor.schemas.legal_list import Category, Entry, Heading, Housing, LegalList, Technique


@dataclass
class ImportedList:
    """The list, with what a keeper must check (`warnings`) and what is good to know (`remarks`)."""

    found: LegalList
    warnings: list[Notice] = field(default_factory=list)
    remarks: list[Notice] = field(default_factory=list)


def _parent(code: str) -> str:
    """HD5.9 for HD5.9.1, HD for HD5, and nothing for HD."""
    return code.rpartition(".")[0] or (code[:2] if code[2:] else "")


def _text(words: Message) -> Text:
    return Text(**Text.said(words).plain())


def _both(paths: Sequence[Path]) -> tuple[AnnexText, AnnexText]:
    annexes: dict[str, AnnexText] = {}
    remedy = msg("Give annex V and annex VI, each once and each after its own --from.")
    for annex in map(read_annex, paths):
        if annexes.setdefault(annex.numeral, annex) is not annex:
            problem = notice("annex_given_twice", "annex {annex} is given twice", annex=annex.numeral)
            raise InputError(problem, remedy, file=annex.path)
    for numeral in ("V", "VI"):
        if numeral not in annexes:
            raise InputError(notice("annex_not_given", "annex {annex} is missing", annex=numeral), remedy)
    return annexes["V"], annexes["VI"]


class _Table:
    """The rows of an annex that have a code, each of which must stand under its heading."""

    def __init__(self, annex: AnnexText, form: str) -> None:
        self.annex = annex
        self.rows: dict[str, AnnexRow] = {}
        above = ""
        for row in (row for row in annex.rows if not row.shift):
            with at_line(annex.path, row.line):
                code = cells.matching(form, row.cells[0], msg("a code"))
                cells.matching(".+", row.cells[1], msg("a description"))
                if code in self.rows:
                    problem = notice(
                        "annex_code_twice",
                        "{code} also stands on line {line}",
                        code=code,
                        line=str(self.rows[code].line),
                    )
                    raise InputError(problem, SAVE_AGAIN)
                if (parent := _parent(code)) and not (parent in self.rows and is_under(above, parent)):
                    problem = notice(
                        "annex_heading_missing",
                        "{code} does not stand under a heading {heading}",
                        code=code,
                        heading=parent,
                    )
                    raise InputError(problem, SAVE_AGAIN)
            self.rows[code], above = row, code
        self.headings = set(map(_parent, self.rows))

    def is_heading(self, code: str) -> bool:
        """Whether a row only heads others. Such a row has no figures."""
        if code in self.headings and any(self.rows[code].cells[3:]):
            problem = notice("annex_heading_figures", "{code} has both figures and rows under it", code=code)
            raise InputError(problem, SAVE_AGAIN)
        if code not in self.headings and "." not in code:
            raise InputError(
                notice("annex_heading_empty", "{code} has no rows under it", code=code), SAVE_AGAIN
            )
        return code in self.headings

    def in_full(self, code: str) -> str:
        """A row's description after those of its headings."""
        return f"{self.in_full(_parent(code))} {self.rows[code].cells[1]}" if code else ""


class _Reader:
    """Fills a list from the two tables."""

    def __init__(self, known: LegalList, result: ImportedList) -> None:
        self.known, self.result, self.found = known, result, result.found
        entries = (*known.annex_rows(), *known.techniques)
        self.labels = {entry.code: entry.label for entry in entries}

    def require_end(self, annex: AnnexText, last_known: str) -> None:
        """Without its closing line, a file counts as whole only if it reaches the last code that is known."""
        if annex.rows and annex.closed:
            return
        if all(row.cells[0] != last_known for row in annex.rows):
            with at_line(annex.path, annex.last_line):
                raise InputError(
                    notice(
                        "annex_cut_off", "the text stops before {code}, so it looks cut off", code=last_known
                    ),
                    msg("Save the whole annex again. If it does end here, add an empty line after it."),
                )
        unsure = notice(
            "annex_end_unsure",
            "The closing empty line is missing. Check that the annex ends where this file does.",
        )
        self.result.warnings.append(unsure.at(annex.path.name))

    def _systems(self, code: str, text: str) -> list[str]:
        systems = cells.system_numbers(text)
        if ", ".join(systems) != text:
            self.result.remarks.append(
                notice(
                    "annex_slip_mended",
                    "{code}: '{text}' is read as '{read}'.",
                    code=code,
                    text=text,
                    read=", ".join(systems),
                )
            )
        return systems

    def _entry(self, row: AnnexRow) -> dict[str, object]:
        code, description, systems = row.cells[:3]
        main = MAIN_CATEGORY.fullmatch(description)
        label = main[2].capitalize() if main else cells.without_deadline(description)
        cells.deadline(description)
        return {
            "code": code,
            "label": self.labels.get(code, label),
            "description": description,
            "systems": self._systems(code, systems),
        }

    def _reference(self, table: _Table, code: str, reference: str) -> str:
        if reference and reference not in table.rows.keys() - table.headings:
            problem = notice(
                "annex_reference_missing",
                "the annex lacks {reference}, the reference of {code}",
                reference=reference,
                code=code,
            )
            raise InputError(problem, SAVE_AGAIN)
        return reference

    def _category(self, table: _Table, row: AnnexRow) -> Category:
        code = row.cells[0]
        known = next((each for each in self.known.categories if each.code == code), None)
        others = (each for each in table.rows if is_under(each, code) and each.endswith(".100"))
        reference = self._reference(table, code, known.reference if known else next(others, f"{code}.100"))
        if not known:
            self.result.warnings.append(
                notice(
                    "new_category_assumed",
                    "The category {code} is new. Assumed: its reference is {reference}. Correct that in "
                    "categories.csv if need be.",
                    code=code,
                    reference=reference,
                )
            )
        return checked(
            Category, (known.plain() if known else {}) | self._entry(row) | {"reference": reference}
        )

    def _assume(self, housing: Housing, scrubs: bool) -> Housing:
        """A new system has the reference that the others under its heading share, or else its category's."""
        beside = {
            each.reference for each in self.known.housing if _parent(each.code) == _parent(housing.code)
        }
        reference = beside.pop() if len(beside) == 1 else ""
        self.result.warnings.append(
            notice(
                "new_housing_assumed",
                "{code} is new. Assumed from its description and its place: {scrubber}, and its reference is "
                "{reference}. Correct that in housing.csv if need be.",
                code=housing.code,
                scrubber=msg("it includes an air scrubber") if scrubs else msg("it includes no air scrubber"),
                reference=reference or self.found.categories[-1].reference,
            )
        )
        return housing.changed(has_scrubber=scrubs, reference=reference)

    def _doubt_if_other(self, entry: Entry, known: Sequence[Entry], unexpected_scrubber: bool) -> None:
        """The law may have given a known code to another system."""
        old = {system_number(number) for each in known for number in each.systems}
        if unexpected_scrubber or (
            old and entry.systems and old.isdisjoint(map(system_number, entry.systems))
        ):
            self.result.warnings.append(
                notice(
                    "code_maybe_reused",
                    "By its description or its system number, {code} may no longer be '{label}'. Check its "
                    "label and whether it is a scrubber: these come from the built-in list.",
                    code=entry.code,
                    label=entry.label,
                )
            )

    def _housing(self, table: _Table, row: AnnexRow) -> Housing:
        code, _, _, ammonia, odour, dust = row.cells
        known = next((each for each in self.known.housing if each.code == code), None)
        in_full = table.in_full(code)
        stated = self._entry(row) | {
            "category": code.partition(".")[0],
            "factor_kg": cells.ammonia_factor(ammonia),
            "odour": cells.other_factor(odour),
            "dust": cells.other_factor(dust),
            "permitted_before": cells.deadline(in_full),
            "unchanged": cells.must_be_unchanged(in_full),
        }
        housing, scrubs = (
            checked(Housing, (known.plain() if known else {}) | stated),
            cells.names_scrubber(in_full),
        )
        if known:
            self._doubt_if_other(housing, [known], scrubs and not known.has_scrubber)
        else:
            housing = self._assume(housing, scrubs)
        self._reference(table, code, housing.reference)
        return housing

    def read_housing(self, table: _Table) -> None:
        """Annex V."""
        for code, row in table.rows.items():
            with at_line(table.annex.path, row.line):
                if not table.is_heading(code):
                    self.found.housing.append(self._housing(table, row))
                elif re.fullmatch(r"H[A-Z]\d+", code):
                    self.found.categories.append(self._category(table, row))
                else:
                    self.found.headings.append(checked(Heading, self._entry(row)))

    def _percentages(self, row: AnnexRow) -> dict[str, object]:
        *_, applies_to, ammonia, odour, dust, also = row.cells
        meets = ", ".join(cells.system_numbers(also))
        return {
            "applies_to": cells.housing_codes(applies_to),
            "reduction_pct": cells.ammonia_reduction(ammonia),
            "odour": cells.other_reduction(odour),
            "dust": cells.other_reduction(dust),
            "note": _text(msg("The house must also meet {systems}.", systems=meets)) if meets else None,
        }

    def _technique(self, table: _Table, row: AnnexRow) -> Technique:
        code = row.cells[0]
        known = [each for each in self.known.techniques if each.code == code]
        scrubs = cells.names_scrubber(table.in_full(code))
        stated = self._entry(row) | self._percentages(row)
        stated["permitted_before"] = cells.deadline(table.in_full(code))
        technique = checked(Technique, (known[0].plain() if known else {"scrubber": scrubs}) | stated)
        if known:
            self._doubt_if_other(technique, known, scrubs and not technique.scrubber)
        else:
            self.result.warnings.append(
                notice(
                    "new_technique_assumed",
                    "{code} is new. Assumed from its description and its place: {scrubber}. Correct that in "
                    "techniques.csv if need be.",
                    code=code,
                    scrubber=msg("it is an air scrubber") if scrubs else msg("it is no air scrubber"),
                )
            )
        return technique

    def _further(self, first: Technique | None, row: AnnexRow) -> Technique:
        """A technique's row for other animals, or with another system number."""
        if not first:
            raise InputError(
                notice("annex_technique_missing", "no technique stands above this row"), SAVE_AGAIN
            )
        systems = self._systems(first.code, row.cells[2]) or first.systems
        return checked(Technique, first.plain() | self._percentages(row) | {"systems": systems})

    def read_techniques(self, table: _Table) -> None:
        """Annex VI. Its headings are not kept."""
        first: Technique | None = None
        listed = {each.code for each in self.found.annex_rows()}
        for row in table.annex.rows:
            with at_line(table.annex.path, row.line):
                if not row.shift:
                    first = None if table.is_heading(row.cells[0]) else self._technique(table, row)
                if not (technique := self._further(first, row) if row.shift else first):
                    continue
                earlier = (each for each in self.found.techniques if each.code == technique.code)
                if twice := {code for each in earlier for code in each.applies_to} & {*technique.applies_to}:
                    problem = notice(
                        "annex_reduction_twice",
                        "{code} already has a row for {housing}",
                        code=technique.code,
                        housing=min(twice),
                    )
                    raise InputError(problem, SAVE_AGAIN)
            self.found.techniques.append(technique)
            if unlisted := [code for code in technique.applies_to if code not in listed]:
                self.result.warnings.append(
                    notice(
                        "technique_for_unlisted",
                        "Annex VI allows {code} on {housing}, which annex V does not have.",
                        code=technique.code,
                        housing=", ".join(unlisted),
                    )
                )


def _empty_list(five: AnnexText, six: AnnexText, known: LegalList) -> ImportedList:
    files = f"{five.path.name}, {six.path.name}"
    source = msg(
        "Annexes V and VI as saved from wetten.overheid.nl, in {files}",
        files=files,
    )
    found = LegalList(
        family=known.family,
        title=known.title,
        date=five.date,
        source=_text(source),
        unofficial=False,
        scrubber_floor=known.scrubber_floor,
    )
    dated = notice("list_dated", "The list is dated {date}: {why}.", date=five.date, why=five.dated_by)
    result = ImportedList(found, remarks=[dated])
    if five.date != six.date:
        result.warnings.append(
            notice(
                "annex_dates_differ",
                "Annex V is of {five} and annex VI of {six}. Check that they belong together.",
                five=five.date,
                six=six.date,
            )
        )
    return result


def import_list(paths: Sequence[Path], known: LegalList) -> ImportedList:
    """The list that annexes V and VI hold, given in either order. A line that cannot be read is an error."""
    five, six = _both(paths)
    result = _empty_list(five, six, known)
    reader = _Reader(known, result)
    reader.require_end(five, known.housing[-1].code)
    reader.require_end(six, known.techniques[-1].code)
    reader.read_housing(_Table(five, cells.HOUSING_CODE))
    reader.read_techniques(_Table(six, cells.TECHNIQUE_CODE))
    kept = {each.code for each in result.found.categories}
    if gone := [each.code for each in known.categories if each.code not in kept]:
        result.warnings.append(
            notice(
                "annex_categories_gone",
                "Annex V lacks whole categories: {codes}. Check that the file is complete.",
                codes=", ".join(gone),
            )
        )
    return result
