"""The measures of coupling against other packages' values and against their definitions."""

import math
import tracemalloc
from collections import Counter

import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.dependence import estimation, symbols
from pe_uncertainty.dependence.measures import COUPLINGS

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def estimate(*args, **options):
    return pe.connectivity(*args, n_surrogates=0, **options).estimate


@pytest.fixture(scope="module")
def occipital(data_dir):
    """A minute of O1 and O2 with eyes closed, in whole microvolts."""
    raw = mne.io.read_raw_edf(data_dir / "eegmmidb" / "S001R02.edf", verbose="error")
    return np.round(1e6 * raw.get_data(["O1..", "O2.."], 0, 9600))


def test_mne_connectivity_values(occipital):
    assert estimate(*occipital, "wsmi", 3, 2) == pytest.approx(-0.0158005157, abs=1e-10)
    assert estimate(*occipital, "smi", 3, 2) == pytest.approx(0.1533550553, abs=1e-10)
    # Its sort is unstable at order 4, where it gives 0.039329 until the ties are removed.
    assert estimate(*occipital, "wsmi", 4, 2) == pytest.approx(0.040356, abs=1e-6)
    raw = mne.io.RawArray(occipital, mne.create_info(2, 160.0, "eeg"), verbose="error")
    filtered = pe.eeg.connectivity(raw, "wsmi", 3, 2, n_surrogates=0)
    assert filtered.estimate[0, 1] == pytest.approx(-0.0102707556, abs=1e-10)


def test_infomeasure_values(occipital):
    def nats(x, y, **options):
        return math.log(6) * estimate(x, y, "transfer_entropy", **options)

    assert nats(*occipital) == pytest.approx(0.0191807436, abs=1e-10)
    assert nats(*occipital[::-1]) == pytest.approx(0.0171517967, abs=1e-10)
    assert nats(*occipital[:, ::2]) == pytest.approx(0.0194609415, abs=1e-10)  # step_size=2
    assert nats(*occipital, delay=2) == pytest.approx(0.0193986552, abs=1e-10)
    assert nats(*occipital, delay=2, horizon=1) == pytest.approx(0.0280964909, abs=1e-10)


def test_ordinalpattern_value(occipital):
    # R takes the later of two equal values as the smaller, which is our rule upside down.
    found = pe.connectivity(*-occipital, "pattern_dependence", n_surrogates=0)
    assert found.estimate == pytest.approx(0.3761502463, abs=1e-10)
    a, b = pe.ordinal_patterns(-occipital)
    assert (np.sum(a == b), np.sum(a == 5 - b), found.n_patterns) == (5543, 1040, 9598)


def patterns(x, order, delay, ties):
    """Each window's ranks, or None if it is left out."""
    span = (order - 1) * delay + 1
    for t in range(len(x) - span + 1):
        window = x[t : t + span : delay]
        if np.isnan(window).any() or (ties == "omit" and len(set(window)) < order):
            yield None
        elif ties == "equal":
            yield tuple(np.unique(window, return_inverse=True)[1])
        else:
            yield tuple(np.argsort(np.argsort(window, kind="stable")))


def by_definition(x, y, measure, order, delay, ties, horizon):
    a, b = (list(patterns(series, order, delay, ties)) for series in (x, y))
    rows = [row for row in zip(a, b, b[horizon:], strict=False) if None not in row]
    unit = math.log({3: 13, 4: 75}[order] if ties == "equal" else math.factorial(order))

    def shares(*columns):
        seen = Counter(tuple(row[c] for c in columns) for row in rows)
        return Counter({key: count / len(rows) for key, count in seen.items()})

    def entropy(*columns):
        return -sum(p * math.log(p) for p in shares(*columns).values())

    def flipped(ranks):
        return tuple(max(ranks) - rank for rank in ranks)

    if measure == "transfer_entropy":
        return (entropy(1, 2) - entropy(1) - entropy(0, 1, 2) + entropy(0, 1)) / unit
    joint, first, second = shares(0, 1), shares(0), shares(1)
    if measure == "pattern_dependence":
        excess = []
        for partner in (tuple, flipped):
            seen = sum(joint[u, partner(u)] for (u,) in first)
            chance = sum(p * second[(partner(u),)] for (u,), p in first.items())
            excess.append(max(0, (seen - chance) / (1 - chance)))
        return excess[0] - excess[1]
    kept = [(u, v) for u, v in joint if measure == "smi" or v not in (u, flipped(u))]
    return sum(joint[u, v] * math.log(joint[u, v] / first[u,] / second[v,]) for u, v in kept) / unit


