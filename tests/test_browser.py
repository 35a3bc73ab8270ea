"""Every notebook in a real JupyterLab, started by `fdp lab`, with each control moved."""

import json
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from functools import partial

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from fdp_book.commands import notebooks
from fdp_book.shared.running import cells_of
from tests.pictures import pixels

pytestmark = pytest.mark.full

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}
PATIENCE = 300_000  # milliseconds


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no Chromium on the PATH (on Debian: apt-get install chromium)")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def lab(browser, home):
    """The address of a notebook, on a server of our own."""
    token = secrets.token_hex(16)
    for name, settings in SETTINGS.items():
        path = home / "settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings), encoding="utf-8")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    folders = {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
    folders |= {"JUPYTER_CONFIG_DIR": "config", "JUPYTER_RUNTIME_DIR": "runtime"}
    command = [sys.executable, "-m", "fdp", "lab", str(home / "notebooks"), "--no-browser"]
    command += ["--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"]
    command += ["--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"]
    environment = os.environ | {name: str(home / folder) for name, folder in folders.items()}
    with (home / "log").open("w", encoding="utf-8") as log:
        server = subprocess.Popen(
            command,
            env=environment | {"JUPYTER_TOKEN": token},
            stdin=subprocess.DEVNULL,
            stderr=log,
            preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),  # as in a terminal
        )
    try:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(240):
            assert server.poll() is None, (home / "log").read_text(encoding="utf-8")
            try:
                direct.open(f"http://127.0.0.1:{port}/api", timeout=5).close()
                break
            except OSError:
                time.sleep(0.5)
        yield lambda name: f"http://127.0.0.1:{port}/lab/tree/{name}?token={token}&reset"
    finally:
        server.send_signal(signal.SIGINT)
        try:
            assert server.wait(60) == 0, "Ctrl-C should shut JupyterLab down cleanly"
        finally:
            server.kill()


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


def run_all(browser, address, cells):
    """Open a notebook and run its code cells. Return the page, its "Idle", and its errors."""
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    page.set_default_timeout(60_000)
    page.goto(address)
    idle = page.locator("#jp-main-statusbar").get_by_text("| Idle")
    idle.wait_for(timeout=PATIENCE)
    for command in "clear-all-cell-outputs", "run-all-cells":  # as the menus do
        page.evaluate(f"void jupyterapp.commands.execute('notebook:{command}')")
        page.wait_for_timeout(500)
    errors = page.locator("[data-mime-type='application/vnd.jupyter.stderr'], .fdp-error")
    last = page.locator(".jp-InputPrompt", has_text=f"[{cells}]:")
    last.or_(errors).first.wait_for(state="attached", timeout=PATIENCE)
    assert errors.all_text_contents() == []
    return page, idle, errors


def panel_of(code, browser, lab, path):
    """The page of a new notebook whose one cell shows a panel, with its "Idle" and its picture."""
    kernel = {"name": "python3", "display_name": "Python 3"}
    cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    page, idle, _ = run_all(browser, lab(path.name), 1)
    picture = page.locator(".fdp-panel img")
    expect(picture).to_have_attribute("src", re.compile("blob:"), timeout=60_000)
    return page, idle, picture


EDITOR = """
import fdp
from fdp_book.shared.editor import Editor
day = fdp.Instance(fdp.generators.random_tree(7), 0, [(0, v) for v in range(1, 7)])
Editor(day, {"Fifo": lambda day, F: fdp.simulate(day, fdp.Fifo())})
"""


def test_the_editors_buttons_lie_on_its_vertices_in_any_window(browser, lab, home):
    page, _, picture = panel_of(EDITOR, browser, lab, home / "notebooks" / "editor.ipynb")
    buttons, widths = page.locator("button[title^=vertex]").all(), set()
    assert len(buttons) == 6
    for width in 1500, 1000:
        page.set_viewport_size({"width": width, "height": 1200})
        page.wait_for_timeout(2000)
        screen = pixels(page.screenshot(path=home / f"editor{width}.png"))
        widths.add(picture.bounding_box()["width"])
        for box in (button.bounding_box() for button in buttons):
            x, y, w, h = (round(box[side]) for side in ("x", "y", "width", "height"))
            rows, columns = (screen[y : y + h, x : x + w].max(axis=2) < 80).nonzero()
            assert len(rows) > w * h / 10, "a customer's black disc shows through the button"
            assert abs(rows.mean() - h / 2) < h / 8 and abs(columns.mean() - w / 2) < w / 8
    assert len(widths) == 2
    page.locator("button[title='vertex 6']").click()
    page.get_by_text("This day as code").click()
    expect(page.locator(".fdp-panel pre")).to_contain_text("(0, 5)]", timeout=60_000)
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    page.close()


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


def test_a_film_that_is_slow_to_draw_skips_frames_and_stops_when_paused(browser, lab, home):
    page, _, picture = panel_of(SLOW_FILM, browser, lab, home / "notebooks" / "film.ipynb")
    play, drawn = page.locator(".widget-play button").first, home / "notebooks" / "frames"
    play.click()
    for _ in range(4):
        expect(picture).not_to_have_attribute("src", picture.get_attribute("src"), timeout=60_000)
    play.click()
    at_pause = drawn.stat().st_size
    page.wait_for_timeout(6000)
    assert drawn.stat().st_size <= at_pause + 2
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    page.close()


@pytest.mark.parametrize("path", notebooks.originals(), ids=lambda path: path.stem)
def test_each_widget_changes_its_picture_and_is_saved_with_it(browser, lab, path):
    code = [cell for cell in cells_of(path) if cell["cell_type"] == "code"]
    page, idle, errors = run_all(browser, lab(path.name), len(code))
    panels = page.locator(".fdp-panel")
    expect(panels).to_have_count(json.dumps(code).count("a picture with controls"), timeout=60_000)
    for panel in panels.all():
        picture, worked = panel.locator("img"), 0
        expect(picture).to_have_attribute("src", re.compile("blob:"))
        for action in actions(panel):
            idle.wait_for()
            before = picture.get_attribute("src")
            action()
            expect(picture).not_to_have_attribute("src", before, timeout=60_000)
            worked += 1
        assert worked and picture.evaluate("image => image.decode().then(() => image.naturalWidth)")
    assert errors.all_text_contents() == []

    # Saved, and opened again without its kernel, the notebook still has every picture.
    page.evaluate("jupyterapp.commands.execute('docmanager:save').then(() => {})")
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    page.close()
    page = browser.new_page()
    page.goto(lab(path.name))
    page.locator("#jp-main-statusbar").get_by_text("| Idle").wait_for(timeout=PATIENCE)
    saved = sum("image/png" in o.get("data", {}) for cell in code for o in cell["outputs"])
    expect(page.locator(".jp-RenderedImage img")).to_have_count(saved, timeout=60_000)
    expect(page.get_by_text(re.compile("model not found|Loading widget"))).to_have_count(0)
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    page.close()
