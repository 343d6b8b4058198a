"""The EEG workbench agrees with `pe.eeg`, and its code and files carry the result away."""

import inspect
import sys

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.source.keywords import OPTIONS
from pe_uncertainty.widgets import explorer as machinery
from pe_uncertainty.widgets.mouse import Gesture
from pe_uncertainty.widgets.picture import pixels

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@pytest.fixture
def raw():
    raw = pe.widgets.simulated_recording(rng=1)
    raw.annotations.append(0, 30, "eyes open")
    return raw


def assert_same(a, b):
    pd.testing.assert_frame_equal(a.to_data_frame(), b.to_data_frame())


def axes(bench, label):
    return next(ax for ax in bench.figure.axes if ax.get_xlabel().startswith(label))


def press(bench, label):
    rows = [row.children for row in bench.widget.children if hasattr(row, "children")]
    next(widget for row in rows for widget in row if widget.description == label).click()


def place(ax, x, y):
    return tuple(ax.transData.transform((x, y)) / ax.figure.bbox.size)


def test_it_takes_every_option_of_entropy(raw):
    _, *parameters = inspect.signature(pe.eeg.entropy).parameters.values()
    defaults = {p.name: p.default for p in parameters if p.kind is not p.VAR_KEYWORD}
    assert defaults.keys() >= OPTIONS.keys()
    assert_same(pe.widgets.eeg(raw, **defaults).result, pe.eeg.entropy(raw))


@pytest.mark.parametrize(
    "options",
    [
        {"band": (2, 20), "notch": 50, "method": "long_memory", "reject_flat": True, "tmax": 20},
        {"measure": "renyi", "measure_options": {"alpha": 0.5}, "picks": ["O1", "O2"], "order": 4},
        {"condition": "eyes closed", "delay_seconds": 2 / 128, "ties": "random", "rng": 3},
        {"pool_channels": True, "confidence_level": 0.8, "hurst": 0.8, "tmin": 10},
    ],
)
def test_options_act_as_in_entropy(raw, options):
    bench = pe.widgets.eeg(raw, **options)
    assert_same(bench.result, pe.eeg.entropy(raw, **options))
    assert "The tab" not in bench.message and "The time course" not in bench.message


def test_menus_act_and_a_refused_change_changes_nothing(raw):
    bench = pe.widgets.eeg(raw)
    bench.controls["band"].value = "alpha"
    before = bench.settings
    for wrong in ({"band": (9, 3)}, {"channel": "Xy", "ties": "omit"}, {"bad": [(5, 99)]}):
        with pytest.raises(ValueError):
            bench.set(**wrong)
    assert bench.settings == before
    bench.set(picks=["O2", "Cz"])
    assert_same(bench.result, pe.eeg.entropy(raw, band="alpha", picks=["O2", "Cz"]))


def test_two_conditions_and_two_recordings_give_the_comparison(raw):
    pair = ("eyes closed", "eyes open")
    bench = pe.widgets.eeg(raw, conditions=pair, channel="O1")
    assert_same(bench.result, pe.eeg.compare(raw, conditions=pair))
    assert f"adjusted p = {bench.result['O1'].adjusted_pvalue:.3g}" in bench.message
    a, b = raw.copy().crop(30), raw.copy().crop(0, 20).drop_channels("Fp1")
    assert_same(pe.widgets.eeg(a, b, correction=None).result, pe.eeg.compare(a, b, correction=None))


@pytest.mark.parametrize("date", [None, 1e9])
def test_marks_count_from_the_first_sample_of_a_cropped_recording(raw, date):
    raw.set_meas_date(date).crop(7)
    bench = pe.widgets.eeg(raw, bad=[(10, 12)])
    marked = raw.copy().set_annotations(mne.Annotations([10], [2], "bad"))
    assert_same(bench.result, pe.eeg.entropy(marked))
    assert "counted from" not in bench.message


