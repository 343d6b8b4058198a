"""BIDS folders, paths and side-cars."""

import sys

import edfio
import numpy as np
import pytest
from mne_bids import BIDSPath, get_bids_path_from_fname, read_raw_bids

import pe_uncertainty as pe
from pe_uncertainty.io.bids import bids_recordings, entities, is_bids_folder, participants
from pe_uncertainty.io.identity import files_of, identity

pytestmark = pytest.mark.filterwarnings("error")
CHANNELS = "name\ttype\tstatus\nCz\tEEG\tgood\nOz\tEEG\tbad\nX1\tECG\tgood\n"
EVENTS = "onset\tduration\ttrial_type\n1\t8\ttask\n"


@pytest.fixture
def add(tmp_path, brainvision):
    """Add a subject to the data set in `tmp_path`."""

    def subject(label, markers=()):
        stem = tmp_path / f"sub-{label}/eeg/sub-{label}_task-rest"
        header = brainvision(stem.with_name(f"{stem.name}_eeg.vhdr"), ["Cz", "Oz", "X1"], markers)
        stem.with_name(f"{stem.name}_channels.tsv").write_text(CHANNELS)
        stem.with_name(f"{stem.name}_events.tsv").write_text(EVENTS)
        return header

    return subject


def test_every_way_to_name_a_recording_brings_its_sidecars(tmp_path, add, monkeypatch):
    header = add("01")
    (link := tmp_path / "latest.vhdr").symlink_to(header)
    bids_path = BIDSPath(subject="01", task="rest", root=tmp_path)
    monkeypatch.chdir(header.parent)
    for path in (*header.parent.iterdir(), header.name, link, bids_path):
        assert identity(path) == identity(header)
        assert pe.eeg.entropy(path).channels == ["Cz"]
    for folder in (tmp_path, tmp_path / "sub-01", ".", BIDSPath(root=tmp_path)):
        assert pe.read_recording(folder).info["bads"] == ["Oz"]


def test_events_become_annotations_and_the_files_joins_stay(add):
    header = add("01", markers=[("New Segment", 501)])
    assert pe.eeg.entropy(header, condition="task").n_patterns[0] == 2 * 398


def test_electrodes_and_the_mains_come_along(add):
    header = add("01")
    for name, text in {
        "electrodes.tsv": "name\tx\ty\tz\nCz\t0\t0\t0.1\nOz\t0\t-0.09\t0.02\n",
        "coordsystem.json": '{"EEGCoordinateSystem": "CapTrak", "EEGCoordinateUnits": "m"}',
        "task-rest_eeg.json": '{"PowerLineFrequency": 60}',
    }.items():
        header.with_name(f"sub-01_{name}").write_text(text)
    info = pe.read_recording(header).info
    np.testing.assert_allclose(info["chs"][1]["loc"][:3], [0, -0.09, 0.02])
    assert info["line_freq"] == 60


def test_a_sidecar_is_still_a_table_when_a_column_is_asked_for(add):
    events = add("01").with_name("sub-01_task-rest_events.tsv")
    events.write_text("onset\tduration\trt\n1\t0\t0.5\n2\t0\t0.3\n4\t0\t0.4\n")
    assert pe.read_series(events, "rt").tolist() == [0.5, 0.3, 0.4]


def test_an_edf_in_bids_is_not_interpolated(tmp_path):
    (folder := tmp_path / "sub-01/eeg").mkdir(parents=True)
    rng, rates = np.random.default_rng(0), {"Cz": 100, "Oz": 100, "X1": 400}
    signals = [edfio.EdfSignal(rng.normal(size=10 * r), r, label=k) for k, r in rates.items()]
    edfio.Edf(signals).write(folder / "sub-01_task-rest_eeg.edf")
    (folder / "sub-01_task-rest_channels.tsv").write_text(CHANNELS)
    with pytest.warns(pe.ReadingWarning, match="100 Hz"):
        raw = pe.read_recording(tmp_path)
    assert (raw.ch_names, raw.info["bads"], raw.n_times) == (["Cz", "Oz"], ["Oz"], 1000)


def test_a_folder_lists_its_recordings_and_participants(tmp_path, add, brainvision):
    headers = [add("01"), add("02")]
    brainvision(tmp_path / "derivatives/clean/sub-01/eeg/sub-01_task-rest_eeg.vhdr")
    (tmp_path / "participants.tsv").write_text(
        "participant_id\tage\tdrug\nsub-01\t31\tNone\nsub-02\tn/a\tx\n", encoding="utf-8-sig"
    )
    assert bids_recordings(tmp_path) == headers
    assert entities(headers[1]) == {"subject": "02", "task": "rest"}
    table = participants(tmp_path)
    assert table.loc["01"].tolist() == [31, "None"] and np.isnan(table.age["02"])
    with pytest.raises(ValueError, match="Name one, or give the folder to pe.eeg.cohort"):
        pe.read_recording(tmp_path)
    assert not is_bids_folder(tmp_path / "derivatives")


def test_inherited_sidecars_are_among_a_recordings_files(tmp_path, add):
    header, _ = add("01"), add("02")
    for task in ("rest", "other"):
        (tmp_path / f"task-{task}_eeg.json").write_text("{}")
    sidecars = [file.name for file in files_of(header)][3:]
    own = [f"sub-01_task-rest_{kind}.tsv" for kind in ("channels", "events")]
    assert sidecars == [*own, "task-rest_eeg.json"]


