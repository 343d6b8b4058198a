"""Conditions from annotations, other files, events and metadata, on one clock."""

import datetime as dt

import edfio
import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.channels import analyse
from pe_uncertainty.eeg.source.options import EegOptions
from pe_uncertainty.eeg.source.signals import Signals
from pe_uncertainty.eeg.source.split_by import epoch_conditions, split_conditions

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.CalibrationWarning")
STAGES = mne.Annotations([0, 8, 14, 22], [8, 6, 8, 8], ["W", "N1", "N2", "W"])
NIGHT = dt.datetime(2021, 3, 4, 23, 59, 50, tzinfo=dt.UTC)


def used(inst, **options):
    return Signals(inst, EegOptions(**options)).stretches


def hypnogram(path, start):
    rows = zip(STAGES.onset, STAGES.duration, map(str, STAGES.description), strict=True)
    edfio.Edf(
        [],
        annotations=[edfio.EdfAnnotation(*row) for row in rows],
        recording=edfio.Recording(startdate=start.date()),
        starttime=start.time(),
    ).write(path)
    return path


def test_a_list_is_the_union(make_raw, plain_entropy):
    raw = make_raw().set_annotations(STAGES)
    result = pe.eeg.entropy(raw, condition=["N2", "N1"])
    assert result.entropy[0] == pytest.approx(plain_entropy([raw.get_data()[0, 800:2200]])[0])
    with pytest.raises(ValueError, match="'N3'.*'N1', 'N2', 'W'"):
        pe.eeg.entropy(raw, condition=["N2", "N3"])
    with pytest.raises(ValueError, match="empty list"):
        pe.eeg.entropy(raw, condition=[])


def test_added_annotations_join_the_recordings_own(make_raw):
    raw = make_raw(first_samp=555).set_annotations(mne.Annotations(15, 1, "BAD"))
    with pytest.warns(pe.ReadingWarning, match="counted from the first sample"):
        assert used(raw, annotations=STAGES, condition="N2") == [(1400, 1500), (1600, 2200)]
    assert len(raw.annotations) == 1


def test_a_hypnogram_is_lined_up_by_its_date(make_raw, tmp_path):
    raw = make_raw().set_meas_date(NIGHT)
    path = hypnogram(tmp_path / "h.edf", NIGHT + dt.timedelta(seconds=12))  # After midnight
    assert used(raw, annotations=path, condition="N1") == [(2000, 2600)]
    assert used(raw.copy().crop(5), annotations=path, condition="N1") == [(1500, 2100)]
    assert used(make_raw(), annotations=path, condition="N1") == [(800, 1400)]
    other = hypnogram(tmp_path / "other.edf", NIGHT.replace(year=2020))
    with pytest.warns(pe.ReadingWarning, match="belong together"):
        assert used(raw, annotations=other, condition="N1") == [(800, 1400)]


@pytest.mark.parametrize("name", ["a.csv", "a.txt", "a-annot.fif", "seconds.csv", "events.tsv"])
@pytest.mark.parametrize("date", [None, NIGHT])
def test_annotations_in_other_files(make_raw, tmp_path, name, date):
    raw, path = make_raw().set_meas_date(date), tmp_path / name
    table = pd.DataFrame({"onset": [8, 14], "duration": [6, 8], "description": ["N1", "N2"]})
    if name == "seconds.csv":
        table.to_csv(path, index=False)
    elif name == "events.tsv":
        table.rename(columns={"description": "trial_type"}).to_csv(path, sep="\t", index=False)
    else:
        raw.copy().set_annotations(STAGES[1:3]).annotations.save(path)
    assert used(raw, annotations=path, condition="N2") == [(1400, 2200)]


def test_annotations_that_cannot_be_used(make_raw, tmp_path):
    (tmp_path / "a.csv").write_text("epoch,stage\n1,W\n")
    for given, message in [
        (tmp_path / "none.edf", "no such file"),
        (tmp_path / "a.csv", "no times.*epoch_length"),
        (["W", "N1"], "no times.*epoch_length"),
        (30, "path or an mne.Annotations"),
    ]:
        with pytest.raises((ValueError, TypeError, FileNotFoundError), match=message):
            pe.eeg.entropy(make_raw(), annotations=given)


def test_the_real_hypnogram(make_raw, data_dir):
    path = data_dir / "more-formats/SC4001EC-Hypnogram.edf"
    raw = make_raw(np.random.default_rng(0).normal(size=(1, 80_000)), ["Cz"], sfreq=1.0)
    stages = mne.read_annotations(path)
    seconds = stages.duration[stages.description == "Sleep stage 2"].sum()
    assert np.diff(used(raw, annotations=path, condition="Sleep stage 2")).sum() == seconds


@pytest.fixture
def trials(make_raw):
    events = np.column_stack([np.arange(6) * 500 + 70, [0] * 6, [1, 2, 3] * 2])
    ids = {"seen/left": 1, "seen/right": 2, "heard/left": 3}
    metadata = pd.DataFrame({"load": [1, 1, 2, 2, 2, 3], "hand": ["l", None, *"rrll"]})
    raw = make_raw(first_samp=70).set_annotations(STAGES)
    return mne.Epochs(raw, events, ids, 0, 4, baseline=None, metadata=metadata)


@pytest.mark.parametrize("condition", ["left", "left/seen", ["heard", "right"], "load > 1"])
def test_epochs_are_chosen_as_mne_chooses_them(trials, condition):
    result = pe.eeg.entropy(trials, condition=condition, per_epoch=True)
    assert result.epochs.tolist() == trials[condition].selection.tolist()


def test_the_condition_of_each_epoch(trials, make_raw):
    table = pe.eeg.entropy(trials, per_epoch=True, picks=[0]).to_data_frame()
    assert table["condition"].tolist() == ["seen/left", "seen/right", "heard/left"] * 2
    source = Signals(trials, EegOptions())
    assert epoch_conditions(source, "annotation").tolist() == ["W", "W", "N1", "N2", "W", "W"]
    assert epoch_conditions(source, "hand").tolist() == ["l", "", "r", "r", "l", "l"]
    with pytest.raises(ValueError, match="'annotation', 'event', 'load', 'hand'"):
        epoch_conditions(source, "foot")
    with pytest.raises(ValueError, match="'heard/left'.*'N2'.*'load'"):
        pe.eeg.entropy(trials, condition="smelt")
    fixed = mne.make_fixed_length_epochs(make_raw(), 6, preload=True).resample(50)
    found = pe.eeg.entropy(fixed, annotations=STAGES, per_epoch=True)
    assert found.conditions.tolist() == ["W", "N1", "N2", "N2", "W"]


def test_one_reading_serves_every_condition(trials, make_raw, monkeypatch):
    plan = EegOptions(band="beta")
    for inst, by, names in [
        (make_raw().set_annotations(STAGES), None, {"W": "W", "N1": "N1", "N2": "N2"}),
        (trials, "load", {"1": "load == 1", "2": "load == 2", "3": "load == 3"}),
    ]:
        expected = [pe.eeg.entropy(inst, band="beta", condition=c) for c in names.values()]
        with monkeypatch.context() as patch:
            patch.setattr("pe_uncertainty.eeg.source.reading.is_loaded", lambda inst: False)
            (source := Signals(inst, plan)).read(slice(None), 0, 1)
            patch.delattr("pe_uncertainty.eeg.source.reading.Stored._get")
            views = split_conditions(source, by)
            found = [analyse(view, None, 1) for view in views.values()]
        assert list(views) == list(names)
        for a, b in zip(found, expected, strict=True):
            np.testing.assert_allclose(a.confidence_interval, b.confidence_interval)
