"""The processes of the calibration study: those the default was tuned on, and a blind set."""

from functools import partial

import numpy as np
from scipy.signal import lfilter

import pe_uncertainty as pe

sim = pe.simulate
BURN_IN = 1000


def filtered(b, a, noise):
    return lambda n, *, rng: lfilter(b, a, noise(rng, n + BURN_IN))[BURN_IN:]


def resonance(n, period, radius, rng):
    """AR(2) with unit variance."""
    a1, a2 = 2 * radius * np.cos(2 * np.pi / period), -(radius**2)
    gain = np.sqrt((1 + a2) * ((1 - a2) ** 2 - a1**2) / (1 - a2))
    return lfilter([gain], [1, -a1, -a2], rng.normal(size=n + BURN_IN))[BURN_IN:]


def theta(n, *, rng):
    """A narrow 6 Hz rhythm at 128 Hz, in sensor noise."""
    return resonance(n, 128 / 6, 0.99, rng) + 0.2 * rng.normal(size=n)


def switching(n, *, rng):
    """Jumps between a smooth and a rough state, which last 80 samples on average."""
    state = (rng.integers(2) + np.cumsum(rng.random(n) < 1 / 80)) % 2
    return np.where(state, resonance(n, 12, 0.9, rng), 0.6 * sim.ar1(n, 0.8, rng=rng))


def sawtooth(n, *, rng):
    """A lopsided wave whose phase wanders, as the mu rhythm's does."""
    phase = rng.random() + np.cumsum(rng.normal(1 / 16, 0.01, n))
    return phase % 1 + 0.05 * rng.normal(size=n)


def blinks(n, *, rng):
    """Simulated EEG with a large slow deflection every 600 samples, on average."""
    starts = rng.random(n + 59) < 1 / 600
    return sim.eeg(n, rng=rng) + 60 * np.convolve(starts, np.hanning(60), "valid")


def volatile(n, *, rng):
    """AR(1) whose innovations have a slowly varying size."""
    size = np.exp(0.15 * sim.ar1(n + BURN_IN, 0.97, rng=rng))
    return lfilter([1], [1, -0.7], size * rng.normal(size=n + BURN_IN))[BURN_IN:]


def lasting_noise(n, *, rng):
    """A steady rhythm under muscle noise whose strength has long memory."""
    strength = np.exp(0.5 * sim.fractional_noise(n // 100 + 1, 0.75, rng=rng)).repeat(100)[:n]
    return resonance(n, 16, 0.95, rng) + 0.2 * strength * rng.normal(size=n)


HARD = {
    "oversampled": sim.oversampled,
    "spindles": sim.spindles,
    "lasting alpha": sim.lasting_alpha,
    "beta bursts": partial(sim.eeg, bursts=True, frequency=20, sfreq=250),
    "strong bursts": partial(sim.eeg, bursts=True, amplitude=2.5),
}
TUNING = dict(sim.CALIBRATION_PROCESSES) | HARD

# Written after the default's constants were fixed. Do not tune on these.
BLIND = {
    "theta": theta,
    "switching": switching,
    "sawtooth": sawtooth,
    "blinks": blinks,
    "volatile": volatile,
    "noisy Hénon": lambda n, *, rng: sim.henon(n, rng=rng) + 0.1 * rng.normal(size=n),
    "skewed MA(4)": filtered([1, 0.8, 0.6, 0.4, 0.2], [1], lambda rng, n: rng.exponential(size=n)),
    "fractional noise": partial(sim.fractional_noise, hurst=0.9),
    "lasting noise": lasting_noise,
    "lasting weak alpha": partial(sim.lasting_alpha, hurst=0.7, amplitude=0.6, sfreq=250),
}
LONG_MEMORY = ("lasting alpha", "lasting noise", "lasting weak alpha")
