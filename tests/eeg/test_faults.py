"""Recordings that invite a confident number for the wrong samples, and healthy ones like them."""

import edfio
import mne
import numpy as np
import pytest
from scipy import signal

import pe_uncertainty as pe

OF_THE_SOURCE = {"interpolated", "mains", "projector", "not_eeg", "edges", "bad", "empty"}
pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def marks(inst, **options):
    flags = pe.eeg.entropy(inst, method="jackknife", **options).flags
    return [" ".join(word for word in row.split() if word in OF_THE_SOURCE) for row in flags]


def cut(raw, seconds=2, **options):
    return mne.make_fixed_length_epochs(raw, seconds, **{"preload": True} | options)


def open_edf(path, rates, **options):
    signals = [edfio.EdfSignal(noise(30 * r, seed=len(n)), r, label=n) for n, r in rates.items()]
    edfio.Edf(signals).write(path)
    return mne.io.read_raw_edf(path, preload=True, **options)


def saved(raw, folder):
    raw.save(folder / "a_raw.fif")
    return folder / "a_raw.fif"


@pytest.mark.parametrize(
    "change",
    [
        lambda raw, _: raw,
        lambda raw, _: raw.rename_channels({"Fz": "x", "Cz2": "Fz"}).crop(3, 20),
        lambda raw, _: raw.filter(1, 30).resample(250),
        lambda raw, folder: (folder / "a.edf").unlink() or raw.filter(None, 20),
        lambda raw, _: cut(raw.filter(1, 30), preload=False),
        lambda raw, _: cut(raw),
        lambda raw, _: cut(raw).average(),
        lambda raw, _: mne.io.RawArray(raw.get_data(), raw.info),
        lambda raw, folder: saved(raw.filter(1, None), folder),
    ],
)
def test_a_channel_that_mne_upsampled(tmp_path, change):
    raw = open_edf(
        tmp_path / "a.edf", {"EEG Fz": 100, "EEG Cz2": 400, "ECG I": 400}, infer_types=True
    )
    assert marks(change(raw.reorder_channels(["I", "Cz2", "Fz"]), tmp_path)) == ["", "interpolated"]


def test_resampling_up_is_flagged_and_down_is_not(make_raw, tmp_path):
    assert set(marks(make_raw().resample(250))) == {"interpolated"}
    assert marks(open_edf(tmp_path / "a.edf", {"a": 100, "bb": 400}).resample(100)) == ["", ""]


@pytest.mark.parametrize("band", [(1, 4), (8, 13), (1, 30), (0.5, 45), (1, 70)])
def test_filtered_eeg_raises_no_alarm(make_raw, band):
    data = np.array([pe.simulate.eeg(7500, sfreq=250, rng=i) for i in range(4)])
    butterworth = signal.sosfiltfilt(signal.butter(4, band, "band", fs=250, output="sos"), data)
    versions = [make_raw(data, sfreq=250).filter(*band, method=m) for m in ("fir", "iir")]
    versions += [make_raw(x, sfreq=250) for x in (butterworth, versions[0].get_data())]
    for raw in versions:
        assert marks(raw) == marks(cut(raw, 1)) == [""] * 4


@pytest.mark.parametrize("sfreq", [100, 160, 256, 1000])
def test_smooth_signals_raise_no_alarm(make_raw, sfreq):
    time = np.arange(20 * sfreq) / sfreq
    tones = [np.sin(2 * np.pi * hertz * time) for hertz in (10, 30, 37.1)]
    raw = make_raw([*tones, pe.simulate.eeg(len(time), sfreq=sfreq, rng=0)], sfreq=sfreq)
    assert marks(raw) == marks(cut(raw, 1)) == marks(cut(raw, 0.5)) == [""] * 4


def test_other_signals_in_an_edf_that_mne_opened(tmp_path):
    names = ["EEG Fpz-Cz", "EOG horizontal", "ECG ECG1", "SaO2 X9", "Pz"]
    raw = open_edf(tmp_path / "a.edf", dict.fromkeys(names, 100))
    for inst in (raw, cut(raw, preload=False), cut(raw), cut(raw).average()):
        result = pe.eeg.entropy(inst)
        assert (result.channels, result.left_out) == (names[::4], names[1:4])
    assert pe.eeg.entropy(raw, picks="eeg").channels == names[::4]
    assert pe.eeg.entropy(raw, picks="ecg").channels == ["ECG ECG1"]
    assert set(raw.get_channel_types()) == {"eeg"}
    assert pe.eeg.entropy(raw.rename_channels({"ECG ECG1": "A"})).channels == names[::4]
    assert pe.eeg.entropy(raw.pick(["A"])).channels == ["A"]


def test_an_eye_channel_that_is_typed_as_eeg(make_raw):
    raw = make_raw(names=["Fz", "VEOG", "ECG", "Oz"])
    with pytest.warns(pe.eeg.RecordingWarning, match="'VEOG', 'ECG'.*set_channel_types"):
        assert marks(raw) == ["", "not_eeg", "not_eeg", ""]
    assert marks(raw, picks=["Fz", "ECG"]) == ["", ""]


