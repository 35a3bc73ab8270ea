import os
from pathlib import Path

import matplotlib
import pytest
import tqdm  # noqa: F401
from hypothesis import HealthCheck, settings
from xdist.scheduler import LoadFileScheduling

matplotlib.use("agg")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="add the tests that are marked `full`")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup():
    """On a busy machine a bar would appear in a notebook's output, which nbval compares.

    tqdm has been imported by now, so this reaches only the processes that tests start.
    """
    os.environ["TQDM_DISABLE"] = "1"


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--full"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("full")])
        items[:] = [item for item in items if not item.get_closest_marker("full")]


class BookOnOneWorker(LoadFileScheduling):
    """The book's tests share one run of each notebook, so they must share a process."""

    def _split_scope(self, nodeid):
        if nodeid.startswith(("tests/book/", "tests/test_notebooks.py")):
            return "the book"
        return super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return BookOnOneWorker(config, log)


@pytest.fixture(scope="session")
def data():
    """The folder of other people's data, which the project does not ship."""
    folder = Path(os.environ.get("FDP_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("no outside data: set FDP_DATA to a folder as docs/benchmarks.md describes")
    return folder


@pytest.fixture
def terminal(capsys, monkeypatch):
    """Captured standard error passes for a terminal, so that progress bars go to it."""
    monkeypatch.setattr("_pytest.capture.CaptureIO.isatty", lambda _: True, raising=False)


def pytest_sessionfinish(session):
    """With FDP_NO_SKIPS set, as in CI, a skipped test fails the run."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("FDP_NO_SKIPS") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nFDP_NO_SKIPS is set, and some tests were skipped.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
