"""The kernels against the plain definition, for every rule, dtype and layout."""

import itertools
import math
import tracemalloc
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pe_uncertainty as pe
from pe_uncertainty.ordinal import pieces
from pe_uncertainty.ordinal.counting import map_blocks
from pe_uncertainty.ordinal.encoding import encode
from pe_uncertainty.ordinal.windows import Reader, Windows

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def plain_patterns(x, order, delay, overlap=True, ties="first"):
    """Rank tuples by sorting; None for a window that is left out."""
    x, span, patterns = list(x), (order - 1) * delay + 1, []
    for t in range(0, len(x) - span + 1, 1 if overlap else span):
        w = x[t : t + span : delay]
        if any(v != v for v in w) or (ties == "omit" and len(set(w)) < order):
            patterns.append(None)
        else:
            rising = sorted(range(order), key=w.__getitem__)
            patterns.append(tuple(rising.index(i) + 1 for i in range(order)))
    return patterns


def plain_codes(x, order, delay, **rules):
    index = {p: i for i, p in enumerate(itertools.permutations(range(1, order + 1)))}
    return np.array([index.get(p, -1) for p in plain_patterns(x, order, delay, **rules)])


def plain_entropy(patterns, order):
    counts = Counter(p for p in patterns if p is not None)
    n = counts.total()
    return -sum(c / n * math.log(c / n) for c in counts.values()) / math.log(math.factorial(order))


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "_PIECE_CELLS", 256)


values = st.one_of(st.integers(-4, 4).map(float), st.floats(allow_nan=True))


@given(
    st.lists(values, min_size=25, max_size=90),
    st.integers(2, 6),
    st.integers(1, 4),
    st.booleans(),
    st.sampled_from(["first", "omit"]),
)
def test_codes_and_counts_follow_the_definition(x, order, delay, overlap, ties):
    expected = plain_codes(x, order, delay, overlap=overlap, ties=ties)
    rules = dict(overlap=overlap, ties=ties, nan_policy="omit")
    if expected.max() < 0:
        with pytest.raises(ValueError, match="none is left"):
            pe.pattern_counts(x, order, delay, **rules)
        return
    assert pe.ordinal_patterns(x, order, delay, **rules).tolist() == expected.tolist()
    counts = np.bincount(expected[expected >= 0], minlength=math.factorial(order))
    assert pe.pattern_counts(x, order, delay, **rules).tolist() == counts.tolist()


@pytest.mark.parametrize("order", [2, 3, 5, 8, 9, 12, 13, 20])
@pytest.mark.parametrize("delay", [1, 3, 130])
def test_entropy_and_ranks_at_every_order(order, delay):
    x = np.round(20 * np.sin(np.arange(5000) / 7) + np.random.default_rng(order).normal(size=5000))
    patterns = plain_patterns(x, order, delay)
    assert pe.permutation_entropy(x, order, delay) == pytest.approx(
        plain_entropy(patterns, order), abs=1e-13
    )
    assert np.array_equal(pe.pattern_ranks(pe.ordinal_patterns(x, order, delay), order), patterns)
    x[::97] = np.nan
    assert pe.permutation_entropy(x, order, delay, nan_policy="omit") == pytest.approx(
        plain_entropy(plain_patterns(x, order, delay), order), abs=1e-13
    )


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", "i2", "u2", "u4", "i8", "f2", "f4", "g", ">i2", ">u2", ">f8", "O"]
)
def test_every_dtype(dtype):
    x = np.random.default_rng(0).integers(0, 2 if dtype == "?" else 120, 300)
    assert np.array_equal(pe.ordinal_patterns(x.astype(dtype), 4), plain_codes(x, 4, 1))
    assert pe.permutation_entropy(x.astype(dtype), 4) == pe.permutation_entropy(x, 4)


def test_values_that_a_float64_cannot_tell_apart():
    small = np.random.default_rng(0).permutation(200)
    expected = plain_codes(small, 3, 1)
    for x in (
        2**62 + small,
        np.uint64(2**63 - 100) + small.astype("u8"),
        pd.Series(2**62 + small, dtype="Int64"),
        np.ma.array(2**62 + small),
        1 + small.astype("g") * np.finfo("g").eps,
    ):
        assert np.array_equal(pe.ordinal_patterns(x), expected)


@pytest.mark.parametrize("axis", [0, 1, -1])
def test_batches_of_any_layout_are_left_unchanged(axis):
    base = np.random.default_rng(0).normal(size=(24, 30, 50))
    for x in (
        base,
        np.asfortranarray(base),
        base[::-2, 1:, ::2],
        np.broadcast_to(base[0], (9, 30, 50)),
    ):
        before = x.copy()
        x.setflags(write=False)
        expected = np.apply_along_axis(pe.permutation_entropy, axis, before)
        assert np.array_equal(pe.permutation_entropy(x, axis=axis), expected)
        assert pe.pattern_counts(x, axis=axis).shape == (*expected.shape, 6)
        assert np.array_equal(x, before)


