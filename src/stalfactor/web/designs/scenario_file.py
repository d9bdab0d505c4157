"""From a design to its scenario file."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import tomli_w

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import FORMAT
from stalfactor.schemas.scenario import Scenario, design_in
from stalfactor.web.designs.design_form import UNREAD, WORDED, Design, title_of
from stalfactor.web.designs.form_fields import ANSWERS, LETTERHEAD, SCHEDULE, TRIAL, Field
from stalfactor.web.typed_numbers import MARKS


def _put(data: Any, path: paths.Path, value: object) -> None:
    for part, following in pairwise(path):
        if isinstance(part, int):
            data.extend({} for _ in range(part + 1 - len(data)))
            data = data[part]
        else:
            data = data.setdefault(part, [] if isinstance(following, int) else {})
    data[path[-1]] = value


def _words(design: Design, name: str) -> dict[str, str] | str:
    words = {lang: design.texts.get(f"{name}.{lang}", "") for lang in MARKS}
    return words if len({*words.values()}) > 1 else words["nl"]


def _values(
    design: Design, own: Iterable[Field], errors: dict[str, InputError]
) -> Iterator[tuple[Field, object]]:
    for field in own:
        text = design.texts.get(field.name, "")
        try:
            if text.startswith(UNREAD) and not field.is_prose:
                for lang in MARKS:  # it failed with one of them
                    field.value(text[1:], lang)
            if field.kind == "words" and (words := _words(design, field.name)):
                yield field, words
            elif text:
                yield field, field.value(text)
            elif field.required:
                raise InputError(notice("value_missing", "this value is missing"), msg("Fill it in."))
        except InputError as error:
            errors[field.name] = error


def _assumed(design: Design) -> Iterator[str]:
    for table in design.tables:
        filled = [field for field in design.house_fields(table) if design.texts.get(field.name)]
        marked = [field.name for field in filled if design.is_assumed(field)]
        is_whole = len(marked) == len(filled) > 0 and (table != "round" or not design.tables.get(SCHEDULE))
        yield from [table] if is_whole else marked


def data_of(design: Design) -> tuple[dict[str, object], dict[str, InputError]]:
    """What a scenario file would hold, and the errors of the fields that cannot be read."""
    errors: dict[str, InputError] = {}
    data: dict[str, Any] = {"category": design.category, "assumed": list(_assumed(design))}
    data |= {"author": author} if (author := design.texts.get("author")) else {}
    data |= {key: words for key in WORDED if (words := _words(design, key))}
    data["slurry"] = {}
    for field, value in _values(design, (*design.house_fields(), *LETTERHEAD.fields), errors):
        _put(data, field.path, value)
    for each in design.taken:
        values = {field.path[0]: value for field, value in _values(design, each.fields, errors)}
        data.setdefault("measure", []).append({"kind": each.name.partition("-")[0]} | values)
    for each in design.tried:
        values = {field.path[0]: value for field, value in _values(design, each.fields, errors)}
        if answer := values.get("meets_protocol"):
            values["meets_protocol"] = ANSWERS.get(str(answer), answer)
        data.setdefault(TRIAL, []).append(values)
    return data, errors


def outgrew_trial(design: Design, earlier: Design) -> bool:
    """Whether it has an own trial of an earlier design, is no longer that design, and does not say so."""
    kept = [each for each in design.tried if each in earlier.tried]
    is_marked = all(design.texts.get(f"{each.name}.design_changed") for each in kept)
    return not is_marked and design_in(data_of(design)[0]) != design_in(data_of(earlier)[0])


def scenario_file(data: dict[str, object]) -> bytes:
    """A scenario that needs no other file. Without a title it is named after its measures."""
    title = data.get("title") or title_of(checked(Scenario, data | {"title": ""})).plain()
    whole = {"format": FORMAT, "parameters": NEWEST_SET, "title": title} | data
    return tomli_w.dumps(whole).encode(errors="replace")
