PYTHON ?= python3
OUTBREAKS ?= $(PROKOP_SOURCES)/../outbreaks
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run test quick lint bench accuracy lock plotly chap

run: .venv/installed
	$(BIN)/prokop serve $(ARGS)

# Three workers fill two cores, since the browser tests spend much of their time waiting.
test: .venv/installed-dev
	sh scripts/install_browser.sh $(BIN)/python
	PROKOP_OFFLINE=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 3 --dist loadfile $(ARGS)

# The tests that need no browser and no server. Run them before each commit.
quick: .venv/installed-dev
	PROKOP_OFFLINE=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile \
	  --ignore tests/browser --ignore tests/hosting --ignore tests/released/test_released_links.py \
	  $(ARGS)

# A plotly.js with only the page's trace types, which is then served in place of the full one.
plotly: bundle/plotly.min.js

bundle/plotly.min.js: assets/trace-types.json $(wildcard scripts/plotly/*)
	sh scripts/install_node.sh
	node scripts/plotly/build.mjs

# These predate Biome. Every other script is linted.
OLD_SCRIPTS = $(patsubst %,assets/%.js,01-state 02-words bangla-digits controls districts-data \
  districts-dates districts-map districts-table districts-words downloads equations hand-over \
  panels uploads)

# mypy needs the package under its own name, whatever this folder is called.
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome lint --error-on-warnings $(filter-out $(OLD_SCRIPTS),$(wildcard assets/*.js)) \
	  scripts/plotly/build.mjs
	$(BIN)/python scripts/check_imports.py
	link=$$(mktemp -d) && ln -s "$(CURDIR)" $$link/prokop && cd $$link && \
	  "$(CURDIR)/$(BIN)/mypy" --config-file prokop/pyproject.toml \
	    --cache-dir "$(CURDIR)/.mypy_cache" -p prokop; \
	  status=$$?; rm -r $$link; exit $$status

bench: .venv/installed-dev plotly
	sh scripts/install_browser.sh $(BIN)/python
	PYTHONPATH=tests PROKOP_OFFLINE=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/run.py $(ARGS)

# Puts Prokop's wheel where the environment of chap/MLproject looks for it.
chap: | $(BIN)/python
	rm -rf build chap/wheels
	$(BIN)/python -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir chap/wheels .

# The versions that go into the image. Needs uv and npm.
lock:
	echo setuptools | uv pip compile --quiet --universal --python-version 3.11 --no-header \
	  --no-annotate requirements.txt - > deploy/requirements.lock
	cd scripts/plotly && npm install --package-lock-only

accuracy: .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python benchmarks/rt_accuracy.py
	PYTHONPATH=tests $(BIN)/python benchmarks/lapse_accuracy.py
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/forecast_accuracy.py $(OUTBREAKS)
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/plan_accuracy.py $(OUTBREAKS)
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/alert_accuracy.py $(OUTBREAKS)
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/fit_accuracy.py
	$(BIN)/python benchmarks/nowcast_accuracy.py $(OUTBREAKS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	  "Prokop needs Python 3.11 or later. Name one: make run PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt pyproject.toml | $(BIN)/python
	$(PIP) --editable .
	touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(PIP) --requirement requirements-dev.txt
	touch $@
