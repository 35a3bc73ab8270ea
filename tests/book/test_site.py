"""The static book: its parts on a small notebook, and the whole of it in Chromium, offline."""

import json
import os
import re
from html import unescape
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from PIL import Image

from fdp.cli import main
from fdp.plots import subplots
from fdp.plots.style import png
from fdp.plots.widgets import choice, explore, slider, switch
from fdp_book.appendix.pages import markdown_html, with_anchors
from fdp_book.commands import notebooks
from fdp_book.shared.running import cells_of
from fdp_book.site import frames, write_book
from fdp_book.site.cells import NEEDS_PYTHON, ONE_AT_A_TIME, one_page
from tests.pictures import is_drawn, pixels
from tests.test_browser import browser  # noqa: F401
from tools.save_notebooks import save

CHAPTERS = [path.stem for path in notebooks.originals()]


def titled(**values):
    figure, _ = subplots(size=(2, 1))
    figure.suptitle(str(list(values.values())))
    return figure


def test_each_frame_is_the_picture_of_its_setting(tmp_path):
    panel = explore(titled, n=slider([5, 6, 7], 6), word=choice({"A": "a", "B": "b"}), on=switch())
    drawn = frames.draw_frames(panel, tmp_path)
    assert drawn.together and len(set(drawn.files.values())) == 12
    assert [(c.names, c.start) for c in drawn.controls[:2]] == [(list("567"), 1), (list("AB"), 0)]
    stored = (tmp_path / drawn.files["2,0,1"]).read_bytes()
    assert (pixels(stored) == pixels(png(titled(n=7, word="a", on=True)))).all()


def test_with_too_many_settings_each_control_moves_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(frames, "MAX_SETTINGS", 8)
    drawn = frames.draw_frames(explore(titled, a=slider(range(3), 1), b=slider(range(3))), tmp_path)
    assert not drawn.together and set(drawn.files) == {"0,0", "1,0", "2,0", "1,1", "1,2"}


def test_maths_survives_quotes_and_stays_text():
    html = markdown_html("> $$\n> \\begin{aligned} a &= b && \\text{if a<b} \\end{aligned}\n> $$")
    assert "<mtable" in html and "a&lt;b" in html and "&gt;" not in html and "&#x0003E;" not in html
    assert "<math" not in markdown_html("`$a$` costs \\$5")


def test_headings_get_jupyters_anchors_once_each():
    _, headings = with_anchors('<h2>What if?</h2><h2>What if?</h2><h3 id="mine">Other</h3>')
    assert [heading.anchor for heading in headings] == ["What-if?", "What-if?-2", "mine"]


def test_a_small_notebook_becomes_a_page_that_says_what_it_cannot_do(tmp_path):
    setup = """
import ipywidgets
from fdp.plots import subplots
from fdp.plots.widgets import Panel, explore, slider
from fdp_book.shared.captions import show
draw = lambda **_: subplots(size=(1, 1))[0]
"""
    cells = [
        nbformat.v4.new_markdown_cell("# Small\n\n## A section\n\n[itself](01_small.ipynb#Small)"),
        *map(
            nbformat.v4.new_code_cell,
            [
                setup,
                "show(draw(), 'Still.', alt='<still>')",
                "show(explore(draw, a=slider(range(7)), b=slider(range(7))), 'Many.', alt='many')",
                "show(Panel(draw, [ipywidgets.Button()]), 'A game.', alt='game')",
                "explore(draw, uncaptioned=slider(range(2)))",
                "print('<b>text')",
            ],
        ),
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path := tmp_path / "01_small.ipynb")
    save(path)
    (tmp_path / "index.html").touch()
    write_book(tmp_path, [path], (steps := []).append)
    html = (tmp_path / "book" / "01_small.html").read_text(encoding="utf-8")
    assert html.count(ONE_AT_A_TIME) == html.count(NEEDS_PYTHON) == 1 and len(steps) == 2
    assert 'alt="&lt;still&gt;"' in html and "&lt;b&gt;text" in html and "Figure 1.3." in html
    assert broken_links(tmp_path) == [] and html.count("data-frames=") == 2


def test_the_notebooks_as_one_page_link_within_it():
    html = one_page(notebooks.originals())
    assert set(CHAPTERS) <= set(re.findall(r'href="#(\w+)"', html))
    assert not re.search(r'href="(?!https:)[^"]*\.ipynb', html)


@pytest.mark.parametrize("path", notebooks.originals(), ids=CHAPTERS)
def test_all_maths_and_markdown_of_a_notebook_renders(path):
    for cell in cells_of(path):
        outputs = [output.get("data", {}) for output in cell.get("outputs", [])]
        texts = ["".join(data.get("text/markdown", "")) for data in outputs]
        for text in [cell["source"]] if cell["cell_type"] == "markdown" else texts:
            prose = re.sub(r"<(pre|code)\b.*?</\1>", "", markdown_html(text), flags=re.S)
            assert not re.findall(r".{0,20}(?:\$|\\[a-zA-Z]{2,}|\*\*|<mi>&</mi>).{0,20}", prose)


