"""Jobs for single factors, herds and editions."""

from pathlib import Path

from stalfactor.built_in_files import built_in, is_file, locate
from stalfactor.errors import InputError, located
from stalfactor.inputs.derivation_files import excretion_named, read_derivation, read_excretion
from stalfactor.inputs.list_files import read_lists
from stalfactor.inputs.scenario_files import read_pig_file, read_scenario
from stalfactor.inputs.toml_files import Data, extend, read_chain, read_toml
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.jobs.row_files import RowReader
from stalfactor.law.codes import split
from stalfactor.law.listed_factors import listed_factor
from stalfactor.law.lookup import Law
from stalfactor.measurements.campaign_files import read_campaign
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import EditionJob, FactorJob, HerdJob, Row
from stalfactor.schemas.scenario import Scenario

DEFAULT_EDITION = "2026"  # for a call that names none, so that it computes as released
LATEST_EDITION = "2026-2"
_SETUP_KEYS = ("parameters", "reference_housing", "rounding", "draws", "seed", "trials")


def factor_job(row: Row, options: Options) -> FactorJob:
    """The job of one row."""
    return FactorJob(setup=make_setup([row], options), row=row)


def scenario_job(path: Path, options: Options) -> FactorJob:
    """A scenario, for the pig-house model."""
    return factor_job(Row(id=path.stem, scenario=read_scenario(path)), options)


def derivation_job(
    path: Path, options: Options, excretion: str | Path | None = None, year: int | None = None
) -> FactorJob:
    """A derivation. An excretion table or a year takes the place of the file's own."""
    table = read_excretion(locate(excretion, "excretion"), year) if excretion else None
    return factor_job(Row(id=path.stem, derivation=read_derivation(path, table, year)), options)


def _pig_row(path: Path, method: str | None = None) -> Row:
    subject = read_pig_file(path)
    return checked(
        Row,
        {"id": path.stem}
        | ({"scenario": subject, "method": method} if isinstance(subject, Scenario) else {"slurry": subject}),
    )


def slurry_job(path: Path, options: Options) -> FactorJob | HerdJob:
    """A slurry file, an ordinary scenario, or a herd of them."""
    data = read_toml(path)
    if "group" not in data:
        return factor_job(_pig_row(path, "slurry_model"), options)
    entries, places = data.pop("group"), []
    for number, entry in enumerate(entries if isinstance(entries, list) else (), start=1):
        if isinstance(entry, dict):
            places.append(entry.pop("places", None))
            entry.setdefault("id", str(entry.get("slurry") or entry.get("scenario") or number))
            entry["method"] = "slurry_model"
    rows = RowReader(path).rows(entries, "group")
    groups = [
        {"row": row} | ({} if count is None else {"places": count})
        for count, row in zip(places, rows, strict=True)
    ]
    with located(path):
        return checked(
            HerdJob, {"title": path.stem} | data | {"setup": make_setup(rows, options), "group": groups}
        )


def any_factor_job(path: Path, options: Options) -> FactorJob:
    """The job of a file of any kind that gives one factor."""
    keys = (
        read_chain(path, "scenarios", "derivations", "slurry").merged().keys()
        if path.suffix.casefold() == ".toml"
        else {"file"}
    )
    if "file" in keys:
        return factor_job(Row(id=path.stem, campaign=read_campaign(path)), options)
    return derivation_job(path, options) if "method" in keys else factor_job(_pig_row(path), options)


def _with_listed(row: Row, law: Law) -> Row:
    """A printed factor wins over one that follows from the rules, and the newer list over the older."""
    found = []
    for key in ("omgevingsregeling", "rav"):
        if code := getattr(row, key):
            with located("", key):
                found.append(listed_factor(law, code))
    return row.changed(listed=min(found, key=lambda listed: len(split(listed.code)) > 1, default=None))


def _refuse_other_animals(row: Row, law: Law) -> None:
    """A pig row would be held against the listed factor of other animals."""
    subject = row.scenario or row.slurry
    for key in ("omgevingsregeling", "rav"):
        if subject and (code := getattr(row, key)):
            category = law.category_above(split(code)[0])
            if category and subject.category not in category.animals:
                raise InputError(
                    notice(
                        "row_code_other_animals",
                        "{code} is no code for {category}",
                        code=code,
                        category=subject.category,
                    ),
                    msg("Correct the code, or name another scenario."),
                    place=key,
                )


def _extend(base: Data, own: Data) -> Data:
    """A new edition brings its own name, and its rounding replaces the inherited one whole."""
    merged = extend({key: value for key, value in base.items() if key != "name"}, own)
    if "rounding" in own:
        merged["rounding"] = own["rounding"]
    return merged


def edition_job(path: Path, options: Options) -> EditionJob:
    """An edition with every file that it names read in."""
    chain = read_chain(path, "editions")
    data = chain.merged(_extend)
    lists = data.pop("lists", [])
    with located(chain.holder("lists"), "lists"):
        if not isinstance(lists, list) or not all(isinstance(name, str) for name in lists):
            raise InputError(
                notice("not_a_list", "this is not a list"), msg('Write lists = ["folder", ...].')
            )
        beside = chain.holder("lists").parent
        own = [beside / name if is_file(beside / name / "list.toml") else name for name in lists]
        law = Law(read_lists([*own, *options.lists], ["omgevingsregeling", "rav"]))
    excretion = (
        excretion_named(data.pop("excretion"), chain.holder("excretion")) if "excretion" in data else None
    )
    rows: dict[str, Row] = {}
    for file, layer in reversed(chain.layers):
        if "row" in layer or len(chain.layers) == 1:
            found = RowReader(file, excretion).rows(layer.get("row"), "row")
            for number, row in enumerate(found, start=1):
                with located(file, f"row[{number}]"):
                    if any(other.id == row.id for other in found[: number - 1]):
                        raise InputError(
                            notice("row_id_used_twice", "the id '{id}' is used twice", id=row.id),
                            msg("Give each row its own."),
                        )
                    rows[row.id] = _with_listed(row, law)
    stated = {key: data.pop(key) for key in _SETUP_KEYS if key in data}
    if "setup" in data:
        raise InputError(
            notice("unknown_key", "this key is unknown"), msg("Remove it."), place="setup", file=path
        )
    setup = make_setup(rows.values(), options, law, stated, path)
    for row in rows.values() if setup.evidence else ():  # an edition of release 1.0.0 builds as it did
        with located(path, msg("row '{id}'", id=row.id)):
            _refuse_other_animals(row, law)
    named = {"name": path.stem, "title": path.stem} | data
    released = built_in("editions").get(str(named["name"]))
    if released and read_toml(released) != read_toml(path):
        problem = notice(
            "released_edition_name", "'{name}' is the name of a released edition", name=named["name"]
        )
        raise InputError(problem, msg("Give a changed edition its own name."), place="name", file=path)
    return chain.build(EditionJob, named | {"setup": setup, "row": list(rows.values())})
