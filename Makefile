PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test bench install-check

run: .venv/.runtime
	$(BIN)/python -m harness experiment=sqsts_mm1 $(ARGS)

test: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy
	$(BIN)/pytest -q -n 2 $(ARGS)
	$(BIN)/python -m harness check

bench: .venv/.dev
	$(BIN)/pytest -q tests/benchmarks -o addopts=--import-mode=importlib --benchmark-columns=min $(ARGS)

install-check: .venv/.dev
	$(BIN)/python tests/install_check.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[dev,dask,excel,peers]"
	touch $@ .venv/.runtime
