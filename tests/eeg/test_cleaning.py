"""Bands, notches and flat stretches, against MNE's own filters on each stretch."""

import tracemalloc

import edfio
import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.source.options import EegOptions
from pe_uncertainty.eeg.source.signals import Signals


def noise(shape=(4, 6000), seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def by_mne(x, sfreq, band=None, lines=None):
    raw = mne.io.RawArray(np.atleast_2d(x).copy(), mne.create_info(1, sfreq, "eeg"))
    if lines:
        raw.notch_filter(lines)
    return (raw.filter(*band) if band else raw).get_data()[0]


@pytest.mark.filterwarnings("ignore:.*shorter than the filter")
@pytest.mark.parametrize(
    ("options", "band", "lines"),
    [
        ({"band": "Alpha"}, (8, 13), None),
        ({"band": (None, 30)}, (None, 30), None),
        ({"band": [20, None]}, (20, None), None),
        ({"notch": 50}, None, [50, 100]),
        ({"notch": [50], "band": (1, 70)}, (1, 70), [50]),
    ],
)
def test_each_stretch_is_filtered_alone(make_raw, plain_entropy, options, band, lines):
    data = noise((4, 9000))
    data[:, 2000:2250] = 1e6 * noise((4, 250), 1)
    raw = make_raw(data, sfreq=250)
    texts, of = ["BAD", "EDGE", "BAD_loose"], [[], [], ["Cz"]]
    raw.set_annotations(mne.Annotations([8, 18, 26], [1, 0, 2], texts, ch_names=of))
    result = pe.eeg.entropy(raw, 4, **options)
    shared = [(0, 2000), (2250, 4500)]
    for row, cuts in enumerate([[(4500, 9000)], [(4500, 6500), (7000, 9000)]]):
        parts = [by_mne(data[row, a:b], 250, band, lines) for a, b in shared + cuts]
        value, count = plain_entropy(parts, 4)
        assert (result.entropy[row], result.n_patterns[row]) == (pytest.approx(value), count)
    np.testing.assert_array_equal(raw.get_data(), data)
    assert (raw.info["highpass"], raw.info["lowpass"]) == (0, 125)


def test_a_condition_is_cut_from_the_filtered_stretch(make_raw, plain_entropy):
    raw = make_raw(noise()).set_annotations(mne.Annotations(20, 15, "task"))
    result = pe.eeg.entropy(raw, band="theta", condition="task", tmax=35.5)
    filtered = by_mne(noise()[0, :3551], 100, (4, 8))
    assert result.entropy[0] == pytest.approx(plain_entropy([filtered[2000:3500]])[0])


def test_epochs_and_averages_are_filtered_whole_and_then_cropped(make_raw):
    epochs = mne.make_fixed_length_epochs(make_raw(noise()), 12, preload=True)
    for inst in (epochs, epochs.average()):
        expected = pe.eeg.entropy(inst.copy().filter(8, 13), tmin=1)
        result = pe.eeg.entropy(inst, band="alpha", tmin=1)
        np.testing.assert_allclose(result.confidence_interval, expected.confidence_interval)


def test_epochs_shorter_than_the_filter_are_flagged(make_raw):
    epochs = mne.make_fixed_length_epochs(make_raw(noise()), 2)
    short = epochs.copy().load_data().crop(0, 0.3)
    filtered = Signals(short, EegOptions(band="delta")).read(slice(None), 0, 31)
    np.testing.assert_allclose(filtered, short.filter(1, 4, verbose="error").get_data()[0])
    assert set(pe.eeg.entropy(epochs, band="alpha").flags) == {""}
    with pytest.warns(pe.eeg.RecordingWarning, match="shorter than the filter"):
        assert set(pe.eeg.entropy(epochs, band="delta").flags) == {"edges"}


def test_a_missing_value_does_not_spread(make_raw, plain_entropy):
    data = noise()
    data[1, 700:703] = np.nan
    with pytest.raises(ValueError, match="'Cz' .* sample 700"):
        pe.eeg.entropy(make_raw(data), band="beta")
    result = pe.eeg.entropy(make_raw(data), band="beta", nan_policy="omit")
    parts = [by_mne(x, 100, (13, 30)) for x in (data[1, :700], data[1, 703:])]
    assert result.entropy[1] == pytest.approx(plain_entropy(parts)[0])


def test_a_long_file_is_filtered_in_pieces(tmp_path, monkeypatch):
    monkeypatch.setattr("pe_uncertainty.eeg.source.signals._HELD_VALUES", 0)
    monkeypatch.setattr("pe_uncertainty.eeg.source.artefacts._PIECE_VALUES", 2**14)
    monkeypatch.setattr("pe_uncertainty.ordinal.pieces._PIECE_CELLS", 2**12)
    data = noise((4, 300_000))
    data[0, 4090:4154] = 0  # Across two pieces
    signals = [edfio.EdfSignal(x, 200, label=f"E{j}") for j, x in enumerate(data)]
    edfio.Edf(signals).write(tmp_path / "a.edf")
    raw, options = pe.read_recording(tmp_path / "a.edf"), {"band": (1, 70), "notch": 50}
    x = raw.get_data([0])[0]
    parts = [by_mne(part, 200, (1, 70), [50]) for part in (x[:4090], x[4154:])]
    source = Signals(raw, EegOptions(reject_flat=True, **options))
    for start in (0, 3000, 4154, 4200, 100_000, 299_000):
        expected = np.hstack([parts[0], x[4090:4154], parts[1]])[start : start + 1000]
        np.testing.assert_allclose(
            source.read(slice(1), start, start + 1000)[0], expected, atol=1e-12
        )
    pe.eeg.entropy(raw, tmax=60, reject_flat=True, **options)  # Loads the kernels
    tracemalloc.start()
    result = pe.eeg.entropy(raw, reject_flat=True, n_jobs=1, **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.n_patterns.tolist() == [299_932, *[299_998] * 3]
    assert not raw.preload and peak < data.nbytes / 2


def test_flat_stretches_are_left_out_by_channel(make_raw, plain_entropy):
    data = noise()
    data[:, 5800:] = data[1, 1000:1064] = data[2] = 0
    with pytest.warns(pe.FlatStretchWarning, match="reject_flat=True"):
        pe.eeg.entropy(make_raw(data), picks="Cz")
    for band in (None, (8, 13)):
        with pytest.warns(pe.eeg.RecordingWarning, match=r"\('Pz'\) has results that are NaN"):
            result = pe.eeg.entropy(make_raw(data), reject_flat=True, band=band)
        parts = [by_mne(x, 100, band) for x in (data[1, :1000], data[1, 1064:5800])]
        assert result.entropy[1] == pytest.approx(plain_entropy(parts)[0])
        assert result.n_patterns.tolist() == [5798, 5732, 0, 5798]
        assert result.flags.tolist() == ["", "", "empty", ""]
    with pytest.raises(ValueError, match="bad or flat"):
        pe.eeg.entropy(make_raw(data), picks="Pz", reject_flat=True)


def test_a_filter_does_not_hide_flat_or_clipped_samples(make_raw):
    data = noise()
    data[1, 1000:1300], data[2] = 0, data[2].clip(None, 0.5)
    with pytest.warns(pe.FlatStretchWarning, match="'Cz'.* a flat stretch.*'Pz'.* clipped"):
        result = pe.eeg.entropy(make_raw(data), band=(None, 30))
    assert result.flags.tolist() == ["", "flat", "clipped", ""]
    assert result.flat[1] == 300 / 6000
    with pytest.warns(pe.FlatStretchWarning):
        frames = pe.eeg.rolling(make_raw(data), window=10, tmax=30, band="beta", method="jackknife")
    assert frames.flags[1].tolist() == ["", "flat", ""] and not any(frames.flags[0])


def test_apply_takes_the_same_samples(make_raw):
    data = noise()
    data[1, 1000:1300] = 0
    options = {"band": "beta", "reject_flat": True}
    applied = pe.eeg.apply(make_raw(data), pe.permutation_entropy, **options)
    np.testing.assert_allclose(applied.results, pe.eeg.entropy(make_raw(data), **options).entropy)


def test_a_delay_between_two_samples(make_raw):
    with pytest.warns(pe.UncertaintyWarning, match="nearest whole number is 3.*=0.01875"):
        assert pe.eeg.entropy(make_raw(sfreq=160), delay_seconds=0.02).delay == 3
    with pytest.raises(ValueError, match="nearest whole number is 2.*=0.0125"):
        pe.eeg.entropy(make_raw(sfreq=160), delay_seconds=0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"band": "alfa"}, "'delta', 'theta', 'alpha'"),
        ({"band": 10}, "pair of frequencies"),
        ({"band": (13, 8)}, "low edge first"),
        ({"band": (-1, 8)}, "low edge must be above 0"),
        ({"band": (30, 50)}, "below 50 Hz"),
        ({"notch": 50}, "too high for a sampling rate of 100"),
        ({"notch": True}, "such as 50 or 60"),
        ({"notch": [20, 20.5]}, "too close"),
        ({"reject_flat": 0.5}, "True or False"),
    ],
)
def test_bad_arguments(make_raw, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pe.eeg.entropy(make_raw(), **options)


def test_padding_hides_the_difference_in_subject_3(data_dir):
    closed, opened = (data_dir / f"eegmmidb/S003R0{run}.edf" for run in (2, 1))
    with pytest.warns(pe.FlatStretchWarning, match="reject_flat"):
        padded = pe.eeg.compare(closed, opened, 4, reject_flat=False)
    assert pe.eeg.compare(closed, opened, 4).significant.sum() > 10 > 3 * padded.significant.sum()
