import csv
import re
import signal
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from fdp.cli import main
from fdp.comparison import lineup
from tests.limits import file_size_limit

ORDERS = (
    "id,time,lat,lon\n=1+1,23:50,-33.86,151.21\n007,00:10,-33.88,151.2\n$x^$,00:11,-33.87,151.2\n"
)
DAY = "orders.csv --depot -33.87,151.2"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS, encoding="utf-8")

    def run(line, *more):
        status = main(["compare", *line.split(), *more])
        return status, *capsys.readouterr()

    return run


def figures(out, name):
    return re.search(rf"^{re.escape(name)} +(\d.*)", out, re.MULTILINE)[1].split()


def test_a_real_day(run, data):
    folder = data / "grubhub" / "0o100t100s1p100"
    status, out, _ = run("--restaurant r1 --vehicles 3 --capacity 4 --policies all", str(folder))
    given, other = out.split("Another problem")
    assert status == 0 and "29.00 (proven)" in given
    assert figures(given, "Fifo") == ["44.00", "32.55", "15.68", "960.00", "1.52"]
    assert all(
        float(figures(given, name)[0]) >= 29 for name in ("TakeAll", "Replan", "TourBatches")
    )
    assert re.search("TreeBundles does not apply.*Theorem 1.1", given)
    assert float(figures(given, "Replan with notice")[0]) >= 29
    on_trees = "TreeBundles", "MergedBundles", "SlidingBundles"
    assert all(float(figures(other, name)[-1]) >= 1 for name in on_trees)


def test_by_default_one_short_table_answers(run):
    status, out, _ = run(DAY)
    rows = re.findall(r"^(\w+)  +\d", out, re.MULTILINE)
    assert (status, rows) == (0, ["optimum", "Fifo", "TakeAll", "Replan"])
    assert "does not apply" not in out and "Another problem" not in out


def test_several_days_are_saved_and_drawn(run):
    status, out, _ = run("--sample week --vehicles 3 --policies Fifo --save a.csv --plot a.svg")
    assert status == 0 and figures(out, "2025-03-16")[:2] == ["52", "52.00"]
    assert "2025-03-16" in Path("a.svg").read_text(encoding="utf-8")
    assert len(Path("a.csv").read_text(encoding="utf-8").splitlines()) == 1 + 358


def test_running_out_of_memory_ends_in_one_line(run, monkeypatch):
    def fail(*_, **__):
        raise MemoryError

    monkeypatch.setattr(lineup, "compare_days", fail)
    status, _, err = run(DAY)
    assert (status, err.count("\n")) == (2, 1) and "out of memory" in err


def test_advice_is_quoted_for_a_shell(run):
    Path("two.csv").write_text("Order time,ORDER TIME (local),x,y\n1,2,3,4", encoding="utf-8")
    assert "--column 'time=Order time'" in run("two.csv --depot 0,0")[2]


def test_the_sample_with_chosen_policies_and_speed(run):
    status, out, _ = run("--sample --vehicles 3 --policies tourbatches,Guarded --speed 2")
    assert status == 0 and "Fifo" not in out and "ratio" not in out
    assert "TourBatches is proven to stay within" in out and figures(out, "Guarded(Replan)")


def test_slow_policies_must_be_asked_for_on_a_large_day(run, monkeypatch):
    monkeypatch.setattr(lineup, "LARGE", 2)
    assert "Replan is left out" in run(DAY)[1]
    assert figures(run(f"{DAY} --policies all")[1], "Replan")


