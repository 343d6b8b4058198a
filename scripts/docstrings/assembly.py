"""Full help in `?`, `help()` and an editor, with each fact written once.

In a notebook, a public function has a comment on each parameter, and a docstring with its summary,
its example and its references. When nbdev exports the cell, `Assemble` writes the parameters and
the fields of the result into that docstring. `export_procs` in pyproject.toml names it. The package
then holds plain NumPy-style text, from which the site's reference is made too.

A function counts as public if its docstring has an `Examples` section. A result class needs none,
and shows that of the function that returns it.
"""

from __future__ import annotations

import ast
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from scripts.docstrings.definitions import Definition, definitions_in, find, mentioning
from scripts.docstrings.entries import (
    Entry,
    lineage,
    members,
    parameters,
    plain_type,
    sentence,
)

_WIDTH = 80
_HEADING = re.compile(r"(?m)^([A-Z][A-Za-z ]+)\n-{4,}\n")


def sections(docstring: str) -> dict[str, str]:
    "The text under each heading, and under '' what comes before the first."
    parts = ["", *_HEADING.split(docstring)]
    return {name: text.strip("\n") for name, text in zip(parts[::2], parts[1::2], strict=True)}


def _wrapped(text: str, first: str = "    ", later: str = "    ") -> str:
    options: dict[str, Any] = {"break_on_hyphens": False, "break_long_words": False}
    return textwrap.fill(text, _WIDTH, initial_indent=first, subsequent_indent=later, **options)


def _listed(entries: list[Entry]) -> str:
    lines = ((f"{e.name} : {e.kind}" if e.kind else e.name, _wrapped(e.text)) for e in entries)
    return "\n".join(line for pair in lines for line in pair if line)


def _joined(written: dict[str, str], made: dict[str, str]) -> str:
    "The opening, the sections that were made, and then those that were written."
    rest = {name: text for name, text in (made | written).items() if name and text}
    headed = (f"{name}\n{'-' * len(name)}\n{text}" for name, text in rest.items())
    return "\n\n".join([written[""], *headed])


def _has_example(definition: Definition) -> bool:
    return "Examples" in sections(definition.docstring)


def _returned_kinds(function: Definition) -> list[str]:
    return plain_type(getattr(function.node, "returns", None)).split(" or ")


def _returns(function: Definition, folder: Path) -> str:
    annotation, kinds = function.node.returns, _returned_kinds(function)
    if annotation is None or kinds == ["None"]:
        return ""
    comment = sentence(function.comment(annotation.end_lineno), folder, function.module)
    lines = []
    for name in kinds:
        cls = find(folder, name, function.module)
        if cls and isinstance(cls.node, ast.ClassDef):
            summary = " ".join(cls.docstring.split("\n\n")[0].split())
            lines += [name, _wrapped(f"{summary} {comment}".strip()), ""]
            fields = members(cls, folder)[0]
            lines += [_wrapped(f"`{e.name}`: {e.text}", "    - ", "      ") for e in fields]
    return "\n".join(lines or [" or ".join(kinds) or "object", _wrapped(comment)]).rstrip()


def function_help(function: Definition, folder: Path) -> str:
    "The whole docstring of a function or a method."
    listed, returns = _listed(parameters(function, folder)), _returns(function, folder)
    return _joined(sections(function.docstring), {"Parameters": listed, "Returns": returns})


def class_help(cls: Definition, folder: Path) -> str:
    "The whole docstring of a class."
    fields, methods = members(cls, folder)
    made = {"Attributes": _listed(fields)}
    made["Methods"] = _listed([method._replace(kind="") for method in methods])
    candidates = mentioning(folder, f"-> {cls.node.name}", f"| {cls.node.name}")
    makers = [f for f in candidates if cls.node.name in _returned_kinds(f) and _has_example(f)]
    if makers:
        makers.sort(key=lambda maker: maker.module != cls.module)
        made["See Also"] = "\n".join(f"{maker.node.name} : Returns this." for maker in makers)
        borrowed = sections(makers[0].docstring)
        made |= {name: borrowed.get(name, "") for name in ("Examples", "References")}
    return _joined(sections(cls.docstring), made)


def _helps(definition: Definition, folder: Path) -> Iterator[tuple[Any, str]]:
    "Each function, class or method in a statement that gets a docstring, and its text."
    node = definition.node
    if isinstance(node, ast.FunctionDef) and _has_example(definition):
        yield node, function_help(definition, folder)
    if not isinstance(node, ast.ClassDef) or node.name.startswith("_"):
        return
    is_result = any(cls.node.name == "Result" for cls in lineage(definition, folder)[:-1])
    if is_result or _has_example(definition):
        if definition.docstring:
            yield node, class_help(definition, folder)
        for method in (definition._replace(node=item) for item in node.body):
            if method.docstring and method.node.name[0] != "_" and parameters(method, folder):
                yield method.node, function_help(method, folder)


def with_help(source: str, module: str, folder: Path) -> str:
    "The source of a cell, with its docstrings assembled."
    lines = source.splitlines()
    found = [pair for each in definitions_in(source, module) for pair in _helps(each, folder)]
    for node, text in reversed(found):
        old, quoted = node.body[0], '"""' + text.replace("\\", "\\\\") + '\n"""'
        lines[old.lineno - 1 : old.end_lineno] = [textwrap.indent(quoted, " " * old.col_offset)]
    return "\n".join(lines)


class Assemble:
    "An nbdev processor that assembles the docstrings of exported cells."

    def __init__(self, nb: Any) -> None:
        self.module = ""

    def _default_exp_(self, cell: Any, module: str) -> None:
        self.module = module

    def _export_(self, cell: Any, module: str | None = None) -> None:
        if cell.cell_type == "code" and re.search(r"Examples|class ", cell.source):
            cell.source = with_help(cell.source, self.module, Path("nbs/api").absolute())
