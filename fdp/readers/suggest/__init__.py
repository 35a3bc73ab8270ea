"""The one step that guesses: from a table, and what the user has said, to a whole layout.

It changes nothing. A role is given, or found by a usual name, or guessed; each guess gets a note.
A column that gets no role can cause a warning or a question here, and is never seen again.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import networkx as nx

from ..layout import ROLES, Layout
from ..load import HEADER_WITHIN
from ..notes import Note, ReadingError, some
from ..places import ask_for_depot
from ..table import Table
from . import forms
from .draft import Draft
from .places import suggest_places, suggest_restaurant
from .records import suggest_delivered, suggest_id, suggest_placed
from .times import suggest_date, suggest_time

CANCELLED = re.compile(r"cancel|refund|reject|declin|\bfailed|undeliver|storn|\ban+ul", re.I)


def suggest(
    table: Table, given: Layout, roads: nx.Graph | None
) -> tuple[Layout, list[Note], list[Note]]:
    """The layout, the notes on its guesses and doubts, and the questions that it leaves open."""
    draft = Draft(table, given)
    questions: list[Note] = []

    def take(*steps: Callable[[Draft], None]) -> bool:
        """Take these steps until one has a question, and say whether none had."""
        try:
            for step in steps:
                step(draft)
        except ReadingError as error:
            questions.extend(error.notes)
            return False
        return True

    take(lambda draft: draft.settle_by_name("date", "zone", "restaurant"))
    timed = take(suggest_time)
    placed = take(partial(suggest_places, roads=roads))
    if placed:
        take(partial(forms.suggest_unit, roads=roads), forms.suggest_radius, suggest_restaurant)
    if timed and take(suggest_date, forms.suggest_time_unit):
        take(suggest_placed, suggest_delivered, forms.suggest_language)
    take(partial(forms.suggest_matrix_unit, roads=roads))
    if not questions:
        take(forms.suggest_day_start, suggest_id)
    elif placed and given.depot is None and not draft.keys() & {"pickup_lat", "vertex"}:
        questions.append(ask_for_depot(draft.layout))
    elif not placed and (not timed or table.overlong.any()):
        questions.append(Note("check", f"the header must be in the first {HEADER_WITHIN:,} rows"))
    _look_for_cancelled_orders(draft)
    columns = {role: draft.layout.columns.get(role) for role in ROLES}
    return replace(draft.layout, columns=columns), draft.notes, questions


def _look_for_cancelled_orders(draft: Draft) -> None:
    for column in draft.spare():
        texts = dict.fromkeys(column.texts)
        found = [text for text in texts if CANCELLED.search(text)]
        if found or (CANCELLED.search(column.name) and len(texts) > 1):
            cause = f"{column} has {some(found or texts, 3)}: take out any cancelled orders"
            draft.doubt(f"every row counts as a delivery, but {cause}")
