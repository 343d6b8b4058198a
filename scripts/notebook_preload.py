"""What most notebooks load. It is loaded once, and each notebook's process is forked from that."""

import gc
import importlib
import io

from matplotlib.figure import Figure

import pe_uncertainty as pe

LIBRARIES = (
    *("execnb.shell", "nbdev.test", "nbdev.clean", "ipywidgets", "matplotlib.pyplot", "pandas"),
    *("scipy.signal", "scipy.stats", "mne.epochs", "mne.io.edf", "mne.channels", "mne.viz"),
)

for library in LIBRARIES:
    importlib.import_module(library)

# Numba sets itself up on its first call, and matplotlib on its first picture. No thread may start.
pe.entropy_interval(pe.simulate.eeg(1000, rng=0), n_jobs=1)
figure = Figure()
figure.subplots().set_title("$x$")
figure.savefig(io.BytesIO())
gc.freeze()  # Later collections skip all of this.
