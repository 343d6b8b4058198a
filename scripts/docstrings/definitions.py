"""The functions, classes and tables of the notebooks, with their comments.

The package cannot be imported while it is being exported, so the notebooks are read as text. A
parameter or a field is explained by the comment at the end of its line, or by comment lines
straight above it. Where two modules use one name, the one nearest to the asker is meant.
"""

from __future__ import annotations

import ast
import io
import json
import os
import re
import tokenize
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple


class Definition(NamedTuple):
    "A statement of an exported cell."

    module: str
    node: Any  # From `ast`
    comments: dict[int, str]  # By line, with the lines of comment above it joined in

    @property
    def docstring(self) -> str:
        can_have_one = isinstance(self.node, ast.FunctionDef | ast.ClassDef)
        return (can_have_one and ast.get_docstring(self.node)) or ""

    def comment(self, line: int | None) -> str:
        return self.comments.get(line or 0, "")


@cache
def definitions_in(source: str, module: str) -> list[Definition]:
    "The statements of one cell."
    comments: dict[int, str] = {}
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        text = token.string[1:].strip()
        if token.type == tokenize.COMMENT and not re.match(r"\||type:|noqa", text):
            line, alone = token.start[0], token.line.lstrip().startswith("#")
            comments[line + alone] = f"{comments.pop(line, '')} {text}".strip()
    return [Definition(module, node, comments) for node in ast.parse(source).body]


def _name_of(node: ast.stmt) -> str:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        is_overload = "overload" in map(ast.unparse, node.decorator_list)
        return "" if is_overload else node.name
    if isinstance(node, ast.Assign | ast.AnnAssign):
        return ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
    return ""


@cache
def _cells(folder: Path) -> list[tuple[str, str]]:
    "The source and the module of each exported cell below `folder`."
    found = []
    for notebook in sorted(folder.rglob("*.ipynb"), key=Path.as_posix):
        if ".ipynb_checkpoints" in notebook.parts:
            continue
        cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
        sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
        if module := re.search(r"(?m)^#\| *default_exp +(\S+)", "\n".join(sources)):
            found += [(s, module[1]) for s in sources if re.match(r"#\| *export", s)]
    return found


def mentioning(folder: Path, *texts: str) -> Iterator[Definition]:
    "The statements of the cells that hold one of `texts`. Only those cells are parsed."
    for source, module in _cells(folder):
        if any(text in source for text in texts):
            yield from definitions_in(source, module)


@cache
def find(folder: Path, name: str, near: str) -> Definition | None:
    "The definition of `name` that is nearest to the module `near`."

    def closeness(definition: Definition) -> tuple[int, int]:
        shared = os.path.commonprefix([definition.module.split("."), near.split(".")])
        return len(shared), -definition.module.count(".")

    nearby = mentioning(folder, f"def {name}(", f"class {name}", f"\n{name}") if name else ()
    return max((d for d in nearby if _name_of(d.node) == name), key=closeness, default=None)