def test_masks_and_pandas_gaps_count_as_nan():
    x = np.random.default_rng(0).integers(0, 1000, 400)
    hidden = np.arange(400) % 37 == 5
    expected = plain_codes(np.where(hidden, np.nan, x), 3, 2)
    nullable = pd.Series(x, dtype="Int64").mask(hidden)
    listed = [None if h else v for v, h in zip(x.tolist(), hidden, strict=True)]
    for gappy in (np.ma.array(x, mask=hidden), nullable, listed):
        assert np.array_equal(pe.ordinal_patterns(gappy, 3, 2, nan_policy="omit"), expected)
        with pytest.raises(ValueError, match=r"x\[5\] is NaN"):
            pe.permutation_entropy(gappy)


def test_propagate_spoils_only_its_own_row():
    x = np.random.default_rng(0).normal(size=(3, 200))
    clean = pe.permutation_entropy(x)
    x[1, -1] = np.nan
    found = pe.permutation_entropy(x, nan_policy="propagate")
    assert np.array_equal(found, [clean[0], np.nan, clean[2]], equal_nan=True)
    assert np.isnan(pe.pattern_counts(x, nan_policy="propagate")).all(axis=1).tolist() == [0, 1, 0]


def test_random_ties_are_one_order_that_overlapping_windows_share():
    x = np.random.default_rng(0).integers(0, 3, 3000)
    ranks = pe.pattern_ranks(pe.ordinal_patterns(x, 4, ties="random", rng=1), 4)
    assert np.array_equal(ranks[:-1, 1:].argsort(axis=1), ranks[1:, :-1].argsort(axis=1))
    windows = np.lib.stride_tricks.sliding_window_view(x, 4)
    assert (np.diff(np.take_along_axis(windows, ranks.argsort(axis=1), axis=1)) >= 0).all()
    twins = pe.ordinal_patterns([x, x], 4, ties="random", rng=1)
    assert not np.array_equal(*twins)


def test_random_ties_make_every_pattern_equally_likely():
    from scipy.stats import chisquare

    counts = pe.pattern_counts(np.zeros(96_000), 4, overlap=False, ties="random", rng=0)
    assert chisquare(counts).pvalue > 1e-3


@pytest.mark.parametrize("ties", ["first", "random", "omit"])
@pytest.mark.parametrize("overlap", [True, False])
@pytest.mark.parametrize("gaps", [True, False])
def test_pieces_and_threads_change_nothing(ties, overlap, gaps, request):
    x = np.random.default_rng(0).integers(0, 40, (2, 30_000)).astype(float)
    if gaps:
        x[0, 3000:17_000] = np.nan

    def run(data, n_jobs):
        rules = dict(overlap=overlap, ties=ties, nan_policy="omit", rng=5, n_jobs=n_jobs)
        tables = map_blocks(Windows(data, 4, 2, **rules), lambda blocks, rows: blocks.sums, 7)
        return pe.ordinal_patterns(data, 4, 2, **rules), np.concatenate(tables)

    codes, table = run(x, 1)
    for row in range(2):
        kept = codes[row][codes[row] >= 0]
        blocks = np.split(kept, len(kept) * np.arange(1, 7) // 7)
        assert np.array_equal(table[row], [np.bincount(b, minlength=24) for b in blocks])
    request.getfixturevalue("small_pieces")
    for data in (x, x.astype(">f8")):
        again = run(data, 3)
        assert np.array_equal(again[0], codes) and np.array_equal(again[1], table)


@pytest.mark.parametrize("order", [3, 10])
def test_no_pattern_crosses_a_segment_of_a_reader(order, small_pieces):
    x = np.random.default_rng(0).normal(size=(3, 20_000))
    segments = [(0, 9000), (9000, 9002), (9500, 9600), (12_000, 20_000)]

    class Lazy(Reader):
        shape = x.shape

        def read(self, rows, start, stop):
            return x[rows, start:stop]

    parts = [pe.ordinal_patterns(x[1, a:b], order) for a, b in segments if b - a > order]
    windows = Windows(Lazy(), order, segments=segments)
    assert encode(windows, slice(1, 2))[0].tolist() == [*parts[0], -1, *parts[1], -1, *parts[2]]
    tables = map_blocks(windows, lambda blocks, rows: list(blocks.sums), 10, cut_by="segment")
    for block, part in zip(sum(tables, [])[1], parts, strict=True):
        assert sorted(block[block > 0]) == sorted(Counter(part.tolist()).values())


@pytest.mark.parametrize("dtype", ["f4", "i2", ">i2"])
def test_memory_mapped_input_is_not_copied_whole(dtype, tmp_path):
    x = np.random.default_rng(0).integers(0, 30_000, 12_000_000).astype(dtype)
    np.save(tmp_path / "x.npy", x)
    mapped = np.load(tmp_path / "x.npy", mmap_mode="r")
    expected = pe.entropy_interval(x, 4).entropy
    tracemalloc.start()
    found = pe.entropy_interval(mapped, 4, n_jobs=1).entropy
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == expected and peak < x.nbytes / 4


def test_units():
    x = np.random.default_rng(0).normal(size=500)
    h = pe.permutation_entropy(x)
    assert pe.permutation_entropy(x, normalize=False) == pytest.approx(h * math.log2(6))
    assert pe.permutation_entropy(x, normalize=False, base=math.e) == pytest.approx(h * math.log(6))
    assert pe.permutation_entropy(np.arange(10_000)) == 0
