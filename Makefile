PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)
# Without compiled modules, every notebook would spend seconds on its imports.
unexport PYTHONDONTWRITEBYTECODE
READY := $(VENV)/.ready

.PHONY: demo test lab export docs readme lint bench calibrate
.PHONY: test-notebooks test-package test-browser test-install

demo: $(READY)  ## Entropy with intervals on real EEG; saves a figure
	pe-uncertainty demo

test: lint test-notebooks test-package  ## Every check that needs no browser

lab: $(READY)  ## Open the notebooks in JupyterLab
	jupyter lab nbs

export: $(READY)  ## Write the package from the notebooks
	ruff format --quiet
	nbdev-export
	python scripts/clean_notebooks.py

docs: $(READY)  ## Render the site into _docs/ and check its links
	python scripts/build_site.py
	python scripts/check_links.py _docs

readme: $(READY)  ## Write README.md from nbs/index.ipynb
	python scripts/write_readme.py

lint: $(READY)
	python scripts/check_sync.py
	python scripts/write_readme.py --check
	ruff check
	ruff format --check
	mypy

test-notebooks: $(READY)
	PE_UNCERTAINTY_QUICK=1 nbdev-test --n-workers 2

test-package: $(READY)
	pytest -q -n 2

test-browser: $(READY)  ## Move every explorer in the chromium on PATH
	pytest -q -m browser tests/widgets/test_browser.py

test-install: $(READY)  ## Install the last commit in clean environments and run the demo
	bash tests/install.sh

modules = $(subst /,.,$(basename $(wildcard benchmarks/$(1)/[a-z]*.py)))

bench: $(READY)  ## Measure time and memory, into benchmarks/results/
	set -e; for module in $(call modules,timings); do python -m $$module; done

calibrate: $(READY)  ## Repeat the calibration studies, into benchmarks/results/
	set -e; for module in $(call modules,studies); do python -m $$module; done

$(READY): settings.ini pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet uv
	$(VENV)/bin/uv pip install --quiet --python $(VENV)/bin/python -c constraints.txt -e ".[dev]"
	touch $@
