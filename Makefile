PYTHON ?= python3
VENV   ?= .venv
BIN    := $(VENV)/bin
PIP    := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: figure7 install test lint benchmark

figure7: install  ## Reproduce Figure 7 into results/figure7
	$(BIN)/ciaxioms study figure7 $(ARGS)

install: $(VENV)/.installed  ## Put the ciaxioms command in .venv/bin

test: $(VENV)/.developing
	$(BIN)/pytest -q -n auto $(ARGS)

lint: $(VENV)/.developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: $(VENV)/.developing
	$(PIP) --editable '.[peers]'
	$(BIN)/python -m benchmarks $(ARGS)

$(VENV)/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"ciaxioms needs Python 3.11 or later: run make with PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(PIP) --editable .
	@touch $@

$(VENV)/.developing: $(VENV)/.installed
	$(PIP) --editable '.[dev]'
	@touch $@
