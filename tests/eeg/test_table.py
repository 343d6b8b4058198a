"""The long table over measures, bands, conditions and recordings."""

import pickle

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.source import reading, signals
from pe_uncertainty.inference.groupings import coded
from pe_uncertainty.ordinal.catalogue import MEASURES

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
NUMBERS = ["estimate", "corrected", "low", "high", "n_patterns"]


@pytest.fixture
def raw(make_raw):
    texts = ["wake", "N2", "wake", "BAD_blink", "BAD_loose"]
    own = [[], [], [], [], ["Cz"]]
    notes = mne.Annotations([0, 10, 22, 4, 12], [10, 12, 8, 1, 3], texts, ch_names=own)
    return make_raw().set_annotations(notes)


@pytest.fixture
def epochs(make_raw):
    made = mne.make_fixed_length_epochs(make_raw(), 3, overlap=1, preload=True, verbose="error")
    made.metadata = pd.DataFrame({"load": np.arange(len(made)) // 5})
    return made.drop([2], verbose="error")


def assert_same(rows, expected):
    wanted = (
        expected.estimate,
        expected.corrected,
        *expected.confidence_interval,
        expected.n_patterns,
    )
    np.testing.assert_allclose(rows[NUMBERS].to_numpy(float).T, np.reshape(wanted, (5, -1)))
    assert rows["flags"].tolist() == expected.flags.ravel().tolist()


def test_each_row_is_what_entropy_gives(raw):
    measures, bands = ("shannon", "weighted", "conditional"), {"all": None, "fast": (13, 30)}
    table = pe.eeg.table(
        raw, measures=measures, orders=(3, 4), delays=(1, 2), bands=bands, by="annotation"
    )
    groups = table.to_data_frame().groupby(["measure", "order", "delay", "band", "condition"])
    assert len(groups) == 48
    for (measure, order, delay, band, condition), rows in groups:
        options = {"measure": measure, "band": bands[band], "condition": condition}
        assert_same(rows, pe.eeg.entropy(raw, order, delay, **options))


def test_long_and_short_stages_each_get_their_own_number_of_blocks(make_raw):
    long = make_raw(np.random.default_rng(0).normal(size=(1, 90_000)).cumsum(axis=1), ["Oz"])
    long.set_annotations(mne.Annotations([0, 20, 820], [20, 800, 80], ["a", "b", "c"]))
    rows = pe.eeg.table(long, by="annotation").to_data_frame()
    for i, name in enumerate("abc"):
        assert_same(rows[i : i + 1], pe.eeg.entropy(long, condition=name))


def test_every_measure(raw):
    table = pe.eeg.table(raw, measures=[*MEASURES, ("renyi", {"alpha": 3}), np.max], orders=(3, 4))
    rows = table.to_data_frame().query("order == 3")
    for name in MEASURES:
        assert_same(rows[rows["measure"] == name], pe.eeg.entropy(raw, measure=name))
    renyi = pe.eeg.entropy(raw, measure="renyi", measure_options={"alpha": 3})
    assert_same(rows[rows["measure"] == "renyi_alpha3"], renyi)
    assert {"Oz_max_order4_delay1", "Oz_turning_rate_order3_delay1"} < set(table.wide())
    assert "Oz_turning_rate_order4_delay1" not in table.wide()


@pytest.mark.parametrize(
    "options",
    [{"method": "bayes"}, {"method": "asymptotic"}, {"orders": 8}, {"tmin": 3, "tmax": 25}],
)
def test_other_methods_and_high_orders(raw, options):
    rows = pe.eeg.table(raw, by="annotation", picks=["Fz", "Oz"], **options).to_data_frame()
    options = {name.replace("orders", "order"): value for name, value in options.items()}
    assert_same(
        rows.query("condition == 'wake'"),
        pe.eeg.entropy(raw, condition="wake", picks=["Fz", "Oz"], **options),
    )


def test_epochs_pooled_by_metadata_and_alone(epochs):
    assert_same(pe.eeg.table(epochs).to_data_frame(), pe.eeg.entropy(epochs))
    rows = pe.eeg.table(epochs, by="load").to_data_frame()
    for load in range(3):
        assert_same(rows[rows["condition"] == str(load)], pe.eeg.entropy(epochs[f"load == {load}"]))
    table = pe.eeg.table(epochs, by="epoch")
    assert_same(table.to_data_frame(), pe.eeg.entropy(epochs, per_epoch=True))
    assert table.wide().index.get_level_values("epoch").tolist() == epochs.selection.tolist()


def test_a_continuous_recording_is_cut_into_labelled_epochs(raw):
    wide = pe.eeg.table(raw, by="epoch", epoch_length=5).wide("estimate")
    assert (
        wide.index.get_level_values("condition").tolist()
        == ["wake"] * 2 + ["N2"] * 2 + ["wake"] * 2
    )
    expected = pe.permutation_entropy(raw.get_data()[:, 1500:2000])
    np.testing.assert_allclose(wide.loc[3].to_numpy()[0], expected)


@pytest.mark.parametrize("held", [2**23, 6000])
def test_samples_are_read_once_and_encoded_once_for_each_setting(raw, monkeypatch, held):
    options = {"measures": ("shannon", "weighted", "renyi"), "orders": (3, 4), "by": "annotation"}
    expected, read, encoded = pe.eeg.table(raw, bands=["alpha", "beta"], **options), [], []

    def counting(function, sizes):
        def counted(*arguments, **more):
            found = function(*arguments, **more)
            sizes.append(found.shape)
            return found

        return counted

    monkeypatch.setattr(signals, "_HELD_VALUES", held)
    monkeypatch.setattr(reading, "is_loaded", lambda inst: False)
    monkeypatch.setattr(reading.Stored, "_get", counting(reading.Stored._get, read))
    monkeypatch.setattr(coded, "encode", counting(coded.encode, encoded))
    table = pe.eeg.table(raw, bands=["alpha", "beta"], **options)
    for_padding = 4 * 2 * 65  # Channels, ends and samples
    assert np.prod(read, axis=1).sum() - raw.get_data().size in (0, for_padding)
    settings = 2 * 2 + 1  # Orders and bands, and the pass that finds flat samples before the filter
    assert sum(n_rows for n_rows, _ in encoded) == 4 * settings
    pd.testing.assert_frame_equal(table.to_data_frame(), expected.to_data_frame())


def test_many_files_with_their_own_annotations_and_a_cache(files, tmp_path):
    notes = {
        file: mne.Annotations([0, 10 + i], [10 + i, 15], ["a", "b"]) for i, file in enumerate(files)
    }
    options = {"by": "annotation", "annotations": notes, "cache": tmp_path / "cache"}
    files[0].write_bytes(b"broken")
    with pytest.warns(pe.eeg.FailedFilesWarning):
        first, second = (pe.eeg.table(files, **options) for _ in range(2))
    assert list(first.failures) == [str(files[0])] and len(second.cached) == 3 and not first.cached
    pd.testing.assert_frame_equal(first.to_data_frame(), second.to_data_frame())
    rows = first.to_data_frame().query(f"file == '{files[2]}' and condition == 'a'")
    assert_same(rows, pe.eeg.entropy(files[2], tmax=11.99))
    assert first.wide().shape == (6, 4) and first.wide().index.names == ["file", "condition"]
    assert first.plot().get_ylabel().startswith("mean")
    assert "1 files failed" in repr(pe.eeg.table(files[:1]))


def test_a_hypnogram_file_gives_the_stages(data_dir, make_raw):
    file = data_dir / "more-formats" / "SC4001EC-Hypnogram.edf"
    night = make_raw(np.random.default_rng(0).normal(size=(1, 79_500)), ["Fpz-Cz"], sfreq=1.0)
    rows = pe.eeg.table(night, by="annotation", annotations=file).to_data_frame()
    scored = mne.read_annotations(file)
    rem = scored.duration[scored.description == "Sleep stage R"]
    assert rows.set_index("condition").loc["Sleep stage R", "n_patterns"] == np.sum(rem - 2)


def test_the_wide_table_feeds_scikit_learn(raw):
    neighbours = pytest.importorskip("sklearn.neighbors")
    wide = pe.eeg.table(raw, by="epoch", epoch_length=5).wide()
    model = neighbours.KNeighborsClassifier(1).fit(wide, wide.index.get_level_values("condition"))
    assert model.feature_names_in_.tolist() == list(wide) and set(model.classes_) == {"wake", "N2"}


def test_connectivity_is_each_channels_median(raw, epochs):
    rows = pe.eeg.table(
        raw, measures=("shannon", "wsmi"), delays=2, by="annotation"
    ).to_data_frame()
    expected = pe.eeg.connectivity(raw, delay=2, condition="N2", n_surrogates=0).median()
    found = rows.query("measure == 'wsmi' and condition == 'N2'")
    np.testing.assert_allclose(found["estimate"], expected.estimate)
    wide = pe.eeg.table(epochs, measures="wsmi", by="epoch").wide("estimate")
    each = pe.eeg.connectivity(epochs, per_epoch=True, n_surrogates=0).median()
    np.testing.assert_allclose(wide, each.estimate)


def test_opened_recordings_by_name(make_raw):
    table = pe.eeg.table({"ann": make_raw(), "bob": make_raw(seed=1, names=["Oz"])})
    wide = pickle.loads(pickle.dumps(table)).wide()
    assert wide.index.tolist() == ["ann", "bob"] and wide.isna().sum(axis=1).tolist() == [0, 3]
    with pytest.warns(pe.UncertaintyWarning, match="sampling rate"):
        pe.eeg.table([make_raw(), make_raw(sfreq=200)])


@pytest.mark.parametrize(
    ("options", "where", "xlabel"),
    [
        ({}, {}, "channel"),
        ({"bands": ["alpha", "beta"]}, {"channel": "oz"}, "band"),
        ({"by": "annotation", "bands": ["theta", "alpha", "beta"]}, {}, "condition"),
        ({"by": "epoch", "epoch_length": 3, "orders": (3, 4)}, {"order": 4}, "epoch"),
    ],
)
def test_plots(raw, options, where, xlabel):
    assert pe.eeg.table(raw, **options).plot(**where).get_xlabel() == xlabel


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"measures": ["shanon"]}, "'shannon', 'weighted'"),
        ({"measures": []}, "empty"),
        ({"measures": [lambda p: p[0], lambda p: p[1]]}, "Name them in a dict"),
        ({"measures": "turning_rate", "orders": 4}, "order=3"),
        ({"bands": ["alfa"]}, "'theta', 'alpha'"),
        ({"by": "stage"}, "annotation"),
        ({"by": "epoch"}, "epoch_length"),
        ({"condition": "REM"}, "'N2', 'wake'"),
        ({"measure": "renyi"}, "measures="),
        ({"cache": "folder"}, "for files"),
    ],
)
def test_bad_input(raw, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pe.eeg.table(raw, **options)


def test_an_unknown_column_lists_the_known(epochs):
    with pytest.raises(ValueError, match="'load'"):
        pe.eeg.table(epochs, by="lode")
