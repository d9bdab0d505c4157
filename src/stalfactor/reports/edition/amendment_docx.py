"""The file annex.docx: a note to the reader, the draft amendment, its explanation and the proposed annex."""

from collections.abc import Iterator

from stalfactor.editions.factor_table import Table
from stalfactor.editions.grounds import GROUNDS, System
from stalfactor.editions.proposed_annex import Annex
from stalfactor.factors.factor import METHODS, Factor
from stalfactor.language import Language
from stalfactor.messages import Message, joined, msg
from stalfactor.reports.edition import amendment_text
from stalfactor.reports.edition.amendment_text import DUTCH
from stalfactor.reports.formats.word import Strong, WordDocument
from stalfactor.reports.parts.sources import without_row_key
from stalfactor.reports.parts.vocabulary import DISCLAIMER, OWN_LABELS
from stalfactor.schemas.derivation import Derivation
from stalfactor.schemas.measures.measure import STEPS


def _points_to_check(annex: Annex) -> Iterator[Message]:
    if annex.moved:
        yield msg(
            "The amendment is a draft for a legislative lawyer. Its form is that of earlier amendments to "
            "the Rav (Staatscourant 2019, 68350 and 2023, 5459)."
        )
        yield msg("Fill in what is marked yellow and stands in brackets, and remove this page.")
    yield msg(
        "The starting point is this list: {list}. Check that annex V has not been amended since.",
        list=annex.law.described,
    )
    if new := [each.code for each in annex.systems if each.listed is None]:
        yield msg(
            "New: {codes}. The description is the title that the edition gives the system. Odour and dust "
            "are not computed, and must be filled in.",
            codes=", ".join(new),
        )
    yield from annex.warnings
    yield DISCLAIMER


def _write_note(document: WordDocument, table: Table, annex: Annex, language: Language) -> None:
    say = language.say
    document.paragraph(say(msg("Note to the reader")), style="Heading 1", language=language)
    holds = (
        msg(
            "This document follows from edition {name}. It holds a draft amendment to annex V of the "
            "Omgevingsregeling, its explanation, and the whole annex as it would then read.",
            name=table.edition.name,
        )
        if annex.moved
        else msg(
            "Edition {name} changes no factor and adds no system, so there is no amendment. This document "
            "holds annex V of the Omgevingsregeling as it stays.",
            name=table.edition.name,
        )
    )
    document.paragraph(say(holds), language=language)
    if annex.lacks_legal_words:
        remedy = msg(
            "To get those, save annexes V and VI from wetten.overheid.nl as text, read them with "
            "'stalfactor init lists --from', name the new folder under 'annex' in the edition, and "
            "build again."
        )
        document.paragraph(Strong(say(OWN_LABELS)), " ", say(remedy), language=language)
    for point in _points_to_check(annex):
        document.paragraph(say(point), style="List Bullet", language=language)


def _general(table: Table, annex: Annex) -> Iterator[Message]:
    new = sum(each.listed is None for each in annex.systems)
    purpose = msg(
        "This regulation amends the emission factors for ammonia in annex V of the Omgevingsregeling."
    )
    changed = msg(
        "It changes the factor of {changed} of the {listed} housing systems.",
        changed=len(annex.moved) - new,
        listed=len(annex.law.housing),
    )
    added = msg("The number of systems that it adds is {new}.", new=new)
    yield joined(" ", purpose, changed if len(annex.moved) > new else "", added if new else "")
    yield msg(
        "The calculations are in the report of edition {name}, with parameter set {parameters}. A computed "
        "factor replaces a listed one only if that lies outside its 95% interval. Factors are in kg NH₃ "
        "per animal place per year. Those that are computed or rescaled are rounded once, at the end.",
        name=table.edition.name,
        parameters=table.edition.setup.parameters.name,
    )
    if any(each.reference for each in annex.moved):
        yield msg(
            "Where the factor of a reference system changes, the systems that rest on it keep their "
            "percentage of it, unless a calculation contradicts that. Wageningen report 778 (§4.2.3) gives "
            "this rule for veal calves. That it holds for other animals is an assumption."
        )
    yield msg(
        "The factors for odour and dust, and annex VI, do not change. That a factor stays does not mean "
        "that it was confirmed: {carried} systems are carried over without a calculation to support them.",
        carried=annex.grounds["carried"],
    )


def _excretion(derivation: Derivation | None) -> Message | str:
    if not derivation:
        return ""
    own, other = (
        msg(
            "{tan:.4g} kg N ({cited})",
            tan=side.tan_kg,
            cited=without_row_key(side.tan_source) or side.source or msg("input"),
        )
        for side in (derivation.target, derivation.reference)
    )
    return msg("The TAN excretion is {own}, against {other} for the reference.", own=own, other=other)


def _evidence(factor: Factor) -> Message:
    """What a row rests on: its method, and the trials behind each step of its design."""
    method = msg("Method: {method}.", method=METHODS[factor.method])
    if factor.weighed and (combined := factor.weighed.combined):
        own = joined(" ", *combined.described, combined.share_in_words)
        if combined.stands_alone:
            return own
        method = joined(" ", method, own)
    steps = [
        msg(
            "{step} (trials: {trials}, studies: {studies})",
            step=STEPS[step.kind],
            trials=len(step.weight.trials),
            studies=len({each.study for each in step.weight.trials}),
        )
        for step in (factor.weighed.steps if factor.weighed else ())
    ]
    weighed = msg("The model's effect is weighed by trials for: {steps}.", steps=joined(", ", *steps))
    return joined(" ", method, weighed if steps else "", _excretion(factor.row.derivation))


def _change(system: System) -> Message:
    change = (
        msg("The factor is set at {new}.", new=system.proposed)
        if system.listed is None
        else msg("The factor goes from {old} to {new}.", old=system.listed, new=system.proposed)
    )
    # The reasons for a decision and for a new system open with their ground.
    is_said = system.ground in ("decided", "new")
    ground = GROUNDS[system.ground]
    if system.ground == "confirmed":  # such a factor moves only with its reference
        ground = joined(", ", GROUNDS["rescaled"], ground)
    row = system.deciding
    return joined(
        " ",
        change,
        "" if is_said else msg("Ground: {ground}.", ground=ground),
        system.reason,
        _evidence(row.factor) if row and not row.repeats_reference else "",
    )


def _write_explanation(document: WordDocument, table: Table, annex: Annex, language: Language) -> None:
    say = language.say
    document.paragraph(say(msg("Explanatory notes")), style="Heading 1", language=language, on_new_page=True)
    document.paragraph(say(msg("General")), style="Heading 2", language=language)
    for each in _general(table, annex):
        document.paragraph(say(each), language=language)
    for part in amendment_text.parts(annex):
        title = msg(
            "Article I, part {letter} ({code}: {animals})",
            letter=part.letter,
            code=part.category.code,
            animals=part.category.label,
        )
        document.paragraph(say(title), style="Heading 2", language=language)
        for system in part.systems:
            name = f" ({say(system.housing.label)}). "
            document.paragraph(Strong(system.code), name, say(_change(system)), language=language)


def amendment_docx(table: Table, language: Language) -> bytes:
    """The document of an edition that has an annex. Only the note and the explanation follow the language."""
    annex = table.annex
    assert annex
    title = "Wijziging van bijlage V bij de Omgevingsregeling"
    document = WordDocument(title, f"CONCEPT – {title} – editie {table.edition.name}", DUTCH)
    _write_note(document, table, annex, language)
    if annex.moved:
        amendment_text.write_regulation(document, annex)
        _write_explanation(document, table, annex, language)
    amendment_text.write_annex(document, annex)
    return document.content()
