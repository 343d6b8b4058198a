"""Each public interval and test at its defaults, on the tuning processes and on a blind set.

A row is one case. Its `error` is the share of runs in which a 95% interval misses or a 5% test
rejects a true hypothesis, `warned` the share that warn, and `error_unwarned` the error among the
runs that do not.
"""

import warnings
from functools import partial

import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._processes import BLIND, LONG_MEMORY, TUNING
from benchmarks.studies._study import ALPHA, draw, read_options, stream
from pe_uncertainty.ordinal.catalogue import MEASURES

SHORT = [(3, 1, 100), (3, 1, 250), (3, 1, 500)]  # order, delay, length
USUAL = [(3, 1, 1000), (4, 1, 4097), (4, 4, 4097)]
LONG = [(4, 1, 9600), (4, 1, 48_000)]
IDEAL = 3.92  # True standard deviations in an ideal 95% interval
# What independent samples give, where a long run would only come near it.
ON_WHITE = dict.fromkeys(["complexity", "fisher"], 0) | dict.fromkeys(
    ["shannon", "renyi", "tsallis"], 1
)
N_CHANNELS, SPECIAL_RUNS = 4, 1000


def watched(function, *arguments, **options):
    """The result, and whether anything was warned of that its flags do not show."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = function(*arguments, n_jobs=1, **options)
    shown = pe.CalibrationWarning if hasattr(result, "flags") else ()
    return result, any(not issubclass(warning.category, shown) for warning in caught)


def rates(wrong, warned, **others):
    warned = np.broadcast_to(warned, wrong.shape)
    quiet = np.mean(wrong[~warned]) if not warned.all() else np.nan
    shares = {"error": wrong.mean(), "warned": warned.mean(), "error_unwarned": quiet}
    return {"runs": len(wrong)} | shares | others


def interval(truth, function, *arguments, **options):
    found, warned = watched(function, *arguments, **options)
    low, high = found.confidence_interval
    missed = (truth < low - 1e-12) | (high + 1e-12 < truth)
    width = np.mean(high - low) / (IDEAL * found.estimate.std())
    return rates(missed.ravel(), (found.flags != "").ravel() | warned, width=width)


def comparison(x, y, *arguments, **options):
    found, warned = watched(pe.compare_entropy, x, y, *arguments, **options)
    return rates(found.pvalue <= ALPHA, (found.flags != "") | warned)


def band(truth, x, order, window):
    """A band of frames that are not steadied. It warns when a tenth of them are flagged."""
    options = {"window": window, "step": window // 4, "simultaneous": True, "method": "adaptive"}
    found, warned = watched(pe.rolling_entropy, x, order, **options)
    low, high = found.confidence_interval
    missed = ((truth < low - 1e-12) | (high + 1e-12 < truth)).any(axis=1)
    return rates(missed, (np.mean(found.flags != "", axis=1) >= 0.1) | warned)


def one_by_one(function, series, is_wrong, **options):
    outcomes = []
    for x in series:
        with warnings.catch_warnings(record=True, action="always") as caught:
            outcomes.append((is_wrong(function(x, n_jobs=1, **options)), bool(caught)))
    return rates(*np.array(outcomes).T)


def rejects(result):
    return result.pvalue <= ALPHA


def population(name, process):
    """Samples whose plug-in values stand for the truth. Long memory needs many separate runs."""
    if name in LONG_MEMORY:
        return draw(process, 600, 5000, name, "truth").ravel()
    return process(3_000_000, rng=stream(name, "truth"))


def true_value(name, long, order, delay=1, measure="shannon", **options):
    if name == "white" and measure in ON_WHITE:
        return ON_WHITE[measure]
    options |= {"measure": measure, "method": "jackknife", "n_jobs": 1}
    return pe.entropy_interval(long, order, delay, **options).estimate


def of_shannon(name, long, x, big):
    for order, delay, n in SHORT + USUAL + LONG:
        runs = np.ascontiguousarray((x if n <= x.shape[1] else big)[:, :n])
        truth, others = true_value(name, long, order, delay), np.roll(runs, 1, axis=0)
        case = {"order": order, "delay": delay, "length": n}
        for method in ("auto", "long_memory"):
            label, options = (
                f" ({method})" * (method != "auto"),
                {"order": order, "delay": delay, "method": method},
            )
            yield (
                f"entropy_interval{label}",
                case,
                interval(truth, pe.entropy_interval, runs, **options),
            )
            yield f"compare_entropy{label}", case, comparison(runs, others, **options)
    longer = np.roll(big[:, :20_000], 1, axis=0)[np.arange(len(x)) % len(big)]
    case = {"order": 3, "length": 1000}
    yield "compare_entropy (against 20,000)", case, comparison(x[:, :1000], longer)
    for order, window in ((3, 1000), (4, 4000)):
        found = band(true_value(name, long, order), big[:, : 10 * window], order, window)
        yield "rolling_entropy (simultaneous)", {"order": order, "length": window}, found


def of_other_measures(name, long, x):
    for order, _, n in USUAL[:2]:
        runs, case = x[: len(x) // 2, :n].copy(), {"order": order, "length": n}
        for measure, entry in MEASURES.items():
            if entry.is_shannon or entry.order not in (None, order):
                continue
            truth = true_value(name, long, order, measure=measure)
            found = interval(truth, pe.measure_interval, runs, measure, order)
            yield "measure_interval", case | {"measure": measure}, found
            found = comparison(runs, np.roll(runs, 1, axis=0), order, measure=measure)
            yield "compare_entropy (other measures)", case | {"measure": measure}, found
        for label, weight in (("nearly equal", 0.02), ("unequal", 0.5)):
            y, far = (s[..., 1:] + weight * s[..., :-1] for s in (x[-len(runs) :, :n], long))
            truth = pe.jensen_shannon_distance(long, far, order)
            found = interval(truth, pe.measure_interval, runs, "jensen_shannon", order, y=y)
            yield "measure_interval (two series)", case | {"measure": label}, found


def of_channels(name, long, x):
    """Channels that share four fifths of their variance, and sets of independent series."""
    order, _, n = USUAL[1]
    case, sources = {"order": order, "length": n}, x[:, :n]
    channels = np.stack([2 * sources + np.roll(sources, k + 1, axis=0) for k in range(2)], axis=1)
    yield "compare_entropy (paired)", case, comparison(*channels.swapaxes(0, 1), order, paired=True)
    truth = true_value(name, 2 * long + np.roll(long, len(long) // 2), order)
    yield "pooled_entropy", case, interval(truth, pe.pooled_entropy, channels, order)
    scan = partial(pe.entropy_scan, order=order, scales=[4], refined=True)
    truth = scan(long, n_jobs=1).estimate.item()
    yield "entropy_scan (refined)", case, interval(truth, scan, sources)
    sets = sources[: len(sources) // N_CHANNELS * N_CHANNELS].reshape(-1, N_CHANNELS, n)
    found = one_by_one(pe.compare_pairs, sets, lambda result: result.significant.any(), order=order)
    yield "compare_pairs", case, found


def of_stationarity(x):
    for window in (250, 1000):
        options = {"order": 4, "window": window, "n_resamples": 19, "rng": stream("deals")}
        found = one_by_one(pe.stationarity_test, x[: len(x) // 3], rejects, **options)
        yield "stationarity_test", {"order": 4, "length": window}, found


def of_process(name, process, runs):
    long = population(name, process)
    x, big = draw(process, runs, 4097, name), draw(process, runs // 2, 48_000, name, "long")
    yield from of_shannon(name, long, x, big)
    long = long if name in LONG_MEMORY else long[:1_000_000]  # Enough for short runs
    yield from of_other_measures(name, long, x)
    yield from of_channels(name, long, x)
    yield from of_stationarity(x)


def special_cases(runs):
    """Cases that need a process or an option of their own."""
    for step in (1 / 3, 0.26):
        name, process = f"coarse, step {step:.2f}", partial(pe.simulate.coarse, step=step)
        long, x = population(name, process), draw(process, runs, 5000, name)
        for ties, order in (("omit", 3), ("omit", 4), ("equal", 3), ("random", 3)):
            truth = true_value(name, long, order, ties=ties, rng=0)
            found = interval(truth, pe.entropy_interval, x, order, ties=ties, rng=0)
            yield name, f"entropy_interval (ties={ties})", {"order": order, "length": 5000}, found

    for name in ("oversampled", "spindles"):
        truth = true_value(name, population(name, TUNING[name]), 4, measure="weighted")
        x, case = draw(TUNING[name], runs, 2000, name), {"order": 4, "length": 2000}
        found = interval(truth, pe.measure_interval, x, "weighted", 4)
        yield name, "measure_interval", case | {"measure": "weighted"}, found

    # A rhythm that is strong in one channel while it is weak in the other.
    slow = np.exp(0.141 * draw(partial(pe.simulate.ar1, phi=0.99), runs, 4097, "turns"))
    x, y = (
        draw(partial(pe.simulate.eeg, amplitude=0), runs, 4097, "background", power)
        + slow**power * draw(pe.simulate.eeg, runs, 4097, "rhythm", power)
        for power in (1, -1)
    )
    found = comparison(x, y, 4, paired=True)
    yield "alternating alpha", "compare_entropy (paired)", {"order": 4, "length": 4097}, found

    for name, x in {
        "white": stream("white").normal(size=(runs, 300)),
        "dice": stream("dice").integers(6, size=(runs, 300)),
    }.items():
        found = pe.independence_test(x, n_resamples=19, rng=0, n_jobs=1)
        yield name, "independence_test", {"order": 3, "length": 300}, rates(rejects(found), False)


def rows_of(part, runs):
    if part == "special":
        yield from special_cases(SPECIAL_RUNS)
        return
    for name, process in {"tuning": TUNING, "blind": BLIND}[part].items():
        yield from ((name, *row) for row in of_process(name, process, runs))
        print(name, flush=True)


def main():
    options = read_options(__doc__, ["tuning", "special", "blind"], runs=600)
    for part in options.only:
        rows = []
        for name, call, case, found in rows_of(part, options.runs):
            rows.append(
                {"call": call, "process": name, "measure": "shannon", "delay": 1} | case | found
            )
            if call == "stationarity_test":  # The last of each process
                save(rows, f"calibration_{part}")
        save(rows, f"calibration_{part}")


if __name__ == "__main__":
    main()
