"""What a release returned is still returned, and what users stored with it still opens."""

import dataclasses
import gzip
import hashlib
import io
import json
import pickle
import shutil
import warnings
from functools import cache
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.source.signals import as_instance
from tests.releases.calls import COHORTS, all_calls, write_files

RELEASE = Path(__file__).with_name("0.1.0")
CALLS = all_calls()

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@cache
def stored():
    return pickle.loads(gzip.decompress((RELEASE / "results.pickle.gz").read_bytes()))


def as_flagged_then(flags):
    """Without "degenerate", which marks an interval of no width that 0.1.0 let pass."""
    if isinstance(flags, str):
        return " ".join(word for word in flags.split() if word != "degenerate")
    cleaned = np.vectorize(as_flagged_then, [object])(np.array(flags, object))
    return cleaned.tolist() if isinstance(flags, list) else cleaned


def assert_same(new, old, where="result"):
    """Every field that the old result has is equal in the new one, up to rounding."""
    if dataclasses.is_dataclass(old):
        assert type(new) is type(old)
        for name in vars(old).keys() & {field.name for field in dataclasses.fields(old)}:
            value = getattr(new, name)
            value = as_flagged_then(value) if name == "flags" else value
            assert_same(value, vars(old)[name], f"{where}.{name}")
    elif isinstance(old, dict):
        for key in old:
            assert_same(new[key], old[key], f"{where}[{key!r}]")
    elif isinstance(old, tuple | list):
        for i, pair in enumerate(zip(new, old, strict=True)):
            assert_same(*pair, f"{where}[{i}]")
    elif np.asarray(old).dtype.kind == "f":
        np.testing.assert_allclose(new, old, rtol=1e-9, atol=1e-11, err_msg=where, strict=True)
    else:
        np.testing.assert_array_equal(new, old, err_msg=where, strict=True)


def assert_same_table(result, name):
    """The old columns come first, in their order, with their values."""
    old = pd.read_csv(io.StringIO(stored()["tables"][name]))
    table = result.to_data_frame()
    if "flags" in table:
        table["flags"] = as_flagged_then(table["flags"].tolist())
    new = pd.read_csv(io.StringIO(table.to_csv(index=False)))
    pd.testing.assert_frame_equal(new.iloc[:, : old.shape[1]], old, rtol=1e-8, atol=1e-11)


@pytest.mark.parametrize("name", CALLS)
def test_a_seeded_call_returns_what_it_did(name):
    result = CALLS[name]()
    assert_same(result, stored()["results"][name])
    if name in stored()["tables"]:
        assert_same_table(result, name)


def test_every_pickled_result_opens_prints_and_draws():
    drawn = set()
    for name in stored()["tables"]:
        result = stored()["results"][name]
        assert_same_table(result, name)
        assert repr(result) and result._repr_html_()
        if type(result) not in drawn:
            drawn.add(type(result))
            assert result.plot().has_data()
            plt.close("all")


@pytest.mark.parametrize("name", COHORTS)
def test_a_cohort_resumes_from_the_old_cache_and_leaves_it_whole(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = shutil.copytree(RELEASE / "cache", tmp_path / "cache")
    found = pe.eeg.cohort(write_files("."), cache=folder, **COHORTS[name])
    assert found.cached == ["subject0.npy", "subject1.npy"]
    assert_same(found.recordings, stored()["results"][f"cohort-{name}"].recordings)
    for entry in (RELEASE / "cache").iterdir():
        assert (folder / entry.name).read_bytes() == entry.read_bytes()


@pytest.fixture
def old_cache(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(RELEASE / "cache", tmp_path / "cache")


def rewrite(folder, change):
    """Make the entries say what 0.1.0 would have said, had it read the files otherwise."""
    for path in folder.iterdir():
        entry = json.loads(path.read_text())
        change(entry["content"]["result"])
        text = json.dumps(entry["content"], sort_keys=True)
        path.write_text(json.dumps(entry | {"sha256": hashlib.sha256(text.encode()).hexdigest()}))
    return {path: path.read_bytes() for path in folder.iterdir()}


def test_the_old_replicates_are_not_drawn_again_and_the_check_is_made_once(old_cache, monkeypatch):
    rewrite(old_cache, lambda result: result.update(standard_error=[0.25] * 3))
    for _ in range(2):
        found = pe.eeg.cohort(write_files("."), cache=old_cache, **COHORTS["markov"])
        assert found["subject0.npy"].standard_error.tolist() == [0.25] * 3
        monkeypatch.setattr("pe_uncertainty.eeg.cohorts.analyse", None)


@pytest.mark.parametrize(
    "then",
    [
        {"channels": ["column 0", "column 1", "ECG"]},
        {"n_patterns": [1998, 1998, 2000]},
        {"entropy": [0.5, 0.5, 0.5]},
        {"flags": ["", "", "gaps"]},
        {"sfreq": 4.17},
    ],
    ids=lambda then: next(iter(then)),
)
def test_an_old_entry_that_no_longer_stands_is_computed_again_and_kept(old_cache, then):
    before = rewrite(old_cache, lambda result: result.update(then))
    found = pe.eeg.cohort(write_files("."), cache=old_cache, **COHORTS["markov"])
    assert found.cached == []
    assert_same(found.recordings, stored()["results"]["cohort-markov"].recordings)
    assert all(path.read_bytes() == content for path, content in before.items())


def test_an_old_entry_does_not_hide_a_new_warning(old_cache, monkeypatch):
    def doubting(*args):
        warnings.warn("A new doubt.", pe.ReadingWarning, stacklevel=1)
        return as_instance(*args)

    monkeypatch.setattr("pe_uncertainty.eeg.jobs.as_instance", doubting)
    with pytest.warns(pe.ReadingWarning, match="A new doubt"):
        assert not pe.eeg.cohort(write_files("."), cache=old_cache, **COHORTS["markov"]).cached


def test_the_default_method_is_todays_whatever_the_old_cache_holds(old_cache):
    found = pe.eeg.cohort(write_files("."), 4, cache=old_cache)
    assert_same(found.recordings, pe.eeg.cohort(write_files("."), 4).recordings)
