"""Level, coverage and direction of the measures of coupling, and what a common source does."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.signal import lfilter

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._study import read_options, stream
from pe_uncertainty.dependence.measures import COUPLINGS

ALPHA = 0.05
GRID = dict(pe.simulate.CALIBRATION_PROCESSES)
TRUTH_SAMPLES = 4_000_000


def narrow(n, radius, rng):
    """A resonance at 10 Hz of 160, which forgets its phase in 1 / (1 - radius) samples."""
    burn_in = round(5 / (1 - radius))
    poles = [1, -2 * radius * np.cos(2 * np.pi / 16), radius**2]
    return lfilter([1], poles, rng.standard_normal(n + burn_in))[burn_in:]


def sine(n, noise, rng):
    """A rhythm that never forgets its phase."""
    return np.sin(0.38 * np.arange(n) + rng.uniform(0, 2 * np.pi)) + rng.normal(0, noise, n)


RHYTHMS = {
    "narrow, 0.99": partial(narrow, radius=0.99),
    "narrow, 0.999": partial(narrow, radius=0.999),
    "sine, noise 0.05": partial(sine, noise=0.05),
    "sine, noise 0.5": partial(sine, noise=0.5),
}


def driven(process, strength, n, rng, lag=3):
    """A process, and another run of it plus the first `lag` samples later."""
    x, own = process(n + lag, rng=rng), process(n, rng=rng)
    return np.array([x[lag:], own + strength * x[:-lag]])


COUPLED = {
    **{f"AR {c}": partial(pe.simulate.coupled_ar, strength=c) for c in (0.1, 0.2, 0.5, 1.0)},
    **{f"Hénon {c}": partial(pe.simulate.coupled_henon, strength=c) for c in (0.1, 0.3, 0.5)},
    **{
        f"{name} {c}": partial(driven, GRID[name], c)
        for name in ("pink", "alpha", "bursts")
        for c in (0.3, 1.0)
    },
}


def noting_warnings(call: Callable, *args, **options):
    """The result, and whether the call warned."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", pe.UncertaintyWarning)
        return call(*args, **options), float(bool(caught))


def rejections(pairs, order, delay, rng):
    """For each measure. The pairs of one call share their shifts, so there are many calls."""
    for measure in COUPLINGS:
        if measure == "transfer_entropy" and order > 3:
            continue  # Its table would be too sparse.
        options = {"n_surrogates": 19, "confidence_level": None, "rng": rng, "n_jobs": 1}
        test = partial(pe.connectivity, measure=measure, order=order, delay=delay, **options)
        found = [noting_warnings(test, *part.swapaxes(0, 1)) for part in np.array_split(pairs, 40)]
        rejected = np.mean(np.concatenate([result.pvalue for result, _ in found]) <= ALPHA)
        warned = np.mean([flag for _, flag in found])
        yield {"measure": measure, "runs": len(pairs), "rejected": rejected, "warned": warned}


def level(runs):
    for name, process in (GRID | RHYTHMS).items():
        for order, delay, n in ((3, 1, 1000), (3, 4, 4097), (4, 1, 4097)):
            rng = stream("level", name, order, delay)
            pairs = np.array([[process(n, rng=rng) for _ in "xy"] for _ in range(runs)])
            cell = {"process": name, "order": order, "delay": delay, "n": n}
            yield from (cell | row for row in rejections(pairs, order, delay, rng))


def coverage(runs):
    for name, model in COUPLED.items():
        long = model(TRUTH_SAMPLES, rng=stream("truth", name))
        for delay, n in ((1, 1000), (1, 4097), (4, 4097)):
            rng = stream("coverage", name, delay, n)
            x, y = np.stack([model(n, rng=rng) for _ in range(runs)], axis=1)
            cell = {"process": name, "order": 3, "delay": delay, "n": n, "runs": runs}
            for measure in COUPLINGS:
                estimate = partial(pe.connectivity, measure=measure, delay=delay, n_surrogates=0)
                truth, (found, warned) = estimate(*long), noting_warnings(estimate, x, y)
                rows = [(measure, truth.corrected, found.corrected, found.confidence_interval)]
                if found.net is not None:
                    rows += [("net", truth.net, found.net, found.net_interval)]
                for what, true, centre, (low, high) in rows:
                    yield cell | {
                        "measure": what,
                        "truth": true,
                        "coverage": np.mean((low <= true) & (true <= high)),
                        "too_low": np.mean(high < true),
                        "width": np.mean(high - low) / (3.92 * centre.std()),
                        "warned": warned,
                    }


def direction(runs):
    models = {"AR": pe.simulate.coupled_ar, "Hénon": pe.simulate.coupled_henon}
    for name, model in models.items():
        for strength in (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6):
            for n in (1000, 4097):
                rng = stream("direction", name, strength, n)
                x, y = np.stack([model(n, strength, rng=rng) for _ in range(runs)], axis=1)
                found = pe.connectivity(x, y, "transfer_entropy", n_surrogates=0)
                yield {"process": name, "strength": strength, "n": n, "runs": runs} | {
                    "right_sign": np.mean(found.net > 0),
                    "shown_right": np.mean(found.net_interval.low > 0),
                    "shown_wrong": np.mean(found.net_interval.high < 0),
                }


def common_source(runs):
    """Simulated EEG: a share of each channel's variance is one source's, at no lag."""
    for share_x, share_y in ((0, 0), (0.2, 0.2), (0.5, 0.5), (0.8, 0.8), (0.8, 0.2)):
        for source in ("alpha", "white"):
            rng = stream("common", share_x, share_y, source)
            kinds = (GRID["alpha"], GRID[source], GRID[source])
            drawn = np.array([[kind(4097, rng=rng) for _ in range(runs)] for kind in kinds])
            common, own_x, own_y = drawn / drawn.std(axis=(1, 2), keepdims=True)
            x = np.sqrt(share_x) * common + np.sqrt(1 - share_x) * own_x
            y = np.sqrt(share_y) * common + np.sqrt(1 - share_y) * own_y
            for measure in COUPLINGS:
                found = pe.connectivity(x, y, measure, n_surrogates=39, rng=rng)
                row = {"own": source, "share_x": share_x, "share_y": share_y, "measure": measure}
                row |= {"runs": runs, "mean": found.corrected.mean()}
                row |= {"rejected": np.mean(found.pvalue <= ALPHA)}
                if found.net is not None:
                    low, high = found.net_interval
                    row |= {"direction_shown": np.mean((low > 0) | (high < 0))}
                yield row


PARTS = {part.__name__: part for part in (level, coverage, direction, common_source)}

if __name__ == "__main__":
    options = read_options(__doc__, list(PARTS))
    for part in options.only:
        table = save(list(PARTS[part](options.runs)), f"connectivity_{part}")
        print(table.round(4).to_string(index=False))