def broken_links(folder):
    pages = {p.resolve(): p.read_text(encoding="utf-8") for p in folder.rglob("*.html")}
    broken = []
    for path, html in pages.items():
        for _, link in re.findall(r"""\b(?:href|src)=(["'])(?!https?:|data:)(.*?)\1""", html):
            file, _, anchor = unquote(unescape(link)).partition("#")
            target = (path.parent / file).resolve() if file else path
            ids = re.findall(r"""\bid=(["'])(.*?)\1""", pages.get(target, "")) if anchor else []
            if not target.exists() or (anchor and anchor not in {unescape(i) for _, i in ids}):
                broken.append(f"{path.name}: {link}")
    return broken


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The whole site: the one in FDP_BOOK, which .ci/run builds from the wheel, or a new one."""
    folder = Path(os.environ.get("FDP_BOOK") or tmp_path_factory.mktemp("site"))
    if not (folder / "book.html").exists():
        assert main(["appendix", "--book", str(folder)]) == 0
    return folder


@pytest.mark.full
def test_the_site_is_small_whole_and_drawn(site):
    assert sum(path.stat().st_size for path in site.rglob("*")) < 60e6
    assert broken_links(site) == []
    for path in (site / "book" / "pictures").iterdir():
        assert Image.open(path).format == "WEBP" and is_drawn(path.read_bytes()), path


def use_every_control(panel):
    """Move each control of a panel, and check that its setting's frame is on show."""
    data, picture = json.loads(panel.get_attribute("data-frames")), panel.locator("img")
    inputs, seen = panel.locator("input, select").all(), set()
    setting = [control["start"] for control in data["controls"]]

    def expect_frame():
        name = data["files"][",".join(map(str, setting))]
        assert picture.get_attribute("src") == f"pictures/{name}"
        assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)")
        seen.add(name)

    def moved(n, to):
        if not data["together"]:
            setting[:] = [control["start"] for control in data["controls"]]
        setting[n] = to
        expect_frame()

    panel.scroll_into_view_if_needed()
    expect_frame()
    for n, (element, control) in enumerate(zip(inputs, data["controls"], strict=True)):
        for to in len(control["names"]) - 1, 0:
            if to != setting[n]:
                if control["kind"] == "box":
                    element.click()
                elif control["kind"] == "menu":
                    element.select_option(index=to)
                else:
                    element.press("End" if to else "Home")
                moved(n, to)
    if data["steps"] or data["interval"]:
        panel.locator("input[type=range]").first.press("End")
        panel.locator("input[type=range]").first.press("Home")
        moved(0, 0)
    if data["steps"]:
        for name, to in ("next", 1), ("back", 0):
            panel.get_by_role("button", name=name).click()
            moved(0, to)
        assert panel.get_by_role("button", name="back").is_disabled()
    if data["interval"]:
        panel.get_by_role("button", name="play").click()
        film = panel.locator("input[type=range]").first.element_handle()
        panel.page.wait_for_function("slider => slider.valueAsNumber > 2", arg=film)
    assert len(seen) > 1


@pytest.mark.full
@pytest.mark.parametrize("width", [1280, 390], ids=["desktop", "phone"])
def test_the_book_reads_and_its_controls_work_with_the_network_off(browser, site, width):  # noqa: F811
    context = browser.new_context(viewport={"width": width, "height": 800}, offline=True)
    page, trouble = context.new_page(), []
    page.on("pageerror", trouble.append)
    page.on("request", lambda r: urlsplit(r.url).scheme in ("file", "data") or trouble.append(r))
    page.goto((site / "book.html").as_uri())
    page.locator(".chapters > li > a").first.click()
    for n, (name, path) in enumerate(zip(CHAPTERS, notebooks.originals(), strict=True)):
        page.wait_for_url(f"**/{name}.html")
        assert page.locator("[rel=prev]").count() == 2 * (n > 0)
        assert page.locator(".contents a").count() == page.locator("main h2").count() > 0
        panels = page.locator(".panel").all()
        saved = json.dumps(cells_of(path)).count("a picture with controls")
        assert len(panels) + page.get_by_text("buttons need Python").count() == saved
        for panel in panels:
            use_every_control(panel)
        assert page.locator("main details:not([open])").count()
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= width, name
        if name != CHAPTERS[-1]:
            page.locator("[rel=next]").last.click()
    page.goto((site / "index.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= width and trouble == []
    context.close()
