"""The whole site in Chromium, from disk and with the network off."""

import ast
import doctest
import json
import re
import shutil
import subprocess
import unicodedata
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from fdp_book.commands.notebooks import originals
from fdp_book.publish.chapters import outline
from fdp_book.publish.docstrings import public_names
from fdp_book.publish.notebook import Notebook
from fdp_book.publish.reference import reference_places
from fdp_book.shared.cells import tags_of
from tests.pictures import pixels
from tests.test_browser import browser  # noqa: F401

pytestmark = pytest.mark.full

NOTEBOOKS = [Notebook(path) for path in originals()]
PHONE = 375

each_chapter = pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda book: book.path.stem)


@pytest.fixture
def visit(browser, site):  # noqa: F811
    """Opens a page, with its formulas set. No page may fail, or ask the network for anything."""
    context = browser.new_context(offline=True)
    context.set_default_timeout(120_000)
    page = context.new_page()
    trouble = []

    def requested(request):
        if urlsplit(request.url).scheme not in ("file", "data"):
            trouble.append(request.url)

    def failed(request):
        if "ABORTED" not in request.failure:  # as happens on leaving a page
            trouble.append(request.url)

    page.on("pageerror", trouble.append)
    page.on("request", requested)
    page.on("requestfailed", failed)

    def open_page(name, width=1280):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(f"{site.as_uri()}/{name}")
        settle(page)
        return page

    yield open_page
    context.close()
    assert trouble == []


def settle(page):
    page.evaluate(
        """async () => {
            await window.MathJax?.startup.promise;
            await document.fonts.ready;
            for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
        }"""
    )


def unfold(page):
    page.evaluate("document.querySelectorAll('article details').forEach(fold => fold.open = true)")
    settle(page)


def follow(page, link):
    link.first.click()
    page.wait_for_load_state()
    settle(page)
    return page.locator(":target")


def test_the_site_is_small(site):
    assert sum(path.stat().st_size for path in site.rglob("*")) < 60e6


def test_the_front_page_moves_and_leads_to_the_appendix_and_back(visit):
    page = visit("book.html")
    film = page.locator(".screens")
    before = film.screenshot()
    page.wait_for_timeout(1000)
    assert film.screenshot() != before
    page.get_by_role("button", name="pause").click()
    assert film.locator("svg").first.evaluate("svg => svg.animationsPaused()")
    follow(page, page.locator("article").get_by_role("link", name="The appendix"))
    assert page.url.endswith("/index.html")
    follow(page, page.locator("article").get_by_role("link", name="The book"))
    assert page.url.endswith("/book.html")


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("Lemma 3.4", "book/02_single_vehicle_trees.html#statement-lemma-3-4"),
        ("figure 4.2", "book/04_speeding.html#figure-4-2"),
        ("read_orders", "reference/input.html#fdp.read_orders"),
        ("Christofides", "book/04_speeding.html"),
        ("backlog", "manual/terms.html#term-backlog"),
    ],
)
def test_search_finds(visit, words, found):
    page = visit("book.html")
    page.keyboard.press("Control+k")
    page.keyboard.type(words)
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?*")
    expect(page.locator(".search-summary")).to_contain_text("found", timeout=60_000)
    results = page.locator("ul.search a").evaluate_all("links => links.map(link => link.href)")
    assert any(found in result for result in results[:5]), results


def test_a_statement_leads_to_its_entry_its_correction_its_code_and_back(visit):
    page = visit("statements.html")
    target = follow(page, page.get_by_role("link", name="Lemma 3.4 in notebook 2"))
    expect(target).to_be_in_viewport()
    target = follow(page, target.locator(".related").get_by_role("link", name="Lemma 3.4"))
    expect(target).to_contain_text("held as corrected")
    follow(page, target.get_by_role("link", name="last way home"))
    follow(page, page.locator("section:has(> #drive-home)").get_by_role("link", name="bundles"))
    code = page.locator(
        "section", has=page.get_by_role("heading", name=re.compile(r"^bundles"))
    ).last
    expect(code).to_contain_text("def bundles(")
    target = follow(page, code.get_by_role("link", name="Lemma 3.4 in notebook 2"))
    assert target.get_attribute("id") == "statement-lemma-3-4"


def test_notebook_8s_table_leads_to_the_ledger(visit):
    page = visit("book/08_appendix.html")
    target = follow(page, page.locator("td").get_by_role("link", name="Theorem 1.2 (many"))
    expect(target).to_contain_text("Theorem 1.2 (many vehicles) held as corrected")


def test_the_reference_has_every_public_name(site):
    places = reference_places().values()
    assert len(places) == len(public_names())
    for place in places:
        assert f'id="{place.anchor}"' in (site / f"{place.page}.html").read_text(encoding="utf-8")


