"""The parts of the site that need no Sphinx."""

from dataclasses import replace
from itertools import pairwise, permutations
from typing import NamedTuple

import pytest

from fdp.plots import subplots
from fdp.plots.style import png
from fdp.plots.widgets import choice, explore, slider, switch
from fdp_book.appendix.claims import CLAIMS, CONTROLS, beyond
from fdp_book.appendix.corrections import CORRECTIONS
from fdp_book.publish import docstrings
from fdp_book.publish.crosslinks import Crosslinks, entry_place
from fdp_book.publish.deadlinks import dead_links
from fdp_book.publish.frames import draw_frames, to_draw
from fdp_book.publish.markup import Place
from fdp_book.publish.mentions import mentions, target_of
from fdp_book.publish.statements import Marker, paper_order
from tests.pictures import pixels

ALL_CLAIMS = CLAIMS + beyond.CLAIMS + CONTROLS


def titled(**values):
    figure, _ = subplots(size=(2, 1))
    figure.suptitle(str(list(values.values())))
    return figure


def test_each_frame_is_the_picture_of_its_setting():
    panel = explore(titled, n=slider([5, 6, 7], 6), word=choice({"A": "a", "B": "b"}), on=switch())
    frames = draw_frames(panel, what_if=[{"word": "B", "n": 5}])
    assert frames.are_complete and len(set(frames.drawn.values())) == 12
    assert (frames.start, frames.what_if) == ((1, 0, 0), [(0, 1, 0)])
    assert [control.kind for control in frames.controls] == ["slider", "menu", "box"]
    expected = pixels(png(titled(n=7, word="a", on=True)))
    assert (pixels(frames.drawn[2, 0, 1].webp) == expected).all()


def test_a_question_is_reached_in_any_order_of_moves_and_a_stepper_has_all_its_steps_there():
    start = (0, 2, 1, 0)
    asked = (0, 4, 0, 3)
    drawn = to_draw([6, 5, 5, 5], start, [asked], steps=True)
    for order in permutations(range(4)):
        positions = list(start)
        for control in order:
            positions[control] = asked[control]
            assert tuple(positions) in drawn
    assert all((step, 4, 0, 3) in drawn for step in range(6)) and len(drawn) < 40


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("By Lemma\n3.4. Then Theorem 1.4b.", ["Lemma 3.4", "Theorem 1.4b"]),
        ("Lemmas C.2, C.3 and C.4 hold", ["Lemma C.2", "Lemma C.3", "Lemma C.4"]),
        ("Corollaries 3.2 or 3.3", ["Corollary 3.2", "Corollary 3.3"]),
        ("Notebook 08 and 3 more; notebook 10", ["notebook 8", "notebook 10"]),
        ("Theorem A, the split lemma, Figure 2.13", ["Theorem A", "Split lemma", "Figure 2.13"]),
        ("by the no-split lemma", ["No-split lemma"]),
        ("a Theorem About notebooks. Lemma 1.2.3", []),
    ],
)
def test_mentions_are_found(text, names):
    assert [name for name, _, _ in mentions(text, ["Split lemma", "No-split lemma"])] == names


def test_a_mention_leads_to_its_own_chapter_then_to_another_and_last_to_the_ledger():
    ledger = Place("Theorem 1.4b", "index", "a")
    two = Place("Theorem 1.4", "book/02", "b")
    four = Place("Theorem 1.4", "book/04", "c")
    assert target_of("Theorem 1.4b", [ledger, two, four], "book/04") == four
    assert target_of("Theorem 1.4b", [ledger, two, four], "index") == two
    assert target_of("Theorem 1.4", [ledger], "index") == ledger
    assert target_of("Theorem 1.4c", [ledger], "index") is None
    assert target_of("notebook 1", [Place("notebook 10", "book/10")], "index") is None


