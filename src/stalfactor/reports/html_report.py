"""A result as one self-contained page of HTML."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from stalfactor.audit import explain
from stalfactor.audit.explain import Step
from stalfactor.factors.built_in_measures import describe
from stalfactor.factors.factor import BASES, METHODS, Factor
from stalfactor.jobs.results import Result
from stalfactor.language import Language, capitalised
from stalfactor.permits.judgement import VERDICTS
from stalfactor.reports.formats import fonts
from stalfactor.reports.formats.figure_references import Ref
from stalfactor.reports.formats.provenance import now
from stalfactor.reports.parts import design_tables, input_tables, remarks, vocabulary, worked
from stalfactor.reports.parts.formulas import Typesetter
from stalfactor.reports.parts.sources import PLACE, Sources
from stalfactor.rounding import to_significant
from stalfactor.schemas.base import UNPRINTABLE
from stalfactor.schemas.categories import label
from stalfactor.schemas.job import FactorJob
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.trials import DESIGNS, READ
from stalfactor.shipped import TEMPLATES
from stalfactor.version import __version__

# The document that fills each template.
_DOCUMENTS = {
    "edition": "edition",
    "proposal": "proposal",
    "campaign": "campaign",
    "herd": "herd",
    "check": "assessment",
    "validation": "validation",
    "diff": "change_note",
}
_UNLESS_GIVEN: dict[str, Any] = {"models": [], "lists": [], "forests": []} | dict.fromkeys(
    ("modelled", "scrubbed", "weighs", "anchors"), False
)


def _page_module(template: str) -> ModuleType | None:
    """A document's `page`, if it has one.

    It may hold `context(result, language)`, and for Jinja `FILTERS` and `GLOBALS`, or, where these depend on
    the language, `filters(language)` and `globals_(language)`.
    """
    name = "stalfactor.reports.{0}.{0}_report".format(_DOCUMENTS[template])
    return import_module(name) if find_spec(name) else None


def _offered(page: ModuleType | None, function: str, *arguments: Any) -> dict[str, Any]:
    return getattr(page, function)(*arguments) if hasattr(page, function) else {}


def _significant(value: Any, digits: int) -> Any:
    """A number cut to some digits, without trailing zeros. Anything else stays as it is."""
    return float(to_significant(value, digits)) if isinstance(value, float) else value


def _environment(_: Language, sources: Sources) -> Environment:
    def translate(template: str, /, **values: Any) -> Markup:
        return Markup().join(_.pieces(template, values))

    def origin(step: Step) -> str:
        """An input's source without its key in the file, which a reader of the report does not have."""
        if step.kind == "input":
            cited = step.source.partition("; ")[2] or (step.source if " " in step.source else "")
            return sources.translated(cited) or _("input")
        return sources.translated(step.source)

    def given(value: Any, in_full: bool = False) -> str:
        """An input. One that was computed, such as a scaled length, is cut to six digits."""
        if isinstance(value, list):
            return _("by day") if len(value) > 2 and not in_full else "; ".join(map(given, value))
        if isinstance(value, float | int) and not isinstance(value, bool):
            return _.number(_significant(value, 6), "tg")
        return sources.translated(_.say(value))

    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # a template runs once, so compiling it is most of its cost
    )
    environment.filters |= {name: getattr(_, name) for name in ("say", "number", "unit")}
    environment.filters |= {
        "by_table": input_tables.by_table,
        "given": given,
        "source": sources.translated,
        "cite": sources.cite,
        "lower_first": lambda text: text if text[1:2].isupper() else text[:1].lower() + text[1:],
        "capitalize_first": capitalised,
        "category": lambda key: _.say(label(key)) if key else _("Other"),
        "described": lambda measure: _.say(describe(measure)),
        "figure": lambda ref, form: ref(form),
        "origin": origin,
        "position": list.index,
        "significant": _significant,
    }
    environment.globals |= {
        "_": translate,
        "lang": _.code,
        "words": vocabulary,
        "explain": explain,
        "typeset": Typesetter(_),
        "passages": worked.passages,
        "remarks_on": remarks.on,
        "designs": design_tables,
        "SOURCES": PLACE,
        "input_columns": input_tables.columns,
    }
    environment.globals |= {"BASES": BASES, "METHODS": METHODS, "VERDICTS": VERDICTS, "version": __version__}
    environment.globals |= {"STEPS": STEPS, "READ": READ, "DESIGNS": DESIGNS}
    return environment


class _Later:
    """Data for a template, computed when it is first used."""

    def __init__(self, make: Callable[[], object]) -> None:
        self._data = cache(make)

    def __getitem__(self, key: str) -> object:
        return getattr(self._data(), key)


def _validated(result: Result[Any, Any]) -> object:
    from stalfactor.jobs.validation_job import headline

    return headline(result.job.setup)


def render(result: Result[Any, Any], lang: str) -> str:
    """The report of any result. Its limits quote the validation under the result's own parameters."""
    job, language = result.job, Language(lang)
    name = ("campaign" if job.row.campaign else "proposal") if isinstance(job, FactorJob) else job.kind
    sources = Sources(language)
    page, environment = _page_module(name), _environment(language, sources)
    context: dict[str, Any] = _UNLESS_GIVEN | {"validated": _Later(lambda: _validated(result))}
    context |= _offered(page, "context", result, language)
    environment.filters |= getattr(page, "FILTERS", {}) | _offered(page, "filters", language)
    environment.globals |= getattr(page, "GLOBALS", {}) | _offered(page, "globals_", language)
    template = environment.get_template(f"{name}.html.j2")
    html = template.render(
        context,
        job=job,
        setup=job.setup,
        r=Ref(result.plain(), lang),
        today=now().date(),
        fonts=fonts.addresses(),
    )
    return UNPRINTABLE.sub("", sources.listed_in(html, context["lists"]))


def worked_html(factor: Factor, lang: str) -> Markup:
    """The derivation of a factor, as a part of another page."""
    language = Language(lang)
    template = _environment(language, Sources(language)).get_template("parts/worked.html.j2")
    return Markup(UNPRINTABLE.sub("", template.render(worked=factor)))