def test_each_example_of_the_reference_runs_when_pasted(visit, site, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = """() => [...document.querySelectorAll("dl.py > dd")]
        .map(entry => [...entry.querySelectorAll(":scope > .doctest")])
        .map(blocks => blocks.map(block => block.textContent).join("\\n"))"""
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for path in sorted(site.glob("reference/*.html")):
        for text in visit(f"reference/{path.name}").evaluate(examples):
            names = {"__name__": "__main__"}
            runner.run(doctest.DocTestParser().get_doctest(text, names, path.stem, None, 0))
    assert runner.tries > 100 and runner.failures == 0


LOOSE_TEXT = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    const python = "pre, code, .sig, .field-list strong";  // a parameter may be called **options
    const skipped =
        python + ", a, h1, h2, h3, h4, summary, style, .math, .panel, .still, .text_html";
    copy.querySelectorAll(skipped).forEach(part => part.replaceWith("_"));
    return copy.textContent;
}"""

CUT_WITHOUT_A_CUE = """() => [...document.querySelectorAll("mjx-container[display]")]
    .filter(formula => formula.scrollWidth > formula.clientWidth + 3)
    .map(formula => formula.parentElement)
    .filter(holder => !getComputedStyle(holder, "::after").content.includes("scroll"))
    .map(holder => holder.textContent)"""


def assert_reads_on_a_phone(page):
    unfold(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE, page.url
    assert page.evaluate(CUT_WITHOUT_A_CUE) == []
    unknown = "mjx-merror, mjx-mtext[style*='color: red']"
    assert page.locator(unknown).all_text_contents() == []
    loose = page.evaluate(LOOSE_TEXT)
    assert re.findall(r".{0,30}(?:\$.*\$|\\[a-zA-Z]{2,}|\*\*|```).{0,30}", loose) == []
    assert re.findall(r"(?:Lemma|Theorem|Corollary|Figure|Exercise)\s\w\.\d+", loose) == []


def test_every_other_page_reads_on_a_phone(visit, site):
    for path in sorted(site.rglob("*.html")):
        if path.parent.name != "book" and path.name != "search.html":
            assert_reads_on_a_phone(visit(path.relative_to(site).as_posix(), PHONE))


def test_on_a_phone_the_sidebar_opens_and_a_figure_enlarges_in_place(visit):
    page = visit("book.html", PHONE)
    page.locator(".bd-header-article .primary-toggle").click()
    follow(page, page.locator("dialog[open]").get_by_role("link", name=NOTEBOOKS[1].title))
    address = page.url
    figure = page.locator("figure:has(.panel)").first
    picture = figure.locator(".panel img")
    assert picture.bounding_box()["width"] < PHONE
    picture.click()
    assert picture.bounding_box()["width"] == int(picture.get_attribute("width")) > PHONE
    assert page.url == address and page.evaluate("document.documentElement.scrollWidth") <= PHONE
    figure.get_by_role("button", name="shrink").click()
    assert picture.bounding_box()["width"] < PHONE


def test_formulas_have_their_own_fonts_and_the_theme_follows_the_system(visit):
    page = visit(f"{NOTEBOOKS[1].place.page}.html")
    fonts = page.evaluate(
        "[...document.fonts].filter(f => f.status == 'loaded').map(f => f.family)"
    )
    assert {"MJXTEX", "MJXTEX-I"} <= set(fonts)
    assert pixels(page.screenshot()).mean() > 200
    page.emulate_media(color_scheme="dark")
    settle(page)
    assert pixels(page.screenshot()).mean() < 80


MOVE = """(panel, [n, position]) => {
    const input = panel.querySelectorAll("input, select")[n];
    input[{checkbox: "checked", range: "valueAsNumber"}[input.type] ?? "selectedIndex"] = position;
    input.dispatchEvent(new Event("input"));
}"""

ON_SHOW = """async panel => {
    await panel.querySelector("img").decode();
    const position = input =>
        input.selectedIndex ?? Number(input.checked || input.valueAsNumber || 0);
    return {
        at: [...panel.querySelectorAll("input, select")].map(position),
        src: panel.querySelector("img").getAttribute("src"),
    };
}"""


def questions_of(notebook):
    """The numbers of the figures that have settings for questions, read from the cells' code."""
    code = [cell["source"] for cell in notebook.cells if cell["cell_type"] == "code"]
    for node in ast.walk(ast.parse("\n".join(code))):
        keywords = {keyword.arg: keyword.value for keyword in getattr(node, "keywords", [])}
        if "what_if" in keywords:
            yield keywords["number"].value