def test_marks_leave_samples_out_and_the_recording_alone(raw):
    more = mne.Annotations([40], [2], "BAD_mine")
    bench = pe.widgets.eeg(raw, span=(10, 12), annotations=more)
    press(bench, "Mark span as bad")
    bench.set(span=(0, 50))
    marked = raw.copy().set_annotations(mne.Annotations([10, 40], [2, 2], "bad"))
    assert_same(bench.result, pe.eeg.entropy(marked, tmax=50))
    assert "5,889 samples (512 more are bad" in bench.message
    assert len(raw.annotations) == 2 and len(more) == 1
    press(bench, "Undo last mark")
    assert_same(bench.result, pe.eeg.entropy(raw, tmax=50, annotations=more))


def test_marks_join_a_hypnogram_without_times(raw, tmp_path):
    (path := tmp_path / "stages.txt").write_text("W\nW\nN1\nN2\nN2\nN2\n")
    options = {"annotations": path, "epoch_length": 10, "condition": "N2"}
    bench = pe.widgets.eeg(raw, bad=[(40, 42)], **options)
    raw.annotations.append(40, 2, "bad")
    assert_same(bench.result, pe.eeg.entropy(raw, **options))


def test_a_change_to_the_recording_is_noticed(raw):
    bench = pe.widgets.eeg(raw)
    raw.filter(1, 20, verbose="error")
    bench.set(channel="Cz")
    assert_same(bench.result, pe.eeg.entropy(raw))


def test_the_tabs_show_the_channel_and_the_span(raw):
    bench = pe.widgets.eeg(raw, channel="O1", span=(30, 38), band=(1, 30), order=4)
    own = {"picks": "O1", "tmin": 30, "tmax": 38, "band": (1, 30)}
    x = raw.copy().crop(30, 38).filter(1, 30, verbose="error").get_data("O1")[0]
    shares = axes(bench, "pattern").patches[0].get_data().values[::2]
    np.testing.assert_allclose(shares, pe.pattern_counts(x, 4) / (len(x) - 3))
    bench.set(tab="orders and delays")
    delays, values = axes(bench, "delay").lines[0].get_data()
    assert list(values) == [pe.eeg.entropy(raw, 4, int(d), **own).corrected[0] for d in delays]
    bench.set(tab="surrogates")
    test = pe.surrogate_test(x, "entropy", method="iaaft", order=4, rng=0)
    drawn = axes(bench, "permutation entropy of the data").lines[0].get_xdata()[0]
    assert drawn == pytest.approx(test.statistic) and "The linear control" in bench.message


@pytest.mark.parametrize("tab", ["patterns", "orders and delays", "surrogates"])
def test_the_tabs_work_on_two_conditions_of_epochs(raw, tab):
    epochs = mne.make_fixed_length_epochs(raw, 3, verbose="error")
    bench = pe.widgets.eeg(epochs, conditions=("eyes closed", "eyes open"), tab=tab)
    assert "in 10 epochs" in bench.message
    assert "The tab" not in bench.message and "The time course" not in bench.message


@pytest.mark.parametrize("data", ["mine", "mine.copy().crop(5)", "mine, mine.copy().crop(0, 40)"])
def test_the_pasted_code_gives_the_result_and_the_figure(raw, data):
    notebook = {"pe": pe, "mine": raw, "collision": lambda p: np.sum(p**2)}
    bench = eval(f"pe.widgets.eeg({data}, measure=collision, picks=['O1', 'O2'])", notebook)
    bench.set(channel="O2", span=(3, 30), bad=[(8, 9)], band="beta")
    del notebook["pe"]
    exec(bench.script, notebook)
    assert_same(notebook["result"], bench.result)
    assert np.array_equal(pixels(notebook["figure"]), pixels(bench.figure))


def test_the_surrogates_avoid_a_missing_value():
    x = pe.simulate.ar1(400, rng=0)
    x[9] = np.nan
    bench = pe.widgets.eeg(x, sfreq=100, nan_policy="omit", tab="surrogates")
    assert "on 390 of the 400 samples of the channel (0.1 to 4 s)" in bench.message


