"""Names and dates go in and come out."""

import pickle
import subprocess
import sys
import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.dates import num2date

import pe_uncertainty as pe

DAYS = pd.date_range("2020-01-01", periods=2000)
WALK = pd.Series(np.random.default_rng(0).gamma(2, size=2000).cumsum() % 7, DAYS)
NAMES = ["gold", "oil", "wheat"]
FRAME = pd.DataFrame(np.random.default_rng(1).normal(size=(600, 3)), DAYS[:600], NAMES)
FIELD = xr.DataArray(
    np.random.default_rng(2).normal(size=(300, 2, 4)),
    {"time": DAYS[:300], "lat": [10, 20], "lon": [0, 90, 180, 270]},
)
pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def texts(ax):
    ax.figure.canvas.draw()
    legend = ax.get_legend().get_texts() if ax.get_legend() else []
    return " ".join(
        t.get_text() for t in (*ax.get_xticklabels(), *ax.get_yticklabels(), *ax.texts, *legend)
    )


@pytest.mark.parametrize(
    "call",
    [
        pe.entropy_interval,
        pe.entropy_posterior,
        pe.complexity_entropy,
        pe.fisher_shannon,
        partial(pe.stationarity_test, window=150, rng=0),
        pe.spectral_excess,
        pe.resampling.normal_interval,
        pe.resampling.tail_index,
        partial(pe.irreversibility_test, rng=0),
        partial(pe.independence_test, n_resamples=19, rng=0),
        partial(pe.measure_interval, measure="renyi"),
        partial(pe.entropy_scan, delays=[1, 2]),
        partial(pe.rolling_entropy, window=200),
        partial(pe.compare_entropy, y=WALK),
        partial(pe.connectivity, y=WALK[:600], n_surrogates=19, rng=0),
        partial(pe.connectivity, y=WALK[:600], measure="transfer_entropy", horizon=[1, 2], rng=0),
        partial(pe.surrogate_test, statistic="nonlinearity", method="shuffle", rng=0),
        partial(pe.resampling.jackknife, statistic=np.mean),
    ],
)
def test_columns_name_the_rows_and_the_plot_and_change_no_number(call):
    labelled, plain = call(FRAME), call(FRAME.to_numpy().T)
    table, expected = labelled.to_data_frame(), plain.to_data_frame()
    assert table["series"].tolist() == [NAMES[i] for i in expected["series"]]
    pd.testing.assert_frame_equal(table[expected.columns[1:]], expected.iloc[:, 1:])
    assert "oil" in repr(pickle.loads(pickle.dumps(labelled))) and len(labelled["oil"])
    assert all(name in texts(labelled.plot()) for name in NAMES)


def test_other_tables_have_the_names_too():
    assert pe.compare_pairs(FRAME).x_labels == tuple(NAMES)
    assert pe.compare_pairs(FIELD.isel(lon=0), FRAME).x_labels == (10, 20)
    assert pe.ordinal_network(FRAME).to_data_frame()["series"].unique().tolist() == NAMES
    assert pe.pooled_entropy(FIELD).to_data_frame()["lat"].tolist() == [10, 20]
    assert pe.entropy_interval([FRAME.oil, FRAME.gold])["gold"].name == 1


def test_plain_arrays_stay_plain_and_an_integer_axis_is_obeyed():
    values = pe.permutation_entropy(FRAME)
    assert type(values) is np.ndarray
    assert np.array_equal(values, pe.permutation_entropy(FRAME.to_numpy(), axis=0))
    assert pe.permutation_entropy(FRAME, axis=1).shape == (600,)
    assert pe.permutation_entropy(FIELD, axis=-1).shape == (300, 2)
    made = (
        pe.make_surrogates(x, "shuffle", rng=0, **k)
        for x, k in [(FRAME, {}), (FRAME.values, {"axis": 0})]
    )
    assert np.array_equal(*made)


