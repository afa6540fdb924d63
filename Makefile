PYTHON ?= python3
BIN := .venv/bin
DEV := .[dev,dask,excel,peers]

.PHONY: run test gate lint types pytest baselines mutants bench install-check

# Modules are compiled when first imported, and the many interpreters of a run must keep the result.
unexport PYTHONDONTWRITEBYTECODE
PIP := $(BIN)/python -m pip install -q --no-compile
# uv is four times as quick as pip, but does not read pip's settings, such as a mirror.
install = ($(PIP) uv && $(BIN)/uv pip install -q --python $(BIN)/python $(1)) || $(PIP) $(1)

run: .venv/.runtime
	$(BIN)/python -m harness experiment=sqsts_mm1 $(ARGS)

# The gate starts first and with one job, so that it compiles each kernel once, before the tests'
# workers would both do so. The checkers have the other core meanwhile.
test: .venv/.dev
	$(MAKE) --no-print-directory -j 2 gate lint types pytest

gate: .venv/.dev
	$(BIN)/python -m harness check --quick --jobs 1

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo

types: .venv/.dev
	$(BIN)/mypy

# The tests start many interpreters, which must share the cores.
pytest: .venv/.dev
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist worksteal $(ARGS)

baselines: .venv/.dev
	$(BIN)/python -m tests.baselines $(ARGS)

mutants: .venv/.dev
	$(BIN)/python -m tests.mutants $(ARGS)

bench: .venv/.dev
	$(BIN)/pytest -q tests/benchmarks -o addopts=--import-mode=importlib --benchmark-columns=min $(ARGS)

install-check: .venv/.dev
	$(BIN)/python tests/install_check.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml | $(BIN)/python
	$(call install,-e .)
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(call install,-e "$(DEV)")
	touch $@ .venv/.runtime
