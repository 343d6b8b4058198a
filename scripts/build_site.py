"""Render the notebooks, with their saved outputs, into _docs/. Only the explorers are run."""

import ast
import gc
import inspect
import json
import posixpath
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby, takewhile
from typing import Any

import matplotlib
import yaml

from pe_uncertainty.core.advice import unadvised
from scripts.api_reference import PACKAGE, describe, public_objects, summary, table
from scripts.site_figures import alt_text
from scripts.site_frames import is_explorer, with_frames
from scripts.site_gallery import EXPLORER_ANCHOR, with_cards
from scripts.site_map import NOTEBOOKS, ROOT, notebooks, section_of_page, title_and_summary
from scripts.site_math import with_mathml
from scripts.site_render import render
from scripts.site_tables import with_fitting_tables

STAGE, SITE = ROOT / "_proc", ROOT / "_docs"
API_INDEX, GALLERY = "api/index.qmd", "gallery.ipynb"
TITLE_END = '<div class="quarto-title-meta">'
RENDERERS_SEARCH, OUR_SEARCH = "site_libs/fuse/fuse.min.js", "search.js"
DIRECTIVE = re.compile(r"^#\| *(default_exp|export[is]?|hide|eval|timings|thumbnail)\b.*\n?", re.M)
CODE_OR_LINK = re.compile(r"```.*?```|\[[^\]\n]*\]\([^)]*\)|^#[^\n]*|`([^`\n]+)`", re.S | re.M)

Cell = dict[str, Any]


def page_of(value: Any) -> str:
    return "api" + unadvised(value).__module__.removeprefix(PACKAGE).replace(".", "/") + ".ipynb"


def prose(text: str) -> Cell:
    return {"cell_type": "markdown", "source": text}


def is_prose(cell: Cell) -> bool:
    return cell["cell_type"] == "markdown"


def link_names(text: str, page: str, public: dict[str, Any]) -> str:
    "Link each public name in backticks, or call of one, to its entry."

    def link(match: re.Match[str]) -> str:
        written = (match[1] or "").partition("(")[0]
        name = written if written in public or "_" not in written else f"pe.{written}"
        if name not in public:
            return match[0]
        target = posixpath.relpath(page_of(public[name]), posixpath.dirname(page) or ".")
        return f"[{match[0]}]({target}#{name})"

    return CODE_OR_LINK.sub(link, text)


def stage_cell(cell: Cell, page: str, public: dict[str, Any]) -> Iterator[Cell]:
    "Exported code is folded, and hidden cells are left out."
    text = "".join(cell["source"])
    if cell["cell_type"] != "code":
        yield cell | {"source": link_names(text, page, public)}
        return
    directives, text = set(DIRECTIVE.findall(text)), DIRECTIVE.sub("", text)
    if directives & {"hide", "default_exp"}:
        return
    if any(directive.startswith("export") for directive in directives):
        nodes = ast.parse(text).body
        defined = [n.name for n in nodes if isinstance(n, ast.FunctionDef | ast.ClassDef)]
        imports = any(isinstance(node, ast.Import | ast.ImportFrom) for node in nodes)
        label = f"Source of {', '.join(defined)}" if defined else "Imports" if imports else "Source"
        text = f"#| code-fold: true\n#| code-summary: {json.dumps(label)}\n{text}"
    yield cell | {"source": text}


def shows_explorer(cell: Cell) -> bool:
    return any(map(is_explorer, cell.get("outputs", [])))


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
    if shows_explorer(cell) and not any(map(shows_explorer, cells[:position])):
        text = f"#| label: {EXPLORER_ANCHOR}\n{text}"
    return cell | {"source": text, "outputs": outputs}


def with_reference(cells: list[Cell], page: str, public: dict[str, Any]) -> list[Cell]:
    "A page's public functions, then its classes, and then the article with their source."

    def place(name: str) -> tuple[bool, int]:
        value = unadvised(public[name])
        source = inspect.getsource(sys.modules[value.__module__])
        definition = re.search(rf"^(def|class) {value.__name__}\b", source, re.MULTILINE)
        return inspect.isclass(value), definition.start() if definition else len(source)

    names = sorted((name for name, value in public.items() if page_of(value) == page), key=place)
    if not names:
        return cells
    entries = [prose(describe(name, public[name])) for name in names]
    # With no function to open it, a page first says what its classes are for.
    introduction = [] if inspect.isfunction(public[names[0]]) else list(takewhile(is_prose, cells))
    return [*introduction, *entries, prose("## How it works"), *cells[len(introduction) :]]


def stage(page: str, public: dict[str, Any]) -> str:
    "A notebook as the renderer wants it, with its title and summary as front matter."
    notebook = json.loads((NOTEBOOKS / page).read_text(encoding="utf-8"))
    first, *rest = (illustrated(notebook["cells"], i) for i in range(len(notebook["cells"])))
    title, description, opening = title_and_summary(first)
    front = yaml.safe_dump({"title": title, "description": description})
    cells = [{"cell_type": "raw", "source": f"---\n{front}---\n"}]
    body = with_reference([prose(opening), *rest], page, public)
    for cell in with_cards(body, STAGE) if page == GALLERY else body:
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
    "Set the mathematics and tables of a rendered page, and put its notebook beside it."
    path = (SITE / page).with_suffix(".html")
    text = with_mathml(path.read_text(encoding="utf-8"))
    text = with_fitting_tables(text).replace(RENDERERS_SEARCH, OUR_SEARCH, 1)
    if page not in (API_INDEX, GALLERY):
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
    sidebar, pages = section_of_page().keys() - {API_INDEX}, set(notebooks())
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
    if not faults:
        faults += render(STAGE)
        shutil.move(STAGE / SITE.name, SITE)
        for page in section_of_page():
            with noting(faults, page):
                finish(page)
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    matplotlib.use("agg")
    gc.set_threshold(100_000)  # Figures and pages are many small objects, which need few sweeps.
    main()
