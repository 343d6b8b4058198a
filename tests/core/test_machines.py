"""Limits on memory, and MNE objects given to the functions for arrays."""

import os
import subprocess
import sys

import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core import limits
from pe_uncertainty.core.checks import check_memory

GB = 10**9


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_six_gigabytes_are_refused_under_a_limit_of_four():
    code = (
        "import resource, numpy as np, pe_uncertainty as pe;"
        "resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, resource.RLIM_INFINITY));"
        "pe.make_surrogates(np.sin(np.arange(10**5)), 'shuffle', n_surrogates=3750)"
    )
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, env=environment)
    assert b"ValueError" in done.stderr and b"would need 6.0 GB of memory" in done.stderr


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/", {"memory.max": GB}),
        ("0::/jobs/7", {"jobs/7/memory.max": "max", "jobs/memory.max": GB}),
        ("5:cpu:/\n4:memory:/docker/abc", {"memory/memory.limit_in_bytes": GB}),
    ],
)
def test_a_containers_limit_counts(tmp_path, monkeypatch, membership, files):
    monkeypatch.setattr(limits, "_PROC", tmp_path)
    monkeypatch.setattr(limits, "_GROUPS", tmp_path)
    (tmp_path / "cgroup").write_text(membership)
    check_memory(1.5 * GB, "It", "")
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    check_memory(0.9 * GB, "It", "")
    with pytest.raises(ValueError, match="1.5 GB of memory, and this container or job has 1.0 GB"):
        check_memory(1.5 * GB, "It", "")


@pytest.mark.parametrize(
    "call",
    [
        pe.permutation_entropy,
        pe.entropy_interval,
        pe.ordinal_patterns,
        lambda inst: pe.make_surrogates(inst, "shuffle"),
        pe.entropy_posterior,
        lambda inst: pe.compare_entropy(np.arange(900.0), inst),
        lambda inst: pe.resampling.bootstrap(inst, np.mean),
        lambda inst: pe.permutation_entropy([inst, inst]),
    ],
)
def test_an_mne_object_is_sent_to_pe_eeg(call):
    data = np.random.default_rng(0).normal(size=(2, 900))
    raw = mne.io.RawArray(data, mne.create_info(2, 100.0, "eeg"), verbose="error")
    epochs = mne.make_fixed_length_epochs(raw, 3, preload=True, verbose="error")
    for inst in (raw, epochs, epochs.average()):
        with pytest.raises(TypeError, match=r"not an MNE .* pe\.eeg\."):
            call(inst)
