"""No result depends on what numba's cache holds, or on numba's private names."""

import ast
import dis
import importlib
import importlib.util
import inspect
import os
import pkgutil
import shutil
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import CodeType

import numpy as np
import pytest
from numba.core import event
from numba.extending import is_jitted

import pe_uncertainty as pe
from pe_uncertainty.core import jit
from tests.core.first_calls import CALLS
from tests.renaming import call_with_renamed


def all_kernels():
    """The Python function of every kernel, including those that only a closure holds."""
    modules = pkgutil.walk_packages(pe.__path__, "pe_uncertainty.")
    names = [module.name for module in modules if not module.name.endswith("__main__")]
    waiting = [value for name in names for value in vars(importlib.import_module(name)).values()]
    found = set()
    while waiting:
        value = waiting.pop()
        if inspect.isfunction(value):  # A deferred kernel wraps the compiled one.
            value = getattr(value, "__wrapped__", None)
        if is_jitted(value):
            found.add(value.py_func)
            waiting += [cell.cell_contents for cell in value.py_func.__closure__ or ()]
    return found


def test_no_two_kernels_share_a_name():
    names = Counter(f"{kernel.__module__}.{kernel.__qualname__}" for kernel in all_kernels())
    assert sum("first_pass" in name for name in names) > 1
    assert [name for name, count in names.items() if count > 1] == []


