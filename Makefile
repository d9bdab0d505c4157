PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: tables serve test lint docs benchmark check-pdfs setup

tables: setup
	$(BIN)/stalfactor build 2026-3

serve: setup
	$(BIN)/stalfactor serve

test: setup
	@scripts/install_chromium.sh
	@scripts/install_firefox.sh
	@# One process more than two cores, because the tests of the page often wait for their server.
	$(BIN)/pytest -q -n 3 --dist loadgroup

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: setup
	$(BIN)/python scripts/reference_pages.py

benchmark: setup
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/web.py

check-pdfs: setup
	scripts/check_pdfs.sh $(BIN)/python

setup: $(READY)
	@scripts/install_pango.sh $(BIN)/python
	@$(BIN)/python -m compileall -q src

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	touch $@
