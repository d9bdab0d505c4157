"""From an address to the task that answers it, and to the kind of worker that does that."""

import io
from collections.abc import Callable
from urllib.parse import parse_qs

import flask
from werkzeug.exceptions import HTTPException, MethodNotAllowed
from werkzeug.formparser import FormDataParser
from werkzeug.routing import RequestRedirect

from stalfactor.built_in_files import built_in
from stalfactor.jobs.edition_job import LATEST_EDITION
from stalfactor.messages import Notice, notice
from stalfactor.shipped import TEMPLATES
from stalfactor.web.allowances import Kind, RefusalError
from stalfactor.web.exchange import Reply, Upload, Visit
from stalfactor.web.rendering import LANGUAGES, render
from stalfactor.web.serving.guards import HEADERS, Guard
from stalfactor.web.serving.lanes import Work
from stalfactor.web.serving.workers import FAILED

_PAGES, _API = "stalfactor.web.pages", "stalfactor.web.json_routes"
_API_LANES: dict[str, Kind] = {"check": "checks", "run": "checks", "verify": "documents"}
_STATIC = {path.name: path for path in (*TEMPLATES.glob("web/static/*"), *TEMPLATES.glob("fonts/*.ttf"))}
# Windows takes these from its registry, where they are often wrong.
_STATIC_KINDS = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".ttf": "font/ttf"}
_NOT_FOUND = RefusalError(404, notice("page_not_found", "There is no page at this address."))


class _InMemory(flask.Request):
    """A request whose uploads never reach the disk."""

    def make_form_data_parser(self) -> FormDataParser:
        return FormDataParser(
            stream_factory=lambda *_, **__: io.BytesIO(),
            max_form_memory_size=self.max_form_memory_size,
            max_content_length=self.max_content_length,
            max_form_parts=self.max_form_parts,
            cls=self.parameter_storage_class,
        )


def _response(reply: Reply) -> flask.Response:
    response = flask.Response(reply.body, reply.status, content_type=reply.kind)
    if reply.name:
        response.headers.set("Content-Disposition", "attachment", filename=reply.name)
    if reply.status == 503:
        response.headers["Retry-After"] = "30"
    return response


def language_of(query: str, default: str) -> str:
    """The language that an address asks for."""
    chosen = parse_qs(query).get("lang", [""])[0]
    return chosen if chosen in LANGUAGES else default


def refused(status: int, reason: Notice, path: str, lang: str) -> Reply:
    """A refusal: JSON for a program, and a page for a person."""
    if path.startswith("/api/"):
        return Reply.error(status, reason)
    return render("refusal", Visit(lang), status, reason=reason, root="../" * (path.count("/") - 1))


