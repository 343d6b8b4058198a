"""Who goes into a group test: names, pairs, conditions, covariates and tables."""

import shutil

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.groups import max_t_test
from tests.eeg.writers import NAMES, walks, write_bids, write_brainvision

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.CalibrationWarning")
ONLY_OZ = [False, False, False, True]


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    pytest.importorskip("mne_bids")
    return write_bids(tmp_path_factory.mktemp("bids") / "study", 12, ("rest", "open", "closed"))


@pytest.fixture(scope="module")
def everyone(root):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(root.parent)
        return pe.eeg.cohort(root, cache="cache", method="jackknife")


def same(one, other):
    pd.testing.assert_frame_equal(one.to_data_frame(), other.to_data_frame())


def results(cohort, task):
    labels = cohort.labels.items()
    return {own["subject"]: cohort[file] for file, own in labels if own["task"] == task}


def test_a_bids_folder_in_one_call(root, everyone, monkeypatch):
    monkeypatch.setattr("pe_uncertainty.eeg.cohorts.analyse", None)  # The cohort's cache serves.
    options = {"by": "group", "groups": ("patient", "control"), "select": {"task": "rest"}}
    options |= {"covariates": ["age", "sex"], "n_permutations": 499, "rng": 0}
    found = pe.eeg.compare_groups(root, cache=root.parent / "cache", method="jackknife", **options)
    assert found.significant[3] and found.corrected[3] < -5 * np.abs(found.corrected[:3]).max()
    assert "patient minus control (6 against 6 subjects, adjusted for age and sex" in repr(found)
    same(found, pe.eeg.compare_groups(everyone, **options))

    people = pd.read_csv(root / "participants.tsv", sep="\t").drop(columns="group")
    rest = results(everyone, "rest")
    a, b = ({k: v for k, v in rest.items() if int(k) % 2 == odd} for odd in (1, 0))
    for covariates in (people, (people, people)):
        same(found, pe.eeg.compare_groups(a, b, covariates=covariates, n_permutations=499, rng=0))

    row = found.subjects.set_index(["subject", "channel"]).loc["03", "Oz"]
    assert row[["side", "estimate", "age", "sex"]].tolist() == [
        "patient",
        a["03"].entropy[3],
        41,
        "M",
    ]
    dots = found.plot_subjects("Oz").lines[0].get_ydata()
    np.testing.assert_allclose(dots, [result.corrected[3] for result in a.values()])


def test_pairs_are_matched_by_subject(root, everyone):
    closed, opened = results(everyone, "closed"), results(everyone, "open")
    expected = pe.eeg.compare_groups(list(closed.values()), list(opened.values()), paired=True)
    assert expected.significant.tolist() == ONLY_OZ
    same(expected, pe.eeg.compare_groups(everyone, conditions=("closed", "open")))
    same(expected, pe.eeg.compare_groups(everyone, by="task", groups=("closed", "open")))
    same(expected, pe.eeg.compare_groups(closed, dict(reversed(opened.items())), paired=True))
    a, b = (sorted(root.glob(f"*/eeg/*{task}*")) for task in ("closed", "open"))
    options = {"paired": True, "cache": root.parent / "cache", "method": "jackknife"}
    same(expected, pe.eeg.compare_groups(a, b[::-1], **options))

    del opened["04"]
    with pytest.warns(pe.UncertaintyWarning, match="one side only: '04'"):
        assert pe.eeg.compare_groups(closed, opened, paired=True).n_subjects == (11, 11)
    with pytest.warns(pe.UncertaintyWarning, match="pass paired=True"):
        pe.eeg.compare_groups(closed, opened, n_permutations=99)


@pytest.fixture
def folders(tmp_path):
    for i in range(6):
        write_brainvision(tmp_path / f"closed/p{5 * i}_ec.vhdr", walks([i, 0], smooth=True))
        write_brainvision(tmp_path / f"open/P{5 * i:03}.vhdr", walks([i, 1]))
    return tmp_path / "closed", tmp_path / "open"


