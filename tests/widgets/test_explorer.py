"""The mechanism that the explorers share."""

import io

import ipywidgets
import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image

import pe_uncertainty as pe
from pe_uncertainty.widgets.controls import slider
from pe_uncertainty.widgets.explorer import View
from pe_uncertainty.widgets.terms import Term

NAMES = ["patterns", "intervals", "coverage", "posterior", "surrogates", "heavy_tails", "bootstrap"]


def parts(explorer):
    _, controls, image, text = explorer.widget.children
    return controls.children, image, text


@pytest.mark.parametrize("name", [*NAMES, "eeg", "coupling"])
def test_axes_are_labelled_and_matplotlib_is_left_alone(name):
    before = dict(matplotlib.rcParams)
    explorer = getattr(pe.widgets, name)()
    assert plt.get_fignums() == []
    assert dict(matplotlib.rcParams) == before
    for ax in explorer.figure.axes:
        if not ax.images and ax.get_label() != "<colorbar>":
            assert ax.get_xlabel()
            assert ax.get_ylabel() or name == "bootstrap"


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("x", [[1.0, 2.0], np.zeros(60)], ids=["short", "flat"])
def test_hopeless_data_give_a_sentence(name, x):
    assert getattr(pe.widgets, name)(x).message.endswith(".")


def test_an_impossible_setting_gives_a_sentence_and_can_be_undone():
    explorer = pe.widgets.intervals(n=50, order=7)
    explorer.controls["delay"].value = 20
    assert explorer.result is None and explorer.code == ""
    assert "50" in parts(explorer)[2].value
    explorer.controls["delay"].value = 1
    assert explorer.result.n_patterns == 44


def test_a_warning_is_shown_while_its_cause_lasts(recwarn):
    explorer = pe.widgets.posterior(order=6, n=500)
    assert "prior moves" in explorer.message
    explorer.set(order=3, n=5000)
    assert "prior moves" not in explorer.message
    assert not [w for w in recwarn if issubclass(w.category, UserWarning)]


def test_buttons_count_resamples():
    explorer = pe.widgets.bootstrap()
    controls, image, _ = parts(explorer)
    pictures, sizes = {bytes(image.value)}, []
    for button in controls:
        if isinstance(button, ipywidgets.Button):
            button.click()
            sizes.append(explorer.result.size)
            pictures.add(bytes(image.value))
    assert sizes == [2, 102, 1] and len(pictures) == 3


def test_it_redraws_once_shows_that_it_is_busy_and_survives_an_interrupt():
    seen = []

    def draw(figure, s):
        if s.a:
            seen.append(parts(explorer)[2].value)
        if s.a == 9:
            raise KeyboardInterrupt
        return View(Term(s.a + s.b, "<code>"), "<b>")

    explorer = pe.widgets.Explorer("", {n: slider(n, 0, 0, 9) for n in "ab"}, draw, {})
    explorer.set(a=1, b=2)
    assert explorer.result == 3 and len(seen) == 1 and "Working" in seen[0]
    assert "&lt;b&gt;" in parts(explorer)[2].value
    with pytest.raises(KeyboardInterrupt):
        explorer.set(a=9)
    assert explorer.result is None and "stopped" in parts(explorer)[2].value


def test_a_page_without_a_kernel_gets_a_small_picture():
    bundle = pe.widgets.eeg()._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert Image.open(io.BytesIO(bundle["image/png"])).height > 500
    assert len(bundle["image/png"]) < 60_000


@pytest.mark.parametrize(
    ("name", "args", "settings", "words"),
    [
        ("intervals", (), {"ordre": 4}, "ordre is not a setting"),
        ("intervals", (), {"order": 12}, "order must be between 2 and 7"),
        ("intervals", (), {"level": 95}, "level must be"),
        ("intervals", (), {"method": "magic"}, "method must be one of"),
        ("patterns", ([1.0, np.nan, 2.0],), {}, r"x\[1\] is NaN"),
        ("patterns", (np.ones((2, 2, 9)),), {}, "rows of series"),
        ("eeg", (np.ones((2, 90)),), {}, "sfreq="),
        ("eeg", (), {"span": (50, 70)}, r"span\[1\]"),
        ("bootstrap", (None, [1, 2]), {}, "y needs x"),
    ],
)
def test_a_bad_argument_is_named(name, args, settings, words):
    with pytest.raises((TypeError, ValueError), match=words):
        getattr(pe.widgets, name)(*args, **settings)
