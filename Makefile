ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif
PYTEST := $(BIN)/pytest --numprocesses auto --dist worksteal

.PHONY: run test quick lint browser constraints

run: .venv/.app
	$(BIN)/slscc app

test: .venv/.dev browser
	$(PYTEST)

# All but the browser tests.
quick: .venv/.dev
	$(PYTEST) --ignore tests/browser

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Move to the newest versions that requirements.txt allows, and pin them.
constraints: | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --upgrade --upgrade-strategy eager --editable ".[dev,dask]"
	$(BIN)/pip freeze --exclude-editable > constraints.txt

# The browser tests take a Chromium on PATH, else Playwright's own.
browser: .venv/.dev
	@command -v chromium || command -v chromium-browser || command -v google-chrome \
		|| $(BIN)/playwright install chromium

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/.app: requirements.txt pyproject.toml constraints.txt | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/.dev: requirements.txt pyproject.toml constraints.txt | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev,dask]"
	touch $@ .venv/.app
