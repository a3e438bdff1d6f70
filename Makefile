PYTHON ?= python3
VENV   ?= .venv
BIN    := $(VENV)/bin
PIP    := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: figure7 install test test-browser test-package lint benchmark results notebooks pictures

figure7: install  ## Reproduce Figure 7 into results/figure7
	$(BIN)/ciaxioms study figure7 $(ARGS)

install: $(VENV)/.installed  ## Put the ciaxioms command in .venv/bin

test: $(VENV)/.developing
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal $(ARGS)

test-browser: $(VENV)/.developing  ## Needs Chromium on the PATH, or in CHROMIUM
	$(BIN)/pytest -q tests/browser/test_*.py $(ARGS)

test-package: $(VENV)/.developing  ## ARGS="wheel sdist git" tries all three
	$(BIN)/python .ci/check_package.py $(or $(ARGS),wheel)

results: install  ## Store the finished studies of results/ with their specs
	for spec in studies/*.toml; do \
		name=$$(basename $$spec .toml); test -f results/$$name/report.md || continue; \
		rm -rf studies/results/$$name; mkdir -p studies/results/$$name; \
		cp results/$$name/*.svg results/$$name/*.csv results/$$name/*.md results/$$name/*.json \
			studies/results/$$name; \
		gzip -9n studies/results/$$name/runs.csv; \
	done

notebooks: $(VENV)/.developing  ## Make the course's notebooks and pictures from its pages
	$(BIN)/python docs/course/notebooks.py

pictures: install  ## Draw those of docs/theorem.md
	$(BIN)/python docs/theorem_pictures.py

lint: $(VENV)/.developing
	$(BIN)/ruff check . .ci
	$(BIN)/ruff format --check . .ci
	$(BIN)/mypy

benchmark: $(VENV)/.developing
	$(PIP) --editable '.[peers]'
	$(BIN)/python -m benchmarks $(ARGS)

# The last file has the version, which an install records.
$(VENV)/.installed: pyproject.toml constraints.txt ciaxioms/__init__.py
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"ciaxioms needs Python 3.11 or later: run make with PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(PIP) --editable .
	@touch $@

$(VENV)/.developing: $(VENV)/.installed
	$(PIP) --editable '.[dev]'
	@touch $@
