"""Claims from the IMAER GML that AERIUS exports, versions 1.1 to 6.0, alone or zipped."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.inputs import cells
from stalfactor.inputs.claims import claim_from
from stalfactor.inputs.text import decode, open_zip, read_bytes
from stalfactor.schemas.claims import Claim, OwnTechnique, Situation, Unchecked
from stalfactor.units import DAYS_PER_YEAR

_NEWEST = 6
_HOUSING = ("FarmLodgingEmissionSource", "FarmAnimalHousingSource")


@dataclass
class Application:
    """The claims of one or more files, and the sources that are not animal housing."""

    claims: list[Claim] = field(default_factory=list)
    unchecked: list[Unchecked] = field(default_factory=list)


def is_imaer(path: Path) -> bool:
    """Whether a file is GML or an archive of it, going by its name."""
    return path.suffix.casefold() in (".gml", ".xml", ".zip")


def _parse(data: bytes, path: Path) -> Element:
    """The document with local names for tags. A DTD, and so any entity, is refused."""
    limits.enforce(len(data), limits.XML_BYTES, "bytes", "Export fewer sources, without results.", path)
    depth, namespace = 0, ""
    text = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data, path))
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end"), forbid_dtd=True):
            depth += 1 if event == "start" else -1
            limits.enforce(depth, limits.NESTING, "levels of nesting", "Export the file again.", path)
            if event == "end":
                namespace, _, element.tag = element.tag.rpartition("}")
    except DefusedXmlException:
        raise InputError(
            "the file declares a DTD or entities, which are never resolved",
            "Export it again from AERIUS.",
            file=path,
        ) from None
    except ParseError as error:
        raise InputError(
            f"this is not well-formed XML ({error})", "Export it again from AERIUS.", file=path
        ) from None
    version = re.search(r"imaer\.aerius\.nl/(\d{1,4})", namespace)
    if not version:
        raise InputError("this is not an IMAER file", "Export GML from AERIUS Calculator.", file=path)
    if int(version[1]) > _NEWEST:
        raise InputError(
            f"IMAER {version[1]} is newer than this release reads", "Upgrade stalfactor.", file=path
        )
    return element


def _text(element: Element, *routes: str) -> str:
    return next((found.strip() for route in routes if (found := element.findtext(route))), "")


def _number(element: Element, route: str, problems: list[InputError]) -> Decimal | None:
    text = _text(element, route)
    try:
        return cells.as_number(text) if text else None
    except InputError as error:
        problems.append(InputError(error.problem, error.remedy, place=route.split("/")[0]))
        return None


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
        InputError(f"a factor {unit} cannot be put per year", "Give it per animal, with its numberOfDays.")
    )
    return None


def _line(housing: Element, problems: list[InputError]) -> dict[str, Any]:
    techniques, counted, own = [], [], []
    for system in [*housing.findall("lodgingSystem/*"), *housing.findall("additionalSystem/*")]:
        code = (
            system.get("additionalSystemType")
            or system.get("lodgingSystemType")
            or _text(system, "lodgingSystemType")
        )
        if not code:
            share = _nh3(system, "emissionReductionFactor", problems)
            scrubber = _text(system, "airScrubber") == "true"
            own.append(
                OwnTechnique(
                    description=_text(system, "description"),
                    reduction_pct=share and share * 100,
                    scrubber=scrubber,
                )
            )
            continue
        techniques.append(code)
        if (count := _number(system, "numberOfAnimals", problems)) is not None:
            counted.append((code, count))
            if count < 0:
                problems.append(InputError(f"{count} is out of range", "Correct it.", place=code))
    feeds = [
        measure.get("fodderMeasureType") or _text(measure, "fodderMeasureType")
        for measure in housing.findall("fodderMeasure/*")
    ]
    code = housing.get("farmLodgingType") or housing.get("animalHousingType") or ""
    line = {
        "housing_code": code,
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
            problems.append(InputError(error.problem, error.remedy, place="established"))
    housings = [*source.findall("farmLodging/*"), *source.findall("animalHousing/*")]
    if not housings:
        yield claim_from(
            shared, [*problems, InputError("the source holds no animal housing", "Add it in AERIUS.")]
        )
    for number, housing in enumerate(housings, start=1):
        own = list(problems)
        yield claim_from(shared | _line(housing, own) | {"id": f"{shared['id']}-{number}"}, own)


def _add(application: Application, root: Element, name: str, situation: Situation | None) -> None:
    kind = _text(root, ".//situationType")
    situation = situation or ("permitted" if kind == "REFERENCE" else "requested")
    # Netting and temporary situations belong to other sites, so they are totalled apart.
    farm = "" if kind in ("", "REFERENCE", "PROPOSED") else _text(root, ".//SituationMetadata/name") or kind
    sources = [*root.findall("featureMember/*"), *root.findall("featureMembers/*")]
    for number, source in enumerate(sources, start=1):
        problems: list[InputError] = []
        source_id = _text(source, "identifier/*/localId") or str(number)
        label, stated = _text(source, "label") or source_id, _nh3(source, "emission", problems)
        if source.tag in _HOUSING:
            shared = {"id": source_id, "place": name, "farm": farm, "house": label, "situation": situation}
            application.claims += _claims(
                source, shared | {"group": f"{name}#{number}", "group_kg": stated}, problems
            )
        elif source.find("emission") is not None or "sectorId" in source.attrib:
            application.unchecked.append(
                Unchecked(id=source_id, label=label, kind=source.tag, situation=situation, claimed_kg=stated)
            )


def read_imaer(path: Path, situation: Situation | None = None) -> Application:
    """The sources of a file. A reference situation counts as permitted unless `situation` says otherwise."""
    data = read_bytes(path, limits.XML_BYTES)
    application = Application()
    if not data.startswith(b"PK"):
        _add(application, _parse(data, path), path.name, situation)
        return application
    with open_zip(data, path) as archive:
        members = [
            member
            for member in archive.infolist()
            if member.filename.casefold().endswith((".gml", ".xml")) and "__MACOSX" not in member.filename
        ]
        if not members:
            raise InputError("the archive holds no GML file", "Export GML from AERIUS Calculator.", file=path)
        for member in members:
            inner = Path(f"{path}:{member.filename}")
            limits.enforce(member.file_size, limits.XML_BYTES, "bytes", "Export fewer sources.", inner)
            try:
                content = archive.read(member)
            except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError):
                raise InputError(
                    "the file is damaged or has a password", "Export it again.", file=inner
                ) from None
            _add(application, _parse(content, inner), member.filename, situation)
    return application
