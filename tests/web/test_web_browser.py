"""The four pages in a browser, as a visitor uses them."""

import os
import re
import zipfile
from pathlib import Path

import openpyxl
import pypdf
import pytest
from browser import browsers, downloaded, drop, settled, tab, violations
from playwright.sync_api import expect
from support import CASES, EXAMPLES, as_json, text

APPLICATIONS = CASES / "applications"


# Firefox takes the tests that lean most on the browser, or all with STALFACTOR_BROWSER=firefox.
in_both = pytest.mark.parametrize("browser_name", ["chromium", "firefox"])
in_chromium = pytest.mark.parametrize("browser_name", ["chromium"])


@pytest.fixture(scope="module")
def launched():
    with browsers() as start:
        yield start


@pytest.fixture
def browser_name():
    return os.environ.get("STALFACTOR_BROWSER", "chromium")


@pytest.fixture
def browser(launched, browser_name):
    return launched(browser_name)


@pytest.fixture
def page(browser, site):
    with tab(browser, site) as opened:
        yield opened


def verifies(path):
    found = as_json("verify", path)
    return found["figures_ok"] and found["pages_ok"]


def test_an_application_is_dropped_filtered_and_downloaded(page):
    page.goto("")
    page.get_by_role("main").get_by_role("link", name="Aanvraag toetsen").click()
    page.wait_for_load_state()
    drop(page, EXAMPLES / "aanvraag.xlsx")
    expect(page.locator("#conclusion")).to_have_text("Niet onderbouwd: 1 van 5 regels")
    expect(page.locator("#conclusion")).to_be_focused()
    expect(page.locator("#totals .figure")).to_have_text(["4.200,0", "1.695,0", "−2.505,0"])
    page.click("#steps-3 summary")
    assert violations(page) == []
    page.check("#show-not_supported")
    expect(page.locator("#lines > li")).to_have_count(1)
    page.click("#language")
    expect(page.locator("#conclusion")).to_have_text("Not supported: 1 of 5 lines")
    assert verifies(downloaded(page, "#report"))
    workbook = openpyxl.load_workbook(downloaded(page, "#workbook"))
    assert [cell for row in workbook.active.values for cell in row].count("not supported") == 1


def test_a_column_is_corrected_and_a_missing_fact_is_asked_for(page):
    page.goto("check?lang=en")
    page.set_input_files("#file", text("own.csv", "code;first;second;factor\nHD5.100;900;2000;3,0\n"))
    for header, key in (("second", "places"), ("first", "ignore")):
        page.locator(".sheet").get_by_role("button", name=header, exact=True).click()
        expect(page.locator("#correction legend")).to_contain_text(header)
        if (offered := page.locator(f"#correction input[value={key}]")).count():
            offered.click()
        else:
            page.select_option("#correction select", key)
        settled(page)
    expect(page.locator("#totals .figure")).to_have_text("6,000.0")
    page.click("#to-asks")
    page.locator("#asks-0").get_by_label("Building date").fill("soon")
    page.click("#again-0")
    expect(page.locator("#asks-0 .error")).to_be_visible()
    assert violations(page) == []
    page.locator("#asks-0").get_by_label("Building date").fill("2012")
    assert verifies(report := downloaded(page, "#report"))  # which first checks again
    expect(page.locator("#line-0 .over")).to_contain_text("1.6")
    assert "2012" in " ".join(each.extract_text() for each in pypdf.PdfReader(report).pages)


@in_chromium  # which lets a test fill the clipboard
def test_pasted_cells_raise_a_question_whose_answer_passes_to_a_new_version(page):
    cells = "Stal\tCode\tDieren\tFactor\n1\tHD5.100\t1000\t3,0\n2\tHD5.100\t500\t3,0\n\nStal 1 gaat dicht\n"
    page.goto("check")
    page.context.grant_permissions(["clipboard-write"])
    page.evaluate("(cells) => navigator.clipboard.writeText(cells)", cells)
    page.press("#paste", "ControlOrMeta+v")
    expect(page.locator("#totals .figure")).to_have_text("4.500,0* onvolledig")
    page.click(".sheet .questioned button")
    page.locator("#correction").get_by_label("Het verandert niets").check()
    expect(page.locator("#totals .figure")).to_have_text("4.500,0")
    page.locator("#questions").get_by_label("Laat stal 1 weg").check()
    expect(page.locator("#correction").get_by_label("Laat stal 1 weg")).to_be_checked()
    page.set_input_files("[data-replaces]", text("nieuw.txt", cells.replace("500", "600")))
    expect(page.locator("#totals .figure")).to_have_text("1.800,0")
    assert violations(page) == []
    assert "close:1" in downloaded(page, "#save-reading").read_text("utf-8")