def test_without_mne_bids_a_file_warns_and_a_folder_names_the_extra(tmp_path, add, monkeypatch):
    header = add("01")
    monkeypatch.setitem(sys.modules, "mne_bids", None)
    with pytest.warns(pe.ReadingWarning, match=r"side-cars were not read.*pe_uncertainty\[bids\]"):
        assert pe.read_recording(header).info["bads"] == []
    with pytest.raises(ImportError, match=r"pe_uncertainty\[bids\]"):
        pe.read_recording(tmp_path)


def test_sidecars_outside_their_folders_are_reported(tmp_path, add):
    header = add("01")
    with pytest.warns(pe.ReadingWarning, match="Keep the files in their folders"):
        pe.read_recording(header.parent.rename(tmp_path / "downloads") / header.name)


def test_sidecars_that_do_not_fit_are_reported(add):
    header = add("01")
    header.with_name("sub-01_task-rest_channels.tsv").write_text(CHANNELS.replace("Oz", "Pz"))
    with pytest.warns(pe.ReadingWarning, match="mne-bids"):
        pe.read_recording(header)


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_real_sidecars(data_dir):
    (header,) = (data_dir / "more-formats/tiny_bids").rglob("*.vhdr")
    assert len(pe.eeg.entropy(header).channels) == 63


def beside(header, ending):
    return header.with_name(f"sub-01_task-rest_{ending}")


def events_of(raw):
    """The annotations, without the opening segment that older versions of MNE keep."""
    return raw.annotations[raw.annotations.description != "New Segment/"]


def test_channels_in_another_order_and_an_epoched_recording_type(add):
    header = add("01")
    table = "name;type;status\nX1;ECG;good\nOz ;EEG;bad\nCz;EEG;good\n"
    beside(header, "channels.tsv").write_text(table, encoding="utf-16")
    beside(header, "eeg.json").write_text('{"RecordingType": "epoched"}')
    raw = pe.read_recording(header)
    assert (raw.get_channel_types(), raw.info["bads"]) == (["eeg", "eeg", "ecg"], ["Oz"])
    assert list(events_of(raw).description) == ["task"]


@pytest.mark.parametrize("faulty", ["channels.tsv", "events.tsv", "electrodes.tsv", "eeg.json"])
def test_a_faulty_sidecar_loses_only_itself(add, faulty):
    header = add("01")
    beside(header, faulty).write_text("what\tis\nthis\t?\n")
    with pytest.warns(pe.ReadingWarning, match=f"{faulty} was passed over"):
        raw = pe.read_recording(header)
    assert (raw.info["bads"] == ["Oz"]) == (faulty != "channels.tsv")
    assert ("task" in raw.annotations.description) == (faulty != "events.tsv")


def test_events_without_types_leave_the_files_own(add):
    header = add("01", markers=[("Stimulus", 301)])
    beside(header, "events.tsv").write_text("onset\tduration\n1\t8\n")
    assert list(events_of(pe.read_recording(header)).description) == ["Stimulus/"]


def test_events_are_named_as_mne_bids_names_them(add):
    header = add("01")
    rows = "1\tn/a\tgo\t1\n2\t1\tgo\t2\n3\t1\tstop\t3\n4\t1\tn/a\t4\n"
    beside(header, "events.tsv").write_text("onset\tduration\ttrial_type\tvalue\n" + rows)
    theirs = read_raw_bids(get_bids_path_from_fname(header), verbose="error").annotations
    ours = events_of(pe.read_recording(header))
    assert list(ours.description) == list(theirs.description) == ["go/1", "go/2", "stop"]
    assert ours.duration.tolist() == theirs.duration.tolist()


def test_an_event_after_a_pause_keeps_its_length(tmp_path):
    (folder := tmp_path / "sub-01/eeg").mkdir(parents=True)
    signal = edfio.EdfSignal(np.random.default_rng(0).normal(size=6000), 100, label="Cz")
    content = edfio.Edf([signal], annotations=[]).to_bytes().replace(b"EDF+C", b"EDF+D")
    for second in range(59, 29, -1):  # A pause of 20 s after 30 s
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 20))
    (header := folder / "sub-01_task-rest_eeg.edf").write_bytes(content)
    beside(header, "events.tsv").write_text("onset\tduration\ttrial_type\n55\t25\ttask\n")
    task = pe.read_recording(header).annotations[-1]
    assert (task["onset"], task["duration"]) == (35, 25)


def test_a_cache_made_without_mne_bids_is_not_used_with_it(tmp_path, add, monkeypatch):
    header = add("01")
    with monkeypatch.context() as patch, pytest.warns(pe.ReadingWarning, match="not read"):
        patch.setitem(sys.modules, "mne_bids", None)
        assert len(pe.eeg.cohort([header], cache=tmp_path / "cache").to_data_frame()) == 3
    assert len(pe.eeg.cohort([header], cache=tmp_path / "cache").to_data_frame()) == 1


def test_participants_as_a_spreadsheet_saves_them(tmp_path):
    text = "Study;;\nParticipant_ID;age;group\nsub-01 ;31,5;A \n;;\n02;n/a;None\n"
    (tmp_path / "participants.tsv").write_text(text, encoding="utf-16")
    table = participants(tmp_path)
    assert table.loc["01"].tolist() == [31.5, "A"] and table.group["02"] == "None"