def test_a_field_is_analysed_along_time():
    expected = pe.permutation_entropy(FIELD.values, axis=0)
    assert np.array_equal(pe.permutation_entropy(FIELD), expected)
    assert np.array_equal(pe.permutation_entropy(FIELD.drop_vars("time")), expected)
    assert np.array_equal(pe.permutation_entropy(FIELD.rename(time="day")), expected)
    assert pe.permutation_entropy(FIELD, axis="lon").shape == (300, 2)
    result = pe.entropy_interval(FIELD, axis="time")
    row = result.to_data_frame().set_index(["lat", "lon"]).loc[20, 90]
    assert row["estimate"] == pytest.approx(expected[1, 1]) and result.settings["axis"] == "time"
    assert repr(result).splitlines()[1].split()[:2] == ["lat", "lon"]
    with pytest.raises(ValueError, match="no dimension 'depth'.*'lat'"):
        pe.permutation_entropy(FIELD, axis="depth")


def test_two_series_are_paired_by_date():
    with pytest.warns(pe.UncertaintyWarning, match="only the 1,000"):
        result = pe.connectivity(WALK[:1500], WALK[500:], "pattern_dependence", n_surrogates=0)
    assert result.estimate == pytest.approx(1) and result.n_patterns == 998
    assert pe.compare_entropy(WALK[:1500], WALK[500:], paired=True).difference == 0
    assert pe.compare_entropy(WALK[:1500], WALK[500:]).difference != 0
    with pytest.raises(ValueError, match="share no label"):
        pe.connectivity(WALK[:1000], WALK[1000:])
    with pytest.raises(ValueError, match="time zone"):
        pe.connectivity(WALK, WALK.tz_localize("UTC"))
    elsewhere = WALK.tz_localize("UTC").tz_convert("Asia/Tokyo")[9:]
    same = pe.connectivity(WALK.tz_localize("UTC"), elsewhere, "pattern_dependence", n_surrogates=0)
    assert same.estimate == pytest.approx(1)


def test_two_batches_are_paired_by_name():
    assert not pe.compare_entropy(FRAME, FRAME[NAMES[::-1]]).difference.any()
    assert not pe.compare_entropy(
        FIELD, FIELD.transpose("lon", "time", "lat")[::-1]
    ).difference.any()
    other = pe.compare_entropy(FRAME, FRAME.add_prefix("old "))
    assert other.to_data_frame()["series"][0] == ("gold", "old gold")
    by_lat = pe.compare_entropy(FIELD, FIELD.isel(lon=0)).difference
    assert by_lat.shape == (2, 4) and not by_lat[:, 0].any()
    with pytest.raises(ValueError, match="only some of their series"):
        pe.compare_entropy(FRAME, FRAME.rename(columns={"oil": "gas"}))


def test_paired_samples_are_matched_by_label():
    before = pd.Series(np.arange(8.0) ** 2, list("abcdefgh"))
    result = pe.resampling.jackknife(
        (before, before[::-1] + 1), lambda x, y: np.abs(y - x).mean(), paired=True
    )
    assert result.estimate == 1


@pytest.mark.parametrize(
    "index", [DAYS, DAYS.to_period(), DAYS.astype(str), DAYS.date, DAYS - DAYS[0]]
)
@pytest.mark.parametrize(
    "order", [np.arange(2000)[::-1], np.random.default_rng(0).permutation(2000)]
)
def test_times_are_sorted_with_a_word(index, order):
    balance = partial(pe.measure_interval, measure="up_down_balance")
    with pytest.warns(pe.UncertaintyWarning, match="sorted by time"):
        result = balance(WALK.set_axis(index).iloc[order])
    assert result.estimate == balance(WALK.to_numpy()).estimate != 0


@pytest.mark.parametrize(
    "order", [np.arange(2000)[::-1], np.random.default_rng(0).permutation(2000)]
)
def test_a_file_is_read_in_time_order(tmp_path, order):
    WALK.rename("close").rename_axis("date").iloc[order].to_csv(tmp_path / "prices.csv")
    with pytest.warns(pe.ReadingWarning, match="rows were sorted"):
        assert np.allclose(pe.read_series(tmp_path / "prices.csv"), WALK)


def test_several_series_in_one_index_are_refused():
    stacked = pd.concat({"A": WALK, "B": WALK}, names=["site", "time"])
    for x in (stacked, stacked.to_frame(), stacked.swaplevel(), stacked.droplevel("site")):
        with pytest.raises(ValueError, match="pe.entropy_table"):
            pe.permutation_entropy(x)
    assert pe.permutation_entropy(stacked.loc[["A"]]) == pe.permutation_entropy(WALK)


