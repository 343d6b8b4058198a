"""The default for recordings: its exponent, its designs, and the padding that it leaves out."""

import warnings

import mne
import numpy as np
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.eeg.source.artefacts import padding_of
from pe_uncertainty.eeg.source.reading import Held

quietly = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def fgn(n, hurst):
    lags = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    return ((lags + 1) ** (2 * hurst) - 2 * lags ** (2 * hurst) + abs(lags - 1) ** (2 * hurst)) / 2


@pytest.mark.parametrize("hurst", [None, 0.5, 0.8])
def test_the_error_of_a_mean_follows_the_formula(make_raw, hurst):
    x = np.random.default_rng(0).normal(size=4002)
    means = (np.diff(x)[1:] * np.diff(x)[:-1] < 0).reshape(40, 100).mean(axis=1)
    cosines = np.cos(np.pi * np.outer(np.arange(17), np.arange(40) + 0.5) / 40)
    expected = np.diag(cosines @ fgn(40, hurst or 0.65) @ cosines.T)
    variance = np.mean((cosines[1:] @ means) ** 2 / expected[1:]) * expected[0] / 40**2
    options = {"measure": "turning_rate", "hurst": hurst}
    recorded = pe.eeg.entropy(make_raw([x], ["Oz"]), **options)
    assert (recorded.method, recorded.settings["hurst"]) == ("scale_free", hurst or 0.65)
    for found in (recorded, pe.entropy_interval(x, method="scale_free", **options)):
        assert found.standard_error == pytest.approx(np.sqrt(variance))
        assert found.high - found.corrected == pytest.approx(2.1199 * np.sqrt(variance), 1e-4)


@quietly
@pytest.mark.parametrize(
    "call",
    [
        pe.entropy_interval,
        pe.pooled_entropy,
        pe.spectral_excess,
        lambda x, **o: pe.measure_interval(x, "renyi", **o),
        lambda x, **o: pe.entropy_scan(x, delays=[1, 2], **o),
        lambda x, **o: pe.rolling_entropy(x, window=1000, simultaneous=True, **o),
        lambda x, **o: pe.compare_entropy(*x, **o),
        lambda x, **o: pe.compare_entropy(*x, paired=True, **o),
        pe.compare_pairs,
        pe.complexity_entropy,
        pe.fisher_shannon,
        lambda x, **o: pe.connectivity(*x, n_surrogates=0, **o),
    ],
)
def test_the_exponent_acts_on_arrays_or_raises(call):
    x = np.random.default_rng(0).normal(size=(2, 2000)).cumsum(axis=1)
    usual, higher = (call(x, method="scale_free", hurst=h).to_data_frame() for h in (None, 0.8))
    assert not usual.equals(higher)
    with pytest.raises(ValueError, match="has none"):
        call(x, hurst=0.8)
    with pytest.raises(ValueError, match="below 1"):
        call(x, method="scale_free", hurst=1)


def wandering(make_raw, n_channels, hurst):
    """Noise whose smoothness, one value for each half second, is fractional Gaussian noise."""
    rng = np.random.default_rng(0)
    slow = rng.normal(size=(n_channels, 160)) @ np.linalg.cholesky(fgn(160, hurst)).T
    noise = rng.normal(size=(n_channels, 8001))
    data = noise[:, 1:] + (0.4 + 0.3 * slow.repeat(50, axis=1)) * noise[:, :-1]
    return make_raw(data, [f"E{j}" for j in range(n_channels)])


