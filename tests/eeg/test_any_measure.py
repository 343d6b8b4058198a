"""Every measure on every source and grouping, against the array function or the definition."""

import csv
import io
import pickle

import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.cli import main
from pe_uncertainty.ordinal.catalogue import MEASURES

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def rises(p):
    return 100 * p[0]


every_measure = pytest.mark.parametrize("measure", [*MEASURES, rises])


def on_array(x, measure, *args, **options):
    options.setdefault("method", "scale_free")
    if measure == "shannon":
        return pe.entropy_interval(x, *args, nan_policy="omit", **options)
    return pe.measure_interval(x, measure, *args, nan_policy="omit", **options)


def assert_same_interval(found, expected):
    np.testing.assert_allclose(found.estimate, expected.estimate, rtol=1e-10, atol=1e-14)
    np.testing.assert_allclose(found.confidence_interval, expected.confidence_interval, rtol=1e-8)


@pytest.fixture
def marked(make_raw):
    """A recording with a stretch that is bad for all and one for Cz, and its good samples."""
    x = make_raw(np.random.default_rng(0).normal(size=(4, 12_000)).cumsum(axis=1)).get_data()
    x[1, 5100:5200] = np.nan
    notes = mne.Annotations([10, 50], [4, 22], "BAD", ch_names=[[], ["Cz"]])
    raw = make_raw(x).set_annotations(notes)
    x[:, 1000:1400] = x[1, 5000:7200] = np.nan
    return raw, x


@every_measure
@pytest.mark.parametrize("method", ["calibrated", "jackknife"])
def test_a_recording_equals_the_array_function_on_its_good_stretches(marked, measure, method):
    raw, x = marked
    found = pe.eeg.entropy(raw, 3, 2, measure=measure, method=method)
    assert_same_interval(found, on_array(x, measure, 3, 2, method=method))
    assert not any(found.flags)


@pytest.mark.parametrize("measure", ["shannon", "weighted", "conditional"])
@pytest.mark.parametrize("order", [4, 7])
def test_a_file_read_in_pieces_gives_the_same(marked, measure, order, monkeypatch):
    raw, x = marked
    expected = on_array(x, measure, order)
    monkeypatch.setattr("pe_uncertainty.eeg.source.signals._HELD_VALUES", 0)
    monkeypatch.setattr("pe_uncertainty.ordinal.pieces._PIECE_CELLS", 1)
    monkeypatch.setattr("pe_uncertainty.ordinal.pieces._FEWEST_SAMPLES", 700)
    assert_same_interval(pe.eeg.entropy(raw, order, measure=measure), expected)


@every_measure
def test_each_frame_is_the_interval_of_its_good_samples(marked, measure, monkeypatch):
    monkeypatch.setattr("pe_uncertainty.inference.groupings.frames._SAMPLES_PER_RUN", 20_000)
    raw, x = marked
    frames = np.lib.stride_tricks.sliding_window_view(x, 1000, axis=1)[:, ::330]
    expected = on_array(frames, measure)
    arrays = pe.rolling_entropy(
        x, window=1000, step=330, measure=measure, method="scale_free", nan_policy="omit"
    )
    assert_same_interval(arrays, expected)
    found = pe.eeg.rolling(raw, window=10, step=3.3, measure=measure)
    enough = np.isfinite(frames).sum(axis=2) > 502
    assert (np.isfinite(found.estimate) == enough).all() and not enough.all()
    for ours, theirs in zip(found.confidence_interval, expected.confidence_interval, strict=True):
        np.testing.assert_allclose(ours[enough], theirs[enough], rtol=1e-8)


@every_measure
def test_comparisons_scans_epochs_and_groups(make_raw, measure):
    a, b = make_raw(seed=1), make_raw(seed=2)
    x, y = (on_array(raw.get_data(), measure).estimate for raw in (a, b))
    found = pe.eeg.compare(a, b, measure=measure)
    assert_same_interval(
        found, pe.compare_entropy(a.get_data(), b.get_data(), measure=measure, method="scale_free")
    )
    np.testing.assert_allclose(found.estimate, x - y, atol=1e-14)
    low, high = found.confidence_interval
    assert (low < found.corrected).all() and (found.corrected < high).all()
    scan = pe.entropy_scan(a.get_data(), delays=[1, 2], measure=measure)
    np.testing.assert_allclose(scan.estimate[:, 0], x)
    epochs = mne.make_fixed_length_epochs(a, 10, preload=True, verbose="error")
    each = pe.eeg.entropy(epochs, per_epoch=True, measure=measure)
    assert_same_interval(each, on_array(epochs.get_data(), measure))
    groups = pe.eeg.compare_groups([a, a.copy()], [b, b.copy()], measure=measure)
    np.testing.assert_allclose(groups.estimate, x - y, atol=1e-14)


