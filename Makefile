PYTHON ?= python3
BIN := .venv/bin
export DENO_NO_UPDATE_CHECK := 1
# Or every process of the tests would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run install test lint format bench reproduce faults coverage check-bay installs fit openapi lock

run: install  ## Start the service and answer one real question
	$(BIN)/bluecrab serve --example

install: .venv/installed  ## Install the locked versions into .venv

.venv/installed: requirements.lock requirements-dev.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "bluecrab needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.lock -r requirements-dev.lock
	$(BIN)/pip install --quiet --no-deps --editable . --editable client
	touch $@

test: lint  ## Lint, type-check and test; CI=true adds the slow tests
	$(BIN)/pytest --numprocesses 2 --dist loadgroup --no-loadscope-reorder $(if $(CI),,-m "not slow")

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/deno lint service/dashboard
	$(BIN)/deno fmt --check service/dashboard

format: install  ## Mend what the linters can
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/deno fmt service/dashboard

bench: install  ## Measure speed and memory; ONLY="engine" picks benchmarks
	$(BIN)/python -m benchmarks $(ONLY)

reproduce: install  ## Compare with the published results
	$(BIN)/python -m verification.reproduce $(ONLY)

faults: install  ## Run 1,000 jobs under 50 random faults, and count those lost, doubled or changed
	$(BIN)/python -m verification.faults

coverage: install  ## How often the field analyses' intervals hold a simulated truth
	$(BIN)/python -m verification.coverage $(ONLY)

check-bay: install  ## The fit against real records, and against simulated stocks with a known truth
	$(BIN)/python -m verification.bay $(ONLY)

installs: install  ## Try a wheel, the lowest versions, the notebook and a generated client, each newly installed
	$(BIN)/python -m verification.installs $(PYTHON)

fit: install  ## Remake the stored fit of the Chesapeake, from the published figures
	$(BIN)/python -m bluecrab.advice.fit

openapi: install  ## Rewrite docs/openapi.json, unless that would break a program
	$(BIN)/python -m verification.openapi

LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
lock:  ## Rewrite the lock files from pyproject.toml (needs uv)
	$(LOCK) -o requirements.lock
	$(LOCK) --extra dev --constraint requirements.lock -o requirements-dev.lock
