"""Hypnograms in the forms that people have, and how they fit their recording."""

import datetime as dt

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.source.options import EegOptions
from pe_uncertainty.eeg.source.signals import Signals

pytestmark = [
    pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning"),
    pytest.mark.filterwarnings("error::pe_uncertainty.ReadingWarning"),
]
WORDS = ["W", "W", "N1", "N2", "N2", "N2", "R", "W"]
CODES = ["0", "0", "1", "2", "2", "2", "4", "0"]
RUNS = [(0, 60, "W"), (60, 90, "N1"), (90, 180, "N2"), (180, 210, "R"), (210, 240, "W")]
START = dt.datetime(2021, 3, 4, 23, 58, tzinfo=dt.UTC)


def night(seconds=240, first_samp=0, names=("Oz..",)):
    data = np.random.default_rng(0).normal(size=(len(names), 20 * seconds))
    info = mne.create_info(list(names), 20, "eeg")
    return mne.io.RawArray(data, info, first_samp, verbose="error")


def stages(inst, annotations, **options):
    table = pe.eeg.table(inst, by="epoch", epoch_length=30, annotations=annotations, **options)
    return table.to_data_frame()["condition"].tolist()


def by_epoch(form, labels=WORDS):
    rows = ((i, label, START + dt.timedelta(seconds=30 * i)) for i, label in enumerate(labels))
    return "".join(form.format(s=s, i=i, n=i + 1, t=30 * i, at=at) + "\n" for i, s, at in rows)


def by_run(form):
    return "".join(form.format(a=a, b=b, d=b - a, s=s) + "\n" for a, b, s in RUNS)