def test_saving_keeps_ids_and_clock_times(run):
    assert run(f"{DAY} --save a.csv --plot a.png --save-policy fifo")[0] == 0
    rows = list(csv.DictReader(Path("a.csv").read_text("utf-8-sig").splitlines()))
    assert [row["order"] for row in rows] == ["'=1+1", "007", "$x^$"]
    assert list(rows[1].values())[1:] == [
        "0",
        "1",
        "00:10:00",
        "00:10:00",
        "00:13:20",
        "3.336",
        "Fifo",
    ]
    assert (rows[2]["vehicle"], rows[2]["wait_minutes"]) == ("", "0.0")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert run(f"{DAY} --save a.xlsx")[0] == 0
    ids = openpyxl.load_workbook("a.xlsx").active["A"][1:3]
    assert [(cell.value, cell.data_type) for cell in ids] == [("=1+1", "s"), ("007", "s")]


def test_no_file_is_overwritten_unasked(run):
    Path("mine.csv").write_text("mine", encoding="utf-8")
    assert run(f"{DAY} --save mine.csv")[:2] == (2, "")
    assert Path("mine.csv").read_text(encoding="utf-8") == "mine"
    assert run(f"{DAY} --save mine.csv --overwrite --policies Fifo")[0] == 0
    assert "007" in Path("mine.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    "target", ["--save a.csv", "--save a.xlsx", "--plot a.png", "--plot a.pdf", "--report a.html"]
)
def test_a_full_disk_loses_nothing(run, target):
    old = Path(target.split()[1])
    old.write_text("mine", encoding="utf-8")
    with file_size_limit(2048):
        status, _, err = run(f"--sample --policies Fifo {target} --overwrite")
    assert (status, err.count("\n")) == (2, 1) and f"cannot write {old}" in err
    assert old.read_text(encoding="utf-8") == "mine"
    assert sorted(path.name for path in Path().iterdir()) == [old.name, "orders.csv"]


def test_several_fleets_end_in_the_answer(run):
    status, out, _ = run(f"{DAY} --vehicles 1-2 --promise 5 --report a.html --save a.csv")
    assert status == 0 and "With 1 courier. In minutes" in out
    assert figures(out.split("orders over 5 minutes")[1], "Fifo") == ["0", "0"]
    answer = "1 courier would have delivered every order within 5 minutes."
    assert answer in out and answer in Path("a.html").read_text(encoding="utf-8")


def test_a_ctrl_c_while_the_libraries_load_prints_no_traceback():
    program = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
from fdp.cli import main
assert "numpy" not in sys.modules
def interrupt(event, args):
    if event == "import" and args[0] == "numpy":
        signal.raise_signal({signal.SIGINT:d})
sys.addaudithook(interrupt)
sys.exit(main())
"""
    done = subprocess.run([sys.executable, "-c", program, "--help"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "fdp: interrupted\n")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "or else --sample"),
        ("nowhere.csv", "cannot read nowhere.csv"),
        ("orders.csv", "use --depot LAT,LON"),
        (". --handover 3", "--handover is for a table"),
        (
            f"{DAY} --max-km 1",
            "if that is right, raise --max-km KM",
        ),
        (f"{DAY} --column time=", "as in --column time=time"),
        (f"{DAY} --column time", "ROLE=NAME"),
        (f"{DAY} --vehicles 0", "vehicles must be"),
        (f"{DAY} --vehicles two", "--vehicles takes 3, or 2-6"),
        (f"{DAY} --vehicles 1-99999999999", "from 1 to 20 sizes"),
        (f"{DAY} --promise 0", "--promise must be positive"),
        (f"{DAY} --promise 9 --speed 2", "change --speed-kmh"),
        (f"{DAY} --report a.pdf", "must end in .html"),
        (f"{DAY} --speed nan", "--speed must be"),
        (f"{DAY} --speed-kmh fast", "--speed-kmh must be a number"),
        (f"{DAY} --policies Best", "no policy 'Best'"),
        (f"{DAY} --save orders.csv --overwrite", "is an input"),
        (f"{DAY} --save no/a.csv", "no folder"),
        (f"{DAY} --plot a.doc", "must end in .png"),
        (f"{DAY} --save-policy Fifo", "goes with --save"),
    ],
)
def test_a_mistake_ends_in_one_line_before_any_work(run, line, message):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
