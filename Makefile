# Each target makes the virtual environment if it is missing.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
READY = $(VENV)/.ready

.PHONY: tables figures test lint bench

tables: $(READY)
	@$(BIN)/mamiso table all --out tables
	@$(BIN)/mamiso table 2

figures: $(READY)
	$(BIN)/mamiso figure all --out tables

docs/errata.md: $(READY) compare/paper/errata.py $(wildcard render/views/*.py)
	$(BIN)/mamiso errata --format markdown > $@.new && mv $@.new $@

test: $(READY)
	$(BIN)/pytest -q -n auto

# mypy finds the package through a link named mamiso, in a scratch folder.
lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	scratch=$$(mktemp -d) && trap 'rm -r "$$scratch"' EXIT && ln -s "$(CURDIR)" "$$scratch/mamiso" && \
	mypy="$$(cd "$(BIN)" && pwd)/mypy" && cd "$$scratch" && \
	"$$mypy" --config-file mamiso/pyproject.toml --cache-dir "$(CURDIR)/.mypy_cache" -p mamiso

bench: $(READY)
	$(BIN)/python benchmarks/run.py

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@touch $@
