"""From a frame of files to a paragraph, and subjects who are matched by name."""

import json
from pathlib import Path

import mne
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.cli import main

G, rng = pe.eeg.compare_groups, np.random.default_rng
CHANNELS = ["O1", "O2", "Fz", "Cz"]
NAMES = [f"s{i}" for i in range(8, 16)]  # Not in the alphabet's order


def record(seed, phi=0.5, bads=()):
    data = [pe.simulate.ar1(2000, phi, rng=[seed, j]) for j in range(4)]
    raw = mne.io.RawArray(data, mne.create_info(CHANNELS, 100, "eeg"), verbose="error")
    raw.info["bads"] = list(bads)
    return raw


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, rows = tmp_path_factory.mktemp("study"), []
    for k, condition in enumerate(["rest", "task"]):
        for i, name in enumerate(NAMES):
            file = folder / f"{name}_{condition}_raw.fif"
            record(100 * k + i, 0.1 * i + 0.15 * k).save(file, verbose="error")
            rows.append({"who": name, "condition": condition, "file": file, "age": 20 + i * i})
    return pd.DataFrame(rows)


@pytest.fixture
def sides():
    a = pd.DataFrame(rng(0).normal(0.8, 0.03, (8, 1)) + np.zeros(2), columns=["Fz", "Oz"])
    return a, a + rng(1).normal(0.01, 0.003, (8, 2))


def test_a_frames_columns_come_along_to_the_test_and_the_paragraph(files):
    files = files.assign(condition=pd.Categorical(files["condition"], ["task", "rest"]))
    table = pe.eeg.table(files, orders=(3, 4))
    rows = table.to_data_frame().drop_duplicates("file")
    assert rows["who"].tolist() == NAMES * 2 and rows["age"].tolist() == files["age"].tolist()
    result = pe.design_test(table, subject="who", within="condition", correction="cluster")
    wide = table.wide()
    task, rest = (wide.xs(name, level="condition") for name in ("task", "rest"))
    assert np.allclose(result.statistic, stats.ttest_rel(task, rest).statistic)
    assert np.allclose(
        G(table, subject="who", conditions=("task", "rest")).statistic, result.statistic
    )
    assert result.plot(kind="map", order=4).get_title() == "condition, order 4"
    text = result.describe()
    for part in (
        "order 3 and 4",
        "8 subjects",
        "all 256 distinct",
        "cluster mass",
        "NeuroImage 92",
    ):
        assert part in text
    assert "Nichols" not in text and "jackknife" not in text


def test_a_frame_is_selected_from_and_checked(files):
    table = pe.eeg.table(files, select={"who": "s9"}, by="epoch", epoch_length=10)
    assert table.wide().index.get_level_values("condition").tolist() == ["rest"] * 2 + ["task"] * 2
    for frame, message in [
        (files.drop(columns="file"), "column 'file'"),
        (files.assign(order=1), "own column 'order'"),
        (files.iloc[[0, 0]], "several rows"),
    ]:
        with pytest.raises(ValueError, match=message):
            pe.eeg.table(frame)


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_regions_and_averages_over_epochs():
    data = rng(8).standard_normal((10, 3, 200)).cumsum(-1)
    metadata = pd.DataFrame({"hand": [*"lr"] * 5})
    info = mne.create_info(CHANNELS[:3], 100, "eeg")
    epochs = mne.EpochsArray(data, info, metadata=metadata, verbose="error")
    each = pe.eeg.table(epochs, by="epoch").estimate.reshape(10, 3)
    assert np.allclose(each[0], [0.981882, 0.960160, 0.967340], atol=1e-6)
    trimmed = pe.eeg.table(epochs, over_epochs="trimmed_mean")
    assert np.allclose(trimmed.estimate, [0.968737, 0.968306, 0.963127], atol=1e-6)
    back = pe.eeg.table(epochs, regions={"back": ["o1", "O2"]}, over_epochs="trimmed_mean")
    assert back.estimate == pytest.approx([0.967581], abs=1e-6)
    medians = pe.eeg.table(epochs, by="hand", over_epochs="median")
    assert np.allclose(medians.estimate, np.median(each.reshape(5, 6), axis=0))
    with pytest.raises(ValueError, match="names 'Pz'"):
        pe.eeg.table(epochs, regions={"back": ["O1", "Pz"]})


