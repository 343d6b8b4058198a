"""Series that span many chunks and pieces, against plain NumPy."""

import tracemalloc

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.ordinal import pieces
from pe_uncertainty.ordinal.catalogue import MEASURES
from pe_uncertainty.ordinal.counting import map_blocks
from pe_uncertainty.ordinal.encoding import encode
from pe_uncertainty.ordinal.kernels import KEPT, MISSING, TIED
from pe_uncertainty.ordinal.survey import survey_ranges
from pe_uncertainty.ordinal.windows import Windows

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def rough(n, seed=0):
    """Ties, clipping, a flat stretch, scattered NaNs and a long gap."""
    rng = np.random.default_rng(seed)
    x = np.round(3 * pe.simulate.ar1(n, 0.9, rng=rng)).clip(-12, 12)
    x[n // 3 : n // 3 + 200] = 1
    x[rng.random(n) < 0.002] = np.nan
    x[n // 2 : n // 2 + n // 7] = np.nan
    return x


def plain_codes(windows):
    order = windows.shape[1]
    digits = [(windows[:, i:] < windows[:, [i]]).sum(axis=1) for i in range(order)]
    return np.ravel_multi_index(digits, range(order, 0, -1))


@pytest.mark.parametrize(("order", "delay"), [(2, 1), (3, 1), (4, 1), (4, 70), (6, 2)])
@pytest.mark.parametrize("ties", ["first", "omit"])
@pytest.mark.parametrize(("n_blocks", "cut_by"), [(1, "kept"), (7, "kept"), (7, "time")])
def test_block_sums(monkeypatch, order, delay, ties, n_blocks, cut_by):
    monkeypatch.setattr(pieces, "_PIECE_CELLS", 5000)
    x = rough(50_001)
    windows = sliding_window_view(x, (order - 1) * delay + 1)[:, ::delay]
    kept = ~np.isnan(windows).any(axis=1)
    if ties == "omit":
        kept &= (np.diff(np.sort(windows)) != 0).all(axis=1)
    places, n = (
        (np.arange(kept.sum()), kept.sum())
        if cut_by == "kept"
        else (np.flatnonzero(kept), len(kept))
    )
    block = (n * np.arange(n_blocks + 1) // n_blocks).searchsorted(places, "right") - 1

    source = Windows(x, order, delay, ties=ties, nan_policy="omit", n_jobs=2)
    (found,) = map_blocks(source, lambda blocks, rows: blocks.sums[0], n_blocks, cut_by=cut_by)
    expected = np.zeros_like(found)
    np.add.at(expected, (block, plain_codes(windows[kept])), 1)
    assert (found == expected).all() and source.quality_counts[0, KEPT] == kept.sum()


def test_weights_do_not_depend_on_the_threads(monkeypatch):
    monkeypatch.setattr(pieces, "_PIECE_CELLS", 5000)
    x = rough(50_001)
    windows = sliding_window_view(x, 7)[:, ::2]
    windows = windows[~np.isnan(windows).any(axis=1)]
    expected = stats.entropy(np.bincount(plain_codes(windows), windows.var(axis=1)), base=24)
    one, two = (pe.weighted_entropy(x, 4, 2, nan_policy="omit", n_jobs=n) for n in (1, 2))
    assert one == two == pytest.approx(expected, rel=1e-12)


def test_overlapping_frames_are_surveyed_as_if_each_stood_alone():
    x, rng = np.array([rough(9000, seed) for seed in range(2)]), np.random.default_rng(0)
    starts = rng.integers(0, 6000, 60)
    ranges = np.column_stack([np.arange(60) % 2, starts, starts + rng.integers(7, 3000, 60)])
    found = survey_ranges(Windows(x, 4, 2, nan_policy="omit"), ranges, np.arange(60), 60)
    for notes, (row, start, stop) in zip(found, ranges, strict=True):
        alone = Windows(x[row, start:stop], 4, 2, nan_policy="omit", survey=True)
        encode(alone, slice(0, 1))
        assert (notes[MISSING] > 0) == (alone.quality_counts[0, MISSING] > 0)
        assert (np.delete(notes - alone.quality_counts[0], [MISSING, KEPT, TIED]) == 0).all()


@pytest.mark.parametrize("measure", MEASURES)
def test_memory_is_flat_with_length(monkeypatch, measure):
    monkeypatch.setattr(pieces, "_PIECE_CELLS", 2**12)
    x, peaks = np.random.default_rng(0).normal(size=2**19), []
    for n in (2**16, 2**16, 2**19):  # The first call compiles.
        tracemalloc.start()
        pe.entropy_interval(x[:n], measure=measure, n_jobs=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] - peaks[1] < (2**19 - 2**16) / 4  # A quarter of a byte for each further sample


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
@pytest.mark.parametrize("order", [8, 10, 12, 13])
def test_the_entropy_of_a_long_series_at_a_high_order(order):
    """Half of it falls, which gives the highest code, and some windows are left out."""
    x = np.append(np.random.default_rng(0).normal(size=20_000).cumsum(), -np.arange(20_000.0))
    x[::5000] = np.nan
    windows = sliding_window_view(x, order)
    patterns = np.argsort(windows[~np.isnan(windows).any(axis=1)])
    _, counts = np.unique(patterns, axis=0, return_counts=True)
    p = counts / counts.sum()
    found = pe.permutation_entropy(x, order, normalize=False, nan_policy="omit")
    assert found == pytest.approx(-np.sum(p * np.log2(p)), rel=len(p) * np.finfo(float).eps)