@pytest.mark.filterwarnings("ignore:.*annotation.*outside:RuntimeWarning")
def test_pauses_in_an_edf_that_mne_opened(tmp_path, plain_entropy):
    """Twenty records of a second, with a pause of 100 s after the tenth."""
    path, notes = tmp_path / "a.edf", [edfio.EdfAnnotation(115, 4, "task")]
    edfio.Edf([edfio.EdfSignal(noise(2000), 100, label="Cz")], annotations=notes).write(path)
    content = path.read_bytes().replace(b"EDF+C", b"EDF+D")
    for second in range(10, 19):
        content = content.replace(b"+%d\x14\x14\0\0" % second, b"+%d\x14\x14\0" % (second + 100))
    last = b"+19\x14\x14\0+115\x154\x14task\x14\0"
    assert content.count(last) == 1
    path.write_bytes(content.replace(last, b"+119\x14\x14\0+115\x154\x14tas\x14\0"))
    raw = mne.io.read_raw_edf(path)
    x = raw.get_data()[0]
    assert pe.eeg.entropy(raw).n_patterns[0] == 2 * 998
    assert pe.eeg.entropy(cut(raw, 4, preload=False)).n_patterns[0] == 5 * 398 - 2
    dated = mne.Annotations(115, 4, "scored", orig_time=raw.info["meas_date"])
    for condition in ("tas", "scored"):
        result = pe.eeg.entropy(raw.copy().crop(2), condition=condition, annotations=dated)
        assert result.entropy[0] == pytest.approx(plain_entropy([x[1500:1900]])[0])
    assert len(raw.annotations) == 0


def test_reference_sensors_of_meg(make_raw):
    raw = make_raw(names="abcd", types=["mag", "ref_meg", "grad", "stim"])
    for picks in (None, "meg", "data"):
        assert pe.eeg.entropy(raw, picks=picks).channels == ["a", "c"]
    assert pe.eeg.entropy(raw, picks="ref_meg").channels == ["b"]


def test_a_projector_that_is_not_applied(make_raw):
    raw = make_raw().set_eeg_reference(projection=True)
    for inst in (raw, cut(raw, proj=False), cut(raw, proj=False).average()):
        with pytest.warns(pe.eeg.RecordingWarning, match="apply_proj"):
            assert set(marks(inst)) == {"projector"}
    assert marks(cut(raw, preload=False)) == marks(raw.apply_proj()) == [""] * 4


@pytest.mark.parametrize("preload", [False, True])
def test_a_bad_stretch_of_one_channel(make_raw, plain_entropy, preload):
    raw = make_raw(first_samp=300).set_annotations(mne.Annotations(7, 14, "BAD", ch_names=[["Fz"]]))
    x, epochs = raw.get_data()[0], cut(raw, 10, reject_by_annotation=False, preload=preload)
    assert pe.eeg.entropy(raw).n_patterns.tolist() == [698 + 898, *[2998] * 3]
    pooled = pe.eeg.entropy(epochs, tmin=1)
    assert pooled.entropy[0] == pytest.approx(plain_entropy([x[100:700], x[2100:]])[0])
    each = pe.eeg.entropy(epochs, tmin=1, per_epoch=True)
    assert each.n_patterns[:, :2].tolist() == [[598, 898], [0, 898], [898, 898]]
    assert each.entropy[0, 0] == pytest.approx(plain_entropy([x[100:700]])[0])
    assert each.flags[1, 0] == "empty"
    applied = pe.eeg.apply(epochs, pe.permutation_entropy, tmin=1)
    np.testing.assert_allclose(applied.results, pooled.entropy)
    assert set(pe.eeg.entropy(epochs, reject_by_annotation=False).n_patterns) == {3 * 998}


def test_bad_epochs_that_were_kept_are_flagged(make_raw):
    raw = make_raw().set_annotations(mne.Annotations(6, 2, "BAD"))
    kept = cut(raw, reject_by_annotation=False)
    assert set(marks(kept)) == {"bad"}
    assert marks(cut(raw)) == marks(kept, reject_by_annotation=False) == [""] * 4


def test_a_dead_channel(make_raw):
    data = make_raw().get_data()
    data[1] = np.nan
    raw = make_raw(data)
    raw.set_annotations(mne.preprocessing.annotate_nan(raw))
    assert marks(raw) == marks(raw, band="alpha") == ["", "empty", "", ""]
    raw.info["bads"] = ["Cz"]
    np.testing.assert_allclose(pe.eeg.entropy(raw).entropy, pe.permutation_entropy(data[[0, 2, 3]]))


@pytest.mark.parametrize("text", ["-99", "-99.0", "boundary", "New Segment/", "-990"])
def test_joins(make_raw, text):
    raw = make_raw().set_annotations(mne.Annotations(4.995, 3, text))
    lost = 0 if text == "-990" else 2
    assert set(pe.eeg.entropy(raw).n_patterns) == {2998 - lost}
    assert set(pe.eeg.entropy(cut(raw, 10)).n_patterns) == {3 * 998 - lost}


