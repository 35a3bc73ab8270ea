"""A JupyterLab server of our own, and its pages in Chromium."""

import json
import os
import re
import secrets
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager
from functools import partial

import nbformat
from playwright.sync_api import expect

from fdp_book.shared.running import cells_of

SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}
FOLDERS = {
    "JUPYTERLAB_SETTINGS_DIR": "settings",
    "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    "JUPYTER_CONFIG_DIR": "config",
    "JUPYTER_DATA_DIR": "data",
    "JUPYTER_RUNTIME_DIR": "runtime",
}
PATIENCE = 300_000  # milliseconds
ERRORS = "[data-mime-type='application/vnd.jupyter.stderr'], .fdp-error"


class Lab:
    """A running server, whose notebooks are in `folder`."""

    def __init__(self, browser, folder, address):
        self.browser = browser
        self.folder = folder
        self._address = address

    def open(self, name):
        """The page of a notebook, once its kernel is ready."""
        page = self.browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(PATIENCE / 3)
        page.goto(self._address.format(name))
        wait_until_idle(page)
        return page

    def run(self, name):
        """The page of a notebook that has been run to its end."""
        page = self.open(name)
        run_all(page, sum(cell["cell_type"] == "code" for cell in cells_of(self.folder / name)))
        return page

    def run_new(self, name, *sources):
        kernel = {"name": "python3", "display_name": "Python 3"}
        cells = list(map(nbformat.v4.new_code_cell, sources))
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.folder / name)
        return self.run(name)


@contextmanager
def serving(command, browser, home):
    """The `Lab` that `command` starts, for the folder `notebooks` in `home`."""
    for name, settings in SETTINGS.items():
        path = home / "settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings), encoding="utf-8")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    folder = home / "notebooks"
    folder.mkdir()
    options = ["--no-browser", "--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"]
    options += ["--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"]
    environment = os.environ | {name: str(home / inside) for name, inside in FOLDERS.items()}
    with (home / "log").open("w", encoding="utf-8") as log:
        server = subprocess.Popen(
            [*command, str(folder), *options],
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
        yield Lab(browser, folder, f"http://127.0.0.1:{port}/lab/tree/{{}}?token={token}&reset")
    finally:
        server.send_signal(signal.SIGINT)
        try:
            assert server.wait(60) == 0, "Ctrl-C should shut JupyterLab down cleanly"
        finally:
            server.kill()


def wait_until_idle(page):
    """The status bar knows. The toolbar says so too early."""
    page.locator("#jp-main-statusbar").get_by_text("| Idle").wait_for(timeout=PATIENCE)


def run_all(page, last_count):
    """Run all cells as the menu does, and wait for the cell that gets this execution count."""
    for command in "clear-all-cell-outputs", "run-all-cells":
        page.evaluate(f"void jupyterapp.commands.execute('notebook:{command}')")
        page.wait_for_timeout(500)
    last = page.locator(".jp-InputPrompt", has_text=f"[{last_count}]:")
    last.or_(page.locator(ERRORS)).first.wait_for(state="attached", timeout=PATIENCE)
    assert page.locator(ERRORS).all_text_contents() == []


def live_picture(place):
    """The picture of the one panel in a page or a part of it, once it has come."""
    picture = place.locator("img.widget-image")
    expect(picture).to_have_attribute("src", re.compile("blob:"))
    return picture


def save(page):
    wait_until_idle(page)
    page.evaluate("jupyterapp.commands.execute('docmanager:save').then(() => {})")


def leave(page):
    """Shut the kernel down, and close the page. Nothing may have gone wrong on it."""
    assert page.locator(ERRORS).all_text_contents() == []
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    page.close()
