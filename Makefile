PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: run check test lint debian-chromium chromium compile-search compile-others

# Without saved bytecode, each process that a test starts would compile all its imports again.
unexport PYTHONDONTWRITEBYTECODE

run: $(VENV)/installed
	$(BIN)/ocsg app $(ARGS)

# Lint and tests, with two steps at a time where each needs only one core. Python compiles the few
# installed modules that are used, so pip need not compile them all.
check:
	PIP_COMPILE=false $(MAKE) --no-print-directory --jobs 2 $(VENV)/installed-dev debian-chromium
	$(MAKE) --no-print-directory test WHILE_COMPILING=lint

test: $(VENV)/installed-dev
	$(MAKE) --no-print-directory --jobs 3 compile-search compile-others $(WHILE_COMPILING) chromium
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(ARGS)

debian-chromium:
	$(PYTHON) -m tests.support.chromium --debian-only

chromium:
	$(BIN)/python -m tests.support.chromium

# Two halves that share few kernels, so that both cores compile.
compile-search:
	$(BIN)/python -m ocsg.ui.server.warm_up search exact greedy

compile-others:
	$(BIN)/python -m ocsg.ui.server.warm_up de random virtual-coalition continuous-swarm own

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	@echo "Installing the dependencies; the first time takes a few minutes."
	$(BIN)/python -m pip install --quiet -e .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	@echo "Installing the dependencies; the first time takes a few minutes."
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@ $(VENV)/installed
