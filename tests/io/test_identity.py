"""One recording under many names."""

import shutil

import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.io.identity import files_of, identity, resolve


def names(path):
    return [file.name for file in files_of(path)]


def test_companions_and_links_are_one_recording_and_a_copy_is_another(tmp_path, brainvision):
    header = brainvision(tmp_path / "study/a.vhdr")
    (tmp_path / "soft.vhdr").symlink_to(header)
    (tmp_path / "samples.eeg").symlink_to(header.with_suffix(".eeg"))
    (tmp_path / "folder").symlink_to(header.parent)
    header.with_name("hard.vhdr").hardlink_to(header)
    aliases = [*header.parent.iterdir(), *tmp_path.glob("*.*"), tmp_path / "folder/../study/a.eeg"]
    assert len(aliases) == 7 and {identity(path) for path in aliases} == {identity(header)}
    for path in aliases:
        assert pe.read_recording(path).n_times == 1000
    assert identity(shutil.copytree(header.parent, tmp_path / "copy") / "a.vhdr") != identity(
        header
    )


def test_a_renamed_header_still_claims_its_files(tmp_path, brainvision):
    header = brainvision(tmp_path / "a.vhdr").rename(tmp_path / "renamed.vhdr")
    assert resolve(tmp_path / "a.eeg").header == resolve(tmp_path / "a.vmrk").header == header


def test_links_into_a_store_are_read_where_they_lie(tmp_path, brainvision):
    header = brainvision(tmp_path / "study/a.vhdr")
    for j, file in enumerate(sorted(header.parent.iterdir())):
        file.symlink_to(file.rename(tmp_path / f"object{j}{file.suffix}"))
    assert resolve(header.with_suffix(".eeg")).header == header
    assert len(files_of(header)) == 3 and pe.read_recording(header).n_times == 1000


@pytest.mark.parametrize(
    "files",
    [
        ["a.EEG", "a.21E", "a.PNT", "a.LOG"],
        ["a.set", "a.fdt"],
        ["a.data", "a.head"],
        ["a.lay", "a.dat"],
        ["a.cdt", "a.cdt.dpa"],
    ],
)
def test_every_companion_leads_to_all_the_files(tmp_path, files):
    for name in [*files, "a.csv", "b.fdt"]:
        (tmp_path / name).write_text("x")
    for name in files:
        assert names(tmp_path / name) == files
    assert names(tmp_path / "a.csv") == ["a.csv"]


def test_a_table_beside_a_recording_is_not_a_part_of_it(tmp_path, brainvision):
    brainvision(tmp_path / "a.vhdr")
    for name in ("a.dat", "a.log"):
        (tmp_path / name).write_text("1\n5\n2\n")
        assert pe.read_series(tmp_path / name).tolist() == [1, 5, 2]


@pytest.mark.parametrize("naming", ["neuromag", "bids"])
def test_parts_of_a_fif_file_are_known_by_content(tmp_path, naming):
    raw = mne.io.RawArray(np.zeros((10, 70_000)), mne.create_info(10, 1e3), verbose="error")
    raw.save(tmp_path / "a_meg.fif", split_size="2MB", split_naming=naming, verbose="error")
    parts = list(tmp_path.iterdir())
    assert len(parts) > 2 and len({identity(part) for part in parts}) == 1
    assert all(set(files_of(part)) == set(parts) for part in parts)
    for name in ("rest.fif", "rest-1.fif"):
        raw.copy().crop(0, 1).save(tmp_path / name, verbose="error")
    assert identity(tmp_path / "rest.fif") != identity(tmp_path / "rest-1.fif")


def test_a_missing_file_has_an_identity_and_no_files(tmp_path):
    assert identity(tmp_path / "a.edf") != identity(tmp_path / "b.edf")
    assert files_of(tmp_path / "a.vhdr") == []


def test_a_companion_alone_says_what_it_lacks(tmp_path):
    (tmp_path / "a.fdt").write_bytes(bytes(range(256)))
    with pytest.raises(ValueError, match="Put its .set file beside it"):
        pe.read_recording(tmp_path / "a.fdt")
