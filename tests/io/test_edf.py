"""EDF and BDF: signals by position, types from labels, and pauses."""

import edfio
import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.io.kinds.edf import mended_annotations, signals_of
from pe_uncertainty.io.signal_types import signal_type

pytestmark = pytest.mark.filterwarnings("error::pe_uncertainty.ReadingWarning")


def write(path, *labels_and_rates, seconds=10):
    rng = np.random.default_rng(0)
    signals = [
        edfio.EdfSignal(rng.normal(size=seconds * rate), rate, label=label)
        for label, rate in labels_and_rates
    ]
    edfio.Edf(signals).write(path)
    return [signal.data for signal in edfio.read_edf(path).signals]


def write_paused(path, starts, notes=(), sample_bytes=2):
    """One signal of noise at 100 Hz, in records of a second that begin at `starts`."""
    kind = "EDF" if sample_bytes == 2 else "BDF"
    fields = [
        (80, ["X X X X", "Startdate X X X X"]),
        (8, ["01.01.20", "00.00.00", 768]),
        (44, [f"{kind}+D"]),
        (8, [len(starts), 1]),
        (4, [2]),
        (16, ["Cz", f"{kind} Annotations"]),
        (80, ["", ""]),
        (8, ["", "", *[-32768, -32768, 32767, 32767] * 2]),
        (80, ["", ""]),
        (8, [100, 120 // sample_bytes]),
        (32, ["", ""]),
    ]
    content = b"0       " if sample_bytes == 2 else b"\xffBIOSEMI"
    content += "".join(str(v).ljust(width) for width, values in fields for v in values).encode()
    samples = np.random.default_rng(0).integers(-30000, 30000, (len(starts), 100), dtype="<i4")
    entries = "".join(f"+{onset}\x15{length}\x14{text}\x14\0" for onset, length, text in notes)
    for k, start in enumerate(starts):
        content += samples[k].view("u1").reshape(-1, 4)[:, :sample_bytes].tobytes()
        content += f"+{start}\x14\x14\0{entries * (k == 0)}".encode().ljust(120, b"\0")
    path.write_bytes(content)
    return samples.ravel()


def spans(notes):
    return sorted(
        zip(notes.onset.round(4), notes.duration.round(4), notes.description, strict=True)
    )


def test_repeated_labels_are_told_apart_by_position(tmp_path):
    path = tmp_path / "a.edf"
    data = write(path, ("EEG", 100), ("EEG", 50), ("Cz", 100), ("Resp", 10), ("EEG", 100))
    for position, expected in enumerate(data):
        np.testing.assert_allclose(pe.read_series(path, position), expected)
    with pytest.warns(pe.ReadingWarning, match="'EEG-1', 'Resp'"):
        assert pe.read_recording(path).ch_names == ["EEG-0", "Cz", "EEG-2"]
    np.testing.assert_allclose(pe.read_series(path, "EEG-1"), data[1])
    both = pe.read_recording(path, columns=["EEG-2", "EEG-0"])
    np.testing.assert_allclose(both.get_data(), [data[4], data[0]])


def test_other_signals_are_typed_and_left_out_under_their_own_names(tmp_path):
    labels = ["EEG Fpz-Cz", "EOG horizontal", "ECG ECG1", "SaO2 X9", "EMG chin", "Oz"]
    write(path := tmp_path / "a.edf", *((label, 100) for label in labels))
    raw = pe.read_recording(path)
    assert raw.ch_names == labels
    assert raw.get_channel_types() == ["eeg", "eog", "ecg", "bio", "emg", "eeg"]
    assert pe.eeg.entropy(path).channels == ["EEG Fpz-Cz", "Oz"]
    assert pe.eeg.entropy(path, picks="ecg").channels == ["ECG ECG1"]
    assert pe.eeg.entropy(path, read_options={"columns": labels[:2]}).channels == labels[:2]


def test_the_rate_is_that_of_the_eeg_even_where_it_is_outnumbered(tmp_path):
    write(path := tmp_path / "a.edf", ("C3-M2", 100), ("EKG", 200), ("Chin1", 200))
    with pytest.warns(pe.ReadingWarning, match="sampled at 100 Hz"):
        assert pe.read_recording(path).ch_names == ["C3-M2"]


@pytest.mark.parametrize(
    "label",
    ["E1", "LOC1", "TEMP3", "HR 2", "Fp1-EOG", "POL T1", "EEG A1-Ref", "DC01", "EXG1", "Fc5."],
)
def test_an_electrode_is_not_taken_for_another_signal(label):
    assert signal_type(label, "uV") == "eeg"


def test_a_unit_that_is_no_voltage_shows_another_signal():
    assert signal_type("X3", "%") == "misc"


def test_real_typed_labels(data_dir):
    raw = pe.read_recording(data_dir / "more-formats/chtypes_edf.edf")
    types = dict(zip(raw.ch_names, raw.get_channel_types(), strict=True))
    assert {kind for name, kind in types.items() if name.startswith("EEG")} == {"eeg"}
    assert (types["ECG ECG1"], types["SaO2 X9"]) == ("ecg", "bio")


def test_the_header_follows_a_channel_through_mne(tmp_path):
    write(path := tmp_path / "a.edf", ("Resp", 10), ("EEG Fz", 100), ("ECG I", 400))
    raw = mne.io.read_raw(path, exclude=["Resp"], infer_types=True, preload=True, verbose="error")
    raw.reorder_channels(["I", "Fz"]).rename_channels({"Fz": "front"}).crop(1, 5)
    assert [(s.label, s.rate) for s in signals_of(raw)] == [("ECG I", 400), ("EEG Fz", 100)]


STARTS = [*range(10), *range(40, 50), *range(100, 110)]
NOTES = [(2, 3, "rest"), (40, 10, "task"), (8, 34, "across"), (20, 0, "in pause"), (105, 2, "end")]
MOVED = [
    (2, 3, "rest"),
    (8, 4, "across"),
    (10, 0, "BAD_gap"),
    (10, 0, "in pause"),
    (10, 10, "task"),
    (20, 0, "BAD_gap"),
    (25, 2, "end"),
]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(("name", "sample_bytes"), [("a.edf", 2), ("a.bdf", 3)])
def test_annotations_move_with_their_samples_and_pauses_are_joins(tmp_path, name, sample_bytes):
    x = write_paused(path := tmp_path / name, STARTS, NOTES, sample_bytes)
    raw = pe.read_recording(path)
    assert spans(raw.annotations) == spans(mended_annotations(raw.copy())) == MOVED
    task = pe.eeg.entropy(path, condition="task")
    assert task.entropy[0] == pytest.approx(pe.permutation_entropy(x[1000:2000]), abs=1e-12)
    assert pe.eeg.entropy(path).n_patterns[0] == 3 * 998
    with pytest.warns(pe.ReadingWarning, match="discontinuous"):
        np.testing.assert_allclose(pe.read_series(path), x, atol=1e-6)


def test_a_paused_file_that_mne_opened_is_mended_and_keeps_the_users_changes(tmp_path):
    write_paused(path := tmp_path / "a.edf", STARTS, NOTES)
    raw = mne.io.read_raw(path, verbose="error")
    assert spans(mended_annotations(raw)) == MOVED
    twice = mne.concatenate_raws([raw.copy(), raw.copy()], verbose="error")
    assert (40, 10, "task") in spans(mended_annotations(twice))
    raw.annotations.delete(0)
    raw.annotations.rename({"across": "renamed"}).append(22, 1, "BAD_mine")
    expected = [(8, 4, "renamed"), *MOVED[2:6], (22, 1, "BAD_mine")]
    assert spans(mended_annotations(raw.crop(1, 24))) == expected


def test_a_file_marked_as_interrupted_that_never_paused_raises_no_alarm(tmp_path):
    write_paused(path := tmp_path / "a.edf", np.arange(10) + 0.25, [(2.25, 3, "rest")])
    assert spans(pe.read_recording(path).annotations) == [(2, 3, "rest")]


def test_a_hypnogram_says_what_it_is(tmp_path):
    stages = [edfio.EdfAnnotation(0, 30, "Sleep stage W")]
    edfio.Edf([], annotations=stages).write(path := tmp_path / "hypnogram.edf")
    with pytest.raises(ValueError, match="hypnogram, and no signals.*annotations="):
        pe.read_recording(path)


def test_an_edf_under_another_extension_says_what_it_is(tmp_path):
    write(path := tmp_path / "night.rec", ("Cz", 100))
    with pytest.raises(ValueError, match="Rename it to .edf"):
        pe.read_recording(path)
