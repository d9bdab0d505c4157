"""Claims from the IMAER GML that AERIUS exports, versions 1.1 to 6.0."""

import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from stalfactor import limits
from stalfactor.applications.aerius_exports import carries_gml, documents
from stalfactor.applications.claim_values import claim_from
from stalfactor.errors import InputError
from stalfactor.file_access import decode
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim, OwnTechnique, Unchecked
from stalfactor.schemas.reading import Reading, Remark
from stalfactor.tables import cells
from stalfactor.units import DAYS_PER_YEAR

_NEWEST = 6
_HOUSING = ("FarmLodgingEmissionSource", "FarmAnimalHousingSource")
_HOUSING_SECTOR = "4110"
_HOUSE = re.compile(r"\w*stal(?:len)?\b|\bstal\d|dierenverblijf|huisvesting|\bH[A-L]\d\.\d", re.IGNORECASE)
_BY_A_HOUSE = re.compile(
    r"opslag|silo|bassin|mestplaat|\bbouw|aanleg|sloop|verkeer|werktuig|ketel", re.IGNORECASE
)
_LINES = ("farmLodging", "animalHousing")
# The elements in a housing source that are read, or known to say nothing of its animals.
_ONCE = {
    *("label", "description", "established", "numberOfAnimals", "numberOfDays", "animalType", "airScrubber"),
    *("emissionFactorType", "farmLodgingSystemDefinitionType", "lodgingSystemType", "fodderMeasureType"),
}
_EMISSIONS = ("emission", "emissionFactor", "emissionReductionFactor")
_SITE = ("identifier", "emissionSourceCharacteristics", "jurisdictionId", "geometry", "boundedBy")
_LISTS = ("lodgingSystem", "additionalSystem", "fodderMeasure")
_EXPORT_AGAIN = msg("Export it again from AERIUS.")


@dataclass
class Part:
    """One situation of a file: its claims, and its sources that are not animal housing."""

    name: str
    file: str
    stated_type: str = ""
    netting_factor: Decimal | None = None
    claims: list[Claim] = field(default_factory=list)
    unchecked: list[Unchecked] = field(default_factory=list)


def is_imaer(path: Path) -> bool:
    """Whether a file is GML or an archive, going by its name, or a PDF that carries GML."""
    suffix = path.suffix.casefold()
    return carries_gml(path) if suffix == ".pdf" else suffix in (".gml", ".xml", ".zip")


def _parse(data: bytes, path: Path) -> Element:
    """The document with local names for tags. A DTD, and so any entity, is refused."""
    limits.enforce(
        len(data), limits.XML_BYTES, msg("bytes"), msg("Export fewer sources, without results."), path
    )
    depth, namespace = 0, ""
    text = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data, path))
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end"), forbid_dtd=True):
            depth += 1 if event == "start" else -1
            limits.enforce(depth, limits.NESTING, msg("levels of nesting"), _EXPORT_AGAIN, path)
            if event == "end":
                namespace, _, element.tag = element.tag.rpartition("}")
    except DefusedXmlException:
        raise InputError(
            notice("xml_entities_refused", "the file declares a DTD or entities, which are never resolved"),
            _EXPORT_AGAIN,
            file=path,
        ) from None
    except ParseError as error:
        raise InputError(
            notice("malformed_xml", "this is not well-formed XML"),
            _EXPORT_AGAIN,
            place=msg("line {line}", line=error.position[0]),
            file=path,
        ) from None
    version = re.search(r"imaer\.aerius\.nl/(\d{1,4})", namespace)
    if not version:
        raise InputError(
            notice("not_imaer", "this is not an IMAER file"),
            msg("Export GML from AERIUS Calculator."),
            file=path,
        )
    if int(version[1]) > _NEWEST:
        raise InputError(
            notice("imaer_too_new", "IMAER {version} is newer than this release reads", version=version[1]),
            msg("Upgrade stalfactor."),
            file=path,
        )
    return element


def _text(element: Element, *routes: str) -> str:
    return next((found.strip() for route in routes if (found := element.findtext(route))), "")


def _number(element: Element, route: str, problems: list[InputError]) -> Decimal | None:
    text = _text(element, route)
    try:
        return cells.as_number(text) if text else None
    except InputError as error:
        problems.append(InputError(error.coded_problem, error.remedy, place=route.split("/")[0]))
        return None


def _out_of_range(value: Decimal, place: str) -> InputError:
    return InputError(
        notice("claim_out_of_range", "{value} is out of range", value=value), msg("Correct it."), place=place
    )


