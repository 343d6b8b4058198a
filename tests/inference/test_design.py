"""`design_test` against enumerations by other programs, SciPy, statsmodels and its own level."""

import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats.anova import anova_lm

import pe_uncertainty as pe
from pe_uncertainty.resampling.anova import AnovaModel
from pe_uncertainty.resampling.linear_model import Design

rng = np.random.default_rng


def wide(values, **columns):
    frame = pd.DataFrame(values).rename(columns="v{}".format)
    return frame.assign(**{"id": range(len(frame))} | columns)


def repeated(values, **columns):
    n, k, _ = values.shape
    each = {name: np.repeat(own, k) for name, own in ({"id": range(n)} | columns).items()}
    return wide(values.reshape(n * k, -1), time=np.tile(range(k), n), **each)


def run(frame, **roles):
    values = [name for name in frame if name.startswith("v")]
    return pe.design_test(frame, **{"subject": "id", "values": values, "rng": 0} | roles)


def columns_of(rows):
    return rows[["statistic", "pvalue", "adjusted_pvalue"]].to_numpy(float).T


@pytest.fixture
def y():
    values = rng(1).normal(0.8, 0.01, (9, 2)).round(4)
    values[6:, 0] += 0.03
    return values


@pytest.fixture
def r():
    g = rng(2)
    values = (g.normal(0.8, 0.02, (6, 1, 1)) + g.normal(0, 0.005, (6, 3, 2))).round(4)
    values[3:, 2, 0] -= 0.03
    values[:, 1, 0] -= 0.01
    return values


def test_three_groups(y):
    found = run(wide(y, group=np.repeat([*"abc"], 3)), between="group").to_data_frame()
    expected = [[37.091248, 0.405914], [0.010714, 0.728571], [0.010714, 0.910714]]
    assert np.allclose(columns_of(found), expected, atol=1e-6)


def test_welchs_f(y):
    groups = np.repeat(range(3), 3)
    design = Design(np.eye(3)[groups][:, :2], np.ones((9, 1)), groups)
    assert AnovaModel(y[:, None], design, np.ones(2)).observed().t[0] ** 2 == pytest.approx(
        30.38212
    )


def test_a_score(y):
    found = run(wide(y[:7], mmse=[30, 28, 29, 24, 26, 22, 17]), score="mmse").to_data_frame()
    expected = [[-0.474735, 0.059205], [0.275397, 0.901587], [0.496230, 0.993452]]
    assert np.allclose(columns_of(found), expected, atol=1e-6)
    interval = stats.pearsonr(y[:7, 0], [30, 28, 29, 24, 26, 22, 17]).confidence_interval()
    assert np.allclose(found.loc[0, ["low", "high"]].tolist(), interval)


def test_repeated_measures(r):
    expected = [[1.932928, 0.392575], [0.194316, 0.678369], [0.358796, 0.898791]]
    assert np.allclose(columns_of(run(repeated(r), within="time")["time"]), expected, atol=1e-6)


def test_group_by_time(r):
    with pytest.warns(pe.CalibrationWarning, match="All 20 permutations are too few"):
        result = run(repeated(r, group=[*"aaabbb"]), between="group", within="time")
    expected = [[25.313841, 0.594651], [0.1, 0.6], [0.1, 0.7]]
    assert np.allclose(columns_of(result["group:time"]), expected, atol=1e-6)


@pytest.mark.filterwarnings("ignore:.*too few to reach")
def test_a_mixed_design_with_a_covariate_equals_least_squares():
    values, age = rng(0).normal(size=(12, 3, 1)), rng(1).normal(size=12)
    frame = repeated(values, mmse=rng(2).normal(size=12), age=age - age.mean())
    frame["mmse"] -= frame["mmse"].mean()
    result = run(frame, score="mmse", within="time", covariates="age", n_resamples=19)
    frame["v0"] -= frame.groupby("id")["v0"].transform("mean")
    table = anova_lm(smf.ols("v0 ~ C(time, Sum) * (mmse + age)", frame).fit(), typ=3)
    # The subjects' means use up 9 of the 27 residual degrees of freedom.
    expected = table.loc[["C(time, Sum)", "C(time, Sum):mmse"], "F"] * 18 / 27
    assert np.allclose([result[name]["statistic"] for name in ("time", "mmse:time")], expected)
    means = wide(values.mean(axis=1), mmse=frame["mmse"][::3].to_numpy(), age=age)
    t = smf.ols("v0 ~ mmse + age", means).fit().tvalues["mmse"]
    assert result["mmse"]["statistic"] == pytest.approx(t / np.sqrt(t**2 + 9))


