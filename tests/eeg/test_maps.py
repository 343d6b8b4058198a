"""Where the channels go on the scalp, and when there is no map."""

import mne
import numpy as np
import pytest

import pe_uncertainty as pe

NAMES = ["Fp1.", "EEG FP2-REF", "T3-LE", "T4", "CZ", "O1..", "O2-A1"]


def test_a_difference_is_drawn_and_marked_where_it_is(make_raw):
    a, b = make_raw(names=NAMES), make_raw(names=NAMES, seed=1)
    ax = pe.eeg.compare(a.apply_function(lambda x: x.cumsum(), "O1.."), b).plot()
    image = ax.images[0].get_array()
    row, column = np.unravel_index(image.argmin(), image.shape)
    assert row < len(image) / 4 and column < len(image) / 2  # At the back, on the left
    (disc,) = (line for line in ax.lines if line.get_markerfacecolor() == "white")
    assert disc.get_xydata().shape == (1, 2) and (disc.get_xydata() < 0).all()


@pytest.mark.parametrize("value", ["corrected", "standard_error"])
def test_the_scale_spans_the_chosen_value(make_raw, value):
    result = pe.eeg.entropy(make_raw(names=NAMES))
    shown = getattr(result, value)
    assert result.plot(value=value).images[0].get_clim() == (shown.min(), shown.max())


@pytest.mark.parametrize(
    "names",
    [
        ["Fp1-F7", "F7-T3", "T3-T5", "T5-O1"],
        [f"{c}{i}" for c in "ABC" for i in range(1, 9)],
        ["Oz"],
    ],
)
def test_without_positions_there_is_a_forest(make_raw, names):
    result = pe.eeg.entropy(make_raw(names=names))
    assert [label.get_text() for label in result.plot().get_yticklabels()] == names
    with pytest.raises(ValueError, match="set_montage"):
        result.plot(kind="map")


def test_stored_positions_are_used(make_raw):
    montage = mne.channels.make_standard_montage("GSN-HydroCel-32")
    assert pe.eeg.entropy(make_raw(names=montage.ch_names).set_montage(montage)).plot().images


def test_names_stay_text(make_raw):
    result = pe.eeg.entropy(make_raw(names=["<script>", r"$\bad$"]))
    assert "<script>" not in result._repr_html_()
    result.plot().figure.canvas.draw()


def dots(ax):
    return np.asarray(ax.collections[0].get_offsets())


@pytest.mark.parametrize("montage", ["biosemi32", "easycap-M1", "GSN-HydroCel-32"])
def test_some_channels_keep_their_places(make_raw, montage):
    names = mne.channels.make_standard_montage(montage).ch_names[:19]
    raw = make_raw(names=names).set_montage(montage)
    every = dots(pe.eeg.entropy(raw).plot())
    for n in (8, 13):
        alone = make_raw(names=names[:n]).set_montage(montage)
        for inst, picks in ((raw, names[:n]), (raw.copy().pick(names[:n]), None), (alone, None)):
            some = dots(pe.eeg.entropy(inst, picks=picks).plot())
            np.testing.assert_allclose(some, every[:n], atol=1e-6)


@pytest.mark.parametrize("kind", ["seeg", "ecog", "dbs"])
def test_electrodes_inside_the_head_get_no_map(make_raw, kind):
    a, b = (make_raw(names=[f"F{i}" for i in range(1, 9)], types=kind, seed=s) for s in (0, 1))
    for result in (pe.eeg.entropy(a), pe.eeg.compare(a, b)):
        ax = result.plot()
        assert not ax.images and len(ax.get_yticklabels()) == 8


def test_each_type_of_meg_sensor_has_its_own_map(make_raw):
    places = mne.channels.make_standard_montage("biosemi16").get_positions()["ch_pos"].values()
    raw = make_raw(names=[f"MEG {j}" for j in range(48)], types=["mag", "grad", "grad"] * 16)
    for channel, place in zip(raw.info["chs"], np.repeat([*places], 3, axis=0), strict=True):
        channel["loc"][:3] = place
    result = pe.eeg.entropy(raw.apply_function(lambda x: x.cumsum(), "MEG 0"))  # Front left
    values = result.corrected.reshape(16, 3)
    for ax in (None, pe.plots.subplots()[1]):
        mag, grad = (panel for panel in result.plot(ax).figure.axes if panel.images)
        assert mag.get_title().endswith("magnetometers") and len(dots(grad)) == 16
        assert mag.images[0].get_clim() == (values[0, 0], values[:, 0].max())
        assert grad.images[0].get_clim()[1] == pytest.approx(values[:, 1:].mean(axis=1).max())
        assert dots(mag)[0, 0] < 0 < dots(mag)[0, 1]
    assert "gradiometers" in pe.eeg.entropy(raw, picks="grad").plot(kind="map").get_title()
