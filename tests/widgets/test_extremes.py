"""Every control of every explorer, at both of its ends. A new explorer is found by itself."""

import inspect
import re

import ipywidgets
import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.widgets import explorer as machinery

EXPLORERS = [
    name
    for name in pe.widgets.__all__
    if inspect.signature(getattr(pe.widgets, name)).return_annotation == "Explorer"
]
# Refusals that teach: the sentence says why the choice can never work.
LESSONS = ("could never reject",)


@pytest.fixture(autouse=True)
def skip_the_pixels(monkeypatch):
    """Half of a redraw's time goes to the image, which these tests do not look at."""
    monkeypatch.setattr(machinery, "pixels", lambda figure: np.zeros((1, 1, 3), np.uint8))


def extremes(control):
    if isinstance(control, ipywidgets.FloatRangeSlider):
        return [(control.min, control.min), (control.max, control.max), (control.min, control.max)]
    if hasattr(control, "options"):
        return [control.options[0], control.options[-1]]
    return [control.min, control.max]


def shows_something(ax):
    lines = [line for line in ax.lines if len(line.get_xdata()) > (line.get_marker() == "None")]
    return any(np.isfinite(np.asarray(line.get_ydata(), float)).any() for line in lines) or bool(
        ax.images or ax.containers or [p for p in ax.patches if hasattr(p, "get_data")]
    )


def assert_sound(explorer):
    where = f"{explorer.settings}: {explorer.message}"
    if explorer.result is None:
        assert any(words in explorer.message for words in LESSONS), where
        return
    assert not re.search(r"\b(nan|inf|deprecated)\b", explorer.message), where
    assert not re.search(r"(?<![\d.])(\d+\.\d+) to \1(?!\d)", explorer.message), where
    for ax in explorer.figure.axes:
        assert shows_something(ax) or ax.collections, where


def visit_the_ends(explorer):
    for control in explorer.controls.values():
        start = explorer.settings
        for value in extremes(control):
            if value != control.value:
                control.value = value
                assert_sound(explorer)
        explorer.set(**start)


def test_the_explorers_are_found():
    assert {"patterns", "eeg", "power"} <= set(EXPLORERS)


@pytest.mark.parametrize("name", EXPLORERS)
def test_each_end_gives_a_result(name):
    visit_the_ends(getattr(pe.widgets, name)())


@pytest.mark.parametrize("name", ["coverage", "heavy_tails", "bootstrap"])
def test_each_end_gives_a_result_on_data_of_your_own(name):
    visit_the_ends(getattr(pe.widgets, name)(1000 + pe.simulate.ar1(400, rng=0) / 1000))


@pytest.mark.parametrize("size", [2, 7, 100])
def test_the_window_never_leaves_the_series(size):
    explorer = pe.widgets.patterns(np.sin(np.arange(size)))
    for name in ("windows", "delay", "order", "delay", "windows"):
        explorer.controls[name].value = explorer.controls[name].max
        assert_sound(explorer)
    assert explorer.figure.axes[0].lines[-1].get_xdata()[-1] == size - 1
    explorer.set(order=2, delay=1, windows=size - 1)
    assert explorer.result.sum() == size - 1 == explorer.widget.children[1].children[-1].max


def test_a_single_frame_or_epoch_is_drawn_with_its_interval():
    raw = pe.datasets.sample_eeg()
    epochs = mne.make_fixed_length_epochs(raw, 10, verbose="error")
    wanted = np.array(pe.eeg.entropy(raw).confidence_interval)[:, 0]
    for explorer in (pe.widgets.eeg(raw, window=10), pe.widgets.eeg(epochs)):
        (course,) = [ax for ax in explorer.figure.axes if ax.get_ylabel().startswith("entropy")]
        (bar,) = course.collections[-1].get_segments()
        np.testing.assert_allclose(bar[:, 1], wanted)


def test_the_ends_of_a_narrow_posterior_are_told_apart():
    explorer = pe.widgets.posterior(process="white", order=3, n=20_000, prior=100)
    assert np.ptp(explorer.result.interval()) < 1e-3
    assert_sound(explorer)


@pytest.mark.parametrize("method", ["bootstrap", "permutation"])
def test_the_bootstrap_fills_axes_that_stay_put(method):
    explorer, limits = pe.widgets.bootstrap(method=method), set()
    for count in (1, 2, 102, 2000):
        explorer.set(count=count)
        limits.add(tuple(ax.axis() for ax in explorer.figure.axes))
        assert explorer.figure.axes[1].patches[0].get_data().values.sum() == count
    assert len(limits) == 1
