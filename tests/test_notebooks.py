"""The notebooks as saved, their exercises, and their panels. nbval checks their text outputs."""

import ast
import base64
import re

import pytest
from bs4 import BeautifulSoup
from nbconvert import SlidesExporter

from fdp.plots.widgets import Explorer
from fdp_book.commands import notebooks
from fdp_book.shared.captions import positions_of
from fdp_book.shared.cells import TAGS, derived_metadata, tags_of
from fdp_book.shared.feedback import Feedback
from fdp_book.shared.running import cells_of
from fdp_book.shared.stepper import Stepper
from tests.notebook_runs import path_of, run_of
from tests.panels import moves
from tests.pictures import is_drawn

NUMBERS = [path.name[:2] for path in notebooks.originals()]
each_notebook = pytest.mark.parametrize("number", NUMBERS, ids=lambda number: f"nb{number}")
each_run = pytest.mark.parametrize(
    "number",
    # Notebook 08 checks the whole ledger, which the everyday tests do twice already.
    [pytest.param(n, id=f"nb{n}", marks=pytest.mark.full if n == "08" else ()) for n in NUMBERS],
)


def cells_in(number, kind=None):
    return [cell for cell in cells_of(path_of(number)) if kind in (None, cell["cell_type"])]


def prose_of(number):
    return "\n\n".join(cell["source"] for cell in cells_in(number, "markdown"))


def outputs_of(number):
    return [output for cell in cells_in(number, "code") for output in cell["outputs"]]


def captions_of(number):
    about = [output.get("metadata", {}).get("fdp", {}) for output in outputs_of(number)]
    return [one for one in about if one.get("role") == "caption"]


def exercises_of(number):
    """The number and the title of each exercise."""
    return re.findall(r"^\*\*Exercise (\d+\.\d+)\. (.*?)\*\*", prose_of(number), re.M | re.S)


def counted(number, things):
    return [f"{int(number)}.{n}" for n in range(1, len(things) + 1)]


def test_there_are_ten():
    assert [int(number) for number in NUMBERS] == list(range(1, 11))


@each_notebook
def test_it_was_saved_by_the_tool_after_a_clean_run(number):
    code = cells_in(number, "code")
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    for output in outputs_of(number):
        assert output["output_type"] != "error" and output.get("name") != "stderr"
    assert "vnd.jupyter.widget" not in path_of(number).read_text(encoding="utf-8")
    cells = cells_in(number)
    assert [cell["metadata"] for cell in cells] == list(derived_metadata(cells))
    assert {tag for cell in cells for tag in tags_of(cell)} <= TAGS.keys()


@each_notebook
def test_it_opens_with_goals_and_minutes_and_ends_in_short(number):
    opening = prose_of(number).split("\n## ")[0]
    assert opening.startswith("# ") and "**Goals.**" in opening
    assert re.search(r"\d+\s+minutes", opening)
    headings = re.findall(r"^## (.*)", prose_of(number), re.M)
    assert headings[-1] == "In short"
    before_the_end = prose_of(number).split("## In short")[0]
    assert "Remarks on the preprint.**" not in before_the_end


@each_notebook
def test_its_helpers_come_from_one_module_and_plumbing_is_collapsed(number):
    modules = set()
    for cell in cells_in(number, "code"):
        for node in ast.walk(ast.parse(cell["source"])):
            if isinstance(node, ast.ImportFrom):
                modules.add(node.module)
            elif isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
        if re.search(r"^(show\(|from fdp_book)", cell["source"], re.M):
            assert "hide-input" in tags_of(cell), cell["source"]
    (helpers,) = [module for module in modules if module.startswith("fdp_book")]
    assert re.fullmatch(r"fdp_book\.chapters\.\w+", helpers)