def test_statements_and_exercises_get_anchors_once_each():
    marker = Marker(2, "book/02", related=lambda statement: f"under {statement.place.anchor}")
    text = marker.marked(
        "> **Theorem 1.2, for one\n> vehicle.** So.\n>\n> **Lemma 5.** In the same quote.\n\n"
        "> **The split lemma (§3.1).** So.\n\n> **Remarks on the preprint.** None.\n\n"
        "> **Theorem 1.2.** Again.\n\n**Exercise 2.1. Prove it.** Now."
    )
    assert [(statement.lead, statement.place.name) for statement in marker.statements] == [
        ("Theorem 1.2, for one vehicle", "Theorem 1.2"),
        ("Lemma 5", "Lemma 5"),
        ("The split lemma (§3.1)", "Split lemma"),
        ("Theorem 1.2", "Theorem 1.2"),
    ]
    assert marker.exercises == [("Prove it.", Place("Exercise 2.1", "book/02", "exercise-2-1"))]
    for statement in marker.statements:
        assert text.count(f'id="{statement.place.anchor}"') == 1
        assert f"under {statement.place.anchor}\n" in text


def test_the_papers_order():
    names = ["Theorem 1.1a", "Theorem 1.1b", "Section 3.1 (x)", "Lemma 3.1", "Lemma 4.6"]
    names += ["Section 5", "Appendix A", "Appendix B.2", "Lemma C.1", "Appendix D"]
    assert all(paper_order(one) < paper_order(other) for one, other in pairwise(names))
    assert paper_order("Theorem A") == paper_order("Lemma 2") == ()


def test_a_statement_its_entry_its_correction_and_its_code_lead_to_each_other():
    marker = Marker(2, "book/02", related=lambda _: "")
    marker.marked("> **Lemma 3.4.** So.")
    (statement,) = marker.statements
    (claim,) = [claim for claim in CLAIMS if claim.name == "Lemma 3.4"]
    (note,) = [note for note in CORRECTIONS if note.key == "drive-home"]
    links = Crosslinks(ALL_CLAIMS, CORRECTIONS, [statement])
    lines = {
        "/book/02.html#statement-lemma-3-4": links.under_statement(statement),
        "/index.html#lemma-3.4": links.under_entry(claim),
        "/index.html#drive-home": links.under_correction(note),
        "/code.html#fdp.trees.bundles.bundles": links.under_code(claim.code[0], []),
    }
    for one, other in permutations(lines, 2):
        assert f"({other})" in lines[one]
    with pytest.raises(ValueError, match="Lemma 99"):
        Crosslinks(ALL_CLAIMS, [replace(note, claims=("Lemma 99",))])


def test_no_two_entries_share_an_anchor():
    assert len({entry_place(claim).anchor for claim in ALL_CLAIMS}) == len(ALL_CLAIMS)


def test_dead_links_and_remote_files_are_found(tmp_path):
    good = '<a id="é" href="#%C3%A9"></a><a href="https://a.example"></a><img src="b/c.html?v=1">'
    bad = '<a href="../a.html#no"></a><a href="no.html"></a><script src="//a.example/x"></script>'
    (tmp_path / "a.html").write_text(good, encoding="utf-8")
    (tmp_path / "b").mkdir()
    (tmp_path / "b/c.html").write_text(bad, encoding="utf-8")
    assert dead_links(tmp_path) == [
        "b/c.html links to ../a.html#no, which is not there",
        "b/c.html loads //a.example/x",
        "b/c.html links to no.html, which is not there",
    ]


def sketchy(a, b, *rest, c) -> int:
    """Add.

    Parameters
    ----------
    a, *rest
        Numbers.
    old
        Gone.
    """
    raise ValueError


def test_each_gap_in_a_docstring_is_named():
    class Bare(NamedTuple):
        x: int

    assert list(docstrings.lacks(Bare)) == ["a docstring"]
    assert list(docstrings.lacks(sketchy)) == [
        "the parameters b, c",
        "in its signature what its docstring lists: old",
        "Returns",
        "Raises",
        "Examples",
    ]


def test_no_public_docstring_has_a_gap():
    assert docstrings.gaps() == []


def test_the_reference_has_submodules_and_results_each_once():
    names = docstrings.public_names()
    assert {"fdp.simulate", "fdp.trees.mst", "fdp.plots.widgets.slider"} <= names.keys()
    assert "fdp.trees.TreeBundles" not in names
    assert {"Day", "Optimum", "Duel", "Comparison"} <= {thing.__name__ for thing in names.values()}
