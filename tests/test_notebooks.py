"""The notebooks as saved, their exercises, and their panels. nbval checks their text outputs."""

import ast
import base64
import json
import re

import pytest

from fdp_book.commands import notebooks
from fdp_book.shared.feedback import Feedback
from fdp_book.shared.running import cells_of, run_cell, run_notebook
from tests.panels import moves
from tests.pictures import is_drawn

each_notebook = pytest.mark.parametrize("path", notebooks.originals(), ids=lambda path: path.stem)


def outputs_of(path):
    return [output for cell in cells_of(path) for output in cell.get("outputs", [])]


def is_exercise(cell):
    return "exercise" in cell["metadata"].get("tags", [])


def test_they_are_numbered_from_one():
    assert [int(path.name[:2]) for path in notebooks.originals()] == list(range(1, 10))


@each_notebook
def test_a_saved_notebook_reads_well_unrun(path):
    code = [cell for cell in cells_of(path) if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    assert not any(
        o["output_type"] == "error" or o.get("name") == "stderr" for o in outputs_of(path)
    )
    text = json.dumps(json.loads(path.read_text(encoding="utf-8")))
    assert "vnd.jupyter.widget" not in text and "<details>" in text


@each_notebook
def test_each_picture_is_drawn_and_has_a_caption_and_an_alt_text_of_its_own(path):
    outputs, alts, captions = outputs_of(path), [], []
    for output, below in zip(outputs, [*outputs[1:], {}], strict=True):
        if picture := output.get("data", {}).get("image/png"):
            assert is_drawn(base64.b64decode(picture))
            alts.append(output["metadata"]["image/png"]["alt"])
            assert below["metadata"]["caption"]
            captions.append("".join(below["data"]["text/markdown"]))
    assert len(alts) == len(set(alts)) == len(set(captions)) > 0


@each_notebook
def test_each_function_is_documented(path):
    for cell in cells_of(path):
        if cell["cell_type"] == "code":
            for node in ast.parse(cell["source"]).body:
                assert not isinstance(node, ast.FunctionDef) or ast.get_docstring(node), node.name


@each_notebook
def test_solutions_are_right_and_pictures_are_drawn(path):
    """Unsolved, an exercise's check does not say "Right"; with the folded solution it does."""
    cells, solved = cells_of(path), 0
    for n, names, value, panels in run_notebook(path):
        assert all(is_drawn(panel.image.value) for panel in panels)
        if is_exercise(cells[n]):
            assert isinstance(value, Feedback) and value.verdict != "Right"
            solution = re.findall(r"```python\n(.*?)```", cells[n + 1]["source"], re.S)[-1]
            feedback, _ = run_cell(solution, dict(names))
            assert feedback.verdict == "Right", feedback
            solved += 1
    assert solved >= 2 or path.name[:2] in ("07", "08")


@pytest.mark.full
@each_notebook
def test_every_control_works_at_its_extremes(path):
    panels = [panel for *_, shown in run_notebook(path) for panel in shown]
    assert panels
    for panel in panels:
        pictures = {bytes(panel.image.value)}
        for name, move in moves(panel):
            move()
            assert panel.message.value == "", name
            pictures.add(bytes(panel.image.value))
        assert len(pictures) > 1 and all(map(is_drawn, pictures))
