"""Entropy against time."""

import warnings

import mne
import numpy as np
import pytest

import pe_uncertainty as pe

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.CalibrationWarning")


def test_each_frame_is_the_interval_of_its_samples(make_raw):
    raw = make_raw()
    result = pe.eeg.rolling(raw, 3, 2, window=5, step=0.1, tmin=2)
    frames = np.lib.stride_tricks.sliding_window_view(raw.get_data()[:, 200:], 500, axis=1)[:, ::10]
    expected = pe.entropy_interval(frames, 3, 2, method="scale_free")
    np.testing.assert_allclose(result.confidence_interval, expected.confidence_interval)
    table = result.to_data_frame().query("channel == 'Cz'")
    np.testing.assert_allclose(table["time"], np.arange(4.5, 27.55, 0.1))
    np.testing.assert_allclose(table["entropy"], expected.entropy[1])


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
@pytest.mark.parametrize("method", ["scale_free", "adaptive", "asymptotic", "bayes"])
def test_agrees_with_arrays(make_raw, method):
    result = pe.eeg.rolling(make_raw(), window=6, step=2, method=method)
    expected = pe.rolling_entropy(make_raw().get_data(), window=600, step=200, method=method)
    np.testing.assert_allclose(result.confidence_interval, expected.confidence_interval)


def test_bad_stretches_keep_their_place_in_time(make_raw, plain_entropy):
    raw = make_raw(first_samp=500).set_annotations(mne.Annotations([6, 11], [1, 8], "BAD_blink"))
    result, x = pe.eeg.rolling(raw, window=5), raw.get_data()[0]
    assert np.isnan(result.entropy[0]).tolist() == [False, False, True, True, False, False]
    assert result.entropy[0, 1] == pytest.approx(plain_entropy([x[500:600], x[700:1000]])[0])
    assert result.annotations == [("BAD_blink", 6, 7), ("BAD_blink", 11, 19)]
    legend = result.plot(picks="oz").get_legend()
    assert [text.get_text() for text in legend.texts] == ["Oz", "BAD_blink"]


def test_one_seed_one_result(make_raw):
    options = {
        "window": 2,
        "step": 0.1,
        "method": "markov",
        "n_resamples": 40,
        "picks": "Oz",
        "rng": 0,
    }
    one, two = (pe.eeg.rolling(make_raw(), n_jobs=n, **options).to_data_frame() for n in (1, 2))
    assert one.equals(two)


def test_bad_input(make_raw):
    with pytest.raises(ValueError, match="window is in seconds"):
        pe.eeg.rolling(make_raw(), window=500)
    with pytest.raises(TypeError, match="need Epochs"):
        pe.eeg.rolling(make_raw(), window=1, baseline=(None, 5))


def test_the_table_ends_in_each_frames_condition(make_raw):
    raw = make_raw().set_annotations(mne.Annotations([0, 11], [11, 13], ["open", "closed"]))
    table = pe.eeg.rolling(raw, window=5, measure="renyi", picks="Oz").to_data_frame()
    assert table.iloc[:, -1].tolist() == ["open"] * 2 + ["closed"] * 3 + [""]


def test_many_channels_draw_as_an_image(make_raw):
    result = pe.eeg.rolling(make_raw(names="abcdef"), window=5)
    np.testing.assert_array_equal(result.plot().collections[0].get_array(), result.corrected)
    assert len(result.plot(kind="curves").lines) == 4
    np.testing.assert_allclose(result.to_evoked().times, result.times)


def test_a_band_for_all_frames_is_that_of_arrays(make_raw):
    result = pe.eeg.rolling(make_raw(), window=10, step=2, simultaneous=True)
    expected = pe.rolling_entropy(
        make_raw().get_data(), window=1000, step=200, simultaneous=True, method="scale_free"
    )
    np.testing.assert_allclose(result.confidence_interval, expected.confidence_interval)
    assert "95% scale_free interval for all segments" in repr(result)


def test_flags_that_many_frames_get_by_chance_do_not_warn(make_raw):
    raw = make_raw(np.array([pe.simulate.eeg(60_000, bursts=True, rng=i) for i in range(4)]))
    with warnings.catch_warnings(action="error"):
        flags = pe.eeg.rolling(raw, window=10, step=2, method="adaptive").flags
    assert (flags == "memory").any(axis=1).all()
