"""One run of each notebook in this process, which all tests share, and a reader's edits to it."""

from functools import cache

from fdp_book.commands import notebooks
from fdp_book.shared.running import cells_of, execute


def path_of(number):
    """The notebook whose name begins with `number`, such as "02"."""
    (path,) = [path for path in notebooks.originals() if path.name.startswith(number)]
    return path


class Run:
    """A notebook's `cells`, each code cell's `Outcome` by its index, and the `names` at the end."""

    def __init__(self, cells, namespace):
        self.cells = cells
        self.outcomes = {}
        self.names = {}
        self._namespace = namespace  # the globals of every function that the notebook defines
        self._names_before = {}

    def index(self, text):
        """The index of the one code cell that holds `text`."""
        found = [
            n
            for n, cell in enumerate(self.cells)
            if cell["cell_type"] == "code" and text in cell["source"]
        ]
        assert len(found) == 1, f"{text!r} is in {len(found)} code cells"
        return found[0]

    def outcome(self, text):
        """The `value`, `printed` text, `shown` pictures and `panels` of the cell with `text`."""
        return self.outcomes[self.index(text)]

    @property
    def shown(self):
        return [shown for outcome in self.outcomes.values() for shown in outcome.shown]

    @property
    def panels(self):
        return [panel for outcome in self.outcomes.values() for panel in outcome.panels]

    def figure(self, number):
        """The figure or panel that is shown under a number such as "2.3"."""
        (picture,) = [shown.picture for shown in self.shown if shown.number == number]
        return picture

    def instead(self, n, source):
        """The outcome of `source` in the place of cell `n`. No other cell runs."""
        self._enter(self._names_before[n])
        try:
            return execute(source, self._namespace)
        finally:
            self._enter(self.names)

    def _enter(self, names):
        self._namespace.clear()
        self._namespace.update(names)

    def _run_from(self, first):
        for n, cell in enumerate(self.cells):
            if n >= first and cell["cell_type"] == "code":
                self._names_before[n] = dict(self._namespace)
                self.outcomes[n] = execute(cell["source"], self._namespace)
        self.names = dict(self._namespace)


@cache
def _shared(number):
    run = Run(cells_of(path_of(number)), {"__name__": "__main__"})
    run._run_from(0)
    return run


def run_of(number):
    """The notebook as shipped, run to its end. Other tests get the same objects: change none."""
    run = _shared(number)
    run._enter(run.names)
    return run


def edited(number, *edits):
    """The notebook run to its end after some edits, each a pair (old text, new text).

    Only the cells from the first edit on run again. The notebook's functions see the edited names
    until the next call of `run_of` or `edited`.
    """
    shipped = _shared(number)
    run = Run([dict(cell) for cell in shipped.cells], shipped._namespace)
    changed = []
    for old, new in edits:
        n = run.index(old)
        assert run.cells[n]["source"].count(old) == 1, f"{old!r} is twice in its cell"
        run.cells[n]["source"] = run.cells[n]["source"].replace(old, new)
        changed.append(n)
    run.outcomes = dict(shipped.outcomes)
    run._names_before = dict(shipped._names_before)
    run._enter(shipped._names_before[min(changed)])
    run._run_from(min(changed))
    return run
