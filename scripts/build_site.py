"""Render the notebooks, with their saved outputs, into _docs/. Only the explorers are run."""

import ast
import json
import posixpath
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any

import matplotlib
import yaml
from api_reference import PACKAGE, ROOT, describe, public_objects, summary, table
from site_figures import alt_text
from site_frames import is_explorer, with_frames
from site_math import with_mathml

from pe_uncertainty.core.advice import unadvised

NOTEBOOKS, STAGE, SITE = ROOT / "nbs", ROOT / "_proc", ROOT / "_docs"
API_INDEX = "api/index.qmd"
TITLE_END = '<div class="quarto-title-meta">'
WEB_FONT = re.compile(r"@import url\(https://[^)]*\);")
NBDEV_DIRECTIVE = re.compile(r"^#\| *(default_exp|export[is]?|hide|eval)\b.*\n?", re.MULTILINE)
CODE_OR_LINK = re.compile(r"```.*?```|\[[^\]\n]*\]\([^)]*\)|^#[^\n]*|`([^`\n]+)`", re.S | re.M)

Cell = dict[str, Any]


def listed(entry: Any) -> Iterator[str]:
    "The pages below an entry of the sidebar."
    if isinstance(entry, str):
        yield entry
    else:
        yield from [entry["href"]] if "href" in entry else []
        for child in entry.get("contents", []):
            yield from listed(child)


def page_of(value: Any) -> str:
    return "api" + unadvised(value).__module__.removeprefix(PACKAGE).replace(".", "/") + ".ipynb"


def prose(text: str) -> Cell:
    return {"cell_type": "markdown", "source": text}


def link_names(text: str, page: str, public: dict[str, Any]) -> str:
    "Link each public name in backticks to its entry."

    def link(match: re.Match[str]) -> str:
        written = (match[1] or "").removesuffix("()")
        name = written if written in public or "_" not in written else f"pe.{written}"
        if name not in public:
            return match[0]
        target = posixpath.relpath(page_of(public[name]), posixpath.dirname(page) or ".")
        return f"[{match[0]}]({target}#{name})"

    return CODE_OR_LINK.sub(link, text)


def stage_cell(cell: Cell, page: str, public: dict[str, Any]) -> Iterator[Cell]:
    "Exported code is folded, below the entries of the public names that it defines."
    text = "".join(cell["source"])
    if cell["cell_type"] != "code":
        yield cell | {"source": link_names(text, page, public)}
        return
    directives, text = set(NBDEV_DIRECTIVE.findall(text)), NBDEV_DIRECTIVE.sub("", text)
    if directives & {"hide", "default_exp"}:
        return
    if directives - {"eval"}:
        nodes = ast.parse(text).body
        defined = [n.name for n in nodes if isinstance(n, ast.FunctionDef | ast.ClassDef)]
        for name, value in public.items():
            if page_of(value) == page and value.__name__ in defined:
                yield prose(describe(name, value))
        imports = any(isinstance(node, ast.Import | ast.ImportFrom) for node in nodes)
        label = f"Source of {', '.join(defined)}" if defined else "Imports" if imports else "Source"
        text = f"#| code-fold: true\n#| code-summary: {json.dumps(label)}\n{text}"
    yield cell | {"source": text}


def illustrated(cells: list[Cell], position: int) -> Cell:
    "A cell whose explorer can be moved, and whose figures have alternative text."
    cell = cells[position]
    if cell["cell_type"] != "code":
        return cell
    text = "".join(cell["source"])
    outputs = [with_frames(cells, position, o) if is_explorer(o) else o for o in cell["outputs"]]
    has_figure = any("image/png" in output.get("data", {}) for output in outputs)
    if has_figure and "#| fig-alt:" not in text:
        text = f"#| fig-alt: {json.dumps(alt_text(cells, position), ensure_ascii=False)}\n{text}"
    return cell | {"source": text, "outputs": outputs}