def test_the_buttons_save_and_replace_nothing(raw, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "entropy.csv").write_text("mine")
    bench = pe.widgets.eeg(raw)
    press(bench, "Save table")
    press(bench, "Save figure")
    assert (tmp_path / "entropy.csv").read_text() == "mine"
    saved = pd.read_csv("entropy-2.csv")
    assert list(saved) == list(bench.result.to_data_frame())
    np.testing.assert_allclose(saved.corrected, bench.result.corrected, rtol=1e-13)
    assert (tmp_path / "entropy.pdf").read_bytes().startswith(b"%PDF")


def test_a_channel_is_clicked_where_mne_draws_it(raw):
    pytest.importorskip("ipyevents")
    bench = pe.widgets.eeg(raw, channel="T7")
    head = next(ax for ax in bench.figure.axes if ax.images)
    disc = next(line for line in head.lines if line.get_markerfacecolor() == "white")
    np.testing.assert_allclose(bench._layout.places["T7"], np.ravel(disc.get_data()), atol=1e-4)
    at = place(head, *bench._layout.places["P4"] + 0.003)
    bench._pointer.done(Gesture(at, at))
    assert bench.settings["channel"] == "P4"


def test_it_works_without_the_mouse_library(raw, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipyevents", None)
    bench = pe.widgets.eeg(raw)
    bench.controls["span"].value = 10, 20
    assert_same(bench.result, pe.eeg.entropy(raw, tmin=10, tmax=20))
    assert "[mouse]" in bench.widget.children[4].children[-1].value


def test_long_work_shows_a_bar(raw, monkeypatch):
    monkeypatch.setattr(machinery, "_PATIENCE", 0)
    bench, texts = pe.widgets.eeg(raw), []
    bench.widget.children[-1].observe(lambda change: texts.append(change.new), "value")
    bench.set(tab="orders and delays")
    assert any("<progress" in text for text in texts) and "<progress" not in texts[-1]


@pytest.mark.parametrize("name", ["intervals", "posterior", "surrogates", "heavy_tails"])
def test_an_explorer_says_which_samples_it_used(raw, name):
    raw.set_annotations(mne.Annotations([0], [2], "bad"))
    message = getattr(pe.widgets, name)(raw, channel="Cz", n=256).message
    assert "It used 256 of the 7,680 samples of channel Cz (2 to 4 s)." in message


def test_intervals_says_that_it_takes_the_start_of_a_long_series():
    message = pe.widgets.intervals(pe.simulate.ar1(12_000, rng=0)).message
    assert "the first 10,000 of the 12,000 samples" in message


@pytest.mark.parametrize("name", ["intervals", "coverage"])
def test_on_a_recording_auto_means_what_it_does_in_eeg(raw, name):
    explorer, wanted = getattr(pe.widgets, name)(raw), pe.eeg.entropy(raw).method
    assert explorer.result.method == wanted
    explorer.set(method="auto")
    assert explorer.result.method == wanted


def test_coupling_takes_a_pair_and_cuts_both_at_the_same_samples(raw):
    x, y = pe.simulate.coupled_ar(600, 0.5, rng=0)
    assert_same(pe.widgets.coupling(x, y).result, pe.connectivity(x, y, rng=0))
    with pytest.raises(ValueError, match="equally long"):
        pe.widgets.coupling(x, y[1:])
    raw.set_annotations(mne.Annotations([0], [2], "bad", ch_names=[["O2"]]))
    explorer = pe.widgets.coupling(raw, channel="O1", channel_y="O2", n=1000)
    pair = raw.get_data(["O1", "O2"], 256, 1256)
    assert_same(explorer.result, pe.connectivity(*pair, method="scale_free", rng=0))
    assert_same(eval(explorer.code, {"pe": pe, "inst": raw}), explorer.result)