def test_typed_cells_outlast_a_reload_and_a_new_version_takes_the_place_of_the_old(page):
    cells = "code;places;factor\nHD5.100;1000;3,0\n"
    page.goto("check?lang=en")
    page.fill("#paste", cells)
    page.reload()
    expect(page.locator("#paste")).to_have_value(cells)
    page.click("#check-cells")
    expect(page.locator("#totals .figure")).to_have_text("3,000.0")
    page.set_input_files("#file", text("more.csv", cells.replace("1000", "10")))
    expect(page.locator("#totals .figure")).to_have_text("3,030.0")
    page.locator("#removal-0 input").check()
    expect(page.locator("#totals .figure")).to_have_text("30.0")
    page.locator("[data-replaces]").first.set_input_files(text("new.csv", f"{cells}HD5.100;1;3,0\n"))
    expect(page.locator("#totals .figure")).to_have_text("33.0")
    expect(page.locator("#held b")).to_have_text(["new.csv", "more.csv"])
    page.fill("#f-case", "Z-1")
    assert ("Applicant or case", "Z-1") in openpyxl.load_workbook(downloaded(page, "#workbook"))[
        "About"
    ].values


def test_of_two_alternatives_from_aerius_one_is_chosen(page):
    page.goto("check?lang=en")
    page.set_input_files("#file", APPLICATIONS / "two-alternatives.zip")
    expect(page.locator("#totals")).to_be_visible()
    expect(page.locator("#totals")).not_to_contain_text("Requested less permitted")
    page.locator("#situations select").last.select_option("apart")
    expect(page.locator("#totals")).to_contain_text("Requested less permitted")


def test_two_files_of_one_name_are_both_kept(page):
    page.goto("check?lang=en")
    for places, total in ((1000, "3,000.0"), (1500, "7,500.0")):
        page.set_input_files("#file", text("own.csv", f"code;places;factor\nHD5.100;{places};3,0\n"))
        expect(page.locator("#totals .figure")).to_have_text(total)
    page.get_by_label("The file own.csv holds").select_option("permitted")
    expect(page.locator("#totals .figure")).to_have_text(["3,000.0", "4,500.0", "+1,500.0"])
    assert violations(page) == []


@in_both
def test_files_and_answers_are_kept_over_reload_back_and_another_language(page):
    page.goto("check?lang=en")
    for name, places, total in (("one", 1000, "3,000.0"), ("two", 500, "4,500.0"), ("two", 500, "4,500.0")):
        drop(page, Path(text(f"{name}.csv", f"housing_code;places;claimed_factor\nHD5.100;{places};3,0\n")))
        expect(page.locator("#totals .figure")).to_have_text(total)
    page.click("#to-asks")
    built = page.locator("#asks-1 input[name$=built]")
    built.fill("2012")
    expect(page.locator("#line-1 .figures")).to_have_css("opacity", "0.4")
    top = built.bounding_box()["y"]
    built.press("Enter")
    expect(page.locator("#line-1 .over")).to_contain_text("1.6")
    assert built.bounding_box()["y"] == pytest.approx(top, abs=2)
    page.locator("#asks-0 input[name$=built]").fill("2016")  # and not yet sent
    page.reload()
    expect(page.locator("#line-0 .over")).to_contain_text("1.5")
    page.click("#language")
    expect(page.locator("#line-0 .over")).to_contain_text("1,5")
    page.get_by_role("link", name="Rapport verifiëren").click()
    expect(page.locator("#drop")).to_be_visible()
    page.go_back()
    expect(page.locator("#lines .over")).to_have_count(2)
    page.click("#remove-file-0")
    expect(page.locator("#lines .over")).to_contain_text(["1,6"])
    page.locator("#removal-0 input").check()
    expect(page.locator("#line-0")).to_have_class("removed")
    assert violations(page) == []
    page.click("#anew")
    expect(page.locator("#drop")).to_be_visible()
    page.evaluate("history.back()")
    expect(page.locator("#line-0")).to_have_class("removed")


