"""The tests of dynamics work channel by channel, round a stretch that is marked bad."""

import mne
import numpy as np
import pytest

import pe_uncertainty as pe

NAMES = ["Cz", "Oz"]
DATA = np.array([pe.simulate.eeg(3000, rng=0), pe.simulate.rossler(3000, rng=0)])
GAPPED = np.where((np.arange(3000) >= 800) & (np.arange(3000) < 1000), np.nan, DATA)


def recording(data=DATA, names=NAMES):
    raw = mne.io.RawArray(data, mne.create_info(names, 100, "eeg"), verbose="error")
    return raw.set_annotations(mne.Annotations(8, 2, "BAD_movement"))


def test_irreversibility():
    found = pe.eeg.apply(recording(), pe.irreversibility_test, delay=[1, 2, 4])
    alone = pe.irreversibility_test(GAPPED, delay=[1, 2, 4], nan_policy="omit")
    assert np.array_equal(found.pvalue, alone.pvalue) and found.adjusted_pvalue[1] < 0.001
    assert found.to_data_frame().channel.tolist() == NAMES and found.plot().has_data()


def test_spectral_excess_with_a_second_recording_matched_by_name():
    found = pe.eeg.apply(recording(), pe.spectral_excess, order=4)
    assert np.allclose(found.excess, pe.spectral_excess(GAPPED, 4, nan_policy="omit").excess)
    swapped = recording(DATA, NAMES[::-1])
    split = pe.eeg.apply(recording(), pe.spectral_excess, order=4, y=swapped)
    assert np.allclose(split.excess, found.excess - found.excess[::-1]) and split.plot().has_data()


def test_no_window_crosses_from_one_epoch_to_the_next():
    trials = DATA.reshape(2, 10, 300).swapaxes(0, 1)
    info, found = mne.create_info(NAMES, 100, "eeg"), []
    for offsets in (0, 100 * np.arange(10)[:, None, None]):
        epochs = mne.EpochsArray(trials + offsets, info, verbose="error")
        arrow = pe.eeg.apply(epochs, pe.irreversibility_test, delay=[1, 3])
        found.append([arrow.statistic, pe.eeg.apply(epochs, pe.spectral_excess, delay=2).excess])
    assert np.allclose(*found)


def test_the_classification_takes_the_longest_stretch():
    with pytest.warns(pe.UncertaintyWarning, match="unbroken"):
        found = pe.eeg.apply(recording(), pe.classify_dynamics, tmax=12, rng=0)
    assert np.isnan(found.pseudo_periodicity.pvalue[0]) and "no cycle" in found.conclusion[0]
    assert found.pseudo_periodicity.pvalue[1] <= 0.05
    assert len(found.to_data_frame()) == 6 and found.plot().has_data()


@pytest.mark.parametrize("method", ["wild_ar", "cycle", "shift"])
def test_the_new_surrogates(method):
    found = pe.eeg.apply(recording(), pe.make_surrogates, method=method, tmin=10, rng=0)
    assert np.array_equal(found["Cz"], pe.make_surrogates(DATA[0, 1000:], method, rng=0))
