"""The headers that instruments and people give to measured quantities, and the units in them."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from stalfactor.tables.cells import slug
from stalfactor.tables.headers import Heading
from stalfactor.units import ZERO_CELSIUS_K


@dataclass(frozen=True)
class Unit:
    """A unit, and the way from it to the program's own: the one that `suffix` names in a column's key."""

    name: str
    suffix: str
    factor: float = 1
    offset: float = 0
    normal: bool = False  # its cubic metres are at 0 °C


_M3 = "n?m_?3"
_NORMAL = re.compile(r"(?:(?<![^_])|(?<=g))nm_?3")
_GAS_UNITS = {
    "ppmv?|umol_mol": Unit("ppm", "ppm"),
    "ppbv?|nmol_mol": Unit("ppb", "ppm", 1e-3),
    "(?:vol_)?pct": Unit("%", "ppm", 1e4),
    f"mg_*{_M3}": Unit("mg/m³", "mg_m3"),
    f"(?:ug|mcg|microgram)_*{_M3}": Unit("µg/m³", "mg_m3", 1e-3),
    f"g_*{_M3}": Unit("g/m³", "mg_m3", 1e3),
}
_FLOW_UNITS = {
    f"{_M3}_?(?:h|hr|hour|u|uur)(?:_?1)?|cmh": Unit("m³/h", "m3_h"),
    f"{_M3}_?min(?:_?1)?": Unit("m³/min", "m3_h", 60),
    f"{_M3}_?(?:s|sec)(?:_?1)?": Unit("m³/s", "m3_h", 3600),
    f"{_M3}_?(?:d|day|dag)(?:_?1)?": Unit("m³/d", "m3_h", 1 / 24),
    "l_(?:s|sec)(?:_?1)?": Unit("L/s", "m3_h", 3.6),
    "cfm|ft3_min": Unit("cfm", "m3_h", 0.3048**3 * 60),
}
_TEMPERATURE_UNITS = {
    "(?:deg_?|graden_|o)?c|celsius": Unit("°C", "c"),
    "(?:deg_?)?k|kelvin": Unit("K", "c", 1, -ZERO_CELSIUS_K),
    "(?:deg_?)?f|fahrenheit": Unit("°F", "c", 1 / 1.8, -32 / 1.8),
}
_UNITS = {"ventilation": _FLOW_UNITS, "temperature": _TEMPERATURE_UNITS}
_QUANTITIES = {
    "nh3": "nh_?3|ammonia|ammoniak",
    "ch4": "ch_?4|methane|methaan",
    "n2o": "n_?2_?o|lachgas|nitrous_oxide",
    "ventilation": "ventilation|ventilatie(?:debiet)?|vent|(?:lucht)?debiet|(?:air_?)?flow|q",
    "temperature": "temperature|(?:stal|afdelings)?temperatuur|temp|t|air_?t",
}
INLET = (
    "inlet|inlaat|ingaande?|incoming|intake|buiten(?:lucht)?|outside|outdoor|amb(?:ient)?|background|"
    "achtergrond"
)
_PER = {
    "animal": "animals?|dier(?:en)?|head|pig|varken|vleesvarken|big|sow|zeug|cow|koe|calf|kalf|bird|hen|kip",
    "place": "(?:animal_|pig_)?places?|(?:dier)?plaats(?:en)?|dp",
}
# Words that change nothing about what a column holds.
_IDLE = re.compile(
    r"avg|average|mean|gem|gemiddelde?|smp|conc|concentration|concentratie|rate|total|totaal|air|lucht|dry|raw|"
    r"room|barn|house|stal|stallucht|afdeling|indoor|inside|binnen|exhaust|outlet|uit|uitgaande?|afvoer|\d{1,2}"
)
# An analyser's letter for a filter, and the CAS number of a gas.
_CATALOGUED = re.compile(r"^[A-E]: |\b\d{2,5}-\d\d-\d\b")


@dataclass(frozen=True)
class Meaning:
    """What a header says: a quantity such as nh3_inlet, any unit, and the words that were not understood."""

    quantity: str
    unit: Unit | None
    rest: tuple[str, ...] = ()

    @property
    def key(self) -> str | None:
        """The program's column."""
        return f"{self.quantity}_{self.unit.suffix}" if self.unit else None


