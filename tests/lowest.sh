#!/usr/bin/env bash
# Install exactly the lowest versions that settings.ini allows, and run the tests that lean on them.
# Arguments, if there are any, go to pytest instead.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

# Without ipyevents, the workbench is tested as it is for those who have no mouse library.
grep '>=' settings.ini | grep -v -e dask -e ipyevents | sed 's/>=/==/' > "$scratch/lowest.txt"
uv venv --quiet --python "$(command -v python)" "$scratch/env"
uv pip install --quiet --python "$scratch/env/bin/python" \
  -r "$scratch/lowest.txt" -e . edfio hypothesis mne-connectivity pytest pytest-xdist statsmodels

if [ $# -eq 0 ]; then  # What leans on MNE, numba and ipywidgets; the rest is left to the main suite.
  set -- tests/io tests/core/test_machines.py tests/core/test_kernels.py \
    tests/eeg/test_{entropy,epochs,cleaning,conditions,hypnograms,faults,maps,cache}.py \
    tests/widgets/test_{explorer,workbench}.py \
    -k "not chance and not killed and not family and not share_a_cache and not renamed_private \
        and not numba_renames"
fi
# On inputs this small, optimising the kernels takes longer than it saves.
NUMBA_OPT=1 NUMBA_CACHE_DIR="$scratch/cache" "$scratch/env/bin/python" -m pytest -q -p no:cacheprovider "$@"
