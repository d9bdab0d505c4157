"""Parameter sets and the equation files."""

from functools import cache
from pathlib import Path

from stalfactor.built_in_files import built_in
from stalfactor.errors import InputError, suggest
from stalfactor.inputs.toml_files import Chain, Data, merge, read_as, read_chain
from stalfactor.messages import msg, notice
from stalfactor.schemas.categories import LABELS
from stalfactor.schemas.equations import Catalogue
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.shipped import TABLES

DEFAULT_SET = "wlr-2018"  # for whatever names no set, so that it computes as released
FIRST_WEIGHING_SET = "field-2026"  # what validate sets beside that one, as released
NEWEST_SET = "field-2026-3"
# The set that has all the keys of each model.
_STANDARDS = {"wlr": DEFAULT_SET, "field": "field-2026", "field_guarded": "field-2026-3"}
_PROVENANCE = ("source", "assumed", "note")


def _entries(data: Data) -> dict[tuple[str, str], Data]:
    sections = data.get("values")
    return {
        (section, key): entry
        for section, entries in (sections.items() if isinstance(sections, dict) else ())
        if isinstance(entries, dict)
        for key, entry in entries.items()
        if isinstance(entry, dict)
    }


def _extend(base: Data, own: Data) -> Data:
    """A changed value keeps its unit and bounds, but must bring its own source."""
    merged = merge({key: value for key, value in base.items() if key in ("values", "model", "trials")}, own)
    inherited = _entries(base)
    for (section, key), entry in _entries(own).items():
        if (old := inherited.get((section, key))) and entry.get("value", old.get("value")) != old.get(
            "value"
        ):
            merged["values"][section][key] = {
                name: old[name] for name in old if name not in _PROVENANCE
            } | entry
    return merged


def _read(chain: Chain) -> ParameterSet:
    return chain.build(ParameterSet, chain.merged(_extend))


@cache
def _built_in_set(name: str) -> ParameterSet:
    return _read(read_chain(built_in("parameters")[name], "parameters"))


def read_parameters(path: Path) -> ParameterSet:
    """A set. One of the user's own may use neither a built-in name nor a key that no calculation reads."""
    if path in built_in("parameters").values():
        return _built_in_set(path.stem)
    chain = read_chain(path, "parameters")
    with chain.blaming():
        return _checked_own(_read(chain))


def _checked_own(own: ParameterSet) -> ParameterSet:
    released, standard = built_in("parameters"), _built_in_set(_STANDARDS[own.model])
    if own.trials != standard.trials:
        raise InputError(
            notice("model_set_by_parent", "the model and its trials come with the set that is extended"),
            msg(
                'Remove this key and write extends = "{name}". Add trials of your own with --trials.',
                name=standard.name,
            ),
            place="trials" if own.trials else "model",
        )
    if own.name in released and own != _built_in_set(own.name):
        raise InputError(
            notice("released_set_name", "'{name}' is the name of a released set", name=own.name),
            msg("Give a changed set its own name."),
            place="name",
        )
    everywhere = {key for entries in standard.values.values() for key in entries}
    for section, entries in own.values.items():
        if section not in standard.values and section not in LABELS:
            raise InputError(
                notice("unknown_parameter_section", "this section is unknown"),
                suggest(section, standard.values),
                place=f"values.{section}",
            )
        known = everywhere if section in LABELS else standard.values[section]
        for key in entries.keys() - known:
            raise InputError(
                notice("parameter_not_in_section", "this section has no such parameter"),
                suggest(key, known),
                place=f"values.{section}.{key}",
            )
    return own


@cache
def read_catalogue(model: str) -> Catalogue:
    """The symbols of one model."""
    return read_as(Catalogue, TABLES / "equations" / f"{model}.toml")
