PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: tables test lint docs benchmark setup

tables: setup
	$(BIN)/stalfactor build
	$(BIN)/stalfactor build 2014-veal

test: setup
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: setup
	$(BIN)/python scripts/reference_pages.py

benchmark: setup
	$(BIN)/python benchmarks/run.py

setup: $(READY)
	@scripts/install_pango.sh $(BIN)/python
	@$(BIN)/python -m compileall -q src

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	touch $@
