PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: run test lint chromium compile-search compile-others

run: $(VENV)/installed
	$(BIN)/ocsg app $(ARGS)

test: $(VENV)/installed-dev
	$(MAKE) --no-print-directory --jobs 3 chromium compile-search compile-others
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

chromium:
	$(BIN)/python -m tests.support.get_chromium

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