def _nh3(element: Element, tag: str, problems: list[InputError]) -> Decimal | None:
    return _number(element, f"{tag}/Emission[@substance='NH3']/value", problems)


def _own_factor(housing: Element, problems: list[InputError]) -> Decimal | None:
    """The factor of a custom housing, per year."""
    factor, unit = _nh3(housing, "emissionFactor", problems), _text(housing, "emissionFactorType")
    if factor is None or unit in ("", "PER_ANIMAL_PER_YEAR"):
        return factor
    days = _number(housing, "numberOfDays", problems)
    if unit == "PER_ANIMAL_PER_DAY" and days is not None and 0 <= days <= DAYS_PER_YEAR + 1:
        return factor * days
    problems.append(
        InputError(
            notice("factor_not_yearly", "a factor {unit} cannot be put per year", unit=unit[:100]),
            msg("Give it per animal, with its numberOfDays."),
        )
    )
    return None


def _unread(element: Element, lists: Sequence[str]) -> list[InputError]:
    """A problem for what an element holds and is not read, since that might change its emission."""
    counts = Counter(child.tag for child in element)
    names = [
        tag
        for tag, count in counts.items()
        if tag not in (*lists, *_SITE, *_EMISSIONS) and (tag not in _ONCE or count > 1)
    ]
    names += [tag for tag in _EMISSIONS if len(element.findall(f"{tag}/Emission[@substance='NH3']")) > 1]
    names += [child.tag for child in element if child.tag in lists and not len(child)]  # a link to elsewhere
    if not names:
        return []
    problem = notice(
        "imaer_content_unread", "{names} is unknown here, empty or given twice", names=", ".join(names)[:200]
    )
    return [InputError(problem, _EXPORT_AGAIN)]


def _system_number(element: Element) -> str:
    """The number of a system's description. A system without one has a word there, such as Overig."""
    text = _text(element, "farmLodgingSystemDefinitionType")
    return text if any(map(str.isdigit, text)) else ""


def _line(housing: Element, problems: list[InputError]) -> dict[str, Any]:
    techniques, counted, own = [], [], []
    problems += _unread(housing, _LISTS)
    for each in (each for tag in _LISTS for each in housing.findall(f"{tag}/*")):
        problems += _unread(each, ())
    for system in [*housing.findall("lodgingSystem/*"), *housing.findall("additionalSystem/*")]:
        code = (
            system.get("additionalSystemType")
            or system.get("lodgingSystemType")
            or _text(system, "lodgingSystemType")
        )
        if not code:
            share = _nh3(system, "emissionReductionFactor", problems)
            scrubber = _text(system, "airScrubber") in ("true", "1")
            own.append(
                OwnTechnique(
                    description=_text(system, "description"),
                    reduction_pct=share and share * 100,
                    scrubber=scrubber,
                )
            )
            continue
        techniques.append(f"{code} ({number})" if (number := _system_number(system)) else code)
        if (count := _number(system, "numberOfAnimals", problems)) is not None:
            counted.append((code, count))
            if count < 0:
                problems.append(_out_of_range(count, code))
    feeds = [
        measure.get("fodderMeasureType") or _text(measure, "fodderMeasureType") or measure.tag
        for measure in housing.findall("fodderMeasure/*")
    ]
    code = housing.get("farmLodgingType") or housing.get("animalHousingType") or ""
    line = {
        "housing_code": code,
        "system_number": (code and _system_number(housing)) or None,
        "description": "" if code else _text(housing, "description") or housing.tag,
        "places": _number(housing, "numberOfAnimals", problems),
        "claimed_factor": None if code else _own_factor(housing, problems),
        "techniques": " + ".join(techniques),
        "feed_measures": " + ".join(feeds),
        "own_techniques": tuple(own),
        "technique_places": tuple(counted),
    }
    return {key: value for key, value in line.items() if value is not None}


def _claims(source: Element, shared: dict[str, Any], problems: list[InputError]) -> Iterator[Claim]:
    if established := _text(source, "established"):
        try:
            shared["built"] = cells.as_period(established[:10])
        except InputError as error:
            problems.append(InputError(error.coded_problem, error.remedy, place="established"))
    problems += _unread(source, _LINES)
    housings = [each for tag in _LINES for each in source.findall(f"{tag}/*")]
    if not housings:
        yield claim_from(
            shared,
            [
                *problems,
                InputError(
                    notice("source_without_housing", "the source holds no animal housing"),
                    msg("Add it in AERIUS."),
                ),
            ],
        )
    for number, housing in enumerate(housings, start=1):
        own = list(problems)
        yield claim_from(shared | _line(housing, own) | {"id": f"{shared['id']}-{number}"}, own)


