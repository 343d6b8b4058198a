"""What all results have in common."""

import pickle
from functools import cache, partial

import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core.reports import Evidence, worst_evidence
from pe_uncertainty.core.results import Result
from pe_uncertainty.core.settings import as_setting
from tests.releases.calls_0_1_0 import recording, series
from tests.releases.test_releases import CALLS, RELEASES, stored

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def one_call_of_each_kind():
    found = {}
    for release in RELEASES:
        for name, call in CALLS[release].items():
            if isinstance(result := stored(release)["results"][name], Result):
                found.setdefault(f"{call.func.__name__}-{type(result).__name__}", (call, result))
    return found


KINDS = one_call_of_each_kind()


@cache
def fresh(kind):
    return KINDS[kind][0]()


@pytest.mark.parametrize("kind", KINDS)
def test_the_settings_hold_the_call_the_seed_and_the_version(kind):
    call, settings = KINDS[kind][0], fresh(kind).settings
    assert settings["function"].endswith(call.func.__name__)
    assert settings["version"] == pe.__version__
    for name in call.keywords.keys() & {"rng", "ties", "nan_policy", "n_resamples", "method"}:
        assert settings[name] == call.keywords[name]
    assert not settings.keys() & {"x", "y", "inst", "n_jobs"}
    assert pickle.loads(pickle.dumps(fresh(kind))).settings == settings


@pytest.mark.parametrize("kind", KINDS)
def test_old_and_new_results_have_the_common_members(kind):
    for result in (fresh(kind), KINDS[kind][1]):
        table = result.to_data_frame()
        assert isinstance(result.settings, dict)
        if hasattr(result, "confidence_interval"):
            np.testing.assert_array_equal([result.low, result.high], result.confidence_interval)
        if hasattr(result, "estimate") and not isinstance(result, pe.ChangePoints):
            assert np.isin(table["estimate"].dropna(), result.estimate).all()
        if isinstance(result, pe.eeg.EventComparison):  # A cluster can be surer than its cells.
            assert result.adjusted_pvalue.shape == result.pvalue_uncorrected.shape
        elif hasattr(result, "pvalue"):
            assert not np.any(result.adjusted_pvalue < result.pvalue_uncorrected)
        if hasattr(result, "flags"):
            words = set(" ".join(np.ravel(result.flags)).split())
            assert {f"flagged {word}" for word in words} <= set(result.report()["outcome"])


def test_auto_is_recorded_as_its_method_and_a_generator_as_its_state():
    generator = np.random.default_rng(5)
    first = pe.entropy_interval(series(0), ties="random", rng=generator)
    assert first.settings["method"] == "adaptive"
    generator.bit_generator.state = first.settings["rng"]
    again = pe.entropy_interval(series(0), ties="random", rng=generator)
    np.testing.assert_array_equal(again.low, first.low)


def test_a_recordings_settings_repeat_its_result():
    first = pe.eeg.entropy(recording(0), 4, band="beta", delay_seconds=0.02, picks=["Oz"])
    settings = dict(first.settings)
    assert (settings["band"], settings["delay"], settings.pop("sfreq")) == ((13, 30), 2, 100)
    del settings["function"], settings["version"], settings["delay_seconds"]
    pd.testing.assert_frame_equal(
        pe.eeg.entropy(recording(0), **settings).to_data_frame(), first.to_data_frame()
    )


def test_a_label_gives_its_row_or_rows():
    raw = recording(0).rename_channels({"Oz": "Oz.."})
    result, frames = pe.eeg.entropy(raw), pe.eeg.rolling(raw, window=10)
    assert result["oz"]["estimate"] == result.entropy[3]
    np.testing.assert_array_equal(frames["Oz"]["low"], frames.low[3])
    assert pe.entropy_interval(series(0))[1]["entropy"] == pe.permutation_entropy(series(0)[1])
    assert len(pe.eeg.connectivity(raw, n_surrogates=0)["Cz"]) == 3
    assert len(pe.eeg.table(raw, by="annotation")["task"]) == 4
    with pytest.raises(KeyError, match="'T7' is not among .*'Fz'"):
        result["T7"]


def test_pvalue_keeps_its_meaning_beside_the_two_common_names():
    x = series(0, (4, 1500))
    pairs, batch = pe.compare_pairs(x), pe.compare_entropy(x[0], x[1:])
    np.testing.assert_array_equal(pairs.adjusted_pvalue, pairs.pvalue)
    np.testing.assert_allclose(pairs.pvalue_uncorrected[0, 1:], batch.pvalue_uncorrected)
    assert batch.adjusted_pvalue.min() == min(1, 3 * batch.pvalue.min())


@pytest.mark.parametrize("word", ["few", "ties", "flat", "gaps"])
def test_an_array_gets_the_flags_that_a_recording_does(word):
    x = np.random.default_rng(0).normal(size=(2, 3000))
    if word == "ties":
        x[1] = x[1].round()
    else:
        x[1, {"few": slice(20, None), "flat": slice(100), "gaps": 7}[word]] = (
            0 if word == "flat" else np.nan
        )
    options = {"nan_policy": "omit", "method": "jackknife"}
    raw = (
        recording(0)
        .pick([0, 1])
        .set_annotations(None)
        .apply_function(lambda _: x, channel_wise=False)
    )
    expected = pe.eeg.entropy(raw, **options).flags.tolist()
    assert word in expected[1] and not expected[0]
    assert pe.entropy_interval(x, **options).flags.tolist() == expected
    assert pe.compare_entropy(x[0], x, **options).flags.tolist() == expected
    assert pe.rolling_entropy(x, window=3000, **options).flags[:, 0].tolist() == expected


def test_settings_hold_the_default_axis_as_a_number():
    assert pe.entropy_interval(pe.simulate.ar1(500, rng=0)).settings["axis"] == -1


def test_partial_functions_that_bind_other_values_are_other_settings():
    assert as_setting(partial(max, 1)) != as_setting(partial(max, 2))


def test_evidence_with_a_value_is_worse_than_evidence_without():
    parts = [{"interpolated": Evidence(where="a")}, {"interpolated": Evidence(0.5, where="b")}]
    for ordered in (parts, parts[::-1]):
        assert worst_evidence(ordered)["interpolated"].where == "b"