@pytest.mark.parametrize("options", [{}, {"order": 4, "delay": 3}, {"measure": "conditional"}])
def test_overlapping_epochs_count_each_window_once(make_raw, options):
    raw = make_raw(noise(4, 6000).cumsum(axis=1))
    epochs, expected = cut(raw, 30, overlap=27), pe.eeg.entropy(raw, **options)
    for inst in (epochs, epochs.copy().apply_baseline((None, None))):
        result = pe.eeg.entropy(inst, **options)
        np.testing.assert_array_equal(result.n_patterns, expected.n_patterns)
        np.testing.assert_allclose(result.confidence_interval, expected.confidence_interval)
    assert set(pe.eeg.entropy(epochs[::-1]).n_patterns) == {5998}
    assert set(pe.eeg.entropy(epochs, per_epoch=True).n_patterns.ravel()) == {2998}


def test_epochs_that_only_seem_to_overlap():
    info, response = mne.create_info(2, 100, "eeg"), 50 * np.sin(np.arange(200) / 9)
    events = np.column_stack([10 * np.arange(6), [0] * 6, [1] * 6])
    for epochs in (
        mne.EpochsArray(noise(6, 2, 200) + response, info),
        mne.EpochsArray(noise(6, 2, 200), info, events),
    ):
        assert set(pe.eeg.entropy(epochs).n_patterns) == {6 * 198}


@pytest.mark.parametrize(("sfreq", "mains"), [(250, 60), (128, 50), (1000, 49.9), (500, 60.1)])
def test_mains_hum(make_raw, sfreq, mains):
    clean, time = noise(4, 30 * sfreq), np.arange(30 * sfreq) / sfreq
    hum = np.sin(2 * np.pi * mains * time) + 0.2 * np.sin(4 * np.pi * mains * time) * (sfreq > 200)
    alpha = np.sin(2 * np.pi * 10 * time)
    raw = make_raw(clean + [0 * hum, 20 * hum, 0.1 * hum, 50 * alpha], sfreq=sfreq)
    with pytest.warns(pe.eeg.RecordingWarning, match=r"\('Cz'\) has strong mains hum.*notch="):
        assert marks(raw) == marks(cut(raw, 1)) == ["", "mains", "", ""]
    assert marks(raw, notch=round(mains)) == marks(raw, band=(1, 30)) == [""] * 4
    notched = pe.eeg.entropy(raw, 4, notch=round(mains)).entropy
    assert pe.eeg.entropy(raw, 4).entropy[1] < 0.95 < notched[1]


def test_source_estimates():
    vertices, data = [np.arange(300), np.arange(5, 205)], noise(3, 500, 60)
    trials = [mne.SourceEstimate(x, vertices, -0.1, 0.01) for x in data]
    result = pe.eeg.entropy(trials[0], tmin=0)
    assert result.channels == list(trials[0].to_data_frame().columns[1:])
    np.testing.assert_allclose(result.entropy, pe.permutation_entropy(data[0, :, 10:]))
    assert result.plot().get_xticklabels()[-1].get_text() == "RH_105"
    back = pe.eeg.entropy(trials[0], picks=["RH_5", "LH_7"]).to_source_estimate(
        trials[0], "estimate"
    )
    np.testing.assert_allclose(back.data[[7, 300], 0], pe.permutation_entropy(data[0, [7, 300]]))
    assert np.isnan(back.data).sum() == 498
    each = pe.eeg.entropy(trials, per_epoch=True)
    np.testing.assert_allclose(each.entropy, pe.permutation_entropy(data))
    volume = mne.VolSourceEstimate(data[0, :2], [np.array([4, 9])], 0, 0.01)
    assert pe.eeg.entropy(volume).channels == ["VOL_4", "VOL_9"]
    with pytest.raises(TypeError, match="project"):
        pe.eeg.entropy(mne.VectorSourceEstimate(data.transpose(1, 0, 2), vertices, 0, 0.01))


def test_where_drop_bad_returns_nothing(make_raw, monkeypatch):
    """As it does up to MNE 1.12 when there is nothing left to drop."""
    epochs, drop_bad = cut(make_raw(), preload=False), mne.BaseEpochs.drop_bad
    monkeypatch.setattr(mne.BaseEpochs, "drop_bad", lambda *a, **k: drop_bad(*a, **k) and None)
    assert set(pe.eeg.entropy(epochs).n_patterns) == {15 * 198}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("eegmmidb/S001R01.edf", ""),
        ("eegmmidb/S003R02.edf", ""),
        ("formats/test.vhdr", ""),
        ("formats/test_bin_raw.fif", ""),
        ("consumer-eeg/muse_lsl.csv", ""),
        ("consumer-eeg/openbci_v6.txt", "mains"),
        ("consumer-eeg/neurosity.csv", "mains"),
    ],
)
def test_real_recordings(data_dir, name, expected):
    assert set(marks(data_dir / name)) == {expected}