def test_unequal_groups_get_welchs_f():
    groups = np.repeat(range(4), [4, 6, 9, 12])
    values = rng(0).normal(0, 4 - groups[:, None], (31, 2))
    expected = stats.f_oneway(*(values[groups == g] for g in range(4)), equal_var=False)
    found = run(wide(values, group=groups), between="group", n_resamples=19).to_data_frame()
    assert np.allclose(found["statistic"], expected.statistic)
    assert np.allclose(stats.f.sf(found["statistic"], 3, found["df_error"]), expected.pvalue)


@pytest.mark.parametrize("sizes", [(6, 6), (5, 7)])
def test_two_groups_agree_with_compare_groups(sizes):
    frame = wide(rng(0).normal(size=(12, 5)), group=np.repeat([*"ab"], sizes))
    front = pe.eeg.compare_groups(frame, by="group", subject="id")
    result = run(frame, between="group")
    assert np.allclose(result.statistic, front.statistic)
    assert np.allclose(result.adjusted_pvalue, front.adjusted_pvalue)


def test_two_times_are_a_paired_test_with_a_changing_covariate():
    frame = repeated(rng(0).normal(size=(10, 2, 3))).assign(dose=rng(1).normal(size=20))
    front = pe.eeg.compare_groups(frame, by="time", subject="id", covariates="dose")
    result = run(frame, within="time", covariates="dose")
    assert np.allclose(result.adjusted_pvalue, front.adjusted_pvalue)
    assert np.allclose(result.to_data_frame()["estimate"], front.corrected)


def test_the_order_of_the_rows_decides_nothing():
    frame = repeated(rng(0).normal(size=(11, 3, 2)), group=[*"ababababccc"])
    roles = {"between": "group", "within": "time", "n_resamples": 99}
    shuffled = frame.sample(frac=1, random_state=0)
    long = shuffled.melt(["id", "time", "group"], var_name="channel", value_name="corrected")
    expected = run(frame, **roles).adjusted_pvalue
    assert np.array_equal(run(shuffled.set_index("id"), **roles).adjusted_pvalue, expected)
    assert np.array_equal(run(long, **roles).adjusted_pvalue, expected)


@pytest.mark.parametrize("k, truth", [(2, 1.0), (3, 2 / 11)])
def test_the_intervals_of_effect_sizes_cover(k, truth):
    groups, runs = np.repeat(range(k), 15), 1000
    values = rng(0).normal(size=(len(groups), runs)) + (groups == 0)[:, None]
    result = run(wide(values, group=groups), between="group", n_resamples=19)
    coverage = np.mean((result.low <= truth) & (truth <= result.high))
    assert abs(coverage - 0.95) < 3 * np.sqrt(0.95 * 0.05 / runs)


def test_a_small_variable_group_is_not_found_too_often():
    groups, runs = np.repeat(range(3), [6, 12, 20]), 2000
    values = rng(0).normal(0, np.array([3, 1, 1])[groups, None], (38, runs))
    pvalue = run(wide(values, group=groups), between="group", n_resamples=99).pvalue
    assert np.mean(pvalue <= 0.05) < 0.05 + 3 * np.sqrt(0.95 * 0.05 / runs)


def test_pairs_are_tested_alone_and_corrected_together():
    groups = np.repeat([*"abc"], 6)
    frame = wide(rng(0).normal(size=(18, 2)), group=groups)
    frame["v0"] += 4 * (groups == "c")
    result = run(frame, between="group")
    pairs = pickle.loads(pickle.dumps(result)).pairwise()
    found = pairs.query("adjusted_pvalue <= 0.05")
    assert found[["contrast", "variable"]].to_numpy().tolist() == [["a - c", "v0"], ["b - c", "v0"]]
    alone = run(frame[groups != "b"], between="group")
    assert found["adjusted_pvalue"].iloc[0] == pytest.approx(3 * alone.adjusted_pvalue[0])


def test_clusters_follow_names_and_stay_within_a_measure():
    values = rng(0).normal(size=(12, 2, 4)) + np.array([[3, 0, 3, 0], [0, 0, 0, 0]])
    long = repeated(values).melt(["id", "time"], var_name="channel", value_name="corrected")
    long = pd.concat([long.assign(measure=name) for name in "xy"])
    neighbours = {"v0": ["v2"], "v1": ["v3"]}
    frame = pd.DataFrame(np.eye(4, k=1) * [0, 1, 0, 1], *[["v2", "v0", "v3", "v1"]] * 2)
    for adjacency in (neighbours, frame):
        rows = run(long, within="time", correction="cluster", adjacency=adjacency).to_data_frame()
        clusters = rows[rows["adjusted_pvalue"] < 0.05].groupby("cluster")["channel"].agg(list)
        assert clusters.tolist() == [["v0", "v2"]] * 2


