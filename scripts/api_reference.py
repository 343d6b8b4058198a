"""Describe the public functions and classes in Markdown, from their docstrings."""

import doctest
import importlib
import inspect
import re
from functools import cache
from pathlib import Path
from typing import Any

from scripts.docstrings.assembly import sections

PACKAGE = "pe_uncertainty"
ROOT = Path(__file__).parents[1]
LINE_LENGTH = 88
QUOTED_OR_CODE = re.compile(r'`[^`]*`|(\{"[^}]*\}|(?:\w+=)?"[^"`]*")')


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


def with_code(text: str) -> str:
    "Quoted values are set as code, since they are meant to be typed."
    return QUOTED_OR_CODE.sub(lambda found: code(found[1]) or found[0], text)


def written(default: Any) -> str:
    if isinstance(default, str):
        return f'"{default}"'
    return default.__name__ if inspect.isfunction(default) else repr(default).replace("'", '"')


def signature(name: str, function: Any) -> str:
    "The call with its defaults. Lines break between arguments only."
    arguments = []
    for parameter in inspect.signature(function).parameters.values():
        is_marked = any(argument.startswith("*") for argument in arguments)
        if parameter.kind is parameter.KEYWORD_ONLY and not is_marked:
            arguments.append("*")
        if parameter.default is not parameter.empty:
            arguments.append(f"{parameter.name}={written(parameter.default)}")
        elif parameter.name != "self":
            arguments.append(str(parameter.replace(annotation=parameter.empty)))
    lines = [f"{name}("]
    for argument in arguments:
        if len(lines[-1]) + len(argument) >= LINE_LENGTH:
            lines.append(" " * 4)
        lines[-1] += f"{argument}, "
    return "\n".join(line.rstrip() for line in lines).removesuffix(",") + ")"


def python(text: str) -> str:
    return f"```python\n{text}\n```"


def example(section: str) -> str:
    "An example that can be pasted: without its prompts, and with its output as comments."
    lines = []
    for step in doctest.DocTestParser().get_examples(section):
        lines += step.source.splitlines()
        lines += [f"# {line}".replace(" <BLANKLINE>", "") for line in step.want.splitlines()]
    return python("\n".join(lines))


def entry_table(column: str, section: str) -> str:
    rows = [[code(name), with_code(kind), with_code(text)] for name, kind, text in entries(section)]
    return table([column, "Type", "Meaning"], rows)


def returned(section: str) -> str:
    "What a function returns, with its fields unless they have an entry of their own."
    opening, _, fields = section.partition("\n\n")
    kind, _, text = opening.partition("\n")
    public_names = {value.__name__: name for name, value in public_objects().items()}
    sentence = f"**Returns** {code(public_names.get(kind, kind))}. {' '.join(text.split())}"
    if kind in public_names:
        return sentence
    found = re.findall(r"- (`\w+`): (.*?)(?= - `|$)", " ".join(fields.split()))
    rows = [[name, with_code(meaning)] for name, meaning in found]
    return f"{sentence}\n\n{table(['Field', 'Meaning'], rows)}"


def summary(value: Any) -> str:
    return (inspect.getdoc(value) or "").split("\n\n")[0].replace("\n", " ")


def methods(cls: type, section: str) -> list[str]:
    "Each method's signature, what it does, and its arguments."
    parts = []
    for name, _, meaning in entries(section):
        method = getattr(cls, name)
        arguments = sections(inspect.getdoc(method) or "").get("Parameters", "")
        call = " ".join(signature(f".{name}", method).split())
        parts += [f"[{code(call)}]{{.api-method}} {with_code(meaning)}"]
        parts += [entry_table("Argument", arguments)]
    return ["**Methods**", *parts] if parts else []


def describe(name: str, value: Any) -> str:
    "The reference entry of one public name; its anchor is that name."
    text = sections(inspect.getdoc(value) or "")
    is_result = "See Also" in text and inspect.isclass(value)
    is_called = inspect.isfunction(value) or ("Examples" in text and not is_result)
    parts = ["::: {.api-entry}", f"## {name} {{#{name}}}"]
    if is_called:
        parts.append(python(signature(name, value)))
    parts += [text[""], entry_table("Argument", text.get("Parameters", ""))]
    parts.append(entry_table("Field", text.get("Attributes", "")))
    parts += methods(value, text.get("Methods", ""))
    if "Returns" in text:
        parts.append(returned(text["Returns"]))
    if "Examples" in text and not is_result:  # A result only borrows these two.
        parts += ["**Example**", example(text["Examples"])]
    if "References" in text and not is_result:
        parts.append(f"**Reference.** {text['References']}")
    return "\n\n".join([*filter(None, parts), ":::"])
