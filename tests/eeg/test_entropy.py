"""Which channels and samples of a continuous recording are used."""

import pickle
import tracemalloc

import edfio
import mne
import numpy as np
import pytest

import pe_uncertainty as pe


@pytest.mark.filterwarnings("ignore::pe_uncertainty.PriorWarning")
@pytest.mark.parametrize(
    "method", ["scale_free", "jackknife", "markov", "block", "asymptotic", "bayes"]
)
def test_agrees_with_arrays_and_changes_nothing(make_raw, method):
    raw = make_raw()
    before, options = raw.get_data(), {"method": method, "rng": 1, "n_resamples": 99}
    result, expected = (
        pe.eeg.entropy(raw, 4, 2, **options),
        pe.entropy_interval(before, 4, 2, **options),
    )
    np.testing.assert_allclose(result.confidence_interval, expected.confidence_interval, rtol=1e-12)
    np.testing.assert_array_equal(raw.get_data(), before)
    assert pickle.loads(pickle.dumps(result)).to_data_frame().equals(result.to_data_frame())


@pytest.mark.parametrize(
    ("picks", "expected"),
    [
        (None, ["Oz..", "EEG Fp1-REF"]),
        ("eog", ["EOG"]),
        (["eeg", "eog"], ["Oz..", "EEG Fp1-REF", "EOG"]),
        (["fp1", "OZ"], ["EEG Fp1-REF", "Oz.."]),
        ("Cz", ["Cz"]),
        ([2, 0], ["Cz", "Oz.."]),
        (slice(2), ["Oz..", "EEG Fp1-REF"]),
    ],
)
def test_picks(make_raw, picks, expected):
    names = ["Oz..", "EEG Fp1-REF", "Cz", "EOG", "STI"]
    raw = make_raw(names=names, types=["eeg"] * 3 + ["eog", "stim"])
    raw.info["bads"] = ["Cz"]
    result = pe.eeg.entropy(raw, picks=picks)
    assert result.channels == expected
    np.testing.assert_allclose(result.entropy, pe.permutation_entropy(raw.get_data(expected)))
    assert (raw.ch_names, raw.info["bads"]) == (names, ["Cz"])


def test_a_recording_without_eeg(make_raw):
    raw = make_raw(types=["misc", "ecg", "stim", "misc"])
    assert pe.eeg.entropy(raw).channels == ["Fz", "Cz", "Oz"]
    assert raw.info["bads"] == []


@pytest.mark.filterwarnings("ignore::pe_uncertainty.CalibrationWarning")
@pytest.mark.parametrize("dated", [False, True])
def test_no_pattern_crosses_a_gap(make_raw, plain_entropy, dated):
    raw = make_raw(first_samp=777).set_meas_date(10**9 if dated else None)
    onsets, lengths = [5, 6, 12, 20, 25, 29.5], [2, 2, 0, 3, 1, 0.5]
    texts = ["BAD_blink", "bad", "EDGE", "boundary", "stimulus", "BAD_end"]
    raw.set_annotations(mne.Annotations(onsets, lengths, texts))
    x = raw.get_data()[0]
    for options, cuts in [
        ({}, [(0, 500), (800, 1200), (1200, 2000), (2000, 2950)]),
        ({"reject_by_annotation": False}, [(0, 1200), (1200, 2000), (2000, 3000)]),
        ({"tmin": 7, "tmax": 15}, [(800, 1200), (1200, 1501)]),
        ({"condition": "stimulus"}, [(2500, 2600)]),
    ]:
        result = pe.eeg.entropy(raw, 3, delay_seconds=0.02, **options)
        value, count = plain_entropy([x[a:b] for a, b in cuts], 3, 2)
        assert (result.entropy[0], result.n_patterns[0]) == (pytest.approx(value), count)


def test_joined_recordings_are_not_bridged(make_raw):
    joined = mne.concatenate_raws([make_raw(), make_raw(seed=1)])
    assert (pe.eeg.entropy(joined).n_patterns == 2 * 2998).all()


def test_missing_values(make_raw, plain_entropy):
    data = make_raw().get_data()
    data[1, 700] = np.nan
    with pytest.raises(ValueError, match="'Cz' .* sample 700.*nan_policy"):
        pe.eeg.entropy(make_raw(data))
    result = pe.eeg.entropy(make_raw(data), nan_policy="omit")
    assert result.entropy[1] == pytest.approx(plain_entropy([data[1]])[0])
    assert result.n_patterns.tolist() == [2998, 2995, 2998, 2998]
    assert result.flags.tolist() == ["", "gaps", "", ""]
    spread = pe.eeg.entropy(make_raw(data), nan_policy="propagate")
    assert np.isnan(spread.entropy).tolist() == [False, True, False, False]


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
@pytest.mark.parametrize("options", [{}, {"ties": "random", "rng": 0}])
def test_a_file_read_in_pieces(tmp_path, monkeypatch, options):
    monkeypatch.setattr("pe_uncertainty.eeg.source.signals._HELD_VALUES", 0)
    monkeypatch.setattr("pe_uncertainty.ordinal.pieces._PIECE_CELLS", 2**11)
    data = np.random.default_rng(0).normal(0, 9, (4, 200_000)).round().clip(-20, 20)
    data[0, 3000:13000] = 0
    signals = [edfio.EdfSignal(x, 200, label=f"E{j}") for j, x in enumerate(data)]
    edfio.Edf(signals, annotations=[edfio.EdfAnnotation(300, 7, "BAD")]).write(tmp_path / "a.edf")
    raw = pe.read_recording(tmp_path / "a.edf")
    expected = pe.eeg.entropy(raw.copy().load_data(verbose="error"), 4, **options)
    pe.eeg.entropy(raw, 4, tmax=60, **options)  # Loads the kernels for integers
    tracemalloc.start()
    result = pe.eeg.entropy(raw, 4, n_jobs=2, **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.to_data_frame().equals(expected.to_data_frame())
    assert result.flat[0] == pytest.approx(10_000 / 198_600, abs=2e-5)
    assert not raw.preload
    assert peak < data.nbytes / 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": 1}, "order must be"),
        ({"delay": 0.02}, "delay_seconds"),
        ({"delay_seconds": 0.004}, "0.40 samples at 100 Hz"),
        ({"delay": 2, "delay_seconds": 0.02}, "not both"),
        ({"delay": 2000}, "too short"),
        ({"tmax": 31}, "tmax must lie between 0 and 29.99"),
        ({"tmin": 9, "tmax": 3}, "before tmax"),
        ({"picks": "O9"}, "picks='O9'"),
        ({"picks": [9]}, "picks="),
        ({"picks": []}, "picks="),
        ({"method": "magic"}, "method must be"),
        ({"condition": "sleep"}, "condition='sleep'"),
        ({"per_epoch": True}, "needs Epochs"),
    ],
)
def test_bad_arguments(make_raw, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pe.eeg.entropy(make_raw(), **options)


def test_bad_recordings(make_raw, tmp_path):
    with pytest.raises(TypeError, match="entropy_interval"):
        pe.eeg.entropy(np.zeros((2, 100)))
    with pytest.raises(ValueError, match="marked bad"):
        pe.eeg.entropy(make_raw().set_annotations(mne.Annotations(0, 30, "BAD")))
    np.save(tmp_path / "a.npy", make_raw().get_data())
    with pytest.raises(ValueError, match="tmin is in seconds.*sfreq="):
        pe.eeg.entropy(tmp_path / "a.npy", tmin=1)
    result = pe.eeg.entropy(tmp_path / "a.npy", tmin=1, read_options={"sfreq": 100})
    assert (result.n_patterns == 2898).all()