def test_results_are_labelled_for_their_measure(make_raw, files):
    raw, options = make_raw(), {"measure": "renyi", "measure_options": {"alpha": 0.5}}
    x = raw.get_data()
    for result in (
        pe.eeg.entropy(raw, **options),
        pe.eeg.compare(raw, make_raw(seed=1), **options),
        pe.eeg.rolling(raw, window=10, **options),
        pe.eeg.cohort(files, **options),
        pe.eeg.compare_groups(files[:2], files[2:], **options),
        pe.compare_entropy(x, x[::-1], **options),
        pe.compare_pairs(x, **options),
        pe.rolling_entropy(x, window=1000, **options),
        pe.entropy_scan(x, scales=[1, 2], **options),
    ):
        axes = result.plot().figure.axes
        assert "Rényi entropy (alpha=0.5)" in repr(pickle.loads(pickle.dumps(result)))
        assert any("Rényi" in ax.get_xlabel() + ax.get_ylabel() for ax in axes)
        table = result.to_data_frame()
        assert set(table["measure"]) == {"renyi"} and not any("entropy" in name for name in table)


def test_the_cache_keeps_measures_apart(files, tmp_path):
    def run(**options):
        return pe.eeg.cohort(files, cache=tmp_path / "cache", **options)

    kinds = [{}, {"measure": "renyi"}, {"measure": "renyi", "measure_options": {"alpha": 3}}]
    first = [run(**options) for options in kinds]
    for options, before in zip(kinds, first, strict=True):
        again = run(**options)
        assert not before.cached and len(again.cached) == 4
        assert repr(again[files[0]]) == repr(before[files[0]])
    run(measure=lambda p: p[0])
    with pytest.warns(pe.UncertaintyWarning, match="cache is not used"):
        assert (run(measure=lambda p: -p[0]).estimate < 0).all()


def test_the_command(files, capsys):
    flags = ["--measure", "renyi", "--measure-options", "alpha=0.5", "--format", "csv"]
    assert main(["interval", str(files[0]), *flags]) == 0
    found = [float(row["estimate"]) for row in csv.DictReader(io.StringIO(capsys.readouterr().out))]
    x = mne.io.read_raw(files[0], verbose="error").get_data()
    np.testing.assert_allclose(found, pe.renyi_entropy(x, alpha=0.5))
    assert main(["interval", str(files[0]), "--measure", "nope"]) == 1
    assert "turning_rate" in capsys.readouterr().err


@pytest.mark.parametrize(
    "options, message",
    [
        ({"measure": "weighted", "method": "markov"}, "Shannon's entropy alone"),
        ({"measure": rises, "method": "bayes"}, "Shannon's entropy alone"),
        ({"measure": "turning_rate", "order": 4}, "defined at order=3"),
        ({"measure": "fisher", "ties": "equal"}, "without ties"),
        ({"ties": "equal", "order": 7}, "between 2 and 6"),
        ({"measure": "renyi", "measure_options": {"q": 1}}, "It takes alpha"),
        ({"measure": "amplitude_aware", "measure_options": {"A": 2}}, "at most 1"),
    ],
)
def test_what_does_not_go_together_is_refused_before_a_file_is_read(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pe.eeg.cohort(["absent.edf"], **options)


def test_groups_of_different_measures_are_refused(make_raw):
    plain, weighted = (pe.eeg.entropy(make_raw(), measure=m) for m in ("shannon", "weighted"))
    with pytest.raises(ValueError, match="different measures"):
        pe.eeg.compare_groups([plain, plain], [weighted, weighted])


def test_pooled_channels_use_each_one_s_good_samples(marked):
    raw, x = marked
    counts = pe.pattern_counts(x, 4, nan_policy="omit").sum(axis=0)
    found = pe.eeg.entropy(raw, 4, pool_channels=True)
    assert (found.channels, found.n_patterns.tolist()) == (["pooled"], [counts.sum()])
    assert found.estimate[0] == pytest.approx(pe.measure_from_frequencies(counts))
    other = raw.copy()
    other.info["bads"] = ["Oz"]
    assert pe.eeg.compare(raw, other, pool_channels=True).estimate.tolist() == [0]


def test_pooled_weights_share_one_scale():
    x = np.random.default_rng(0).normal(size=(2, 900)).cumsum(axis=1) * [[1], [3]]
    joined = np.concatenate([x[0], [np.nan], x[1]])
    expected = pe.weighted_entropy(joined, nan_policy="omit")
    assert pe.pooled_entropy(1e200 * x, measure="weighted").estimate == pytest.approx(expected)
