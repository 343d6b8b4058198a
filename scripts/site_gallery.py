"""A thumbnail for each tutorial, explorer, lesson and paper, made from its saved figures."""

import base64
import html
import io
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import Image

from scripts.site_frames import is_explorer
from scripts.site_map import NOTEBOOKS, PAPERS, pages_in, title_and_summary

Cell = dict[str, Any]
THUMBNAIL = re.compile(r"^#\| *thumbnail\b", re.MULTILINE)
OVERVIEWS = "course/index.ipynb", "api/widgets/explorer.ipynb"
EXPLORER_ANCHOR = "try-it"  # Of the first explorer on a page
FOLDER, SIZE = "thumbnails", (480, 300)  # Pixels: twice the size of a card, for sharp screens


def chosen_figure(cells: list[Cell], *, explorer: bool) -> Image.Image | None:
    "The figure of the cell marked `#| thumbnail`, or else the first of the wanted kind."
    figures = [
        (not THUMBNAIL.search("".join(cell["source"])), is_explorer(output) != explorer, output)
        for cell in cells
        for output in cell.get("outputs", [])
        if "image/png" in output.get("data", {})
    ]
    if not figures:
        return None
    *_, output = min(figures, key=lambda figure: figure[:-1])
    return Image.open(io.BytesIO(base64.b64decode("".join(output["data"]["image/png"]))))


def card(page: str, stage: Path, *, explorer: bool) -> str:
    "A link to a page. If it has a figure, its thumbnail is written below `stage`."
    cells = json.loads((NOTEBOOKS / page).read_text(encoding="utf-8"))["cells"]
    title, summary, _ = map(html.escape, title_and_summary(cells[0]))
    content = f"<strong>{title}</strong><span>{summary}</span>"
    if figure := chosen_figure(cells, explorer=explorer):
        file = Path(FOLDER, page).with_suffix(".webp")
        (stage / file).parent.mkdir(parents=True, exist_ok=True)
        figure.thumbnail(SIZE, Image.Resampling.LANCZOS)
        figure.save(stage / file, quality=90)
        content = f'<img src="{file.as_posix()}" alt="A figure from {title}">{content}'
    anchor = f"#{EXPLORER_ANCHOR}" if explorer else ""
    href = f"{page.removesuffix('.ipynb')}.html{anchor}"
    return f'<a class="gallery-card" href="{href}">{content}</a>'


def with_cards(cells: list[Cell], stage: Path) -> Iterator[Cell]:
    "The cells of the gallery's notebook, with a group of cards after each that has a heading."
    groups = {
        "Tutorials": pages_in("Tutorials"),
        "Explorers": [page for page in pages_in("Reference") if page.startswith("api/widgets/")],
        "Lessons": pages_in("Course"),
        "Papers": pages_in(PAPERS),
    }
    for cell in cells:
        yield cell
        if heading := re.match(r"## (.+)", "".join(cell["source"])):
            group = heading[1]
            pages = [page for page in groups[group] if page not in OVERVIEWS]
            cards = "".join(card(page, stage, explorer=group == "Explorers") for page in pages)
            markup = f'```{{=html}}\n<div class="gallery">{cards}</div>\n```'
            yield {"cell_type": "markdown", "source": markup}
