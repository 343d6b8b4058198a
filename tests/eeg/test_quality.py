"""The shares and flags in the table."""

import itertools
from unittest import mock

import edfio
import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pe_uncertainty as pe
from pe_uncertainty.eeg.flags import shares
from pe_uncertainty.ordinal.encoding import encode
from pe_uncertainty.ordinal.windows import Windows


@given(
    runs=st.lists(st.tuples(st.integers(0, 4), st.sampled_from([1, 2, 3, 9, 63, 64])), min_size=9),
    order=st.integers(2, 5),
    delay=st.sampled_from([1, 2, 70]),
    piece=st.sampled_from([5, 37, 4096]),
)
def test_shares_follow_their_definitions(runs, order, delay, piece):
    x = np.repeat(*np.transpose(runs)).astype(float)
    x = np.resize(x, max(len(x), 8 * order * delay))
    source = Windows(x, order, delay, survey=True)
    with mock.patch.multiple(
        "pe_uncertainty.ordinal.pieces", _PIECE_CELLS=1, _FEWEST_SAMPLES=piece
    ):
        encode(source, slice(0, 1))
    found = shares(source.quality_counts)
    windows = np.lib.stride_tricks.sliding_window_view(x, (order - 1) * delay + 1)[:, ::delay]
    lengths = [(value, len(list(run))) for value, run in itertools.groupby(x)]
    held = sum(n for value, n in lengths if n >= 3 and value in (x.min(), x.max()))
    assert found["tied"][0] == pytest.approx(np.mean([len(set(w)) < order for w in windows]))
    assert found["flat"][0] == sum(n for _, n in lengths if n >= 64) / len(x)
    assert found["clipped"][0] == held * (held >= 10 and np.ptp(x) > 0) / len(x)


def test_each_fault_is_flagged_on_its_channel_with_one_warning_a_kind(make_raw):
    data = np.random.default_rng(0).normal(size=(4, 3000))
    data[1, 100:200] = 0
    data[2] = data[2].round()
    data[2, :2] = -9, 9
    data[3, np.arange(3000) % 300 < 5] = 9
    with pytest.warns(pe.UncertaintyWarning) as caught:
        result = pe.eeg.entropy(make_raw(data))
    assert result.flags.tolist() == ["", "flat", "ties", "clipped"]
    assert [w.category for w in caught] == [pe.TiesWarning, pe.FlatStretchWarning]
    assert "('Cz') has a flat" in str(caught[1].message)
    assert "('Oz') has clipped" in str(caught[1].message)
    with pytest.warns(pe.FewWindowsWarning, match="4 of 4 channels"):
        assert set(pe.eeg.entropy(make_raw(), order=6).flags) == {"few"}


def test_a_prior_that_outweighs_the_data(make_raw):
    smooth = make_raw(make_raw().get_data().cumsum(axis=1))
    with pytest.warns(pe.PriorWarning, match="4 of 4 channels"):
        assert set(pe.eeg.entropy(smooth, 4, method="bayes").flags) == {"prior"}


def test_channels_that_mne_interpolated(tmp_path):
    rng = np.random.default_rng(0)
    signals = [edfio.EdfSignal(rng.normal(size=9 * r), r, label=f"at {r}") for r in (200, 50)]
    edfio.Edf(signals).write(tmp_path / "a.edf")
    raw = mne.io.read_raw(tmp_path / "a.edf", preload=True, verbose="error")
    with pytest.warns(pe.CalibrationWarning, match="'at 50'"):
        assert pe.eeg.entropy(raw).flags.tolist() == ["", "interpolated"]


def test_the_padding_of_the_physionet_files(data_dir):
    with pytest.warns(pe.FlatStretchWarning, match="64 of 64"):
        result = pe.eeg.entropy(data_dir / "eegmmidb/S001R02.edf", 4, reject_flat=False)
    assert np.median(result.flat) == 128 / 9760
    assert not pe.eeg.entropy(data_dir / "eegmmidb/S001R02.edf", 4).flat.any()


def test_the_report_says_what_was_left_out_and_why(make_raw):
    data = np.random.default_rng(0).normal(size=(4, 3000))
    data[0, 2900:], data[1] = 0, data[1].round()
    raw = make_raw(data, types=["eeg", "eeg", "eeg", "eog"])
    raw.set_annotations(mne.Annotations([1, 5, 20], [2, 0, 0], ["BAD", "EDGE", "EDGE"]))
    raw.info["bads"] = ["Pz"]
    with pytest.warns(pe.TiesWarning):
        report = pe.eeg.entropy(raw, reject_flat=True, tmin=2, method="jackknife").report()
    assert report.iloc[:5, 1:3].values.tolist() == [
        ["'Pz'", 'listed in info["bads"]'],
        ["'Oz'", "of type eog"],
        ["1 s of every channel", "annotated as bad"],
        ["1 s of 'Fz'", "flat"],
        ["the windows across 2 joins", "time jumps there"],
    ]
    assert report.iloc[5:, :2].values.tolist() == [["flagged ties", "'Cz'"]]
    assert pe.eeg.entropy(make_raw(), method="jackknife").report().empty
