"""A game against `TreeAdversary`: the reader decides which requests of the path leave together."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import ipywidgets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.adversaries import Duel, TreeAdversary, duel
from fdp.adversaries.tree import ROWS, STOP, on_path, reply
from fdp.core.policy import Answer, Decide, State, Wait
from fdp.core.validator import validate
from fdp.plots.maps import dots
from fdp.plots.style import INK, OPTIMUM, SETS, STREET, WAITING, legend, series, subplots
from fdp.plots.widgets import Panel

from ...shared.stepper import narrate, narration_of

MOVES = {"hold": "H", "send the oldest": "O", "send all": "A"}
TAKES = {"H": 0, "O": 1, "A": None}
"""How many of the requests that wait for the path each move sends, oldest first."""

TURNS = 5
"""There is a move at each of the times 0 to 4 of a phase. At time 5 all that is left goes."""

NAMES = {"a": "q1", "b": "q2", "c": "q3", "C": "q3+", "d": "q4", "D": "q4+"}
"""The notebook's name for each of the library's requests."""

SHOWN_GAME = "hold", "send all", "send all"
"""The moves of the game that a saved notebook shows."""


@dataclass(frozen=True)
class Player:
    """Makes these five `moves` in every phase, and serves the oldest leaf whenever it can.

    It is meant for a p of at least 5, where a trip along the path is over before the next move.
    """

    moves: str

    def start(self, state: State) -> Decide:
        made = set()

        def decide(state: State) -> Answer:
            path = [i for i, (_, v) in state.waiting.items() if on_path(v)]
            turn = int(state.now + 1e-9)
            if path and turn not in made:
                made.add(turn)
                move = self.moves.ljust(TreeAdversary.period, "A")[turn % TreeAdversary.period]
                load = path[: TAKES[move]]
                if load:
                    return load
            return [i for i in state.waiting if i not in path][:1] or Wait(turn + 1)

        return decide


def phase(moves: str) -> tuple[dict[str, int], list[tuple[int, str]]]:
    """When each request of the path is released, and the trips that leave, up to the next move."""
    released: dict[str, int] = {}
    trips: list[tuple[int, str]] = []
    waiting = ""
    last = "A" if len(moves) == TURNS else "H"
    for time, move in enumerate(moves + last):
        name = reply(time, [set(load) for _, load in trips]) if time < TURNS else ""
        if name:
            released[name] = time
            waiting += name
        load = waiting[: TAKES[move]]
        if load:
            trips.append((time, load))
            waiting = waiting[len(load) :]
    return released, trips


def _waiting(moves: str) -> str:
    released, trips = phase(moves)
    return "".join(name for name in released if all(name not in load for _, load in trips))


def _symbol(name: str) -> str:
    second = "^+" if name.isupper() else ""
    return f"$q_{STOP[name]}{second}$"


def _listed(load: str) -> str:
    return ", ".join(map(_symbol, load))


def plot_phase_tree(N: int) -> Figure:
    """The part of the adversary's tree that one phase uses."""
    figure, ax = subplots(size=(8, 2.8))
    board = TreeAdversary(N).board
    leaves = [v for v in board.graph if v != board.depot and v[0] == 0 and not on_path(v)]
    angles = [math.pi * (0.6 + 0.8 * n / (len(leaves) - 1)) for n in range(len(leaves))]
    fan = [(math.cos(angle), math.sin(angle)) for angle in angles]
    for x, y in [*fan, (4, 0)]:
        ax.plot([0, x], [0, y], color=STREET, lw=2, zorder=1)
    dots(ax, fan, s=25, color=INK)
    dots(ax, [(0, 0)], s=400, color=INK, marker="s")
    ax.text(0, 0, "o", color="white", ha="center", va="center", zorder=7)
    circle = {"boxstyle": "circle,pad=0.3", "fc": "white", "ec": INK}
    for j in range(1, 5):
        requests = "".join(name for name in NAMES if STOP[name] == j)
        ax.text(j, 0, str(j), ha="center", va="center", bbox=circle)
        ax.text(j, 0.25, _listed(requests), ha="center", size=12)
        ax.text(j, -0.25, f"a trip\ntakes ${j if j > 1 else ''}u$", ha="center", va="top", size=9)
    ax.text(-1.15, 0, f"{len(leaves)} leaves:\na trip takes $u$", ha="right", va="center", size=9)
    ax.set(xlim=(-2.3, 4.5), ylim=(-1.1, 1.1), aspect="equal")
    ax.set_axis_off()
    return figure


def plot_path(
    ax: Axes, released: dict[str, int], trips: list[tuple[int, str]], colour: str, now: int = TURNS
) -> None:
    """Each request of the path at its release and vertex, its wait, and each trip's length."""
    leaves = {name: time for time, load in trips for name in load}
    for name, time in released.items():
        fill = SETS[3] if name.isupper() else "white"
        box = {"boxstyle": "round,pad=0.15", "fc": fill, "ec": INK, "lw": 0.7}
        ax.hlines(STOP[name], time, leaves.get(name, now), WAITING, lw=4)
        ax.text(time, STOP[name], _symbol(name), ha="center", va="center", size=10, bbox=box)
    for time, load in trips:
        far = max(STOP[name] for name in load)
        ax.vlines(time, 0, far, colour, lw=3)
        ax.text(time + 0.22, 0.4, f"{far}u", size=9, va="center")
    ax.set(xlim=(-0.5, 5.8), ylim=(4.7, 0), xticks=range(6), yticks=range(1, 5))
    ax.set(xlabel="time in the phase", ylabel="vertex")


