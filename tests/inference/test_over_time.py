"""Rolling windows, scans, and the tests of stationarity and independence."""

import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
X = np.random.default_rng(0).normal(size=(2, 2500)).cumsum(axis=1)


def fields(result):
    return np.array([result.entropy, result.bias, *result.confidence_interval, result.n_patterns])


@pytest.mark.parametrize(
    ("method", "order"),
    [
        ("adaptive", 3),
        ("adaptive", 9),
        ("scale_free", 3),
        ("jackknife", 4),
        ("asymptotic", 3),
        ("bayes", 3),
    ],
)
@pytest.mark.parametrize("nan_policy", ["omit", "propagate"])
def test_each_window_gets_what_its_samples_would_get_alone(method, order, nan_policy):
    x = X.copy()
    x[1, 900:1700], x[0, 77] = np.nan, np.nan
    options = dict(method=method, nan_policy=nan_policy)
    rolling = pe.rolling_entropy(x, order, 2, window=600, step=77, **options)
    frames = np.lib.stride_tricks.sliding_window_view(x, 600, axis=1)[:, ::77]
    alone = pe.entropy_interval(frames, order, 2, **options)
    np.testing.assert_allclose(fields(rolling), fields(alone), rtol=1e-9, atol=1e-12)
    assert np.isnan(rolling.entropy[1]).any() and not np.isnan(rolling.entropy[1]).all()


def test_rolling_bootstraps_tables_and_plots():
    one, two = (
        pe.rolling_entropy(X, window=1000, method="markov", rng=0, n_jobs=n) for n in (1, 2)
    )
    assert np.array_equal(one.distribution, two.distribution)
    assert one.entropy[1, 1] == pytest.approx(pe.permutation_entropy(X[1, 1000:2000]))
    table = one.to_data_frame()
    assert table[["series", "start", "stop"]].to_numpy()[1].tolist() == [0, 1000, 2000]
    assert len(one.plot().lines) == 2
    assert pe.rolling_entropy(X[0], window=500, method="bayes").plot_posterior().has_data()


def test_scans_equal_single_calls():
    by_delay = pe.entropy_scan(X.T, delays=[1, 7], axis=0)
    np.testing.assert_allclose(fields(by_delay)[..., 1], fields(pe.entropy_interval(X, 3, 7)))
    by_scale = pe.entropy_scan(X, scales=[1, 3])
    coarse = pd.DataFrame(X.T).rolling(3).mean().to_numpy()[2::3].T
    np.testing.assert_allclose(fields(by_scale)[..., 1], fields(pe.entropy_interval(coarse)))
    assert by_scale.to_data_frame()["scale"].tolist() == [1, 3, 1, 3]


@pytest.mark.parametrize("subject", [1, 3])
def test_stationarity_finds_the_closing_of_the_eyes(subject, data_dir):
    halves = [raw.get_data("Oz..")[0, :-128] for raw in pe.datasets.eyes_open_closed(subject)]
    assert pe.stationarity_test(np.concatenate(halves), 4, window=1600, rng=0).pvalue <= 0.01


def test_the_statistics_are_what_the_pages_say():
    x = X[0, :1202]
    halves = [pe.permutation_entropy(x[:602]), pe.permutation_entropy(x[600:])]
    assert pe.stationarity_test(x, window=600, rng=0).statistic == pytest.approx(np.std(halves))
    result = pe.independence_test(x, rng=0)
    assert result.statistic == pytest.approx(1200 * np.log(6) * (1 - pe.permutation_entropy(x)))
    assert result.pvalue == 1 / 1000


@pytest.mark.parametrize(
    "test",
    [pe.independence_test, lambda x, **options: pe.stationarity_test(x, window=500, **options)],
)
def test_seeds_threads_and_gaps(test):
    x = np.diff(X)
    x[1, 50] = np.nan
    one, two = (test(x, n_resamples=300, nan_policy="omit", rng=0, n_jobs=n) for n in (1, 2))
    assert np.array_equal(one.null_distribution, two.null_distribution)
    assert np.isfinite(one.pvalue).all()
    assert np.isnan(test(x, n_resamples=9, nan_policy="propagate").pvalue).tolist() == [False, True]


def test_the_asymptotic_law_warns_of_ties():
    with pytest.warns(pe.CalibrationWarning, match="ties"):
        pe.independence_test(np.diff(X[0]).round(), method="asymptotic")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: pe.rolling_entropy(X, window=3000),
            r"window \(in samples\) must be between 3 and 2500",
        ),
        (lambda: pe.rolling_entropy(X, window=100, step=0), "step"),
        (lambda: pe.rolling_entropy(X[0], window=600).plot_posterior(), "bayes"),
        (
            lambda: pe.stationarity_test(
                np.r_[X[0, :20], [np.nan] * 3000], window=100, nan_policy="omit"
            ),
            "too few patterns",
        ),
        (lambda: pe.stationarity_test(X, window=2000), "half the series"),
        (lambda: pe.independence_test(X, 4, method="asymptotic"), "orders 2 and 3"),
        (lambda: pe.entropy_scan(X), "either delays or scales"),
        (lambda: pe.entropy_scan(X, scales=[1000]), "each scale must be between 1 and 833"),
        (lambda: pe.entropy_scan(np.r_[X[0], np.nan], scales=[3]), r"x\[2500\] is NaN"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
