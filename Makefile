PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test types pytest bench install-check

# pip compiles on one core, and nearly half of that time goes on the libraries' own tests.
INSTALL := $(BIN)/python -m pip install -q --no-compile
COMPILE := $(BIN)/python -W ignore -m compileall -qq -j 0 -x /tests/

run: .venv/.runtime
	$(BIN)/python -m harness experiment=sqsts_mm1 $(ARGS)

test: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(MAKE) --no-print-directory -j 2 types pytest
	$(BIN)/python -m harness check

types: .venv/.dev
	$(BIN)/mypy

# The tests start many interpreters, which should find the source compiled and share the cores.
pytest: .venv/.dev
	$(BIN)/python -m compileall -q harness procedures processes
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist worksteal $(ARGS)

bench: .venv/.dev
	$(BIN)/pytest -q tests/benchmarks -o addopts=--import-mode=importlib --benchmark-columns=min $(ARGS)

install-check: .venv/.dev
	$(BIN)/python tests/install_check.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml | $(BIN)/python
	$(INSTALL) -e .
	$(COMPILE) .venv/lib || true
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(INSTALL) -e ".[dev,dask,excel,peers]"
	$(COMPILE) .venv/lib || true
	touch $@ .venv/.runtime
