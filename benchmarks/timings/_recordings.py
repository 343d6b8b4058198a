"""Made-up EDF files, and the plain loop over MNE and antropy that reads them."""

import antropy
import edfio
import mne
import numpy as np

import pe_uncertainty as pe

SFREQ = 256
STEPS_PER_SD = 300  # Of the digitiser, which leaves about as many ties as real EEG has


def write_edf(path, n_channels, hours, seed=0):
    """Simulated EEG in 16 bits, with an annotation. Each channel is one series, shifted."""
    x = pe.simulate.eeg(round(3600 * SFREQ * hours), sfreq=SFREQ, rng=seed)
    digital = np.round(STEPS_PER_SD * x / x.std()).astype(np.int16)
    signals = [
        edfio.EdfSignal.from_digital(
            np.roll(digital, 7919 * j),
            SFREQ,
            label=name,
            physical_dimension="uV",
            physical_range=(-3276.8, 3276.7),
        )
        for j, name in enumerate(
            mne.channels.make_standard_montage("biosemi64").ch_names[:n_channels]
        )
    ]
    edfio.Edf(signals, annotations=[edfio.EdfAnnotation(1, 10, "lights off")]).write(path)
    return path


def read_bytes(*paths):
    room = bytearray(2**22)
    for path in paths:
        with path.open("rb", buffering=0) as file:
            while file.readinto(room):
                pass


def by_peers(path, order):
    """The entropy of each channel, with no interval and no check."""
    data = mne.io.read_raw_edf(path, preload=True, verbose="error").get_data()
    return [antropy.perm_entropy(channel, order, normalize=True) for channel in data]
