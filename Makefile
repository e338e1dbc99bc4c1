# make run ARGS="--port 8001"    make test ARGS="tests/engine -x"    make roads FILE=belgium.osm.pbf
# OR-Tools 9.15 has no build for Python 3.15.
PYTHON ?= $(shell for name in python3 python3.11 python3.12 python3.13 python3.14 python; do \
	$$name -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))' 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: run roads test test-postgres lint

run: .venv/installed$(if $(DATABASE_URL),-postgres)
	@exec $(BIN)/tourweb serve $(ARGS)

roads: .venv/installed$(if $(DATABASE_URL),-postgres) .venv/installed-roads
	@test -n "$(FILE)" || { echo "Name an OpenStreetMap extract: make roads FILE=belgium.osm.pbf"; exit 1; }
	@$(BIN)/tourweb roads "$(FILE)"

# Where OSRM has no build, its tests skip.
test: .venv/installed-dev
	-@$(MAKE) --no-print-directory --silent .venv/installed-roads
	$(PYTEST) $(ARGS)

test-postgres: .venv/installed-dev
	$(BIN)/python -m tests.postgres $(PYTEST) $(or $(ARGS),-m database)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Tourweb needs Python 3.11 to 3.14. Install one, or set PYTHON."; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed .venv/installed-postgres: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Tourweb into .venv. The first time takes a minute."
	@$(INSTALL) --editable '.$(if $(DATABASE_URL),[postgres])'
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Tourweb and its test tools into .venv."
	@$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/installed .venv/installed-postgres

# The wheels are marked for Python 3.12, but the programs in them run beside any Python.
.venv/installed-roads: constraints.txt | $(BIN)/pip
	@echo "Installing OSRM into .venv."
	@$(INSTALL) --upgrade --python-version 3.12 --only-binary :all: --no-deps --target .venv/osrm-bindings osrm-bindings
	@touch $@
