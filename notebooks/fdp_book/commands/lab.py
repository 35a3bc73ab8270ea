"""Open the notebooks in JupyterLab."""

import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from . import notebooks


def add_arguments(parser: ArgumentParser) -> None:
    parser.allow_abbrev = False
    parser.epilog = "Other options go to JupyterLab, written as in --no-browser or --port=8899."
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="where your copies live (default: notebooks/ in a checkout, else ./fdp-notebooks)",
    )
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.add_argument(
        "--no-solutions",
        action="store_true",
        help="leave the solutions and answers out of the copies, to hand them to a class",
    )


def run(args: Namespace) -> int:
    if args.extra and str(args.folder).isdigit():
        raise ValueError(f"is {args.folder} a folder? Give JupyterLab's options as in --port=8899")
    default = notebooks.folder() if notebooks.in_checkout() else Path("fdp-notebooks")
    folder = (args.folder or default).resolve()
    if args.no_solutions and folder == notebooks.folder().resolve():
        raise ValueError("name a folder for the copies, as in: fdp lab handout --no-solutions")
    kept = notebooks.copy_to(folder, solutions=not args.no_solutions)
    for path in kept:
        print(f"Kept your {path.name}; move it away to get a fresh copy.")
    if kept and args.no_solutions:
        print("What was kept may hold solutions. For a class, name a new folder.")
    older = [path.name for path in kept if notebooks.is_outdated(path)]
    if older:
        print(
            f"This fdp has newer notebooks than your {', '.join(older)}. Yours still run. "
            "To get the new ones beside them, name another folder: fdp lab new-notebooks"
        )
    print(f"The notebooks are in {folder}", flush=True)
    if args.copy_only:
        return 0
    options = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{notebooks.originals()[0].name}",
        f"--FileContentsManager.pre_save_hook={__name__}.keep_pictures",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")  # as in a container
    # The default kernel is whichever `python` comes first on the path: make it this one.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    from jupyterlab.labapp import main

    main(argv=options + args.extra)  # in this process, so that Ctrl-C reaches JupyterLab alone
    return 0


def keep_pictures(model: dict[str, Any], **_: Any) -> None:
    """Before a notebook is saved, drop each panel's live widget. Its still picture stays.

    The widget is of no use without its kernel. Only JupyterLab lets the picture hide it.
    """
    from fdp.plots.widgets import UNRUN, WIDGET

    def is_live(output: dict[str, Any]) -> bool:
        data = output.get("data", {})
        return WIDGET in data and "".join(data.get("text/plain", "")) == UNRUN

    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", []):
        outputs = cell.get("outputs", [])
        for output in outputs:
            if "image/png" in output.get("data", {}):  # versions up to 0.2.0 had both in one output
                output["data"].pop(WIDGET, None)
        outputs[:] = [output for output in outputs if not is_live(output)]
