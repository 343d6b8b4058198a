"""Two recordings, channel by channel."""

import warnings

import mne
import numpy as np
import pytest
from scipy import stats

import pe_uncertainty as pe

BY_BLOCKS = {"correction": "max_t", "method": "adaptive"}


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_channels_are_matched_by_name(make_raw, alternative):
    a, b = make_raw(), make_raw(names=["OZ.", "T7", "EEG Fz", "Cz"], seed=1)
    with pytest.warns(pe.UncertaintyWarning, match="'Pz', 'T7'"):
        result = pe.eeg.compare(a, b, 4, correction="fdr", alternative=alternative)
    x, y = a.get_data()[[0, 1, 3]], b.get_data()[[2, 3, 0]]
    expected = pe.compare_entropy(x, y, 4, alternative=alternative, method="scale_free")
    assert result.channels == ["Fz", "Cz", "Oz"]
    for name in ("difference", "pvalue", "confidence_interval"):
        np.testing.assert_allclose(getattr(result, name), getattr(expected, name))
    np.testing.assert_allclose(result.adjusted_pvalue, stats.false_discovery_control(result.pvalue))


def test_what_cannot_be_compared(make_raw, tmp_path):
    with pytest.raises(ValueError, match=r"rates differ \(100 Hz, 250 Hz\)"):
        pe.eeg.compare(make_raw(), make_raw(sfreq=250), delay_seconds=0.02)
    np.save(tmp_path / "a.npy", make_raw().get_data())
    with pytest.raises(ValueError, match="unknown.*sfreq="):
        pe.eeg.compare(make_raw(), tmp_path / "a.npy")
    with pytest.raises(ValueError, match="no channel name in common"):
        pe.eeg.compare(make_raw(), make_raw(names="abc"))
    with pytest.raises(TypeError, match="second recording"):
        pe.eeg.compare(make_raw())
    with pytest.raises(TypeError, match="'level' is not an option"):
        pe.eeg.compare(make_raw(), make_raw(), level=0.9)


def test_too_few_replicates_for_the_correction(make_raw):
    with pytest.warns(pe.UncertaintyWarning, match="at least 159"):
        pe.eeg.compare(make_raw(), make_raw(seed=1), method="markov", n_resamples=100, rng=0)


@pytest.mark.parametrize("subject", [1, 3])
def test_closing_the_eyes_lowers_the_occipital_entropy(data_dir, subject):
    opened, closed = pe.datasets.eyes_open_closed(subject)
    for options in ({"method": "calibrated", "correction": "fdr"}, {"method": "jackknife"}):
        table = pe.eeg.compare(closed, opened, 4, tmax=60, **options).to_data_frame()
        back = table[table["channel"].str.startswith("O")]
        assert back["significant"].all() and (back["high"] < 0).all()
        assert table.nsmallest(3, "corrected")["channel"].str.startswith(("O", "Po")).all()


@pytest.mark.filterwarnings("ignore::pe_uncertainty.CalibrationWarning")
@pytest.mark.parametrize(("subject", "drifts"), [(1, False), (3, True)])
def test_adaptive_finds_the_occipital_effect_or_flags_the_drift(data_dir, subject, drifts):
    """With eyes closed, subject 3's entropy wanders by twice the size of the effect."""
    opened, closed = pe.datasets.eyes_open_closed(subject)
    frames = pe.eeg.rolling(closed, 4, window=3, picks="O1", tmax=60, method="jackknife")
    assert (np.ptp(frames.corrected) > 0.2) == drifts
    table = pe.eeg.compare(closed, opened, 4, tmax=60, method="adaptive").to_data_frame()
    back = table[table["channel"].str.startswith("O")]
    assert back["flags"].tolist() == ["memory" * drifts] * 3
    assert back["significant"].tolist() == [not drifts] * 3