FORMS = {
    "words": by_epoch("{s}"),
    "named": "Night 1\n\nStage\n" + by_epoch("{s} "),
    "double-spaced": by_epoch("{s}\n"),
    "one row": ",".join(WORDS),
    "confidence": "Epoch,Stage,Confidence\n" + by_epoch("{i},{s},0.9"),
    "numbered from 1": by_epoch("{n} {s}"),
    "pandas index": ",0\n" + by_epoch("{i},{s}"),
    "R": '"x"\n' + by_epoch('"{n}","{s}"'),
    "ends": "*Duration_sec\t240.0\n*Datafile\tx.edf\n" + by_run("{s}\t{b}.0"),
    "ends, named": "Stage,Time\n" + by_run("{s},{b}"),
    "durations": "stage,duration\n" + by_run("{s},{d}"),
    "durations, no header": by_run("{s}\t{d}"),
    "onsets": "onset,stage\n" + by_run("{a},{s}"),
    "onset, duration": "onset,duration,stage\n" + by_run("{a},{d},{s}"),
    "decimal commas": "Nacht 1;;\nOnset;Duration;Stage\n" + by_run("{a},0;{d},0;{s}"),
    "no header": by_run("{a} {d} {s}"),
    "no header, ends": by_run("{a},{b},{s}"),
    "milliseconds": "Start (ms)\tEnd (ms)\tLabel\n" + by_run("{a}000\t{b}000\t{s}"),
    "classes": "# W\nclass\tinstance\tchannel\tstart\tstop\tmeta\n"
    + by_run("{s}\t.\t.\t{a}\t{b}\t."),
    "time of day": "Signal ID: x\nRate: 30 s\n\n" + by_epoch("{at:%H:%M:%S},000; {s}"),
    "day first": by_epoch("{at:%d.%m.%Y %H:%M:%S};{s}"),
    "clock and seconds": "clock start time,start,stage\n" + by_epoch("{at:%H:%M:%S},{t},{s}"),
    "export": "Patient:\tX\n\nSleep Stage\tPosition\tTime [hh:mm:ss]\tDuration[s]\n"
    + by_epoch("{s}\tLeft\t{at:%I:%M:%S %p}\t30"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_stages(tmp_path, form):
    for encoding in ("utf-8", "utf-16"):
        (path := tmp_path / "h.txt").write_text(FORMS[form], encoding=encoding, newline="\r\n")
        assert stages(night().set_meas_date(START), path) == WORDS


@pytest.mark.parametrize(
    "text",
    [
        "# 0: wake, 4: REM\n" + by_epoch("{s}", CODES),
        by_epoch("{s}.000e+00", CODES),
        by_epoch("{s}\t0", CODES),
        by_epoch("{n},{s}", CODES),
        by_epoch("{t}\t30\t{s}", CODES),
    ],
)
def test_stages_as_numbers(tmp_path, text):
    (path := tmp_path / "h.hyp").write_text(text)
    assert stages(night(), path) == CODES


def test_lists_arrays_frames_and_their_files(tmp_path):
    frame = pd.DataFrame({"onset": 30 * np.arange(8), "duration": 30, "stage": CODES})
    frame.to_excel(tmp_path / "h.xlsx", index=False)
    np.save(tmp_path / "h.npy", numbers := np.array(CODES, float))
    for given in (CODES, numbers, pd.Series(numbers), frame, frame.values, *tmp_path.iterdir()):
        assert stages(night(), given) == CODES
    found = pe.eeg.entropy(night(), annotations=WORDS, epoch_length=30, condition="N2")
    assert found.n_patterns[0] == 90 * 20 - 2
    with pytest.raises(ValueError, match="epoch_length goes with"):
        pe.eeg.entropy(night(), epoch_length=30)


def test_labels_stay_text_and_blanks_keep_their_place(tmp_path):
    path = tmp_path / "h.csv"
    path.write_text("epoch,stage\n" + by_epoch("{n},{s}", ["None", "NA", "W ", "W"]))
    assert stages(night(120), path) == ["None", "NA", "W", "W"]
    path.write_text("2\n\n2\n3\n")
    with pytest.warns(pe.ReadingWarning, match="unscored epoch"):
        assert stages(night(120), path) == ["2", "", "2", "3"]
    path.write_text("onset,duration,stage\n0,30,W\n,30,N1\n")
    with pytest.warns(pe.ReadingWarning, match="row 2, the onset is missing"):
        assert stages(night(60), path) == ["W", ""]


@pytest.mark.parametrize(
    ("step", "duration", "message"),
    [
        (30_000, 30_000, "239760 s past"),
        (600, 600, "4560 s past"),
        (1, 1, "232 s"),
        (1, 30, "overlap"),
    ],
)
def test_other_units_are_reported(step, duration, message):
    with pytest.warns(pe.ReadingWarning, match=message):
        found = pe.eeg.entropy(
            night(), annotations=mne.Annotations(step * np.arange(8), duration, WORDS)
        )
    assert found.report().query("outcome == 'guessed'")["why"].str.contains(message).any()


def test_dated_milliseconds_and_unusual_names_are_checked_too():
    dated = mne.Annotations(30_000 * np.arange(8), 30_000, WORDS, START)
    with pytest.warns(pe.ReadingWarning, match="do not fit"):
        stages(night().set_meas_date(START), dated)
    with pytest.warns(pe.ReadingWarning, match="80 s .33%. unscored"):
        pe.eeg.entropy(night(), annotations=["quiet", "active"] * 4, epoch_length=20)


def test_a_confidence_does_not_stand_in_for_the_stages():
    frame = pd.DataFrame({"epoch": range(8), "stage": None, "confidence": np.linspace(0.9, 0.2, 8)})
    with pytest.raises(ValueError, match="holds labels"):
        stages(night(), frame)


def test_a_last_partial_epoch_is_no_fault():
    assert stages(night(225), WORDS) == WORDS[:7]
    assert stages(night(265), WORDS) == WORDS


@pytest.mark.parametrize("preload", [False, True])
@pytest.mark.parametrize("cropped", [False, True])
def test_raw_and_epochs_have_one_clock(preload, cropped):
    raw, right = (night().crop(30), WORDS[1:]) if cropped else (night(first_samp=900), WORDS)
    for inst in (raw, mne.make_fixed_length_epochs(raw, 30, preload=preload, verbose="error")):
        with pytest.warns(pe.ReadingWarning, match="into its acquisition"):
            assert stages(inst, WORDS) == right


def test_epochs_follow_the_scoring_and_keep_their_stage():
    scored = mne.Annotations(14 + 30 * np.arange(8), 30, WORDS) + mne.Annotations(108, 20, "Apnea")
    raw = night(254)
    table = pe.eeg.table(raw, by="epoch", epoch_length=30, annotations=scored).to_data_frame()
    assert table["condition"].tolist() == WORDS
    right = [pe.permutation_entropy(x) for x in raw.get_data()[0, 280:].reshape(8, -1)]
    np.testing.assert_allclose(table["estimate"], right)
    assert pe.eeg.entropy(raw, annotations=scored, condition="Apnea").n_patterns[0] == 398


def test_bad_marks_find_their_channel():
    raw = night(names=("Cz..", "Oz.."))
    mark = mne.Annotations(0, 10, "BAD", ch_names=[["Oz"]])
    assert pe.eeg.entropy(raw, annotations=mark).n_patterns.tolist() == [4798, 4598]
    with pytest.warns(pe.ReadingWarning, match="'Pz' as bad"):
        Signals(raw, EegOptions(annotations=mne.Annotations(0, 10, "BAD", ch_names=[["Pz"]])))


def test_changes_land_right_in_an_undated_crop():
    raw = night(60)
    raw[0, 600:] = np.sin(np.arange(600) / 5)
    marks = pe.eeg.change_points(raw.crop(10), n_resamples=99, rng=0).to_annotations()
    assert (raw.annotations + marks).onset == pytest.approx([30], abs=1)
    assert raw.set_annotations(marks).annotations.onset == pytest.approx([30], abs=1)
