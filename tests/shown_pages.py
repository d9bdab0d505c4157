"""A page without a browser, and the words on it."""

import html
import re
from urllib.parse import parse_qsl, urlsplit

from serving import form_of

from stalfactor.web.exchange import Upload, Visit
from stalfactor.web.pages import design_page


def shown(page, fields=None, *files, lang="en"):
    uploads = tuple(Upload("file", path.name, path.read_bytes()) for path in files)
    return page(Visit(lang, fields or {}, uploads)).body.decode()


def part(page, name):
    """The words of the element with an id."""
    found = re.search(rf'<(\w+)[^>]* id="{re.escape(name)}"[^>]*>(.*?)</\1>', page, re.DOTALL)
    return found and " ".join(html.unescape(re.sub("<[^>]+>", " ", found[2])).split())


def designed(changes, start=None, lang="en"):
    return shown(design_page.page, form_of(start or shown(design_page.page, lang=lang)) | changes, lang=lang)


def address_of(page):
    return dict(parse_qsl(urlsplit(html.unescape(re.search('data-address="(.*?)"', page)[1])).query))