def test_a_recording_is_one_subject_whatever_names_it(folders):
    headers, files = ([sorted(f.glob(pattern)) for f in folders] for pattern in ("*.vhdr", "*"))
    ages = np.random.default_rng(0).uniform(20, 70, (2, 6))
    options = {"covariates": tuple(ages), "n_permutations": 99, "rng": 0}
    expected = pe.eeg.compare_groups(*headers, **options)
    (link := folders[0] / "z.vhdr").symlink_to(headers[0][0])
    same(expected, pe.eeg.compare_groups([*files[0], link], files[1], **options))
    raws = [[pe.read_recording(path) for path in side] for side in headers]
    same(expected, pe.eeg.compare_groups(*raws, **options))
    with pytest.warns(pe.UncertaintyWarning, match="same values.*a.0. and a.6."):
        pe.eeg.compare_groups([*raws[0], raws[0][0].copy()], raws[1])


def test_cohorts_are_paired_by_their_file_names(folders):
    a, b = (pe.eeg.cohort(folder.glob("*")) for folder in folders)
    ordered = [
        [folders[0] / f"p{5 * i}_ec.vhdr", folders[1] / f"P{5 * i:03}.vhdr"] for i in range(6)
    ]
    same(
        pe.eeg.compare_groups(a, b, paired=True),
        pe.eeg.compare_groups(*zip(*ordered, strict=True), paired=True),
    )
    with pytest.warns(pe.UncertaintyWarning, match="names pair otherwise"):
        found = pe.eeg.compare_groups(*(sorted(f.glob("*")) for f in folders), paired=True)
    assert found.n_subjects == (6, 6)
    with pytest.warns(pe.UncertaintyWarning, match="one side only.*p0_ec"):
        found = pe.eeg.compare_groups(a, pe.eeg.cohort(list(b.recordings)[1:]), paired=True)
    same(found, pe.eeg.compare_groups(*zip(*ordered[1:], strict=True), paired=True))
    halves = pe.eeg.cohort([x for x, _ in ordered[:3]]), pe.eeg.cohort([y for _, y in ordered[3:]])
    with pytest.raises(ValueError, match="cannot be matched by name"):
        pe.eeg.compare_groups(*halves, paired=True)


def test_a_table_of_subjects_names_the_files(folders, tmp_path):
    a, b = (sorted(folder.glob("*.vhdr")) for folder in folders)
    table = pd.DataFrame({"file": a + b, "sick": [1] * 6 + [0] * 6, "age": np.arange(12) % 5})
    options = {"n_permutations": 99, "rng": 0}
    ages = table[["age"]][:6], table[["age"]][6:]
    found = pe.eeg.compare_groups(table, by="sick", groups=(1, 0), covariates="age", **options)
    same(found, pe.eeg.compare_groups(a, b, covariates=ages, **options))
    by_stem = table.set_index(pd.Index([path.stem for path in a + b]))[["age"]][::-1]
    same(found, pe.eeg.compare_groups(a, b, covariates=by_stem, **options))
    a[0].write_text("broken")
    with pytest.raises(ValueError, match="1 of 12 files failed.*p0_ec"):
        pe.eeg.compare_groups(a, b, cache=tmp_path / "cache")


@pytest.mark.parametrize("measure", ["shannon", "turning_rate"])
def test_two_conditions_inside_each_recording(make_raw, measure):
    raws = [make_raw(np.hstack([walks([i, 0], True), walks([i, 1])])) for i in range(7)]
    for raw in raws:
        raw.set_annotations(mne.Annotations([0, 20], 20, ["closed", "open"]))
    found = pe.eeg.compare_groups(raws, conditions=("closed", "open"), measure=measure)
    a, b = (
        [pe.eeg.entropy(raw, condition=name, measure=measure) for raw in raws]
        for name in ("closed", "open")
    )
    same(found, pe.eeg.compare_groups(a, b, paired=True))
    assert found.paired and found.significant[3]
    with pytest.raises(ValueError, match="'closed', 'open'"):
        pe.eeg.compare_groups(raws, conditions=("closed", "asleep"))


def test_the_runs_of_one_subject_are_averaged(root, everyone, tmp_path):
    copy = shutil.copytree(root, tmp_path / "study", ignore=shutil.ignore_patterns("*open*"))
    second = write_brainvision(copy / "sub-00/eeg/sub-00_task-rest_run-2_eeg.vhdr", walks(99))
    with pytest.warns(pe.UncertaintyWarning, match="recordings of '00' were averaged"):
        found = pe.eeg.compare_groups(copy, by="group", select={"task": "rest"})
    runs = results(everyone, "rest")["00"].entropy, pe.eeg.entropy(second).entropy
    assert found.n_subjects == (6, 6)
    np.testing.assert_allclose(found.subjects["estimate"][:4], np.mean(runs, axis=0))


