"""The browsers for the tests of the web page, and what every screen must meet."""

import contextlib
import os
import shutil
import tempfile
import time
from functools import cache
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Error, expect, sync_playwright

WIDE, NARROW = {"width": 1280, "height": 900}, {"width": 320, "height": 700}
PATIENCE_MS = 300_000
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
_FOLDER = tempfile.TemporaryDirectory()  # for the downloads of Firefox
_RULES = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "best-practice"],
    "resultTypes": ["violations"],
}


def _program(variable, *names):
    return os.environ.get(variable) or next(filter(None, map(shutil.which, names)), None)


def _chromium(playwright):
    if not (program := _program("STALFACTOR_CHROMIUM", "chromium", "chromium-browser", "google-chrome")):
        raise RuntimeError("Run scripts/install_chromium.sh, or name a browser in STALFACTOR_CHROMIUM.")
    return playwright.chromium.launch(executable_path=program, args=_QUIET)


def _firefox(playwright):
    """A stock Firefox, which this channel drives by WebDriver BiDi."""
    if not (program := _program("STALFACTOR_FIREFOX", "firefox-esr", "firefox")):
        pytest.skip("Firefox is not installed; name one in STALFACTOR_FIREFOX.")
    try:
        browser = playwright.firefox.launch(
            channel="moz-firefox", executable_path=program, downloads_path=_FOLDER.name
        )
        browser.new_context().close()
    except Error as error:
        pytest.skip(f"This Playwright cannot drive {program}; see constraints.txt. {error.message[:200]}")
    return browser


@contextlib.contextmanager
def browsers():
    """Gives a function from `chromium` or `firefox` to that browser, which starts when it is first needed."""
    expect.set_options(timeout=PATIENCE_MS / 5)
    with sync_playwright() as playwright:
        yield cache(lambda name: {"chromium": _chromium, "firefox": _firefox}[name](playwright))


@contextlib.contextmanager
def tab(browser, site, **options):
    """A new visitor. A script error, a breach of the content policy or a request elsewhere is a failure."""
    faults = []
    with browser.new_context(base_url=site.address, viewport=WIDE, **options) as context:
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        page.on("request", lambda sent: site.address not in sent.url and faults.append(sent.url))
        yield page
    assert faults == []


def settled(page):
    """Wait until the page shows the answer to the last change."""
    expect(page.locator("body[data-outdated]")).to_have_count(0)


def _is_firefox(page):
    return page.context.browser.browser_type.name == "firefox"


def violations(page):
    """What axe-core finds, wide and narrow, and whether the narrow page must be scrolled sideways.

    Its rules are the same in any browser, so Firefox is spared them.
    """
    found = []
    for size in (NARROW, WIDE):
        page.set_viewport_size(size)
        for each in Axe().run(page, options=_RULES).response["violations"] if not _is_firefox(page) else ():
            found.append((size["width"], each["id"], [node["target"] for node in each["nodes"]][:3]))
        if page.evaluate("document.documentElement.scrollWidth") > size["width"]:
            found.append((size["width"], "reflow"))
    return found


def _saved_by_firefox(page, selector):
    """Its channel tells nothing of a download by a script, so the folder is watched."""
    page.click(selector)
    end = time.monotonic() + PATIENCE_MS / 1000
    while time.monotonic() < end:
        page.wait_for_timeout(100)
        match list(Path(_FOLDER.name).iterdir()):
            case [path] if path.suffix != ".part" and path.stat().st_size:
                return Path(shutil.move(path, path.name))
    raise TimeoutError(selector)


def downloaded(page, selector):
    if _is_firefox(page):
        return _saved_by_firefox(page, selector)
    with page.expect_download() as waiting:
        page.click(selector)
    waiting.value.save_as(path := Path(waiting.value.suggested_filename))
    return path


def drop(page, path):
    """Drop a file on the page, as from a folder."""
    carried = page.evaluate_handle(
        """([name, bytes]) => {
          const carried = new DataTransfer();
          carried.items.add(new File([new Uint8Array(bytes)], name));
          return carried;
        }""",
        [path.name, list(path.read_bytes())],
    )
    page.dispatch_event("main", "drop", {"dataTransfer": carried})
