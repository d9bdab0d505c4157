"""Verification of files that have been through an office: signed, stamped, bundled or saved again."""

import json
import re
import shutil
from pathlib import Path

import openpyxl
import pypdf
import pytest
from openpyxl.comments import Comment
from pypdf.annotations import FreeText, Highlight
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, PdfObject, RectangleObject, StreamObject
from support import CASES, ROOT, as_json, case, cli, edit, refusal, rows_of, toml

from stalfactor.audit.pdf.boxes import Box
from stalfactor.audit.pdf.page_contents import read_pdf
from stalfactor.audit.superseded import superseded
from stalfactor.audit.verify import verify
from stalfactor.file_access import only_files
from stalfactor.jobs.factor_jobs import any_factor_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.jobs.validation_job import validation_job
from stalfactor.notation import written
from stalfactor.schemas.job import under

STORED = ROOT / "tests" / "stored" / "format-1"
MARGIN = (400, 810, 560, 835)
PASSES, ADDED, CHANGED = (True, True), (True, False), (False, False)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    cli("derive", "white_veal", "--draws", 0, "--report", folder / "report.pdf")
    rows = [{"id": name, "derivation": name} for name in ("white_veal", "rose_veal")]
    cli("build", toml(folder / "small.toml", row=rows), "--draws", 0, "--out", folder / "build")
    return folder


@pytest.fixture(params=["today", "1.0.0"])
def report(request, made):
    return made / "report.pdf" if request.param == "today" else STORED / "campaign-log.pdf"


@pytest.fixture
def build(made):
    return Path(shutil.copytree(made / "build", "build"))


def outcome(path, expected):
    """All that verify says of a file, once its figures_ok and pages_ok are as expected."""
    if isinstance(path, pypdf.PdfWriter):
        path.write(path := "office.pdf")
    found = as_json("verify", path, status=int(expected != PASSES))
    assert (found["figures_ok"], found["pages_ok"]) == expected, found["mismatches"]
    assert found["ok"] == (expected == PASSES) == (not found["mismatches"])
    return "\n".join(found["mismatches"] + found["remarks"])


def pdf_object(value):
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{key}"): pdf_object(each) for key, each in value.items()})
    if isinstance(value, str):
        return NameObject(value) if value.startswith("/") else pypdf.generic.TextStringObject(value)
    return RectangleObject(value) if isinstance(value, tuple) else pypdf.generic.FloatObject(value)


RESOURCES = {
    "Font": {"F": {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}},
    "ExtGState": {"Sheer": {"ca": 0.2}},
}


def stream(commands, **keys):
    made = StreamObject()
    made.set_data(commands.encode())
    made.update(pdf_object(keys))
    return made


def sheet(commands):
    """A page of its own that draws something."""
    writer = pypdf.PdfWriter()
    page = writer.add_blank_page(595, 842)
    page.update(pdf_object({"Resources": RESOURCES, "Contents": writer._add_object(stream(commands))}))
    return page


def writes(words, x, y, size=10):
    return f"BT /F {size} Tf {x} {y} Td ({words}) Tj ET"


def paints(box):
    return f"1 g {box[0]} {box[1]} {box[2] - box[0]} {box[3] - box[1]} re f 0 g"


def stamped(report, commands, page=0, **options):
    writer = pypdf.PdfWriter(clone_from=report)
    writer.pages[page].merge_page(sheet(commands), **options)
    return writer


def signed(report, box, shown=""):
    writer = pypdf.PdfWriter(report, incremental=True)
    field = {"Type": "/Annot", "Subtype": "/Widget", "FT": "/Sig", "T": "Akkoord", "Rect": tuple(box)}
    if shown:
        look = stream(writes(shown, 2, 2), Subtype="/Form", BBox=(0, 0, 160, 25), Resources=RESOURCES)
        field["AP"] = {"N": writer._add_object(look)}
    added = writer.add_annotation(0, pdf_object(field))
    writer.root_object.update(pdf_object({"AcroForm": {"Fields": ArrayObject([added.indirect_reference])}}))
    return writer


