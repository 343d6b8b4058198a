"""The check on saved outputs fails when it should, and only then."""

import os
import subprocess
import sys

import nbformat
import pytest
from nbformat import v4

from pe_uncertainty.core.jit import _NOTICE
from scripts.clean_notebooks import strip_transient
from scripts.run_notebooks import plan
from scripts.saved_outputs import TIMINGS, stale_cells
from scripts.site_map import NOTEBOOKS, ROOT, notebooks


def printing(text, source="", stream="stdout"):
    return v4.new_code_cell(source, outputs=[v4.new_output("stream", name=stream, text=text)])


def showing(data):
    return v4.new_code_cell(outputs=[v4.new_output("display_data", data)])


def is_stale(saved, fresh):
    return bool(list(stale_cells([saved], [fresh])))


@pytest.mark.parametrize(
    ("saved", "fresh"),
    [
        ("0.8592", "0.8593"),
        ("0.999 ", "1.000"),
        ("-1.25e-07", "-1.26e-07"),
        ("a  -0.000", "a   0.000"),
    ],
)
def test_platforms_may_round_the_last_digit_differently(saved, fresh):
    assert not is_stale(printing(saved), printing(fresh))


@pytest.mark.parametrize(
    ("saved", "fresh"),
    [
        ("0.8592", "0.8594"),
        ("0.8592", "0.8692"),
        ("0.8592", "-0.8592"),
        ("0.8592", "0.859"),
        ("0.850", "0.85"),
        ("1.25e-07", "1.25e-08"),
        ("p = 0.002", "p = 0.003"),
        ("p = 0.050", "p = 0.051"),
        ("4097 samples", "4098 samples"),
        ("0.8592", "nan"),
        ("rejected", "kept"),
        ("a", "a\nb"),
        ("", "a"),
    ],
)
def test_any_other_change_is_stale(saved, fresh):
    assert is_stale(printing(saved), printing(fresh))


def test_tables_warnings_and_figures_count():
    table = "<style>#T_{} {{}}</style><table><tr><td>{}</td></tr></table>"
    first, restyled, changed = (
        showing({"text/html": table.format(*values), "text/plain": "<Styler>"})
        for values in (("a1", 0.51), ("b2", 0.51), ("a1", 0.52))
    )
    assert is_stale(first, changed) and not is_stale(first, restyled)
    assert is_stale(v4.new_code_cell(), printing("TiesWarning", stream="stderr"))
    assert is_stale(v4.new_code_cell(), showing({"text/plain": "<Figure size 6x4 with 1 Axes>"}))


def test_what_only_a_slow_run_prints_is_dropped():
    bar = "\rResampling:  96%|#########6| 482/500 [00:00<?, ?it/s]\r      \r"
    warning = "<ipython-input-3-ab12>:7: TiesWarning: many ties\n  result = call(x)\n"
    cells = [printing(f"{bar}{_NOTICE}\n{rest}", stream="stderr") for rest in ("", warning)]
    strip_transient(v4.new_notebook() | {"cells": cells})
    assert cells[0].outputs == [] and cells[1].outputs[0].text == ["TiesWarning: many ties\n"]


def test_a_cell_of_timings_may_change_its_numbers_but_not_its_words():
    saved = printing("ours took 1.5 s", "#| timings\nrace()")
    assert not is_stale(saved, printing("ours took 12.25 s"))
    assert is_stale(saved, printing("theirs took 1.5 s"))


def test_cells_of_timings_are_rare():
    texts = [(NOTEBOOKS / page).read_text(encoding="utf-8") for page in notebooks()]
    cells = [cell for t in texts if "timings" in t for cell in nbformat.reads(t, 4).cells]
    assert sum(bool(TIMINGS.search(cell.source)) for cell in cells) <= 5


@pytest.mark.parametrize(
    ("page", "is_compared", "is_quick"),
    [
        ("index", True, False),
        ("speed", True, False),
        ("tutorials/connectivity", True, False),
        ("course/eeg_project", True, False),
        ("api/inference/interval", True, False),
        ("api/core/parallel", False, False),
        ("papers/traversaro_redelico", False, True),
    ],
)
def test_which_pages_are_compared(page, is_compared, is_quick):
    path = NOTEBOOKS / f"{page}.ipynb"
    for save in (False, True):
        job = plan(path, save=save, is_named=False)
        assert (job.is_compared, job.is_quick) == (is_compared, is_quick)
    assert not plan(path, save=True, is_named=True).is_quick


def test_the_command_reports_each_fault_and_saves_on_request(tmp_path):
    asking = "import pe_uncertainty as pe\nprint(pe.datasets.available('eyes_open_closed', 109))"
    pages = {
        "current": printing("0.125\n", "import math\nmath.pi = 3\nprint(1 / 8)"),
        "apart": printing("3.14\n", "import math\nprint(round(math.pi, 2))"),
        "stale": printing("0.135\n", "print(1 / 8)"),
        "broken": v4.new_code_cell("1 / 0"),
        "real": printing("True\n", asking),
    }
    for name, cell in pages.items():
        nbformat.write(v4.new_notebook(cells=[cell]), tmp_path / f"{name}.ipynb")

    def run(names, *flags):
        command = [sys.executable, "-m", "scripts.run_notebooks", "--workers=1", *flags]
        command += [tmp_path / f"{name}.ipynb" for name in names]
        environment = os.environ | {"PE_UNCERTAINTY_DATA": str(tmp_path)}
        return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)

    def saved(name):
        return nbformat.read(tmp_path / f"{name}.ipynb", 4).cells[0].outputs[0].text

    done = run(["current", "apart", "stale", "real"])
    assert done.returncode == 1, done.stderr
    assert "2 current, 1 ran without their real data, 1 stale" in done.stdout
    assert "- 0.135\n    + 0.125" in done.stdout and saved("stale") == "0.135\n"

    done = run(["stale", "real", "broken"], "--save")
    assert done.returncode == 1 and "1 failed, 1 not saved, 1 saved" in done.stdout
    assert "ZeroDivisionError" in done.stdout
    assert (saved("stale"), saved("real")) == ("0.125\n", "True\n")
