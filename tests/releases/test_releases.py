"""What a release returned is still returned, and what users stored with it still opens."""

import dataclasses
import gzip
import io
import pickle
import shutil
from functools import cache
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from tests.releases.calls import COHORTS, all_calls, write_files

RELEASE = Path(__file__).with_name("0.1.0")
CALLS = all_calls()

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@cache
def stored():
    return pickle.loads(gzip.decompress((RELEASE / "results.pickle.gz").read_bytes()))


def assert_same(new, old, where="result"):
    """Every field that the old result has is equal in the new one, up to rounding."""
    if dataclasses.is_dataclass(old):
        assert type(new) is type(old)
        for name in vars(old).keys() & {field.name for field in dataclasses.fields(old)}:
            assert_same(getattr(new, name), vars(old)[name], f"{where}.{name}")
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
    new = pd.read_csv(io.StringIO(result.to_data_frame().to_csv(index=False)))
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
