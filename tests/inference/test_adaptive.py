"""The default on the cases that defeat "calibrated". Bounds are targets less three errors."""

import warnings

import numpy as np
import pytest

import pe_uncertainty as pe

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
PROCESSES, sim = pe.simulate.CALIBRATION_PROCESSES, pe.simulate


def draw(process, runs, n, seed=0):
    rng = np.random.default_rng(seed)
    return np.array([process(n, rng=rng) for _ in range(runs)])


def at_least(happened, rate):
    return np.mean(happened) > rate - 3 * np.sqrt(rate * (1 - rate) / len(happened))


def holds(result, truth):
    low, high = result.confidence_interval
    return (low <= truth) & (truth <= high)


def test_long_memory_is_covered_and_flagged():
    x = draw(sim.lasting_alpha, 200, 48_000)
    truth, auto = pe.pooled_entropy(x, 4).estimate, pe.entropy_interval(x, 4)
    assert at_least(holds(auto, truth), 0.85) and at_least(auto.flags == "memory", 0.8)
    assert np.mean(holds(pe.entropy_interval(x, 4, method="calibrated"), truth)) < 0.75
    for part in (x, x[:, :9600]):
        found = pe.entropy_interval(part, 4, method="long_memory")
        assert at_least(holds(found, truth), 0.9) and set(found.flags) == {""}


@pytest.mark.parametrize("name", ["ar1", "bursts"])
def test_short_memory_pays_little_for_it(name):
    found = pe.entropy_interval(draw(PROCESSES[name], 200, 48_000), 4)
    width = np.diff(found.confidence_interval, axis=0).mean() / (3.92 * found.estimate.std())
    assert width < 1.25 and at_least(found.flags == "", 0.93)


def test_drift_warns_even_in_a_large_batch_and_chance_does_not():
    x = draw(PROCESSES["bursts"], 200, 2000)
    with warnings.catch_warnings(action="error"):
        assert "memory" in pe.entropy_interval(x).flags
    x[0] += np.linspace(0, 3, 2000) ** 2 * sim.white_noise(2000, rng=1) * (np.arange(2000) > 1000)
    with pytest.warns(pe.CalibrationWarning, match="long memory or drift"):
        assert pe.entropy_interval(x).flags[0] == "memory"


@pytest.mark.parametrize("name", PROCESSES)
def test_250_samples_hold_without_a_warning(name):
    truth = 1 if name == "white" else pe.permutation_entropy(PROCESSES[name](10**6, rng=1))
    found = pe.entropy_interval(draw(PROCESSES[name], 400, 250))
    assert at_least(holds(found, truth), 0.92) and at_least(found.flags == "", 0.97)


def test_too_few_windows_for_any_method_are_flagged():
    x = sim.ar1(300, rng=0)
    assert pe.entropy_interval(x[:80]).flags == pe.entropy_interval(x, 3, 50).flags == "short"


@pytest.mark.parametrize(
    ("process", "n", "options"),
    [
        (sim.coarse, 5000, {"order": 3, "ties": "omit"}),
        (sim.coarse, 5000, {"order": 3, "ties": "omit", "measure": "turning_rate"}),
        (sim.oversampled, 2000, {"order": 4, "measure": "weighted"}),
    ],
)
def test_rare_patterns_and_balanced_weights(process, n, options):
    x = draw(process, 200, n)
    truth = pe.entropy_interval(process(10**6, rng=1), **options).estimate
    found = pe.entropy_interval(x, **options)
    assert at_least(holds(found, truth), 0.92) and at_least(found.flags == "", 0.9)
    assert np.mean(holds(pe.entropy_interval(x, method="calibrated", **options), truth)) < 0.7


def test_a_weighted_measure_of_bursts_is_flagged():
    for process, flagged in ((PROCESSES["bursts"], True), (sim.spindles, True), (sim.eeg, False)):
        flags = pe.measure_interval(draw(process, 100, 9000), "weighted", 4).flags
        assert at_least([("bursts" in words) == flagged for words in flags], 0.95)


