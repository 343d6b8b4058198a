"""MATLAB, FieldTrip, XDF, WFDB, and the formats that MNE reads only when told how."""

import struct
import sys
from contextlib import nullcontext

import edfio
import mne
import numpy as np
import pytest
import wfdb
from scipy.io import savemat

import pe_uncertainty as pe
from pe_uncertainty.io.identity import identity

pytestmark = pytest.mark.filterwarnings("error")
DATA = np.random.default_rng(0).normal(size=(2, 1000)).astype("f4").astype(float)
TIME = np.arange(1000) / 250


def cell(*items):
    array = np.empty(len(items), object)
    for j, item in enumerate(items):
        array[j] = item
    return array


@pytest.fixture
def mat(tmp_path):
    def save(**variables):
        savemat(tmp_path / "a.mat", variables)
        return tmp_path / "a.mat"

    return save


@pytest.mark.parametrize(
    "variables",
    [
        {"data": DATA, "fs": 250},
        {"x": DATA.T, "SamplingRate": 250.0, "age": 31, "events": np.arange(9)},
        {"eeg": DATA, "t": TIME},
        {"EEG": {"data": DATA, "srate": 250, "nbchan": 2}},
        {"O1": DATA[0], "O2": DATA[1], "Fs": 250},
    ],
)
def test_plain_matlab_variables(mat, variables):
    raw = pe.read_recording(mat(**variables))
    np.testing.assert_array_equal(raw.get_data(), DATA)
    assert raw.info["sfreq"] == 250


def test_matlab_names_and_a_rate_that_is_given(mat):
    path = mat(data=DATA, channels=cell("Oz", "ECG"))
    raw = pe.read_recording(path, sfreq=100)
    assert (raw.ch_names, raw.get_channel_types()) == (["Oz", "ECG"], ["eeg", "ecg"])
    np.testing.assert_array_equal(pe.read_series(path, "ecg"), DATA[1])


def test_two_matlab_recordings_need_a_choice(mat):
    path = mat(before=DATA, after=-DATA, fs=250, trials=np.ones((2, 3, 4)))
    with pytest.raises(ValueError, match="'before', 'after'. Choose one with variable="):
        pe.read_recording(path)
    np.testing.assert_array_equal(pe.read_recording(path, variable="after").get_data(), -DATA)
    with pytest.raises(ValueError, match="'later' is not one of 'before'"):
        pe.read_recording(path, variable="later")
    with pytest.raises(ValueError, match="which axis is time"):
        pe.read_recording(path, variable="trials")


@pytest.mark.parametrize("labels", [["Oz", "Cz"], ["Oz"]])
def test_fieldtrip_trials(mat, labels):
    data = DATA[: len(labels)]

    def read(*cuts):
        trials = np.split(data, cuts, axis=1)
        times = [TIME[: trial.shape[1]] - 0.2 for trial in trials]
        content = {"label": cell(*labels), "trial": cell(*trials), "time": cell(*times)}
        return pe.read_recording(mat(clean=content | {"trialinfo": np.array([[7], [9]])}))

    np.testing.assert_array_equal(read().get_data(), data)
    epochs = read(500)
    np.testing.assert_array_equal(epochs["9"].get_data()[0], data[:, 500:])
    assert (epochs.tmin, epochs.info["sfreq"], epochs.ch_names) == (-0.2, 250, labels)
    assert pe.eeg.entropy(read(300)).n_patterns[0] == 298 + 698


def write_xdf(path, *streams):
    """Each stream is a name, a type, a rate, labels, stamps and rows of values."""

    def chunk(tag, content):
        return struct.pack("<BIH", 4, len(content) + 2, tag) + content

    content = b"XDF:" + chunk(1, b"<info><version>1.0</version></info>")
    for number, (name, kind, rate, labels, stamps, rows) in enumerate(streams, 1):
        channels = "".join(f"<channel><label>{label}</label></channel>" for label in labels)
        fields = {"name": name, "type": kind, "nominal_srate": rate, "channel_count": len(labels)}
        fields["channel_format"] = "float32" if rate else "string"
        fields["desc"] = f"<channels>{channels}</channels>"
        header = "".join(f"<{key}>{value}</{key}>" for key, value in fields.items())
        samples = struct.pack("<IBI", number, 4, len(stamps))
        for stamp, row in zip(stamps, rows, strict=True):
            values = row.astype("<f4").tobytes() if rate else bytes([1, len(row)]) + row.encode()
            samples += struct.pack("<Bd", 8, stamp) + values
        content += chunk(2, struct.pack("<I", number) + f"<info>{header}</info>".encode())
        content += chunk(3, samples) + chunk(4, struct.pack("<Idd", number, 0, 0))
    path.write_bytes(content)
    return path


