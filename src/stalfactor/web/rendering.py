"""The templates of the pages, in a language."""

from collections.abc import Iterable
from functools import cache, partial
from urllib.parse import urlencode

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from stalfactor.language import Language, capitalised
from stalfactor.reports.parts import vocabulary
from stalfactor.schemas.base import UNPRINTABLE
from stalfactor.schemas.categories import label
from stalfactor.shipped import TEMPLATES
from stalfactor.version import __version__
from stalfactor.web.designs.form_wording import beside_field, labelled
from stalfactor.web.exchange import Reply, Visit
from stalfactor.web.page_wording import told

LANGUAGES = {"nl": "Nederlands", "en": "English"}


def _link(code: str, page: str, /, **fields: object) -> str:
    """A relative address, so that a proxy can put the pages under any path."""
    given = {key: value for key, value in ({"lang": code} | fields).items() if value}
    return f"{page}?{urlencode(given)}"


@cache
def _environment(code: str) -> Environment:
    language = Language(code)

    def translate(template: str, /, **values: object) -> Markup:
        return Markup().join(language.pieces(template, values))

    def span(ends: Iterable[float], form: str = "s2") -> str:
        low, high = (language.number(end, form) for end in ends)
        return low if low == high else translate("{low} to {high}", low=low, high=high)

    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {name: getattr(language, name) for name in ("say", "number", "source", "unit")}
    environment.filters |= {
        "capital": lambda value: capitalised(language.say(value)),
        "category": lambda key: language.say(label(key)) if key else translate("Other"),
        "span": span,
        "zip": zip,
        "beside_field": partial(beside_field, language),
        "labelled": partial(labelled, language),
        "told": partial(told, language),
    }
    environment.globals |= {"_": translate, "link": partial(_link, code), "lang": code, "words": vocabulary}
    environment.globals |= {"LANGUAGES": LANGUAGES, "version": __version__}
    return environment


def render(template: str, visit: Visit, status: int = 200, /, **context: object) -> Reply:
    """A whole page. `kept` holds the fields of an address that leads to the same page again."""
    page = _environment(visit.lang).get_template(f"{template}.html.j2")
    html = page.render({"visit": visit, "root": "", "kept": {}} | context)
    return Reply(UNPRINTABLE.sub("", html).encode(errors="replace"), status)
