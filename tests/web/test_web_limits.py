"""The server's limits on size, time and simultaneous jobs, and its workers."""

import contextlib
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import pytest
from serving import Site
from support import EXAMPLES, ROOT

from stalfactor import limits
from stalfactor.web.allowances import Allowances, RefusalError
from stalfactor.web.serving.server import Server
from stalfactor.web.serving.workers import Lane

SMALL = Allowances(workers=1, waiting=0, request_bytes=2 * limits.MB, files=3, fields=200)
CLAIM = ("claims.csv", b"housing_code,places,claimed_factor\nHD5.100,10,3.0\n")


def until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(scope="module")
def small():
    with Server(allowances=SMALL) as server:
        threading.Thread(target=server.run, daemon=True).start()
        site = Site(server.address)
        until(lambda: site.ask("table").status == 200)
        until(lambda: site.ask("api/verify", {}).status == 400)
        yield server, site


@contextlib.contextmanager
def occupied(lane, folder):
    """The lane's worker is at work until the block ends, and is then given up."""
    begun, left = folder / "begun", threading.Event()
    code = f"import pathlib, time; pathlib.Path({str(begun)!r}).touch(); time.sleep(600)"
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(lane.run, "builtins:exec", code, {}, has_left=left.is_set)
        try:
            until(begun.exists)
            yield job
        finally:
            left.set()


@pytest.mark.parametrize(
    ("fields", "files"),
    [
        ({}, [("large.csv", b"0" * (SMALL.request_bytes + 1))]),
        ({}, [(f"{number}.csv", CLAIM[1]) for number in range(SMALL.files + 1)]),
        ({f"field{number}": "1" for number in range(2 * SMALL.fields)}, [CLAIM]),
    ],
    ids=["bytes", "files", "fields"],
)
def test_too_much_gets_413_with_the_limits(small, fields, files):
    answer, page = (small[1].ask(path, fields, files) for path in ("api/check", "check"))
    assert (answer.status, page.status) == (413, 413)
    assert "2 MB in 3 files" in answer.json()["error"]
    assert "2 MB in 3 bestanden" in page.text


def test_a_far_too_large_request_is_refused_before_it_is_sent(small):
    answer = small[1].ask("api/check", {}, headers={"Content-Length": str(10**10)})
    assert (answer.status, "2 MB" in answer.json()["error"]) == (413, True)
    assert answer.headers["Content-Security-Policy"]


@pytest.mark.parametrize(("lang", "words"), [("en", "2 MB in 3 files"), ("xx", "2 MB in 3 bestanden")])
def test_that_refusal_is_in_the_visitors_language(small, lang, words):
    page = small[1].ask(f"check?lang={lang}", {}, headers={"Content-Length": str(10**10)})
    assert (page.status, words in page.text) == (413, True)


@pytest.mark.parametrize(("count", "status"), [(SMALL.fields, 200), (SMALL.fields + 1, 413)])
def test_the_limit_on_fields_holds_however_they_are_sent(small, count, status):
    fields = "&".join(f"field{number}=1" for number in range(count))
    encoded = {"Content-Type": "application/x-www-form-urlencoded"}
    assert small[1].ask("verify", headers=encoded, body=fields).status == status
    assert small[1].ask(f"verify?{fields}").status == status


def test_a_form_that_was_counted_is_still_read(small):
    encoded = {"Content-Type": "application/x-www-form-urlencoded"}
    assert "HD5.100" in small[1].ask("check", headers=encoded, body="find=HD5.100").text


@pytest.mark.parametrize("path", ["static//page.css", "static/page.css/", "api//check", "check/", "check//"])
def test_no_address_redirects_as_that_would_lead_out_of_a_proxys_path(small, path):
    answer = small[1].ask(path, {} if path.startswith("api") else None)
    assert (answer.status, answer.headers["Location"]) == (404, None)


def test_a_readers_own_limit_is_413_too(small):
    answer = small[1].ask("api/run", {}, [("own.toml", b"format = 1\na = " + b"[" * 99 + b"]" * 99)])
    assert (answer.status, "limit" in answer.json()["error"]) == (413, True)


def test_long_work_holds_up_no_other_kind_and_a_full_queue_gets_503(small, tmp_path):
    server, site = small
    with occupied(server.work.lanes["documents"], tmp_path):
        assert site.ask("api/check", {}, [CLAIM]).status == 200
        assert site.ask("design", {}, [EXAMPLES / "new_design.toml"]).status == 200
        busy = site.ask("check", {"download": "report"}, [CLAIM])
        assert (busy.status, busy.headers["Retry-After"]) == (503, "30")
        assert "bezig met ander werk" in busy.text
    assert site.ask("api/verify", {}).status == 400


def test_a_worker_that_dies_is_replaced(small):
    server, site = small
    [worker] = server.work.lanes["checks"].workers
    worker.end()
    assert site.ask("api/check", {}, [CLAIM]).json()["rows"][0]["verdict"] == "supported"
    assert worker not in server.work.lanes["checks"].workers


@pytest.fixture
def lane():
    def make(seconds=300):
        made.append(Lane("os:getpid", 2, seconds, threading.Semaphore()))
        made[-1].add_worker()
        until(lambda: made[-1].ready)
        return made[-1]

    made = []
    yield make
    for each in made:
        each.close()


def refused(lane, *job):
    with pytest.raises(RefusalError) as caught:
        lane.run(*job)
    return caught.value.status, str(caught.value.notice)


def test_work_runs_in_another_process_that_survives_a_fault_and_logs_no_content(lane, caplog):
    own = lane()
    first = own.run("os:getpid")
    assert refused(own, "builtins:int", "confidential")[0] == 500
    assert first == own.run("os:getpid") != os.getpid()
    assert "ValueError" in caplog.text and "confidential" not in caplog.text


def test_a_worker_that_dies_in_a_job_gives_no_result_and_the_next_job_is_done(lane):
    own = lane()
    first = own.run("os:getpid")
    status, reason = refused(own, "os:_exit", 1)
    assert (status, "no result" in reason) == (500, True)
    assert own.run("os:getpid") != first


def test_a_job_past_its_time_is_stopped(lane):
    own = lane(seconds=0.3)
    [worker] = own.workers
    status, reason = refused(own, "time:sleep", 600)
    assert (status, "0.3 seconds" in reason, worker.is_alive) == (504, True, False)


def test_the_manual_states_the_limits():
    stated, allowed = (ROOT / "docs" / "web.md").read_text("utf-8"), asdict(Allowances())
    allowed["request_bytes"] //= limits.MB
    for name, value in allowed.items():
        unit = " MB" if name.endswith("bytes") else " s" if name.endswith("seconds") else ""
        assert f"| {value:,}{unit} |" in stated, name