def place_of(report, text=None):
    """The page and box of a text where it is largest; by default of the recommended factor."""
    pdf = read_pdf(report)
    lang = json.loads(pdf.attachments["manifest.json"])["lang"]
    text = text or written(json.loads(pdf.attachments["results.json"])["recommended"], "g", lang)
    found = []
    for number, page in enumerate(pdf.pages):
        letters = [mark for mark in page.marks if len(mark.text) == 1]
        for start in range(len(letters)):
            own = letters[start : start + len(text)]
            if "".join(mark.text for mark in own) == text:
                found.append((number, Box(*own[0].box[:2], *own[-1].box[2:])))
    return max(found, key=lambda each: (round(each[1].top - each[1].bottom), -each[0]))


def respelt(writer, change=lambda operations: None):
    """As a program that parses the first page, and writes its commands in its own way."""
    content = writer.pages[0].get_contents()
    change(content.operations)
    content.operations = list(content.operations)
    writer.pages[0].replace_contents(content)
    return writer


def test_a_real_signature_passes_and_is_mentioned():
    said = outcome(CASES / "office" / "signed-with-pyhanko.pdf", PASSES)
    assert "the signature 'Handtekening'" in said
    assert "page 1 shows a signature" in said


def test_a_signature_field_passes_unless_it_hides_a_figure(report):
    box = place_of(report)[1]
    assert "empty signature field 'Akkoord'" in outcome(signed(report, box), PASSES)
    assert "shows a signature: 'Gezien'" in outcome(signed(report, MARGIN, "Gezien"), PASSES)
    assert "covers or alters the figure" in outcome(signed(report, box, "1,2"), CHANGED)


def test_a_note_is_named_and_the_figures_hold_unless_it_hides_one(report):
    def noted(note):
        writer = pypdf.PdfWriter(clone_from=report)
        writer.add_annotation(0, note)
        return writer

    box = place_of(report)[1]
    said = outcome(noted(FreeText(text="Ingekomen", rect=MARGIN)), ADDED)
    assert "page 1 has a note or a stamp on top of it: 'Ingekomen'" in said
    assert "The figures hold" in cli("verify", "office.pdf", status=1).stdout
    assert "De cijfers kloppen" in cli("verify", "office.pdf", "--lang", "nl", status=1).stdout
    outcome(noted(Highlight(rect=box, quad_points=ArrayObject())), ADDED)
    outcome(noted(FreeText(text="1,2", rect=box)), CHANGED)
    assert "The figures do not hold" in cli("verify", "office.pdf", status=1).stdout


def test_a_stamp_that_is_drawn_into_the_page(report):
    said = outcome(stamped(report, writes("Ingekomen 12-01-2027", *MARGIN[:2])), ADDED)
    assert said == "office.pdf: page 1 has something drawn into it: 'Ingekomen 12-01-2027'"


def test_what_leaves_a_figure_legible(report):
    box = place_of(report)[1]
    frame = f"{box.left - 4} {box.bottom - 4} {box.right - box.left + 8} {box.top - box.bottom + 8} re S"
    outcome(stamped(report, f"{frame} /Sheer gs {writes('CONCEPT', *box[:2], 90)}"), ADDED)
    outcome(stamped(report, paints(box), over=False), ADDED)


@pytest.mark.parametrize("how", ["painted over", "digit before", "digit beneath", "cut off"])
def test_a_figure_that_no_longer_shows_as_it_was(report, how):
    box = place_of(report)[1]
    if how == "cut off":
        writer = pypdf.PdfWriter(clone_from=report)
        writer.pages[0].cropbox.top = box.bottom - 1
    else:
        commands = paints(box) if how == "painted over" else writes("1", box.left - 13, box.bottom + 2, 20)
        writer = stamped(report, commands, over=how != "digit beneath")
    assert "covers or alters the figure" in outcome(writer, CHANGED)


def test_covered_words_are_quoted_and_a_covered_input_counts_as_a_figure(made):
    page, box = place_of(made / "report.pdf", "Beperkingen")
    assert "covers the text 'Beperkingen'" in outcome(stamped(made / "report.pdf", paints(box), page), ADDED)
    page, box = place_of(made / "report.pdf", "10,2")
    assert "the figure '10,2'" in outcome(stamped(made / "report.pdf", paints(box), page), CHANGED)


