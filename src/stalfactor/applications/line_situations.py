"""The situation of a line, from its own cell or from --map."""

from collections.abc import Mapping
from pathlib import Path

from stalfactor.applications import applicant_words
from stalfactor.applications.block_rows import Part
from stalfactor.applications.claim_columns import UnclearError
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.tables import special_rows
from stalfactor.tables.cells import as_text, is_missing, slug
from stalfactor.tables.headers import Heading

LEFT_OUT = "left out"
SAID = {"permitted": msg("permitted"), "requested": msg("requested")}
_TEMPLATES = (
    {"situation", "housing_code", "places"},
    {"situation", "housing_code", "animal_places"},
    {"situatie", "huisvestingscode", "dierplaatsen"},
)


def answers(mapping: Mapping[str, str], path: Path) -> tuple[dict[str, str], dict[str, str]]:
    """What --map says of sheets, captions and words, by their slug, and what it says of columns."""
    said, columns = {}, {}
    for key, value in mapping.items():
        prefix, colon, text = key.partition(":")
        if not colon or slug(prefix) not in ("situation", "situatie"):
            columns[key] = value
        elif value.strip() and not applicant_words.situation_word(value):
            raise InputError(
                notice("unknown_situation_word", "'{text}' is unknown", text=value),
                msg("Write permitted, requested or nothing."),
                place=key,
                file=path,
            )
        else:
            said[slug(text)] = applicant_words.situation_word(value) or LEFT_OUT
    return said, columns


def settle(text: str) -> Message:
    """How the user can say what some words mean."""
    return notice(
        "map_situation",
        'Say so with --map "situation:{text}=requested" or "…=permitted", or leave those lines out with '
        '"…=".',
        text=text.replace("=", " "),
    )


def question(
    problem: Notice, text: str, path: Path, place: Message | str = "", more: Message | str = ""
) -> UnclearError:
    """The error that asks for the situation of a sheet or a caption."""
    error = UnclearError(problem, joined(" ", more, settle(text)), place=place, file=path)
    error.situation = text.replace("=", " ")
    return error


def is_generic(text: str) -> bool:
    """A sheet or a title called 'Aanvraag' often holds both situations."""
    return not applicant_words.is_firm(text) and any(
        word in slug(text) for word in ("aanvraag", "application", "request")
    )


def _is_template(headings: Mapping[str, Heading]) -> bool:
    return {slug(headings[key].text) for key in ("situation", "housing_code", "places")} in _TEMPLATES


def carry_labels(part: Part) -> None:
    """Carry down the labels that are written once. In the template an empty situation means requested."""
    table = part.table
    for key in special_rows.grouped_keys(table) if table.lines else ():
        if key == "situation" and not any(
            applicant_words.situation_word(as_text(cell)) != "permitted"
            for cell in set(table.cells[key])
            if as_text(cell)
        ):
            continue
        starts = part.starts | special_rows.group_starts(table, key)
        if key == "situation":  # a house that names no situation is still in the group above it
            starts = {at for at in starts if at in part.starts or as_text(table.cells[key][at])}
        special_rows.carry_down(table, key, starts)


def by_own_cells(part: Part, said: dict[str, str], sections: list[tuple[range, str, str]]) -> None:
    """A line's own cell goes before its caption."""
    table, store = part.table, part.table.cells["situation"]
    (slot,) = part.layout.having("situation")
    texts = {cell: as_text(cell) for cell in set(store) if not is_missing(cell)}
    named = {
        cell: said.get(slug(text)) or applicant_words.situation_word(text) for cell, text in texts.items()
    }
    for lines, situation, source in sections:
        against = (
            [at for at in lines if named.get(store[at], situation) not in ("", situation)]
            if situation in SAID and not is_generic(source) and slot.by != "user"
            else []
        )
        if against:
            problem = notice(
                "column_contradicts_caption",
                "the column '{header}' contradicts '{text}'",
                header=slot.heading.label,
                text=source,
            )
            remedy = notice(
                "map_columns",
                'Let it count with --map "situation={header}", or leave it out with --map "{header}=".',
                header=slot.heading.label,
            )
            raise UnclearError(problem, remedy, place=table.place(against[0]), file=table.path)
    written = set(named.values())
    once = special_rows.written_once([named.get(cell, "") for cell in store], set()) if store else False
    assumed, latest = [], ""
    for index, cell in enumerate(store):
        if part.situations[index] == LEFT_OUT:
            continue
        if named.get(cell):
            part.situations[index] = latest = named[cell]
        elif cell in named:
            table.fail(
                index,
                InputError(
                    notice("unknown_situation_word", "'{text}' is unknown", text=texts[cell][:60]),
                    settle(texts[cell][:60]),
                ),
                "situation",
            )
        elif not part.situations[index] and "permitted" in written:
            if (
                latest != "requested"
                and (once or "requested" in written)
                and not _is_template(table.headings)
            ):
                table.fail(
                    index,
                    InputError(
                        notice(
                            "empty_situation_unclear",
                            "the cell is empty, and may mean permitted or requested",
                        ),
                        msg("Fill it in."),
                    ),
                    "situation",
                )
            else:
                assumed.append(table.lines[index])
    if assumed:
        table.tell(notice("empty_situation_requested", "An empty situation is read as requested."), assumed)
    _alternatives(
        part, {text: named[cell] for cell, text in texts.items() if slug(text) not in said}, slot.by
    )


def _alternatives(part: Part, named: dict[str, str], by: str) -> None:
    """'Vergund 2005' and 'Vergund 2015' are not to be added up, and 'bestaand' may be said of a house."""
    for situation in SAID:
        marks = {
            tuple(word for word in slug(text).split("_") if word.isdigit() or len(word) == 1): text
            for text, name in sorted(named.items())
            if name == situation
        }
        if len(marks := {mark: text for mark, text in marks.items() if mark}) > 1:
            first, second, *_ = marks.values()
            text = notice(
                "alternatives_added_up",
                "'{first}' and '{second}' are added up as one situation.",
                first=first,
                second=second,
            )
            part.table.tell(text.then(settle(first)), doubt=True)
    houses = (
        [
            {house for house, own in zip(part.cells("house"), part.situations, strict=True) if own == name}
            for name in SAID
        ]
        if by == "content"
        else []
    )
    if (
        houses
        and {slug(text) for text in named} <= applicant_words.OF_HOUSES
        and houses[0]
        and not houses[0] & houses[1]
    ):
        header = part.table.headers["situation"]
        text = notice(
            "existing_read_as_permitted",
            "The column '{header}' is read as the situation, but may only say which houses exist.",
            header=header,
        )
        remedy = notice(
            "map_columns",
            'Confirm it with --map "situation={header}", or leave it out with --map "{header}=".',
            header=header,
        )
        part.table.tell(text.then(remedy), doubt=True)
