"""What the cohort cache remembers, and what it does not trust."""

import json
import os
import subprocess
import sys
import time

import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.batch.cache import checksum
from pe_uncertainty.io import ReadingWarning

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@pytest.fixture
def run(tmp_path):
    return lambda paths, **options: pe.eeg.cohort(paths, cache=tmp_path / "cache", **options)


def test_finished_files_are_not_computed_again(files, run, monkeypatch):
    first = run(files)
    monkeypatch.setattr("pe_uncertainty.eeg.cohorts.analyse", None)
    again = run(files)
    assert again.cached == list(map(str, files))
    assert again.to_data_frame().equals(first.to_data_frame())
    assert again[files[0]].plot().images


def test_a_change_that_keeps_size_and_date_is_seen(files, run, make_raw):
    first, before = run(files), files[1].stat()
    make_raw(seed=9).save(files[1], overwrite=True, verbose="error")
    os.utime(files[1], ns=(before.st_atime_ns, before.st_mtime_ns))
    again = run(files)
    assert files[1].stat().st_size == before.st_size
    assert again.cached == [str(files[i]) for i in (0, 2, 3)]
    assert (again[files[1]].entropy != first[files[1]].entropy).all()


@pytest.mark.parametrize(
    "change", [{"order": 4}, {"tmax": 20}, {"picks": ["Oz"]}, {"confidence_level": 0.9}, {"rng": 1}]
)
def test_a_changed_option_is_recomputed(files, run, change):
    options = {"ties": "random", "rng": 0}
    run(files[:1], **options)
    assert not run(files[:1], **options | change).cached
    assert run(files[:1], **options).cached


def test_companion_files_count(tmp_path, run):
    common = "[Common Infos]\nDataFile=b.eeg\nMarkerFile=c.vmrk\nDataFormat=BINARY\n"
    (header := tmp_path / "a.vhdr").write_text(
        f"Brain Vision Data Exchange Header File Version 1.0\n{common}DataOrientation=MULTIPLEXED\n"
        "NumberOfChannels=1\nSamplingInterval=1e4\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n"
        "[Channel Infos]\nCh1=Oz,,1\n[Comment]\n"
    )
    markers = f"Brain Vision Data Exchange Marker File, Version 1.0\n{common}[Marker Infos]\n"
    (tmp_path / "c.vmrk").write_text(markers + "Mk1=Stimulus,S1,500,1,0\n")
    for seed in range(2):
        np.random.default_rng(seed).normal(size=1000).astype("<f4").tofile(tmp_path / "b.eeg")
        assert (run([header]).cached, run([header]).cached) == ([], [str(header)])
    (tmp_path / "c.vmrk").write_text(markers + "Mk1=Bad Interval,User,501,100,0\n")
    assert run([header])[header].n_patterns.tolist() == [896]


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:300],
        lambda text: "",
        lambda text: "[1, 2]",
        lambda text: text.replace("0.9", "0.8"),
        lambda text: json.dumps(json.loads(text) | {"format": 99}),
        lambda text: json.dumps(json.loads(text) | {"key": "another"}),
    ],
)
def test_an_unsound_entry_is_replaced(files, run, tmp_path, damage):
    first = run(files[:1])
    (entry,) = (tmp_path / "cache").iterdir()
    entry.write_text(damage(entry.read_text()))
    again = run(files[:1])
    assert not again.cached and run(files[:1]).cached
    assert again.to_data_frame().equals(first.to_data_frame())


def test_the_readers_warnings_are_remembered(tmp_path, run):
    (path := tmp_path / "a.csv").write_text("x\n" + "1\n3\n2\n5\n" * 30 + "Total 330\n")
    for _ in range(2):
        with pytest.warns(ReadingWarning, match="a.csv.*Line 122"):
            result = run([path])
    assert result.cached


def test_a_killed_run_resumes(tmp_path, run):
    rng, paths = np.random.default_rng(0), [tmp_path / f"{i:02}.npy" for i in range(20)]
    for path in paths:
        np.save(path, rng.normal(size=10_000))
    options = ["--method", "markov", "--rng", "0", "--n-jobs", "1", "--cache", tmp_path / "cache"]
    with subprocess.Popen(
        [sys.executable, "-m", "pe_uncertainty", "interval", *paths, *options]
    ) as job:
        while len(list(tmp_path.glob("cache/*.json"))) < 3 and job.poll() is None:
            time.sleep(0.005)
        job.kill()
    finished = len(list(tmp_path.glob("cache/*.json")))
    resumed = run(paths, method="markov", rng=0, n_jobs=1)
    assert 3 <= finished == len(resumed.cached) < len(paths)
    unbroken = pe.eeg.cohort(paths, method="markov", rng=0, n_jobs=1)
    assert resumed.to_data_frame().equals(unbroken.to_data_frame())


@pytest.mark.parametrize("measure", ["shannon", "weighted"])
def test_every_field_comes_back_as_it_was(files, run, measure):
    first, again = (run(files[:1], measure=measure)[files[0]] for _ in range(2))
    assert first is not again and vars(first).keys() == vars(again).keys()
    for name, value in vars(first).items():
        assert type(getattr(again, name)) is type(value), name
        np.testing.assert_array_equal(getattr(again, name), value, strict=True, err_msg=name)


@pytest.mark.parametrize(
    "address", ["pathlib:Path", "pe_uncertainty.eeg.source.options:Plan", "nothing:X"]
)
def test_an_entry_can_build_nothing_but_results(files, run, tmp_path, address):
    run(files[:1])
    (path,) = (tmp_path / "cache").iterdir()
    content = {"result": {"class": address, "fields": {}}, "notes": []}
    entry = json.loads(path.read_text()) | {"content": content, "sha256": checksum(content)}
    path.write_text(json.dumps(entry))
    again = run(files[:1])
    assert not again.cached and len(again[files[0]].channels) == 4


def test_annotations_count_by_their_content(files, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for seconds in (10, 11):
        notes = mne.Annotations([0], [seconds], ["rest"])
        notes.save("notes.txt", overwrite=True, verbose="error")
        for given in (notes, "notes.txt"):
            first, again = (run(files[:1], annotations=given, condition="rest") for _ in range(2))
            assert again.cached and not first.cached
            assert again[files[0]].n_patterns[0] == 100 * seconds - 2
