"""A table of a long recording holds little of it, and its bands share their work."""

import tracemalloc

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.source import filtering, signals, survey
from pe_uncertainty.inference.groupings import batches, parts, pieces

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@pytest.fixture
def raw(make_raw):
    """With a bad stretch of all channels and one of Cz, a gap, a flat run and clipping."""
    data = np.random.default_rng(0).normal(size=(4, 6000)).cumsum(axis=1).round(1)
    data[0, 700:705], data[2, 3000:3400] = np.nan, 0
    data[3] = np.minimum(data[3], np.quantile(data[3], 0.9))
    texts, own = ["a", "b", "a", "c", "BAD_all", "BAD_one"], [[]] * 5 + [["Cz"]]
    notes = mne.Annotations([0, 20, 35, 55, 4, 54], [20, 15, 20, 5, 1, 6], texts, ch_names=own)
    return make_raw(data).set_annotations(notes)


@pytest.mark.parametrize("by", [None, "annotation", "epoch"])
@pytest.mark.parametrize("as_epochs", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {"measures": ["shannon", "weighted", "complexity"], "orders": [3, 7]},
        {"ties": "random", "rng": 0, "orders": [3, 4]},
        {"method": "bayes", "nan_policy": "propagate"},
    ],
    ids=["measures", "seeded", "bayes"],
)
def test_batches_give_what_the_whole_series_gives(raw, by, as_epochs, options, monkeypatch):
    options = {"nan_policy": "omit", "by": by} | options
    if as_epochs:
        cutting = {"overlap": 0.5, "reject_by_annotation": False, "verbose": "error"}
        raw = mne.make_fixed_length_epochs(raw, 3, **cutting)
    elif by == "epoch":
        options["epoch_length"] = 4
    monkeypatch.setattr(batches, "_LONGEST_HELD", 1600)
    batched = pe.eeg.table(raw, **options).to_data_frame()
    monkeypatch.setattr(pieces, "in_batches", parts.by_parts)
    held = pe.eeg.table(raw, **options).to_data_frame()
    pd.testing.assert_frame_equal(batched, held, rtol=1e-10, atol=1e-12)
    assert held["estimate"].notna().mean() > 0.7 and (held["flags"] != "").any()


@pytest.mark.parametrize(
    "options", [{}, {"by": "annotation"}, {"by": "epoch", "epoch_length": 600}, {"band": "beta"}]
)
def test_memory_does_not_grow_with_the_length(make_raw, options, monkeypatch):
    monkeypatch.setattr(signals, "_HELD_VALUES", 0)
    monkeypatch.setattr(batches, "_LONGEST_HELD", 2**18)

    def peak(n):
        raw = make_raw(np.random.default_rng(0).normal(size=(1, n)), ["Oz"])
        onsets = np.arange(8) * n / 800
        raw.set_annotations(mne.Annotations(onsets, n / 800, ["a", "b"] * 4))
        pe.eeg.table(raw, n_jobs=1, **options)  # Compiling takes memory too.
        tracemalloc.start()
        pe.eeg.table(raw, n_jobs=1, **options)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    short, added = 2**21, 2**21
    assert peak(short + added) - peak(short) < added / 2  # Holding the codes takes 2 bytes each.


def test_bands_share_one_transform_and_one_spectrum_and_keep_their_values(make_raw, monkeypatch):
    raw, bands, calls = make_raw(), ["theta", "alpha", "beta"], []
    alone = [pe.eeg.entropy(raw, band=band, notch=30).estimate for band in bands]

    def noting(module, name):
        function = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *own: calls.append(name) or function(*own))

    noting(filtering, "transform")
    noting(survey, "has_cliff")
    table = pe.eeg.table(raw, bands=bands, notch=30)
    assert sorted(calls) == ["has_cliff", "transform"]
    np.testing.assert_array_equal(table.estimate.reshape(4, 3).T, alone)


@pytest.mark.parametrize("n", [2, 30, 164, 165, 1023, 1025, 7168, 7169, 20_000])
@pytest.mark.parametrize("is_raw", [True, False])
def test_a_filter_is_mnes_at_any_length(n, is_raw):
    x = 5 + np.random.default_rng(n).normal(size=(2, n))
    padding = "reflect_limited" if is_raw else "edge"
    expected = mne.filter.filter_data(x, 100, 1, 20, pad=padding, verbose="error")
    found = filtering.make_filter(100, (1, 20), None, is_raw).apply(x, {})
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-12)
