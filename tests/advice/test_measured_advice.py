"""The advice on a measuring campaign."""

import io
import re
import shlex
from pathlib import Path

import pypdf
import pytest
from support import BY_STUDIES, EXAMPLES, as_json, cli, table

from stalfactor.reports.formats.provenance import now
from stalfactor.reports.formats.typesetting import typeset

ROOM = ("--category", "fattening_pigs", "--places", 100)


def paired(*levels):
    """Houses whose control rooms have 10 mg/m³."""
    rows = [
        {"date": f"2025-0{month}-01", "house": f"H{at}", "treatment": room, "ventilation_m3_h": 3000}
        | {"nh3_mg_m3": gas, "nh3_inlet_mg_m3": 0}
        for at, level in enumerate(levels)
        for month in (1, 3, 5)
        for room, gas in (("case", level + month / 100), ("control", 10))
    ]
    return table("days.csv", rows)


def printed(*arguments, lang="en"):
    cli("measure", *arguments, "--report", "a.html", "--lang", lang)
    return Path("a.html").read_text("utf-8")


def words(html):
    return " ".join(re.sub(r"<[^>]*>", "", html).split())


def test_the_option_that_the_stamp_names_removes_it():
    stamp = re.search(r"Not for sending.*? with (--\S+ \S+)\.", words(printed(paired(5.6), *ROOM)))
    assert "Not for sending" not in printed("days.csv", *ROOM, *stamp[1].split())


def test_the_manual_gives_a_report_that_can_be_sent():
    manual = (EXAMPLES.parent / "docs" / "measurements.md").read_text("utf-8")
    [command] = re.findall(r"^stalfactor measure examples/(.*?) --report", manual, re.MULTILINE)
    file, *options = shlex.split(command)
    assert as_json("measure", EXAMPLES / file, *options)["advice"]["sendable"]


def test_one_house_gives_no_interval_for_the_factor():
    said = words(printed(paired(5.6), *ROOM))
    assert said.count("One house gives no interval for the factor") == 2
    assert "Its 95% interval" not in said and "covers only its days" in said


def test_a_narrow_interval_gets_the_digits_that_tell_its_ends_apart():
    """3 × (0.563 and 0.5632) is 1.6893 ± 12.706 × 0.0003."""
    said = words(printed(paired(5.6, 5.602), *ROOM))
    assert "interval is 1.685 to 1.693 kg" in said and "interval is 1.685 – 1.693 kg" in said


@pytest.mark.parametrize(("pushed_mm", "count"), [(0, 1), (40, 2)])
def test_the_signature_never_stands_on_a_page_of_its_own(pushed_mm, count):
    html = printed(paired(5.6), *ROOM, "--parameters", BY_STUDIES, lang="nl").partition("</section>")[0]
    html = html.replace("<h1", f'<h1 style="padding-top: {pushed_mm}mm"', 1)
    pages = pypdf.PdfReader(io.BytesIO(typeset(html, {}, now()))).pages
    last = pages[-1].extract_text()
    assert len(pages) == count and "Meetplan" in last and "Ondertekening" in last
