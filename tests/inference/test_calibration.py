"""A small seeded version of the calibration study. Bounds are its targets less three errors."""

import functools
import warnings

import numpy as np
import pytest

import pe_uncertainty as pe

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
PROCESSES = pe.simulate.CALIBRATION_PROCESSES
SETTINGS = [(3, 1, 1000), (4, 1, 4097), (4, 4, 4097), (6, 1, 4097)]
RUNS = 500


def three_errors(rate, n=RUNS):
    return 3 * np.sqrt(rate * (1 - rate) / n)


@functools.lru_cache(maxsize=1)
def simulate(name):
    rng = np.random.default_rng(list(name.encode()))
    runs = np.array([PROCESSES[name](4097, rng=rng) for _ in range(RUNS)])
    return runs, PROCESSES[name](2_000_000, rng=rng)


def truth(name, order, delay=1):
    return 1.0 if name == "white" else pe.permutation_entropy(simulate(name)[1], order, delay)


def coverage(result, value):
    low, high = result.confidence_interval
    return np.mean((low <= value) & (value <= high))


@pytest.mark.parametrize("name", PROCESSES)
def test_the_default_keeps_its_level_and_its_width(name):
    for order, delay, n in SETTINGS:
        x, value = simulate(name)[0][:, :n], truth(name, order, delay)
        result = pe.entropy_interval(x, order, delay, confidence_level=0.9)
        assert coverage(result, value) > 0.86 - three_errors(0.86)
        if value < 0.99:
            width = np.diff(result.confidence_interval, axis=0).mean() / (
                3.29 * result.entropy.std()
            )
            assert width < 1.25 * (1 + 3 / np.sqrt(2 * RUNS))
        for other in (np.roll(x, 1, axis=0), np.roll(x, 1, axis=0)[:, : n // 2]):
            size = np.mean(pe.compare_entropy(x, other, order, delay).pvalue <= 0.05)
            assert size < 0.07 + three_errors(0.07)


@pytest.mark.parametrize("method", ["jackknife", "markov", "block", "asymptotic"])
def test_named_methods_are_right_on_a_random_walk(method):
    x = np.random.default_rng(0).normal(size=(RUNS, 2000)).cumsum(axis=1)
    options = dict(method=method, confidence_level=0.9, n_resamples=299, rng=0)
    found = coverage(pe.entropy_interval(x, **options), 2.5 / np.log2(6))
    assert abs(found - 0.9) < three_errors(0.9)


def test_the_default_holds_with_about_one_window_per_pattern():
    result = pe.entropy_interval(simulate("ar1")[0][:, :1000], 6, confidence_level=0.9)
    assert coverage(result, truth("ar1", 6)) > 0.86 - three_errors(0.86)


def test_calibrated_warns_below_750_windows():
    x = pe.simulate.eeg(752, bursts=True, rng=0)
    with warnings.catch_warnings(action="error"):
        pe.entropy_interval(x, method="calibrated")
    with pytest.warns(pe.CalibrationWarning, match="too few windows"):
        pe.entropy_interval(x[1:], method="calibrated")


@pytest.mark.parametrize("name", ["white", "ar1", "alpha"])
def test_stationarity_keeps_its_level(name):
    result = pe.stationarity_test(simulate(name)[0], 4, window=500, n_resamples=99, rng=0)
    assert abs(np.mean(result.pvalue <= 0.05) - 0.05) < three_errors(0.05)


@pytest.mark.parametrize("ties", ["first", "random", "omit"])
def test_shuffling_keeps_its_level_with_ties(ties):
    dice = np.random.default_rng(0).integers(0, 6, (RUNS, 150))
    result = pe.independence_test(dice, n_resamples=19, ties=ties, rng=0)
    assert abs(np.mean(result.pvalue <= 0.1) - 0.1) < three_errors(0.1)


@pytest.mark.parametrize(("order", "delay"), [(2, 1), (3, 1), (3, 2)])
def test_the_asymptotic_law_keeps_its_level(order, delay):
    noise = np.random.default_rng(0).standard_cauchy((4000, 1500))
    result = pe.independence_test(noise, order, delay, method="asymptotic")
    assert abs(np.mean(result.pvalue <= 0.05) - 0.05) < three_errors(0.05, 4000)


@pytest.mark.parametrize("measure", ["weighted", "renyi", "tsallis", "complexity", "conditional"])
def test_other_measures_keep_their_level(measure):
    runs, long = simulate("ar1")
    value = pe.measure_interval(long, measure).estimate
    options = {"measure": measure, "confidence_level": 0.9}
    found = coverage(pe.measure_interval(runs, method="calibrated", **options), value)
    assert abs(found - 0.9) < three_errors(0.9)
    result = pe.measure_interval(runs, **options)
    width = np.diff(result.confidence_interval, axis=0).mean() / (3.29 * result.estimate.std())
    assert coverage(result, value) > 0.9 - three_errors(0.9) and width < 1.25
