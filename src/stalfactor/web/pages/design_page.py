"""Designing a house. The form becomes a scenario file, which is read and computed as `run` would."""

from pathlib import Path

from stalfactor import limits
from stalfactor.built_in_files import built_in
from stalfactor.errors import BalanceError, InputError, located
from stalfactor.factors.factor import Factor
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.jobs.factor_jobs import scenario_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.listed_lines import ListedLine
from stalfactor.jobs.results import Result, computed_factor
from stalfactor.measurements.tried_scenarios import read_system
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.categories import LABELS, PIG_CATEGORIES
from stalfactor.schemas.job import FactorJob
from stalfactor.web import downloads
from stalfactor.web.designs import (
    address,
    form_errors,
    form_fields,
    listed_beside,
    other_animals,
    reaching,
    scenario_file,
)
from stalfactor.web.designs.design_form import Design, reference, title_of
from stalfactor.web.designs.overruled import overruled
from stalfactor.web.designs.typed_trials import without_campaigns
from stalfactor.web.exchange import Reply, Upload, Visit
from stalfactor.web.pages import factor_view
from stalfactor.web.pages.built_in_law import law
from stalfactor.web.rendering import LANGUAGES, render
from stalfactor.web.uploads import examples, is_toml, opened

_EXAMPLE = "new_design.toml"
_TITLES = {
    "round": msg("Animals and round"),
    form_fields.SCHEDULE: msg("Feed schedule"),
    "diet": msg("Feed"),
    "climate": msg("Climate"),
    "room": msg("Room"),
    "floor": msg("Floors"),
    "channel": msg("Channels under the slats"),
    "slurry": msg("Slurry"),
    "measured": msg("Measured values"),
}
_ADDING = {
    "diet": msg("Add a feed phase"),
    "floor": msg("Add a floor"),
    "channel": msg("Add a channel"),
    form_fields.SCHEDULE: msg("Add a step to the feed schedule"),
}
_PACKAGE_OUTDATED = notice(
    "package_outdated", "The package is not taken, because the design has changed since. Search again."
)


def _loaded(visit: Visit) -> tuple[Design, list[Notice]]:
    """The design in some files, and what the page does otherwise than they ask."""
    with opened(visit.uploads or examples(_EXAMPLE)) as sent:
        if not is_toml(path := sent.only()):
            raise InputError(
                notice("not_a_scenario_file", "this is no scenario file"),
                msg("Its name must end in .toml."),
                file=path,
            )
        with located(path):
            scenario, said = without_campaigns(read_system(path))
    design = Design.of(scenario) if visit.uploads else Design.of(scenario).untitled()
    if scenario.parameters and Path(scenario.parameters) == built_in("parameters")[NEWEST_SET]:
        return design, said
    other_set = notice(
        "page_uses_newest_set",
        "The file does not name the parameter set {name}, which this page always uses. The command line "
        "gives another result for it.",
        name=NEWEST_SET,
    )
    return design, [*said, other_set]


def _waiting(visit: Visit) -> dict[str, Design]:
    """The designs that were left for other animals. The form carries them, and the address does not."""
    designs = map(address.unpacked, filter(None, (visit.get(f"waiting.{each}") for each in PIG_CATEGORIES)))
    return {each.category: each for each in designs}


def _from_form(visit: Visit, base: Design, context: dict[str, object]) -> tuple[Design, Design]:
    """What the form started from, and what it holds now. A change of its shape is a new start."""
    typed_in = visit.get("typed_in") if visit.get("typed_in") in LANGUAGES else visit.lang
    design, waiting = base.typed_over(visit.fields, typed_in), _waiting(visit)
    if (category := visit.get("category")) in PIG_CATEGORIES and category != base.category:
        context["switch"] = switch = other_animals.switch(design, category, waiting)
        waiting |= {design.category: design} if other_animals.has_own_house(design) else {}
        base = design = switch.design
    elif visit.get("add"):
        base = design = design.with_one_more(visit.get("add"))
    elif visit.get("remove"):
        base = design = design.without(visit.get("remove"))
    elif visit.get("restore"):
        base = design = design.with_table_of(reference(design.category), visit.get("restore"))
    context["waiting"] = {
        key: address.packed(each) for key, each in waiting.items() if key != design.category
    }
    return base, design


def _with_package(visit: Visit, design: Design) -> Design | None:
    """The design of a package, unless that was found for another design than the form now holds."""
    if visit.get("searched") != address.packed(design):
        return None
    return address.unpacked(visit.get("take")).headed_as(design)


