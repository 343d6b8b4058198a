"""Which pages there are, and for whom, as the sidebar in _quarto.yml lists them."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).parents[1]
NOTEBOOKS = ROOT / "nbs"
INTERNALS, PAPERS = "Internals", "Papers"


def listed(entry: Any) -> Iterator[str]:
    "The pages below an entry of the sidebar."
    if isinstance(entry, str):
        yield entry
    else:
        for child in entry.get("contents", []):
            yield from listed(child)


@cache
def section_of_page() -> dict[str, str]:
    "Each listed page, in order, with the section at the top of the sidebar that holds it."
    config = yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))
    sections = config["website"]["sidebar"]["contents"]
    return {page: entry["section"] for entry in sections for page in listed(entry)}


def pages_in(section: str) -> list[str]:
    return [page for page, its_section in section_of_page().items() if its_section == section]


def notebooks() -> list[str]:
    "Every notebook below nbs/, listed or not."
    paths = (path.relative_to(NOTEBOOKS) for path in NOTEBOOKS.rglob("*.ipynb"))
    return sorted(path.as_posix() for path in paths if ".ipynb_checkpoints" not in path.parts)


def title_and_summary(first_cell: dict[str, Any]) -> tuple[str, str, str]:
    "The title of a page, its summary, and the rest of its first cell."
    opening = re.match(r"# (.+)\n+> (.+)\n*((?s:.*))", "".join(first_cell["source"]))
    if not opening:
        raise ValueError("It must open with '# Title' and a line '> Summary'.")
    return opening[1], opening[2], opening[3]
