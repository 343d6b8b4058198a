PYTHON ?= python3
VENV ?= .venv
# Recipes name their tools in full, since the make of macOS does not search an exported PATH.
# It is exported for the scripts, which start tools of their own.
BIN := $(VENV)/bin
export PATH := $(abspath $(BIN)):$(PATH)
# Without compiled modules, every notebook would spend seconds on its imports.
unexport PYTHONDONTWRITEBYTECODE
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python
USABLE := $(VENV)/.usable
READY := $(VENV)/.ready

.PHONY: demo test lab export outputs docs readme lint bench calibrate
.PHONY: test-notebooks test-package test-browser test-install test-lowest

demo: $(USABLE)  ## Entropy with intervals on real EEG; saves a figure
	$(BIN)/pe-uncertainty demo

test: lint test-notebooks test-package  ## Every check that needs no browser

lab: $(READY)  ## Open the notebooks in JupyterLab
	$(BIN)/jupyter lab nbs

export: $(READY)  ## Write the package from the notebooks
	$(BIN)/ruff format --quiet
	$(BIN)/nbdev-export
	$(BIN)/python scripts/clean_notebooks.py

outputs: $(READY)  ## Save the outputs of the stale pages again, or of those in PAGES="nbs/..."
	$(BIN)/python scripts/run_notebooks.py --save $(PAGES)

docs: $(READY)  ## Render the site into _docs/ and check its links
	$(BIN)/python scripts/build_site.py
	$(BIN)/python scripts/check_links.py _docs

readme: $(READY)  ## Write README.md from nbs/index.ipynb
	$(BIN)/python scripts/write_readme.py

lint: $(READY)
	$(BIN)/python scripts/check_sync.py
	$(BIN)/python scripts/write_readme.py --check
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

test-notebooks: $(READY)  ## Run every notebook, and compare the users' pages with their saved text
	$(BIN)/python scripts/run_notebooks.py $(PAGES)

test-package: $(READY)
	$(BIN)/pytest -q -n 2

test-browser: docs  ## Move every explorer in the chromium on PATH
	$(BIN)/pytest -q -m browser tests/widgets tests/site

test-install: $(READY)  ## Install the last commit in clean environments and run the demo
	bash tests/install.sh

test-lowest: $(READY)  ## Test reading, pe.eeg and the explorers on the lowest versions in settings.ini
	bash tests/lowest.sh

scripts = $(basename $(wildcard benchmarks/$(1)/[a-z]*.py))
TIMINGS := $(call scripts,timings)
STUDIES := $(call scripts,studies)
.PHONY: $(TIMINGS) $(STUDIES)

bench: $(TIMINGS)  ## Measure time and memory, into benchmarks/results/

calibrate: $(STUDIES)  ## Repeat the calibration studies, into benchmarks/results/; -j helps

# With a folder of data, this study takes the subjects that are there, as the others do.
benchmarks/studies/real_eeg: FLAGS = $(if $(PE_UNCERTAINTY_DATA),--local)

$(TIMINGS) $(STUDIES): $(READY)
	$(BIN)/python -m $(subst /,.,$@) $(FLAGS)

$(BIN)/uv:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet uv

# The package alone, with the newest releases that have wheels for this machine.
$(USABLE): settings.ini setup.py pyproject.toml | $(BIN)/uv
	$(INSTALL) --only-binary :all: --no-binary pe-uncertainty --prerelease disallow -e .
	touch $@

$(READY): settings.ini setup.py pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) -c constraints.txt -e ".[dev]"
	touch $(USABLE) $@
