"""Notebook 7's panel in a real JupyterLab: upload a table, set its roles, and run all cells."""

import pytest
from playwright.sync_api import expect

from fdp_book.shared.running import cells_of
from tests.book.test_orders import QUIET
from tests.jupyter_lab import leave, run_all
from tests.notebook_runs import path_of
from tests.test_browser import browser, lab  # noqa: F401 (fixtures)

pytestmark = pytest.mark.full


def test_an_uploaded_table_is_read_and_survives_run_all(lab, tmp_path):  # noqa: F811
    code = [cell["source"] for cell in cells_of(path_of("07")) if cell["cell_type"] == "code"]
    opening = code[: 1 + next(n for n, source in enumerate(code) if "chooser.read" in source)]
    page = lab.run_new("opening.ipynb", *opening)
    panel = page.locator(".fdp-panel")
    (tmp_path / "mine.csv").write_text(QUIET, encoding="utf-8")
    with page.expect_file_chooser() as dialogue:
        panel.get_by_role("button", name="upload").click()
    dialogue.value.set_files(tmp_path / "mine.csv")
    expect(panel).to_contain_text("Not read yet")
    expect(panel).to_contain_text("<b>0")
    panel.get_by_label("restaurant at", exact=True).fill("60.17, 24.94")
    panel.get_by_label("restaurant at", exact=True).press("Enter")
    panel.locator("select").nth(1).select_option(label="Fertig")
    expect(panel).to_contain_text('columns={"time": "Fertig"}')

    run_all(page, last_count=2 * len(opening))
    expect(page.locator(".jp-OutputArea").last).to_contain_text("20 requests")
    expect(panel).to_contain_text('columns={"time": "Fertig"}')
    leave(page)