def test_a_page_that_is_spelt_anew(made):
    report, old = made / "report.pdf", STORED / "campaign-log.pdf"
    outcome(respelt(pypdf.PdfWriter(clone_from=report)), PASSES)
    outcome(respelt(stamped(report, writes("Kopie", *MARGIN[:2]))), ADDED)
    for writer in (pypdf.PdfWriter(clone_from=old), stamped(old, writes("Kopie", *MARGIN[:2]))):
        assert "may have been changed" in outcome(respelt(writer), CHANGED)


def swapped(report, text):
    """With the glyphs of the first and the last letter of a text exchanged, on the page that has it."""
    number, box = place_of(report, text)
    letters = [mark for mark in read_pdf(report).pages[number].marks if mark.kind == "letter"]
    first = next(index for index, mark in enumerate(letters) if mark.box[:2] == box[:2])
    writer = pypdf.PdfWriter(clone_from=report)
    content = writer.pages[number].get_contents()
    data = bytearray(content.get_data())
    strings = re.finditer(rb"<([0-9a-f]+)>", data)
    glyphs = [slice(at, at + 4) for each in strings for at in range(*each.span(1), 4)]
    one, other = glyphs[first], glyphs[first + len(text) - 1]
    data[one], data[other] = data[other], data[one]
    content.set_data(bytes(data))
    writer.pages[number].replace_contents(content)
    return writer


def test_other_words_leave_the_figures_but_another_input_does_not(made):
    assert "its numbers are as written" in outcome(swapped(made / "report.pdf", "Beperkingen"), ADDED)
    assert "may have been changed" in outcome(swapped(made / "report.pdf", "10,2"), CHANGED)


def test_a_page_that_is_drawn_anew_holds_unless_a_figure_is_painted_over(made):
    def redraw(operations):
        operations.insert(1, ([], b"n"))

    report = made / "report.pdf"
    said = outcome(respelt(pypdf.PdfWriter(clone_from=report), redraw), ADDED)
    assert said.startswith("office.pdf: page 1 does not have the hash in the manifest; its numbers are as")
    writer = stamped(report, paints(place_of(report)[1]))
    writer = respelt(writer, lambda operations: operations.insert(2, ([], b"n")))
    assert "page 1 is painted over; it covers or alters the figure" in outcome(writer, CHANGED)


def test_a_font_that_gives_other_digits_is_noticed(made):
    writer = pypdf.PdfWriter(clone_from=made / "report.pdf")
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        letters = font["/ToUnicode"].get_object()
        letters.set_data(letters.get_data().replace(b"> <0038>", b"> <0039>"))
    assert "may have been changed" in outcome(writer, CHANGED)


def test_a_page_whose_text_is_made_transparent(report):
    writer = pypdf.PdfWriter(clone_from=report)
    for state in writer.pages[0]["/Resources"]["/ExtGState"].values():
        state.get_object()[pypdf.generic.NameObject("/ca")] = pypdf.generic.NumberObject(0)
    assert "page 1 is made transparent" in outcome(writer, CHANGED)


@pytest.mark.parametrize("part", ["map", "file"])
def test_a_font_that_draws_other_glyphs(made, part):
    writer = pypdf.PdfWriter(clone_from=made / "report.pdf")
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        inner = font["/DescendantFonts"][0].get_object()
        file = inner["/FontDescriptor"]["/FontFile2"]
        if part == "map":
            inner[pypdf.generic.NameObject("/CIDToGIDMap")] = file.indirect_reference
        else:
            file.set_data(file.get_data() + b"0")
    assert "another font" in outcome(writer, CHANGED)


def test_a_second_column_of_the_same_name_does_not_hold(build):
    head, *lines = (build / "factors.csv").read_text("utf-8").splitlines()
    (build / "factors.csv").write_text(
        "\n".join([f"{head},recommended", *(f"{x},1.2" for x in lines)]), "utf-8"
    )
    assert "a column was added" in outcome(build, CHANGED)


def test_words_across_a_figure_leave_it_but_white_ones_do_not(report):
    box = place_of(report)[1]
    across = writes("KOPIE", box.left - 2, box.bottom + 4, 9)
    assert "'KOPIE'; it lies across the figure" in outcome(stamped(report, f"1 0 0 rg {across}"), ADDED)
    assert "covers or alters the figure" in outcome(stamped(report, f"1 g {across}"), CHANGED)


