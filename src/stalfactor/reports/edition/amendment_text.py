"""The legal text of the amendment to annex V, and the annex that results. Both are Dutch in any language."""

import itertools
import re
import string
from dataclasses import dataclass

from stalfactor.editions.grounds import System
from stalfactor.editions.proposed_annex import Annex
from stalfactor.language import Language
from stalfactor.reports.formats.word import Blank, Piece, Strong, TableColumn, TableRow, WordDocument
from stalfactor.schemas.legal_list import Category, Entry, Heading, Housing

DUTCH = Language("nl")
_COLUMNS = [
    TableColumn(19),
    TableColumn(60),
    TableColumn(32),
    *(TableColumn(share, holds_figures=True) for share in (22, 17, 22)),
]
_HEAD = [
    TableRow(
        [
            "Code",
            "Beschrijving huisvestingssysteem",
            "Nummer systeembeschrijving",
            "Emissiefactor per dierplaats",
        ]
    ),
    TableRow(["", "", "", "ammoniak\n(kg NH₃/jaar)", "geur\n(ouE/sec)", "fijnstof\n(g PM₁₀/jaar)"]),
]
_OFFICE_HOLDER = Blank("bewindspersoon")


@dataclass(frozen=True)
class Part:
    """A lettered part of article I: the systems of one animal category that change."""

    letter: str
    category: Category
    systems: list[System]


def letter(index: int) -> str:
    """A to Z, and then AA, BB and so on, as Dutch legislation letters its parts."""
    rounds, place = divmod(index, len(string.ascii_uppercase))
    return string.ascii_uppercase[place] * (rounds + 1)


def parts(annex: Annex) -> list[Part]:
    """The parts of article I, in the order of the annex."""
    categories = {each.code: each for each in annex.law.categories}
    changes = itertools.groupby(annex.moved, key=lambda each: each.housing.category)
    return [
        Part(letter(index), categories[code], list(systems)) for index, (code, systems) in enumerate(changes)
    ]


def _description(entry: Entry) -> str:
    """The law's words, or else our label with the permit deadline that those words hold."""
    if entry.description:
        return entry.description
    deadline = entry.permitted_before if isinstance(entry, Housing) else None
    return entry.label.nl + (f" (vergund vóór {DUTCH.say(deadline)})" if deadline else "")


def _as_printed(figure: str, wanted: str) -> Piece:
    """Odour or dust. The law has a few decimal points by mistake."""
    return re.sub(r"^(\d+)\.(\d\d?)$", r"\1,\2", figure) or Blank(wanted)


def _system_row(system: System, description: Piece, factor: Piece) -> TableRow:
    housing = system.housing
    numbers = ", ".join(each.replace(" ", "\N{NO-BREAK SPACE}") for each in housing.systems)
    return TableRow(
        [
            system.code,
            description,
            numbers or (Blank("nummer") if system.listed is None else ""),
            factor,
            _as_printed(housing.odour, "geur"),
            _as_printed(housing.dust, "fijnstof"),
        ]
    )


def _annex_row(line: Heading | Category | System) -> TableRow:
    if isinstance(line, System):
        factor = DUTCH.say(line.proposed)
        return _system_row(line, _description(line.housing), Strong(factor) if line.moves else factor)
    if line.code.isalpha():
        title = line.description or f"Hoofdcategorie {line.code[1:]}: {line.label.nl}".upper()
        return TableRow([title], is_heading=True)
    cells = [line.code, _description(line), ", ".join(line.systems), "", "", ""]
    return TableRow(cells, is_heading=isinstance(line, Category))


def _instruction(system: System, annex: Annex) -> str:
    if system.listed is not None:
        return f"De rij met code {system.code} komt te luiden:"
    before = next(one for one, other in itertools.pairwise(annex.lines) if other is system)
    is_new = isinstance(before, System) and before.listed is None
    return f"Na de rij met code {before.code}{' (nieuw)' * is_new} wordt een rij ingevoegd, luidende:"


def _write_part(document: WordDocument, part: Part, annex: Annex) -> None:
    document.paragraph(part.letter, style="Heading 2")
    if is_numbered := len(part.systems) > 1:
        document.paragraph(f"Diercategorie {part.category.code} wordt als volgt gewijzigd:", style="Lead-in")
    for number, system in enumerate(part.systems, start=1):
        document.paragraph(f"{number}. " * is_numbered + _instruction(system, annex), style="Lead-in")
        # Enacting our own label would change the law's description.
        housing = system.housing
        words = housing.description or Blank(f"wettelijke beschrijving van: {_description(housing)}")
        document.table(_COLUMNS, [_system_row(system, words, DUTCH.say(system.proposed))])


def write_regulation(document: WordDocument, annex: Annex) -> None:
    """The title, the articles and the closing words."""
    document.paragraph(
        *("Regeling van de ", _OFFICE_HOLDER, " van ", Blank("datum"), ", nr. ", Blank("nummer")),
        ", tot wijziging van bijlage V bij de Omgevingsregeling (emissiefactoren voor ammoniak)",
        style="Title",
        on_new_page=True,
    )
    document.paragraph("De ", _OFFICE_HOLDER, ",")
    document.paragraph("Gelet op ", Blank("wettelijke grondslag"), ";")
    document.paragraph("Besluit:")
    document.paragraph("ARTIKEL I", style="Heading 1")
    document.paragraph("Bijlage V bij de Omgevingsregeling wordt als volgt gewijzigd:", style="Lead-in")
    for part in parts(annex):
        _write_part(document, part, annex)
    document.paragraph("ARTIKEL II", style="Heading 1")
    document.paragraph(
        "Deze regeling treedt in werking met ingang van ",
        Blank("datum van inwerkingtreding"),
        ".",
        style="Lead-in",
    )
    document.paragraph(
        "Deze regeling zal met de toelichting in de Staatscourant worden geplaatst.", style="Lead-in"
    )
    document.paragraph("De ", _OFFICE_HOLDER, ",", style="Lead-in")
    document.paragraph(Blank("naam"))


def write_annex(document: WordDocument, annex: Annex) -> None:
    """The whole of annex V as it would read."""
    document.paragraph(
        "Bijlage V (huisvestingssystemen en emissiefactoren) volgens dit voorstel",
        style="Heading 1",
        on_new_page=True,
    )
    document.paragraph(
        "Deze doorlopende tekst is een voorstel en geen geldend recht.",
        " Gewijzigde en nieuwe emissiefactoren zijn vet gedrukt." * bool(annex.moved),
        Strong(" De beschrijvingen zijn verkorte aanduidingen en niet de tekst van de regeling.")
        if annex.lacks_legal_words
        else "",
    )
    document.table(_COLUMNS, map(_annex_row, annex.lines), _HEAD)