@quietly
@pytest.mark.parametrize("hurst", [0.5, 0.65])
def test_conditions_that_take_turns_have_the_error_of_their_design(make_raw, hurst):
    """Neither too small nor too large: the channels are 400 repeats of one null experiment."""
    raw = wandering(make_raw, 400, hurst)
    raw.set_annotations(mne.Annotations(np.arange(0, 80, 2), 2, ["A", "B"] * 20))
    events, names = mne.events_from_annotations(raw, verbose="error")
    epochs = mne.Epochs(raw, events, names, 0, 1.99, None, preload=True, verbose="error")
    of_raw = pe.eeg.compare(raw, conditions=("A", "B"))
    for found in (of_raw, pe.eeg.compare(epochs["A"], epochs["B"])):
        assert found.interleaved and "this one recording" in repr(found)
        ratio = np.sqrt(np.mean(found.standard_error**2)) / found.corrected.std()
        assert abs(ratio - 1) < 3.3 / np.sqrt(2 * 400)


@quietly
def test_mixed_trials_have_the_error_of_their_design_at_each_latency(make_raw):
    epochs = trials_of(wandering(make_raw, 200, 0.65), np.arange(80) % 2)
    options = {"window": 0.5, "n_permutations": 19, "adjacency": np.eye(200), "rng": 0}
    found = pe.eeg.rolling(epochs, conditions=("1", "2"), **options)
    missed = np.count_nonzero((found.low > 0) | (found.high < 0))
    assert stats.binom.ppf(0.001, 400, 0.05) <= missed <= stats.binom.isf(0.001, 400, 0.05)


@quietly
def test_one_condition_after_the_other_is_two_recordings(make_raw):
    raw = make_raw().set_annotations(mne.Annotations([0, 15], 15, ["A", "B"]))
    found = pe.eeg.compare(raw, conditions=("A", "B"))
    expected = pe.compare_entropy(*np.split(raw.get_data(), 2, axis=1), method="scale_free")
    np.testing.assert_allclose(found.pvalue, expected.pvalue)
    assert "about these two recordings" in repr(found)


@quietly
@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_max_t_lies_between_no_correction_and_bonferroni(make_raw, alternative):
    options = {"correction": "max_t", "alternative": alternative, "rng": 0}
    error = 3.3 * np.sqrt(0.25 / 9999)
    found = pe.eeg.compare(make_raw(), make_raw(seed=1), **options)
    assert (found.adjusted_pvalue >= found.pvalue).all()
    assert 2 * found.pvalue.min() < found.adjusted_pvalue.min() < 4 * found.pvalue.min() + error
    copies = (make_raw(np.tile(make_raw(seed=i).get_data()[0], (4, 1))) for i in range(2))
    found = pe.eeg.compare(*copies, **options)
    np.testing.assert_allclose(found.adjusted_pvalue, found.pvalue, atol=error)


def trials_of(raw, kinds):
    events = mne.make_fixed_length_events(raw, duration=1)
    events[:, 2] += kinds
    return mne.Epochs(raw, events, None, 0, 0.99, None, preload=True, verbose="error")


@pytest.mark.parametrize("is_blocked", [True, False])
def test_the_cluster_test_warns_of_blocks_alone(make_raw, is_blocked):
    kinds = np.arange(30) // 15
    kinds = kinds if is_blocked else np.random.default_rng(0).permutation(kinds)
    with warnings.catch_warnings(record=True, action="always") as caught:
        pe.eeg.rolling(trials_of(make_raw(), kinds), window=0.5, conditions=("1", "2"), rng=0)
    assert any("come in blocks" in str(one.message) for one in caught) == is_blocked


@quietly
def test_a_step_is_clear_and_wandering_is_in_doubt(make_raw):
    options = {"n_resamples": 99, "rng": 0}
    lasting = [pe.simulate.lasting_alpha(9600, rng=seed) for seed in range(4)]
    old, new = (
        pe.eeg.change_points(make_raw(lasting), method=method, **options)
        for method in ("adaptive", "auto")
    )
    np.testing.assert_array_equal(old.locations, new.locations)
    assert len(new.locations) and (new.in_doubt >= old.in_doubt).all()
    step = np.random.default_rng(0).normal(size=(4, 9600))
    step[:, 4800:] = step[:, 4800:].cumsum(axis=1)
    found = pe.eeg.change_points(make_raw(step), **options)
    assert found.locations[~found.in_doubt].round().tolist() == [48]