def test_a_rubber_stamp_is_judged_by_what_it_draws(report):
    def rubber(commands):
        writer, box = pypdf.PdfWriter(clone_from=report), place_of(report)[1]
        look = stream(commands, Subtype="/Form", BBox=(0, 0, 10, 10), Resources=RESOURCES)
        stamp = {"Subtype": "/Stamp", "Rect": tuple(box.widened(2, 2)), "AP": {"N": writer._add_object(look)}}
        writer.add_annotation(0, pdf_object(stamp))
        return writer

    assert "figure" not in outcome(rubber("0.05 w 0.1 0.1 9.8 9.8 re S"), ADDED)
    assert "covers or alters the figure" in outcome(rubber("0 0 10 10 re f"), CHANGED)


def test_a_signature_that_hides_words_does_not_pass(made):
    page, box = place_of(made / "report.pdf", "Beperkingen")
    writer = pypdf.PdfWriter(clone_from=made / "report.pdf")
    field = {"Subtype": "/Widget", "FT": "/Sig", "T": "A", "Rect": tuple(box), "MK": {"BG": (1, 1, 1, 1)}}
    writer.add_annotation(page, pdf_object(field))
    assert "covers the text 'Beperkingen'" in outcome(writer, ADDED)


def test_a_bundle_names_the_pages_of_the_other_report(made):
    writer = pypdf.PdfWriter(clone_from=made / "report.pdf")
    own = len(writer.pages)
    writer.append(STORED / "assessment-aerius.pdf")
    assert f"pages {own + 1} to {own + 2} were added" in outcome(writer, ADDED)


def test_a_cover_page_is_named_alone(report):
    writer = pypdf.PdfWriter(clone_from=report)
    writer.insert_page(sheet(writes("Productie 7", 100, 600)), 0)
    writer.add_attachment("brief.txt", b"")
    count, cover, letter = outcome(writer, ADDED).splitlines()
    assert ("pages instead of" in count, "'brief.txt' was added" in letter) == (True, True)
    assert cover == "office.pdf: page 1 was added: 'Productie 7'"


def test_pages_that_are_moved_or_left_out(report):
    writer = pypdf.PdfWriter(clone_from=report)
    writer.root_object["/Pages"]["/Kids"].reverse()
    assert "another order" in outcome(writer, ADDED)
    writer = pypdf.PdfWriter(clone_from=report)
    writer.remove_page(0)
    assert "missing: 1" in outcome(writer, CHANGED)


def test_a_second_attachment_of_the_same_name_is_refused(made):
    writer = pypdf.PdfWriter(clone_from=made / "report.pdf")
    writer.add_attachment("results.json", b"{}")
    writer.write("two.pdf")
    assert "two different attachments" in refusal("verify", "two.pdf")


def test_an_upload_is_verified_without_the_disk(made):
    Path("upload.pdf").mkdir()
    with only_files({"upload.pdf": (made / "report.pdf").read_bytes()}) as (path,):
        assert verify(path).ok


def test_a_build_with_a_signed_report_passes(build):
    signed(build / "report.pdf", MARGIN, "Gezien").write(build / "report.pdf")
    assert "report.pdf: it has the empty signature field" in outcome(build, PASSES)


def resaved(build, change=lambda book: None):
    book = openpyxl.load_workbook(build / "factors.xlsx")
    change(book)
    book.properties.creator = "Omgevingsdienst"
    book.save(build / "factors.xlsx")
    return build


def test_a_resaved_workbook_holds(build):
    assert "it was saved again" in outcome(resaved(build), ADDED)
    old = Path(shutil.copytree(STORED / "build", "old"))
    assert "only the codes and figures" in outcome(resaved(old), ADDED)


def test_what_was_added_to_a_workbook_is_named(build):
    def change(book):
        table = book.active
        table.insert_cols(2)
        table["B1"], table["B2"] = "Paraaf", "JV"
        table.append(["Gezien"])
        table["A2"].comment = Comment("Navragen", "JV")
        table.row_dimensions[3].hidden = True
        book.create_sheet("Eigen", 0)["A1"] = "Notitie"

    said = outcome(resaved(build, change), ADDED)
    for addition in (
        "'Paraaf JV'",
        "row was added: 'Gezien'",
        "A2 has a comment: 'Navragen'",
        "'Eigen' was added",
    ):
        assert addition in said
    assert "hidden" in said


