# Needs Python 3.11 or later, Rust and make. Everything is installed into .venv.
PYTHON ?= python3
MINUTES ?= 10

OTHER_TARGETS := aarch64-unknown-linux-gnu x86_64-pc-windows-gnu aarch64-apple-darwin
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
EXTENSION := python/pgr_rs/_core.abi3.so
# Folders are listed too, so that deleting a file also rebuilds.
ENGINE_SOURCES := Cargo.toml Cargo.lock $(shell find rust -type d -o -name '*.rs' -o -name '*.toml')

export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: run install test test-browser test-fresh test-oldest test-arm test-windows lint-platforms docs bench clean
.DELETE_ON_ERROR:

run: install
	$(BIN)/pgr simulate --b 25 --c0 0.3 --realizations 10 --seed 1
	@echo
	$(BIN)/python docs/example_mesh.py example
	$(BIN)/pgr recruit example/meshviewer.json --routing cost --demand gateways --budget 25 \
		--agreed example/yes.txt --refusers example/no.txt --robust --seed 1 -o example/advice.html
	@echo; echo "Open example/advice.html. '$(BIN)/pgr reproduce -o paper' redoes the paper."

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

# The advice's page and the notebook's widget in a real browser.
# It needs Chromium, on the path or named by CHROMIUM.
test-browser: install .venv/group-browser
	$(BIN)/pytest tests/browser/*_in_chromium.py

# All property tests, with a new seed for each pass, until MINUTES are over or one fails.
# SEED=... repeats the first pass.
test-fresh: install .venv/group-test
	@end=$$(($$(date +%s) + 60 * $(MINUTES))); seed=$(SEED); \
	while :; do \
		seed=$${seed:-$$($(BIN)/python -c 'import secrets; print(secrets.randbits(32))')}; \
		echo "SEED=$$seed"; \
		PROPTEST_RNG_SEED=$$seed cargo test --lib --quiet \
			&& $(BIN)/pytest -q -n 2 -m hypothesis --hypothesis-seed=$$seed \
			|| { echo "To see it again: make test-fresh SEED=$$seed MINUTES=0"; exit 1; }; \
		[ $$(date +%s) -lt $$end ] || break; \
		seed=; \
	done

# Use Python 3.11: some of the oldest releases do not exist for later ones.
test-oldest: install .venv-oldest/created
	.venv-oldest/bin/pytest -n 2 --dist loadfile

# Cross-built, under qemu-user or Wine: see docs/platforms.md. ARGS=... goes to pytest.
test-arm test-windows: test-%: .venv/group-platforms
	$(BIN)/python tests/platforms/emulate.py $* $(ARGS)

# Some of the engine's code is compiled only for another processor or system.
lint-platforms:
	rustup target add $(OTHER_TARGETS)
	cargo clippy --package pgr-core --lib $(OTHER_TARGETS:%=--target %) -- -D warnings

# The manual as a site. It is built afresh, because Sphinx checks only the pages that it reads again.
docs: install .venv/group-docs
	rm -rf site
	$(BIN)/sphinx-build -M html . site --conf-dir docs --fail-on-warning --quiet
	@echo "Open site/html/index.html."

bench: install .venv/group-bench
	$(BIN)/python benches/run.py

clean:
	rm -rf .venv .venv-oldest target dist site $(EXTENSION)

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

# This group needs no engine for the machine that it runs on.
.venv/group-platforms: .venv/created pyproject.toml
	$(PIP) --group platforms
	@touch $@

# Every dependency at its lower bound. A path file lends it the sources and the engine of .venv.
.venv-oldest/created: .venv/created pyproject.toml tests/helpers/floors.py
	$(BIN)/python -m venv --clear $(@D)
	$(BIN)/python tests/helpers/floors.py > $(@D)/floors.txt
	$(BIN)/python -m pip --python $(@D) install --quiet --disable-pip-version-check \
		--requirement $(@D)/floors.txt --group test
	echo "$(CURDIR)/python" > "$$(echo $(@D)/lib/python*/site-packages)/pgr_rs.pth"
	@touch $@