@pytest.mark.parametrize("band", [None, (2, 30)])
def test_padding_is_left_out_and_reported(make_raw, band):
    data = make_raw().get_data()
    padded = make_raw(np.pad(np.pad(data, [(0, 0), (0, 70)], "edge"), [(0, 0), (64, 200)]))
    found = pe.eeg.entropy(padded, band=band)
    expected = pe.eeg.entropy(make_raw(data[:, :-1]), band=band)  # The last value is the held one.
    np.testing.assert_allclose(found.confidence_interval, expected.confidence_interval)
    assert found.report().loc[0, ["outcome", "why", "value"]].tolist() == [
        "left out",
        "padding",
        3.35,
    ]
    with pytest.warns(pe.FlatStretchWarning):
        assert (pe.eeg.entropy(padded, band=band, reject_flat=False).n_patterns == 3332).all()


def test_a_dropout_in_some_channels_is_no_padding(make_raw):
    data = make_raw().get_data()
    data[0, -200:] = 0
    for picks in (None, "Fz"):
        with pytest.warns(pe.FlatStretchWarning):
            assert pe.eeg.entropy(make_raw(data), picks=picks).n_patterns[0] == 2998


def test_the_search_for_padding_reads_the_ends_alone():
    class Counting(Held):
        n_read = 0

        def read(self, rows, start, stop):
            self.n_read += stop - start
            return super().read(rows, start, stop)

    reader = Counting(np.append(np.arange(1.0, 100_000), np.zeros(1000))[None])
    assert padding_of(reader) == [(99_999, 100_999)] and reader.n_read < 2500
    assert padding_of(Held(np.append(np.arange(1.0, 100), np.zeros(63))[None])) == []
    assert padding_of(Held(np.zeros((2, 500)))) == []


def test_a_real_file_needs_no_option(data_dir):
    rest, arithmetic = pe.datasets.mental_arithmetic(0)["file"]
    found = pe.eeg.compare(rest, arithmetic)
    assert "padding" in found.omitted and "flat" not in " ".join(found.flags)


@pytest.mark.parametrize(
    "call",
    [
        pe.entropy_interval,
        pe.complexity_entropy,
        pe.spectral_excess,
        lambda x: pe.measure_interval(x, "renyi"),
        lambda x: pe.compare_entropy(x, x[:5000]),
    ],
)
def test_on_an_array_the_warning_names_the_padding(call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(np.append(pe.simulate.eeg(9000, rng=0), np.zeros(1000)))
    text = " ".join(str(one.message) for one in caught)
    assert "padding" in text and "long memory" not in text


@quietly
def test_rolling_widths_are_steady_unless_a_method_is_named():
    x = np.array([pe.simulate.eeg(20_000, rng=seed) for seed in range(60)])
    steady, named = (pe.rolling_entropy(x, window=1000, method=m) for m in ("auto", "adaptive"))
    widths, jumpy = (own.high - own.low for own in (steady, named))
    assert (widths / np.median(widths, axis=1)[:, None]).max() < 2.5
    assert (jumpy / np.median(jumpy, axis=1)[:, None]).max() > 3
    assert np.mean(widths == jumpy) > 0.9
    with pytest.raises(ValueError, match="no width to steady"):
        pe.rolling_entropy(x[0], window=1000, method="jackknife", steady=True)


@quietly
def test_omitting_ties_covers_when_only_rises_and_falls_are_left():
    x = pe.simulate.coarse(300 * 6000, step=0.5, rng=0)
    truth = pe.permutation_entropy(x, ties="omit")
    found = pe.entropy_interval(x.reshape(300, -1), ties="omit")
    missed = np.count_nonzero((truth < found.low) | (found.high < truth))
    assert missed <= stats.binom.isf(0.001, 300, 0.05)
