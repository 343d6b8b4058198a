"""Many files: backends, order, failures."""

import threading
import warnings

import joblib
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core.alerts import warn
from pe_uncertainty.eeg import jobs
from pe_uncertainty.eeg.source.filtering import Filtered
from pe_uncertainty.eeg.source.reading import MNE_LOCK

RANDOM = {"method": "markov", "n_resamples": 50, "ties": "random", "rng": 7}


def test_one_table_of_the_single_results(files):
    table = pe.eeg.cohort(files, 4).to_data_frame()
    assert table["file"].unique().tolist() == list(map(str, files))
    for path in files:
        own = pe.eeg.entropy(path, 4).to_data_frame()
        rows = table[table["file"] == str(path)].reset_index()
        assert rows[own.columns].equals(own)


@pytest.mark.parametrize("backend", ["threading", "loky", "multiprocessing", "sequential"])
def test_backend_order_and_company_do_not_matter(files, backend):
    expected = pe.eeg.cohort(files, n_jobs=1, **RANDOM)
    with joblib.parallel_config(backend, n_jobs=2):
        result = pe.eeg.cohort(files[::-1], **RANDOM)
    assert result.to_data_frame().equals(expected.to_data_frame())
    alone = pe.eeg.cohort(files[2:3], **RANDOM)[files[2]]
    np.testing.assert_array_equal(alone.standard_error, expected[files[2]].standard_error)


def test_on_a_dask_cluster(files, tmp_path):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    setup = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    setup["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        distributed.LocalCluster(**setup) as cluster,
        distributed.Client(cluster) as client,
        joblib.parallel_config("dask"),
    ):
        with pytest.warns(pe.eeg.FailedFilesWarning):
            result = pe.eeg.cohort([*files, "missing.edf"], cache=tmp_path / "cache", **RANDOM)
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(executed.values()) >= len(files)
    assert result.to_data_frame().equals(pe.eeg.cohort(files, n_jobs=1, **RANDOM).to_data_frame())
    assert len(pe.eeg.cohort(files, cache=tmp_path / "cache", n_jobs=1, **RANDOM).cached) == 4


def test_a_broken_file_is_reported_and_the_rest_finish(files):
    files[1].write_bytes(b"not a recording")
    with pytest.warns(pe.eeg.FailedFilesWarning, match="1 of 4 files"):
        result = pe.eeg.cohort(files)
    assert list(result.failures) == [str(files[1])]
    assert len(result.to_data_frame()) == 3 * 4
    with pytest.raises(KeyError, match="could not read"):
        result[files[1]]


def test_mixed_rates_are_pointed_out(files, make_raw):
    make_raw(sfreq=250).save(files[0], overwrite=True, verbose="error")
    with pytest.warns(pe.UncertaintyWarning, match="sampling rate"):
        assert set(pe.eeg.cohort(files).to_data_frame()["sfreq"]) == {100, 250}


def test_bad_arguments_stop_at_once(files):
    for paths, options, message in [
        (files, {"order": 1}, "order"),
        (files, {"n_jobs": 0}, "n_jobs"),
        (files, {"cache": files[0]}, "cannot be made a folder"),
        (files, {"read_options": {"decimal": ";"}}, "decimal"),
        ([], {}, "paths is empty"),
    ]:
        with pytest.raises((ValueError, OSError), match=message):
            pe.eeg.cohort(paths, **options)


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_a_lambda_reaches_the_multiprocessing_backend(files, n_jobs):
    expected = pe.eeg.cohort(files, measure=lambda p: p[0]).estimate
    with joblib.parallel_config("multiprocessing", n_jobs=n_jobs):
        found = pe.eeg.cohort(files, measure=lambda p: p[0])
    np.testing.assert_array_equal(found.estimate, expected)


def test_threads_do_not_take_each_others_warnings(tmp_path):
    paths = [tmp_path / f"{i}.csv" for i in range(8)]
    for i, path in enumerate(paths):
        path.write_text("x\n" + "1\n3\n2\n5\n" * (300 + i) + "Total 330\n")
    show = warnings.showwarning
    with joblib.parallel_config("threading", n_jobs=4), pytest.warns(pe.ReadingWarning) as caught:
        pe.eeg.cohort(paths)
    lines = str(caught.pop(pe.ReadingWarning).message).splitlines()
    for i, line in enumerate(lines):
        assert line.startswith(f"{str(paths[i])!r}: ") and f"Line {1202 + 4 * i}" in line
    assert len(lines) == 8 and warnings.showwarning is show


def test_a_warning_is_not_swallowed_by_the_reading_of_another_file():
    other = threading.Thread(target=warn, args=("Of another file", pe.ReadingWarning))
    with pytest.warns(pe.ReadingWarning, match="another file"):
        with MNE_LOCK, warnings.catch_warnings(record=True) as swallowed:
            other.start()
            other.join(timeout=0.2)
        other.join()
    assert not swallowed


def test_a_column_of_paths_is_a_list_of_files(files):
    column = pd.Series(files, index=list("abcd"))
    for call in (pe.eeg.cohort, pe.eeg.table):
        assert call(column).to_data_frame().equals(call(files).to_data_frame())


def test_a_small_study_gets_threads_unless_the_measure_is_the_callers(files, monkeypatch):
    monkeypatch.setattr(jobs, "count_threads", lambda n_jobs: 2)
    alone, threads = pe.eeg.cohort(files, band="beta", n_jobs=1, **RANDOM).to_data_frame(), set()

    def noting(p):
        threads.add(threading.get_ident())
        return np.max(p, axis=-1)

    pe.eeg.table(files, measures=["shannon", noting])
    assert threads == {threading.get_ident()}

    both_busy, read = threading.Barrier(2, timeout=30), Filtered.read

    def beside_another(*arguments):
        both_busy.wait()
        return read(*arguments)

    monkeypatch.setattr(Filtered, "read", beside_another)
    assert pe.eeg.cohort(files, band="beta", **RANDOM).to_data_frame().equals(alone)
