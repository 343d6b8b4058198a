"""The data sets, read from the folder of real recordings."""

import hashlib
import zipfile

import numpy as np
import pytest

from pe_uncertainty import datasets


def test_sample_eeg_needs_nothing(monkeypatch):
    monkeypatch.delenv("PE_UNCERTAINTY_DATA", raising=False)
    data = datasets.sample_eeg().get_data()
    assert datasets.available("sample_eeg")
    assert data.shape == (4, 800)
    # Read across the channels instead of along them, neighbours would be unrelated.
    assert all(np.corrcoef(row[1:], row[:-1])[0, 1] > 0.5 for row in data)


def test_bonn_rows_follow_the_segment_numbers(data_dir):
    with zipfile.ZipFile(data_dir / "bonn/n.zip") as zipped:
        expected = np.loadtxt(zipped.open("N/N039.TXT"))
    segments = datasets.bonn("c")
    assert segments.shape == (100, 4097)
    np.testing.assert_array_equal(segments[38], expected)
    assert datasets.available("bonn")


def test_recordings_laser_and_quotes(data_dir):
    opened, closed = datasets.eyes_open_closed(3)
    assert [raw.filenames[0].name for raw in (opened, closed)] == ["S003R01.edf", "S003R02.edf"]
    laser = datasets.laser()
    assert (laser.shape, laser.min(), laser.max()) == ((10093,), 0, 255)
    quotes = datasets.fx_quotes()
    assert len(quotes) == 167466
    assert quotes.iloc[0].tolist() == [17.007, 1.39147, 1.39148]


def test_fist_movements_are_the_three_runs_of_that_task(data_dir):
    runs = datasets.fist_movements(1)
    assert [raw.filenames[0].name for raw in runs] == ["S001R03.edf", "S001R07.edf", "S001R11.edf"]
    assert all(set(raw.annotations.description) == {"T0", "T1", "T2"} for raw in runs)
    assert datasets.available("fist_movements", subject=1)
    for source in datasets._eegmmidb_sources(datasets._FIST_RUNS):
        assert hashlib.sha256((data_dir / source.name).read_bytes()).hexdigest() == source.sha256


def test_mental_arithmetic_names_each_file_and_its_person(data_dir):
    study = datasets.mental_arithmetic([2, 0])
    assert list(study)[:4] == ["subject", "condition", "file", "age"]
    assert study["subject"].tolist() == [2, 2, 0, 0]
    rest = study.iloc[2]
    assert (rest["condition"], rest["age"], rest["sex"]) == ("rest", 21, "F")
    assert rest["file"] == str(data_dir / "eegmat/Subject00_1.edf")
    assert datasets.available("mental_arithmetic", subjects=0)
    for source in datasets._arithmetic_runs([2, 0]).values():
        assert hashlib.sha256((data_dir / source.name).read_bytes()).hexdigest() == source.sha256


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: datasets.bonn("X"), "group must be one of"),
        (lambda: datasets.eyes_open_closed(110), "subject must be between 1 and 109"),
        (lambda: datasets.fist_movements(0), "subject must be between 1 and 109"),
        (lambda: datasets.mental_arithmetic([36]), "subjects must be between 0 and 35"),
        (lambda: datasets.mental_arithmetic([]), "subjects is empty"),
        (lambda: datasets.available("mnist"), "name must be one of"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_incomplete_bonn_folder(tmp_path, monkeypatch):
    (tmp_path / "bonn/Z").mkdir(parents=True)
    (tmp_path / "bonn/Z/Z001.txt").write_text("1\n2\n")
    monkeypatch.setenv("PE_UNCERTAINTY_DATA", str(tmp_path))
    with pytest.raises(ValueError, match="100 segments of Bonn set Z"):
        datasets.bonn("A")
