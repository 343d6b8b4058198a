"""Strip the notebooks of what changes from run to run.

A saved widget points at a kernel that is gone, and Jupyter would show an error in its place.
Without that pointer it shows the explorer's picture of itself. A saved warning names a temporary
file of that kernel, and keeps only its category and its message. Progress bars and the notice of
compiling, which appear only when a run is slow, are dropped.
"""

import re
from pathlib import Path
from typing import Any

from fastcore.nbio import read_nb, write_nb
from nbdev.clean import nbdev_clean

NOTEBOOKS = Path(__file__).parents[1] / "nbs"
WIDGET = "application/vnd.jupyter.widget-view+json"
WARNING = re.compile(r"^(?:\S*ipykernel_\d+\S+|<ipython-input-\S+>):\d+: (.*\n)(?:  .*\n)?", re.M)
PROGRESS = re.compile(r"\| \d+/\d+ \[\d\d:\d\d<")
WAITING = re.compile(rf"{PROGRESS.pattern}|pe_uncertainty is compiling its code")
TRANSIENT = re.compile(rf"vnd.jupyter.widget|ipykernel_\d|<ipython-input-|{WAITING.pattern}")


def lasting_lines(stderr: str) -> list[str]:
    lines = WARNING.sub(r"\1", stderr).splitlines(keepends=True)
    return [line for line in lines if line.strip() and not WAITING.search(line)]


def strip_transient(notebook: Any) -> None:
    notebook["metadata"].pop("widgets", None)
    for cell in notebook["cells"]:
        outputs = cell.get("outputs", [])
        for output in outputs:
            output.get("data", {}).pop(WIDGET, None)
            if output.get("name") == "stderr":
                output["text"] = lasting_lines("".join(output["text"]))
        outputs[:] = [
            output
            for output in outputs
            if output.get("text") != [] and not PROGRESS.search(str(output.get("data")))
        ]


def clean(file_or_folder: Path) -> None:
    for path in file_or_folder.rglob("*.ipynb") if file_or_folder.is_dir() else [file_or_folder]:
        if TRANSIENT.search(path.read_text(encoding="utf-8")):
            notebook = read_nb(path)
            strip_transient(notebook)
            write_nb(notebook, path)
    nbdev_clean.__wrapped__(str(file_or_folder))


if __name__ == "__main__":
    clean(NOTEBOOKS)