@pytest.mark.parametrize("measure", ["shannon", "weighted", "turning_rate", lambda p: p[0] + p[5]])
def test_max_t_finds_the_smoothed_channel_with_any_measure(make_raw, measure):
    a = make_raw().apply_function(lambda x: np.convolve(x, [1, 1, 1], "same"), "Oz")
    b = make_raw(seed=1).reorder_channels(["Oz", "Pz", "Cz", "Fz"])
    found = pe.eeg.compare(a, b, **BY_BLOCKS, measure=measure)
    plain = pe.eeg.compare(a, b, method="jackknife", measure=measure)
    assert found.adjusted_pvalue[3] == 2 / 924 and (found.adjusted_pvalue >= found.pvalue).all()
    np.testing.assert_array_equal(found.difference, plain.difference)
    assert (np.abs(found.corrected - plain.corrected) < 0.3 * plain.standard_error).all()


def test_max_t_against_scipy_on_a_measure_that_is_a_mean(make_raw):
    data = np.random.default_rng(0).normal(size=(2, 4, 2402))
    turns = np.diff(data)[..., 1:] * np.diff(data)[..., :-1] < 0
    blocks = np.hstack(turns.reshape(2, 4, 6, 400).mean(axis=-1))

    def largest(i, j, axis):
        test = stats.ttest_ind(blocks[:, i], blocks[:, j], axis=-1, equal_var=False)
        return np.abs(test.statistic).max(axis=0)

    expected = stats.permutation_test((range(6), range(6, 12)), largest, alternative="greater")
    found = pe.eeg.compare(*map(make_raw, data), **BY_BLOCKS, measure="turning_rate")
    assert found.adjusted_pvalue.min() == pytest.approx(expected.pvalue)


def test_max_t_charges_nothing_for_copies_of_a_channel(make_raw):
    a, b = (make_raw(np.tile(make_raw(seed=i).get_data()[0], (4, 1))) for i in range(2))
    found = pe.eeg.compare(a, b, **BY_BLOCKS)
    np.testing.assert_array_equal(found.adjusted_pvalue, found.pvalue)


@pytest.mark.parametrize("method", ["auto", "adaptive"])
def test_max_t_takes_epochs_unequal_lengths_and_a_dead_channel(make_raw, method):
    a = make_raw().apply_function(lambda x: np.convolve(x, [1, 1, 1], "same"), "Oz")
    b = make_raw(seed=1).apply_function(lambda x: 0 * x, "Fz")
    epochs = [mne.make_fixed_length_epochs(raw, 1.0, verbose="error") for raw in (a, b)]
    for sides in (epochs, (a.copy().crop(tmax=10), b)):
        with warnings.catch_warnings(action="ignore"):
            found = pe.eeg.compare(
                *sides, correction="max_t", method=method, reject_flat=True, rng=0
            )
        assert np.isnan(found.pvalue[0]) and found.significant[3]
    for options in ({"method": "markov"}, {"pool_channels": True}):
        with pytest.raises(ValueError, match="test of its own"):
            pe.eeg.compare(a, b, correction="max_t", **options)


def test_max_t_warns_on_lasting_alpha_and_rarely_on_short_memory(make_raw):
    def count_warnings(process):
        rng = np.random.default_rng(0)
        with warnings.catch_warnings(record=True, action="always") as caught:
            for _ in range(12):
                a, b = (make_raw([process(9600, rng=rng) for _ in range(4)]) for _ in range(2))
                pe.eeg.compare(a, b, 4, **BY_BLOCKS)
        return sum("change slowly" in str(warning.message) for warning in caught)

    assert count_warnings(pe.simulate.lasting_alpha) >= stats.binom.ppf(0.001, 12, 0.9)
    assert count_warnings(pe.simulate.ar1) <= stats.binom.isf(0.001, 12, 0.03)


def test_max_t_finds_the_occipital_channels_of_subject_3(data_dir):
    opened, closed = pe.datasets.eyes_open_closed(3)
    with pytest.warns(pe.CalibrationWarning, match="change slowly"):
        found = pe.eeg.compare(closed, opened, 4, reject_flat=True, **BY_BLOCKS)
    assert {"O1..", "Oz..", "O2.."} <= set(np.array(found.channels)[found.significant])
