"""Every estimate that leaves out blocks takes its variance from the table of methods."""

import mne
import numpy as np
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.core.flags import BIT
from pe_uncertainty.inference.methods.jackknife import jackknife_variance
from pe_uncertainty.inference.methods.registry import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
PAIR = pe.simulate.coupled_ar(2003, 0.5, rng=0)


def as_raw(data=PAIR):
    return mne.io.RawArray(data, mne.create_info(["Oz", "Fz"], 100, "eeg"), verbose="error")


def baseline(**options):
    epochs = mne.make_fixed_length_epochs(as_raw(), 1, verbose="error")
    return pe.eeg.rolling(epochs, window=0.5, baseline=(None, 0.5), n_permutations=20, **options)


CALLS = {  # With the method that "auto" stands for
    "excess": (lambda **options: pe.spectral_excess(PAIR[0], **options), "adaptive"),
    "arrays": (lambda **options: pe.connectivity(*PAIR, n_surrogates=0, **options), "calibrated"),
    "eeg": (
        lambda **options: pe.eeg.connectivity(as_raw(), n_surrogates=0, **options),
        "scale_free",
    ),
    "table": (lambda **options: pe.eeg.table(as_raw(), measures="wsmi", **options), "scale_free"),
    "baseline": (baseline, "scale_free"),
}


@pytest.fixture
def new_method(monkeypatch):
    """The jackknife with four times its variance, and always the flag of long memory."""

    def variance(*args):
        found = jackknife_variance(*args)
        return found._replace(variance=4 * found.variance, flags=found.flags | BIT["memory"])

    monkeypatch.setitem(METHODS, "wide", METHODS["jackknife"]._replace(variance=variance))
    return "wide"


@pytest.mark.parametrize("name", CALLS)
def test_a_method_that_is_added_to_the_table_reaches_every_call(name, new_method):
    call, auto = CALLS[name]
    assert call().settings["method"] == auto
    np.testing.assert_array_equal(call().low, call(method=auto).low)
    plain, wide = call(method="jackknife"), call(method=new_method)
    assert wide.settings["method"] == new_method
    np.testing.assert_allclose(wide.high - wide.low, 2 * (plain.high - plain.low), atol=1e-12)


@pytest.mark.parametrize("name", sorted(CALLS.keys() - {"baseline"}))
def test_the_flags_of_the_method_warn(name, new_method):
    with pytest.warns(pe.CalibrationWarning, match="long memory"):
        CALLS[name][0](method=new_method)


@pytest.mark.parametrize("name", sorted(CALLS.keys() - {"baseline"}))
@pytest.mark.parametrize("method", METHODS)
def test_a_method_is_used_or_refused(name, method):
    call, auto = CALLS[name]
    if METHODS[method].variance is None:
        with pytest.raises(ValueError, match="no variance over blocks"):
            call(method=method)
    elif method != auto:
        assert np.nanmax(np.abs(call(method=method).low - call().low)) > 0


def test_a_method_needs_an_interval():
    with pytest.raises(ValueError, match="confidence_level=None"):
        pe.connectivity(*PAIR, method="jackknife", confidence_level=None)


def test_groups_use_the_method_for_connectivity_or_refuse_it():
    raws = [as_raw(pe.simulate.coupled_ar(1000, rng=seed)) for seed in range(4)]

    def compare(**options):
        return pe.eeg.compare_groups(raws[:2], raws[2:], measure="wsmi", **options)

    auto, named = compare(), compare(method="jackknife")
    assert (auto.settings["method"], named.settings["method"]) == ("scale_free", "jackknife")
    own = [
        pe.eeg.connectivity(raw, method="jackknife", n_surrogates=0).corrected[0, 1] for raw in raws
    ]
    assert named.corrected[0] == pytest.approx(np.mean(own[:2]) - np.mean(own[2:]), abs=1e-12)
    assert named.corrected[0] != auto.corrected[0]
    with pytest.raises(ValueError, match="no variance over blocks"):
        compare(method="bayes")


def test_a_mixed_table_records_both_methods():
    settings = pe.eeg.table(as_raw(), measures=("shannon", "wsmi")).settings
    assert (settings["method"], settings["coupling_method"]) == ("scale_free", "scale_free")


def plain_jackknife(statistic, n):
    """Student's 95% interval of ten pseudo-values; `statistic` takes a mask of windows."""
    block = np.arange(n) * 10 // n
    pseudo = [10 * statistic(block >= 0) - 9 * statistic(block != g) for g in range(10)]
    return stats.ttest_1samp(pseudo, 0).confidence_interval()


def entropy(*codes):
    return stats.entropy(np.unique(codes, axis=1, return_counts=True)[1]) / np.log(6)


def test_the_interval_of_the_excess_is_the_plain_jackknife():
    x = PAIR[0, :2002]
    codes, steps = pe.ordinal_patterns(x), np.diff(x)

    def excess(kept):
        a, b = steps[:-1][kept], steps[1:][kept]
        monotone = 1 / 4 + np.arcsin(2 * (a @ b) / (a @ a + b @ b)) / (2 * np.pi)
        gaussian = stats.entropy([monotone] * 2 + [(1 - 2 * monotone) / 4] * 4) / np.log(6)
        return entropy(codes[kept]) - gaussian

    found = pe.spectral_excess(x, method="jackknife").confidence_interval
    np.testing.assert_allclose(found, plain_jackknife(excess, 2000), atol=1e-9)


def test_the_net_interval_is_the_plain_jackknife_of_the_difference():
    x, y = pe.ordinal_patterns(PAIR)

    def transfer(source, target, kept):
        source, now, then = source[:-1][kept], target[:-1][kept], target[1:][kept]
        alone = entropy(now, then) - entropy(now)
        return alone - (entropy(source, now, then) - entropy(source, now))

    result = pe.connectivity(*PAIR, "transfer_entropy", method="jackknife", n_surrogates=0)
    expected = plain_jackknife(lambda kept: transfer(x, y, kept) - transfer(y, x, kept), 2000)
    # The last window has no successor, so the blocks are cut a window apart.
    np.testing.assert_allclose(result.net_interval, expected, atol=0.01 * np.ptp(expected))