def use_every_control(panel):
    data = json.loads(panel.get_attribute("data-panel"))
    pictures = {tuple(frame["at"]): frame["src"] for frame in data["frames"]}

    def positions():
        shown = panel.evaluate(ON_SHOW)
        assert shown["src"] == pictures[tuple(shown["at"])]
        return shown["at"]

    assert positions() == data["start"] and len(set(pictures.values())) > 1
    for n, control in enumerate(data["controls"]):
        for position in 0, len(control["names"]) - 1:
            panel.evaluate(MOVE, [n, position])
            assert positions()[n] == position
    for button in panel.locator("button[data-at]").all():
        asked = json.loads(button.get_attribute("data-at"))
        for n, position in enumerate(asked):  # by the controls alone, from wherever they stand
            panel.evaluate(MOVE, [n, position])
        assert positions() == asked
        panel.evaluate(MOVE, [0, 0 if asked[0] else 1])
        button.dispatch_event("click")
        assert positions() == asked


@each_chapter
def test_a_chapter_reads_on_a_phone_and_every_question_can_be_answered(visit, notebook):
    page = visit(f"{notebook.place.page}.html", PHONE)
    assert_reads_on_a_phone(page)
    assert not re.findall(r"Run All|\bClick\b", page.locator("article").inner_text())
    for alt, place in outline(notebook).figures:
        assert page.locator(f"#{place.anchor} img").first.get_attribute("alt").startswith(alt)
    for panel in page.locator(".panel").all():
        use_every_control(panel)
    for number in questions_of(notebook):
        assert page.locator(f"#figure-{number.replace('.', '-')} button[data-at]").count(), number


def test_a_stepper_narrates_in_text_and_keeps_the_focus(visit):
    page = visit(f"{NOTEBOOKS[1].place.page}.html")
    stepper = page.locator(".panel:has(button[name=next])").first
    slider = stepper.locator("input").first
    slider.press("End")
    last = stepper.locator(".narration.shown").inner_text()
    stepper.get_by_role("button", name="back").click()
    assert stepper.locator(".narration.shown").inner_text() not in ("", last)
    stepper.get_by_role("button", name="next").click()
    assert slider.input_value() == slider.get_attribute("max")
    expect(stepper.get_by_role("button", name="next")).to_be_focused()


def test_a_film_plays_from_its_start(visit):
    page = visit(f"{NOTEBOOKS[0].place.page}.html")
    film = page.locator(".panel:has(button[name=play])").first
    clock = film.locator("input").element_handle()
    first = "panel => (panel.querySelector('button').click(), panel.querySelector('input').value)"
    assert film.evaluate(first) == "0"
    page.wait_for_function("clock => clock.valueAsNumber > 2", arg=clock)


def test_on_a_slow_line_a_new_value_never_stands_over_an_old_picture(browser, site):  # noqa: F811
    def serve(route):
        route.fulfill(path=site / urlsplit(route.request.url).path[1:])

    def ink():
        return (pixels(panel.locator(".picture").screenshot()) < 128).mean()

    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.route("**/*", serve)  # a file cannot be held back, so the test plays the server
        page.goto(f"http://localhost/{NOTEBOOKS[1].place.page}.html", timeout=120_000)
        settle(page)
        panel = page.locator(".panel:has(button[name=next])").first
        assert panel.evaluate(ON_SHOW)["at"] == [0] and ink() > 0.001
        held = []
        page.route("**/*.webp", lambda route: held.append(route))
        panel.locator("input").press("End")
        assert panel.locator("output").inner_text() != "0" and ink() < 0.001 and held
        for route in held:
            serve(route)
        assert panel.evaluate(ON_SHOW)["at"] != [0] and ink() > 0.001


def letters(text):
    return re.sub(r"[^a-z]", "", text.lower())


def test_a_printed_chapter_has_its_proofs_and_all_its_code_and_no_controls(visit, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed (on Debian: apt-get install poppler-utils)")
    notebook = NOTEBOOKS[2]
    page = visit(f"{notebook.place.page}.html")
    words = "nodes => nodes.flatMap(node => [...node.childNodes].map(part => part.data ?? ''))"

    def phrases(kind):
        texts = page.locator(f"details.{kind} > p").evaluate_all(words)
        return [letters(text) for text in texts if len(letters(text)) > 40]

    page.pdf(path=tmp_path / "chapter.pdf", format="A4")
    command = ["pdftotext", "-raw", tmp_path / "chapter.pdf", "-"]
    text = subprocess.check_output(command, encoding="utf-8")
    printed = letters(unicodedata.normalize("NFKC", text))
    assert phrases("proof") and [part for part in phrases("proof") if part not in printed] == []
    assert phrases("solution")[0] not in printed
    for cell in notebook.cells:
        if cell["cell_type"] == "code" and "hide-input" not in tags_of(cell):
            lines = cell["source"].splitlines()
            assert [line for line in lines if letters(line) not in printed] == []
    assert re.search(r"Step \d+\. ", text)
    assert not re.findall("What if:|Show the code|scroll sideways|enlarge|Look up", text)
    assert page.locator("article details[open]").count() == 0
