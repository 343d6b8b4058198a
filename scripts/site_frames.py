"""Make an explorer movable without a kernel: draw it along one control, and add a slider."""

import ast
import base64
import html
import importlib
import io
import re
import warnings
from typing import Any

import ipywidgets
import numpy as np
from PIL import Image

from pe_uncertainty.widgets import Explorer

Cell = dict[str, Any]
FRAMES = 7
MENUS = ipywidgets.Dropdown, ipywidgets.ToggleButtons
LONG_SLIDER = 100  # Beyond this many steps, the frames are spaced in equal ratios.
SHOW_FRAME = (
    "this.closest('.explorer').querySelectorAll('.frame').forEach((frame, i) => {"
    "frame.hidden = i != this.value;"
    "if (!frame.hidden) this.ariaValueText = this.nextElementSibling.value = frame.dataset.value})"
)


def is_explorer(output: dict[str, Any]) -> bool:
    "An explorer is saved as a picture with its words, and a figure as one with its size."
    data = output.get("data", {})
    return "image/png" in data and not "".join(data.get("text/plain", "<")).startswith("<")


def names(node: ast.AST, context: type) -> set[str]:
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, context)}


def bound_by(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).split(".")[0] for alias in statement.names}
    return names(statement, ast.Store)


def changed_by(statement: ast.stmt) -> set[str]:
    "The `raw` of `raw.filter(1, 40)`, or the `x` of `x[3] = 0`."
    if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Call):
        return names(statement.value.func, ast.Load)
    targets = [n for n in ast.walk(statement) if isinstance(n, ast.Subscript | ast.Attribute)]
    stored = [n.value for n in targets if isinstance(n.ctx, ast.Store)]
    return {name for node in stored for name in names(node, ast.Load)}


def needed_for(last: ast.stmt, earlier: list[ast.stmt]) -> list[ast.stmt]:
    "Those of the earlier statements that `last` depends on."
    imports = [s for s in earlier if isinstance(s, ast.Import | ast.ImportFrom)]
    modules = {name for statement in imports for name in bound_by(statement)}
    wanted, kept = names(last, ast.Load), []
    for statement in reversed(earlier):
        if wanted & (bound_by(statement) | changed_by(statement) - modules):
            kept.append(statement)
            used = names(statement, ast.Load)
            if isinstance(statement, ast.FunctionDef):
                used -= names(statement, ast.Store) | {a.arg for a in statement.args.args}
            if isinstance(statement, ast.Assign | ast.FunctionDef):
                wanted -= bound_by(statement)
            wanted |= used
    return kept[::-1]


def rebuild(cells: list[Cell], position: int) -> Explorer:
    "The explorer that a cell ends in. Only the statements that it needs are run."
    namespace: dict[str, Any] = {}
    statements: list[ast.stmt] = []
    for cell in cells[: position + 1]:
        code = "".join(cell["source"]) if cell["cell_type"] == "code" else ""
        if module := re.match(r"#\| default_exp (\S+)", code):
            namespace |= vars(importlib.import_module(f"pe_uncertainty.{module[1]}"))
        elif not re.match(r"#\| (export|eval: false)", code):
            statements += ast.parse(code).body
    *earlier, last = statements
    with warnings.catch_warnings(action="ignore"):
        exec(ast.unparse(ast.Module(needed_for(last, earlier), [])), namespace)
        return eval(ast.unparse(last), namespace)


def featured(explorer: Explorer) -> str:
    free = {name: c for name, c in explorer.controls.items() if name != "seed" and not c.disabled}
    sliders = [name for name, c in free.items() if not isinstance(c, MENUS)]
    return explorer.featured if explorer.featured in free else [*sliders, *free][0]


