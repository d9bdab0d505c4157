"""A figure with one name is the same figure in every output of an edition."""

import html
import json
import re
from decimal import Decimal
from pathlib import Path

import docx
import openpyxl
import pypdf
from support import cli, rows_of
from test_annex import ROWS, decision, small

from stalfactor.inputs.list_files import list_files, read_list_named
from stalfactor.jobs.edition_job import edition_job
from stalfactor.jobs.job_setup import Options
from stalfactor.reports import html_report
from stalfactor.reports.formats.canvas import Chart
from stalfactor.web.exchange import Visit
from stalfactor.web.pages import table_page

N = r"(\d+(?:[.,]\d+)?)"
MOVED = ("HD5.6", "HD5.9.1.2", "HD5.100")
SYSTEM = ("listed", "proposed")
ROW = ("recommended", "low", "high", "listed")
ENDS = ("low", "high")


def pigs():
    """An edition on three systems, of which one is rescaled, one replaced and one decided."""
    law = read_list_named("omgevingsregeling-2026-05")
    short = law.changed(
        housing=[each for each in law.housing if each.code in MOVED],
        categories=[each for each in law.categories if each.code == "HD5"],
        headings=[],
        techniques=[],
    )
    Path("law").mkdir()
    for name, content in list_files(short).items():
        Path("law", name).write_bytes(content)
    sloped = ROWS[1] | {"title": "Sloped design"}
    return small(rows=[sloped], annex="law", decision=[decision("HD5.100", 2.7)])


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", page.body.decode())).split())


def read(text, pattern, *names):
    """The figures that a pattern finds, by name."""
    found = re.search(pattern, text)
    assert found, f"{pattern} is not in: {text}"
    return dict(zip(names, found.groups(), strict=True))


def labelled(sheet, name, labels):
    """The figures in a row of a sheet, found by the labels of their columns."""
    head, *lines = sheet.values
    cells = dict(
        zip((each.partition(" (")[0] for each in head), next(x for x in lines if x[0] == name), strict=True)
    )
    return {key: cells[label] for key, label in labels.items()}


def assert_same(expected, shown):
    """Each output shows the JSON's figure, to the digits that it prints. A rounded factor is shown whole."""
    for output, figures in shown.items():
        for name, figure in figures.items():
            printed, exact = Decimal(str(figure).replace(",", ".")), expected[name]
            half = 0 if isinstance(exact, str) else 10.0 ** printed.as_tuple().exponent / 2 + 1e-12
            assert abs(float(printed) - float(exact)) <= half, (output, name, figure, exact)


