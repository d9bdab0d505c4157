"""Chromium for the tests of the web page, and what every screen must meet."""

import contextlib
import os
import shutil
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

WIDE, NARROW = {"width": 1280, "height": 900}, {"width": 320, "height": 700}
PATIENCE_MS = 300_000
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
_RULES = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "best-practice"],
    "resultTypes": ["violations"],
}


@contextlib.contextmanager
def chromium():
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    program = os.environ.get("STALFACTOR_CHROMIUM") or next(filter(None, found), None)
    if not program:
        raise RuntimeError("Run scripts/install_chromium.sh, or name a browser in STALFACTOR_CHROMIUM.")
    expect.set_options(timeout=PATIENCE_MS / 5)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_QUIET)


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


def violations(page):
    """What axe-core finds, wide and narrow, and whether the narrow page must be scrolled sideways."""
    found = []
    for size in (NARROW, WIDE):
        page.set_viewport_size(size)
        for each in Axe().run(page, options=_RULES).response["violations"]:
            found.append((size["width"], each["id"], [node["target"] for node in each["nodes"]][:3]))
        if page.evaluate("document.documentElement.scrollWidth") > size["width"]:
            found.append((size["width"], "reflow"))
    return found


def downloaded(page, selector):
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
