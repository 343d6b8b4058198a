"""Epochs, pooled or one by one, and averages."""

import mne
import numpy as np
import pytest
from scipy import stats

import pe_uncertainty as pe

INFO = mne.create_info(["Cz", "Oz"], 100.0, "eeg")
DATA = np.random.default_rng(0).normal(size=(7, 2, 120)).cumsum(axis=2)


def make_epochs(data=DATA):
    n = np.arange(len(data))
    events = np.column_stack([1000 * n, 0 * n, n % 2 + 1])
    return mne.EpochsArray(data, INFO, events, -0.2, {"left": 1, "right": 2}, verbose="error")


def test_pooling_is_a_jackknife_over_epochs(plain_entropy):
    result = pe.eeg.entropy(make_epochs(), tmin=0, tmax=0.5, method="jackknife")
    x = DATA[:, 1, 20:71]
    value, count = plain_entropy(x)
    without = np.array([plain_entropy(np.delete(x, e, axis=0))[0] for e in range(7)])
    assert (result.entropy[1], result.n_patterns[1]) == (pytest.approx(value), count)
    assert result.standard_error[1] == pytest.approx(np.sqrt(6 * without.var()))


def test_pooled_interval_covers_when_epochs_differ():
    """Each epoch is noise or a random walk, by the toss of a coin, so the exponent is 0.5."""
    rng, runs = np.random.default_rng(0), 300
    noise = rng.normal(size=(40, runs, 100))
    data = np.where(rng.random((40, runs, 1)) < 0.5, noise, noise.cumsum(axis=2))
    epochs = mne.EpochsArray(data, mne.create_info(runs, 100.0, "eeg"), verbose="error")
    low, high = pe.eeg.entropy(epochs, confidence_level=0.9, hurst=0.5).confidence_interval
    truth = stats.entropy(np.array([2, 1, 1, 1, 1, 2]) / 8 + 1 / 6) / np.log(6)
    assert np.mean((low <= truth) & (truth <= high)) == pytest.approx(0.9, abs=3 * 0.3 / runs**0.5)


def test_one_value_per_epoch():
    epochs = make_epochs().drop([2], verbose="error")
    with pytest.warns(pe.CalibrationWarning, match="pool the epochs"):
        table = pe.eeg.entropy(
            epochs, per_epoch=True, condition="left", method="calibrated"
        ).to_data_frame()
    assert set(table["flags"]) == {"short"}
    assert table["epoch"].tolist() == [0, 0, 4, 4, 6, 6]
    assert table["channel"].tolist() == ["Cz", "Oz"] * 3
    np.testing.assert_allclose(table["entropy"], pe.permutation_entropy(DATA[[0, 4, 6]]).ravel())


@pytest.mark.filterwarnings("ignore::pe_uncertainty.CalibrationWarning")
@pytest.mark.parametrize("per_epoch", [False, True])
def test_epochs_that_are_not_loaded(make_raw, monkeypatch, tmp_path, per_epoch):
    monkeypatch.setattr("pe_uncertainty.eeg.source.signals._HELD_VALUES", 0)
    raw = make_raw().set_annotations(mne.Annotations(5, 0.5, "BAD"))
    lazy = mne.make_fixed_length_epochs(raw, 2, verbose="error")
    loaded = lazy.copy().load_data()
    loaded.save(tmp_path / "a-epo.fif", fmt="double")
    expected = pe.eeg.entropy(loaded, per_epoch=per_epoch).to_data_frame()
    for inst in (lazy, tmp_path / "a-epo.fif"):
        assert pe.eeg.entropy(inst, per_epoch=per_epoch).to_data_frame().equals(expected)
    assert (len(loaded), len(lazy.events)) == (14, 15)


def test_evoked():
    result = pe.eeg.entropy(make_epochs().average(), tmin=0)
    np.testing.assert_allclose(result.entropy, pe.permutation_entropy(DATA.mean(axis=0)[:, 20:]))


def test_a_method_that_ignores_epochs_says_so():
    with pytest.warns(pe.CalibrationWarning, match="between epochs"):
        result = pe.eeg.entropy(make_epochs(), method="markov", n_resamples=50, rng=0)
    assert (result.n_patterns == 7 * 118).all()


def test_two_conditions():
    result = pe.eeg.compare(make_epochs(), conditions=("right", "left"), method="jackknife")
    right, left = (
        pe.eeg.entropy(make_epochs()[name], method="jackknife") for name in ("right", "left")
    )
    np.testing.assert_allclose(result.difference, right.entropy - left.entropy)
    np.testing.assert_allclose(
        result.standard_error, np.hypot(right.standard_error, left.standard_error)
    )
    with pytest.raises(ValueError, match="'left', 'right'"):
        pe.eeg.compare(make_epochs(), conditions=("up", "left"))
