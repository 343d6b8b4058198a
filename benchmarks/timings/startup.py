"""What a new process pays: the import, the first result, and compiling for the first time."""

import os
import subprocess
import sys
import tempfile

from benchmarks.saving import save

SERIES = "import numpy as np; x = np.random.default_rng(0).standard_normal(4097)"
ENTROPY = "import pe_uncertainty as pe; pe.permutation_entropy(x, 4)"
INTERVAL = "import pe_uncertainty as pe; pe.entropy_interval(x, 4)"
LOOP = "import pe_uncertainty as pe; [pe.entropy_interval(x, 4) for _ in range(100)]"
CASES = {
    "import pe_uncertainty": "import pe_uncertainty",
    "First entropy, kernels cached": ENTROPY,
    "First default interval, kernels cached": INTERVAL,
    "Importing antropy and calling it once": "import antropy; antropy.perm_entropy(x, 4)",
}


def seconds(code, **environment):
    """The time of `code` in a new process that has already imported numpy."""
    timed = (
        f"{SERIES}; import time; t = time.perf_counter(); {code}; print(time.perf_counter() - t)"
    )
    done = subprocess.run(
        [sys.executable, "-c", timed], env=os.environ | environment, capture_output=True, check=True
    )
    return float(done.stdout)


def uncached(code):
    with tempfile.TemporaryDirectory() as empty:
        return seconds(code, NUMBA_CACHE_DIR=empty)


def main():
    seconds(LOOP)  # Fills the cache.
    times = {name: min(seconds(code) for _ in range(3)) for name, code in CASES.items()}
    times["First entropy ever, compiling"] = min(uncached(ENTROPY) for _ in range(2))
    times["First default interval ever, compiling"] = min(uncached(INTERVAL) for _ in range(2))
    times["First hundred default intervals ever, compiling"] = uncached(LOOP)
    table = save([{"work": name, "seconds": value} for name, value in times.items()], "startup")
    print(table.to_string(index=False))


if __name__ == "__main__":
    main()
