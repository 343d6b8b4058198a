"""Strip the notebooks of what changes from run to run.

A saved widget points at a kernel that is gone, and Jupyter would show an error in its place.
Without that pointer it shows the explorer's picture of itself. A saved warning names a temporary
file of that kernel, and keeps only its category and its message.
"""

import re
from pathlib import Path

from fastcore.nbio import read_nb, write_nb
from nbdev.clean import nbdev_clean

NOTEBOOKS = Path(__file__).parents[1] / "nbs"
WIDGET = "application/vnd.jupyter.widget-view+json"
WARNING = re.compile(r"^\S*ipykernel_\d+\S+:\d+: (.*\n)(?:  .*\n)?", re.MULTILINE)

for path in NOTEBOOKS.rglob("*.ipynb"):
    if re.search(r"application/vnd.jupyter.widget|ipykernel_\d", path.read_text(encoding="utf-8")):
        notebook = read_nb(path)
        notebook.metadata.pop("widgets", None)
        for cell in notebook.cells:
            for output in cell.get("outputs", []):
                output.get("data", {}).pop(WIDGET, None)
                if output.get("name") == "stderr":
                    output["text"] = WARNING.sub(r"\1", "".join(output["text"])).splitlines(True)
        write_nb(notebook, path)

nbdev_clean.__wrapped__(str(NOTEBOOKS))