@pytest.mark.parametrize("average", ["mean", "trimmed_mean", "median"])
def test_the_interval_of_an_average_covers(average):
    from pe_uncertainty.inference.groupings.averages import average_of
    from pe_uncertainty.inference.groupings.estimator import make_estimator

    values = rng(0).normal(size=(2000, 60))
    found = average_of(list(values), make_estimator(method="jackknife"), 200, average)
    assert abs(np.mean((found.low < 0) & (found.high > 0)) - 0.95) < 4 * np.sqrt(0.0475 / 2000)


def test_a_region_that_lacks_a_channel_says_so():
    raws = {"a": record(0), "b": record(1, bads=["O2"])}
    with pytest.warns(pe.UncertaintyWarning, match="O2 in b"):
        table = pe.eeg.table(raws, regions={"back": ["O1", "O2"], "all": CHANNELS})
    assert table.estimate[2] == pytest.approx(pe.permutation_entropy(raws["b"].get_data("O1")[0]))


def test_the_command_has_regions_and_averages(files, tmp_path):
    flags = ["--region=back=O1+O2", "--region=front=Fz", "--over-epochs=median", "--epoch-length=4"]
    main(["table", str(files["file"][0]), *flags, "-o", str(tmp_path / "out.csv")])
    regions = {"back": ["O1", "O2"], "front": ["Fz"]}
    table = pe.eeg.table(files["file"][0], regions=regions, over_epochs="median", epoch_length=4)
    assert np.allclose(pd.read_csv(tmp_path / "out.csv")["estimate"], table.estimate)


@pytest.mark.parametrize("column", ["Subject", "ID", "patient", "proband"])
def test_a_subject_column_is_named_or_pointed_out(sides, column):
    frame = pd.concat([own.assign(**{column: NAMES}, state=i) for i, own in enumerate(sides)])
    result = G(frame.sample(frac=1, random_state=0), by="state", subject=column)
    assert np.allclose(result.statistic, stats.ttest_rel(*sides).statistic)
    with pytest.warns(pe.UncertaintyWarning, match=f"subject='{column}'"):
        G(frame, by="state")
    with pytest.raises(ValueError, match="subject= names 'nobody'"):
        G(frame, by="state", subject="nobody")


def test_values_are_named_or_pointed_out(sides):
    a, b = (own.assign(weight=rng(i).normal(70, 9, 8)) for i, own in enumerate(sides))
    assert G(a, b, values=["Oz", "Fz"]).channels == ["Oz", "Fz"]
    with pytest.warns(pe.UncertaintyWarning, match="'weight'.*values="):
        G(a, b)


def test_tables_that_each_miss_a_subject_are_paired_by_name(files):
    rest, task = files["file"][:8].tolist(), files["file"][8:].tolist()
    expected = stats.ttest_rel(
        *(pe.eeg.table(files[at : at + 6]).wide() for at in (1, 9))
    ).statistic
    for a, b in [(rest[1:], task[:-1]), (files[1:8], files[8:15])]:
        named = {"subject": "who"} if isinstance(a, pd.DataFrame) else {}
        with pytest.warns(pe.UncertaintyWarning, match="one side only"):
            result = G(pe.eeg.table(a), pe.eeg.table(b), paired=True, **named)
        assert np.allclose(result.statistic, expected)


def test_an_index_of_numbers_is_a_label(sides):
    a, b = (own.set_axis(range(101, 109)) for own in sides)
    found = G(a, b.sort_values("Oz"), paired=True).statistic
    assert np.allclose(found, stats.ttest_rel(a, b).statistic)
    b = b.set_axis(range(201, 209))
    ages = [pd.Series(rng(i).normal(size=8), own.index) for i, own in enumerate((a, b))]
    found = G(a, b, covariates=[own.sort_values() for own in ages], rng=0).statistic
    assert np.allclose(found, G(a, b, covariates=[own.to_numpy() for own in ages]).statistic)


