"""Describe the public functions and classes in Markdown, from their docstrings."""

import importlib
import inspect
import re
import textwrap
from functools import cache
from pathlib import Path
from typing import Any

from scripts.docstrings.assembly import sections

PACKAGE = "pe_uncertainty"
ROOT = Path(__file__).parents[1]
TABLES = {"Parameters": "Parameter", "Attributes": "Field", "Methods": "Method"}


@cache
def public_objects() -> dict[str, Any]:
    "Each public function and class, under the shortest name that a user can write."
    stubs = sorted((ROOT / PACKAGE).rglob("__init__.pyi"), key=lambda stub: (len(stub.parts), stub))
    names = [".".join(stub.parent.relative_to(ROOT).parts) for stub in stubs]
    modules = [importlib.import_module(name) for name in names]
    short = {PACKAGE, *(f"{PACKAGE}.{name}" for name in modules[0].__all__)}
    prefixes = [name.replace(PACKAGE, "pe") if name in short else name for name in names]
    queue = list(zip(prefixes, modules, strict=True))
    found: dict[str, Any] = {}
    for prefix, module in queue:
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.ismodule(value) and not hasattr(value, "__path__"):
                queue.append((f"{prefix}.{name}", value))
            elif (inspect.isfunction(value) or inspect.isclass(value)) and (
                value not in found.values()
            ):
                found[f"{prefix}.{name}"] = value
    return found


def code(text: str) -> str:
    return f"`{text}`" if text else ""


def table(heading: list[str], rows: list[list[str]]) -> str:
    if not rows:
        return ""
    cells = [heading, ["---"] * len(heading), *rows]
    return "\n".join("| " + " | ".join(c.replace("|", r"\|") for c in row) + " |" for row in cells)


def entries(section: str) -> list[tuple[str, str, str]]:
    "The name, type and text of each entry in a section of a docstring."
    found = re.findall(r"(?m)^(\S+)(?: : (.*))?((?:\n +.*)*)", section)
    return [(name, kind, " ".join(text.split())) for name, kind, text in found]


def signature(name: str, function: Any) -> str:
    full = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in full.parameters.values()]
    shown = str(full.replace(parameters=bare, return_annotation=full.empty))
    shown = re.sub(r"<function (\w+) at \w+>", r"\1", shown)
    return textwrap.fill(name + shown, 80, subsequent_indent=" " * 4)


def returned(section: str) -> str:
    "What a function returns, with its fields unless they have an entry of their own."
    opening, _, fields = section.partition("\n\n")
    kind, _, text = opening.partition("\n")
    parts = [f"**Returns** {code(kind)}. {' '.join(text.split())}"]
    rows = re.findall(r"- (`\w+`): (.*?)(?= - `|$)", " ".join(fields.split()))
    is_public = any(kind == value.__name__ for value in public_objects().values())
    return "\n\n".join(parts + [table(["Field", "Meaning"], [*map(list, rows)])] * (not is_public))


def summary(value: Any) -> str:
    return (inspect.getdoc(value) or "").split("\n\n")[0].replace("\n", " ")


def describe(name: str, value: Any) -> str:
    "The reference entry of one public name; its anchor is that name."
    text = sections(inspect.getdoc(value) or "")
    parts = ["::: {.api-entry}", f"### {name} {{#{name}}}", text[""]]
    if inspect.isfunction(value):
        parts.append(f"```python\n{signature(name, value)}\n```")
    for heading, column in TABLES.items():
        rows = [[code(n), kind, meaning] for n, kind, meaning in entries(text.get(heading, ""))]
        parts.append(table([column, "Type", "Meaning"], rows))
    if "Returns" in text:
        parts.append(returned(text["Returns"]))
    if "See Also" not in text or inspect.isfunction(value):  # A result borrows these two.
        parts += [f"```python\n{text['Examples']}\n```"] if "Examples" in text else []
        parts += [f"**Reference.** {text['References']}"] if "References" in text else []
    return "\n\n".join([*filter(None, parts), ":::"])
