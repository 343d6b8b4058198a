"""The permutation test over subjects."""

import itertools
import warnings
from functools import partial

import mne
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.eeg.groups import max_t_test
from pe_uncertainty.eeg.stats.adjacency import channel_adjacency
from pe_uncertainty.resampling.linear_model import t_to_z


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize(("alternative", "turn"), [("two-sided", np.abs), ("less", np.negative)])
def test_exact_pvalues_against_scipy(paired, alternative, turn):
    a, b = np.random.default_rng(0).normal(0.8, 0.02, (2, 5, 3))
    both = np.vstack([a := a - 0.02, b])

    def score(channel, i, j, axis=-1):
        test = stats.ttest_rel if paired else partial(stats.ttest_ind, equal_var=False)
        return turn(test(both[i, channel], both[j, channel], axis=axis).statistic)

    groups, kind = np.split(np.arange(len(both)), [5]), "samples" if paired else "independent"
    null = np.array(
        [
            stats.permutation_test(
                groups, partial(score, c), permutation_type=kind
            ).null_distribution
            for c in range(3)
        ]
    )
    observed = np.array([score(c, *groups) for c in range(3)]) - 1e-9
    t, _, pvalue, adjusted, _ = max_t_test(a, b, paired, alternative, 9999, None)
    np.testing.assert_allclose(turn(t), observed)
    np.testing.assert_allclose(pvalue, (null >= observed[:, None]).mean(axis=1))
    np.testing.assert_allclose(adjusted, (null.max(axis=0) >= observed[:, None]).mean(axis=1))


@pytest.mark.parametrize("paired", [False, True])
def test_the_chance_of_any_false_finding(paired):
    rng, runs = np.random.default_rng(0), 1000
    data = rng.normal(size=(runs, 2, 12, 1)) + rng.standard_t(4, (runs, 2, 12, 16))
    found = [max_t_test(a, b, paired, "two-sided", 99, rng)[3].min() <= 0.1 for a, b in data]
    assert np.mean(found) == pytest.approx(0.1, abs=3 * 0.3 / runs**0.5)


@pytest.fixture
def subjects(make_raw):
    a, b = ([make_raw(seed=10 * k + i) for i in range(7)] for k in range(2))
    smooth = [raw.apply_function(lambda x: np.convolve(x, [1, 1], "same"), "Oz") for raw in a]
    return smooth, b


@pytest.mark.parametrize("paired", [False, True])
def test_recordings_or_results(subjects, paired):
    result = pe.eeg.compare_groups(*subjects, 4, paired=paired)
    ready = [[pe.eeg.entropy(raw, 4) for raw in group] for group in subjects]
    again = pe.eeg.compare_groups(*ready, paired=paired)
    assert result.significant.tolist() == [False, False, False, True]
    assert again.to_data_frame().equals(result.to_data_frame())
    low, high = result.confidence_interval
    np.testing.assert_array_equal((low > 0) | (high < 0), result.significant)


def test_too_few_subjects_to_find_anything(subjects):
    with pytest.warns(pe.UncertaintyWarning, match="p-value is 0.0625"):
        result = pe.eeg.compare_groups(subjects[0][:5], subjects[1][:5], paired=True)
    assert result.adjusted_pvalue.min() == 2 / 32


