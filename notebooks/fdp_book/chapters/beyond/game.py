"""A game against `TreeAdversary`: the reader decides which requests of the path leave together."""

from dataclasses import dataclass

import ipywidgets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.adversaries import Duel, TreeAdversary, duel
from fdp.adversaries.tree import ROWS, STOP, on_path, reply
from fdp.core.policy import Answer, Decide, State, Wait
from fdp.plots.style import INK, LATE, OPTIMUM, WAITING, legend, series, subplots
from fdp.plots.widgets import Panel

from ...shared.stepper import narrate

MOVES = {"hold": "H", "send the oldest": "O", "send all": "A"}
TAKES = {"H": 0, "O": 1, "A": None}
"""How many of the requests that wait for the path each move sends, oldest first."""

TURNS = 5
"""There is a move at each of the times 0 to 4 of a phase. At time 5 all that is left goes."""

NAMES = {"C": "c′", "D": "d′"}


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
                if load := path[: TAKES[(self.moves + "AAA")[turn % TreeAdversary.period]]]:
                    return load
            return [i for i in state.waiting if i not in path][:1] or Wait(turn + 1)

        return decide


def phase(moves: str) -> tuple[dict[str, int], list[tuple[int, str]]]:
    """When each request of the path is released, and the trips that leave, up to the next move."""
    released: dict[str, int] = {}
    trips: list[tuple[int, str]] = []
    waiting = ""
    for time, move in enumerate(moves + "A" if len(moves) == TURNS else moves + "H"):
        if time < TURNS and (name := reply(time, [set(load) for _, load in trips])):
            released[name], waiting = time, waiting + name
        if load := waiting[: TAKES[move]]:
            trips.append((time, load))
            waiting = waiting[len(load) :]
    return released, trips


def _waiting(moves: str) -> str:
    released, trips = phase(moves)
    return "".join(name for name in released if all(name not in load for _, load in trips))


def _listed(load: str) -> str:
    return ", ".join(NAMES.get(name, name) for name in load)


def plot_path(
    ax: Axes, released: dict[str, int], trips: list[tuple[int, str]], colour: str, now: int = TURNS
) -> None:
    """Each request of the path at its release and vertex, its wait, and each trip's length."""
    leaves = {name: time for time, load in trips for name in load}
    box = {"boxstyle": "circle,pad=0.2", "fc": "white", "ec": INK}
    for name, time in released.items():
        ax.hlines(STOP[name], time, leaves.get(name, now), WAITING, lw=4)
        ax.text(time, STOP[name], _listed(name), ha="center", va="center", size=9, bbox=box)
    for time, load in trips:
        far = max(map(STOP.__getitem__, load))
        ax.vlines(time, 0, far, colour, lw=3)
        ax.text(time + 0.1, 0.4, f"{far}u", size=9, va="center")
    ax.set(xlim=(-0.5, 5.8), ylim=(4.6, 0), xticks=range(6), yticks=range(1, 5))
    ax.set(xlabel="time in the phase", ylabel="vertex of the path")


def driving(trips: list[tuple[int, str]]) -> int:
    """In units of u."""
    return sum(max(map(STOP.__getitem__, load)) for _, load in trips)


def hindsight(released: dict[str, int]) -> list[tuple[int, str]]:
    """The offline trips of the proof's table, each when it is ready."""
    return [(released[load[-1]], load) for load in ROWS["".join(released)][1]]


def plot_rows() -> Figure:
    """For each row of the table, a policy's cheapest way to get there above the offline trips."""
    figure, grid = subplots(2, 4, (8, 4), sharex=True, sharey=True)
    for (top, bottom), moves in zip(grid.T, ["HHAAH", "HAAHH", "AHHAA", "AHOAH"], strict=True):
        released, trips = phase(moves)
        plot_path(top, released, trips, series(0))
        plot_path(bottom, released, hindsight(released), OPTIMUM)
        top.set_title(f"Row {ROWS[''.join(released)][0]}\npolicy: {driving(trips)}u", size=10)
        bottom.set_title(f"hindsight: {driving(hindsight(released))}u", size=10)
    for ax in grid.flat:
        ax.label_outer()
    return figure


class TreeGame(Panel):
    """The reader plays one phase move by move, and then sees a whole duel played in that way."""

    def __init__(self, p: int = 10) -> None:
        self.adversary, self.moves = TreeAdversary(p), ""
        self.scores: dict[str, Duel] = {}
        """Each finished game's duel, by its moves."""
        self.buttons = [ipywidgets.Button(description=n) for n in (*MOVES, "undo", "new game")]
        self._history: list[str] = []
        for button in self.buttons:
            button.on_click(self._press)
        self._enable()
        super().__init__(self._draw, self.buttons)

    def _press(self, button: ipywidgets.Button) -> None:
        if button.description == "new game":
            self.moves, self._history = "", []
        elif button.description == "undo":
            self.moves = self._history.pop() if self._history else ""
        elif len(self.moves) < TURNS:
            self._history.append(self.moves)
            self.moves += MOVES[button.description]
            while len(self.moves) < TURNS and not _waiting(self.moves):
                self.moves += "H"
        self._enable()
        self.refresh()

    def _enable(self) -> None:
        for button in self.buttons:
            is_move = button.description in MOVES
            button.disabled = len(self.moves) == TURNS if is_move else not self.moves

    def _duel(self, moves: str) -> Duel:
        if moves not in self.scores:
            self.scores[moves] = duel(self.adversary, Player(moves))
        return self.scores[moves]

    def _draw(self) -> Figure:
        figure, (left, right) = subplots(1, 2, (8, 3.9))
        released, trips = phase(self.moves)
        now, over = len(self.moves), len(self.moves) == TURNS
        plot_path(left, released, trips, series(0), now)
        left.set_title("Your phase", size=10)
        result = self._duel(self.moves if over else "A" * TURNS)
        self._plot_duel(right, result, "your moves" if over else '"send all" every time')
        if not over:
            left.axvline(now, color=INK, lw=1, zorder=0)
            story = f"Time {now}. Waiting for the path: {_listed(_waiting(self.moves))}. Your move."
            return narrate(figure, story)
        best = hindsight(released)
        story = (
            f"Row {result.leanings[0]}. You drove {driving(trips)}u on the path. Hindsight drives "
            f"{driving(best)}u, with the trips ({'), ('.join(_listed(load) for _, load in best)}). "
            f"Played so in every phase, your longest wait is {result.schedule.max_flow_time:.2f}."
        )
        return narrate(figure, story)

    def _plot_duel(self, ax: Axes, result: Duel, label: str) -> None:
        waits, witness = result.phase_waits, result.witness.max_flow_time
        ax.plot(waits, ".-", color=series(0), label=label)
        ax.plot(waits.index(max(waits)), max(waits), "o", color=LATE, mfc="none", ms=9, mew=2)
        ax.axhline(self.adversary.forced_flow(), color=INK, ls="--", lw=1, label="forced by proof")
        ax.axhline(witness, color=OPTIMUM, label="hindsight")
        ax.set(xlabel="phase", ylabel="longest wait in the phase", ylim=(0, 1.5 * max(waits)))
        ax.set_title("The whole duel", size=10)
        legend(ax, loc="upper left", bbox_to_anchor=(0, 1))
