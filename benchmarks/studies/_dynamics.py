"""Processes whose nature is known, for the studies of the tests of dynamics."""

from functools import partial

import numpy as np
from scipy.signal import butter, lfilter

from pe_uncertainty import simulate


def noisy(model, level):
    return lambda n, *, rng: simulate.add_noise(model(n, rng=rng), level, rng=rng)


def through(model, function):
    return lambda n, *, rng: function(model(n, rng=rng))


def cycle(n, *, period=32.04, jitter=0.0, rng):
    """A cubed sine, whose phase takes random steps of size `jitter`."""
    drift = rng.uniform(0, 7) + np.cumsum(jitter * rng.standard_normal(n))
    return np.sin(2 * np.pi * np.arange(n) / period + drift) ** 3


def low_passed_garch(n, *, rng):
    """GARCH through the filter of the simulated EEG."""
    return lfilter(*butter(4, 40, fs=173.61), simulate.garch(n + 200, rng=rng))[200:]


PROCESSES = {
    "white noise": simulate.white_noise,
    "AR(1)": simulate.ar1,
    "AR(1), squared": through(simulate.ar1, np.square),
    "pink noise": simulate.CALIBRATION_PROCESSES["pink"],
    "random walk": simulate.random_walk,
    "EEG": simulate.eeg,
    "EEG with bursts": partial(simulate.eeg, bursts=True),
    "EEG at 500 Hz": partial(simulate.eeg, sfreq=500),
    "EEG, exponentiated": through(simulate.eeg, lambda x: np.exp(x / 8)),
    "EEG, rounded": through(simulate.eeg, np.round),
    "strong alpha": partial(simulate.eeg, amplitude=4),
    "GARCH": simulate.garch,
    "low-passed GARCH": low_passed_garch,
    "noise-induced order": simulate.noise_induced_order,
    "noisy cycle": noisy(cycle, 0.2),
    "cycle with jitter": noisy(partial(cycle, jitter=0.05), 0.2),
    "fast cycle": noisy(partial(cycle, period=6.3), 0.05),
    "logistic": simulate.logistic,
    "logistic, 5% noise": noisy(simulate.logistic, 0.05),
    "logistic, 30% noise": noisy(simulate.logistic, 0.3),
    "Hénon": simulate.henon,
    "Hénon, 5% noise": noisy(simulate.henon, 0.05),
    "Lorenz": simulate.lorenz,
    "Rössler": simulate.rossler,
    "Rössler, 5% noise": noisy(simulate.rossler, 0.05),
}
