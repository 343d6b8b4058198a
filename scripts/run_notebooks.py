"""Run notebooks. Fail if a cell raises, or if a user's page has saved a text that is out of date.

Each notebook runs in a process of its own, so that none sees what another left behind.
"""

import argparse
import contextlib
import copy
import multiprocessing
import os
import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

from execnb.shell import CaptureShell
from fastcore.nbio import read_nb, write_nb
from nbdev.test import nb_test_cells

from scripts.clean_notebooks import clean, strip_transient
from scripts.saved_outputs import stale_cells
from scripts.site_map import INTERNALS, NOTEBOOKS, PAPERS, notebooks, section_of_page

QUICK, DATA = "PE_UNCERTAINTY_QUICK", "PE_UNCERTAINTY_DATA"
ASKS_FOR_DATA = re.compile(rf"\b(available\(|rainfall\(|{DATA})")
CELL_TIMEOUT = 600  # Seconds


class Job(NamedTuple):
    path: Path
    is_compared: bool  # Whether its saved outputs must be current
    is_quick: bool  # Whether it runs at a small size
    save: str  # "never", "if stale" or "always"


class Outcome(NamedTuple):
    status: str
    details: str = ""


FAILED, STALE, SAVED = "failed", "stale", "saved"
CURRENT, RAN = "current", "ran without a comparison"
NO_DATA, NOT_SAVED = "ran without their real data", "not saved"
FAULTS = FAILED, STALE, NOT_SAVED


def plan(path: Path, *, save: bool, is_named: bool) -> Job:
    page = path.relative_to(NOTEBOOKS).as_posix() if path.is_relative_to(NOTEBOOKS) else ""
    section = section_of_page().get(page)
    when = ("always" if is_named else "if stale") if save else "never"
    return Job(
        path, section not in (PAPERS, INTERNALS), section == PAPERS and when != "always", when
    )


def execute(notebook: Any, path: Path) -> tuple[str, bool]:
    "Run the cells in place. Return any traceback, and whether real data were asked for in vain."
    from pe_uncertainty import datasets

    available, answers = datasets.available, []

    def noted(*arguments: Any, **keywords: Any) -> bool:
        answers.append(available(*arguments, **keywords))
        return answers[-1]

    cells = nb_test_cells(path)
    positions = {cell.idx_ for cell in cells}
    shell = CaptureShell(path)
    with contextlib.chdir(path.parent), patch.object(datasets, "available", noted):
        for cell in notebook.cells:
            if cell.idx_ in positions:
                shell.cell(cell, timeout=CELL_TIMEOUT)
                if shell.exc:
                    return shell.prettytb(), False
    needs_data = any(ASKS_FOR_DATA.search(cell.source) for cell in cells)
    has_data = os.path.isdir(os.environ.get(DATA, "")) and all(answers)
    return "", needs_data and not has_data


def run(job: Job) -> Outcome:
    os.environ.pop(QUICK, None)
    if job.is_quick:
        os.environ[QUICK] = "1"
    notebook = read_nb(job.path)
    saved = copy.deepcopy(list(notebook.cells))
    traceback, lacks_data = execute(notebook, job.path)
    if traceback:
        return Outcome(FAILED, traceback)
    if lacks_data and job.save == "always":
        return Outcome(NOT_SAVED, f"  It shows real data, which the folder in {DATA} must hold.")
    if lacks_data:
        return Outcome(NO_DATA)
    strip_transient(notebook)
    stale = "\n".join(stale_cells(saved, notebook.cells)) if job.is_compared else ""
    if job.save == "always" or (stale and job.save == "if stale"):
        write_nb(notebook, job.path)
        clean(job.path)
        return Outcome(SAVED, stale)
    if stale:
        return Outcome(STALE, stale)
    return Outcome(CURRENT if job.is_compared else RAN)


def run_apart(job: Job) -> Outcome:
    "Run a job in a new process, and report it at once if there is anything to say."
    start = time.monotonic()
    with ProcessPoolExecutor(1, multiprocessing.get_context()) as process:
        try:
            outcome = process.submit(run, job).result()
        except BrokenProcessPool:
            outcome = Outcome(FAILED, "  Its process died.")
    if outcome.status not in (CURRENT, RAN):
        heading = (
            f"{os.path.relpath(job.path)}: {outcome.status} ({time.monotonic() - start:.0f} s)"
        )
        print(f"{heading}\n{outcome.details}".rstrip(), flush=True)
    return outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="notebooks; by default all in nbs/")
    parser.add_argument(
        "--save",
        action="store_true",
        help="save the outputs of the notebooks named, or else of those that are stale",
    )
    parser.add_argument("--workers", type=int, default=2, help="notebooks that run at once")
    options = parser.parse_args()
    if wrong := [str(path) for path in options.paths if not path.is_file()]:
        parser.error(f"not a notebook: {', '.join(wrong)}")
    paths = [path.resolve() for path in options.paths] or [NOTEBOOKS / p for p in notebooks()]
    jobs = [plan(path, save=options.save, is_named=bool(options.paths)) for path in paths]

    if sys.platform == "linux":
        multiprocessing.set_start_method("forkserver")
        multiprocessing.set_forkserver_preload(["scripts.notebook_preload"])
    else:  # Forking is missing on Windows, and unsafe on macOS.
        multiprocessing.set_start_method("spawn")
    with ThreadPoolExecutor(options.workers) as threads:
        statuses = [outcome.status for outcome in threads.map(run_apart, jobs)]
    print("Notebooks:", ", ".join(f"{statuses.count(s)} {s}" for s in sorted(set(statuses))))
    if STALE in statuses:
        print(
            "Save stale pages with `make outputs`, and check the prose that quotes their figures."
        )
    sys.exit(any(status in FAULTS for status in statuses))


if __name__ == "__main__":
    main()
