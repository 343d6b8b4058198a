"""Who is in a cohort: each recording once, and BIDS folders."""

import shutil
from unittest.mock import Mock

import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg import jobs
from pe_uncertainty.io import identity
from tests.eeg.writers import walks, write_bids, write_brainvision

pytestmark = pytest.mark.filterwarnings("error::pe_uncertainty.UncertaintyWarning")


def test_the_files_of_one_recording_count_once(tmp_path):
    headers = [write_brainvision(tmp_path / f"s{i}.vhdr", walks(i)) for i in range(3)]
    found = pe.eeg.cohort(tmp_path.glob("*"))
    assert list(found.recordings) == list(map(str, headers))
    assert found[tmp_path / "s1.vmrk"] is found[headers[1]]


def test_spellings_count_once_and_copies_twice(files, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    name = files[0].name
    spellings = [files[0], name, f"./{name}", f"~/{name}", f"../{tmp_path.name}/{name}"]
    assert len(pe.eeg.cohort(spellings).recordings) == 1
    assert len(pe.eeg.cohort([name, shutil.copy(name, "copy_raw.fif")]).recordings) == 2


@pytest.mark.parametrize("link", ["symlink_to", "hardlink_to"])
def test_a_link_counts_once_and_is_pointed_out(files, tmp_path, link):
    getattr(other := tmp_path / "z_raw.fif", link)(files[0])
    with pytest.warns(pe.ReadingWarning, match="z_raw.fif is .*subject0"):
        found = pe.eeg.cohort([other, *files])
    assert list(found.recordings) == list(map(str, files))


@pytest.fixture
def root(tmp_path):
    pytest.importorskip("mne_bids")
    return write_bids(tmp_path / "study", 3, ("open", "closed"))


def test_a_bids_folder_brings_its_participants(root):
    table = pe.eeg.cohort(root, select={"task": "open"}).to_data_frame()
    assert list(table)[-7:-1] == ["delay", "subject", "task", "group", "age", "sex"]
    people = table.drop_duplicates("file")[["subject", "task", "group", "age"]].values.tolist()
    assert people == [
        ["00", "open", "control", 20],
        ["01", "open", "patient", 27],
        ["02", "open", "control", 34],
    ]


def test_other_ways_to_name_part_of_a_data_set(root):
    from mne_bids import BIDSPath

    for given, select, count in [
        (root.glob("sub-01/eeg/*"), None, 2),
        ([root / "sub-01", root / "sub-02"], None, 4),
        (root, {"group": "control", "subject": [1, "sub-02"]}, 2),
        (BIDSPath(root=root, task="closed"), None, 3),
        (BIDSPath("01", task="open", datatype="eeg", suffix="eeg", root=root), None, 1),
    ]:
        assert len(pe.eeg.cohort(given, select=select).recordings) == count


@pytest.mark.parametrize("step", ["_header_beside", "bids_root", "find_sidecars"])
def test_each_path_is_resolved_once(root, tmp_path, monkeypatch, step):
    monkeypatch.setattr(identity, step, spy := Mock(wraps=getattr(identity, step)))
    found = pe.eeg.cohort(root / "sub-00", cache=tmp_path / "cache")
    assert spy.call_count == len(found.recordings) == 2
    pe.read_recording(next(iter(found.recordings)))
    assert spy.call_count == 3


def test_files_that_only_the_worker_sees_are_resolved_there(tmp_path, monkeypatch):
    hand_out = jobs._hand_out

    def with_files(*args):
        write_brainvision(tmp_path / "a.vhdr", walks(0))
        return hand_out(*args)

    monkeypatch.setattr(jobs, "_hand_out", with_files)
    found = pe.eeg.cohort([tmp_path / "a.vmrk"], n_jobs=1)
    assert not found.failures and len(found.recordings) == 1


def test_an_unknown_selection_lists_the_known(root):
    with pytest.raises(ValueError, match="'subject', 'task', 'group'"):
        pe.eeg.cohort(root, select={"site": "a"})
    with pytest.raises(ValueError, match="'closed', 'open'"):
        pe.eeg.cohort(root, select={"task": "rest"})


def test_side_cars_are_in_the_key_and_participants_are_read_afresh(root, tmp_path):
    def run():
        return pe.eeg.cohort(root / "sub-00", cache=tmp_path / "cache")

    closed, opened = run().recordings
    for file, old, new in [
        (root / "sub-00/eeg/sub-00_task-open_channels.tsv", "uV\tgood\nCz", "uV\tbad\nCz"),
        (root / "participants.tsv", "\t20\t", "\t21\t"),
    ]:
        file.write_text(file.read_text().replace(old, new))
    again = run()
    assert again.cached == [closed]
    assert again.labels[closed]["age"] == 21
    assert again[opened].channels == pe.eeg.entropy(opened).channels
