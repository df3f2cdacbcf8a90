"""The page as a student uses it, in headless Chromium, by keyboard wherever one would type."""

import re
import shutil
from fractions import Fraction

import pytest
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on the PATH")

# Only a failure waits this long. The first plot may have to compile.
PATIENCE_MS = 120_000
WORDS = {
    "en": ("Autoregressions", "Wrong", "Hint", "Right", "Another like this", "Explore", "Verify"),
    "fr": ("Autorégressions", "Faux", "Indice", "Juste", "Un autre", "Explorer", "Vérifier"),
}
# One language on a laptop and the other on a phone.
WIDTHS = {"en": 1200, "fr": 360}


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture(params=WORDS)
def language(request):
    return request.param


@pytest.fixture
def tab(browser, address, language):
    """A tab that must raise no error, load nothing from elsewhere, and never scroll sideways."""
    with browser.new_context(viewport={"width": WIDTHS[language], "height": 800}) as context:
        context.set_default_timeout(PATIENCE_MS)
        tab, faults = context.new_page(), []
        tab.on("pageerror", lambda error: faults.append(error))
        tab.on("console", lambda line: line.type == "error" and faults.append(line.text))
        tab.on("request", lambda sent: sent.url.startswith(address) or faults.append(sent.url))
        tab.goto(f"{address}?lang={language}")
        yield tab
        assert not faults
        assert tab.evaluate("document.documentElement.scrollWidth") <= WIDTHS[language]


def send(field, text):
    field.fill(text)
    field.press("Enter")


def coefficient(tab):
    return tab.locator(".statement math[display=block] mn").first


def test_a_wrong_answer_a_hint_a_right_answer_and_a_new_variant(tab, language):
    topic, wrong, hint, right, another, *_ = WORDS[language]
    tab.get_by_role("link", name=topic).press("Enter")
    shown = coefficient(tab).text_content()
    assert re.fullmatch(r"0,\d" if language == "fr" else r"0\.\d", shown)
    field, verdict = tab.locator("#problem textarea"), tab.locator(".verdict")

    field.press_sequentially("17/3")
    expect(tab.locator("#problem .preview mfrac mn")).to_have_text(["17", "3"])
    field.press("Enter")
    expect(verdict).to_contain_text(f"✗ {wrong}")

    tab.keyboard.press("Tab")
    tab.keyboard.press("Tab")
    expect(tab.get_by_role("button", name=hint)).to_be_focused()
    for count in (1, 2):
        tab.keyboard.press("Enter")
        expect(tab.locator(".hints li")).to_have_count(count)

    # For an AR(1), ρ(2) = φ².
    send(field, str(Fraction(shown.replace(",", ".")) ** 2))
    expect(verdict).to_contain_text(f"✓ {right}")
    expect(tab.locator("#finished")).to_be_visible()
    tab.reload()
    expect(verdict).to_contain_text(f"✓ {right}")

    tab.get_by_role("button", name=another).press("Enter")
    expect(field).to_have_value("")
    expect(field).to_be_focused()
    assert coefficient(tab).text_content() != shown

    tab.locator(".back").press("Enter")
    expect(tab.get_by_role("link", name=topic)).to_contain_text("1/1")


@pytest.mark.parametrize("language", ["en"])
def test_an_answer_after_the_solution_is_right_but_no_progress(tab):
    tab.get_by_role("link", name="Moving averages").click()
    tab.get_by_role("button", name="Solution").first.click()
    expect(tab.locator(".solution").first).to_contain_text("Answer")
    send(tab.locator("#problem textarea"), "-20/41")
    expect(tab.locator(".verdict").first).to_contain_text("✓ Right")
    tab.locator("#language").click()
    expect(tab.locator(".verdict").first).to_contain_text("✓ Juste")
    tab.locator(".back").click()
    expect(tab.get_by_role("link", name="Moyennes mobiles")).to_contain_text("0/1")


def test_explore_draws_a_model_beside_its_derivations(tab, language):
    tab.get_by_role("link", name=WORDS[language][-2]).press("Enter")
    send(tab.locator("#explore-model"), "X_t = Z_t + 2 Z_{t-1}")
    invertible = tab.locator(".quantity", has_text=re.compile("inver[ts]ible\xa0?\\?"))
    expect(invertible.locator(".line")).to_have_text({"en": "No.", "fr": "Non."}[language])
    expect(tab.locator("#plots svg")).to_have_count(6)
    expect(tab.locator("#plots svg").first).to_contain_text("MA")

    send(tab.locator("#explore-ask"), "acf(1)")
    expect(tab.locator("#asked .line mfrac mn")).to_have_text(["2", "5"])
    expect(tab.locator("#asked li").first).to_be_visible()


def test_verify_refutes_a_formula_and_proves_its_repair(tab, language):
    refuted, proved = {"en": ("Refuted", "Proved"), "fr": ("Réfuté", "Démontré")}[language]
    tab.get_by_role("link", name=WORDS[language][-1]).press("Enter")
    tab.locator("#verify-model").fill("X_t = Z_t + theta Z_{t-1}")
    send(tab.locator("#verify-formula"), "gamma(0) = sigma^2 (1 - theta^2)")
    repair = tab.locator("#judged .repair pre")
    expect(repair).to_have_text("gamma(0) = sigma^2 (1 + theta^2)")
    expect(tab.locator("#judged")).to_contain_text(f"✗ {refuted}")
    expect(tab.locator("#judged")).to_contain_text(re.compile("Counterexample|Contre-exemple"))
    # A verdict fades once it is no longer that of the formula typed.
    tab.locator("#verify-formula").fill(repair.text_content())
    expect(tab.locator("#judged")).not_to_have_css("opacity", "1")
    tab.keyboard.press("Enter")
    expect(tab.locator("#judged")).to_have_css("opacity", "1")
    expect(tab.locator("#judged .status")).to_contain_text(f"✓ {proved}")
    expect(tab.locator("#judged .status")).to_be_in_viewport()
