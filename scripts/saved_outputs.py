"""Tell whether the text that a notebook has saved is the text that it prints today."""

import difflib
import html
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

Cell = dict[str, Any]

TIMINGS = re.compile(r"^#\| *timings\b", re.MULTILINE)
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
MARKUP = re.compile(r"<style.*?</style>|<[^>]*>", re.DOTALL)
FIGURE = re.compile(r"<Figure size [^>]*>")
# In a shorter number, such as p = 0.002, the last digit is much of what the number says.
FEWEST_DIGITS_TO_ROUND = 3
MOST_LINES_SHOWN = 8


def shown_text(data: dict[str, Any]) -> str:
    "The words and numbers of a rich output, in the form that the site shows."
    if "text/html" in data:
        markup = "".join(data["text/html"]).replace("\n", " ").replace("</tr>", "\n")
        return html.unescape(MARKUP.sub(" ", markup))
    return FIGURE.sub("<Figure>", "".join(data.get("text/markdown") or data.get("text/plain", "")))


def printed_lines(cell: Cell) -> list[str]:
    "What a cell shows. The streams come first, since kernels interleave them in different ways."
    outputs = cell.get("outputs", [])
    streams = [
        "".join("".join(output["text"]) for output in outputs if output.get("name") == name)
        for name in ("stdout", "stderr")
    ]
    errors = [output["ename"] for output in outputs if "ename" in output]
    rich = [shown_text(output["data"]) for output in outputs if "data" in output]
    lines = "\n".join([*streams, *errors, *rich]).splitlines()
    return [" ".join(line.split()) for line in lines if line.strip()]


def is_same_number(saved: str, fresh: str) -> bool:
    "Equal, or one apart in the last decimal, as two platforms may round one value."
    old, new = Decimal(saved), Decimal(fresh)
    if old == new:
        return saved.lstrip("-") == fresh.lstrip("-")
    if "." not in saved or old.as_tuple().exponent != new.as_tuple().exponent:
        return False
    n_digits = min(len(number.as_tuple().digits) for number in (old, new))
    last_place = Decimal(1).scaleb(old.as_tuple().exponent)
    return n_digits >= FEWEST_DIGITS_TO_ROUND and abs(old - new) == last_place


def is_same_line(saved: str, fresh: str, *, any_numbers: bool) -> bool:
    if NUMBER.sub("0", saved) != NUMBER.sub("0", fresh):
        return False
    return any_numbers or all(map(is_same_number, NUMBER.findall(saved), NUMBER.findall(fresh)))


def stale_cells(saved: list[Cell], fresh: list[Cell]) -> Iterator[str]:
    "For each cell that prints something else now, its place and the lines that differ."
    for position, (old_cell, new_cell) in enumerate(zip(saved, fresh, strict=True), start=1):
        old, new = printed_lines(old_cell), printed_lines(new_cell)
        is_timed = bool(TIMINGS.search("".join(old_cell["source"])))
        if len(old) == len(new) and all(
            is_same_line(a, b, any_numbers=is_timed) for a, b in zip(old, new, strict=True)
        ):
            continue
        differing = [line for line in difflib.ndiff(old, new) if line.startswith(("-", "+"))]
        yield "\n    ".join([f"  cell {position} (- saved, + now)", *differing[:MOST_LINES_SHOWN]])
