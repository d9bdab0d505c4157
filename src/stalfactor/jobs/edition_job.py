"""The job of an edition: its file, with every file that it names read in."""

from pathlib import Path

from stalfactor.built_in_files import built_in, is_file
from stalfactor.editions.factor_table import with_references
from stalfactor.errors import InputError, located
from stalfactor.inputs.derivation_files import Excretion, excretion_named
from stalfactor.inputs.list_files import read_list_named, read_lists
from stalfactor.inputs.toml_files import Chain, Data, extend, read_chain, read_toml
from stalfactor.jobs import annex_keys
from stalfactor.jobs.job_setup import Options, make_setup
from stalfactor.jobs.row_files import RowReader
from stalfactor.law.codes import split
from stalfactor.law.listed_factors import listed_factor
from stalfactor.law.lookup import Law
from stalfactor.messages import msg, notice
from stalfactor.rules import rules_of
from stalfactor.schemas.job import EditionJob, Row
from stalfactor.schemas.legal_list import LegalList

DEFAULT_EDITION = "2026"  # for a call that names none, so that it computes as released
LATEST_EDITION = "2026-3"
_SETUP_KEYS = ("parameters", "reference_housing", "rounding", "draws", "seed", "trials")


def _with_listed(row: Row, law: Law) -> Row:
    """A printed factor wins over one that follows from the rules, and the newer list over the older."""
    found = []
    for key in ("omgevingsregeling", "rav"):
        if code := getattr(row, key):
            with located("", key):
                found.append(listed_factor(law, code))
    return row.changed(listed=min(found, key=lambda listed: len(split(listed.code)) > 1, default=None))


def _refuse_other_animals(row: Row, law: Law, is_evidence: bool) -> None:
    """A pig row would be held against the listed factor of other animals. In an annex, so would any row."""
    subject = row.scenario or row.slurry
    other = row.derivation or (row.campaign and row.campaign.days[0])
    animals = subject.category if subject else other and is_evidence and other.category
    for key in ("omgevingsregeling", "new_code", *["rav"] * bool(subject)):
        if animals and (code := getattr(row, key)):
            category = law.category_above(split(code)[0])
            if category and animals not in category.animals and (subject or category.animals):
                raise InputError(
                    notice(
                        "row_code_other_animals",
                        "{code} is no code for {category}",
                        code=code,
                        category=animals,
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


def _lists(chain: Chain, data: Data, options: Options) -> list[LegalList]:
    """The Omgevingsregeling and the Rav. An option wins over `annex`, and that over `lists`."""
    names: list[str | Path] = []
    for key, given in (
        ("lists", data.get("lists", [])),
        ("annex", [data["annex"]] if "annex" in data else []),
    ):
        with located(chain.holder(key), key):
            if not isinstance(given, list) or not all(isinstance(name, str) for name in given):
                remedy = msg('Write lists = ["folder", ...].') if key == "lists" else annex_keys.NAME_THE_LIST
                raise InputError(notice("not_a_list", "this is not a list"), remedy)
            beside = chain.holder(key).parent
            own = [beside / name if is_file(beside / name / "list.toml") else name for name in given]
            for family in (read_list_named(name).family for name in own):
                if key == "annex" and family != "omgevingsregeling":
                    raise InputError(
                        notice("annex_other_family", "this is not annex V"), annex_keys.NAME_THE_LIST
                    )
            names += own
    with located(chain.holder("lists"), "lists"):
        return read_lists([*names, *options.lists], ["omgevingsregeling", "rav"])


def _rows(chain: Chain, excretion: Excretion | None, law: Law, annex: LegalList | None) -> list[Row]:
    """A file's row replaces the one with its id in the file that it extends."""
    rows: dict[str, Row] = {}
    for file, layer in reversed(chain.layers):
        if "row" in layer or len(chain.layers) == 1:
            found = RowReader(file, excretion, law.lists[0]).rows(layer.get("row"), "row")
            for number, row in enumerate(found, start=1):
                with located(file, f"row[{number}]"):
                    if any(other.id == row.id for other in found[: number - 1]):
                        raise InputError(
                            notice("row_id_used_twice", "the id '{id}' is used twice", id=row.id),
                            msg("Give each row its own."),
                        )
                    rows[row.id] = _with_listed(
                        annex_keys.with_new_code(row, list(rows.values()), annex), law
                    )
    return list(rows.values())


def _excretion(chain: Chain, data: Data) -> Excretion | None:
    if not data.keys() & {"excretion", "tan"}:
        return None
    return annex_keys.with_own_tan(
        chain, excretion_named(data.get("excretion", {}), chain.holder("excretion"))
    )


def annex_list(path: Path) -> LegalList:
    """The Omgevingsregeling that an edition is held against."""
    chain = read_chain(path, "editions")
    return _lists(chain, chain.merged(_extend), Options())[0]


def edition_job(path: Path, options: Options) -> EditionJob:
    """An edition. Where it regenerates an annex, its rows rest on the references that it proposes."""
    chain = read_chain(path, "editions")
    data = chain.merged(_extend)
    law, excretion = Law(_lists(chain, data, options)), _excretion(chain, data)
    home = law.lists[0] if "annex" in data else None
    rows = _rows(chain, excretion, law, home)
    if excretion:
        annex_keys.refuse_unused_tan(chain, excretion)
    if "setup" in data:
        raise InputError(
            notice("unknown_key", "this key is unknown"), msg("Remove it."), place="setup", file=path
        )
    with chain.blaming():
        setup = make_setup(rows, options, law, {key: data[key] for key in _SETUP_KEYS if key in data}, path)
    for row in rows if setup.evidence or home else ():  # an edition of release 1.0.0 builds as it did
        with located(path, msg("row '{id}'", id=row.id)):
            _refuse_other_animals(row, law, is_evidence=bool(home))
    used = (*_SETUP_KEYS, *annex_keys.KEYS, "lists", "excretion")
    named = {"name": path.stem, "title": path.stem} | {key: data[key] for key in data if key not in used}
    released = built_in("editions").get(str(named["name"]))
    if released and read_toml(released) != read_toml(path):
        problem = notice(
            "released_edition_name", "'{name}' is the name of a released edition", name=named["name"]
        )
        raise InputError(problem, msg("Give a changed edition its own name."), place="name", file=path)
    annex = annex_keys.annex_inputs(chain, rows, home)
    job = chain.build(EditionJob, named | {"setup": setup, "row": rows, "annex": annex})
    with located(path):
        return with_references(job, rules_of(setup))
