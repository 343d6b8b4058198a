"""Markers: antropy's functions over clean pieces."""

import antropy
import mne
import numpy as np
import pytest
from scipy import signal, stats

import pe_uncertainty as pe

X = signal.lfilter([1], [1, -0.9], np.random.default_rng(4).standard_normal(6500))[500:]
SD = pe.marker(np.std, 500)


def raw_of(*series):
    names = ["Oz", "Fz"][: len(series)]
    return mne.io.RawArray(series, mne.create_info(names, 100, "eeg"), verbose="error")


def test_antropys_markers():
    functions = {
        "sample": lambda x: antropy.sample_entropy(x, 2),
        "lziv": lambda x: antropy.lziv_complexity(x > np.median(x), normalize=True),
        "spectral": lambda x: antropy.spectral_entropy(x, 100, method="fft", normalize=True),
    }
    markers = [pe.marker(own, seconds=5, name=name) for name, own in functions.items()]
    table = pe.eeg.table(raw_of(X), measures=[*markers, "shannon"], orders=(3, 4))
    assert table.columns["measure"].tolist() == [*functions, "shannon", "shannon"]
    assert np.allclose(table.estimate[:3], [1.400030, 0.584270, 0.628064], atol=1e-6)


def test_the_jackknife_is_students_interval_at_any_scale():
    pieces = X[:5000].reshape(10, 500).std(axis=1)
    for scale in (1, 1e-6):
        result = pe.entropy_interval(scale * X[:5000], measure=SD, method="jackknife")
        expected = stats.ttest_1samp(scale * pieces, 0).confidence_interval()
        assert np.allclose(result.confidence_interval, expected, atol=0)


def test_a_tiny_marker_is_compared_as_a_large_one():
    power = pe.marker(np.var, 250)
    found = [pe.compare_entropy(s * X[:3000], s * 2 * X[3000:], measure=power) for s in (1, 1e-8)]
    assert found[0].pvalue < 0.05 and found[1].pvalue == pytest.approx(found[0].pvalue)


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_no_piece_spans_what_is_left_out():
    x = X.copy()
    x[1200] = np.nan
    raw = raw_of(x).set_annotations(mne.Annotations([30], [7], ["BAD_move"]))
    starts = [0, 500, 1201, 1701, 2201, 3700, 4200, 4700, 5200]
    expected = np.mean([x[at : at + 500].std() for at in starts])
    assert pe.eeg.entropy(raw, measure=SD, nan_policy="omit").estimate == pytest.approx([expected])
    with pytest.raises(ValueError, match="NaN"):
        pe.eeg.entropy(raw, measure=SD)


@pytest.mark.filterwarnings("ignore::pe_uncertainty.CalibrationWarning")
def test_conditions_epochs_and_files(tmp_path):
    raw = raw_of(X * 1e-6).set_annotations(mne.Annotations([0, 30], 30, ["a", "b"]))
    pieces = X.reshape(12, 500).std(axis=1) * 1e-6
    mne.export.export_raw(tmp_path / "x.edf", raw, verbose="error")
    table = pe.eeg.table(tmp_path / "x.edf", measures=SD, by="annotation")
    assert np.allclose(table.estimate, pieces.reshape(2, 6).mean(axis=1), rtol=1e-4, atol=0)
    found = pe.eeg.compare(raw, conditions=("a", "b"), measure=SD)
    assert np.allclose(found.difference, pieces[:6].mean() - pieces[6:].mean(), atol=0)
    epochs = mne.make_fixed_length_epochs(raw, 5, verbose="error")
    for marker in (SD, pe.marker(np.std, seconds=5)):
        each = pe.eeg.entropy(epochs, measure=marker, per_epoch=True)
        assert np.allclose(each.estimate[:, 0], pieces, atol=0)


def test_groups_of_different_lengths_of_piece_are_refused():
    raws = [raw_of(pe.simulate.ar1(4000, rng=i)) for i in range(8)]
    result = pe.eeg.compare_groups(raws[:4], raws[4:], measure=pe.marker(np.std, 100))
    values = [raw.get_data().reshape(-1, 100).std(axis=1).mean() for raw in raws]
    assert result.statistic == pytest.approx([stats.ttest_ind(values[:4], values[4:]).statistic])
    a, b = ([pe.eeg.entropy(raw, measure=pe.marker(np.std, n)) for raw in raws] for n in (50, 100))
    with pytest.raises(ValueError, match="different measures"):
        pe.eeg.compare_groups(a, b)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: pe.marker(np.std), "length= in samples or seconds="),
        (lambda: pe.entropy_interval(X, measure=pe.marker(np.std, seconds=2)), "sampling rate"),
        (lambda: pe.entropy_interval(X[:400], measure=SD), "No usable stretch"),
        (lambda: pe.entropy_interval(X, measure=pe.marker(np.sort, 500)), "one number"),
        (lambda: pe.rolling_entropy(X, window=1000, measure=SD), "function of the samples"),
        (lambda: pe.pooled_entropy([X, X], measure=SD), "function of the samples"),
        (lambda: pe.eeg.compare(raw_of(X), raw_of(-X), measure=SD, correction="max_t"), "marker"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_scales_act_on_a_marker_and_delays_do_not():
    coarse = X.reshape(6, 500, 2).mean(axis=2).std(axis=1).mean()
    found = pe.entropy_scan(X, scales=[2], measure=SD, method="jackknife").estimate
    assert found == pytest.approx([coarse])
    with pytest.warns(pe.UncertaintyWarning, match="no effect on a marker"):
        pe.entropy_scan(X, delays=[1, 2], measure=SD, method="jackknife")


def test_a_piece_without_a_value_is_left_out():
    marker = pe.marker(lambda x: x[0] if x[0] > 0 else np.inf, 100)
    with pytest.warns(pe.UncertaintyWarning, match="no finite number"):
        found = pe.entropy_interval(X, measure=marker, method="jackknife").estimate
    assert found == pytest.approx(X[::100][X[::100] > 0].mean())


def test_a_function_of_a_series_as_a_measure_is_pointed_out():
    with pytest.warns(pe.UncertaintyWarning, match="pe.marker"):
        result = pe.entropy_interval(X, 4, measure=antropy.svd_entropy, method="jackknife")
    assert "of the pattern frequencies" in repr(result)