def test_values_of_your_own():
    values = np.random.default_rng(0).normal(size=(2, 8, 4)) + [[[0, 0, 0, 5]], [[0] * 4]]
    a, b = (pd.DataFrame(side, list("stuvwxyz"), NAMES) for side in values)
    expected = pe.eeg.compare_groups(a, b[::-1], paired=True)
    np.testing.assert_allclose(expected.statistic, max_t_test(*values, True, "less", 9, 0)[0])
    series = [[row for _, row in side.iterrows()] for side in (a, b)]
    same(expected, pe.eeg.compare_groups(*series, paired=True))
    stacked = pd.concat({"x": a, "y": b}, names=["condition", "subject"])
    same(expected, pe.eeg.compare_groups(stacked, conditions=("x", "y")))
    assert pe.eeg.compare_groups(a, b, paired=True, picks="oz").channels == ["Oz"]
    with pytest.warns(pe.UncertaintyWarning, match="already removes 'age'"):
        ages = pd.DataFrame({"age": range(8)}, a.index)
        same(expected, pe.eeg.compare_groups(a, b, paired=True, covariates=ages))


def test_the_features_of_a_table(root, everyone, make_raw):
    select = {"task": ["open", "closed"], "group": "control"}
    table = pe.eeg.table(root, select=select, method="jackknife")
    found = pe.eeg.compare_groups(table, conditions=("closed", "open"))
    expected = pe.eeg.compare_groups(everyone, conditions=("closed", "open"), select=select)
    assert found.channels == expected.channels and found.measure_label == expected.measure_label
    np.testing.assert_allclose(found.statistic, expected.statistic)
    raws = {f"s{i}": make_raw(np.hstack([walks([i, 0], True), walks([i, 1])])) for i in range(8)}
    notes = mne.Annotations([0, 20], 20, ["closed", "open"])
    table = pe.eeg.table(raws, orders=(3, 4), by="annotation", annotations=notes)
    for given in (table, table.wide()):
        found = pe.eeg.compare_groups(given, conditions=("closed", "open"))
        assert found.paired and found.n_subjects == (8, 8)
        assert found.significant[[name.startswith("Oz") for name in found.channels]].sum() == 2


def test_connectivity_from_recordings_results_or_the_cache(folders, tmp_path):
    files = [sorted(folder.glob("*.vhdr"))[:4] for folder in folders]
    ready = [[pe.eeg.connectivity(path, "smi", n_surrogates=0) for path in side] for side in files]
    expected = pe.eeg.compare_groups(*ready)
    assert expected.measure == "smi"
    for cache in (None, tmp_path / "cache", tmp_path / "cache"):
        same(expected, pe.eeg.compare_groups(*files, measure="smi", cache=cache))
    with pytest.raises(ValueError, match="different measures"):
        pe.eeg.compare_groups(*ready, measure="wsmi")


REST = {"by": "group", "select": {"task": "rest"}}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Pass a second group"),
        ({"by": "group"}, "more than one task.*select="),
        ({"by": "site"}, "'group', 'age', 'sex'"),
        ({"by": "task"}, "'closed', 'open', 'rest'. Name two"),
        ({"by": "task", "groups": ("open", "shut")}, "'closed', 'open', 'rest'"),
        ({"by": "group", "conditions": ("open", "closed")}, "neither b nor conditions"),
        ({"conditions": ("open", "open")}, "two different"),
        ({"conditions": ("open", "shut"), "select": {"task": "open"}}, "by name are 'open'"),
        (REST | {"covariates": ["height"]}, "'group', 'age', 'sex'"),
        (REST | {"covariates": ["group"]}, "tell a from b"),
        (REST | {"covariates": (range(6), range(5))}, "5 rows for 6"),
        (REST | {"covariates": (range(6), [1, 2, 3, 4, 5, None])}, "missing for '11'"),
        (REST | {"covariates": (range(6), [1, 2, 3, 4, 5, "89+"])}, "mixes numbers"),
        (REST | {"covariates": pd.DataFrame({"age": 1}, ["00"])}, "one row for each of '02'"),
        (REST | {"correction": "tfce"}, "cluster"),
        (REST | {"cluster_alpha": 2}, "cluster_alpha"),
    ],
)
def test_what_cannot_be_tested_says_why(everyone, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pe.eeg.compare_groups(everyone, **options)
