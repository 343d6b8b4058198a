"""Entropy across trials, and its cluster test."""

import pickle
import warnings

import mne
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.ordinal.catalogue import MEASURES

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
NAMES = ["F3", "F4", "C3", "C4", "P3", "P4", "O1", "O2"]
FRAMES = {"window": 0.2, "step": 0.05}


def make_epochs(n_trials=40, effect=0.0, seed=0, names=NAMES):
    """Trials from −0.4 s; in the targets a rhythm comes at the last four channels, at 0.2–0.6 s."""
    rng, times = np.random.default_rng(seed), np.arange(-40, 80) / 100
    data = rng.normal(size=(n_trials, len(names), 120))
    rhythm = np.sin(2 * np.pi * (6 * times + rng.random((n_trials // 2, 1, 1))))
    data[::2, -4:] += effect * rhythm * ((times > 0.2) & (times < 0.6))
    events = np.column_stack(
        [200 * np.arange(n_trials), [0] * n_trials, np.arange(n_trials) % 2 + 1]
    )
    info, event_id = mne.create_info(list(names), 100, "eeg"), {"target": 1, "standard": 2}
    return mne.EpochsArray(data, info, events, -0.4, event_id, verbose="error")


def test_a_frame_pools_the_trials(plain_entropy):
    epochs = make_epochs()
    result = pe.eeg.rolling(epochs, 3, 2, **FRAMES)
    assert set(result.times) <= set(epochs.times) and result.times[0] == pytest.approx(-0.3)
    expected = plain_entropy(epochs.get_data()[:, 5, 15:35], 3, 2)
    assert (result.entropy[5, 3], result.n_patterns[5, 3]) == pytest.approx(expected)
    assert list(result.to_data_frame())[-2:] == ["condition", "estimate"]


@pytest.mark.parametrize("measure", [*MEASURES, np.max])
def test_every_measure_has_the_interval_of_pooled_epochs(measure):
    epochs = make_epochs(100, 3, names=NAMES[:2])
    result = pe.eeg.rolling(epochs, window=0.3, measure=measure)
    expected = pe.eeg.entropy(epochs, tmin=0.2, tmax=0.49, measure=measure)
    np.testing.assert_allclose(
        np.array(result.confidence_interval)[..., 2], expected.confidence_interval
    )
    test = pe.eeg.rolling(epochs, window=0.3, measure=measure, baseline=(None, 0), n_resamples=20)
    assert np.isfinite(test.statistic[:, 2:]).all() and np.isnan(test.statistic[:, :2]).all()


def test_the_interval_resamples_trials_and_not_windows():
    one = make_epochs(2).get_data()[:1].repeat(10, axis=0)
    copies = mne.EpochsArray(one, mne.create_info(NAMES, 100, "eeg"), verbose="error")
    assert pe.eeg.rolling(copies, method="jackknife", **FRAMES).standard_error.max() < 1e-12


@pytest.mark.parametrize(
    "test", [{"conditions": ("target", "standard")}, {"baseline": (None, 0), "condition": "target"}]
)
def test_finds_an_effect_where_it_is(test):
    result = pe.eeg.rolling(make_epochs(60, 5), n_resamples=200, rng=0, **FRAMES, **test)
    during = np.abs(result.times - 0.4) < 0.11
    assert (
        result.significant[4:, during].all() and not result.significant[:, result.times < 0].any()
    )
    first = result.clusters().iloc[0]
    assert first["mass"] < 0 and first["pvalue"] <= 0.01 and "O1" in first["channels"]
    assert (result.confidence_interval.high[4:, during] < 0).all()
    assert result.to_data_frame()["significant"].sum() == result.significant.sum()
    assert result.plot().get_ylabel() == "channel"
    assert "difference" in result.plot(picks="O1").get_ylabel()


def test_the_statistic_is_welchs_for_a_plain_mean():
    epochs = make_epochs(30, 2)[:-5]
    options = {"measure": "turning_rate", "conditions": ("target", "standard"), "n_resamples": 20}
    result = pe.eeg.rolling(epochs, window=0.4, **options)
    sides = [epochs[name].get_data()[..., 40:80] for name in options["conditions"]]
    rates = [np.diff(np.diff(side) > 0).mean(axis=-1) for side in sides]
    np.testing.assert_allclose(result.statistic[:, 1], stats.ttest_ind(*rates, equal_var=False)[0])
    np.testing.assert_allclose(
        result.estimate[:, 1], rates[0].mean(0) - rates[1].mean(0), atol=1e-12
    )


@pytest.mark.parametrize("test", [{"conditions": ("target", "standard")}, {"baseline": (None, 0)}])
def test_family_wise_error(test):
    runs, options = 40, {"window": 0.2, "step": 0.1, "n_resamples": 40, "n_jobs": 1, **test}
    sets = (make_epochs(20, seed=seed, names=NAMES[:3]) for seed in range(runs))
    errors = sum(pe.eeg.rolling(epochs, rng=1, **options).significant.any() for epochs in sets)
    assert errors <= stats.binom.ppf(0.999, runs, 0.05)


def test_a_cluster_has_one_pvalue_whichever_condition_is_first():
    """All shuffles are used, so the only cell's p-value is at least SciPy's exact one."""
    epochs = make_epochs(12, 3, names=NAMES[:1]).crop(0.2, 0.59)
    sides = [epochs[name].get_data()[:, 0] for name in ("target", "standard")]
    rates = [np.diff(np.diff(side) > 0).mean(axis=-1) for side in sides]
    exact = stats.permutation_test(rates, lambda a, b: a.mean() - b.mean()).pvalue
    options = {"window": 0.4, "measure": "turning_rate", "n_resamples": 5000}
    one, other = (
        pe.eeg.rolling(epochs, conditions=pair, **options).cluster_pvalue.item()
        for pair in (("target", "standard"), ("standard", "target"))
    )
    assert one == other >= exact - 1e-12


def test_to_evoked_keeps_times_and_places(tmp_path):
    epochs = make_epochs().set_montage("biosemi64")
    result = pe.eeg.rolling(epochs, window=0.15, step=0.04)
    result.to_evoked().save(tmp_path / "entropy-ave.fif", verbose="error")
    (evoked,) = mne.read_evokeds(tmp_path / "entropy-ave.fif", verbose="error")
    np.testing.assert_allclose(evoked.times, result.times, atol=1e-6)
    np.testing.assert_allclose(evoked.data, result.corrected, rtol=1e-6)
    assert evoked.nave == 40 and evoked.ch_names == NAMES
    np.testing.assert_array_equal(
        result.to_evoked().info["chs"][3]["loc"], epochs.info["chs"][3]["loc"]
    )
    result.to_evoked().plot_topomap(result.times[3], scalings=1, show=False)


def test_missing_values_spoil_only_their_own_frames():
    epochs = make_epochs(60, 5)
    data = epochs.get_data(copy=False)
    data[3, 0, 5], data[:, 1] = np.nan, np.nan
    with pytest.raises(ValueError, match="nan_policy"):
        pe.eeg.rolling(epochs, window=0.2)
    options = {"conditions": ("target", "standard"), "n_resamples": 100, "rng": 0}
    result = pe.eeg.rolling(epochs, window=0.2, nan_policy="propagate", **options)
    assert np.isnan(result.statistic).sum(axis=1).tolist() == [1, 6, 0, 0, 0, 0, 0, 0]
    assert result.significant[4:, 3].all()


def test_too_few_trials_for_any_cluster_warn():
    with pytest.warns(pe.CalibrationWarning, match="more trials"):
        pe.eeg.rolling(make_epochs(4), window=0.2, baseline=(None, 0))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"conditions": ("target", "novel")}, "'target', 'standard'"),
        ({"conditions": "target"}, "two names"),
        ({"conditions": ("target", "standard"), "baseline": (None, 0)}, "two names"),
        ({"baseline": (-0.1, 0)}, "whole segment"),
        ({"baseline": (-3, 0)}, "within the epochs"),
        ({"baseline": 0}, "two times"),
        ({"method": "markov"}, "cannot resample trials"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        pe.eeg.rolling(make_epochs(), window=0.2, **options)


BETWEEN = {"conditions": ("target", "standard"), "window": 0.2, "rng": 0}


def turning_rates(epochs, start, stop):
    return np.diff(np.diff(epochs.get_data()[..., start:stop]) > 0).mean(axis=-1)


def test_the_frame_that_starts_where_the_baseline_ends_is_tested():
    epochs = make_epochs(40, 5)["target"].shift_time(-0.2)  # The effect now starts at 0.
    epochs.crop(None, 0.19)
    at_zero, before = (
        pe.eeg.rolling(epochs, window=0.2, baseline=(None, end), rng=0) for end in (0, -0.01)
    )
    assert at_zero.times[-1] == pytest.approx(0.1) and at_zero.significant[4:, -1].all()
    np.testing.assert_array_equal(at_zero.adjusted_pvalue, before.adjusted_pvalue)


def test_no_tested_frame_shares_a_sample_with_a_frame_of_the_baseline():
    epochs = make_epochs(8, names=NAMES[:1])
    result = pe.eeg.rolling(epochs, window=0.2, step=0.01, baseline=(None, 0), n_permutations=20)
    assert result.times[~np.isnan(result.statistic[0])][0] == pytest.approx(0.11)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("level", [0.95, 0.8])
def test_the_baseline_interval_is_students_for_a_plain_mean(alternative, level):
    epochs = make_epochs(12, 2, names=NAMES[:2])
    options = {"measure": "turning_rate", "alternative": alternative, "confidence_level": level}
    options["method"] = "adaptive"
    result = pe.eeg.rolling(epochs, window=0.4, baseline=(None, 0), n_permutations=20, **options)
    after, before = turning_rates(epochs, 80, 120), turning_rates(epochs, 0, 40)
    expected = stats.ttest_rel(after, before, alternative=alternative).confidence_interval(level)
    np.testing.assert_allclose([result.low[:, 2], result.high[:, 2]], np.clip(expected, -1, 1))


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_each_cell_has_its_own_permutation_pvalue(alternative):
    epochs = make_epochs(8, 2, names=NAMES[:2])
    options = {"measure": "turning_rate", "alternative": alternative}
    result = pe.eeg.rolling(epochs, window=0.4, baseline=(None, 0), **options)
    changes = turning_rates(epochs, 80, 120) - turning_rates(epochs, 0, 40)
    counts = np.round(38 * changes)  # Whole numbers, so that ties are exact
    exact = stats.permutation_test(
        (counts,), np.sum, permutation_type="samples", alternative=alternative
    )
    np.testing.assert_allclose(result.pvalue[:, 2], exact.pvalue)
    assert np.isnan(result.pvalue_uncorrected[:, 0]).all()
    np.testing.assert_array_equal(result.to_data_frame()["pvalue"], result.pvalue.ravel())
    assert result.plot().has_data()


def test_the_two_cluster_tests_agree_on_one_frame():
    epochs = make_epochs(12, 5).crop(0.2, 0.59)
    chain = np.eye(8, k=1)
    shared = {"adjacency": chain, "cluster_alpha": 0.2, "alternative": "less", "rng": 0}
    shared["n_permutations"] = 5000  # More than there are, so that both use all
    options = BETWEEN | shared | {"window": 0.4, "measure": "turning_rate"}
    trials = pe.eeg.rolling(epochs, **options)
    a, b = (
        [pd.Series(row, NAMES) for row in turning_rates(epochs[name], 0, 40)]
        for name in BETWEEN["conditions"]
    )
    subjects = pe.eeg.compare_groups(a, b, correction="cluster", **shared)
    assert np.bincount(subjects.clusters)[1] > 1
    np.testing.assert_array_equal(trials.cluster[:, 0] + 1, subjects.clusters)
    np.testing.assert_allclose(trials.adjusted_pvalue[:, 0], subjects.adjusted_pvalue)
    np.testing.assert_allclose(trials.pvalue[:, 0], subjects.pvalue)


def test_n_permutations_is_n_resamples_by_another_name():
    epochs = make_epochs(20, 3)
    old, new = (
        pe.eeg.rolling(epochs, **BETWEEN, **{n: 39}) for n in ("n_resamples", "n_permutations")
    )
    np.testing.assert_array_equal(old.pvalue, new.pvalue)
    assert new.pvalue.min() == 1 / 40 and old.settings["n_permutations"] == 39
    with pytest.raises(ValueError, match="not both"):
        pe.eeg.rolling(epochs, **BETWEEN, n_resamples=39, n_permutations=39)


@pytest.mark.parametrize(
    "option",
    [
        {"adjacency": np.eye(8)},
        {"cluster_alpha": 0.01},
        {"alternative": "less"},
        {"n_permutations": 99},
    ],
)
def test_the_arguments_of_the_test_need_a_test(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))}= is for the cluster test"):
        pe.eeg.rolling(make_epochs(), window=0.2, **option)


@pytest.mark.parametrize(
    ("names", "adjacency", "warns"),
    [("abcd", None, True), ("abcd", np.eye(4), False), ("a", None, False), (NAMES, None, False)],
)
def test_channels_without_neighbours_warn(names, adjacency, warns):
    with warnings.catch_warnings(record=True, action="always") as caught:
        pe.eeg.rolling(make_epochs(names=names), adjacency=adjacency, n_permutations=20, **BETWEEN)
    messages = [str(one.message) for one in caught]
    assert any("set_montage" in text and "adjacency=" in text for text in messages) == warns


def test_a_result_that_kept_no_pvalues_gives_nan():
    result = pe.eeg.rolling(make_epochs(), n_permutations=20, **BETWEEN)
    del vars(result)["_pvalue"], vars(result)["alternative"]
    old = pickle.loads(pickle.dumps(result))
    assert old.pvalue.shape == old.statistic.shape and np.isnan(old.pvalue_uncorrected).all()