@pytest.mark.parametrize("measure", COUPLINGS)
@pytest.mark.parametrize(
    ("order", "delay", "ties", "sign"),
    [(2, 1, "first", 1), (3, 3, "omit", -1), (4, 2, "first", -1), (3, 1, "equal", 1)],
)
def test_the_definition_with_ties_and_gaps(measure, order, delay, ties, sign):
    x, y = np.round(2 * pe.simulate.coupled_ar(700, sign, lag=0, rng=0))
    x[100:110] = y[[5, 400]] = np.nan
    horizon = 5 if measure == "transfer_entropy" else None
    found = estimate(x, y, measure, order, delay, ties=ties, nan_policy="omit", horizon=horizon)
    assert found == pytest.approx(by_definition(x, y, measure, order, delay, ties, horizon or 0))


@pytest.mark.parametrize("measure", COUPLINGS)
def test_tiles_chunks_turns_and_threads_change_no_estimate(measure, monkeypatch):
    x, y = pe.simulate.coupled_ar(9000, rng=0).reshape(2, 3, 3000)
    x[0, 490:505] = np.nan
    options = {"nan_policy": "omit", "ties": "random", "n_surrogates": 19, "rng": 0, "delay": 2}
    whole = pe.connectivity(x.round(1), y, measure, **options, n_jobs=1).to_data_frame()
    threaded = pe.connectivity(x.round(1), y, measure, **options, n_jobs=3).to_data_frame()
    assert whole.equals(threaded)
    monkeypatch.setattr(symbols, "_TILE_VALUES", 1)
    monkeypatch.setattr(symbols, "_SHORTEST_TILE", 500)
    monkeypatch.setattr(estimation, "_CHUNK_WINDOWS", 700)
    monkeypatch.setattr(estimation, "_HELD_CELLS", 1)
    cut = pe.connectivity(x.round(1), y, measure, **options).to_data_frame()
    np.testing.assert_allclose(cut.drop(columns="pvalue"), whole.drop(columns="pvalue"))
    assert measure in ("wsmi", "pattern_dependence") or (cut.pvalue == 0.05).all()


def test_each_window_is_encoded_once_in_bounded_memory(monkeypatch):
    encode, encoded = symbols.encode, []

    def counting(windows, rows, aligned):
        encoded.append(windows.n_rows * windows.n_windows)
        return encode(windows, rows, aligned)

    def peak(n):
        x, y = np.random.default_rng(0).random((2, 2, n), np.float32)
        encoded.clear()
        tracemalloc.start()
        pe.connectivity(x[:, None], y, "transfer_entropy", n_surrogates=3, n_jobs=1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert sum(encoded) == 4 * (n - 2)
        return most

    monkeypatch.setattr(symbols, "encode", counting)
    assert peak(2**20) > 0.9 * peak(2**22)


def test_the_correction_is_the_plain_jackknife():
    x, y = pe.simulate.coupled_ar(2002, rng=0)
    a, b = pe.ordinal_patterns([x, y]).reshape(2, 40, 50)

    def information(kept):
        p = np.histogram2d(a[kept].ravel(), b[kept].ravel(), np.arange(7))[0] / a[kept].size
        return np.sum(p * np.log(p / np.outer(p.sum(axis=1), p.sum(axis=0)))) / np.log(6)

    without = [information(np.arange(40) != g) for g in range(40)]
    expected = 40 * information(slice(None)) - 39 * np.mean(without)
    assert pe.connectivity(x, y, "smi", n_surrogates=0).corrected == pytest.approx(expected)


def test_a_series_against_itself():
    x = pe.simulate.ar1(3000, rng=0)
    assert estimate(x, x, "smi") == pytest.approx(pe.permutation_entropy(x))
    assert estimate(x, [x, -x], "wsmi") == pytest.approx([0, 0])
    assert estimate(x, [x, -x], "pattern_dependence") == pytest.approx([1, -1])
    assert estimate(x, x, "transfer_entropy") == pytest.approx(0)