@in_both
def test_picking_another_code_ends_the_verdict_and_a_reload_does_not_bring_it_back(page):
    page.goto("check?view=claim&lang=en")
    page.fill("#f-places", "100")
    page.fill("#f-claimed_factor", "3")
    page.fill("#f-housing_code", "HD5.1")
    page.keyboard.press("Enter")
    expect(page.locator("#conclusion")).to_be_visible()
    page.press("#f-housing_code", "ArrowDown")
    page.get_by_role("option").filter(has_text="HD5.100").click()
    expect(page.locator("#conclusion")).to_be_hidden()
    page.reload()
    expect(page.locator("#changed")).to_be_visible()
    expect(page.locator("#f-housing_code")).to_have_value("HD5.100")
    page.click("#check")
    expect(page.locator("#conclusion")).to_have_text("Supported")


@in_both
def test_after_back_a_design_its_address_and_its_applicant_are_those_that_were_left(page):
    page.goto("design?lang=en")
    page.press("a.skip", "Enter")
    page.click("#table-advice summary")
    page.get_by_label("Applicant").fill("Jansen")
    page.check("#f-metal_slats")
    expect(page.locator("#recommended")).to_have_text("2.6")
    address = page.url
    page.goto("verify")
    page.go_back()
    expect(page.get_by_label("Applicant")).to_have_value("Jansen")
    expect(page.locator("#recommended")).to_have_text("2.6")
    assert page.url == address


def test_files_that_the_browser_cannot_keep_are_asked_for_again(page):
    page.add_init_script(
        """const put = history.replaceState.bind(history);
        history.replaceState = (state, ...rest) => {
          if (state.files.length) throw Error("full");
          put(state, ...rest);
        };"""
    )
    page.goto("check?lang=en")
    drop(page, EXAMPLES / "toelichting.csv")
    page.get_by_label("Leave house 1 out").check()
    expect(page.locator("#totals")).to_contain_text("2,250.0")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("toelichting.csv")
    drop(page, EXAMPLES / "toelichting.csv")
    expect(page.locator("#totals")).to_contain_text("2,250.0")


def test_what_is_typed_before_the_script_has_come_is_searched(page):
    waiting = []
    page.route("**/page.js", lambda route: waiting.append(route))
    page.goto("table?view=lists&lang=en", wait_until="commit")
    page.fill("#f-q", "hd5.100")
    waiting[0].continue_()
    expect(page.locator(".entry")).to_have_count(1)


def test_the_copied_address_holds_the_very_last_change(page):
    page.goto("design?lang=en&example=1")
    page.evaluate(
        """() => {
          const field = document.getElementById("f-low_protein.reduction_g_kg");
          field.value = "30";
          field.dispatchEvent(new Event("input", { bubbles: true }));
          document.getElementById("copy").click();
        }"""
    )
    expect(page.locator("#address")).to_be_visible()
    page.goto(page.input_value("#address"))
    expect(page.locator("#conclusion")).to_contain_text("30 g/kg")


def test_a_file_that_cannot_be_read_takes_the_place_of_the_last_verdict(page):
    page.goto("check?lang=en&example=1")
    page.set_input_files("#file", text("letter.xlsx", "Dear officer"))
    expect(page.locator("#problem")).to_contain_text("letter.xlsx")
    expect(page.locator("#totals")).to_have_count(0)
    assert violations(page) == []


def test_a_single_claim_by_keyboard_alone(page):
    page.goto("check?view=claim")
    keys = page.keyboard
    for key in (
        "Tab",
        "Enter",
        "Tab",
        "Tab",
        "Tab",
    ):  # past the menu and the two tabs
        keys.press(key)
    keys.type("vleesvarkens overige")
    expect(page.get_by_role("option").first).to_contain_text("HD5.100")
    assert violations(page) == []
    for key in ("ArrowDown", "Enter", "Tab", "Tab"):
        keys.press(key)
    keys.type("100")
    keys.press("Tab")
    keys.type("2,5\n")
    expect(page.locator("#conclusion")).to_have_text("Niet onderbouwd")
    expect(page.locator("#conclusion")).to_be_focused()


