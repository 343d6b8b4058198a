"""Fit the tables of results to a desktop page: wrap long text, and continue wide tables below."""

import copy
import re
from itertools import groupby

from bs4 import BeautifulSoup, Tag

Grid = list[list[Tag]]  # Rows of cells, in which a cell that spans several places stands in each

RESULT_TABLE = re.compile(r'<table [^>]*(?:class="dataframe"|id="T_).*?</table>', re.DOTALL)
# In widths of a digit, as nbs/site.css sets the tables in a window of 1,280 pixels.
PAGE_WIDTH, PADDING, BOLD = 98, 1.4, 1.1
LONGEST_UNBROKEN, LONG_SENTENCE, SENTENCE_WIDTH = 16, 60, 28


def as_grid(table: Tag) -> Grid:
    rows = table.find_all("tr")
    places: list[dict[int, Tag]] = [{} for _ in rows]
    for top, row in enumerate(rows):
        for cell in row.find_all(["th", "td"]):
            left = min(set(range(len(places[top]) + 1)) - places[top].keys())
            columns = range(left, left + int(cell.get("colspan", 1)))
            for covered in places[top : top + int(cell.get("rowspan", 1))]:
                covered.update(dict.fromkeys(columns, cell))
    return [[row[column] for column in sorted(row)] for row in places]


def is_heading(cell: Tag) -> bool:
    return cell.find_parent("thead") is not None


def least_width(cell: Tag) -> float:
    "Headings break between words, and other cells only if they are long."
    text = cell.get_text().strip()
    longest_word = max(map(len, re.split(r"(?<=[\s_])", text)))
    if is_heading(cell):
        return longest_word / int(cell.get("colspan", 1))
    if len(text) <= LONGEST_UNBROKEN:
        return len(text)
    if len(text) >= LONG_SENTENCE:
        return SENTENCE_WIDTH
    return min(max(longest_word, LONGEST_UNBROKEN), SENTENCE_WIDTH)


def column_width(cells: tuple[Tag, ...]) -> float:
    return PADDING + max(least_width(cell) * (BOLD if cell.name == "th" else 1) for cell in cells)


def filled(widths: dict[int, float], room: float) -> list[list[int]]:
    "The columns in order, in blocks that each take as many as there is room for."
    blocks: list[list[int]] = []
    for column, width in widths.items():
        if not blocks or sum(widths[other] for other in blocks[-1]) + width > room:
            blocks.append([])
        blocks[-1].append(column)
    return blocks


def column_blocks(grid: Grid) -> list[list[int]]:
    "The fewest blocks that fit, about equally wide. Each begins with the labels of the rows."
    widths = dict(enumerate(map(column_width, zip(*grid, strict=True))))
    if sum(widths.values()) <= PAGE_WIDTH:
        return [list(widths)]
    labels = [column for column, cell in enumerate(grid[-1]) if cell.name == "th"] or [0]
    room = PAGE_WIDTH - sum(widths.pop(column) for column in labels)
    n_blocks = len(filled(widths, room))
    while room > 0 and len(filled(widths, room - 1)) == n_blocks:
        room -= 1
    return [labels + block for block in filled(widths, room)] or [labels]


def with_columns(table: Tag, columns: list[int]) -> Tag:
    "A copy of the table with just these columns."
    part = copy.copy(table)
    for row, cells in zip(part.find_all("tr"), as_grid(part), strict=True):
        kept = [list(run) for _, run in groupby((cells[column] for column in columns), key=id)]
        own = [run for run in kept if run[0].parent is row]
        row.clear()
        for run in own:
            if run[0].has_attr("colspan"):
                run[0]["colspan"] = str(len(run))
            row.append(run[0])
    return part


def allow_breaks(table: Tag) -> None:
    for cell in table.find_all(["th", "td"]):
        if is_heading(cell) and cell.string and "_" in cell.string:
            cell.string.replace_with(
                BeautifulSoup(cell.decode_contents().replace("_", "_<wbr>"), "html.parser")
            )
        elif not is_heading(cell) and len(cell.get_text().strip()) > LONGEST_UNBROKEN:
            cell["class"] = [*cell.get("class", []), "wraps"]
            cell["style"] = f"min-width: {least_width(cell) + PADDING:.1f}ch"


def fitted(markup: str) -> str:
    table = BeautifulSoup(markup, "html.parser").table
    grid = as_grid(table)
    if len({len(row) for row in grid}) != 1:  # An empty frame, or a ragged table
        return markup
    blocks = column_blocks(grid)
    allow_breaks(table)
    parts = [table] if len(blocks) == 1 else [with_columns(table, block) for block in blocks]
    return '<p class="table-continued">The same rows, continued</p>'.join(map(str, parts))


def with_fitting_tables(page: str) -> str:
    return RESULT_TABLE.sub(lambda table: fitted(table[0]), page)