class Routes:
    """The views. `lang` is the language of a visitor who chose none."""

    def __init__(self, work: Work, guard: Guard, lang: str) -> None:
        self._work, self._guard, self._lang, self._allowed = work, guard, lang, work.allowances

    def _language(self) -> str:
        return language_of(flask.request.query_string.decode("latin-1"), self._lang)

    def _visit(self) -> Visit:
        request = flask.request
        # Flask limits the fields of a multipart form only. The others are counted before they are parsed.
        body = request.get_data() if request.mimetype == "application/x-www-form-urlencoded" else b""
        if sum(part.count(b"&") + 1 for part in (request.query_string, body) if part) > self._allowed.fields:
            raise RefusalError(413, self._allowed.too_much)
        files = [(field, file) for field, file in request.files.items(multi=True) if file.filename]
        if len(files) > self._allowed.files:
            raise RefusalError(413, self._allowed.too_much)
        return Visit(
            self._language(),
            request.args.to_dict() | request.form.to_dict(),
            tuple(Upload(field, str(file.filename), file.read()) for field, file in files),
            {name: values for name, values in request.values.lists() if len(values) > 1},
            self._allowed.request_bytes,
            self._work.makes_pdf,
        )

    def _run(self, kind: Kind, task: str, *arguments: object) -> flask.Response:
        has_left = flask.request.environ.get("waitress.client_disconnected", bool)
        return _response(self._work.lanes[kind].run(task, *arguments, has_left=has_left))

    def start(self) -> flask.Response:
        """The four things that can be done."""
        return _response(render("start", Visit(self._language())))

    def check(self) -> flask.Response:
        """Check an application."""
        visit = self._visit()
        if "find" in visit.fields:
            return self._run("pages", f"{_PAGES}.code_suggestions:found", visit)
        is_single = visit.get("view") == "claim"
        kind: Kind = "checks" if not is_single and (visit.uploads or visit.get("example")) else "pages"
        task = f"{_PAGES}.{'claim' if is_single else 'check'}_page:page"
        return self._run("documents" if visit.get("download") == "report" else kind, task, visit)

    def design(self) -> flask.Response:
        """Design a house."""
        visit = self._visit()
        kind: Kind = "checks" if visit.get("search") else "pages"
        kind = "documents" if visit.get("download") in ("report", "advice") else kind
        return self._run(kind, f"{_PAGES}.design_page:page", visit)

    def table(self) -> flask.Response:
        """An edition, one of its rows or files, or the legal lists."""
        visit, task = self._visit(), f"{_PAGES}.table_page"
        if visit.get("view") == "lists":
            return self._run("pages", f"{_PAGES}.lists_page:page", visit)
        name = visit.get("edition").replace("latest", "") or LATEST_EDITION
        if name not in built_in("editions"):
            raise _NOT_FOUND
        if wanted := visit.get("download"):
            is_slow = wanted in ("report", "zip")
            files = self._work.shared("documents", f"{task}:files", name, visit.lang, is_slow)
            if wanted not in files:
                raise _NOT_FOUND
            return _response(files[wanted])
        if visit.get("row"):
            return self._run("pages", f"{task}:row", visit, name)
        return self._run("pages", f"{task}:edition", visit, self._work.shared("checks", f"{task}:rows", name))

    def verify(self) -> flask.Response:
        """Verify a PDF."""
        visit = self._visit()
        kind: Kind = "documents" if visit.uploads or visit.get("example") else "pages"
        return self._run(kind, f"{_PAGES}.verify_page:page", visit)

    def api(self, command: str) -> flask.Response:
        """A command's JSON."""
        if command not in _API_LANES:
            raise _NOT_FOUND
        return self._run(_API_LANES[command], f"{_API}:answer", command, self._visit())

    def asset(self, name: str) -> flask.Response:
        """The style, the script, the icon or a font."""
        if name not in _STATIC:
            raise _NOT_FOUND
        return flask.send_file(_STATIC[name], _STATIC_KINDS[_STATIC[name].suffix])

    def admit(self) -> None:
        """Before any view. Flask's redirects are absolute, which would lead out of a proxy's path."""
        self._guard.admit(flask.request.method, flask.request.headers)
        if isinstance(flask.request.routing_exception, RequestRedirect):
            raise _NOT_FOUND

    def refuse(self, error: Exception) -> flask.Response:
        """The answer to anything that a view raised."""
        if isinstance(error, HTTPException):
            reasons = {404: _NOT_FOUND.notice, 413: self._allowed.too_much}
            status = error.code or 400
            reason = reasons.get(status, notice("request_unusable", "The server cannot use this request."))
        elif isinstance(error, RefusalError):
            status, reason = error.status, error.notice
        else:
            flask.current_app.logger.error("%s: %s", flask.request.endpoint, type(error).__name__)
            status, reason = 500, FAILED
        response = _response(refused(status, reason, flask.request.path, self._language()))
        if isinstance(error, MethodNotAllowed):
            response.allow.update(error.valid_methods or ())
        return response


def _guarded(response: flask.Response) -> flask.Response:
    response.headers.update(HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return response


def application(work: Work, guard: Guard, lang: str) -> flask.Flask:
    """The WSGI application."""
    app, routes, allowed = (
        flask.Flask(__name__, static_folder=None),
        Routes(work, guard, lang),
        work.allowances,
    )
    app.request_class = _InMemory
    app.config.update(
        MAX_CONTENT_LENGTH=allowed.request_bytes,
        MAX_FORM_MEMORY_SIZE=allowed.request_bytes,
        MAX_FORM_PARTS=allowed.fields + allowed.files,
    )
    views: dict[str, tuple[Callable[..., flask.Response], list[str]]] = {
        "/": (routes.start, ["GET"]),
        "/check": (routes.check, ["GET", "POST"]),
        "/design": (routes.design, ["GET", "POST"]),
        "/table": (routes.table, ["GET"]),
        "/verify": (routes.verify, ["GET", "POST"]),
        "/api/<command>": (routes.api, ["POST"]),
        "/static/<name>": (routes.asset, ["GET"]),
    }
    for rule, (view, methods) in views.items():
        app.add_url_rule(rule, view_func=view, methods=methods)
    app.before_request(routes.admit)
    app.after_request(_guarded)
    app.register_error_handler(Exception, routes.refuse)
    return app