def test_weekends_pass_and_a_long_gap_warns():
    with warnings.catch_warnings(action="error"):
        working = WALK.set_axis(pd.bdate_range("2020-01-01", periods=2000))
        assert pe.permutation_entropy(working) == pe.permutation_entropy(WALK.to_numpy())
    with pytest.warns(pe.UncertaintyWarning, match="no sample between"):
        pe.permutation_entropy(WALK.drop(DAYS[500:1000]))


def test_windows_of_thirty_days():
    rng = np.random.default_rng(5)
    rng.standard_normal(60)
    result = pe.rolling_entropy(
        pd.Series(rng.standard_normal(90).cumsum(), DAYS[:90]), window="30D"
    )
    assert result.estimate == pytest.approx([0.908787, 0.929106, 0.835881], abs=1e-6)
    assert result.end_time.strftime("%m-%d").tolist() == ["01-30", "02-29", "03-30"]
    assert result.start.tolist() == [0, 30, 60] and result.settings["window"] == "30D"
    assert "2020-02-29" in repr(result) and "of 30D" in repr(result)
    assert num2date(result.plot().lines[0].get_xdata()[0]).day == 15


@pytest.mark.parametrize("method", ["auto", "markov"])
def test_calendar_windows_hold_what_pandas_puts_in_them(method):
    frame = FRAME.set_axis(pd.bdate_range("2020-01-01", periods=600, tz="Europe/Paris"))
    frame = frame.drop(frame.loc["2020-06"].index[2:])
    result = pe.rolling_entropy(frame, window="MS", method=method, n_resamples=49, rng=0)
    months = [part for _, part in frame.resample("MS")][:-1]
    expected = [
        pe.permutation_entropy(m.values, axis=0) if len(m) > 2 else [np.nan] * 3 for m in months
    ]
    np.testing.assert_allclose(result.estimate.T, expected)
    assert result.to_data_frame()["end_time"][: len(months)].tolist() == [
        m.index[-1] for m in months
    ]


def test_durations_and_samples_mix_and_bad_ones_are_refused():
    plain = pe.rolling_entropy(WALK.to_numpy(), window=140, step=70)
    for window, step in [
        ("20W", 70),
        (140, "70D"),
        (pd.Timedelta(days=140), np.timedelta64(70, "D")),
    ]:
        assert np.array_equal(pe.rolling_entropy(WALK, window=window, step=step).low, plain.low)
    for x, window, why in [
        (WALK.values, "30D", "index of dates"),
        (WALK, "soon", "duration"),
        (WALK, "0D", "duration"),
        (WALK, "9000D", "No segment"),
        (WALK, "2D", "No segment"),
    ]:
        with pytest.raises(ValueError, match=why):
            pe.rolling_entropy(x, window=window)


def test_changes_are_dated():
    x = np.append(pe.simulate.white_noise(1000, rng=0), pe.simulate.logistic(1000, rng=0))
    plain, dated = (pe.change_points(own, n_resamples=99, rng=0) for own in (x, pd.Series(x, DAYS)))
    assert plain.times is None and np.array_equal(dated.locations, plain.locations)
    assert (
        dated.times.tolist() == dated.to_data_frame()["time"].tolist() == [DAYS[plain.locations[0]]]
    )
    assert dated.time_interval.low[0] <= DAYS[1000] <= dated.time_interval.high[0]
    assert dated.states()["end_time"].iloc[-1] == DAYS[-1] and "2022-" in repr(dated)
    assert "2023" in texts(dated.plot())


def test_the_package_works_without_xarray_and_scikit_learn():
    code = (
        "import sys; sys.modules.update(xarray=None, sklearn=None);"
        "import pandas as pd, pe_uncertainty as pe; dir(pe); kind = pe.OrdinalFeatures;"
        "print(pe.permutation_entropy(pd.Series([1, 2, 1]), 2)); kind()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.strip() == "1.0" and "needs scikit-learn" in done.stderr
