"""Set up a private environment in .venv (or in FDP_VENV), then run one task in it.

    python3 run.py lab          open the notebooks in JupyterLab
    python3 run.py test         run the tests and every notebook; --full adds the slow ones
    python3 run.py notebooks    re-execute and save the notebooks
    python3 run.py fdp ...      the fdp command
    python3 run.py setup        only install, with all that the full tests need

Further arguments are passed on. Nothing is needed but Python 3.11 or newer.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = Path(os.environ.get("FDP_VENV", ROOT / ".venv")).resolve()
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {
    "lab": ["-m", "fdp", "lab"],
    "test": ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"],
    "notebooks": [str(ROOT / "tools" / "save_notebooks.py")],
    "fdp": ["-m", "fdp"],
    "setup": ["-m", "fdp", "--version"],
}


def install(extras: str) -> None:
    """Install the tested versions, unless they are there already."""
    pins = "\n".join(
        re.findall(r"[\w.-]+==\S+", (ROOT / "environment.yml").read_text(encoding="utf-8"))
    )
    wanted = f"{ROOT}\n{pins}\n{(ROOT / 'pyproject.toml').read_text(encoding='utf-8')}"
    stamp = HOME / f"installed{extras}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == wanted:
        return
    print(f"Installing into {HOME}. This takes a few minutes, once.", flush=True)
    if not PYTHON.exists() or subprocess.run([PYTHON, "-c", "import pip"]).returncode:
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    (HOME / "pins.txt").write_text(pins, encoding="utf-8")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".{extras}"]
    if subprocess.run([*pip, "--constraint", HOME / "pins.txt"], cwd=ROOT).returncode:
        print("The tested versions did not install. Trying others that pyproject.toml allows.")
        if subprocess.run(pip, cwd=ROOT).returncode:
            sys.exit("The installation failed; pip's message above says why.")
    point_to_checkout(HOME)
    stamp.write_text(wanted, encoding="utf-8")


def extras_for(task: str, arguments: tuple[str, ...]) -> str:
    """The full tests run the benchmarks too, and so need the solvers that those compare with."""
    if task == "setup" or (task == "test" and "--full" in arguments):
        return "[test,benchmarks]"
    return "[test]" if task == "test" else ""


def point_to_checkout(home: Path) -> None:
    """Rewrite the editable install's path file in ASCII.

    It is written as UTF-8, but Python 3.11 reads it in the local encoding, and on Windows then
    fails to start if the checkout's path has a letter such as "Ł".
    """
    folders = [str(ROOT), str(ROOT / "notebooks")]
    for path in home.glob("[Ll]ib/**/site-packages/_*fdp.pth"):
        path.write_text(f"import sys; sys.path += {folders!a}\n", encoding="ascii")


def remove_leftover_packages(root: Path) -> None:
    """Delete the folders that an update has left with nothing but Python's caches.

    Python takes such a folder for an empty package, which hides the module that had its path.
    """
    for package in (root / "fdp", root / "notebooks" / "fdp_book"):
        for folder in package.glob("*"):
            if folder.is_dir() and folder.name != "__pycache__":
                files = [path for path in folder.rglob("*") if path.is_file()]
                if all(path.parent.name == "__pycache__" for path in files):
                    shutil.rmtree(folder)


def wait_for(command: list[str]) -> int:
    """Run a command to its end. Ctrl-C reaches it too, and it is given time to shut down."""
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(task: str = "", *rest: str) -> None:
    if task not in TASKS:
        sys.exit(__doc__)
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("fdp needs Python 3.11 or newer.")
    sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe cannot take every letter
    install(extras_for(task, rest))
    remove_leftover_packages(ROOT)
    if task == "test":
        os.chdir(ROOT)
    command = [str(PYTHON), *TASKS[task], *rest]
    if os.name == "posix":
        os.execv(PYTHON, command)
    sys.exit(wait_for(command))


if __name__ == "__main__":
    main(*sys.argv[1:])
