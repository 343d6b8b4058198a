"""Patterns in which equal values share a rank, and measures of frequencies."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pe_uncertainty as pe
from pe_uncertainty.inference.methods.registry import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@given(st.lists(st.integers(0, 4), min_size=12, max_size=40), st.integers(2, 6), st.integers(1, 2))
def test_patterns_are_the_dense_ranks(x, order, delay):
    windows = np.lib.stride_tricks.sliding_window_view(x, (order - 1) * delay + 1)[:, ::delay]
    codes = pe.ordinal_patterns(x, order, delay, ties="equal")
    expected = [np.unique(window, return_inverse=True)[1] + 1 for window in windows]
    np.testing.assert_array_equal(pe.pattern_ranks(codes, order, ties="equal"), expected)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_aims_at_the_entropy_of_independent_coin_flips(method):
    x = np.random.default_rng(0).integers(0, 2, 30_000)
    truth = 2.75 * np.log(2) / np.log(13)  # 111 has the chance 1/4, and six others 1/8 each.
    found = pe.entropy_interval(x, ties="equal", method=method, rng=0)
    assert abs(found.corrected - truth) < 4 * found.standard_error < 0.02


def test_the_posterior_and_missing_patterns_count_thirteen():
    x = np.random.default_rng(0).integers(0, 2, 3000)
    assert pe.entropy_posterior(x, ties="equal").alpha.shape == (13,)
    assert pe.missing_patterns(x, ties="equal") == pytest.approx(6 / 13)


@pytest.mark.parametrize("measure", ["renyi", "complexity", "fisher", "conditional"])
def test_measures_from_frequencies_equal_those_from_the_series(measure):
    x = np.random.default_rng(0).normal(size=(2, 500)).cumsum(axis=1)
    counts = pe.pattern_counts(x, 4 + (measure == "conditional"))
    expected = pe.measure_interval(x, measure, 4).estimate
    np.testing.assert_allclose(pe.measure_from_frequencies(counts / 7, measure), expected)


@pytest.mark.parametrize(
    "p, measure, message",
    [
        ([1] * 5, "shannon", "each pattern"),
        ([1, 1], "conditional", "at least 6"),
        ([1] * 24, "turning_rate", "order=3"),
        ([1, -1], "shannon", "none below 0"),
        ([0, 0], "shannon", "not all"),
    ],
)
def test_bad_frequencies(p, measure, message):
    with pytest.raises(ValueError, match=message):
        pe.measure_from_frequencies(p, measure)
