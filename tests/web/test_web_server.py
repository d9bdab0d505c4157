"""The server over HTTP: its API, who may ask, and what an upload can reach."""

import os
import re
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
from serving import form_of, started
from support import CASES, EXAMPLES, ROOT, as_json, cli, refusal
from werkzeug.datastructures import Headers

from stalfactor.web.allowances import RefusalError
from stalfactor.web.serving.guards import Guard

APPLICATION, DESIGN = EXAMPLES / "aanvraag.xlsx", EXAMPLES / "new_design.toml"


def claims(places, code="HD5.100"):
    return "claims.csv", f"housing_code,places,claimed_factor\n{code},{places},3.0\n".encode()


def test_the_api_answers_with_the_json_of_the_commands(site, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    assert site.ask("api/check", {}, [APPLICATION]).json() == as_json("check", APPLICATION.name, status=1)
    assert site.ask("api/run", {"draws": "20"}, [DESIGN]).json() == as_json("run", DESIGN.name, "--draws", 20)


def test_the_api_verifies_a_pdf(site, tmp_path):
    cli("derive", EXAMPLES / "veal.toml", "--draws", 0, "--report", "own.pdf")
    answer = site.ask("api/verify", {}, [tmp_path / "own.pdf"]).json()
    assert answer == as_json("verify", "own.pdf")
    assert answer["figures_ok"] and answer["pages_ok"]


def test_an_upload_can_name_a_file_that_is_sent_with_it(site):
    both = [EXAMPLES / "daily_climate.toml", EXAMPLES / "climate.csv"]
    factor = as_json("run", both[0], "--draws", 0)["factor"]
    assert site.ask("api/run", {"draws": "0"}, both).json()["factor"] == factor
    assert "climate.csv" in site.ask("api/run", {"draws": "0"}, both[:1]).json()["error"]


@pytest.mark.parametrize("name", ["kept.toml", "kept", "./kept.toml", "../{folder}/kept.toml", "{whole}"])
def test_an_upload_cannot_name_a_file_of_the_server(site, name):
    kept = site.folder / "kept.toml"
    kept.write_bytes(DESIGN.read_bytes())
    name = name.format(folder=site.folder.name, whole=kept.as_posix())
    scenario = ("own.toml", f'format = 1\nextends = "{name}"\n'.encode())
    for answer in (site.ask("api/run", {}, [scenario]), site.ask("api/run", {"parameters": name}, [DESIGN])):
        assert (answer.status, "there is no file" in answer.json()["error"]) == (400, True)
    assert "there is no file" in site.ask("design?lang=en", {}, [scenario]).text
    table = ("claims.csv", f"housing_code,places,claimed_factor,scenario\nHD5.100,10,2.9,{name}\n".encode())
    assert "there is no file" in site.ask("api/check", {}, [table]).text


@pytest.mark.parametrize(
    ("command", "fields", "files", "words"),
    [
        ("check", {}, [], "no table of claims"),
        ("check", {"sheeet": "1"}, [claims(1)], "Did you mean 'sheet'"),
        ("check", {"file": "claims.csv"}, [], "not a file"),
        ("check", {"map": "places"}, [claims(1)], "no = in it"),
        ("check", {}, [claims(1), claims(2)], "name of its own"),
        ("check", {}, [("own.xlsx", b"PK\x03\x04 cut short")], "own.xlsx"),
        ("run", {"draws": "-1"}, [DESIGN], "whole number"),
        ("run", {}, [DESIGN, EXAMPLES / "measures.toml"], "several files"),
        ("run", {}, [("own.toml", b"format = 1\nextends = 3,5")], "own.toml: line 2"),
        ("verify", {}, [("own.pdf", b"")], "own.pdf"),
    ],
)
def test_bad_input_gets_400_with_an_error(site, command, fields, files, words):
    answer = site.ask(f"api/{command}", fields, files)
    assert answer.status == 400
    assert words in answer.json()["error"]
    (message,) = answer.json()["messages"]
    assert (message["kind"], message["text"]) == ("error", answer.json()["error"])
    assert message["code"]


def test_visitors_at_once_get_their_own_answers_and_leave_nothing(site):
    before = set(site.folder.iterdir())
    with ThreadPoolExecutor(20) as pool:
        answers = pool.map(lambda places: site.ask("api/check", {}, [claims(places)]).json(), range(1, 21))
        assert [float(each["rows"][0]["total_kg"]) for each in answers] == [3.0 * n for n in range(1, 21)]
    naming = ("own.toml", b'format = 1\nextends = "fattening_pigs"\nclimate = { table = "claims.csv" }')
    assert "there is no file" in site.ask("api/run", {}, [naming]).json()["error"]
    assert set(site.folder.iterdir()) == before
    assert (site.folder / "server.log").read_bytes() == b""


@pytest.mark.parametrize(
    ("path", "status"),
    [
        *((path, 200) for path in ("", "check", "design", "table?view=lists", "verify", "static/page.js")),
        *(
            (path, 404)
            for path in ("none", "static/none.js", "static/..%2fpage.html.j2", "table?edition=../x")
        ),
        ("table?row=none", 404),
        ("api/check", 405),
    ],
)
def test_every_answer_has_the_content_policy_and_no_cookie(site, path, status):
    answer = site.ask(path)
    policy = answer.headers["Content-Security-Policy"]
    assert (answer.status, answer.headers["Set-Cookie"]) == (status, None)
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert answer.headers["X-Content-Type-Options"] == "nosniff"
    assert answer.headers["Cache-Control"] == "no-store" or path.startswith("static")


def test_the_pages_name_no_other_site_and_no_absolute_path():
    for path in (ROOT / "templates" / "web").rglob("*.*"):
        content = path.read_text("utf-8").replace("http://www.w3.org/2000/svg", "")
        assert not re.search(r"""https?://|(href|src|action)="/|url\("?/""", content), path


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "localhost@other.example", ""])
def test_a_foreign_host_name_is_refused(site, host):
    assert site.ask("check", headers={"Host": host}).status == 403
    assert "--name" in site.ask("api/check", {}, [claims(1)], {"Host": host}).json()["error"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Referer": "https://other.example/page"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Origin": "{own}", "Sec-Fetch-Site": "same-origin"}, 200),
        ({}, 200),
    ],
)
def test_a_post_from_another_site_is_refused(site, headers, status):
    headers = {key: value.format(own=site.address.rstrip("/")) for key, value in headers.items()}
    assert [site.ask(path, {}, [claims(1)], headers).status for path in ("check", "api/check")] == [
        status
    ] * 2


