"""Permutation entropy with confidence intervals, posteriors, tests and surrogate data.

    import pe_uncertainty as pe

How sure is this number?       pe.entropy_interval, pe.measure_interval, pe.entropy_posterior
Is it different from that one? pe.compare_entropy, pe.compare_pairs, pe.change_points
What kind of process made it?  pe.classify_dynamics, pe.irreversibility_test, pe.spectral_excess
Are two series coupled?        pe.connectivity

pe.eeg asks the same of MNE objects and of files. pe.resampling has the bootstrap, permutation
tests and stable resampling for any statistic, pe.simulate and pe.datasets have series to try
them on, and pe.widgets has explorers for notebooks. Each function's help lists its parameters
and the fields of its result, with an example.
"""

from pe_uncertainty.core.advice import attach as _attach

# The public names are listed in __init__.pyi, and each loads on first use.
_load, __dir__, __all__ = _attach(__name__, __file__)


def __getattr__(name):
    if name == "__version__":
        from importlib.metadata import version

        return version(__name__)
    return _load(name)