def test_sorted_rows_hold_but_a_column_that_is_sorted_alone_does_not(build):
    def swap(book, columns):
        for upper, lower in zip(*book.active.iter_rows(2, 3, max_col=columns), strict=True):
            upper.value, lower.value = lower.value, upper.value

    assert "rows are in another order" in outcome(resaved(build, lambda book: swap(book, None)), ADDED)
    assert "row 'white_veal', factor" in outcome(resaved(build, lambda book: swap(book, 1)), CHANGED)


def test_a_csv_may_lose_the_decimals_that_a_spreadsheet_does_not_show(build):
    factor = json.loads((build / "factors.json").read_bytes())["rows"][0]["factor"]
    edit(build / "factors.csv", repr(factor), f"{factor:.7f}")
    outcome(build, ADDED)
    edit(build / "factors.csv", f"{factor:.7f}", f"{factor:.2f}")
    outcome(build, CHANGED)


@pytest.mark.parametrize("parameters", ["wlr-2018", "field-2026"])
def test_the_manifest_lists_the_columns_that_the_table_has(parameters):
    rows = [{"id": "veal", "derivation": "white_veal"}]
    cli("build", toml("e.toml", row=rows), "--parameters", parameters, "--draws", 0, "--no-pdf", "--out", "b")
    columns = list(json.loads(Path("b/manifest.json").read_bytes())["columns"])
    assert columns == list(rows_of("b/factors.csv")[0])
    assert ("weighed_factor" in columns) == (parameters == "field-2026")
    outcome("b", PASSES)


@pytest.mark.parametrize(
    "change",
    [
        lambda book: book.active.cell(2, 7, 0.2),
        lambda book: book.active.cell(2, 4, "Another system"),
        lambda book: book.active.cell(1, 7, "Aanbevolen factor"),
        lambda book: book.active.append(["new", None, 1.2]),
        lambda book: book.active.delete_rows(3),
        lambda book: book.active.delete_cols(7),
        lambda book: book.worksheets[-1].cell(2, 2, 7),
    ],
    ids=["figure", "title", "head", "added row", "removed row", "removed column", "other sheet"],
)
def test_a_changed_workbook_does_not_hold(build, change):
    assert "factors.xlsx" in outcome(resaved(build, change), CHANGED)


def test_other_line_endings_leave_the_figures_but_an_edited_page_does_not(build):
    for name in ("factors.json", "inputs.json", "report.html"):
        (build / name).write_bytes((build / name).read_bytes().replace(b"\n", b"\r\n"))
    assert "line endings" in outcome(build, ADDED)
    edit(build / "report.html", "10,2", "19,2")
    outcome(build, CHANGED)


def test_the_newer_parameter_set_is_named_once_and_only_for_pigs(made):
    found = as_json("verify", STORED / "build")
    assert ["field-2026" in each for each in found["remarks"]].count(True) == 1
    found = as_json("verify", made / "build")
    assert found["remarks"] == found["superseded"] == []


def test_a_campaign_of_the_first_release_passes_and_names_what_is_superseded():
    path = STORED / "campaign-empty-room.pdf"
    assert "2.628 kg instead of 1.781" in as_json("verify", path)["superseded"][0]
    assert "2,628" in cli("verify", path, "--lang", "nl").stdout


def test_what_the_first_release_believed_is_doubted_today():
    def changes(job):
        result = compute(under("1.0.0", job))
        return " ".join(map(str, superseded(result)))

    def scenario(feed):
        return any_factor_job(case(changes={"round.feed_kg": feed}), Options(draws=0))

    assert changes(scenario(255)) == ""
    assert "Today this is warned of" in changes(scenario(700))
    today = validation_job([], Options("wlr-2018"), in_full=False)
    assert changes(today) == ""
    house = next(each for each in today.houses if each.name == "BG1").changed(listed_code=None)
    then = today.changed(houses=[house], listed={"BG1": today.listed["BG2"]}, others=[])
    assert "BG1 was held against a listed factor of 0.69 kg. Its own is 0.20 kg" in changes(then)