def test_bad_groups(subjects, make_raw):
    a, b = subjects
    for first, second, options, message in [
        (a[0], b[0], {}, "list with one recording per subject"),
        (a[:1], b, {}, "at least 2 subjects"),
        (a[:3], b, {"paired": True}, "equal groups"),
        (a, [*b, make_raw(sfreq=200)], {}, "rates differ"),
        ([pe.eeg.entropy(raw, 4) for raw in a], b, {}, "order=4 and order=3"),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            pe.eeg.compare_groups(first, second, **options)


def test_a_small_group_that_varies_more_keeps_the_level():
    rng, runs = np.random.default_rng(0), 600
    studies = ((rng.normal(0, 2, (8, 64)), rng.normal(0, 1, (24, 64))) for _ in range(runs))
    found = [max_t_test(a, b, False, "two-sided", 59, rng)[3].min() <= 0.05 for a, b in studies]
    assert np.mean(found) <= 0.05 + 3 * (0.05 * 0.95 / runs) ** 0.5


def test_unequal_groups_take_the_larger_pvalue_of_shuffles_and_flips():
    y = np.random.default_rng(1).normal(size=(8, 3)) + 2 * (np.arange(8) < 3)[:, None]

    def scores(values):  # (arrangements, subjects, channels)
        test = stats.ttest_ind(values[:, :3], values[:, 3:], axis=1, equal_var=False)
        return np.abs(t_to_z(test.statistic, test.df))

    signs = np.array(list(itertools.product([1, -1], repeat=8)))
    orders = [[*c, *{*range(8)} - {*c}] for c in itertools.combinations(range(8), 3)]
    nulls = scores(y[orders]), scores(signs[..., None] * (y - y.mean(axis=0)))
    expected = [(n.max(axis=1)[:, None] >= scores(y[None]) - 1e-9).mean(axis=0) for n in nulls]
    found = pe.eeg.compare_groups(pd.DataFrame(y[:3]), pd.DataFrame(y[3:]), confidence_level=0.9)
    np.testing.assert_allclose(found.adjusted_pvalue, np.max(expected, axis=0))
    np.testing.assert_array_equal(found.confidence_interval.low > 0, found.significant)


def test_equal_groups_of_unequal_spread_name_the_doubtful_channels():
    rng, false, silent = np.random.default_rng(0), 0, 0
    for _ in range(60):
        a, b = (pd.DataFrame(rng.normal(0, spread, (8, 64))) for spread in (10, 1))
        with warnings.catch_warnings(record=True, action="always") as caught:
            found = pe.eeg.compare_groups(a, b, n_permutations=99, rng=rng).significant.any()
        false += found
        silent += found and not any("times as much" in str(w.message) for w in caught)
    assert silent <= stats.binom.isf(0.001, 60, 0.05) < false


@pytest.mark.parametrize("paired", [False, True])
def test_covariates_against_plain_freedman_lane(paired):
    rng, n = np.random.default_rng(2), 6 if paired else 3
    age = rng.uniform(20, 70, 2 * n)
    y = 0.05 * age + rng.normal(size=2 * n) + 2 * (np.arange(2 * n) < n)
    sides = np.split(np.arange(2 * n), 2)
    found = pe.eeg.compare_groups(
        *(pd.DataFrame(y[side]) for side in sides),
        paired=paired,
        covariates=tuple(pd.DataFrame({"age": age[side]}) for side in sides),
    )
    if paired:
        y, design, groups = y[:n] - y[n:], np.c_[np.ones(n), age[:n] - age[n:]], [slice(n)]
    else:
        design, groups = np.c_[np.arange(6) < n, np.ones(6), age], sides
    inverse = np.linalg.pinv(design)
    maker = np.eye(6) - design @ inverse

    def score(values):
        df = np.array([np.diag(maker)[g].sum() for g in groups])
        parts = [np.sum((maker @ values)[g] ** 2) * np.sum(inverse[0, g] ** 2) for g in groups]
        parts = parts / df
        t = inverse[0] @ values / np.sqrt(parts.sum())
        return abs(t_to_z(t, parts.sum() ** 2 / np.sum(parts**2 / df)))

    fitted = design[:, 1:] @ np.linalg.lstsq(design[:, 1:], y)[0]
    nulls = [[signs * (y - fitted) for signs in itertools.product([1, -1], repeat=6)]]
    nulls += [] if paired else [list(itertools.permutations(y - fitted))]
    expected = max(np.mean([score(fitted + e) >= score(y) - 1e-9 for e in null]) for null in nulls)
    assert found.pvalue[0] == pytest.approx(expected)
    assert found.corrected[0] == pytest.approx(inverse[0] @ y)


NAMES = mne.channels.make_standard_montage("biosemi32").ch_names


def test_a_difference_in_age_alone_is_not_a_difference_between_groups():
    rng = np.random.default_rng(0)
    ages = rng.normal(60, 8, 15), rng.normal(45, 8, 18)
    a, b = (pd.DataFrame(rng.normal(age / 5, 1, (32, len(age))).T, columns=NAMES) for age in ages)
    a["Oz"] += 4
    assert pe.eeg.compare_groups(a, b, n_permutations=199, rng=0).significant.sum() > 25
    found = pe.eeg.compare_groups(a, b, covariates=ages, n_permutations=199, rng=0)
    truth = 4.0 * (np.array(NAMES) == "Oz")
    assert found.significant[NAMES.index("Oz")]
    # A Student score with 20 degrees of freedom passes 5 at some channel once in 400 studies.
    assert (np.abs(found.corrected - truth) < 5 * found.standard_error).all()


@pytest.mark.parametrize(("alternative", "tail"), [("two-sided", 0), ("less", -1)])
def test_paired_clusters_against_mne(alternative, tail):
    effect = [-1.2 * (name[0] in "PO") + 1.2 * name.startswith("Fp") for name in NAMES]
    gaps = np.random.default_rng(0).normal(effect, 1, (8, 32))
    a, b = (pd.DataFrame(values, columns=NAMES) for values in (gaps, 0 * gaps))
    found = pe.eeg.compare_groups(a, b, paired=True, correction="cluster", alternative=alternative)
    _, clusters, pvalues, _ = mne.stats.permutation_cluster_1samp_test(
        gaps, tail=tail, adjacency=channel_adjacency(NAMES, found.positions), verbose="error"
    )
    assert found.clusters.max() == len(clusters) and found.significant.any()
    for (members,), pvalue in zip(clusters, pvalues, strict=True):
        assert np.flatnonzero(found.clusters == found.clusters[members[0]]).tolist() == sorted(
            members
        )
        # MNE does not count a mirrored arrangement whose sum differs in the last bit.
        np.testing.assert_allclose(found.adjusted_pvalue[members], pvalue, atol=1.01 / 128)
    assert found.adjusted_pvalue[found.clusters == 1].max() == found.adjusted_pvalue.min()


def test_clusters_do_not_depend_on_which_group_is_first():
    rng, back = np.random.default_rng(0), np.array([name[0] in "PO" for name in NAMES])
    a, b = (
        pd.DataFrame(rng.normal(k * back, 1, (n, 32)), columns=NAMES) for k, n in ((3, 5), (0, 7))
    )
    one, other = (pe.eeg.compare_groups(*sides, correction="cluster") for sides in ((a, b), (b, a)))
    np.testing.assert_allclose(one.adjusted_pvalue, other.adjusted_pvalue)
    assert one.significant[back].all() and (one.to_data_frame()["cluster"][back] == 1).all()
    assert "1 of" in repr(one) and one.plot().has_data()


def test_clusters_of_channels_without_places_need_a_matrix():
    a, b = map(pd.DataFrame, np.random.default_rng(0).normal([[[5]], [[0]]], 1, (2, 6, 5)))
    for adjacency, message in [(None, "pass adjacency="), (np.eye(4), "5 by 5")]:
        with pytest.raises(ValueError, match=message):
            pe.eeg.compare_groups(a, b, correction="cluster", adjacency=adjacency)
    chain = np.diag([1, 1, 0, 1], 1)
    found = pe.eeg.compare_groups(a, b, correction="cluster", adjacency=chain)
    assert found.clusters.tolist() == [1, 1, 1, 2, 2]


def test_fdr_against_scipy_in_any_unit():
    a, b = map(pd.DataFrame, np.random.default_rng(0).normal([[[1]], [[0]]], 1, (2, 6, 9)))
    found, tiny = (pe.eeg.compare_groups(k * a, k * b, correction="fdr") for k in (1, 1e-18))
    np.testing.assert_allclose(found.adjusted_pvalue, stats.false_discovery_control(found.pvalue))
    np.testing.assert_allclose(tiny.adjusted_pvalue, found.adjusted_pvalue)
    expected = stats.ttest_ind(a, b, equal_var=False).confidence_interval()
    np.testing.assert_allclose(found.confidence_interval, expected)


@pytest.mark.parametrize("correction", ["max_t", "cluster", "fdr"])
def test_a_channel_that_is_missing_or_constant_spoils_no_other(correction):
    values = np.random.default_rng(0).normal([[[4]], [[0]]], 1, (2, 6, 32))
    values[0, 0, 0], values[..., 1] = np.nan, 0.7
    a, b = (pd.DataFrame(side, columns=NAMES) for side in values)
    found = pe.eeg.compare_groups(a, b[:5], correction=correction)
    assert np.isnan(found.adjusted_pvalue[0]) and found.adjusted_pvalue[1] == 1
    assert found.significant[2:].mean() > 0.5


def test_sensors_in_one_place_share_neighbours_of_their_own_type():
    places = mne.channels.make_standard_montage("biosemi32").get_positions()["ch_pos"]
    positions = np.array(list(places.values()))
    one = channel_adjacency(NAMES, positions).toarray()
    names, types = [f"MEG {j}" for j in range(96)], ["grad"] * 64 + ["mag"] * 32
    found = channel_adjacency(names, np.tile(positions, (3, 1)), types).toarray()
    np.testing.assert_array_equal(found, np.kron([[1, 1, 0], [1, 1, 0], [0, 0, 1]], one))
    assert 4 * 32 < one.sum() < 8 * 32