def test_xdf_gives_the_eeg_its_markers_and_its_dropouts(tmp_path):
    stamps = 50 + TIME + 0.3 * (TIME >= 2)
    path = write_xdf(
        tmp_path / "a.xdf",
        ("motion", "ACC", 50, ["X"], 50 + TIME[::5], DATA.T[::5, :1]),
        ("amplifier", "EEG", 250, ["Oz", "EOG"], stamps, DATA.T),
        ("cues", "Markers", 0, ["cue"], [10, stamps[750]], ["early", "go"]),
    )
    raw = pe.read_recording(path)
    np.testing.assert_array_equal(raw.get_data(), DATA)
    assert (raw.info["sfreq"], raw.get_channel_types()) == (250, ["eeg", "eog"])
    assert [(a["onset"], a["description"]) for a in raw.annotations] == [(2, "BAD_gap"), (3, "go")]
    np.testing.assert_array_equal(pe.read_series(path, stream="motion"), DATA[0, ::5])


def test_xdf_samples_that_arrive_in_bursts_are_not_lost(tmp_path):
    bursts = np.repeat(TIME[24::25] + np.random.default_rng(0).exponential(0.005, 40), 25)
    first, second = (("ab"[j], "EEG", 250, ["Oz"], bursts, DATA.T[:, [j]]) for j in (0, 1))
    path = write_xdf(tmp_path / "a.xdf", first, second)
    with pytest.raises(ValueError, match="'a', 'b'. Choose one with stream="):
        pe.read_recording(path)
    assert len(pe.read_recording(path, stream="b").annotations) == 0


def test_wfdb_by_any_of_its_names_and_at_one_rate(tmp_path):
    frames = np.random.default_rng(0).integers(-999, 999, (500, 3)).astype("<i2")
    frames.tofile(tmp_path / "r.dat")
    (tmp_path / "r.hea").write_text(
        "r 2 100 500\nr.dat 16x2 1/uV 16 0 0 0 0 C3-O1\nr.dat 16 1/mV 16 0 0 0 0 MLII\n"
    )
    for name in ("r", "r.hea", "r.dat"):
        assert identity(tmp_path / name) == identity(tmp_path / "r.hea")
        with pytest.warns(pe.ReadingWarning, match="200 Hz.*'MLII'"):
            raw = pe.read_recording(tmp_path / name)
        np.testing.assert_allclose(raw.get_data(units="uV")[0], frames[:, :2].ravel())
    np.testing.assert_allclose(pe.read_series(tmp_path / "r", "mlii"), frames[:, 2] / 1000)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_real_files_match_their_own_libraries(data_dir):
    folder = data_dir / "more-formats"
    expected = wfdb.rdrecord(str(folder / "100"), sampto=999).p_signal[:, 1]
    np.testing.assert_allclose(pe.read_series(folder / "100.dat", "V5")[:999], expected / 1000)
    with mne.use_log_level("error"):
        expected = mne.io.read_raw_fieldtrip(folder / "raw_v7.mat", None).get_data()
    np.testing.assert_array_equal(pe.read_recording(folder / "raw_v7.mat").get_data(), expected)
    raw = pe.read_recording(folder / "clock_resets.xdf")
    assert raw.get_data().shape == (8, 27815)
    assert raw.annotations.onset[raw.annotations.description == "BAD_gap"].tolist() == [128.76]


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("a.mat", "pymatreader", "matlab"), ("a.xdf", "pyxdf", "xdf"), ("a.hea", "wfdb", "wfdb")],
)
def test_a_missing_library_is_named(tmp_path, monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / name).write_bytes(bytes(range(256)))
    with pytest.raises(ImportError, match=rf"needs {module}.*pe_uncertainty\[{extra}\]"):
        pe.read_recording(tmp_path / name)


def test_nicolet(tmp_path):
    samples = (DATA * 100).astype("<i2")
    samples.T.tofile(tmp_path / "a.data")
    (tmp_path / "a.head").write_text(
        "start_ts=2020-01-01 10:00:00.000\nnum_samples=1000\nsample_freq=250\n"
        "conversion_factor=1.0\nnum_channels=2\nelec_names=[Oz,ECG]\npat_id=1\nadm_id=1\n"
        "rec_id=1\nduration_in_sec=4\nsample_bytes=2\n"
    )
    for name in ("a.data", "a.head"):
        raw = pe.read_recording(tmp_path / name)
        np.testing.assert_allclose(raw.get_data(), samples * 1e-6)
        assert raw.get_channel_types() == ["eeg", "ecg"]