def test_another_site_may_link_to_a_page_but_not_load_it(site):
    foreign = {"Sec-Fetch-Site": "cross-site"}
    assert site.ask("design", headers=foreign | {"Sec-Fetch-Mode": "navigate"}).status == 200
    assert site.ask("design", headers=foreign | {"Sec-Fetch-Mode": "no-cors"}).status == 403


def test_behind_a_proxy_the_given_name_is_admitted():
    guard = Guard.of("127.0.0.1", ["https://Intranet.example/stalfactor/"])
    for host in ("intranet.example", "127.0.0.1:8086"):
        guard.admit("POST", Headers({"Host": host, "Origin": "https://intranet.example"}))
        with pytest.raises(RefusalError):
            guard.admit("POST", Headers({"Host": host, "Origin": "https://other.example"}))


def test_it_listens_on_loopback_and_says_when_its_port_is_taken(site):
    own = urlsplit(site.address)
    assert own.hostname == "127.0.0.1"
    assert "--port" in refusal("serve", "--port", own.port, "--no-browser")


def test_users_text_stays_text(site):
    markup = "<img src=x onerror=alert(1)>"
    table = f'farm;housing_code;places;claimed_factor;{markup}\n{markup};{markup};1;3;"{markup}"\n'
    form = form_of(site.ask("design").text) | dict.fromkeys(("title", "author", "notes"), markup)
    for answer in (
        site.ask("check", {}, [(f"{markup}.csv", table.encode())]),
        site.ask("check?view=claim", {"housing_code": markup, "places": "1"}),
        site.ask("design", form),
        site.ask("design", form | {"round.days": markup}),
        site.ask("verify", {}, [(f"{markup}.pdf", b"none")]),
        site.ask("table?view=lists&q=%3Cimg%20src=x"),
    ):
        assert "&lt;img src=x" in answer.text
        assert "<img src=x" not in answer.text


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_without_pango_the_report_is_html_and_ctrl_c_ends_the_server(tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango-1.0-0')")
    path = os.pathsep.join([str(tmp_path), str(ROOT / "src")])
    with started(tmp_path, "--lang", "en", PYTHONPATH=path) as own:
        answer = own.ask("check", {"download": "report"}, [CASES / "claims.csv"])
        assert "assessment-claims.html" in answer.headers["Content-Disposition"]
        assert "Download the assessment (HTML)" in own.ask("check?example=1").text
        own.process.send_signal(signal.SIGINT)
        assert own.process.wait(timeout=300) == 0
    assert (tmp_path / "server.log").read_bytes() == b""
    with socket.create_server(("127.0.0.1", urlsplit(own.address).port)) as free:
        assert free.fileno() >= 0
