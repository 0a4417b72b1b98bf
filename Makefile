# Needs Python 3.11 or later, Rust and make. Everything is installed into .venv.
PYTHON ?= python3

BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
EXTENSION := python/pgr_rs/_core.abi3.so
# Folders are listed too, so that deleting a file also rebuilds.
ENGINE_SOURCES := Cargo.toml Cargo.lock $(shell find rust -type d -o -name '*.rs' -o -name '*.toml')

export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: run install test bench clean
.DELETE_ON_ERROR:

run: install
	$(BIN)/pgr reproduce --quick -o reproduction

install: $(EXTENSION)

test: install .venv/group-test
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	cargo test --lib
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -n 2 --dist loadfile

bench: install .venv/group-bench
	$(BIN)/python benches/run.py

clean:
	rm -rf .venv target dist $(EXTENSION)

# pip installs dependency groups from 25.1 on.
.venv/created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("pgr-rs needs Python 3.11 or later; name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.1'
	@touch $@

# An editable install: a change to the Python sources needs no rebuild.
$(EXTENSION): .venv/created pyproject.toml $(ENGINE_SOURCES)
	@command -v cargo >/dev/null || { echo 'pgr-rs needs Rust; see https://rustup.rs' >&2; exit 1; }
	@echo 'Building the engine. The first build takes a few minutes.'
	$(PIP) --editable .
	@touch $@

.venv/group-%: .venv/created pyproject.toml | $(EXTENSION)
	$(PIP) --group $*
	@touch $@
