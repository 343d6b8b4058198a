"""Shapes, seeds, errors and warnings of `pe.connectivity`."""

import pickle

import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.dependence.measures import COUPLINGS

pytestmark = pytest.mark.filterwarnings("error::pe_uncertainty.UncertaintyWarning")
X, Y = pe.simulate.coupled_ar(3000, 0.8, rng=0)


@pytest.mark.parametrize("measure", COUPLINGS)
@pytest.mark.parametrize("level", [0.95, None])
def test_a_result_prints_pickles_and_draws(measure, level):
    result = pe.connectivity(X, Y, measure, confidence_level=level, rng=0)
    again = pickle.loads(
        pickle.dumps(pe.connectivity(X, Y, measure, confidence_level=level, rng=0))
    )
    assert repr(result) == repr(again) and isinstance(result.estimate, float)
    assert np.array_equal(result.null_distribution, again.null_distribution)
    assert 1 / 200 <= result.pvalue <= 1 and result.null_distribution.shape == (199,)
    assert ("low" in result.to_data_frame()) == (level is not None)
    assert result.plot().has_data()


def test_batches_broadcast_along_any_axis():
    x, y = X.reshape(3, 1, 1000), Y[:2000].reshape(2, 1000)
    result = pe.connectivity(x, y, rng=0)
    assert result.pvalue.shape == result.confidence_interval.low.shape == (3, 2)
    one = pe.connectivity(x[2, 0], y[1], rng=0)
    assert (result.corrected[2, 1], result.pvalue[2, 1]) == (one.corrected, one.pvalue)
    down = pe.connectivity(x[:, 0].T, y[0], axis=0, n_surrogates=0)
    assert np.array_equal(down.estimate, result.estimate[:, 0]) and np.isnan(down.pvalue).all()
    assert result.plot().has_data()


def test_a_scan_is_its_horizons_side_by_side():
    x, y = pe.simulate.coupled_ar(6000, lag=4, rng=0).reshape(2, 2, 3000)
    scan = pe.connectivity(x, y, "transfer_entropy", horizon=range(1, 9), rng=0)
    one = pe.connectivity(x, y, "transfer_entropy", horizon=4, rng=0)
    assert np.array_equal(scan.net[:, 3], one.net) and np.array_equal(scan.pvalue[:, 3], one.pvalue)
    assert (scan.corrected.argmax(axis=1) == 3).all()
    assert (scan.adjusted_pvalue >= scan.pvalue).all() and (
        scan.adjusted_pvalue > scan.pvalue
    ).any()
    assert scan.to_data_frame().horizon.tolist() == 2 * [*range(1, 9)] and scan.plot().has_data()


def test_wsmi_is_tested_upward_unless_asked():
    x, y = X, X + pe.simulate.ar1(3000, 0.5, rng=1)
    assert pe.connectivity(x, y, rng=0).pvalue > 0.9
    assert pe.connectivity(x, y, alternative="two-sided", rng=0).pvalue < 0.02
    assert pe.connectivity(x, -y, "pattern_dependence", rng=0).pvalue < 0.02


def test_missing_values():
    y = np.array([Y, Y])
    y[1, 2900] = np.nan
    with pytest.raises(ValueError, match=r"y\[1, 2900\] is NaN"):
        pe.connectivity(X, y)
    table = pe.connectivity(X, y, nan_policy="propagate").to_data_frame()
    assert table.drop(columns=["series", "n_patterns"]).isna().mean(axis=1).tolist() == [0, 1]
    assert pe.connectivity(X, y, nan_policy="omit").n_patterns.tolist() == [2998, 2995]


def test_series_that_never_overlap_give_no_result():
    x, y = np.where(np.arange(3000) < 1500, [X, Y * np.nan], [X * np.nan, Y])
    with pytest.warns(pe.FewWindowsWarning, match="no result"):
        result = pe.connectivity(x, y, nan_policy="omit")
    assert np.isnan([result.estimate, result.pvalue, *result.confidence_interval]).all()


@pytest.mark.parametrize(
    ("args", "options", "message"),
    [
        ((X, Y[1:]), {}, "3000 samples and y has 2999"),
        ((X, np.ones(3000)), {}, "y is flat"),
        (([X, 0 * X], Y), {"ties": "random"}, r"x\[1\] is flat"),
        (([X, X], [Y, Y, Y]), {}, "do not match"),
        ((X, Y, "coherence"), {}, "measure must be one of"),
        ((X, Y, "wsmi", 7), {}, "GB of memory.*at most 6"),
        ((X, Y, "smi", 20), {}, "GB of memory"),
        ((X, Y, "transfer_entropy", 6), {}, "at most 5"),
        ((X, Y), {"horizon": 2}, "transfer_entropy"),
        ((X, Y, "transfer_entropy"), {"horizon": 0}, "at least 1"),
        ((X, Y, "transfer_entropy"), {"horizon": [1, 2.5]}, "whole number"),
        ((X, Y, "transfer_entropy"), {"horizon": []}, "empty"),
        ((X, Y, "transfer_entropy"), {"horizon": 2998}, "too long"),
        ((X, Y), {"n_surrogates": -1}, "at least 0"),
        ((X, Y), {"n_surrogates": 10**12}, "Lower n_surrogates"),
        ((X, Y), {"confidence_level": 95}, "0.95 for 95%"),
    ],
)
def test_errors_say_the_fix(args, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pe.connectivity(*args, **options)


@pytest.mark.parametrize(
    ("n", "options", "kind", "message"),
    [
        (2000, {"order": 4}, pe.FewWindowsWarning, "576 cells"),
        (500, {"measure": "transfer_entropy"}, pe.FewWindowsWarning, "108 cells"),
        (3, {}, pe.FewWindowsWarning, "36 cells"),
        (500, {}, pe.CalibrationWarning, "too few windows to show slow changes"),
        (2000, {"n_surrogates": 18}, pe.CalibrationWarning, "at least 19"),
    ],
)
def test_warnings(n, options, kind, message):
    with pytest.warns(kind, match=message):
        pe.connectivity(X[:n], Y[:n], **options)
