"""What every interval method owes its callers."""

import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.inference.methods.registry import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
every_method = pytest.mark.parametrize("method", METHODS)
WALKS = np.random.default_rng(0).normal(size=(2, 3, 1502)).cumsum(axis=-1)
NOISE = np.random.default_rng(1).normal(size=5000)


def plain_pseudo_values(x):
    blocks = np.array([np.bincount(b, minlength=6) for b in pe.ordinal_patterns(x).reshape(10, -1)])
    total = blocks.sum(axis=0)
    return 10 * stats.entropy(total, base=6) - 9 * stats.entropy(total - blocks, base=6, axis=1)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_jackknife_is_a_t_test_on_pseudo_values(alternative):
    x, y = WALKS[0, 0], WALKS[0, 1, :702]
    a, b = plain_pseudo_values(x), plain_pseudo_values(y)
    interval = pe.entropy_interval(x, method="jackknife").confidence_interval
    assert interval == pytest.approx(stats.ttest_1samp(a, 0).confidence_interval())
    welch = stats.ttest_ind(a, b, equal_var=False, alternative=alternative)
    ours = pe.compare_entropy(x, y, method="jackknife", alternative=alternative)
    assert ours.pvalue == pytest.approx(welch.pvalue)
    assert ours.confidence_interval == pytest.approx(np.clip(welch.confidence_interval(), -1, 1))


@every_method
def test_a_batch_is_its_rows_and_a_seed_is_its_result(method):
    state = np.random.get_state()[1].copy()  # noqa: NPY002
    one, two = (pe.entropy_interval(WALKS, method=method, rng=3, n_jobs=n) for n in (1, 2))
    pd.testing.assert_frame_equal(one.to_data_frame(), two.to_data_frame(), check_exact=True)
    assert one.entropy.shape == one.confidence_interval.low.shape == one.mse.shape == (2, 3)
    first = pe.entropy_interval(WALKS[0, 0], method=method, rng=3, n_jobs=2)
    assert first.confidence_interval.low == pytest.approx(one.confidence_interval.low[0, 0])
    assert isinstance(first.entropy, float) and isinstance(first.n_patterns, int)
    assert np.array_equal(np.random.get_state()[1], state)  # noqa: NPY002


@every_method
def test_missing_values(method):
    x = WALKS[0].copy()
    x[1, 100], x[2] = np.nan, np.nan
    omitted = pe.entropy_interval(x, method=method, nan_policy="omit", rng=0)
    assert np.isnan(omitted.confidence_interval.low).tolist() == [False, False, True]
    assert 0 < omitted.n_patterns[0] - omitted.n_patterns[1] <= 3
    spread = pe.compare_entropy(x, NOISE, method=method, nan_policy="propagate", rng=0)
    assert np.isnan(spread.pvalue).tolist() == [False, True, True]


@every_method
@pytest.mark.parametrize("x", [np.ones(300), np.arange(300) % 2, [1, 3, 2], NOISE[:7], NOISE])
def test_degenerate_series_give_ordered_finite_intervals(method, x):
    with np.errstate(all="raise", under="ignore"):
        result = pe.entropy_interval(x, method=method, rng=0)
        same = pe.compare_entropy(x, x, method=method, rng=0)
    low, high = result.confidence_interval
    assert 0 <= low <= high <= 1 and 0 <= result.corrected <= 1
    assert 0.05 < same.pvalue <= 1  # A series does not differ from itself.
    result.plot()


@every_method
def test_a_real_difference_is_found_on_the_right_side(method):
    walk = WALKS.reshape(-1)[:1502]
    less, greater, both = (
        pe.compare_entropy(walk, NOISE, 3, method=method, alternative=side, rng=0)
        for side in ("less", "greater", "two-sided")
    )
    assert 0 < less.pvalue < both.pvalue < 0.02 and greater.pvalue > 0.98
    assert less.confidence_interval.low == -1 and greater.confidence_interval.high == 1
    assert less.confidence_interval.high < both.confidence_interval.high < 0
    assert both.difference == both.entropy_x - both.entropy_y


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"bayes"}))
def test_high_orders(method):
    x = pe.simulate.logistic(5000, rng=0)
    result = pe.entropy_interval(x, 12, method=method, n_resamples=100, rng=0)
    assert result.entropy == pytest.approx(pe.permutation_entropy(x, 12), abs=1e-13)
    assert 0 < result.confidence_interval.high - result.confidence_interval.low < 0.02


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "magic"}, "method must be one of 'auto'"),
        ({"confidence_level": 95}, "0.95 for 95%"),
        ({"confidence_level": np.nan}, "confidence_level must be finite"),
        ({"method": "markov", "n_resamples": 10}, "Use at least 39"),
        ({"method": "markov", "n_resamples": 10**13}, "GB of memory"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        pe.entropy_interval(NOISE, **options)
    with pytest.raises(ValueError, match=message):
        pe.compare_entropy(NOISE, NOISE, **options)


def test_comparisons_name_the_faulty_side():
    with pytest.raises(ValueError, match=r"y\[1\] is NaN"):
        pe.compare_entropy(NOISE, [1, np.nan, 2, 3])
    with pytest.raises(ValueError, match="compare_pairs"):
        pe.compare_entropy(WALKS[0], WALKS[0, :2])
    with pytest.raises(ValueError, match=r"xs\['b'\] is too short"):
        pe.compare_pairs({"a": NOISE, "b": [1, 2]})
    with pytest.raises(ValueError, match="xs must be a set of series"):
        pe.compare_pairs(NOISE)


def test_pairs_are_the_single_comparisons_corrected():
    series = {"<a>": WALKS[0, 0], "b": WALKS[0, 1, :900], "c": NOISE}
    result = pe.compare_pairs(series, correction="bonferroni")
    for (i, x), (j, y) in [((0, "<a>"), (2, "c")), ((2, "c"), (1, "b"))]:
        single = pe.compare_entropy(series[x], series[y])
        assert result.pvalue[i, j] == pytest.approx(3 * single.pvalue)
        assert result.difference[i, j] == pytest.approx(single.difference)
        assert result.confidence_interval.low[i, j] == pytest.approx(single.confidence_interval.low)
    assert len(result.to_data_frame()) == 3 and "&lt;a&gt;" in result._repr_html_()
    frame = pd.DataFrame(WALKS[0].T, columns=list("pqr"))
    across = pe.compare_pairs(frame, WALKS[1, :2].T, axis=0)
    assert across.pvalue.shape == (3, 2) and across.x_labels == ("p", "q", "r")


def test_pairs_warn_when_no_replicate_count_could_reach_the_level():
    with pytest.warns(pe.CalibrationWarning, match="Use at least 599"):
        pe.compare_pairs(WALKS.reshape(6, -1), method="markov", n_resamples=100, rng=0)


@pytest.mark.parametrize(
    "make",
    [
        lambda: pe.entropy_interval(NOISE, method="markov", rng=0),
        lambda: pe.entropy_interval(WALKS),
        lambda: pe.compare_entropy(WALKS, NOISE),
        lambda: pe.compare_pairs(WALKS[0]),
    ],
)
def test_results_are_frozen_and_pickle_print_and_plot(make):
    result = make()
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    assert len(repr(result)) < 1500 and "<table" in result._repr_html_()
    assert result.plot().has_data()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.method = "other"
