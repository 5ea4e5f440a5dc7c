PYTHON ?= python3
BIN := .venv/bin

.PHONY: install drill test test-all pytest lint browser faults bench fixture pin

install: .venv/installed

.venv/installed: pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	$(BIN)/python -m pip install --quiet --no-deps -e .
	$(BIN)/python -m compileall -q bot core templates
	touch $@

drill: install
	$(BIN)/macsbot drill

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The drill room's tests need a Chromium: the one on the PATH, else Debian's, else Playwright's.
browser: install
	@if command -v chromium || command -v chromium-browser; then :; \
	elif [ "$$(id -u)" = 0 ] && command -v apt-get; then apt-get update -qq && apt-get install -y -qq chromium; \
	else $(BIN)/playwright install chromium; fi >/dev/null

# Neighboring tests share their set-up, so each worker takes a run of them, and steals more when it is done.
pytest: browser
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto --dist worksteal $(PYTEST_FLAGS)

# Lint runs beside the tests, in the time that they spend waiting.
test: browser
	@$(MAKE) --no-print-directory -j2 lint pytest

test-all: lint
	@$(MAKE) --no-print-directory pytest PYTEST_FLAGS="--postgres --exhaustive"

KILLS ?= 200
faults: install
	$(BIN)/python -m tests.faults.mayhem --kills $(KILLS)

# Every benchmark runs, and then it fails if any was past a limit.
BENCH ?= answers growth ranking memory reading files
bench: install
	@failed=0; for name in $(BENCH); do echo "== $$name"; $(BIN)/python -m benchmarks.$$name || failed=1; done; exit $$failed

fixture: install
	$(BIN)/python -m tests.store.kept

pin:
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 pyproject.toml --extra dev -o requirements-dev.txt