def test_a_house_is_designed_sent_on_and_downloaded(page, browser, site):
    page.goto("design")
    expect(page.locator("#recommended")).to_have_text("3,0")
    page.get_by_role("checkbox", name="Minder eiwit").check()
    expect(page.locator("#recommended")).to_have_text("2,2")
    dose = page.get_by_role("textbox", name="Minder eiwit")
    dose.fill("tien")
    expect(dose).to_have_accessible_description(re.compile("geen getal"))
    expect(page.locator("#recommended")).to_have_count(0)
    assert violations(page) == []
    dose.fill("")
    dose.press_sequentially("10,5", delay=120)
    expect(page.locator("#conclusion")).to_contain_text("10,5 g/kg")
    expect(dose).to_be_focused()
    expect(dose).to_have_value("10,5")
    page.get_by_role("checkbox", name="Luchtwasser").check()
    expect(page.locator("#listed")).to_contain_text("0,9")
    figure = page.inner_text("#recommended")
    with tab(browser, site) as colleague:
        colleague.goto(page.url)
        expect(colleague.locator("#recommended")).to_have_text(figure)
    page.click("#language")
    expect(page.get_by_role("textbox", name="Less protein")).to_have_value("10.5")
    scenario = downloaded(page, "#scenario")
    assert as_json("run", scenario, "--draws", 0)["recommended"] == figure.replace(",", ".")
    assert verifies(downloaded(page, "#report"))
    page.goto("design")
    page.set_input_files("#file", scenario)
    expect(page.locator("#recommended")).to_have_text(figure)


def test_a_package_is_taken_and_advised_on_with_an_own_trial(page):
    page.goto("design?lang=en")
    page.click("#table-advice summary")
    page.get_by_label("Applicant").fill("Jansen")
    page.click("#reaching summary")
    page.get_by_label("Factor to reach").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator("#packages-title")).to_be_focused()
    assert violations(page) == []
    page.click("#take-1")
    expect(page.locator("#recommended")).to_have_text("2.0")
    expect(page.locator("#packages")).to_have_count(0)
    page.check("#f-own_trial")
    trial = page.get_by_role("group", name="Own trial 1")
    trial.get_by_label("Design of the trial").select_option("concurrent")
    for label, typed in (("Measured reduction", "50"), ("Number of houses", "1"), ("Source", "A report")):
        trial.get_by_label(label).fill(typed)
    expect(page.locator("#provisional")).to_be_visible()
    assert "Jansen" in zipfile.Path(downloaded(page, "#word"), "word/document.xml").read_text("utf-8")


def test_all_inputs_of_a_house_are_opened_and_edited(page):
    page.goto("design?lang=en&example=1")
    page.select_option("#f-category", "gestating_sows")
    expect(page.locator("#conclusion")).to_contain_text("Gestating sows: 15 g/kg less protein")
    for summary in page.locator("#inputs summary").all():
        summary.click()
    expect(page.get_by_label("Length of the round")).to_have_value("105")
    page.click("#add-diet")
    page.get_by_role("group", name="Feed phase 2").get_by_label("From day").fill("50")
    page.get_by_label("Relative humidity").fill("70")
    expect(page.locator("#aside")).to_contain_text("Relative humidity")
    page.check("#f-worked")
    expect(page.locator("#derivation")).to_be_visible()
    assert violations(page) == []


def test_no_factor_stays_on_the_screen_when_the_server_cannot_be_reached(page):
    page.goto("design?lang=en")
    page.context.set_offline(True)
    page.check("#f-metal_slats")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    expect(page.locator("#recommended")).to_be_hidden()
    page.context.set_offline(False)
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#recommended")).to_have_text("2.6")


def test_other_animals_get_their_own_house_when_the_next_change_overtakes_that_choice(page):
    page.goto("design?lang=en")
    page.context.set_offline(True)
    page.select_option("#f-category", "gestating_sows")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    page.context.set_offline(False)
    page.check("#f-metal_slats")
    expect(page.locator("#conclusion")).to_have_text("Gestating sows: metal slats")
    expect(page.get_by_label("Length of the round")).to_have_value("105")


def test_long_work_shows_its_progress_and_can_be_stopped(page):
    page.goto("verify?lang=en")
    page.route("**/verify?*", lambda _: None)  # the answer never comes
    page.click("#example")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_role("alert")).to_contain_text("There is no result")


