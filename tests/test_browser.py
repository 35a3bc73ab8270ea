"""Panels in a real JupyterLab: their controls, hasty clicks, and what is saved.

Only notebook 1 is run here, as it has a panel of every kind. The other tests need a cell or two.
"""

import base64
import shutil
import sys
from functools import partial

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.jupyter_lab import PATIENCE, leave, live_picture, run_all, save, serving, wait_until_idle
from tests.pictures import pixels

pytestmark = pytest.mark.full
expect.set_options(timeout=PATIENCE / 3)

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
QUIET += ["--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no Chromium on the PATH (on Debian: apt-get install chromium)")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    command = [sys.executable, "-m", "fdp", "lab"]
    with serving(command, browser, tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture(scope="module")
def plain_lab(browser, tmp_path_factory):
    command = [sys.executable, "-m", "jupyterlab", "--allow-root"]
    with serving(command, browser, tmp_path_factory.mktemp("plain_lab")) as server:
        yield server


def actions(panel):
    """One small move for each control of a panel."""
    for handle in panel.locator(".noUi-handle").all():
        at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        yield partial(handle.press, "ArrowLeft" if at_end else "ArrowRight")
    for box in panel.locator("input[type=checkbox]").all():
        yield box.click
    for menu in panel.locator("select").all():
        yield partial(menu.select_option, index=int(menu.evaluate("m => m.selectedIndex") == 0))
    for button in panel.locator("button.widget-button").all():
        if button.is_enabled():
            yield button.click
    for play in panel.locator(".widget-play button:first-child").all():
        yield play.click
        panel.locator(".widget-play button").first.click()  # pause


EDITOR = """
import fdp
from fdp_book.shared.editor import Editor
day = fdp.Instance(fdp.generators.random_tree(7), 0, [(0, v) for v in range(1, 7)])
Editor(day, {"Fifo": lambda day, F: fdp.simulate(day, fdp.Fifo())})
"""


def test_the_editors_buttons_lie_on_its_vertices_in_any_window(lab):
    page = lab.run_new("editor.ipynb", EDITOR)
    picture = live_picture(page)
    buttons = page.locator("button[title^=vertex]").all()
    widths = set()
    assert len(buttons) == 6
    for width in 1500, 1000:
        page.set_viewport_size({"width": width, "height": 1200})
        page.wait_for_timeout(2000)
        screen = pixels(page.screenshot())
        widths.add(picture.bounding_box()["width"])
        for box in (button.bounding_box() for button in buttons):
            x, y, w, h = (round(box[side]) for side in ("x", "y", "width", "height"))
            rows, columns = (screen[y : y + h, x : x + w].max(axis=2) < 80).nonzero()
            assert len(rows) > w * h / 10, "a customer's black disc shows through the button"
            assert abs(rows.mean() - h / 2) < h / 8 and abs(columns.mean() - w / 2) < w / 8
    assert len(widths) == 2
    page.locator("button[title='vertex 6']").click()
    page.get_by_text("This day as code").click()
    expect(page.locator(".fdp-panel pre")).to_contain_text("(0, 5)]")
    leave(page)


SLOW_FILM = """
import time
from fdp.plots import subplots
from fdp.plots.widgets import film
def draw(frame):
    with open("frames", "a") as drawn:
        drawn.write(".")
    time.sleep(1)
    return subplots()[0].suptitle(frame).figure
film(draw, range(1000))
"""


def test_a_film_that_is_slow_to_draw_skips_frames_and_stops_when_paused(lab):
    page = lab.run_new("film.ipynb", SLOW_FILM)
    picture = live_picture(page)
    play = page.locator(".widget-play button").first
    drawn = lab.folder / "frames"
    play.click()
    for _ in range(4):
        expect(picture).not_to_have_attribute("src", picture.get_attribute("src"))
    play.click()
    at_pause = drawn.stat().st_size
    page.wait_for_timeout(6000)
    assert drawn.stat().st_size <= at_pause + 2
    leave(page)


def shown_now(panel):
    """The narration of a live panel, and its picture in the form that a still has."""
    read = """async image => {
        const bytes = new Uint8Array(await (await fetch(image.src)).arrayBuffer());
        return Array.from(bytes, byte => byte.toString(16).padStart(2, "0")).join("");
    }"""
    png = bytes.fromhex(live_picture(panel).evaluate(read))
    return panel.locator(".fdp-narration").all_inner_texts(), base64.b64encode(png).decode()


def assert_saved_as_seen(server, name, page):
    """Save, and open the notebook with a new kernel: it shows what the reader last saw."""
    save(page)
    seen = [shown_now(panel) for panel in page.locator(".fdp-panel").all()]
    expect(page.locator(".fdp-still:visible")).to_have_count(0)
    leave(page)
    page = server.open(name)
    pictures = page.locator(".jp-RenderedHTML img:visible")
    expect(pictures).to_have_count(len(seen))
    for picture, (narration, png) in zip(pictures.all(), seen, strict=True):
        assert picture.get_attribute("src") == f"data:image/png;base64,{png}"
        assert all(text in picture.locator("..").inner_text() for text in narration)
    page.wait_for_timeout(2000)  # for the search for the widgets' models to fail
    text = page.locator(".jp-Notebook").inner_text()
    assert "model not found" not in text and "Loading widget" not in text
    return page


def test_each_control_of_notebook_1_works_and_its_last_picture_is_saved(lab):
    page = lab.run("01_preliminaries.ipynb")
    expect(page.locator(".fdp-panel")).to_have_count(5)
    for panel in page.locator(".fdp-panel").all():
        worked = 0
        for action in actions(panel):
            wait_until_idle(page)
            before = shown_now(panel)
            action()
            for _ in range(PATIENCE // 1000):
                page.wait_for_timeout(300)
                if shown_now(panel) != before:
                    break
            assert shown_now(panel) != before
            worked += 1
        assert worked
    page.wait_for_timeout(2000)  # for the film's last frame
    leave(assert_saved_as_seen(lab, "01_preliminaries.ipynb", page))


def test_under_plain_jupyterlab_a_day_survives_run_all_saving_and_a_restart(plain_lab):
    page = plain_lab.run_new("mine.ipynb", EDITOR)
    narration = page.locator(".fdp-panel .fdp-narration")
    menu = page.locator(".fdp-panel select")
    menu.select_option(label="request 0 to 1, at 0")
    expect(narration).to_contain_text("The slider moves request 0")
    page.locator(".noUi-handle").press("ArrowRight")
    expect(menu.locator("option:checked")).to_have_text("request 5 to 1, at 2")
    run_all(page, last_count=2)
    expect(narration).to_contain_text("as you left it")
    page.get_by_role("button", name="keep this day").click()
    expect(narration).to_contain_text("Kept for the next start")
    page = assert_saved_as_seen(plain_lab, "mine.ipynb", page)
    run_all(page, last_count=1)
    expect(page.locator(".fdp-panel")).to_contain_text("the day that you kept")
    expect(page.locator(".fdp-panel option").last).to_have_text("request 5 to 1, at 2")
    leave(page)


def click_at_once(page, *names):
    """Click buttons, by their text or tooltip, before the kernel can answer the first click."""
    page.evaluate(
        """names => {
            const buttons = [...document.querySelectorAll(".fdp-panel button")];
            for (const name of names) {
                buttons.find(b => b.title == name || b.textContent.trim() == name).click();
            }
        }""",
        names,
    )


DISPATCHER = """
import fdp
from fdp_book.chapters.preliminaries import Dispatcher
streets = [("o", "a", 2), ("a", "b", 2), ("a", "c", 2), ("o", "d", 3)]
Dispatcher(fdp.Instance(streets, "o", [(0, v) for v in "abcd"], capacity=3))
"""


def test_clicks_during_a_redraw_keep_the_dispatchers_rules(lab):
    page = lab.run_new("dispatcher.ipynb", DISPATCHER)
    live_picture(page)
    narration = page.locator(".fdp-panel .fdp-narration")
    click_at_once(page, "vertex a", "vertex a", "vertex b", "vertex c", "vertex d")
    expect(narration).to_contain_text("The bag is full.")
    expect(narration).to_contain_text("goes to a, then b, then c.")
    click_at_once(page, *["send vehicle 0"] * 2)
    expect(narration).to_contain_text("cannot leave with an empty bag")
    expect(narration).to_contain_text("Time 12.")
    page.locator("button[title='vertex d']").click()
    expect(narration).to_contain_text("goes to d.")
    click_at_once(page, *["send vehicle 0"] * 2, "wait a minute", "empty the bag")
    expect(narration).to_contain_text("The last order has left.")
    wait_until_idle(page)
    expect(narration).to_contain_text("1.07 times the optimum")  # 15 against 14
    leave(page)


GAMES = """
import fdp
from fdp_book.chapters.adversaries.game import Game
from fdp_book.chapters.beyond.game import TreeGame
display(Game(fdp.PlanarAdversary(2)), TreeGame())
"""


def test_clicks_after_the_end_change_no_other_game(lab):
    page = lab.run_new("games.ipynb", GAMES)
    duel = page.locator(".fdp-panel").nth(0)
    phase = page.locator(".fdp-panel").nth(1)
    live_picture(phase)
    click_at_once(page, "bet right", "bet left", "bet right", "wait and see")
    click_at_once(page, *["send all"] * 8)
    expect(phase).to_contain_text("your longest wait is")
    wait_until_idle(page)
    expect(duel).to_contain_text("your longest wait is 19.5")
    for panel, move in (duel, "bet left"), (phase, "send all"):
        expect(panel.get_by_role("button", name=move)).to_be_disabled()
        panel.get_by_role("button", name="undo").click()
        expect(panel).not_to_contain_text("your longest wait is")
    leave(page)
