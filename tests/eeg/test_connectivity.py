"""`pe.eeg.connectivity`: against mne-connectivity, against arrays, and into tables and groups."""

import pickle
import sys

import mne
import numpy as np
import pytest
from scipy.signal import butter, filtfilt
from scipy.stats import binom

import pe_uncertainty as pe
from pe_uncertainty.dependence import symbols
from pe_uncertainty.dependence.measures import COUPLINGS

NAMES = ["Oz", "Fz", "C3", "C4", "Pz"]
quietly = pytest.mark.filterwarnings("ignore::UserWarning")


def samples(n=4000, strength=0.8, seed=0):
    """Oz drives Fz, and the others are on their own."""
    rng = np.random.default_rng(seed)
    others = [pe.simulate.ar1(n, 0.5, rng=rng) for _ in NAMES[2:]]
    return np.vstack([pe.simulate.coupled_ar(n, strength, lag=1, rng=rng), others])


def as_raw(data):
    return mne.io.RawArray(data, mne.create_info(NAMES, 100.0, "eeg"), verbose="error")


def as_epochs(data, n_epochs, **options):
    trials = data.reshape(len(data), n_epochs, -1).swapaxes(0, 1)
    return mne.EpochsArray(trials, as_raw(data).info, verbose="error", **options)


def untested(*args, **options):
    return pe.eeg.connectivity(*args, n_surrogates=0, **options)


@quietly
@pytest.mark.parametrize("low_pass", [False, True])
def test_all_pairs_of_a_recording_equal_mne_connectivity(data_dir, low_pass, monkeypatch):
    peer = pytest.importorskip("mne_connectivity")
    module = sys.modules[peer.wsmi.__module__]  # Its kernel takes longer to compile than to run.
    monkeypatch.setattr(module, "_wsmi_jitted", module._wsmi_jitted.py_func)
    raw = mne.io.read_raw_edf(data_dir / "eegmmidb" / "S001R02.edf", verbose="error")
    epochs = mne.make_fixed_length_epochs(raw.crop(0, 2), 1, preload=True, verbose="error")
    theirs = peer.wsmi(epochs, 3, 2, tmin=0.1, anti_aliasing=low_pass, verbose="error")
    ours = untested(epochs, delay=2, tmin=0.1, low_pass=low_pass, per_epoch=True)
    converted = ours.to_mne_connectivity()
    assert type(converted) is type(theirs) and converted.names == theirs.names
    assert np.abs(np.tril(converted.get_data("dense")) - theirs.get_data("dense")).max() < 1e-10


@pytest.mark.parametrize("measure", COUPLINGS)
def test_a_raw_gives_what_its_arrays_give(measure):
    data = samples()
    smooth = filtfilt(*butter(6, 2 / 6), data)
    ours = pe.eeg.connectivity(as_raw(data), measure, 3, 2, rng=0)
    plain = pe.connectivity(
        smooth[:, None], smooth[None], measure, 3, 2, method="scale_free", rng=0
    )
    off = ~np.eye(5, dtype=bool)
    for name in ("estimate", "corrected", "standard_error", "n_patterns"):
        np.testing.assert_allclose(getattr(ours, name)[off], getattr(plain, name)[off], atol=1e-12)
    assert np.array_equal(ours.pvalue[0, 1:], plain.pvalue[0, 1:])
    assert np.isnan(np.diag(ours.estimate)).all()
    assert len(ours.to_data_frame()) == (20 if measure == "transfer_entropy" else 10)


def test_a_pair_leaves_out_what_is_bad_in_either_channel():
    data = samples()
    raw = as_raw(data)
    raw.set_annotations(mne.Annotations([5, 20, 30], 2, "BAD", ch_names=[[], ["Oz"], ["Fz"]]))
    data[:, 500:700] = data[0, 2000:2200] = data[1, 3000:3200] = np.nan
    ours = untested(raw, low_pass=False)
    plain = pe.connectivity(data[:, None], data[None], nan_policy="omit", n_surrogates=0)
    np.testing.assert_allclose(ours.estimate[0, 1:], plain.estimate[0, 1:])
    assert ours.n_patterns[[0, 0, 2], [1, 2, 3]].tolist() == [3392, 3594, 3796]
    loud = as_raw(np.nan_to_num(data, nan=1e6)).set_annotations(raw.annotations)
    np.testing.assert_array_equal(untested(loud).estimate, untested(raw).estimate)


