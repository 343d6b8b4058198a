"""What each parameter and field is, from its own comment or from the glossary.

- A comment means just that. `{NAME}` in it stands for the keys or items of the table `NAME`.
- One that starts "As in `f`" borrows the text of the same parameter of `f`.
- One that starts "Or" goes on from the default beside it, so the help names that default first.
- With no comment, the entry in the glossary is used.
- `**keywords: Unpack[Table]` stands for each field of that `TypedDict`.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from scripts.docstrings.definitions import Definition, find

GLOSSARY = {
    "x": "A series, or a batch of them",
    "order": "Samples in a window, from 2 to 10",
    "delay": "Step between the samples of a window, 1 or more",
    "confidence_level": "How often the interval should hold the truth, between 0 and 1",
    "hurst": (
        'For method="scale_free": the Hurst exponent of the slow fluctuations, from 0.5 to below '
        "1; by default 0.65. A higher one gives wider intervals"
    ),
    "n_resamples": "Number of resamples",
    "path": "The file to read",
    "ax": "The axes to draw on; by default a new figure",
    "measure": (
        "One of {MEASURES}, or a function that takes the vector of pattern frequencies and "
        "returns a number"
    ),
    "measure_options": (
        'Options of the measure: {"alpha": 2} for "renyi", {"q": 2} for "tsallis", {"A": 0.5} '
        'for "amplitude_aware", or the keywords of your function'
    ),
    "ties": (
        'What to do with equal values: "first" takes the earlier as the smaller, "random" orders '
        'them at random, "omit" leaves their windows out, and "equal" gives them one rank (up to '
        "order 6)"
    ),
    "nan_policy": (
        'What to do with a NaN or a masked value: "raise" an error, "omit" what holds it, or '
        '"propagate" it to the result of that series'
    ),
    "axis": "The axis of time, or its name. By default an index of dates or a dimension called "
    "time, and otherwise the last axis",
    "rng": "A seed or a generator. One seed gives one result, whatever the number of threads",
    "n_jobs": "Number of threads; by default all cores, once the work is large enough",
}
# Of the common keywords, for a `TypedDict` that does not give them.
_DEFAULTS = {
    "ties": '"first"',
    "nan_policy": '"raise"',
    "axis": "-1",
    "rng": "None",
    "n_jobs": "None",
}
_PLAIN_TYPES = {
    "ArrayLike": "array_like",
    "Values": "number or ndarray",
    "Floats": "ndarray",
    "Array": "ndarray",
    "Seed": "int, Generator or None",
    "MeasureLike": "str or callable",
    "Callable": "callable",
    "Mapping": "dict",
    "Sequence": "sequence",
    "Iterable": "iterable",
    "PathLike": "str or Path",
    "Any": "",
}


class Entry(NamedTuple):
    "One parameter, field or method."

    name: str
    kind: str
    text: str


def plain_type(annotation: ast.expr | None) -> str:
    if isinstance(annotation, ast.BinOp):
        return " or ".join(filter(None, map(plain_type, (annotation.left, annotation.right))))
    if isinstance(annotation, ast.Subscript):
        return plain_type(annotation.value)
    name = "" if annotation is None else ast.unparse(annotation)
    return _PLAIN_TYPES.get(name, name)


def _with_default(kind: str, default: str | None) -> str:
    if default is None:
        return kind
    shown = "-1" if default == "LAST" else default.replace("'", '"')
    return ", ".join(filter(None, [kind, f"default {shown}"]))


def sentence(text: str, folder: Path, module: str) -> str:
    "A comment as a sentence, with the names of tables replaced by their keys."

    def keys(match: re.Match[str]) -> str:
        table = find(folder, match[1], module)
        if table is None:
            raise ValueError(f"A comment in {module} names {match[0]}, which is not a table.")
        if isinstance(table.node, ast.ClassDef):
            return ", ".join(f"`{entry.name}`" for entry in _keywords(table, folder))
        items = getattr(table.node.value, "keys", None) or ast.walk(table.node.value)
        return ", ".join(f'"{item.value!s}"' for item in items if isinstance(item, ast.Constant))

    text = re.sub(r"\{([A-Z]\w+)\}", keys, text)
    return text + "." * (bool(text) and not text.endswith((".", "?")))


def _explained(name: str, default: str | None, comment: str, folder: Path, module: str) -> str:
    borrowed = re.match(r"As in `(?:pe\.)?(?:eeg\.)?(\w+)`[.;,]? ?(.*)", comment)
    if borrowed and (source := find(folder, borrowed[1], module)) and source.module != module:
        for entry in parameters(source, folder):
            if entry.name == name:
                rest = borrowed[2][:1].upper() + borrowed[2][1:]
                return f"{entry.text} {sentence(rest, folder, module)}".strip()
    if comment.startswith("Or ") and default:
        comment = default.replace("'", '"') + ", or" + comment[2:]
    return sentence(comment or GLOSSARY.get(name, ""), folder, module)


def _declared(node: ast.FunctionDef) -> Iterator[tuple[ast.arg, str | None]]:
    "The named parameters, each with its default."
    args = node.args
    defaults = [None] * (len(args.args) - len(args.defaults)) + args.defaults + args.kw_defaults
    for arg, default in zip(args.args + args.kwonlyargs, defaults, strict=True):
        if arg.arg != "self":
            yield arg, None if default is None else ast.unparse(default)


def parameters(function: Definition, folder: Path) -> list[Entry]:
    "The parameters of a function, with those that it passes on."
    node, module, entries = function.node, function.module, []
    if not isinstance(node, ast.FunctionDef):
        return []

    def comment_on(arg: ast.arg) -> str:
        return function.comment(arg.lineno) if arg.lineno > node.lineno else ""

    for arg, default in _declared(node):
        text = _explained(arg.arg, default, comment_on(arg), folder, module)
        entries.append(Entry(arg.arg, _with_default(plain_type(arg.annotation), default), text))
    if rest := node.args.vararg:
        entries.append(Entry(f"*{rest.arg}", "", sentence(comment_on(rest), folder, module)))
    if rest := node.args.kwarg:
        kind = rest.annotation
        if isinstance(kind, ast.Subscript) and ast.unparse(kind.value) == "Unpack":
            entries += _keywords(find(folder, ast.unparse(kind.slice), module), folder)
        else:
            entries.append(Entry(f"**{rest.arg}", "", sentence(comment_on(rest), folder, module)))
    return entries


def _keywords(table: Definition, folder: Path) -> Iterator[Entry]:
    "The fields of a `TypedDict`. `Annotated[type, Option(default, ...)]` gives a default."
    for owner in lineage(table, folder):
        for item in owner.node.body:
            if isinstance(item, ast.AnnAssign):
                name, kind = ast.unparse(item.target), item.annotation
                default = _DEFAULTS.get(name)
                if isinstance(kind, ast.Subscript) and ast.unparse(kind.value) == "Annotated":
                    kind, option = kind.slice.elts
                    default = ast.unparse(option.args[0])
                text = _explained(name, default, owner.comment(item.lineno), folder, owner.module)
                yield Entry(name, _with_default(plain_type(kind), default), text)


_FIELD, _LATE_FIELD, _METHOD = range(3)


def lineage(cls: Definition, folder: Path) -> list[Definition]:
    "A class and those of its bases that the package defines, the most basic first."
    if not isinstance(cls.node, ast.ClassDef):
        return []
    bases = (find(folder, ast.unparse(base), cls.module) for base in cls.node.bases)
    return [*(c for base in bases if base for c in lineage(base, folder)), cls]


def _own_members(cls: Definition) -> Iterator[tuple[int, Entry]]:
    for item in cls.node.body:
        if isinstance(item, ast.AnnAssign):
            text = cls.comment(item.lineno) or cls.comment(item.end_lineno)
            entry = Entry(ast.unparse(item.target), plain_type(item.annotation), text)
            yield _FIELD if item.value is None else _LATE_FIELD, entry
        elif isinstance(item, ast.FunctionDef):
            text = " ".join((ast.get_docstring(item) or "").split("\n\n")[0].split())
            is_field = any("property" in ast.unparse(d) for d in item.decorator_list)
            yield _FIELD if is_field else _METHOD, Entry(item.name, plain_type(item.returns), text)


def members(cls: Definition, folder: Path) -> tuple[list[Entry], list[Entry]]:
    "The public fields and properties of a class, and its methods."
    found: dict[str, tuple[int, Entry]] = {}
    for owner in lineage(cls, folder):
        for group, entry in _own_members(owner):
            if not entry.name.startswith("_"):
                inherited = found[entry.name][1].text if entry.name in found else ""
                text = sentence(entry.text, folder, owner.module) or inherited
                found[entry.name] = group, entry._replace(text=text)
    ordered = sorted(found.values(), key=lambda pair: pair[0])
    fields = [entry for group, entry in ordered if group != _METHOD]
    return fields, [entry for group, entry in ordered if group == _METHOD]
