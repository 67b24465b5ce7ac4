PYTHON ?= python3
BIN := .venv/bin
# pip leaves an editable install uncompiled, and with PYTHONDONTWRITEBYTECODE set it would stay slow to start.
COMPILE := $(BIN)/python -m compileall -q ics209_tui

.PHONY: run quick test test-windows test-fldigi lint check bench picture

run: .venv/run.ready
	@$(BIN)/ics209 $(ARGS)

quick: .venv/dev.ready
	$(BIN)/pytest -n auto --dist worksteal --quick $(ARGS)

test: .venv/dev.ready
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

test-windows: .venv/dev.ready
	$(BIN)/python -m tests.windows $(ARGS)

test-fldigi: .venv/dev.ready
	$(BIN)/python -m tests.fldigi $(ARGS)

lint: .venv/dev.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: lint test

bench: .venv/dev.ready
	$(BIN)/python -m benchmarks $(ARGS)

picture: .venv/dev.ready
	$(BIN)/python -m docs.draw_picture
	$(BIN)/python -m docs.write_key_card

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.ready: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[pdf,xlsx]"
	@$(COMPILE)
	@touch $@

.venv/dev.ready: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[pdf,xlsx,test,lint]"
	@$(COMPILE)
	@touch $@ .venv/run.ready