@pytest.mark.parametrize("collect", [pe.eeg.cohort, pe.eeg.table])
def test_covariates_never_follow_files_that_were_sorted(files, collect):
    a, b = (collect(own["file"].tolist()) for own in (files[:8], files[8:]))
    with pytest.raises(ValueError, match="were sorted"):
        G(a, b, covariates=(files["age"][:8].tolist(), files["age"][8:].tolist()))
    subjects = G(a, b, covariates=files[["file", "age"]], rng=0).subjects
    assert set(subjects.loc[subjects["subject"].str.contains("s10_"), "age"]) == {24}


def test_covariates_whose_names_match_no_file_are_refused(files):
    ages = pd.Series(range(8), [*"abcdefgh"])
    with pytest.raises(ValueError, match="exactly one row"):
        G(files["file"][:8].tolist(), files["file"][8:].tolist(), covariates=(ages, ages))


def test_an_adjacency_frame_is_matched_by_label():
    a = pd.DataFrame(rng(0).normal([3, 0, 3, 0], 1, (8, 4)), columns=CHANNELS)
    order = ["O1", "Fz", "O2", "Cz"]
    adjacency = pd.DataFrame(np.eye(4, k=1) * [0, 1, 0, 1], order, order)
    result = G(a, 0 * a, paired=True, correction="cluster", adjacency=adjacency)
    assert (result.clusters == 1).tolist() == [True, False, True, False]


@pytest.mark.parametrize("options", [{"pool_channels": True}, {"measure": "smi"}])
@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_shared_channels_come_first(options):
    a, b = [record(i) for i in range(4)], [record(i, bads=["Cz"]) for i in range(4, 8)]
    expected = G(a, b, picks=CHANNELS[:3], **options).statistic
    assert np.allclose(G(a, b, **options).statistic, expected)
    analyse = pe.eeg.connectivity if "measure" in options else pe.eeg.entropy
    with pytest.raises(ValueError, match="differ in 'Cz'"):
        G(*([analyse(raw, **options) for raw in side] for side in (a, b)))


def bids(root, participants):
    (root / "dataset_description.json").write_text('{"Name": "x", "BIDSVersion": "1.8.0"}')
    (root / "participants.tsv").write_text("participant_id\tgroup\n" + participants)
    raws = []
    for i in range(8):
        raws.append(record(i).set_annotations(mne.Annotations([0, 10], 10, ["rest", "motor"])))
        (folder := root / f"sub-{i}" / "eeg").mkdir(parents=True)
        raws[-1].save(folder / f"sub-{i}_task-motor_eeg.fif", verbose="error")
    return raws


@pytest.mark.filterwarnings("ignore::pe_uncertainty.ReadingWarning")
def test_bids_conditions_and_participants(tmp_path):
    rows = "".join(f"sub-{i}\t{group}\n" for i, group in enumerate(["A ", *"AAABBBB"]))
    raws = bids(tmp_path, rows)
    found, expected = (G(own, conditions=("motor", "rest")) for own in (tmp_path, raws))
    assert np.allclose(found.statistic, expected.statistic)
    assert G(tmp_path, by="group", groups=("A", "B")).n_subjects == (4, 4)
    (tmp_path / "participants.tsv").write_text(f"participant_id\tgroup\n{rows}sub-1\tB\n")
    with pytest.raises(ValueError, match="several rows for '1'"):
        G(tmp_path, by="group")


def test_the_tutorials_intraclass_correlation():
    page = Path(__file__).parents[2] / "nbs/tutorials/group_study.ipynb"
    cells = ("".join(cell["source"]) for cell in json.loads(page.read_text("utf-8"))["cells"])
    exec(next(cell for cell in cells if "def icc(" in cell), names := {"np": np})
    g = rng(3)
    values = (g.normal(0.8, 0.02, (12, 1)) + g.normal(0, 0.008, (12, 2))).round(4)
    assert names["icc"](values) == pytest.approx(0.962523, abs=1e-6)