def _housing_sign(source: Element, label: str, stated: Decimal | None) -> Message | None:
    """Why a source that names no animals is taken for animal housing."""
    if source.tag.endswith("Source") and source.get("sectorId", "").strip() == _HOUSING_SECTOR:
        return msg("sector {sector} is animal housing", sector=_HOUSING_SECTOR)
    named = source.tag == "EmissionSource" and _HOUSE.search(label[:200])
    if stated and named and not _BY_A_HOUSE.search(label[: named.start()]):
        return msg("'{label}' emits ammonia and is named as animal housing", label=label[:200])
    return None


def _without_animals(
    shared: dict[str, Any], stated: Decimal | None, sign: Message, problems: list[InputError]
) -> Claim:
    """A plain source states an emission, and nothing to recompute it from."""
    lacking = InputError(
        notice(
            "housing_without_system",
            "{sign}, but the source names no housing system and no animals",
            sign=sign,
        ),
        msg("Ask for its code and its places."),
    )
    claim = claim_from(shared | ({} if stated is None else {"claimed_kg": stated}), [lacking, *problems])
    claim.problem_keys = ("housing_code", *claim.problem_keys[1:])
    return claim


def _tell_the_rest(root: Element, sources: list[Element], file: str, remarks: list[Remark]) -> None:
    """Quote what the applicant wrote about a house. Animals outside the sources are a doubt."""
    for source in filter(_is_housing, sources):
        coded = [
            each for tag in _LINES for each in source.findall(f"{tag}/*") if each.tag.startswith("Standard")
        ]
        label = _text(source, "label")[:200]
        texts = [_text(each, "description") for each in (source, *coded)]
        texts += [f"numberOfDays {days}" for each in coded if (days := _text(each, "numberOfDays"))]
        for text in filter(None, texts):
            said = notice("text_unused", "Not used: {text}", text=text[:2_000])
            remarks.append(Remark(text=Text.said(said.at(file, label))))
    read = {each for source in sources if _is_housing(source) or _is_source(source) for each in source.iter()}
    linked = any(not len(member) and member.attrib for member in root.iterfind("featureMember"))
    if linked or any(each not in read for each in root.iter("numberOfAnimals")):
        said = notice(
            "imaer_sources_unread", "There are sources or animals outside the file's own list of sources."
        )
        remarks.append(Remark(text=Text.said(said.then(_EXPORT_AGAIN).at(file)), weight="doubt"))


def _is_housing(source: Element) -> bool:
    return source.tag in _HOUSING or any(child.tag in _LINES for child in source)


def _is_source(feature: Element) -> bool:
    return feature.find("emission") is not None or "sectorId" in feature.attrib


def _part(root: Element, file: str, position: int, remarks: list[Remark]) -> Part:
    for other in root.findall(".//otherSituation"):  # only named here, with a type of its own
        other.clear()
    kind = _text(root, ".//situationType").upper()
    name = _text(root, ".//SituationMetadata/name", ".//situationName") or file
    part = Part(name[:200], file, kind[:100], _number(root, ".//nettingFactor", []))
    sources = [*root.findall("featureMember/*"), *root.findall("featureMembers/*")]
    _tell_the_rest(root, sources, file, remarks)
    for number, source in enumerate(sources, start=1):
        problems: list[InputError] = []
        source_id = _text(source, "identifier/*/localId") or str(number)
        label, stated = _text(source, "label") or source_id, _nh3(source, "emission", problems)
        shared = {"id": source_id, "place": file, "house": label}
        if stated is not None and stated < 0:
            problems.append(_out_of_range(stated, "emission"))
        if _is_housing(source):
            part.claims += _claims(
                source, shared | {"group": f"{position}#{number}", "group_kg": stated}, problems
            )
        elif sign := _housing_sign(source, label, stated):
            part.claims.append(_without_animals(shared, stated, sign, problems))
        elif _is_source(source):
            part.unchecked.append(
                Unchecked(
                    id=source_id, label=label, kind=source.tag, situation="requested", claimed_kg=stated
                )
            )
    return part


def read_imaer(path: Path) -> tuple[list[Part], Reading]:
    """The situations of a file, each with the type that it states, and what was passed over."""
    remarks: list[Remark] = []
    parts = [
        _part(_parse(document.content, document.path), document.name, position, remarks)
        for position, document in enumerate(documents(path, remarks))
    ]
    if not any(part.claims or part.unchecked for part in parts):
        raise InputError(
            notice("no_sources", "the file holds no sources"),
            msg("Export a situation with its sources."),
            file=path,
        )
    return parts, Reading(file=path.name, remarks=remarks)
