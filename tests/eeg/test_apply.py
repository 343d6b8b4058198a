"""Array functions on the channels of a recording."""

import pickle

import mne
import numpy as np
import pytest

import pe_uncertainty as pe

SURROGATES = {"statistic": "nonlinearity", "method": "aaft", "rng": 0}


def test_an_unbroken_recording_gives_the_batch_result_with_labels(make_raw):
    raw = make_raw()
    raw.info["bads"] = ["Cz"]
    found = pickle.loads(pickle.dumps(pe.eeg.apply(raw, pe.surrogate_test, **SURROGATES)))
    expected = pe.surrogate_test(raw.get_data([0, 2, 3]), **SURROGATES)
    np.testing.assert_array_equal(found.null_distribution, expected.null_distribution)
    table = found.to_data_frame()
    assert table["channel"].tolist() == ["Fz", "Pz", "Oz"]
    assert table["pvalue"].tolist() == expected.pvalue.tolist()
    assert table["adjusted_pvalue"].min() == min(1, 3 * expected.pvalue.min())
    assert found["oz"].statistic == expected.statistic[2]


@pytest.mark.parametrize("delay", [1, 7])
def test_no_window_crosses_a_join_or_a_short_gap(make_raw, plain_entropy, delay):
    notes = mne.Annotations(
        [5, 12, 20], [0, 0.03, 1], ["EDGE", "BAD", "BAD"], ch_names=[[], [], ["Cz"]]
    )
    raw = make_raw().set_annotations(notes)
    x, found = raw.get_data(), pe.eeg.apply(raw, pe.permutation_entropy, delay=delay)
    stretches = [x[1, :500], x[1, 500:1200], x[1, 1203:2000], x[1, 2100:]]
    assert found["Cz"] == pytest.approx(plain_entropy(stretches, 3, delay)[0])
    np.testing.assert_allclose(found.values, pe.eeg.entropy(raw, 3, delay).estimate)
    scan = pe.eeg.apply(raw, pe.entropy_scan, delays=iter([1, delay]))
    np.testing.assert_allclose(scan.estimate[:, 1], found.values)


def test_it_says_which_stretch_it_took(make_raw):
    raw = make_raw().set_annotations(mne.Annotations(8, 2, "BAD_blink"))
    with pytest.warns(pe.UncertaintyWarning, match="unbroken series, so it got only 10 to 29.99 s"):
        found = pe.eeg.apply(raw, pe.make_surrogates, method="shuffle", n_surrogates=2, picks="Oz")
    assert (np.sort(found["Oz"]) == np.sort(raw.get_data()[3, 1000:])).all()
    assert found.to_data_frame()[["tmin", "tmax"]].values.tolist() == [[10, 29.99]]
    epochs = mne.make_fixed_length_epochs(raw, 5, verbose="error")[1:]
    with pytest.warns(pe.UncertaintyWarning, match="0 to 4.99 s of epoch 2"):
        assert pe.eeg.apply(epochs, np.mean)["Fz"] == raw.get_data()[0, 1000:1500].mean()


def test_a_second_recording_is_matched_by_name(make_raw):
    a, b = make_raw(), make_raw(seed=1, names=("OZ", "Pz", "Cz", "Fz"))
    found = pe.eeg.apply(a, pe.compare_entropy, y=b, method="scale_free")
    np.testing.assert_allclose(found.pvalue, pe.eeg.compare(a, b).pvalue)


def test_warnings_come_once_and_errors_name_their_channel(make_raw):
    with pytest.warns(pe.FewWindowsWarning, match="4 of 4 channels") as caught:
        pe.eeg.apply(make_raw(), pe.permutation_entropy, order=7)
    assert len(caught) == 1
    data = make_raw().get_data()
    data[2, 50] = np.nan
    raw = make_raw(data).set_annotations(mne.Annotations(8, 2, "BAD"))
    with pytest.raises(ValueError, match="Channel 'Pz'.*NaN"):
        pe.eeg.apply(raw, pe.permutation_entropy)
    spoiled = pe.eeg.apply(raw, pe.permutation_entropy, nan_policy="propagate").values
    assert np.isnan(spoiled).tolist() == [False, False, True, False]
    with pytest.raises(ValueError, match="one channel at a time"):
        pe.eeg.apply(raw, pe.make_surrogates, method="fourier", share_phases=True)


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
@pytest.mark.parametrize(
    "function, options",
    [
        (pe.stationarity_test, {"window": 100, "n_resamples": 19}),
        (pe.independence_test, {"n_resamples": 19}),
        (pe.classify_dynamics, {"length": 4}),
        (pe.entropy_posterior, {}),
        (pe.complexity_entropy, {}),
        (pe.ordinal_network, {}),
        (pe.pattern_counts, {}),
        (pe.missing_patterns, {}),
        (pe.rolling_entropy, {"window": 100}),
        (pe.surrogates.time_reversal_asymmetry, {}),
        (pe.resampling.normal_interval, {}),
    ],
)
def test_every_kind_of_result_has_a_table_and_a_plot(make_raw, function, options):
    found = pe.eeg.apply(make_raw(), function, tmax=3, **options)
    assert found.to_data_frame()["channel"].unique().tolist() == ["Fz", "Cz", "Pz", "Oz"]
    assert function.__name__ in repr(found) and found.plot().has_data()


def test_faults_of_the_recording_are_flagged_and_overlaps_count_once(make_raw):
    noise = np.random.default_rng(0).normal(size=(4, 15_000))
    raw = make_raw(noise + 5 * np.sin(2 * np.pi * 50 * np.arange(15_000) / 250), sfreq=250.0)
    with pytest.warns(pe.UncertaintyWarning, match="notch"):
        assert set(pe.eeg.apply(raw, pe.turning_rate).to_data_frame()["flags"]) == {"mains"}
    epochs = mne.make_fixed_length_epochs(make_raw(), 10, overlap=9, verbose="error")
    assert pe.eeg.apply(epochs, pe.pattern_counts)["Fz"].sum() <= 3000
