"""A result as one self-contained page of HTML."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from jinja2 import BytecodeCache, Environment, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket
from markupsafe import Markup

from stalfactor.answers import Answer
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
from stalfactor.reports.parts.annexes import Context
from stalfactor.reports.parts.formulas import Typesetter
from stalfactor.reports.parts.sources import PLACE, Sources
from stalfactor.rounding import to_significant
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.base import UNPRINTABLE
from stalfactor.schemas.categories import label
from stalfactor.schemas.job import DEFAULT_DRAWS, DiffJob, EditionJob, FactorJob, HerdJob, Job
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.trials import DESIGNS, READ
from stalfactor.shipped import TEMPLATES
from stalfactor.version import __version__

_UNLESS_GIVEN: Context = {"models": [], "lists": [], "forests": [], "front": None} | dict.fromkeys(
    ("modelled", "scrubbed", "weighs", "anchors"), False
)


@dataclass(frozen=True)
class _Document:
    """A template, with the data, the filters and the global names that only it needs."""

    template: str
    context: Context
    filters: Mapping[str, object] = field(default_factory=dict)
    names: Mapping[str, object] = field(default_factory=dict)


def _document(result: Result[Any, Any], language: Language) -> _Document:
    """The document of each kind of job, whose answer has the type that goes with it. Only one is loaded."""
    job = result.job
    if isinstance(job, FactorJob) and job.row.campaign:
        from stalfactor.reports.campaign import campaign_report

        return _Document("campaign", campaign_report.context(result, language), names=campaign_report.GLOBALS)
    if isinstance(job, FactorJob):
        from stalfactor.reports.proposal import proposal_report

        return _Document("proposal", proposal_report.context(result, language))
    if isinstance(job, EditionJob):
        from stalfactor.reports.edition import edition_report

        return _Document("edition", edition_report.context(result, language), edition_report.FILTERS)
    if isinstance(job, HerdJob):
        from stalfactor.reports.herd import herd_report

        return _Document("herd", herd_report.context(result, language))
    if isinstance(job, CheckJob):
        from stalfactor.reports.assessment import assessment_report

        context, filters = assessment_report.context(result, language), assessment_report.filters(language)
        return _Document("check", context, filters, assessment_report.GLOBALS)
    if isinstance(job, DiffJob):
        from stalfactor.reports.change_note import change_note_report

        return _Document("diff", change_note_report.context(result, language))
    from stalfactor.reports.validation import validation_report

    return _Document("validation", validation_report.context(result, language))


def _significant(value: object, digits: int) -> object:
    """A number cut to some digits, without trailing zeros. Anything else stays as it is."""
    return float(to_significant(value, digits)) if isinstance(value, float) else value


class _Compiled(BytecodeCache):
    """Each report has its own filters, but a process that writes many compiles their templates once."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._kept:
            bucket.bytecode_from_string(self._kept[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._kept[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


def _environment(_: Language, sources: Sources) -> Environment:
    def translate(template: str, /, **values: object) -> Markup:
        return Markup().join(_.pieces(template, values))

    def origin(step: Step) -> str:
        """An input's source without its key in the file, which a reader of the report does not have."""
        if step.kind == "input":
            cited = step.source.partition("; ")[2] or (step.source if " " in step.source else "")
            return sources.translated(cited) or _("input")
        return sources.translated(step.source)

    def given(value: object, in_full: bool = False) -> str:
        """An input. One that was computed, such as a scaled length, is cut to six digits."""
        if isinstance(value, list):
            return _("by day") if len(value) > 2 and not in_full else "; ".join(map(given, value))
        if isinstance(value, float | int) and not isinstance(value, bool):
            return _.number(float(to_significant(value, 6)) if isinstance(value, float) else value, "tg")
        return sources.translated(_.say(value))

    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # a command runs a template once, so compiling it is most of its cost
        bytecode_cache=_COMPILED,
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
    environment.globals |= {"ANNEX_DRAWS": DEFAULT_DRAWS, "STEPS": STEPS, "READ": READ, "DESIGNS": DESIGNS}
    return environment


class _Later:
    """Data for a template, computed when it is first used."""

    def __init__(self, make: Callable[[], object]) -> None:
        self._data = cache(make)

    def __getitem__(self, key: str) -> object:
        return getattr(self._data(), key)


def _validated(result: Result[Job, Answer]) -> object:
    from stalfactor.jobs.validation_job import headline

    return headline(result.job.setup)


def render(result: Result[Job, Answer], lang: str) -> str:
    """The report of any result. Its limits quote the validation under the result's own parameters."""
    job, language = result.job, Language(lang)
    sources = Sources(language)
    document, environment = _document(result, language), _environment(language, sources)
    context = _UNLESS_GIVEN | {"validated": _Later(lambda: _validated(result))} | document.context
    environment.filters |= document.filters
    environment.globals |= document.names
    template = environment.get_template(f"{document.template}.html.j2")
    html = template.render(
        context,
        job=job,
        setup=job.setup,
        r=Ref(result.plain(), lang),
        today=now().date(),
        fonts=fonts.addresses(),
    )
    lists = context["lists"]
    assert isinstance(lists, list)
    return UNPRINTABLE.sub("", sources.listed_in(html, lists))


def worked_html(factor: Factor, lang: str) -> Markup:
    """The derivation of a factor, as a part of another page."""
    language = Language(lang)
    template = _environment(language, Sources(language)).get_template("parts/worked.html.j2")
    return Markup(UNPRINTABLE.sub("", template.render(worked=factor)))
