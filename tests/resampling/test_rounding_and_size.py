"""Ties with the estimate survive rounding, and a stable interval warns where it is too narrow."""

import warnings

import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.resampling import bootstrap, bootstrap_test, permutation_test

WHOLE = np.array([7.0] * 7 + [8.0] * 3)
OTHER = np.array([7.0] * 4 + [8.0] * 4 + [9.0])
units = pytest.mark.parametrize(
    "unit, offset", [(0.1, 0), (1e-7, 0), (1e9 / 3, 0), (0.1, -0.73), (0.1, 1e3), (0.1, 1e7)]
)


@units
def test_bca_is_the_same_in_any_unit_and_at_any_offset(unit, offset):
    ends = bootstrap(unit * WHOLE + offset, np.mean, rng=0).confidence_interval
    np.testing.assert_allclose((np.array(ends) - offset) / unit, [7.1, 7.6], rtol=1e-6)


@units
def test_a_statistic_that_drops_the_offset(unit, offset):
    def run(a, b):
        spread = bootstrap(b, np.std, rng=0).confidence_interval
        tests = permutation_test((a, b), method="exact"), bootstrap_test((a, b), rng=0)
        return np.array(spread), [test.pvalue for test in tests]

    (spread, pvalues), exact = (
        run(unit * WHOLE[4:] + offset, unit * OTHER + offset),
        run(WHOLE[4:], OTHER),
    )
    np.testing.assert_allclose(spread / unit, exact[0], rtol=1e-5)
    assert pvalues == exact[1]


def warns_of_size(x):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        pe.stable_interval(x, rng=0)
    return any("as few as" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("n", [20, 50, 100])
def test_a_small_heavy_tailed_sample_warns(n):
    quantiles = (np.arange(n) + 0.5) / n
    assert warns_of_size(quantiles ** (-1 / 1.5))


def test_a_sample_at_which_the_level_holds_does_not():
    rng = np.random.default_rng(0)
    assert not warns_of_size(rng.normal(size=100))
    assert not warns_of_size(1 + rng.pareto(1.5, 200))