def test_the_distance_of_nearly_equal_series_has_an_interval():
    x, y = draw(sim.ar1, 200, 2000), draw(sim.ar1, 200, 2000, seed=1)
    found = pe.measure_interval(x, "jensen_shannon", 4, y=y)
    assert (found.confidence_interval.high > 0).all() and at_least(holds(found, 0), 0.95)


def test_a_longer_second_series_adds_power_and_keeps_the_level():
    x, y = draw(sim.ar1, 400, 1000), draw(sim.ar1, 400, 20_000, seed=1)
    other = x[:, 1:] + 0.2 * x[:, :-1]
    lengths = (1000, 5000, 20_000)
    power = [np.mean(pe.compare_entropy(other, y[:, :n]).pvalue <= 0.05) for n in lengths]
    assert power == sorted(power) and power[0] < power[-1] - 0.1
    assert at_least(pe.compare_entropy(x, y).pvalue > 0.05, 0.95)


@pytest.mark.parametrize("method", ["auto", "calibrated", "jackknife"])
def test_paired_channels_keep_the_level(method):
    source = draw(sim.eeg, 600, 3000)
    x, y = source + 0.05 * np.random.default_rng(1).normal(size=(2, *source.shape))
    apart, paired = (pe.compare_entropy(x, y, 4, method=method, paired=p) for p in (False, True))
    assert at_least(paired.pvalue > 0.1, 0.9) and at_least(paired.pvalue <= 0.1, 0.07)
    assert np.mean(apart.pvalue <= 0.1) < 0.02
    np.testing.assert_allclose(paired.corrected, apart.corrected, atol=1e-12)


def test_paired_input():
    x = draw(sim.ar1, 3, 2000)
    x[1, 100:300], x[2] = np.nan, np.nan
    found = pe.compare_entropy(x, x[0], paired=True, nan_policy="omit", measure="weighted")
    assert found.pvalue[0] == 1 and 0 < found.pvalue[1] < 1 and np.isnan(found.pvalue[2])
    with pytest.raises(ValueError, match="2000 and 1999 samples"):
        pe.compare_entropy(x[0], x[0, 1:], paired=True)
    with pytest.raises(ValueError, match="independent"):
        pe.compare_entropy(x[0], x[0], paired=True, method="markov")


@pytest.mark.parametrize(
    ("process", "truth"), [(sim.random_walk, 2.5 / np.log2(6)), (sim.white_noise, 1)]
)
def test_the_band_holds_for_all_frames_at_once(process, truth):
    x = draw(process, 200, 20_000)
    each, together = (
        pe.rolling_entropy(x, window=1000, step=250, simultaneous=choice)
        for choice in (False, True)
    )
    assert at_least(holds(together, truth).all(axis=1), 0.95)
    assert np.mean(holds(each, truth).all(axis=1)) < 0.5 and together.confidence_level == 0.95


@pytest.mark.parametrize(("order", "window"), [(3, 40_000), (7, 1000), (8, 17_000)])
@pytest.mark.parametrize("measure", ["shannon", "renyi", "fisher"])
def test_a_frame_gets_the_result_of_its_samples(order, window, measure):
    x, options = sim.logistic(window + 500, rng=0), {"order": order, "measure": measure}
    rolling = pe.rolling_entropy(x, window=window, step=500, **options).confidence_interval
    alone = pe.entropy_interval(x[500:], **options).confidence_interval
    np.testing.assert_allclose(np.array(rolling)[:, 1], alone, rtol=1e-8)


def test_stationarity_warns_of_slow_rhythms_alone():
    def outcomes(process, window):
        for x in draw(process, 100, 5000):
            with warnings.catch_warnings(record=True, action="always") as caught:
                found = pe.stationarity_test(x, 4, window=window, n_resamples=19, rng=0)
            yield found.pvalue <= 0.05, bool(caught)

    for process in (PROCESSES["bursts"], sim.oversampled):
        rejected, warned = np.array(list(outcomes(process, 250))).T
        assert rejected.mean() > 0.15 and at_least(~rejected | warned, 0.95)
    # A steady rhythm is warned of in the 5% of runs that reject it, and in 2% for its score.
    for process, window in ((sim.ar1, 250), (sim.eeg, 1250)):
        assert at_least([not warned for _, warned in outcomes(process, window)], 0.93)
