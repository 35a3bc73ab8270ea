"""A duel in which the reader is the policy, and makes each phase's guess with a button."""

import ipywidgets
from matplotlib.figure import Figure

from fdp.adversaries import Adversary, Duel, duel
from fdp.core.checks import whole
from fdp.plots.style import subplots
from fdp.plots.widgets import Panel

from ...shared.guesser import Guesser
from ...shared.ladder import SIDES, plot_phase, plot_phase_waits
from ...shared.stepper import narrate

MOVES = {"bet left": "L", "bet right": "R", "wait and see": "?"}
MAX_PHASES = 20


class Game(Panel):
    """The reader guesses, a `Guesser` drives, and `adversary` answers. Its p is at most 20."""

    def __init__(self, adversary: Adversary) -> None:
        self.adversary, self.moves = Guesser(adversary).adversary, ""
        whole(adversary.p, "the p of a game", most=MAX_PHASES)
        buttons = [ipywidgets.Button(description=name) for name in (*MOVES, "undo", "reset")]
        for button in buttons:
            button.on_click(self._press)
        super().__init__(self._draw, buttons)

    @property
    def result(self) -> Duel:
        """A whole duel that begins with the moves so far. Later phases cannot change those."""
        return duel(
            self.adversary, Guesser(self.adversary, self.moves.ljust(self.adversary.p, "L"))
        )

    def _press(self, button: ipywidgets.Button) -> None:
        if button.description in MOVES:
            moves = (self.moves + MOVES[button.description])[: self.adversary.p]
        else:
            moves = self.moves[:-1] if button.description == "undo" else ""
        if moves != self.moves:
            self.moves = moves
            self.refresh()

    def _draw(self) -> Figure:
        figure, (top, bottom) = subplots(2, 1, (8, 6), height_ratios=[1.2, 1])
        result, played = self.result, len(self.moves)
        plot_phase_waits(result, bottom, phases=played)
        if not played:
            plot_phase(self.adversary, "L", "L", top)
        elif (guess := result.guesses[played - 1]) in SIDES:
            plot_phase(self.adversary, guess, result.leanings[played - 1], top)
        else:
            leaning = result.leanings[played - 1]
            plot_phase(self.adversary, leaning, leaning, top)
            title = f"no guess, is {SIDES[leaning]}-leaned: the offline schedule's trips, but late"
            top.set_title(title, size=10)
        return narrate(figure, story(result, self.moves), lines=3)


def story(result: Duel, moves: str) -> str:
    """What happened in the last phase played of a duel that begins with these moves."""
    if not moves:
        return "A correct guess would give the trips below. Now make your guess for phase 1."
    h, last = len(moves) - 1, len(moves) == result.adversary.p
    guess, leaning = result.guesses[h], result.leanings[h]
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
        yours, offline = result.schedule.max_flow_time, result.witness.max_flow_time
        text += f" Game over: your longest wait is {yours:g}, the offline schedule's {offline:g}."
    return f"Phase {h + 1}. {text}"
