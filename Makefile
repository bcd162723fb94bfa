PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint bench report campaign

run: $(VENV)/.has-run
	$(BIN)/tropicheck check

test: $(VENV)/.has-test
	$(BIN)/pytest -q -n auto

lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.has-bench
	$(BIN)/python -m benchmarks

report: $(VENV)/.has-run
	$(BIN)/tropicheck check --out reports/default

# Keeps the summary alone, and so drops its line about the raw results.
campaign: $(VENV)/.has-run
	$(BIN)/tropicheck check --random 100000 --seed 1 --full
	mkdir -p reports/campaign/figures
	cp reports/latest/figures/*.svg reports/campaign/figures
	rm -rf reports/campaign/counterexamples
	cp -r reports/latest/counterexamples reports/campaign
	grep -vF '[instances.csv]' reports/latest/report.md > reports/campaign/report.md

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# Each target installs the extra of its name, and again when the dependencies change.
$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.$(if $(filter run,$*),,[$*])'
	@touch $@