@each_notebook
def test_each_picture_is_drawn_and_has_a_number_a_caption_and_an_alt_text(number):
    captions = captions_of(number)
    numbers = [caption["number"] for caption in captions]
    assert numbers and numbers == counted(number, captions)
    for key in "caption", "alt":
        assert len({caption[key] for caption in captions}) == len(captions)
    for output in outputs_of(number):
        picture = output.get("data", {}).get("image/png")
        if picture:
            assert is_drawn(base64.b64decode(picture))
            assert output["metadata"]["fdp"]["number"] in numbers


@each_notebook
def test_each_figure_and_exercise_that_it_mentions_exists(number):
    text = "\n".join(cell["source"] for cell in cells_in(number))
    for kind, chapter, n in re.findall(r"(Figure|Exercise)\s(\d+)\.(\d+)", text):
        things_of = captions_of if kind == "Figure" else exercises_of
        assert int(n) <= len(things_of(chapter.zfill(2))), f"{kind} {chapter}.{n}"


@each_notebook
def test_each_exercise_has_a_solution_in_a_tagged_cell_of_its_own(number):
    exercises = exercises_of(number)
    assert exercises and [n for n, _ in exercises] == counted(number, exercises)
    if int(number) <= 6:
        assert any(title.startswith("Prove") for _, title in exercises)
    cells = cells_in(number)
    for n, cell in enumerate(cells):
        source = cell["source"].strip()
        if "exercise" in tags_of(cell):
            assert "solution" in tags_of(cells[n + 1]), source
        if "solution" in tags_of(cell):
            assert source.startswith("<details>") and source.endswith("</details>"), source
            assert "**Exercise" not in source
        else:
            assert not re.search(r"<summary>\W*(<b>)?(Solution|Answer)", source), source


@pytest.mark.full
@each_notebook
def test_its_slides_give_no_solution_away(number):
    page, _ = SlidesExporter().from_filename(str(path_of(number)))
    slides = BeautifulSoup(page, "html.parser")
    assert len(slides.select("section > section")) > len(cells_in(number)) / 5
    assert not slides.select(".celltag_solution, .celltag_live-only")
    assert "from fdp_book" not in slides.body.get_text()
    assert "overflow-y:auto" in slides.select(".reveal style")[-1].string


@each_notebook
def test_each_function_is_documented(number):
    for cell in cells_in(number, "code"):
        for node in ast.parse(cell["source"]).body:
            assert not isinstance(node, ast.FunctionDef) or ast.get_docstring(node), node.name


@each_run
def test_a_check_passes_the_solution_and_not_the_starter(number):
    run = run_of(number)
    for n, cell in enumerate(run.cells):
        if "exercise" in tags_of(cell):
            unsolved = run.outcomes[n].value
            assert isinstance(unsolved, Feedback) and unsolved.verdict == "Not tried yet", unsolved
            solution = re.findall(r"```python\n(.*?)```", run.cells[n + 1]["source"], re.S)[-1]
            solved = run.instead(n, solution).value
            assert solved.verdict == "Right", solved


@each_run
def test_what_if_settings_can_be_set_and_strips_are_short(number):
    for shown in run_of(number).shown:
        if shown.what_if:
            assert isinstance(shown.picture, Explorer), shown.number
        for setting in shown.what_if:
            assert positions_of(shown.picture, setting)
        if isinstance(shown.picture, Stepper):
            assert 2 <= len(shown.picture.strip) <= 4, shown.number


@pytest.mark.full
@each_notebook
def test_every_control_works_at_its_extremes(number, tmp_path, monkeypatch):
    """The last test of the shared run, since it leaves the panels changed."""
    panels = run_of(number).panels
    monkeypatch.chdir(tmp_path)  # an editor keeps its day there
    for panel in panels:
        pictures = {bytes(panel.image.value)}
        for name, move in moves(panel):
            move()
            assert panel.message.value == "", name
            pictures.add(bytes(panel.image.value))
        assert len(pictures) > 1 and all(map(is_drawn, pictures))