def stops(control: Any) -> list[Any]:
    "A few values along a control, among them the present one and both ends."
    if isinstance(control, ipywidgets.FloatRangeSlider):
        width = min(control.value[1] - control.value[0], (control.max - control.min) / 3)
        starts = np.linspace(control.min, control.max - width, FRAMES - 2).round(3).tolist()
        return sorted({control.value, *((a, min(a + width, control.max)) for a in starts)})
    if hasattr(control, "options"):
        places = np.linspace(0, len(control.options) - 1, FRAMES).round().astype(int)
        return [control.options[i] for i in sorted({*places, control.index})]
    is_long = control.min > 0 and control.max - control.min > LONG_SLIDER
    values = (np.geomspace if is_long else np.linspace)(control.min, control.max, FRAMES)
    whole = isinstance(control.value, int)
    return sorted({control.value, *(round(v) if whole else v for v in values.tolist())})


def spelled(value: Any) -> str:
    if isinstance(value, tuple):
        return " to ".join(map(spelled, value))
    return html.escape(f"{value:g}" if isinstance(value, float) else str(value))


def small_picture(image: bytes) -> str:
    "Lossless WebP at its least effort is quicker to make than a PNG of 256 colours, and as small."
    file = io.BytesIO()
    Image.open(io.BytesIO(image)).save(file, "webp", lossless=True, method=1, quality=0)
    return base64.b64encode(file.getvalue()).decode()


def frame(explorer: Explorer, value: Any, *, hidden: bool) -> str:
    heading, _, image, *_, text = explorer.widget.children
    alt = html.escape(f"{html.unescape(re.sub('<.*?>', '', heading.value))}. {explorer.message}")
    source = f"data:image/webp;base64,{small_picture(bytes(image.value))}"
    attributes = f'data-value="{spelled(value)}"' + " hidden" * hidden
    return f'<div class="frame" {attributes}><img alt="{alt}" src="{source}">{text.value}</div>'


def movable(explorer: Explorer) -> str:
    "HTML that shows one frame at a time. It needs no other file."
    name = featured(explorer)
    control, start, frames = explorer.controls[name], explorer.settings[name], {}
    others = [c for c in explorer.controls.values() if c is not control and not c.disabled]
    fixed = ", ".join(f"{html.escape(c.description)} {spelled(c.value)}" for c in others)
    frames[start], values = frame(explorer, start, hidden=False), stops(control)
    for value in values:
        if value != start:
            explorer.set(**{name: value})
            if explorer.result is not None:
                frames[value] = frame(explorer, value, hidden=True)
    values = [value for value in values if value in frames]
    if len(values) < 2:
        raise ValueError(f"The explorer's {name} has nowhere to move. Feature another control.")
    slider = (
        f'<input type="range" min="0" max="{len(values) - 1}" value="{values.index(start)}" '
        f'aria-valuetext="{spelled(start)}" autocomplete="off" oninput="{html.escape(SHOW_FRAME)}">'
    )
    return (
        f'<div class="explorer"><div class="explorer-controls">{explorer.widget.children[0].value}'
        f"<label>{html.escape(control.description)} {slider}<output>{spelled(start)}</output>"
        f"</label></div>{''.join(frames[value] for value in values)}"
        f'<p class="explorer-note">Drawn in advance{fixed and ", with " + fixed}. '
        "In the notebook every control moves.</p></div>"
    )


DRAWN: dict[str, str] = {}
OTHER_RUN = (
    '<p class="explorer-note">These frames are from another run than the rest of the page. '
    "Where the page uses data that need a download, they may show the simulated stand-in.</p>"
)


def with_frames(cells: list[Cell], position: int, output: dict[str, Any]) -> dict[str, Any]:
    "A saved explorer, as an output that can be moved."
    explorer = rebuild(cells, position)
    words = repr(explorer)
    if words not in DRAWN:
        DRAWN[words] = movable(explorer)
    is_same = words == "".join(output["data"]["text/plain"])
    return output | {"data": {"text/html": DRAWN[words] + ("" if is_same else OTHER_RUN)}}