def test_a_figure_with_one_name_is_equal_in_every_output(monkeypatch):
    # Charts, and the chapters after the tables, would take longer than all the rest.
    render = html_report.render
    monkeypatch.setattr(html_report, "render", lambda *given: render(*given).partition('<h2 id="trials"')[0])
    monkeypatch.setattr(Chart, "address", "")
    path = pigs()
    terminal = " ".join(cli("build", path, "--out", "b", "--lang", "en").stdout.split())
    data = json.loads(Path("b/factors.json").read_bytes())
    book, word = openpyxl.load_workbook("b/factors.xlsx"), docx.Document("b/annex.docx")
    pages = pypdf.PdfReader("b/report.pdf").pages
    pdf = " ".join(" ".join(page.extract_text() for page in pages).split())
    explained = " ".join(each.text for each in word.paragraphs)
    monkeypatch.setattr(table_page, "_job", lambda name: edition_job(path, Options()))
    overview = table_page.rows("pigs")
    annex_page, rows_page = (
        words(table_page.edition(Visit("en", view), overview)) for view in ({}, {"view": "rows"})
    )
    row_page = words(table_page.row(Visit("en", {"row": "sloped"}), "pigs"))

    assert [each["ground"] for each in data["annex"]] == ["rescaled", "replaced", "decided"]
    for number, system in enumerate(data["annex"]):
        code = system["code"]
        start = rf"{re.escape(code)} (?:(?!HD5).)*?"
        in_annex = next(row for row in word.tables[-1].rows if row.cells[0].text == code)
        shown = {
            "terminal": read(terminal, rf"{start} {N} {N} {system['ground']}", *SYSTEM),
            "workbook": labelled(
                book.active, code, {"listed": "Listed factor", "proposed": "Proposed factor"}
            ),
            "amendment": {"proposed": word.tables[number].cell(0, 3).text},
            "annex in Word": {"proposed": in_annex.cells[3].text},
            "explanation": read(explained, rf"{re.escape(code)} \(.*?goes from {N} to {N}", *SYSTEM),
            "PDF": read(pdf.partition("Ammonia, listed")[2], rf"{start} {N} {N} [\d,]+ 153", *SYSTEM),
            "page": read(annex_page, rf"{start}Listed {N} Proposed {N}", *SYSTEM),
        }
        assert_same(system, shown)

    [row], [line] = data["rows"], rows_of("b/factors.csv")
    weighed, reduction = row["weighed"], ("reduction", "reduction_low", "reduction_high")
    assert abs(weighed["reduction_pct"] - row["reduction_pct"]) > 5
    assert row["listed_text"] == data["annex"][1]["listed"]
    columns = {
        "recommended": ("recommended", "Recommended factor", data["annex"][1]["proposed"]),
        "low": ("recommended_low", "Recommended factor, lower end", row["recommended_interval"][0]),
        "high": ("recommended_high", "Recommended factor, upper end", row["recommended_interval"][1]),
        "listed": ("listed_factor", "Listed factor", row["listed_text"]),
        "reduction": (
            "weighed_reduction_pct",
            "Weighed reduction, against the reference housing",
            weighed["reduction_pct"],
        ),
        "reduction_low": (
            "weighed_reduction_low_pct",
            "Weighed reduction, lower end",
            weighed["interval"]["reduction_pct"][0],
        ),
        "reduction_high": (
            "weighed_reduction_high_pct",
            "Weighed reduction, upper end",
            weighed["interval"]["reduction_pct"][1],
        ),
        "unweighed": (
            "reduction_pct",
            "Unweighed reduction, against the house without measures",
            row["reduction_pct"],
        ),
    }
    computed = {"low": "Computed factor, lower end", "high": "Computed factor, upper end"}
    interval = rf"Row ‘[^’]*[Ss]loped[^’]*’ gives \S+ with a 95% interval of {N} to {N}"
    shown = {
        "JSON": {"recommended": row["recommended"]}
        | dict(zip(ENDS, data["annex"][1]["interval"], strict=True)),
        "terminal": read(terminal, rf" sloped {N} {N} to {N} {N} \S+ {N}", *ROW, "reduction"),
        "terminal's annex": read(terminal, rf"replaced {N} to {N}", *ENDS),
        "CSV": {name: line[key] for name, (key, _, _) in columns.items()},
        "workbook": labelled(book["Factors"], "sloped", {name: each[1] for name, each in columns.items()}),
        "workbook's annex": labelled(book.active, "HD5.9.1.2", computed),
        "explanation": read(explained, interval, *ENDS),
        "PDF": read(pdf, rf"Sloped design \S+ HD5.9.1.2 {N} {N} ?(?:to|–) ?{N} {N} {N}", *ROW, "reduction"),
        "PDF's reasons": read(pdf, interval, *ENDS),
        "page": read(annex_page, interval, *ENDS),
        "page of rows": read(rows_page, rf"Sloped design HD5.9.1.2 {N} {N} to {N} (?:below )?{N}", *ROW),
        "page of the row": read(
            row_page,
            rf"Recommended factor {N} .*?interval: {N} to {N} Reduction {N}% .*?: {N} to {N}% "
            rf"Listed factor {N}",
            *("recommended", *ENDS, *reduction, "listed"),
        ),
    }
    assert_same({name: each[2] for name, each in columns.items()}, shown)
    assert not [
        cell.value for cell in book["Factors"][1] if cell.value.startswith(("Reduction (", "Reduction,"))
    ]
