"""An error in a design's scenario file, put beside the field that caused it and in the words of the form."""

import re
from collections.abc import Callable

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.web.designs.design_form import Design, reference
from stalfactor.web.designs.form_fields import TRIAL, Field, kind_of

_MOST_TRIES = 8  # each may compute the design once more
_LONGEST_QUOTE = 40
# The problems that quote a value as a file spells it, or whose remedy is about that spelling.
_ABOUT_SPELLING = ("value_unusable", "unknown_choice", "not_a_range")


def _named(design: Design, place: str) -> list[str]:
    """The fields or groups that the place of an error can mean. One without a number can mean several."""
    if found := re.match(rf"(measure|{TRIAL})\[(\d+)\]", place):
        chosen = design.tried if found[1] == TRIAL else design.taken
        place = place.replace(found[0], chosen[int(found[2]) - 1].name)
    names = [each.name for each in design.groups] + [each.name for each in design.fields]
    general = {name: re.sub(r"\[\d+\]", "", name) for name in names}
    general |= {field.name: f"measure.{field.path[0]}" for each in design.taken for field in each.fields}
    if place not in names and (like := [name for name in names if general[name] == place]):
        return like
    return [max((name for name in names if paths.is_under(place, [name])), key=len, default="")]


def _cause(design: Design, error: InputError, failure: Callable[[Design], InputError | None]) -> str:
    """A check of several values names one of them. The cause is the changed one without which it passes."""
    named, usual = _named(design, error.place), reference(design.category)
    typed = design.changed(design.fields)
    own = [each.name for each in typed if each.name in named]
    if own == named:
        return own[-1]
    table = re.split(r"[.\[]", named[0])[0]
    typed.sort(key=lambda each: (not paths.is_under(each.name, named), not each.name.startswith(table)))
    helping = []
    for field in [each for each in typed if each.name in usual.texts and not each.is_prose][:_MOST_TRIES]:
        if not (other := failure(design.with_fields_of(usual, [field]))):
            return field.name
        if (other.code, other.place) != (error.code, error.place):  # there may be a second error
            helping.append(field.name)
    return helping[0] if helping else (own or named)[-1]


def _reworded(error: InputError, field: Field, typed: str) -> InputError:
    if error.code == "series_length_wrong":
        return InputError(error.coded_problem, msg("Give one number, start; end, or a number for each day."))
    if error.code not in _ABOUT_SPELLING:
        return error
    quote = typed[:_LONGEST_QUOTE] + "…" * (len(typed) > _LONGEST_QUOTE)
    problem = notice("value_unusable", "{value} cannot be used", value=f"'{quote}'")
    if field.choices:
        return InputError(problem, msg("Choose one from the list."))
    if error.code == "not_a_range":
        return InputError(problem, msg("Give the lowest first: lowest; highest."))
    return InputError(problem, error.remedy)


def placed(
    design: Design, error: InputError, lang: str, failure: Callable[[Design], InputError | None]
) -> tuple[str, InputError]:
    """The field or group to show an error at, if any, and that error. `failure` tries another design."""
    if error.code in ("measure_given_twice", "scrubber_after_scrubber"):
        kinds = [each.name.partition("-")[0] for each in design.taken]
        twice = [each for each, kind in zip(design.taken, kinds, strict=True) if kinds.count(kind) > 1]
        last = [each for each in twice if not kind_of(each.name).adds_up][-1]
        return last.name, InputError(
            notice("measure_chosen_twice", "this measure is chosen twice"), msg("Untick one.")
        )
    name = _cause(design, error, failure)
    field = next((each for each in design.fields if each.name == name), None)
    if field and not paths.is_under(name, _named(design, error.place)):
        problem = msg("this value does not fit the other inputs ({problem})", problem=error.problem)
        return name, InputError(error.coded_problem.worded(problem), _reworded(error, field, "").remedy)
    return name, _reworded(error, field, design.shown(field, lang)) if field else error