def test_nothing_is_predicted_from_one_epoch_to_the_next():
    result = untested(as_epochs(samples(), 20), "transfer_entropy", horizon=7)
    assert result.n_patterns[0, 1] == 20 * (200 - 2 - 7)


def test_the_maximum_finds_the_one_link_that_holm_cannot():
    raw = as_raw(samples())
    result = pe.eeg.connectivity(raw, n_surrogates=99, rng=0)
    assert np.argwhere(result.significant).tolist() == [[0, 1], [1, 0]]
    assert not (result.adjusted_pvalue < result.pvalue).any()
    with pytest.warns(pe.CalibrationWarning, match="10 tests.*at least 199"):
        assert not pe.eeg.connectivity(raw, n_surrogates=99, correction="holm").significant.any()


@quietly
@pytest.mark.parametrize("kind", ["raw", "frames", "epochs", "two responses"])
def test_the_family_keeps_its_level(kind):
    rng, runs, found = np.random.default_rng(0), 60, 0
    kinds = np.arange(10) % 2 * (kind == "two responses")
    events = np.column_stack([1000 * np.arange(10), 0 * kinds, 1 + kinds])
    evoked = 3 * np.sin(np.outer(1 + kinds, np.arange(100)) / 3).ravel()
    for _ in range(runs):
        data = samples(1000, 0, rng)
        inst = (
            as_raw(data)
            if kind in ("raw", "frames")
            else as_epochs(data + evoked, 10, events=events)
        )
        window = 5 if kind == "frames" else None
        result = pe.eeg.connectivity(inst, "smi", window=window, n_surrogates=19, rng=rng)
        found += result.significant.any()
    assert found / runs <= 0.05 + 3 * np.sqrt(0.05 * 0.95 / runs)


def test_exchanged_trials_find_coupling_and_few_trials_warn():
    result = pe.eeg.connectivity(as_epochs(samples(), 20), rng=0)
    assert result.significant[0, 1] and "exchanges of trials" in repr(result)
    with pytest.warns(pe.CalibrationWarning, match="too few to exchange"):
        assert pe.eeg.connectivity(as_epochs(samples(), 2), rng=0).significant[0, 1]


@quietly
def test_overlapping_epochs_count_each_window_once():
    raw = as_raw(samples())
    epochs = mne.make_fixed_length_epochs(raw, 2, overlap=1, verbose="error")
    ours = pe.eeg.connectivity(epochs, low_pass=False, rng=0)
    np.testing.assert_allclose(ours.estimate, untested(raw, low_pass=False).estimate)
    assert ours.significant[0, 1]


def test_frames_equal_the_same_times_cut_out():
    raw = as_raw(samples(6000))
    raw.annotations.append(20, 10, "BAD")
    course = pe.eeg.connectivity(raw, "transfer_entropy", window=10, low_pass=False, rng=0)
    part = untested(raw, "transfer_entropy", tmin=40, tmax=49.99, low_pass=False)
    assert course.times.tolist() == [5, 15, 25, 35, 45, 55] and np.isnan(course.pvalue[2]).all()
    np.testing.assert_allclose(course.net_interval.low[4], part.net_interval.low)
    np.testing.assert_allclose(course.median().corrected[:, 4], part.median().corrected)
    assert course.to_mne_connectivity().get_data("dense")[0, 1, 4] == part.estimate[0, 1]
    assert course.plot().has_data() and course.median().plot().has_data()


def test_chosen_pairs_from_a_file(tmp_path):
    as_raw(samples()).save(path := tmp_path / "a_raw.fif", verbose="error")
    result = untested(path, "transfer_entropy", pairs=[("pz", "Fz"), ("Oz", "Fz"), ("Oz", "Fz")])
    table, every = result.to_data_frame(), untested(path, "transfer_entropy")
    assert result.channels == ["Oz", "Fz", "Pz"] and table.source.tolist() == ["Pz", "Oz"]
    assert table.net.tolist() == every.net[[4, 0], 1].tolist()
    assert result.to_mne_connectivity().get_data().tolist() == table.estimate.tolist()


def test_a_file_that_is_read_in_tiles_is_filtered_as_a_whole(monkeypatch, tmp_path):
    as_raw(samples(20_000)).save(path := tmp_path / "a_raw.fif", verbose="error")
    whole = untested(path, delay=4).estimate
    monkeypatch.setattr("pe_uncertainty.eeg.source.signals._HELD_VALUES", 0)
    monkeypatch.setattr(symbols, "_TILE_VALUES", 1)
    np.testing.assert_array_equal(untested(path, delay=4).estimate, whole)


