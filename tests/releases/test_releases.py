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
from pe_uncertainty.eeg.batch.cache import recall
from pe_uncertainty.eeg.flags import RecordingResult
from pe_uncertainty.eeg.source.signals import as_instance
from tests.releases.calls_0_1_0 import COHORTS, write_files
from tests.releases.record import calls_of

HERE = Path(__file__).parent
RELEASES = ("0.1.0", "0.2.0")
CALLS = {release: calls_of(release).all_calls() for release in RELEASES}

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@cache
def stored(release="0.1.0"):
    return pickle.loads(gzip.decompress((HERE / release / "results.pickle.gz").read_bytes()))


def gained_flags(result):
    """The flags that a kind of result did not have at first."""
    if isinstance(result, RecordingResult) and not isinstance(result, pe.eeg.ChannelResults):
        return {"degenerate", "clipped"}
    return {"degenerate", "clipped", "few", "ties", "flat", "gaps"}


def assert_same_flags(new, old, gained, where):
    for now, then in zip(np.ravel(new), np.ravel(old), strict=True):
        assert set(then.split()) <= set(now.split()) <= set(then.split()) | gained, where


def assert_same(new, old, where="result"):
    """Every field that the old result has is equal in the new one, up to rounding."""
    if dataclasses.is_dataclass(old):
        assert type(new) is type(old)
        for name in vars(old).keys() & {field.name for field in dataclasses.fields(old)}:
            if name == "flags" and np.ndim(old.flags) < np.ndim(new.flags):
                assert old.flags == ""  # It was pickled without any.
            elif name == "flags":
                assert_same_flags(new.flags, old.flags, gained_flags(new), where)
            elif name != "settings":
                assert_same(getattr(new, name), vars(old)[name], f"{where}.{name}")
    elif isinstance(old, dict):
        for key in old:
            if key == "flags":  # Of a table
                assert_same_flags(new[key], old[key], {"clipped"}, where)
            else:
                assert_same(new[key], old[key], f"{where}[{key!r}]")
    elif isinstance(old, tuple | list):
        for i, pair in enumerate(zip(new, old, strict=True)):
            assert_same(*pair, f"{where}[{i}]")
    elif np.asarray(old).dtype.kind == "f":
        np.testing.assert_allclose(new, old, rtol=1e-9, atol=1e-11, err_msg=where, strict=True)
    else:
        np.testing.assert_array_equal(new, old, err_msg=where, strict=True)


def assert_same_table(result, text):
    """The old columns come first, in their order, with their values."""
    texts = result.to_data_frame().to_csv(index=False), text
    new, old = (
        pd.read_csv(io.StringIO(own), dtype={"flags": str}).fillna({"flags": ""}) for own in texts
    )
    if "flags" in old:
        assert_same_flags(new["flags"], old["flags"], gained_flags(result), "table")
        new["flags"] = old["flags"]
    pd.testing.assert_frame_equal(new.iloc[:, : old.shape[1]], old, rtol=1e-8, atol=1e-11)


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in RELEASES for name in CALLS[release]]
)
def test_a_seeded_call_returns_what_it_did(release, name):
    result, then = CALLS[release][name](), stored(release)
    assert_same(result, then["results"][name])
    if name in then["tables"]:
        assert_same_table(result, then["tables"][name])


@pytest.mark.parametrize("release", RELEASES)
def test_every_pickled_result_opens_prints_and_draws(release):
    drawn = set()
    for name, table in stored(release)["tables"].items():
        result = stored(release)["results"][name]
        assert_same_table(result, table)
        assert repr(result) and result._repr_html_()
        if type(result) not in drawn:
            drawn.add(type(result))
            assert result.plot().has_data()
            plt.close("all")


@pytest.mark.parametrize("name", calls_of("0.2.0").COHORTS)
def test_the_entries_of_0_2_0_open_and_are_kept_but_are_computed_again(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Even in a checkout that still reports the old version.
    versions = {"mne": "1.13.2", "pe_uncertainty": "0.2.0"}
    monkeypatch.setattr("pe_uncertainty.eeg.batch.cache.version", versions.get)
    folder = shutil.copytree(HERE / "0.2.0" / "cache", tmp_path / "cache")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    then = stored("0.2.0")["results"][f"cohort-{name}"].recordings
    opened = [repr(recall(folder, path.stem)[0]) for path in before]
    assert all(repr(result) in opened for result in then.values())

    found = pe.eeg.cohort(write_files("."), cache=folder, **calls_of("0.2.0").COHORTS[name])
    assert found.cached == []
    assert_same(found.recordings, then)
    assert all(path.read_bytes() == content for path, content in before.items())


def test_the_tables_that_0_2_0_cached_open(tmp_path):
    folder = HERE / "0.2.0" / "table_cache"
    now = pe.eeg.table(write_files(tmp_path), method="adaptive")
    then = np.concatenate(
        [recall(folder, path.stem)[0].columns["low"] for path in folder.iterdir()]
    )
    np.testing.assert_allclose(np.sort(then), np.sort(now.columns["low"]))


@pytest.mark.parametrize("name", COHORTS)
def test_a_cohort_resumes_from_the_old_cache_and_leaves_it_whole(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = shutil.copytree(HERE / "0.1.0" / "cache", tmp_path / "cache")
    found = pe.eeg.cohort(write_files("."), cache=folder, **COHORTS[name])
    assert found.cached == ["subject0.npy", "subject1.npy"]
    assert_same(found.recordings, stored()["results"][f"cohort-{name}"].recordings)
    for entry in (HERE / "0.1.0" / "cache").iterdir():
        assert (folder / entry.name).read_bytes() == entry.read_bytes()


@pytest.fixture
def old_cache(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(HERE / "0.1.0" / "cache", tmp_path / "cache")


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