def test_fdr_is_scipys(y):
    result = run(wide(y, group=np.repeat([*"abc"], 3)), between="group", correction="fdr")
    assert np.allclose(result.adjusted_pvalue, stats.false_discovery_control([3 / 280, 204 / 280]))


def test_what_is_missing_is_left_out_by_name():
    frame = repeated(rng(0).normal(size=(9, 2, 2)))
    with pytest.warns(pe.UncertaintyWarning, match=r"0 \(no value at 1\)"):
        result = run(frame.drop(index=1), within="time")
    assert np.array_equal(result.pvalue, run(frame[2:], within="time").pvalue)
    frame.loc[4, "v0"] = np.nan
    with pytest.warns(pe.UncertaintyWarning, match="Not tested, as missing for 2: 'v0'"):
        result = run(frame, within="time")
    assert np.isnan(result.pvalue).tolist() == [True, False]
    assert np.isnan(result.pairwise()["adjusted_pvalue"]).tolist() == [True, False]


def test_a_subjects_epochs_count_once(y):
    frame = wide(y, group=np.repeat([*"abc"], 3))
    with pytest.warns(pe.UncertaintyWarning, match="averaged"):
        result = run(pd.concat([frame.assign(epoch=i) for i in range(5)]), between="group")
    assert np.allclose(result.pvalue, run(frame, between="group").pvalue)


@pytest.mark.parametrize(
    "roles, message",
    [
        ({}, "nothing to test"),
        ({"between": "group"}, "differ in 'time'"),
        ({"between": "time"}, "name it with within="),
        ({"within": "group"}, "differ in 'time'"),
        ({"within": "stage"}, "no column 'stage'"),
        ({"within": ["time", "group"]}, "statsmodels"),
        ({"within": "time", "values": None}, "values="),
        ({"within": "time", "covariates": "time"}, "two roles"),
        ({"within": "time", "covariates": "dose"}, "two levels only"),
        ({"within": "time", "between": "group", "covariates": "site"}, "'group' cannot be tested"),
        ({"within": "time", "between": "lone"}, "at least 2 subjects"),
        ({"within": "time", "correction": "cluster"}, "adjacency="),
    ],
)
def test_refusals(r, roles, message):
    frame = repeated(r, group=[*"aaabbb"], site=[*"xxxyyy"], lone=[*"aaaaab"])
    with pytest.raises(ValueError, match=message):
        run(frame.assign(dose=np.arange(18.0)), **roles)


def test_a_variable_that_does_not_vary_is_no_finding():
    values = rng(0).normal(size=(13, 3, 2))
    values[..., 0] = 0.7
    frame = repeated(values, group=[*"aaaabbbbccccc"])
    result = run(frame, between="group", within="time", n_resamples=99)
    assert (result["v0"]["pvalue"] == 1).all()


def test_the_figures_hold_every_subject():
    values, mmse = rng(0).normal(size=(12, 2, 2)), np.arange(12.0)
    frame = repeated(values, group=[*"ab"] * 6, mmse=mmse)
    result = run(frame, between="group", within="time", score="mmse", n_resamples=99)

    def dots(effect):
        lines = result.plot(effect=effect, variable="v1").lines
        return np.sort(np.hstack([own.get_ydata() for own in lines if own.get_marker() == "o"]))

    assert np.allclose(dots("group:time"), np.sort(values[..., 1], axis=None))
    assert np.allclose(dots("mmse:time"), np.sort(values[:, 0, 1] - values[:, 1, 1]))
    assert len(result.plot(kind="effects").get_yticklabels()) == 2


def test_narrow_findings_among_skewed_unequal_groups_are_named():
    groups = np.repeat(range(3), [8, 12, 20])
    noise = rng(0).exponential(size=(40, 40)) * np.array([3, 1, 1])[groups, None]
    values = noise + np.outer(groups == 1, np.linspace(0, 4, 40))  # Effects of every size
    with pytest.warns(pe.CalibrationWarning, match="skewed.*Do not rely on 'group v"):
        run(wide(values, group=groups), between="group", n_resamples=499)
