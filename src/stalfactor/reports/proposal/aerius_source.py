"""A recommended factor as an emission source for AERIUS: IMAER 6.0 GML with one custom housing."""

import re
from dataclasses import dataclass
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from stalfactor.errors import InputError
from stalfactor.factors.factor import Factor
from stalfactor.language import Language
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg, notice
from stalfactor.reports.formats.provenance import now
from stalfactor.rounding import trimmed
from stalfactor.schemas.setup import Setup
from stalfactor.version import __version__

_NAMESPACES = {"xmlns:imaer": "http://imaer.aerius.nl/6.0", "xmlns:gml": "http://www.opengis.net/gml/3.2"}
_RD_NEW = "urn:ogc:def:crs:EPSG::28992"
_HOUSING_SECTOR = "4110"
_ID = "ES.1"
# Assumed. A box around the Netherlands in RD coordinates, in metres.
_EAST, _NORTH = (1_000, 300_000), (289_000, 629_000)
_POINT = re.compile(r"\s*([0-9]{1,9}(?:\.[0-9]{1,9})?)\s*,\s*([0-9]{1,9}(?:\.[0-9]{1,9})?)\s*")
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TITLE = 100
_AS_IN_EXAMPLE = msg(
    "Write RD coordinates in metres, without decimal commas or thousands separators, such as 155000,463000."
)

Point = tuple[Decimal, Decimal]


def _is_on_grid(x: Decimal, y: Decimal) -> bool:
    return _EAST[0] <= x <= _EAST[1] and _NORTH[0] <= y <= _NORTH[1]


def rd_point(text: str) -> Point:
    """The coordinates in a text X,Y."""
    if not (found := _POINT.fullmatch(text)):
        problem = notice("coordinates_unreadable", "'{text}' is not two numbers X,Y", text=text[:100])
        raise InputError(problem, _AS_IN_EXAMPLE)
    x, y = map(Decimal, found.groups())
    if not _is_on_grid(x, y):
        raise InputError(
            notice("coordinates_off_grid", "'{text}' lies outside the Netherlands", text=text.strip()),
            msg("Give X first, and then Y.") if _is_on_grid(y, x) else _AS_IN_EXAMPLE,
        )
    return x, y


def _add(parent: Element, route: str, text: str | None = None, **attributes: str) -> Element:
    """Nested IMAER elements. The innermost gets the text and the attributes, and is returned."""
    for name in route.split("/"):
        parent = SubElement(parent, f"imaer:{name}")
    parent.text = text and _NOT_IN_XML.sub(" ", text)
    parent.attrib.update(attributes)
    return parent


def _add_ammonia(parent: Element, name: str, value: Decimal) -> None:
    _add(_add(parent, f"{name}/Emission", substance="NH3"), "value", f"{value:f}")


@dataclass(frozen=True)
class Source:
    """A house with one unlisted system. `animal_type` is its category's code in the Omgevingsregeling."""

    title: object
    animal_type: str
    factor: Decimal
    parameter_set: str
    places: int
    point: Point

    @property
    def total_kg(self) -> Decimal:
        """Its ammonia in a year."""
        return trimmed(self.factor * self.places)

    @property
    def description(self) -> Message:
        """Its arithmetic, and what its factor is worth."""
        return msg(
            "{places} × {factor} = {kg} kg NH3 a year, by parameter set {name}. The factor is an advice and "
            "no listed factor: it needs a decision of the authority (Bal art. 4.824).",
            places=Decimal(self.places),
            factor=self.factor,
            kg=self.total_kg,
            name=self.parameter_set,
        )

    def gml(self, lang: str) -> bytes:
        """The file, with this source as the proposed situation."""
        _ = Language(lang)
        title = _.say(self.title)[:_LONGEST_TITLE]
        root = Element("imaer:FeatureCollectionCalculator", _NAMESPACES | {"gml:id": "NL.IMAER.Collection"})
        about = _add(root, "metadata/AeriusCalculatorMetadata")
        _add(about, "project/ProjectMetadata/year", str(now().year))
        situation = _add(about, "situation/SituationMetadata")
        _add(situation, "name", title)
        _add(situation, "situationType", "PROPOSED")
        _add(about, "gmlCreator", f"stalfactor {__version__}")

        source = _add(root, "featureMember/FarmAnimalHousingSource", sectorId=_HOUSING_SECTOR)
        source.set("gml:id", _ID)
        identifier = _add(source, "identifier/NEN3610ID")
        _add(identifier, "namespace", "NL.IMAER")
        _add(identifier, "localId", _ID)
        _add(source, "label", title)
        _add(source, "description", _.say(self.description))
        geometry = _add(source, "geometry/EmissionSourceGeometry/GM_Point")
        point = SubElement(geometry, "gml:Point", {"srsName": _RD_NEW, "gml:id": f"{_ID}.POINT"})
        SubElement(point, "gml:pos").text = " ".join(f"{each:f}" for each in self.point)
        _add_ammonia(source, "emission", self.total_kg)

        housing = _add(source, "animalHousing/CustomFarmAnimalHousing", animalType=self.animal_type)
        _add(housing, "numberOfAnimals", str(self.places))
        _add(housing, "description", _("Advice, not a listed factor: {title}", title=title))
        _add_ammonia(housing, "emissionFactor", self.factor)
        _add(housing, "emissionFactorType", "PER_ANIMAL_PER_YEAR")
        indent(root)
        return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode() + b"\n"


def source_of(factor: Factor, setup: Setup, law: Law, places: int, point: Point) -> Source:
    """The source for some places at the recommended factor, as it is printed."""
    if factor.recommended is None or factor.basis == "indicative":
        raise InputError(
            notice(
                "gml_without_factor", "there is no factor that is fit for a permit, and so none for AERIUS"
            ),
            msg("Leave out --gml to see why, and what would give one."),
        )
    if not (category := law.category_of(factor.category or "")):
        known = (animals for home in law.lists for each in home.categories for animals in each.animals)
        raise InputError(
            notice("gml_without_animals", "AERIUS needs an animal category of the Omgevingsregeling"),
            msg("Give one of: {names}.", names=", ".join(dict.fromkeys(known))),
            place="category",
        )
    name = setup.parameters.name
    return Source(factor.title, category.code, Decimal(factor.recommended), name, places, point)
