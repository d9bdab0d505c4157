"""A place in a result's JSON, and its value, as a reader of the report knows them."""

import re
from collections.abc import Iterator
from decimal import Decimal

from stalfactor import paths
from stalfactor.messages import Message, joined, msg
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.permits.judgement import VERDICTS

NOTHING = msg("nothing")
# The figures that decisions rest on. Any other is known by the line in which it is printed.
_FIGURES = {
    "factor": msg("factor"),
    "counted_factor": msg("counted factor"),
    "claimed_factor": msg("claimed factor"),
    "factor_without_feed": msg("factor without feed measures"),
    "reference_factor": msg("reference factor"),
    "anchored_factor": msg("anchored factor"),
    "indicative_factor": msg("indicative factor"),
    "recommended": msg("recommended factor"),
    "proposed": msg("proposed factor"),
    "listed_kg": msg("listed factor"),
    "netting_factor": msg("netting factor"),
    "reduction_pct": msg("reduction"),
    "removal_pct": msg("removal"),
    "places": msg("animal places"),
    "total_kg": msg("recomputed emission"),
    "claimed_kg": msg("claimed emission"),
    "nh3_kg": msg("ammonia emission"),
    "measured_kg": msg("measured emission"),
    "model_kg": msg("modelled emission"),
    "mass_kg": msg("mass of the slurry"),
    "volume_l": msg("volume of the slurry"),
    "verdict": msg("verdict"),
    "maximum": msg("maximum value"),
    "meets_maximum": msg("meets the maximum value"),
    "above_maximum": msg("lines above their maximum value"),
    "lines_without_total": msg("lines without a total"),
    "lines_in_doubt": msg("lines in doubt"),
    "parameter_set": msg("parameter set"),
    "parameter_hash": msg("hash of the parameter set"),
    "draws": msg("number of draws"),
    "seed": msg("seed of the draws"),
    **{key: msg("number of lines that are {verdict}", verdict=word) for key, word in VERDICTS.items()},
}
_KNOWN_PARTS = {
    "rows",
    "houses",
    "farms",
    "situations",
    "difference",
    "verdicts",
    "annex",
    "groups",
    "systems",
}
_KNOWN_PARTS |= {"interval", "recommended_interval"}
_ENDS = (msg("lower end of the interval"), msg("upper end of the interval"))
# The words for a record, by the key that names it.
_RECORDS = {
    "id": msg("row '{name}'"),
    "code": msg("system {name}"),
    "farm": msg("farm '{name}'"),
    "house": msg("house '{name}'"),
}


def _record(data: object) -> Iterator[Message | str]:
    if not isinstance(data, dict):
        return
    if data.get("situation") in SITUATIONS:
        yield data.get("situation_name") or SITUATIONS[data["situation"]]
    for key, words in _RECORDS.items():
        if isinstance(name := data.get(key), str) and name:
            yield Message(words.template, (("name", name[:100]),))
            if key == "id":
                return


def owner(results: object, path: paths.Path) -> Message | str:
    """The row, house or situation that a figure belongs to. One of the whole result has none."""
    names = [name for depth in range(1, len(path)) for name in _record(paths.find(results, path[:depth]))]
    names += [msg("difference with the permitted situation")] * ("difference" in path)
    return joined(", ", *names) if names else ""


def label(path: paths.Path) -> Message | None:
    """What a figure is, if it is one that has a name."""
    if not path or isinstance(path[-1], str):
        return _FIGURES.get(str(path[-1])) if path else None
    if path[-1] in (0, 1) and any("interval" in str(part) for part in path[-3:]):
        return joined(", ", label(path[:-1]) or "", _ENDS[path[-1]])
    return None


def is_known(path: paths.Path) -> bool:
    """Whether a reader can tell a figure by its name alone. The factor of some step has only its line."""
    return label(path) is not None and (len(path) == 1 or path[0] in _KNOWN_PARTS)


def value(given: object) -> object:
    """A value of the JSON, to go into a message."""
    if isinstance(given, bool):
        return msg("yes") if given else msg("no")
    if isinstance(given, Message):
        return given
    text = f"{given:.10g}" if isinstance(given, float) else str(given)[:80]
    if re.fullmatch(r"-?\d+([.,]\d+)?", text):
        return Decimal(text.replace(",", "."))
    return NOTHING if given in (None, "") else VERDICTS.get(text, text)