@pytest.mark.parametrize("kind", ["matrix", "links", "map"])
def test_pictures_and_pickles(kind):
    result = pickle.loads(pickle.dumps(pe.eeg.connectivity(as_raw(samples()), rng=0)))
    ax = result.plot(kind=kind, limits=(0, 0.1))
    assert ax.has_data() and (kind != "links" or ax.get_title() == "1 significant link")


@pytest.mark.parametrize("low_pass", [False, True])
def test_flat_channels_are_seen_through_the_filter(low_pass):
    data = samples()
    data[2, :300] = 0.3
    with pytest.warns(pe.FlatStretchWarning, match="C3"):
        assert untested(as_raw(data), low_pass=low_pass).flags[2] == "flat"
    data[2] = 0.3
    with pytest.raises(ValueError, match="'C3' .* is flat.*bads"):
        untested(as_raw(data), low_pass=low_pass)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"picks": "Oz"}, "two channels"),
        ({"pairs": [("Oz", "Oz")]}, "to itself"),
        ({"pairs": [("Oz", "T9")]}, "In pairs, 'T9'"),
        ({"pairs": [(0, 1)]}, "two names"),
        ({"per_epoch": True}, "needs Epochs"),
        ({"step": 1}, "needs window"),
        ({"window": 100}, "to 40 s"),
        ({"low_pass": 30}, "band="),
        ({"method": "markov"}, "no variance over blocks"),
        ({"order": 8}, "GB of memory"),
    ],
)
def test_errors_say_the_fix(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        untested(as_raw(samples()), **options)


def test_the_missing_package_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "mne_connectivity", None)
    with pytest.raises(ImportError, match="pip install mne-connectivity"):
        untested(as_raw(samples())).to_mne_connectivity()


def test_the_interval_of_a_median_covers():
    def recording(n, seed):
        data = samples(n, 0, seed)
        return as_raw(data + np.roll(data[0], 1) * [[0], [0.4], [0.5], [0.7], [1]])

    truth, runs = untested(recording(400_000, 1000), low_pass=False).median().corrected, 60
    found = [untested(recording(2000, seed), low_pass=False).median() for seed in range(runs)]
    low, high = np.stack([result.confidence_interval for result in found], axis=1)
    covered = np.mean((low <= truth) & (truth <= high), axis=0)
    assert covered.min() >= 0.95 - 3 * np.sqrt(0.05 * 0.95 / runs) and (low[:, 0] > 0).mean() > 0.8


def test_the_medians_go_into_a_table():
    raw = as_raw(samples())
    result = untested(raw)
    table = (
        pe.eeg.table(raw, measures=("shannon", "wsmi")).to_data_frame().query("measure == 'wsmi'")
    )
    np.testing.assert_allclose(table.estimate, np.nanmedian(result.estimate, axis=1))
    np.testing.assert_allclose(table.low, result.median().confidence_interval.low)


def test_the_medians_go_into_a_group_comparison():
    def subject(seed, strength):
        data = samples(2000, 0, seed)
        return as_raw(data + strength * np.roll(data[0], 1) * [[0], [1], [1], [1], [1]])

    a, b = ([subject(seed + 10 * c, c) for seed in range(6)] for c in (1, 0))
    direct = pe.eeg.compare_groups(a, b, measure="smi", rng=0)
    from_results = pe.eeg.compare_groups(*([untested(r, "smi") for r in g] for g in (a, b)), rng=0)
    assert direct.significant.all()
    np.testing.assert_allclose(direct.statistic, from_results.statistic)


@quietly
def test_the_maximum_is_over_all_frames():
    """Over the last of 20 frames alone, about half of these runs would find a link."""
    runs, options = 40, {"window": 2, "n_surrogates": 19, "low_pass": False, "n_jobs": 1}
    info, errors = mne.create_info(NAMES[:2], 100.0, "eeg"), 0
    for seed in range(runs):
        noise = np.random.default_rng(seed).normal(size=(2, 4000))
        raw = mne.io.RawArray(noise, info, verbose="error")
        errors += pe.eeg.connectivity(raw, "smi", rng=seed, **options).significant.any()
    assert errors <= binom.ppf(0.999, runs, 0.05)
