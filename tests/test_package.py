"""The package as a whole: its floors, its lazy import, and a read-only installation."""

import ast
import graphlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pe_uncertainty as pe

PACKAGE = Path(pe.__file__).parent
FLOORS = [
    ("core", "plots"),
    ("ordinal", "resampling", "simulate"),
    ("inference", "surrogates", "dependence", "io"),
    ("eeg",),
    ("cli", "widgets", "course", "__main__"),
]
FLOOR = {folder: floor for floor, folders in enumerate(FLOORS) for folder in folders}
SIDEWAYS = [
    ("core", ("plots",)),  # Results draw themselves on demand.
    ("dependence", ("inference", "methods")),  # There is one jackknife, and one variance.
    ("cli", ("course",)),  # The command writes the course.
    ("__main__", ("cli",)),  # `python -m` starts the command.
]


def imports():
    """Each module's parts, and those of the package's modules that it imports anywhere."""
    for path in PACKAGE.rglob("*.py"):
        module = path.relative_to(PACKAGE).with_suffix("").parts
        if module[-1] in ("__init__", "_modidx"):
            continue
        found = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                name = tuple(node.module.split(".")) if node.module else ()
                if node.level or name[:1] == ("pe_uncertainty",):
                    base = module[: -node.level] + name if node.level else name[1:]
                    found |= {base, *((*base, alias.name) for alias in node.names)}
        yield module, {target for target in found if target and target[0] in FLOOR}


def test_modules_import_only_from_lower_floors_or_their_own_folder():
    wrong = [
        (module, target)
        for module, targets in imports()
        for target in targets
        if target[0] != module[0] and FLOOR[target[0]] >= FLOOR[module[0]]
        if not any(module[0] == folder and target[: len(to)] == to for folder, to in SIDEWAYS)
    ]
    assert wrong == []


def test_no_module_imports_in_a_circle():
    graph = dict(imports())
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) >= len(graph)


def run(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)


def test_an_interval_needs_no_heavy_import():
    heavy = "{'mne', 'matplotlib', 'pandas', 'ipywidgets', 'scipy.stats'}"
    done = run(
        "import sys, pe_uncertainty as pe; print('numba' in sys.modules);"
        f"repr(pe.entropy_interval(range(1000))); print({heavy} & set(sys.modules))"
    )
    assert done.stdout.split() == ["False", "set()"], done.stderr


def test_it_works_where_no_cache_can_be_written(tmp_path):
    copy = shutil.copytree(
        PACKAGE, tmp_path / PACKAGE.name, ignore=shutil.ignore_patterns("__pycache__")
    )
    # A file in place of each cache folder stops even the superuser from writing there.
    for folder in [copy, *(path for path in copy.rglob("*") if path.is_dir())]:
        (folder / "__pycache__").touch()
    blocked = str(copy / "__pycache__" / "home")
    environment = os.environ | {"HOME": blocked, "XDG_CACHE_HOME": blocked, "NUMBA_CACHE_DIR": ""}
    code = "import pe_uncertainty as pe; print(pe.__file__, pe.permutation_entropy([1, 2, 1], 2))"
    done = run(code, cwd=tmp_path, env=environment)
    assert done.stdout.split() == [str(copy / "__init__.py"), "1.0"], done.stderr
    assert not list(tmp_path.rglob("*.nbi"))