@pytest.mark.parametrize("dtype", ["<i2", "<i4"])
def test_neuroscan(tmp_path, dtype):
    samples = (DATA * 100).astype(dtype)
    header = bytearray(900 + 75 * 2)
    header[:11] = b"Version 3.0"
    header[225:243] = b"01/02/20\0\00010:00:00"
    for form, offset, value in [
        ("<H", 370, 2),
        ("<H", 376, 250),
        ("<i", 864, 1000),
        ("<i", 886, len(header) + samples.nbytes),
    ]:
        struct.pack_into(form, header, offset, value)
    for j, name in enumerate((b"Oz", b"Cz")):
        struct.pack_into("<10s9xff32xf8xf", header, 900 + 75 * j, name, j, 1 + j, 204.8, 1)
    no_events = struct.pack("<Bii", 2, 0, 0)
    (tmp_path / "a.cnt").write_bytes(header + samples.T.tobytes() + no_events)
    raw = pe.read_recording(tmp_path / "a.cnt")
    np.testing.assert_allclose(raw.get_data(), samples * 1e-6, rtol=1e-6)


def test_a_fif_without_samples_and_a_shielded_one_get_mnes_reason(tmp_path):
    info = mne.create_info(2, 250.0, "mag")
    mne.io.write_info(tmp_path / "info.fif", info)
    with pytest.raises(ValueError, match="No raw data"):
        pe.read_recording(tmp_path / "info.fif")
    with info._unlock():
        info["maxshield"] = True
    mne.io.RawArray(DATA, info, verbose="error").save(tmp_path / "a_raw.fif", verbose="error")
    with pytest.raises(ValueError, match="MaxFilter.*allow_maxshield"):
        pe.read_recording(tmp_path / "a_raw.fif")


def test_an_ecg_in_a_brainvision_file_is_no_eeg(tmp_path, brainvision):
    assert pe.eeg.entropy(brainvision(tmp_path / "a.vhdr", ["Cz", "ECG"])).channels == ["Cz"]


@pytest.mark.parametrize("name", ["a.nwb", "a.parquet", "a.wav", "a.h5", "a.e"])
def test_a_kind_that_is_not_read_is_not_called_damaged(tmp_path, name):
    (tmp_path / name).write_bytes(bytes(range(256)))
    with pytest.raises(ValueError, match="is not a kind of file that can be read") as caught:
        pe.read_recording(tmp_path / name)
    assert not {"damaged", "whole", "cut"} & set(str(caught.value).split())


def test_a_cell_array_of_trials_is_not_passed_over(mat):
    trials = np.split(DATA, [300, 650], axis=1)
    path = mat(eeg=cell(*trials), score=np.random.default_rng(0).normal(size=40), fs=250)
    np.testing.assert_array_equal(pe.read_recording(path).get_data(), DATA)
    found = pe.eeg.entropy(path)
    assert found.n_patterns.tolist() == [1000 - 3 * 2] * 2
    assert "guessed" in found.report()["outcome"].tolist()
    with pytest.raises(ValueError, match="'eeg', cannot be read"):
        pe.read_recording(mat(eeg=cell(DATA, {"rest": 1}), score=TIME[:40]))


@pytest.mark.parametrize("ends", [(400, 700, 1000), (400, 750, 1000)])
def test_fieldtrip_trials_that_overlap_count_once(mat, ends):
    spans = list(zip((0, 300, 600), ends, strict=True))
    content = {
        "label": cell("MEG0111", "MEG0112"),
        "trial": cell(*(DATA[:, a:b] for a, b in spans)),
        "time": cell(*(TIME[: b - a] for a, b in spans)),
        "sampleinfo": np.add(spans, [1, 0]),
        "trialinfo": np.array([[7], [9], [7]]),
    }
    inst = pe.read_recording(mat(data=content))
    assert inst.get_channel_types() == ["mag", "grad"]
    np.testing.assert_allclose(pe.eeg.entropy(inst).entropy, pe.permutation_entropy(DATA))
    assert pe.eeg.entropy(inst, condition="9").n_patterns[0] == ends[1] - 300 - 2


def test_npz(tmp_path):
    np.savez(path := tmp_path / "a.npz", data=DATA, fs=250, chan=["Cz", "Oz"])
    raw = pe.read_recording(path)
    np.testing.assert_array_equal(raw.get_data(), DATA)
    assert (raw.ch_names, raw.info["sfreq"]) == (["Cz", "Oz"], 250)
    np.savez(path, data=cell(DATA, "x"))
    with pytest.raises(ValueError, match="never loaded"):
        pe.read_recording(path)


