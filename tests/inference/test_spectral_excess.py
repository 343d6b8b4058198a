"""The entropy that the spectrum implies, and the excess over it."""

import pickle

import numpy as np
import pytest
from scipy import linalg, special, stats

import pe_uncertainty as pe
from pe_uncertainty import simulate
from pe_uncertainty.inference.methods import gaussian

X, Y = simulate.eeg(3000, rng=0), simulate.henon(2000, rng=0)


def test_order_three_follows_the_arcsine_law():
    steps = np.diff(X)
    r = 2 * (steps[1:] @ steps[:-1]) / (steps[1:] @ steps[1:] + steps[:-1] @ steps[:-1])
    monotone = 1 / 4 + np.arcsin(r) / (2 * np.pi)
    p = [monotone] * 2 + [(1 - 2 * monotone) / 4] * 4
    result = pe.spectral_excess(X)
    assert result.expected == pytest.approx(stats.entropy(p) / np.log(6))
    assert result.entropy == pytest.approx(pe.permutation_entropy(X))
    assert result.excess == pytest.approx(result.entropy - result.expected)


@pytest.mark.parametrize("order", [4, 5, 6])
@pytest.mark.parametrize("width", [1, 3])
def test_the_integral_agrees_with_simulation(order, width):
    values = linalg.toeplitz(np.exp(-((np.arange(order) / width) ** 2)))
    steps = np.diff(np.diff(values, axis=0), axis=1)[None]
    exact, drawn = gaussian.gaussian_frequencies(steps)[0], gaussian._simulated(steps)[0]
    assert exact.sum() == pytest.approx(1, abs=1e-6)
    assert np.all(np.abs(exact - drawn) < 5 * np.sqrt((exact + 1e-6) / 2**19))


def test_order_seven_gives_the_entropy_of_a_long_gaussian_run():
    result = pe.spectral_excess(simulate.ar1(200_000, rng=0), 7)
    assert abs(result.corrected) < 4 * result.standard_error < 0.003


@pytest.mark.parametrize("name", ["white", "ar1", "walk", "pink", "alpha"])
@pytest.mark.parametrize(("order", "delay"), [(3, 1), (4, 3)])
def test_the_interval_holds_zero_on_gaussian_processes(name, order, delay):
    rng = np.random.default_rng(order)
    x = [simulate.CALIBRATION_PROCESSES[name](1000, rng=rng) for _ in range(200)]
    result = pe.spectral_excess(x, order, delay, n_jobs=1)
    low, high = result.confidence_interval
    missed = (low > 0) | (high < 0)
    assert missed.sum() <= stats.binom.ppf(0.999, 200, 0.05)
    assert np.array_equal(missed, result.pvalue < 0.05)


def test_a_difference_is_split_into_two_parts_that_add_up():
    both, x, y = pe.spectral_excess(X, 4, y=Y), pe.spectral_excess(X, 4), pe.spectral_excess(Y, 4)
    assert both.entropy == pytest.approx(pe.compare_entropy(X, Y, 4).estimate)
    assert both.expected == pytest.approx(x.expected - y.expected)
    assert both.expected + both.excess == pytest.approx(both.entropy)
    assert both.standard_error == pytest.approx(np.hypot(x.standard_error, y.standard_error))
    assert both.pvalue < 1e-6 and len(both.plot().get_yticklabels()) == 2
    assert "x − y" in repr(pickle.loads(pickle.dumps(both)))
    batch = pe.spectral_excess(np.array([[X, -X]] * 3), 4, y=Y)
    assert np.allclose(batch.excess, np.full((3, 2), both.excess)) and batch.plot().has_data()


def test_unit_offset_and_dtype_do_not_matter():
    counts = np.round(1e4 * X).astype(np.int64)
    plain = pe.spectral_excess(counts * 1.0).excess
    for x in (counts + 2**62, counts * 1e-300, counts * 1e300, counts.astype(">f4")):
        assert pe.spectral_excess(x).excess == pytest.approx(plain)


def test_no_step_crosses_a_gap():
    x = np.r_[X[:1500], np.nan, X[1500:]]
    lifted = x + 1e3 * (np.arange(x.size) > 1500)
    found = pe.spectral_excess([x, lifted], nan_policy="omit")
    assert found.expected[0] == pytest.approx(found.expected[1])
    masked = np.ma.array(np.nan_to_num(x, nan=np.inf), mask=np.isnan(x))
    assert pe.spectral_excess(masked, nan_policy="omit").expected == found.expected[0]
    assert np.isnan(pe.spectral_excess(x, nan_policy="propagate").pvalue)
    with pytest.raises(ValueError, match=r"y\[1500\] is NaN"):
        pe.spectral_excess(X, y=x)


def test_ties_warn_once_they_matter():
    x = np.round(6 * simulate.white_noise(5000, rng=0))  # 5% of neighbours are equal.
    with pytest.warns(pe.TiesWarning, match='ties="random"'):
        pe.spectral_excess(x)
    result = pe.spectral_excess(x, ties="random", rng=0)
    assert abs(result.corrected) < special.stdtrit(9, 0.9995) * result.standard_error


def test_degenerate_series():
    tone = pe.spectral_excess(np.sin(np.arange(5000) / 3), 5)
    assert abs(tone.excess) < 0.002  # A tone of random height and phase is a Gaussian process.
    with pytest.warns(pe.FlatStretchWarning):
        assert np.isnan(pe.spectral_excess(np.ones(500)).excess)
    with pytest.raises(ValueError, match="infinite"):
        pe.spectral_excess(np.r_[X, np.inf])
    with pytest.raises(ValueError, match="no equal values"):
        pe.spectral_excess(X, ties="equal")


def test_long_memory_that_only_the_entropy_shows_widens_the_excess():
    x = np.array([simulate.lasting_alpha(48_000, rng=seed) for seed in range(10)])
    with pytest.warns(pe.CalibrationWarning, match="long memory"):
        found = pe.spectral_excess(x)
    plain = pe.spectral_excess(x, method="jackknife")
    assert np.median(found.standard_error / plain.standard_error) > 1.5