def _words(text: str) -> str:
    text = _CATALOGUED.sub(" ", text)
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    words = re.sub(r"(?<![^_])per_", "", slug(spaced).replace("μ", "u"))
    return re.sub(r"g(_nh3|_n2o)?_n_(n?m_?3)", r"g\1_\2_n", words)  # mg N/m³ is of the nitrogen


def _take(pattern: str, words: str) -> tuple[int | None, str]:
    """Where some whole words last stand, and the words with those blanked."""
    whole = re.compile(rf"(?<![^_])(?:{pattern})(?![^_])")
    starts = [found.start() for found in whole.finditer(words)]
    return max(starts, default=None), whole.sub(lambda found: "_" * len(found[0]), words)


def _unit(quantity: str, words: str) -> tuple[Unit | None, str]:
    """The last unit in some words, and the other words."""
    found = {}
    for pattern, unit in _UNITS.get(quantity, _GAS_UNITS).items():
        at, rest = _take(pattern, words)
        if at is not None:
            normal = "m³" in unit.name and _NORMAL.search(words, at) and not _NORMAL.search(rest, at)
            found[at] = replace(unit, name=unit.name.replace("m³", "Nm³"), normal=True) if normal else unit
        words = rest
    return found[max(found)] if found else None, words


def _per(words: str) -> tuple[str, str]:
    for name in ("place", "animal"):
        at, rest = _take(f"(?:{_PER[name]})(?:_1)?", words)
        if at is not None:
            return name, rest
    return "", words


def with_basis(unit: Unit, per: str) -> Unit:
    """A flow for the room, or for each `animal` or `place`."""
    return replace(unit, suffix="_".join(filter(None, ("m3_h", per))))


def basis_of(unit: Unit) -> str:
    """What a flow is given for: `animal`, `place`, or nothing for the room."""
    return unit.suffix.removeprefix("m3_h").lstrip("_") if unit.suffix.startswith("m3_h") else ""


@lru_cache(maxsize=1_000)
def meaning(text: str, quantity: str = "") -> Meaning | None:
    """What some words say. Where the `quantity` is known, they need not name it."""
    words = _words(text[:200])
    named = [name for name, pattern in _QUANTITIES.items() if _take(pattern, words)[0] is not None]
    if not (base := quantity.removesuffix("_inlet") or next(iter(named), "")):
        return None
    unit, words = _unit(base, _take(_QUANTITIES[base], words)[1])
    inlet = None
    if base == "ventilation":
        per, words = _per(words)
        unit = unit and with_basis(unit, per)
    elif base != "temperature":
        inlet, words = _take(INLET, words)
    rest = tuple(word for word in words.split("_") if word and not _IDLE.fullmatch(word))
    return Meaning(quantity or base + "_inlet" * (inlet is not None), unit, rest)


def whole(heading: Heading) -> str:
    """A header with its line of units, which comes last and so counts."""
    return heading.text if heading.text.endswith(heading.unit) else f"{heading.text} {heading.unit}"


def stated(heading: Heading) -> str:
    """What stands where a unit would: the line of units, or else the last brackets."""
    return heading.unit or "".join(re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading.text)[-1:])


def has_foreign_unit(heading: Heading, quantity: str) -> bool:
    """Whether a header gives a unit that cannot be converted, such as mV, % of a fan, or m³/h for each kg."""
    found = meaning(stated(heading), quantity)
    foreign = {"pct", "v", "mv", "volt", "volts", "ma", "hz", "rpm", "pa", "kg", "g", "mg", "lu", "gve", "m2"}
    foreign |= {"m", "m3", "l", "n", "mol", "ppt", "ppm", "ppb"}
    return bool(found and foreign.intersection(found.rest))
