"""Alternative text for a figure whose cell has no `#| fig-alt:`, from its labels and the prose."""

import ast
import re
from typing import Any

Cell = dict[str, Any]
LABELS = ("title", "xlabel", "ylabel")
NOT_PROSE = re.compile(r"```.*?```|\$\$.*?\$\$|<details>.*?</details>|^[#|>-][^\n]*", re.S | re.M)
MARKUP = re.compile(r"\*\*(?:Predict|Explore)\.\*\*|\]\([^)]*\)|[\[*`$\\{}]")


def plain(text: str) -> str:
    return " ".join(MARKUP.sub("", text).split())


def labels(code: str) -> dict[str, list[str]]:
    "The titles and axis labels that the code spells out."
    found: dict[str, list[str]] = {label: [] for label in LABELS}
    for call in ast.walk(ast.parse(code)):
        if not isinstance(call, ast.Call):
            continue
        given = {keyword.arg: keyword.value for keyword in call.keywords}
        if isinstance(call.func, ast.Attribute) and call.args:
            given[call.func.attr.removeprefix("set_")] = call.args[0]
        for label, texts in found.items():
            value = given.get(label)
            if isinstance(value, ast.Constant) and (text := plain(str(value.value))):
                texts += [text] * (text not in texts)
    return found


def statements(cell: Cell) -> list[str]:
    "The sentences of a cell of prose, without its questions."
    if cell["cell_type"] != "markdown":
        return []
    prose = plain(NOT_PROSE.sub("", "".join(cell["source"])))
    return [s for s in re.split(r"(?<=[.?:])\s+(?=[A-Z])", prose) if s.endswith((".", ":"))]


def alt_text(cells: list[Cell], position: int) -> str:
    "The figure's section, its labels, and the sentences on either side of its cell."
    before = [cell for cell in cells[:position] if cell["cell_type"] == "markdown"]
    headings = re.findall(r"^#+ (.+)", "\n".join("".join(c["source"]) for c in before), re.M)
    parts = [f"Figure for “{plain(headings[-1])}”."]
    found = labels(code := "".join(cells[position]["source"]))
    for label, name in zip(LABELS, ("Titles", "Across", "Up"), strict=True):
        parts += [f"{name}: {'; '.join(found[label])}."] if found[label] else []
    if len(parts) == 1:
        parts.append(f"Drawn by {ast.unparse(ast.parse(code).body[-1]).splitlines()[0]}.")
    parts += statements(cells[position - 1])[-1:]
    for following in cells[position + 1 : position + 2]:
        is_new_topic = "".join(following["source"]).startswith(("#", "**"))
        parts += [] if is_new_topic else statements(following)[:1]
    return " ".join(parts)