def _computed(file: bytes, draws: int | None) -> Result[FactorJob, Factor]:
    with opened([Upload("file", "design.toml", file)]) as sent:
        return computed_factor(scenario_job(sent.only(), Options(draws=draws)))


def _problem(error: InputError | BalanceError) -> InputError:
    return error if isinstance(error, InputError) else InputError(error.notice, "")


def _failure(design: Design) -> InputError | None:
    """Why a design gives no factor."""
    data, errors = scenario_file.data_of(design)
    try:
        if not errors:
            _computed(scenario_file.scenario_file(data), 0)
    except (InputError, BalanceError) as error:
        return _problem(error)
    return next(iter(errors.values()), None)


def _outcome(design: Design, result: Result[FactorJob, Factor], visit: Visit) -> dict[str, object]:
    factor, setup = result.value, result.job.setup
    assert factor.weighed  # the page's parameter set weighs by trials
    assert factor.row.scenario
    assert result.advice
    near = listed_beside.nearest(law(), factor, factor.weighed, setup)
    columns = ListedLine(law(), law().home(near.housing.code), near.housing).maxima
    return factor_view.of(factor, setup, visit.lang, bool(visit.get("worked"))) | {
        "described": title_of(factor.row.scenario),
        "overruled": overruled(design, factor.row.scenario, setup.parameters.coefficients(design.category)),
        "nearest": near,
        "advice": result.advice,
        "columns": {each.column: each for each in columns},
        "maxima": [(each, listed_beside.standing(each)) for each in result.advice.maximum],
    }


def _answer(design: Design, visit: Visit, context: dict[str, object]) -> Reply | None:
    """Fill the context with the outcome or the errors, or give the download that was asked for."""
    data, errors = scenario_file.data_of(design)
    context["errors"], wanted = errors, visit.get("download")
    try:
        if errors:
            return None
        file = scenario_file.scenario_file(data)
        result = _computed(file, None if wanted in ("report", "advice") else 0)
        stem = downloads.file_stem(getattr(result.value.title, visit.lang))
        if wanted == "report":
            return downloads.report(result, visit.lang, stem)
        if wanted == "advice":
            return downloads.advice(result, visit.lang, stem)
        if wanted:
            return Reply.download(f"{stem}.toml", file)
        context |= _outcome(design, result, visit)
        if visit.get("search"):
            try:
                context["reached"] = reaching.search(file, visit)
            except InputError as error:
                context["unreached"] = error
    except (InputError, BalanceError) as error:
        errors.update([form_errors.placed(design, _problem(error), visit.lang, _failure)])
    return None


def page(visit: Visit) -> Reply:
    """The form, with what its design earns."""
    context: dict[str, object] = {"errors": {}, "LABELS": LABELS, "CATEGORIES": PIG_CATEGORIES}
    context |= {"TITLES": _TITLES, "ADDING": _ADDING, "LETTERHEAD": form_fields.LETTERHEAD}
    context |= dict.fromkeys(("factor", "unloaded", "otherwise", "reached", "unreached", "switch"))
    context |= {"OFFERED": reaching.OFFERED, "ABOUT": form_fields.ABOUT, "waiting": {}, "overruled": []}
    base = design = reference(PIG_CATEGORIES[0])
    has_old_title = False
    try:
        if given := visit.get("base") or visit.get("design"):
            base = design = address.unpacked(given)
        if visit.get("base"):
            base, design = _from_form(visit, base, context)
        if visit.get("take"):
            taken = _with_package(visit, design)
            has_old_title = bool(taken and taken.outgrew_title_of(design))
            base, design = (taken, taken) if taken else (base, design)
            context["otherwise"] = [] if taken else [_PACKAGE_OUTDATED]
        if visit.uploads or visit.get("example"):
            design, context["otherwise"] = _loaded(visit)
            base = design
    except InputError as error:
        context["unloaded"] = error
    if not context["unloaded"] and (file := _answer(design, visit, context)):
        return file
    passed_on = address.to_pass_on(design)
    context |= {"design": design, "base": address.packed(base), "packed": address.packed(design)}
    context["kept"] = (
        {} if passed_on == address.packed(reference(PIG_CATEGORIES[0])) else {"design": passed_on}
    )
    context["free_texts"] = address.free_texts(design, visit.lang)
    context["has_old_title"] = has_old_title or design.outgrew_title_of(base)
    context["has_old_trial"] = scenario_file.outgrew_trial(design, base)
    is_large = isinstance(context["unloaded"], limits.LimitError)
    return render("design", visit, 413 if is_large else 200 if context["factor"] else 400, **context)
