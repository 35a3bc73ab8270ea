"""A duel in which the reader is the policy, and makes each phase's guess with a button."""

from itertools import cycle, islice

import ipywidgets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdp.adversaries import Adversary, Duel, duel
from fdp.core.checks import whole
from fdp.core.validator import validate
from fdp.plots.style import subplots
from fdp.plots.widgets import Panel

from ...shared.guesser import Guesser
from ...shared.ladder import SIDES, plot_phase, plot_phase_waits
from ...shared.stepper import narrate, narration_of

MOVES = {"bet left": "L", "bet right": "R", "wait and see": "?"}
MAX_PHASES = 20

SHOWN_MOVES = "LLRLRR"
"""The game that a saved notebook shows, repeated or cut to the number of phases."""


class Game(Panel):
    """The reader guesses, a `Guesser` drives, and `adversary` answers. Its p is at most 20."""

    def __init__(self, adversary: Adversary) -> None:
        self.adversary = Guesser(adversary).adversary
        whole(adversary.p, "the p of a game", most=MAX_PHASES)
        self.moves = ""
        self._buttons = [ipywidgets.Button(description=n) for n in (*MOVES, "undo", "reset")]
        for button in self._buttons:
            button.on_click(self._press)
        self._enable()
        super().__init__(lambda: self._picture(self.moves), self._buttons)

    @property
    def result(self) -> Duel:
        """A whole duel that begins with the moves so far. Later phases cannot change those."""
        return self._duel(self.moves)

    def saved_pictures(self) -> list[Figure]:
        """A game that has been played to its end."""
        moves = "".join(islice(cycle(SHOWN_MOVES), self.adversary.p))
        figure = self._picture(moves)
        bets = ", ".join(SIDES[move] for move in moves)
        return [narrate(figure, f"A game with the bets {bets}. {narration_of(figure)}", lines=3)]

    def _duel(self, moves: str) -> Duel:
        result = duel(self.adversary, Guesser(self.adversary, moves.ljust(self.adversary.p, "L")))
        if len(moves) == self.adversary.p:
            validate(result.schedule)
        return result

    def _moves_after(self, name: str) -> str:
        """The rules. A button that is not allowed now changes nothing."""
        if name == "reset":
            return ""
        if name == "undo":
            return self.moves[:-1]
        if len(self.moves) == self.adversary.p:
            return self.moves
        return self.moves + MOVES[name]

    def _press(self, button: ipywidgets.Button) -> None:
        moves = self._moves_after(button.description)
        if moves != self.moves:
            self.moves = moves
            self._enable()
            self.refresh()

    def _enable(self) -> None:
        for button in self._buttons:
            button.disabled = self._moves_after(button.description) == self.moves

    def _picture(self, moves: str) -> Figure:
        figure, (top, bottom) = subplots(2, 1, (8, 5.4), height_ratios=[1.2, 1])
        result = self._duel(moves)
        plot_phase_waits(result, bottom, phases=len(moves))
        if moves:
            self._plot_phase(top, result.guesses[len(moves) - 1], result.leanings[len(moves) - 1])
        else:
            plot_phase(self.adversary, "L", "L", top)
        return narrate(figure, story(result, moves), lines=3)

    def _plot_phase(self, ax: Axes, guess: str, leaning: str) -> None:
        if guess in SIDES:
            plot_phase(self.adversary, guess, leaning, ax)
        else:
            plot_phase(self.adversary, leaning, leaning, ax)
            title = f"no guess, is {SIDES[leaning]}-leaned: the offline schedule's trips, but late"
            ax.set_title(title, size=10)


def story(result: Duel, moves: str) -> str:
    """What happened in the last phase played of a duel that begins with these moves."""
    if not moves:
        return "A correct guess would give the trips below. Now make your guess for phase 1."
    h = len(moves) - 1
    last = len(moves) == result.adversary.p
    guess = result.guesses[h]
    leaning = result.leanings[h]
    leans = f"the phase is {SIDES[leaning]}-leaned"
    if moves[h] == "?":
        text = f"You waited to see that {leans}. No driving is wasted, but the waits are long."
    elif guess not in SIDES:
        text = f"The vehicle is so far behind that it saw before leaving that {leans}."
    elif guess == leaning:
        text = f"You guessed correctly that {leans}. No driving is wasted."
    else:
        adversary = result.adversary
        extra = adversary.one_phase(guess, leaning).driving_time - adversary.period
        text = f"You guessed {SIDES[guess]}-leaned, but {leans}. That costs {extra:g} of extra "
        text += "driving." if last else "driving, which delays the next phase."
    if last:
        yours = result.schedule.max_flow_time
        offline = result.witness.max_flow_time
        text += f" Game over: your longest wait is {yours:g}, the offline schedule's {offline:g}."
    return f"Phase {h + 1}. {text}"
