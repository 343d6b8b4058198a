"""Wrapped series, written clocks, tiny values, labels, and the layouts of two headsets."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import pe_uncertainty as pe
from pe_uncertainty.io.tables.layout import Shape, looks_wrapped

pytestmark = pytest.mark.filterwarnings("error")
N = 2000
NOISE = np.random.default_rng(0).normal(0, 20, N).round(3)
SMOOTH = lfilter([1], [1, -0.9], NOISE).round(2)
SECONDS = np.arange(N) / 250


@pytest.fixture
def save(tmp_path):
    def write(content):
        is_text = isinstance(content, str)
        text = content if is_text else pd.DataFrame(content).to_csv(index=False)
        (tmp_path / "a.csv").write_bytes(text.encode())
        return tmp_path / "a.csv"

    return write


def spans(raw):
    notes, rate = raw.annotations, raw.info["sfreq"]
    return [
        (round(a["onset"] * rate), round(a["duration"] * rate), a["description"]) for a in notes
    ]


@pytest.mark.parametrize(("width", "sep"), [(2, " "), (5, " "), (10, ","), (16, "\t")])
def test_a_wrapped_series_is_noticed_and_can_be_joined(save, width, sep):
    path = save("\n".join(sep.join(map(str, row)) for row in SMOOTH.reshape(-1, width)))
    with pytest.warns(pe.ReadingWarning, match='wrapped over lines.*channels_in="wrapped"'):
        pe.read_recording(path, sfreq=1)
    with pytest.raises(ValueError, match='channels_in="wrapped"'):
        pe.read_series(path)
    np.testing.assert_array_equal(pe.read_series(path, channels_in="wrapped"), SMOOTH)
    assert len(pe.read_recording(path, sfreq=1, channels_in="columns").ch_names) == width


def test_a_wrapped_series_keeps_its_short_last_line(save):
    lines = (", ".join(map(str, SMOOTH[i : i + 7])) + "," for i in range(0, N, 7))
    path = save("Patient 3, fs = 200\n" + "\n".join(lines))
    raw = pe.read_recording(path, channels_in="wrapped")
    assert (raw.get_data().tolist(), raw.info["sfreq"]) == ([SMOOTH.tolist()], 200)


@pytest.mark.parametrize("memory", [-0.5, 0, 0.9, 0.999])
@pytest.mark.parametrize("shared", [0, 1, 30])
def test_true_channels_never_look_wrapped(memory, shared):
    rng = np.random.default_rng(0)
    for n, width in [(25, 2), (25, 8), (500, 2), (500, 32)] * 25:
        noise = rng.normal(size=(n, width)) + shared * rng.normal(size=(n, 1))
        scales = rng.lognormal(0, 0.5, width)
        assert not looks_wrapped(lfilter([1], [1, -memory], noise, axis=0) * scales)


def stamps(start, step, form):
    return pd.date_range(start, periods=N, freq=step).strftime(form)


CLOCKS = {
    "minutes": (250, stamps("2020-01-01", "4ms", "%M:%S.%f").str[:-3]),
    "past the hour": (250, stamps("2020-01-01 00:59:58", "4ms", "%M:%S,%f")),
    "past 60 minutes": (250, [f"{75 + t // 60:.0f}:{t % 60:06.3f}" for t in SECONDS + 55]),
    "whole seconds": (1, stamps("2020-01-01", "1s", "%M:%S")),
    "hours and minutes": (1 / 60, stamps("2020-01-01", "1min", "%H:%M")),
    "past midnight": (250, stamps("2020-01-01 23:59:58", "4ms", "%H:%M:%S.%f")),
    "past noon": (1, stamps("2020-01-01 12:50", "1s", "%I:%M:%S %p")),
    "third colon": (250, stamps("2020-01-01", "4ms", "%H:%M:%S:%f").str[:-3]),
    "pandas": (250, pd.to_timedelta(np.arange(N) * 4, "ms").astype(str)),
    "day first": (1 / 3600, stamps("2020-01-01", "1h", "%d/%m/%Y %H:%M")),
    "month first": (1 / 3600, stamps("2020-01-01", "1h", "%m/%d/%Y %I:%M %p")),
    "day first, all below 13": (1 / 60, stamps("2020-02-01", "1min", "%d.%m.%y %H:%M:%S")),
    "month first, all below 13": (1 / 60, stamps("2020-02-01", "1min", "%m/%d/%y %H:%M")),
    "days": (1 / 86400, stamps("1998-01-01", "1D", "%d-%m-%y")),
}


@pytest.mark.parametrize("clock", CLOCKS)
def test_a_written_clock_gives_its_rate_and_only_its_true_gap(save, clock):
    rate, times = CLOCKS[clock]
    raw = pe.read_recording(save(pd.DataFrame({"time": times, "Oz": NOISE}).drop(700)))
    assert raw.info["sfreq"] == pytest.approx(rate)
    assert spans(raw) == [(700, 0, "BAD_gap")]


def test_a_date_and_a_time_in_two_columns_are_one_clock(save):
    dates, times = (stamps("2020-01-01", "1h", form) for form in ("%d/%m/%Y", "%H:%M"))
    table = pd.DataFrame({"date": dates, "time": times, "x": NOISE}).drop(range(700, 724))
    assert spans(pe.read_recording(save(table))) == [(700, 0, "BAD_gap")]


def test_hours_or_minutes_is_said_to_be_a_guess(save):
    path = save(pd.DataFrame({"time": stamps("2020-01-01", "1s", "%M:%S"), "Oz": NOISE})[:600])
    with pytest.warns(pe.ReadingWarning, match="read as hours and minutes"):
        pe.read_recording(path)
    assert pe.read_recording(path, sfreq=1).info["sfreq"] == 1


@pytest.mark.parametrize("decimal", ".,")
def test_tiny_values_keep_all_their_digits(save, decimal):
    texts = [f"{value:.25f}" for value in np.random.default_rng(0).normal(0, 1e-15, 3000)]
    read = pe.read_series(save("\n".join(texts).replace(".", decimal)))
    assert read.tolist() == [float(text) for text in texts]


def test_one_long_row_is_not_classified_value_by_value(save, monkeypatch):
    classify, calls = Shape.classify, []
    monkeypatch.setattr(Shape, "classify", lambda *given: calls.append(1) or classify(*given))
    np.testing.assert_array_equal(pe.read_series(save(",".join(map(str, NOISE)))), NOISE)
    assert len(calls) < 20


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [("label", "open", "closed"), ("what", "open", "closed"), ("stage", "W", 2), ("eyes", 0, 1)],
)
def test_a_column_of_labels_gives_conditions(save, name, first, second):
    labels = [first] * 500 + [second] * 1000 + [first] * 500
    path = save({"time": SECONDS, "Oz": NOISE, name: labels})
    expected = [(0, 500, str(first)), (500, 1000, str(second)), (1500, 500, str(first))]
    assert spans(pe.read_recording(path)) == expected
    result = pe.eeg.entropy(path, condition=str(second))
    assert result.channels == ["Oz"] and result.n_patterns[0] == 998
    assert result.entropy[0] == pytest.approx(pe.permutation_entropy(NOISE[500:1500]), abs=1e-12)


def test_labels_that_clash_or_sound_bad(save):
    early, late = (np.where(t > SECONDS, "good", "bad") for t in (2, 6))
    table = {"time": SECONDS, "Oz": NOISE, "mood": early}
    with pytest.warns(pe.ReadingWarning, match="'bad' count as bad stretches"):
        pe.read_recording(save(table))
    raw = pe.read_recording(save(table | {"sleep": late}))
    assert set(raw.annotations.description) == {"mood/good", "mood/bad", "sleep/good", "sleep/bad"}


def test_spellings_of_one_label(save):
    labels = ["fermé"] * 1000 + ["ferme\u0301 "] * 500 + ["Fermé"] * 500
    with pytest.warns(pe.ReadingWarning, match="'Fermé', 'fermé' are different conditions"):
        raw = pe.read_recording(save({"time": SECONDS, "Oz": NOISE, "label": labels}))
    assert spans(raw) == [(0, 1500, "fermé"), (1500, 500, "Fermé")]


def test_a_mistyped_first_value_beside_a_clock_is_no_header(save):
    with pytest.raises(ValueError, match="line 2 holds 'about 3'"):
        pe.read_series(save({"time": CLOCKS["minutes"][1], "Oz": ["about 3", *NOISE[1:]]}))


def test_an_ecg_column_is_no_eeg_unless_it_is_all_there_is(save):
    table = {"time": SECONDS, "ECG": NOISE}
    assert pe.eeg.entropy(save(table)).channels == ["ECG"]
    assert pe.eeg.entropy(save(table | {"Oz": -NOISE})).channels == ["Oz"]


def test_openbci_5_with_zeros_for_a_header(save):
    eeg = np.random.default_rng(0).normal(0, 20, (300, 8)).round(2)
    lines = ["%OpenBCI Raw EEG Data", "%Number of channels = 8", "%Sample Rate = 250 Hz"]
    lines.append(",".join(["0.0"] * 24))
    for i, row in enumerate(eeg):
        clocks = [1557936000000 + 4 * i, f"12:00:{i / 250:06.3f}"]
        lines.append(", ".join(map(str, [i % 256, *row, *NOISE[i : i + 13], *clocks])))
    raw = pe.read_recording(save("\n".join(lines)))
    np.testing.assert_allclose(raw.get_data("eeg", units="uV"), eeg.T)
    assert (raw.info["sfreq"], spans(raw)) == (250, [])


def test_real_openbci_5_holds_the_same_eeg_as_6(data_dir):
    five, six = (pe.read_recording(data_dir / f"consumer-eeg/openbci_v{v}.txt") for v in (5, 6))
    np.testing.assert_array_equal(five.get_data("eeg"), six.get_data("eeg", stop=200))


def test_emotivpro(save):
    rows = np.arange(N)
    table = {"Timestamp": 1.6e9 + rows / 128, "EEG.Counter": rows % 128, "EEG.Interpolated": 0}
    table |= {"EEG.AF3": 4200 + NOISE, "EEG.Cz": 4200 - NOISE, "EEG.RawCq": NOISE, "MarkerType": ""}
    table |= {"EEG.BatteryPercent": 90, "EQ.OVERALL": NOISE, "MOT.Q0": NOISE, "PM.Focus.Raw": ""}
    table["POW.AF3.Theta"] = np.where(rows % 16, np.nan, NOISE)
    title = "title:x, start timestamp:1600000000.0, sampling rate:eeg_128;mot_64, version:2.2\n"
    result = pe.eeg.entropy(save(title + pd.DataFrame(table).to_csv(index=False)))
    assert (result.channels, result.sfreq) == (["EEG.AF3", "EEG.Cz"], 128)
    assert result.n_patterns.tolist() == [N - 2] * 2