def driving(trips: list[tuple[int, str]]) -> int:
    """In units of u."""
    return sum(max(STOP[name] for name in load) for _, load in trips)


def hindsight(released: dict[str, int]) -> list[tuple[int, str]]:
    """The offline trips of the proof's table, each when it is ready."""
    return [(released[load[-1]], load) for load in ROWS["".join(released)][1]]


def plot_rows() -> Figure:
    """For each row of the table, a policy's cheapest way to get there beside the offline trips."""
    figure, grid = subplots(4, 2, (8, 6.8), sharex=True, sharey=True)
    for (left, right), moves in zip(grid, ["HHAAH", "HAAHH", "AHHAA", "AHOAH"], strict=True):
        released, trips = phase(moves)
        row, _ = ROWS["".join(released)]
        plot_path(left, released, trips, series(0))
        plot_path(right, released, hindsight(released), OPTIMUM)
        left.set_title(f"Row {row}. The policy drives {driving(trips)}u", size=10, loc="left")
        right.set_title(f"Hindsight drives {driving(hindsight(released))}u", size=10, loc="left")
    for ax in grid.flat:
        ax.label_outer()
    return figure


def after(moves: str, move: str) -> str:
    """The moves after one more, if the game is not over. Times at which nothing waits pass."""
    if len(moves) == TURNS:
        return moves
    moves += move
    while len(moves) < TURNS and not _waiting(moves):
        moves += "H"
    return moves


class TreeGame(Panel):
    """The reader plays one phase move by move, and then sees a whole duel played in that way."""

    def __init__(self, p: int = 10) -> None:
        self.adversary = TreeAdversary(p)
        self.scores: dict[str, Duel] = {}
        """Each finished game's duel, by its moves."""
        self._positions = [""]
        self.buttons = [ipywidgets.Button(description=n) for n in (*MOVES, "undo", "new game")]
        for button in self.buttons:
            button.on_click(self._press)
        self._enable()
        super().__init__(lambda: self._picture(self.moves), self.buttons)

    @property
    def moves(self) -> str:
        return self._positions[-1]

    def saved_pictures(self) -> Iterator[Figure]:
        """A game before its last move, and at its end."""
        positions = [""]
        for name in SHOWN_GAME:
            positions.append(after(positions[-1], MOVES[name]))
        for played in len(SHOWN_GAME) - 1, len(SHOWN_GAME):
            figure = self._picture(positions[played])
            so_far = ", ".join(SHOWN_GAME[:played])
            yield narrate(figure, f"After the moves {so_far}. {narration_of(figure)}")

    def _press(self, button: ipywidgets.Button) -> None:
        """A click may come from a button that has just been disabled, so this checks the rules."""
        before = self.moves
        if button.description == "new game":
            self._positions = [""]
        elif button.description == "undo":
            self._positions = self._positions[:-1] or [""]
        elif len(before) < TURNS:
            self._positions.append(after(before, MOVES[button.description]))
        if self.moves != before:
            self._enable()
            self.refresh()

    def _enable(self) -> None:
        for button in self.buttons:
            is_move = button.description in MOVES
            button.disabled = len(self.moves) == TURNS if is_move else not self.moves

    def _duel(self, moves: str) -> Duel:
        if moves not in self.scores:
            result = duel(self.adversary, Player(moves))
            validate(result.schedule)
            self.scores[moves] = result
        return self.scores[moves]

    def _picture(self, moves: str) -> Figure:
        figure, (left, right) = subplots(1, 2, (8, 3.2))
        released, trips = phase(moves)
        now = len(moves)
        plot_path(left, released, trips, series(0), now)
        left.set_title("your phase", size=10)
        if now < TURNS:
            left.axvline(now, color=INK, lw=1, zorder=0)
            self._plot_duel(right, "A" * TURNS, 'to beat: "send all" every time')
            story = f"Time {now}. Waiting for the path: {_listed(_waiting(moves))}. Your move."
            return narrate(figure, story)
        self._plot_duel(right, moves, "your moves")
        best = hindsight(released)
        loads = " and ".join(f"({_listed(load)})" for _, load in best)
        wait = self._duel(moves).schedule.max_flow_time
        story = (
            f"You drove {driving(trips)}u on the path. Hindsight drives {driving(best)}u, with the "
            f"trips {loads}. Played so in every phase, your longest wait is {wait:.2f}."
        )
        return narrate(figure, story)

    def _plot_duel(self, ax: Axes, moves: str, label: str) -> None:
        result = self._duel(moves)
        waits = result.phase_waits
        ax.plot(range(1, len(waits) + 1), waits, ".-", color=series(0), label=label)
        forced = self.adversary.forced_flow()
        ax.axhline(forced, color=INK, ls="--", lw=1, label="proven: some wait reaches this")
        ax.axhline(result.witness.max_flow_time, color=OPTIMUM, label="hindsight")
        ax.set(xlabel="phase", ylabel="longest wait in the phase", ylim=(0, 1.5 * max(waits)))
        ax.set_title("the whole day", size=10)
        legend(ax, loc="upper left", bbox_to_anchor=(0, 1))