def stage(page: str, public: dict[str, Any]) -> str:
    "A notebook as the renderer wants it, with its title and summary as front matter."
    notebook = json.loads((NOTEBOOKS / page).read_text(encoding="utf-8"))
    first, *rest = (illustrated(notebook["cells"], i) for i in range(len(notebook["cells"])))
    opening = re.match(r"# (.+)\n+> (.+)\n*", text := "".join(first["source"]))
    if not opening:
        sys.exit(f"nbs/{page} must open with '# Title' and a line '> Summary'.")
    front = yaml.safe_dump({"title": opening[1], "description": opening[2]})
    cells = [{"cell_type": "raw", "source": f"---\n{front}---\n"}]
    for cell in (prose(text[opening.end() :]), *rest):
        cells += stage_cell(cell, page, public)
    return json.dumps(notebook | {"cells": cells})


def api_index(public: dict[str, Any]) -> str:
    parts = [
        '---\ntitle: "All public names"\ndescription: "Each function and class, and its page"\n---'
    ]
    parts += ["With `import pe_uncertainty as pe`. Names that are not listed here may change."]
    for home, entries in groupby(public.items(), lambda entry: entry[0].rpartition(".")[0]):
        ordered = sorted(entries, key=lambda e: (isinstance(e[1], type), e[0]))
        rows = [[f"[`{v.__name__}`](../{page_of(v)}#{name})", summary(v)] for name, v in ordered]
        parts += [f"## {home}", table(["Name", "Summary"], rows)]
    return "\n\n".join(parts) + "\n"


def finish(page: str) -> None:
    "Set the mathematics of a rendered page, and put its notebook beside it, with a link."
    path = (SITE / page).with_suffix(".html")
    text = with_mathml(path.read_text(encoding="utf-8"))
    if page != API_INDEX:
        shutil.copy(NOTEBOOKS / page, SITE / page)
        name = posixpath.basename(page)
        link = f'<a class="notebook-link" href="{name}" download>Download this notebook</a>'
        text = text.replace(TITLE_END, link + TITLE_END, 1)
    path.write_text(text, encoding="utf-8")


@contextmanager
def noting(faults: list[str], page: str) -> Iterator[None]:
    "Record what is wrong with one page, and go on to the others."
    try:
        yield
    except ValueError as error:
        faults.append(f"nbs/{page}: {error}")


def main() -> None:
    config = yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))
    sidebar = set(listed(config["website"]["sidebar"])) - {API_INDEX}
    paths = (path.relative_to(NOTEBOOKS) for path in NOTEBOOKS.rglob("*.ipynb"))
    pages = {path.as_posix() for path in paths if ".ipynb_checkpoints" not in path.parts}
    faults = [f"Add {page} to the sidebar in _quarto.yml." for page in sorted(pages - sidebar)]
    faults += [f"_quarto.yml lists {page}, which is not in nbs/." for page in sidebar - pages]

    for folder in (STAGE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(NOTEBOOKS, STAGE, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    shutil.copy(ROOT / "_quarto.yml", STAGE)
    public = public_objects()
    for page in sorted(pages):
        with noting(faults, page):
            (STAGE / page).write_text(stage(page, public), encoding="utf-8")
    (STAGE / API_INDEX).write_text(api_index(public), encoding="utf-8")
    if subprocess.run(["smalldocs", "render", "--quiet", "--strict", STAGE]).returncode:
        faults.append("The renderer reported the faults above.")
    if (STAGE / SITE.name).exists():
        shutil.move(STAGE / SITE.name, SITE)
        for theme in SITE.glob("site_libs/themes/*.css"):
            theme.write_text(WEB_FONT.sub("", theme.read_text(encoding="utf-8")), encoding="utf-8")
        for page in [API_INDEX, *sorted(pages)]:
            with noting(faults, page):
                finish(page)
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    matplotlib.use("agg")
    main()
