"""What only a browser can show of the design page and the code suggestions."""

import pytest
from browser import browsers, tab
from playwright.sync_api import expect
from support import EXAMPLES


@pytest.fixture(scope="module")
def launched():
    with browsers() as start:
        yield start


@pytest.fixture(params=["chromium", "firefox"])
def page(request, launched, site):
    with tab(launched(request.param), site) as opened:
        yield opened


def test_a_design_outlasts_an_error_other_animals_and_back(page):
    page.goto("design?lang=en")
    page.click("#summary-round")
    days = page.get_by_label("Length of the round")
    days.fill("999")
    expect(page.locator("#f-round\\.days-error")).to_be_in_viewport()
    expect(page.locator("#problem")).to_be_in_viewport()
    page.click("#problem a")
    expect(days).to_be_focused()
    days.fill("100")
    page.select_option("#f-category", "gestating_sows")
    expect(page.locator("#stayed")).to_contain_text("fattening pigs")
    expect(days).to_have_value("105")
    page.goto("verify")
    page.go_back()
    expect(page.locator("#stayed")).to_be_visible()
    page.select_option("#f-category", "fattening_pigs")
    expect(days).to_have_value("100")
    page.click("#copy")
    expect(page.locator("#address")).to_be_visible()
    page.goto(page.input_value("#address") + "&anew")
    expect(page.locator("#conclusion")).to_have_text("Fattening pigs")
    expect(days).to_have_value("100")


def test_suggestions_that_are_cut_say_so_and_the_keys_pass_that_line_by(page):
    page.goto("check?view=claim")
    page.fill("#f-housing_code", "melkvee")
    expect(page.locator(".codes .cut")).to_be_in_viewport()
    last = page.locator(".codes [data-code]").last.get_attribute("data-code")
    for key in ("ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#f-housing_code")).to_have_value(last)


def test_the_details_for_the_advice_of_a_loaded_scenario_outlast_a_reload(page, tmp_path):
    file = tmp_path / "own.toml"
    file.write_text(
        (EXAMPLES / "new_design.toml").read_text("utf-8") + '\n[advice]\nsigner = "J. Smit"\n', "utf-8"
    )
    page.goto("design?lang=en")
    page.set_input_files("[data-files]", file)
    for _ in range(2):
        expect(page.get_by_label("Signed by")).to_have_value("J. Smit")
        page.reload()
    expect(page.get_by_label("Signed by")).to_have_value("J. Smit")