def test_the_table_is_searched_opened_and_downloaded(page):
    page.goto("table")
    expect(page.locator("#moved-HD5\\.9\\.1\\.2 .proposed")).to_contain_text("2,0")
    page.select_option("#f-ground", "replaced")
    page.fill("#f-q", "HD5.9.1.2")
    expect(page.locator("#systems .system")).to_have_count(1)
    page.click("#systems summary")
    assert violations(page) == []
    page.locator("#systems a").first.click()
    expect(page.locator("#recommended")).to_have_text("2,0")
    page.click("#back")
    expect(page.locator("#systems .reason")).to_be_visible()
    assert "HD5.9.1.2" in zipfile.Path(downloaded(page, "#amendment"), "word/document.xml").read_text("utf-8")
    page.get_by_role("link", name="Berekende factoren").click()
    expect(page.locator("#rows")).to_be_visible()
    page.fill("#f-q", "HD5.9.2.1")
    expect(page.locator("#rows a")).to_have_count(1)
    assert violations(page) == []
    page.click("#rows a")
    expect(page.locator("#listed")).to_have_text("1,5")
    expect(page.locator(".forest")).to_contain_text("Mosquera et al. 2022")
    assert violations(page) == []
    figure = page.inner_text("#recommended")
    page.click("#redesign")
    expect(page.locator("#halves #recommended")).to_have_text(figure)
    page.go_back()
    page.click("#back")
    expect(page.locator("#f-q")).to_have_value("HD5.9.2.1")
    assert f";{figure};" in downloaded(page, "#csv").read_text("utf-8-sig")
    page.select_option("#f-edition", "2014-veal")
    expect(page.locator("#older")).to_be_visible()
    assert verifies(downloaded(page, "#report"))
    with zipfile.ZipFile(archive := downloaded(page, "#zip")) as files:
        files.extractall()
    assert verifies(archive.stem)


def test_a_listed_system_is_found_and_taken_to_a_claim(page):
    page.goto("table?view=lists&lang=en")
    page.fill("#f-q", "hd5.100")
    expect(page.locator(".entry")).to_have_count(1)
    page.click(".entry summary")
    assert violations(page) == []
    page.get_by_role("link", name="Check a claim for HD5.100").click()
    expect(page.locator("#f-housing_code")).to_have_value("HD5.100")


def test_a_report_is_verified_and_a_changed_one_is_not(page):
    as_json("derive", EXAMPLES / "veal.toml", "--draws", 0, "--report", "own.pdf")
    page.goto("verify?lang=en")
    drop(page, Path("own.pdf"))
    expect(page.locator("#conclusion")).to_have_text("The report is as it was written, and its figures hold")
    assert violations(page) == []
    changed = pypdf.PdfWriter(clone_from="own.pdf")
    changed.remove_page(0)
    changed.write("changed.pdf")
    with Path("large.pdf").open("wb") as large:
        large.truncate(26_000_000)
    page.set_input_files("#file", Path("large.pdf").resolve())
    expect(page.get_by_role("alert")).to_contain_text("large.pdf")
    expect(page.locator("#conclusion")).to_have_count(0)
    page.set_input_files("#file", "changed.pdf")
    expect(page.locator("#conclusion")).to_have_text("Do not rely on the figures in this report")
    explained = as_json("verify", "changed.pdf", status=1)["explained"]
    expect(page.locator("#mismatches li")).to_contain_text([each[1:] for each in explained[:3]])
    assert violations(page) == []


@pytest.mark.parametrize("path", ["", "check", "check?view=claim&example=1", "design", "verify", "none"])
def test_the_other_screens_are_accessible(page, path):
    page.goto(path)
    assert violations(page) == []


@in_chromium
def test_the_accessibility_check_can_fail(page):
    page.goto("")
    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert "label" in [each[1] for each in violations(page)]


@in_chromium  # the channel to Firefox cannot switch scripts off
def test_an_application_is_checked_without_javascript(browser, site):
    with tab(browser, site, java_script_enabled=False) as page:
        page.goto("check")
        page.set_input_files("#file", EXAMPLES / "aanvraag.xlsx")
        page.get_by_role("button", name="Toetsen").click()
        expect(page.locator("#conclusion")).to_have_text("Niet onderbouwd: 1 van 5 regels")
