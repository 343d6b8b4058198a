"""A kernel gives the same bits before it is compiled as after, and a first call compiles little."""

import ast
import inspect
import os
import subprocess
import sys
import warnings
from collections import Counter

import numpy as np
import pytest
from numba.extending import is_jitted

import pe_uncertainty as pe
from pe_uncertainty.core import jit


def is_deferred(value):
    return inspect.isfunction(value) and is_jitted(getattr(value, "__wrapped__", None))


def our_modules():
    return [module for name, module in sys.modules.items() if name.startswith("pe_uncertainty.")]


def series():
    rng = np.random.default_rng(0)
    for n in (12, 90, 700, 5000):
        noise = rng.normal(size=n)
        yield from (noise, noise.cumsum(), np.round(noise), np.sin(np.arange(n)), np.arange(n))
    yield pe.simulate.logistic(1500, rng=0)


def many_calls():
    for x in series():
        for order, method in (3, "adaptive"), (4, "scale_free"):
            pe.entropy_interval(x, order, method=method)
            pe.entropy_interval(x, order, method=method, measure="weighted")
        pe.compare_entropy(x, x[::-1])


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_python_and_numba_agree_to_the_last_bit_and_change_no_argument(monkeypatch):
    pe.compare_entropy(*np.random.default_rng(0).normal(size=(2, 100)))  # Imports the methods
    compared, declined = Counter(), Counter()

    def both_ways(compiled):
        def call(*arguments):
            before = [np.array(own) for own in arguments]
            plain, fast = jit._as_python(compiled, *arguments), compiled(*arguments)
            (declined if plain is None else compared)[compiled] += 1
            if plain is not None:
                np.testing.assert_equal(plain, fast)
            np.testing.assert_equal([np.array(own) for own in arguments], before)
            return fast

        return call

    kernels = set()
    for module in our_modules():
        for name, value in [*vars(module).items()]:
            if is_deferred(value):
                kernels.add(value.__wrapped__)
                monkeypatch.setattr(module, name, both_ways(value.__wrapped__))
    many_calls()
    assert len(kernels) > 10 and all(compared[own] >= 5 for own in kernels)
    assert 0 < declined.total() < compared.total() / 10


def test_no_deferred_kernel_takes_a_power():
    """Python's `x**2` differs from `x * x` too seldom for the test above to see."""
    pe.compare_entropy  # noqa: B018
    found = [value for module in our_modules() for value in vars(module).values()]
    waiting = [value.__wrapped__.py_func for value in found if is_deferred(value)]
    assert waiting
    while waiting:
        function = waiting.pop()
        nodes = ast.walk(ast.parse(inspect.getsource(function)))
        assert not any(isinstance(node, ast.Pow) for node in nodes), function.__name__
        called = [function.__globals__.get(name) for name in function.__code__.co_names]
        waiting += [own.py_func for own in called if is_jitted(own)]


def logarithms(x):
    return np.array([np.log(own) for own in x])


@pytest.mark.parametrize(
    ("x", "calls", "compiles"),
    [([1.0], 2, False), ([1.0], 100, True), ([1.0] * 10**5, 1, True), ([0.0], 1, True)],
    ids=["little", "loop", "large", "error"],
)
def test_a_kernel_is_compiled_when_that_pays_or_python_fails(x, calls, compiles):
    function = type(logarithms)(logarithms.__code__, {"np": np, "__name__": "__main__"})
    deferred = jit.deferred_kernel(function)
    with warnings.catch_warnings(action="error"):
        found = [deferred(np.array(x)) for _ in range(calls)]
    assert bool(deferred.__wrapped__.signatures) == compiles
    assert found[-1][0] == (0 if x[0] else -np.inf)


def test_the_first_interval_compiles_the_counting_alone_and_says_so_once(tmp_path):
    code = (
        "import numpy as np, pe_uncertainty as pe, pe_uncertainty.core.jit as jit;"
        "jit._PATIENCE = 0;"
        "print(pe.entropy_interval(np.random.default_rng(0).normal(size=4097), 4).low.hex())"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", code], env=environment, capture_output=True, text=True
        )
        for _ in range(2)
    )
    (compiled,) = tmp_path.rglob("*.nbi")
    assert "count_rows" in compiled.name
    (line,) = first.stderr.splitlines()
    assert "compiling" in line and not second.stderr
    x = np.random.default_rng(0).normal(size=4097)
    warm = [pe.entropy_interval(x, 4).low for _ in range(jit._INTERPRETED_CALLS + 1)][-1]
    assert float.fromhex(first.stdout) == float.fromhex(second.stdout) == warm
