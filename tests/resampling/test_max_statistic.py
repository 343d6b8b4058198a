"""Counting, the check of the level, and clusters, against plain versions."""

import warnings

import numpy as np
import pytest
from scipy import ndimage, sparse

import pe_uncertainty as pe
from pe_uncertainty.resampling.families import find_clusters
from pe_uncertainty.resampling.max_statistic import check_reach, max_pvalue


def test_a_shared_null_is_counted_as_one_by_one():
    null = np.array([-np.inf, 0, 0.1 + 0.2, 0.3, 2, np.nan, np.inf])
    observed = [-np.inf, 0.1 + 0.2, 1, np.inf, np.nan]
    expected = np.array([7, 5, 3, 2, np.nan]) / 8
    np.testing.assert_array_equal(max_pvalue(observed, null), expected)
    np.testing.assert_array_equal([max_pvalue(one, null) for one in observed], expected)


@pytest.mark.parametrize(
    ("level", "tails", "n_tests", "fewest"), [(0.95, 1, 1, 19), (0.9, 2, 1, 19), (0.99, 2, 7, 1399)]
)
def test_the_fewest_permutations_that_reach_a_level(level, tails, n_tests, fewest):
    options = {"tails": tails, "n_tests": n_tests, "refuse": True}
    check_reach(fewest, 1 - level, "n", **options)
    with pytest.raises(ValueError, match=f"Use at least {fewest}\\."):
        check_reach(fewest - 1, 1 - level, "n", **options)


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_clusters_on_a_grid_are_those_of_image_labelling(share):
    images = np.random.default_rng(0).random((3, 6, 6)) < share
    chain = sparse.eye_array(6, k=1) + sparse.eye_array(6, k=-1)
    found = find_clusters(1.0 * images.reshape(3, -1), 0.5, sparse.kronsum(chain, chain)).ravel()
    within_an_image = np.pad([ndimage.generate_binary_structure(2, 1)], [(1, 1), (0, 0), (0, 0)])
    expected = ndimage.label(images, within_an_image)[0].ravel()
    np.testing.assert_array_equal(found[:, None] == found, expected[:, None] == expected)
    np.testing.assert_array_equal(found < 0, expected == 0)


def test_arguments_for_clusters_warn_with_another_correction():
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 2)), columns=["Fz", "Oz"])
    table["group"] = ["a", "b"] * 6
    for options, count in (({}, 0), ({"cluster_alpha": 0.01}, 1), ({"adjacency": np.eye(2)}, 1)):
        with warnings.catch_warnings(record=True, action="always") as caught:
            pe.eeg.compare_groups(table, by="group", **options)
        assert sum("have no effect" in str(one.message) for one in caught) == count
