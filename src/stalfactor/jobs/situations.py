"""Which situation of an application is the permitted or the requested one. Alternatives are not added up."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from stalfactor.applications.imaer import Part
from stalfactor.applications.word_lists import situation_in, words
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.permits.value_words import situation_name
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import COMPARED, NamedSituation, Situation
from stalfactor.schemas.reading import Remark
from stalfactor.tables.cells import slug

_TYPES: dict[str, Situation] = {
    "REFERENCE": "permitted",
    "PROPOSED": "requested",
    "TEMPORARY": "temporary",
    "OFF_SITE_REDUCTION": "off_site_reduction",
    "NETTING": "off_site_reduction",
    "COMBINATION_REFERENCE": "combination_reference",
    "COMBINATION_PROPOSED": "combination_proposed",
}
_CHOICES: dict[str, Situation] = {
    "permitted": "permitted",
    "vergund": "permitted",
    "requested": "requested",
    "aangevraagd": "requested",
    "apart": "set_aside",
    "set_aside": "set_aside",
}


@dataclass(eq=False)
class Candidate:
    """A situation while it gets its role. None is the role of one whose file gives no type."""

    part: Part
    role: Situation | None
    source: int  # the position of its file
    from_aerius: bool = False
    earlier: bool = False  # its file was given as the permitted one
    chosen: bool = False

    @classmethod
    def typed(cls, part: Part, source: int, earlier: bool) -> "Candidate":
        """An AERIUS situation, with the role of its type."""
        role = _TYPES.get(part.stated_type, "unassigned") if part.stated_type else None
        return cls(part, role, source, True, earlier)


def _name_apart(candidates: Sequence[Candidate]) -> None:
    """Give every situation a name of its own."""
    counts, taken = Counter(each.part.name for each in candidates), set(map(str, COMPARED))
    for number, part in enumerate((each.part for each in candidates), start=1):
        if counts[part.name] > 1 and part.file != part.name:
            part.name = f"{part.name} ({part.file})"
        if part.name in taken:
            part.name = f"{part.name} ({number})"
        taken.add(part.name)


def _by_option(candidates: Sequence[Candidate]) -> None:
    """A file that is given as the permitted one is that, and the other files hold the request."""
    sizes = Counter(each.source for each in candidates)
    for each in candidates:
        alone = sizes[each.source] == 1
        if each.earlier and (alone or each.role is None or each.role in COMPARED):
            each.role = "permitted"
        elif each.role == "permitted":
            each.role = "requested" if alone else "set_aside"


def _numbered(candidates: Sequence[Candidate], among: Sequence[Candidate]) -> Message:
    listed = [
        joined(" ", str(number), msg("'{text}'", text=situation_name(each.part.name[:200])))
        for number, each in enumerate(candidates, start=1)
        if each in among
    ]
    return joined(", ", *listed[:50])


def _choose(candidates: Sequence[Candidate], name: str, word: str) -> Candidate:
    """A situation is named by its own name, else by its file, else by its number."""
    wanted = name.strip().casefold()
    found = (
        [each for each in candidates if each.part.name.casefold() == wanted]
        or [each for each in candidates if each.part.file.casefold() == wanted]
        or [each for number, each in enumerate(candidates, start=1) if str(number) == wanted]
    )
    if len(found) != 1:
        raise InputError(
            notice(
                "unknown_situation", "'{name}' is not the name or number of one situation", name=name[:100]
            ),
            msg("Use one of: {words}.", words=_numbered(candidates, candidates)),
            place="--situation",
        )
    if slug(word) not in _CHOICES:
        raise InputError(
            notice("unknown_situation_role", "a situation cannot count as '{word}'", word=word[:100]),
            msg("Write permitted, requested or apart."),
            place="--situation",
        )
    found[0].role, found[0].chosen = _CHOICES[slug(word)], True
    return found[0]


def _is_one(tables: Sequence[Candidate]) -> bool:
    """Whether tables can be parts of one situation: none repeats another, or is named as the other one."""
    named = {situation_in(words(each.part.file.rpartition(".")[0])).situation for each in tables}
    repeated = any(first.part.claims == second.part.claims for first, second in combinations(tables, 2))
    sole = all(each.part.name == each.part.file for each in tables)
    return not repeated and not (sole and named - {"", tables[0].role})


def _settle_rivals(rivals: Sequence[Candidate]) -> None:
    """Tables add up to one situation, and so do files that the officer gave one role. Nothing else does."""
    own_files = len({each.source for each in rivals}) == len(rivals)
    if any(each.chosen for each in rivals):
        for each in rivals:
            each.role = each.role if each.chosen else "set_aside"
    elif len(rivals) > 1 and not (
        own_files
        and (
            all(each.earlier for each in rivals)
            or (not any(each.from_aerius for each in rivals) and _is_one(rivals))
        )
    ):
        for each in rivals:
            each.role = "unassigned"


def _remarks(candidates: Sequence[Candidate]) -> Iterator[tuple[Notice, bool]]:
    """What to say of the outcome, and whether it is a doubt."""
    if unassigned := [each for each in candidates if each.role == "unassigned"]:
        text = notice(
            "situations_unassigned",
            "The files do not say which of these situations is the permitted or the requested one: "
            "{names}. They stand apart and are not added up.",
            names=_numbered(candidates, unassigned),
        )
        remedy = notice("choose_situation", "Choose with --situation NUMBER=permitted, =requested or =apart.")
        yield text.then(remedy), True
    for kind in COMPARED:
        if len(summed := [each for each in candidates if each.role == kind]) > 1:
            text = notice(
                "situations_added_up",
                "These are added up as one situation ({role}): {names}.",
                role=SITUATIONS[kind],
                names=_numbered(candidates, summed),
            )
            yield text, False
    if given := dict.fromkeys(each.part.file for each in candidates if each.earlier):
        text = notice(
            "given_as_permitted",
            "The officer gave these files as the permitted situation: {files}.",
            files=", ".join(given)[:2_000],
        )
        yield text, False
    for each in candidates:
        name, role = situation_name(each.part.name), SITUATIONS[each.role or "unassigned"]
        if each.chosen:
            yield (
                notice(
                    "situation_chosen",
                    "The officer chose that '{name}' counts as: {role}.",
                    name=name,
                    role=role,
                ),
                False,
            )
        elif each.role not in (*COMPARED, "unassigned"):
            text = notice(
                "situation_apart",
                "'{name}' ({role}) stands apart, and counts in neither the permitted nor the "
                "requested total.",
                name=name,
                role=role,
            )
            yield text, False
        if each.role == "off_site_reduction" and each.part.netting_factor is None:
            yield (
                notice(
                    "netting_factor_missing", "'{name}' gives no netting factor that can be read.", name=name
                ),
                False,
            )
        if not each.part.claims and len(candidates) > 1:
            yield (
                notice(
                    "situation_without_housing",
                    "'{name}' ({role}) holds no animal housing.",
                    name=name,
                    role=role,
                ),
                each.role == "requested",
            )


def assign(
    candidates: Sequence[Candidate], choices: Mapping[str, str]
) -> tuple[list[NamedSituation], list[Remark]]:
    """Give every situation its role, and put that on its claims and sources.

    Gives the situations, unless they are just the two of plain tables, and what must be said of them.
    """
    _name_apart(candidates)
    if any(each.earlier for each in candidates):
        _by_option(candidates)
    for name, word in choices.items():
        _choose(candidates, name, word)
    told = []
    untyped = [each for each in candidates if each.role is None]
    if len(untyped) == 1 and not any(each.role == "requested" for each in candidates):
        untyped[0].role = "requested"
        text = notice(
            "untyped_situation",
            "The file gives '{name}' no type; it is taken as the requested situation.",
            name=untyped[0].part.name,
        )
        told.append((text, False))
    for role in COMPARED:
        _settle_rivals([each for each in candidates if each.role == role])
    named = []
    for each in candidates:
        part, each.role = each.part, each.role or "unassigned"
        name = "" if each.role in COMPARED else part.name
        for claim in part.claims:
            claim.situation, claim.situation_name = each.role, name
        part.unchecked = [
            source.changed(situation=each.role, situation_name=name) for source in part.unchecked
        ]
        named.append(
            NamedSituation(
                name=part.name,
                file=part.file,
                stated_type=part.stated_type,
                counts_as=each.role,
                netting_factor=part.netting_factor,
            )
        )
    told += _remarks(candidates)
    plain = not any(each.from_aerius or each.role not in COMPARED for each in candidates)
    remarks = [Remark(text=Text.said(text), weight="doubt" if doubt else "note") for text, doubt in told]
    return [] if plain else named, remarks
