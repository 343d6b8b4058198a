#!/usr/bin/env bash
# Install from a wheel and from git, each in a clean environment, and run the main job elsewhere.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH
cd "$scratch"

git clone --quiet "$root" source
uv build --quiet --out-dir dist source

# The wheel, which is built from the sdist, has classifiers and no link into the repository.
python -m zipfile --extract dist/*.whl wheel
grep -q '^Classifier: ' wheel/*.dist-info/METADATA
grep -q 'the first tutorial' wheel/*.dist-info/METADATA
if grep '](nbs/' wheel/*.dist-info/METADATA; then exit 1; fi

for package in dist/*.whl "git+file://$root"; do
  rm -rf env lessons ./*.png
  uv venv --quiet --python "$(command -v python)" env
  uv pip install --quiet --python env/bin/python "$package"
  NUMBA_CACHE_DIR="$scratch/cache" env/bin/pe-uncertainty demo > table.txt
  grep -q PG3 table.txt
  ls ./*.png > /dev/null
  env/bin/pe-uncertainty course lessons > /dev/null
  grep -q check_exercise lessons/04_bootstrap.ipynb
  ls lessons/tutorials/first_five_minutes.ipynb > /dev/null
  echo "installed and ran: ${package##*/}"
done