def eeg_stream(stamps):
    return "amplifier", "EEG", 250, ["Oz"], stamps, np.resize(DATA, (len(stamps), 1))


@pytest.mark.parametrize(("rate", "stamps"), [(250, []), (0, [1.0])])
def test_no_stream_stands_in_for_the_eeg(tmp_path, rate, stamps):
    motion = ("motion", "ACC", 250, ["X"], TIME, DATA.T[:, :1])
    path = write_xdf(
        tmp_path / "a.xdf", motion, ("amp", "EEG", rate, ["Oz"], stamps, "x" * len(stamps))
    )
    with pytest.raises(ValueError, match="'amp'.*'motion' instead"):
        pe.read_recording(path)


@pytest.mark.parametrize("in_bursts", [False, True])
def test_xdf_that_loses_packets_often(tmp_path, in_bursts):
    samples = np.flatnonzero(np.arange(15_096) // 12 % 12 != 11)
    stamps = (samples // 12 * 12 + 11 if in_bursts else samples) / 250
    raw = pe.read_recording(write_xdf(tmp_path / "a.xdf", eeg_stream(50 + stamps)))
    assert raw.info["sfreq"] == 250
    np.testing.assert_allclose(raw.annotations.onset * 250, 132 * np.arange(1, 105), atol=0.01)


def test_xdf_markers_under_jitter_and_on_another_clock(tmp_path):
    stamps = 50 + np.arange(15_000) / 250 + np.random.default_rng(0).normal(0, 0.02, 15_000)
    times = np.arange(1.0, 59)
    cues = ("cues", "Markers", 0, ["cue"], 50 + times, ["go"] * 58)
    raw = pe.read_recording(write_xdf(tmp_path / "a.xdf", eeg_stream(stamps), cues))
    np.testing.assert_allclose(raw.annotations.onset, times, atol=0.002)
    cues = ("cues", "Markers", 0, ["cue"], [9000], ["go"])
    with pytest.warns(pe.ReadingWarning, match="another clock"):
        pe.read_recording(write_xdf(tmp_path / "a.xdf", eeg_stream(stamps), cues))


def test_xdf_at_another_rate_than_it_says(tmp_path):
    path = write_xdf(tmp_path / "a.xdf", eeg_stream(np.arange(5000) / 256))
    with pytest.warns(pe.ReadingWarning, match="says 250 Hz but arrived at 256"):
        assert pe.read_recording(path).info["sfreq"] == 256


def test_the_eeg_decides_the_rate_of_an_edf(tmp_path):
    rates = {"C3": 100, "C4": 100, "Body": 25, "Mic": 25, "PTT": 25, "X": 200, "Y": 200, "Z": 200}
    signals = [edfio.EdfSignal(np.resize(DATA, 4 * r), r, label=k) for k, r in rates.items()]
    edfio.Edf(signals).write(path := tmp_path / "a.edf")
    with pytest.warns(pe.ReadingWarning, match="100 Hz"):
        assert pe.read_recording(path).ch_names == ["C3", "C4"]


def test_bdf_under_the_name_of_edf(tmp_path):
    edfio.Bdf([edfio.BdfSignal(DATA[0], 250, label="Oz")]).write(path := tmp_path / "a.edf")
    with pytest.warns(pe.ReadingWarning, match="BDF by its content"):
        assert pe.eeg.entropy(path).entropy[0] == pytest.approx(pe.permutation_entropy(DATA[0]))


@pytest.mark.parametrize("header", ["date value", "year month value", ""])
def test_years_and_months_are_no_signals(tmp_path, header):
    months = np.arange(600)
    np.savetxt(
        path := tmp_path / "a.txt",
        np.c_[1960 + months // 12, months % 12 + 1, DATA[0, :600]],
        header=header,
    )
    with pytest.warns(pe.ReadingWarning) if header == "date value" else nullcontext():
        found = pe.eeg.entropy(path)
    assert found.n_patterns.tolist() == [598]
    assert ("guessed" in found.report()["outcome"].tolist()) == (header != "year month value")


def test_calendar_columns_a_validity_flag_and_stars(tmp_path):
    rows = [
        f"1,{1 + i // 24},{i % 24},{'***' if i == 5 else x},1" for i, x in enumerate(DATA[0, :99])
    ]
    (path := tmp_path / "a.csv").write_text(
        "\n".join(["month,day,hour,v,Validation Indicator", *rows])
    )
    np.testing.assert_allclose(
        pe.read_series(path), np.where(np.arange(99) == 5, np.nan, DATA[0, :99])
    )