def globals_read(code):
    names = {step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"}
    inner = [globals_read(part) for part in code.co_consts if isinstance(part, CodeType)]
    return names.union(*inner)


def foreign_names(source):
    """A module's names that come from another of ours, or are computed from one that does."""
    foreign = set()
    for node in ast.parse(source).body:
        if isinstance(node, ast.ImportFrom):
            is_ours = node.level or node.module.startswith("pe_uncertainty")
            if is_ours and (node.module or "").split(".")[-1] != "jit":
                foreign |= {alias.asname or alias.name for alias in node.names}
        elif isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign):
            used = {name.id for name in ast.walk(node.value or node) if isinstance(name, ast.Name)}
            if used & foreign:
                names = [name for name in ast.walk(node) if isinstance(name, ast.Name)]
                foreign |= {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return foreign


def test_a_constant_computed_from_another_modules_is_foreign():
    source = "from .flags import BIT\nfrom .jit import random_bits\nA, B = BIT[0], 1\nC = A\nD = 2"
    assert foreign_names(source) == {"BIT", "A", "B", "C"}


def test_no_kernel_holds_code_or_a_constant_from_another_module():
    """But for `core.jit`, whose source is part of every kernel's name."""
    held = {}
    for kernel in all_kernels():
        foreign = foreign_names(inspect.getsource(inspect.getmodule(kernel)))
        if names := globals_read(kernel.__code__) & foreign:
            held[kernel.__qualname__] = names
    assert held == {}
    assert foreign_names(inspect.getsource(jit)) == {"GLOBALS_LOCK"}


def with_cache(folder):
    return os.environ | {"NUMBA_CACHE_DIR": str(folder)}


def shuffled_history(seed):
    """Three processes that make the first calls between them, and one that makes them all."""
    rng = np.random.default_rng(seed)
    return [*np.array_split(rng.permutation([*CALLS]), 3), rng.permutation([*CALLS])]


@pytest.mark.parametrize(
    "history",
    [
        [["times"], ["change_points"], ["gaps", "table"], ["entropy", "table"]],
        shuffled_history(0),
    ],
    ids=["known", "shuffled"],
)
def test_processes_that_share_a_cache_agree_with_numpy(history, tmp_path):
    for calls in history:
        done = subprocess.run(
            [sys.executable, "-m", "tests.core.first_calls", *calls],
            capture_output=True,
            text=True,
            cwd=Path(__file__).parents[2],
            env=with_cache(tmp_path),
        )
        assert done.returncode == 0, done.stderr
    assert list(tmp_path.rglob("kernels.*.nbc"))


@jit.borrowing_kernel
def _add_to(total, x):
    total[0] += x


@jit.inner_kernel
def _squared(x):
    return x * x


@jit.kernel
def _add_squares(values, total):
    for x in values:
        _add_to(total, _squared(x))


def sum_of_squares(folder):
    """Through each kind of kernel."""
    _add_squares(np.arange(4.0), total := np.zeros(1))
    return total[0]


@pytest.mark.parametrize(
    "pattern",
    [
        r'(?<=")_nrt(?=")|\b_nrt(?= = _mapping|=)',
        r"\bno_cfunc_wrapper\b",
        r"\bno_cpython_wrapper\b",
        r"\bCPUTargetOptions\b",
        r"\bFunctionCache\b",
        r"(?<=self\.)_cache\b",
    ],
)
def test_kernels_run_and_are_cached_when_numba_renames_a_private_name(pattern, tmp_path):
    assert call_with_renamed("numba", pattern, sum_of_squares, tmp_path, with_cache(tmp_path)) == 14
    assert list(tmp_path.rglob("*.nbc"))


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Load a module with one kernel, as a new process would."""
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    source = "from pe_uncertainty.core.jit import kernel\n@kernel\ndef double(x): return 2 * x"
    (tmp_path / "doubling.py").write_text(source)

    def load():
        spec = importlib.util.spec_from_file_location("doubling", tmp_path / "doubling.py")
        monkeypatch.setitem(sys.modules, "doubling", importlib.util.module_from_spec(spec))
        spec.loader.exec_module(sys.modules["doubling"])
        return sys.modules["doubling"].double

    return load


def test_code_cached_under_the_bare_name_as_by_0_2_0_is_not_loaded(fresh_kernel, monkeypatch):
    with monkeypatch.context() as then:
        then.setattr(jit, "_unique_name", lambda function: function.__qualname__)
        fresh_kernel()(1)
        again = fresh_kernel()
        assert again(1) == 2 and again.stats.cache_hits
    upgraded = fresh_kernel()
    assert upgraded(1) == 2 and not upgraded.stats.cache_hits


def test_a_change_to_the_shared_kernels_compiles_their_callers_again(fresh_kernel, monkeypatch):
    fresh_kernel()(1)
    checksum = jit._source_checksum
    monkeypatch.setattr(
        jit, "_source_checksum", lambda name: "edited" if name == jit.__name__ else checksum(name)
    )
    changed = fresh_kernel()
    assert changed(1) == 2 and not changed.stats.cache_hits


def test_no_file_is_read_while_a_kernel_compiles(fresh_kernel):
    """numba would take the reader's warnings, and give them as those of its own thread's file."""
    was_free = []

    def try_the_lock():
        was_free.append(jit.GLOBALS_LOCK.acquire(blocking=False))
        if was_free[-1]:
            jit.GLOBALS_LOCK.release()

    class FromAnotherThread(event.TimingListener):
        def on_start(self, compiling):
            super().on_start(compiling)
            with ThreadPoolExecutor(1) as other:
                other.submit(try_the_lock)

    with event.install_listener("numba:compile", FromAnotherThread()):
        assert fresh_kernel()(1) == 2
    assert was_free == [False]


def test_code_filed_under_another_type_is_compiled_again(fresh_kernel, tmp_path):
    first = fresh_kernel()
    first(1), first(1.5)
    for_integers, for_floats = sorted(tmp_path.rglob("*.nbc"))
    shutil.copy(for_integers, for_floats)
    assert fresh_kernel()(1.25) == 2.5


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_broken_cache_file_is_compiled_again_and_mended(fresh_kernel, tmp_path, pattern, kept):
    fresh_kernel()(1)
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(file.read_bytes()[:kept])
    second, third = fresh_kernel(), fresh_kernel()
    assert (second(2), third(3)) == (4, 6)
    assert not second.stats.cache_hits and third.stats.cache_hits


def test_a_cache_that_cannot_be_written_stops_nothing(fresh_kernel, tmp_path):
    fresh_kernel()(1)
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert fresh_kernel()(2) == 4
