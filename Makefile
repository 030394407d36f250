PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test test-postgresql lint format messages

demo: $(VENV)/installed
	$(BIN)/timetable demo $(ARGS)

test: $(VENV)/installed-dev
	$(BIN)/pytest $(ARGS)

test-postgresql: $(VENV)/installed-dev
	TIMETABLE_TEST_DATABASE=postgresql $(BIN)/pytest tests/web -m "not browser" $(ARGS)

# mypy loads the site's settings, which would otherwise create the user's data folder.
lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	TIMETABLE_HOME=$(VENV)/lint-home $(BIN)/mypy
	$(BIN)/lint-imports

format: $(VENV)/installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

# Needs gettext. The date goes, so that the catalogue changes only when a message does.
CATALOGUE := timetable/locale/ru/LC_MESSAGES/django
messages: $(VENV)/installed
	cd timetable && $(abspath $(BIN))/django-admin makemessages --locale ru --add-location file --no-obsolete
	grep -v '^"POT-Creation-Date' $(CATALOGUE).po >$(CATALOGUE).tmp && mv $(CATALOGUE).tmp $(CATALOGUE).po
	msgfmt --check-format --statistics --output-file $(CATALOGUE).mo $(CATALOGUE).po

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"Python 3.11 or later is needed. Name one: make demo PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable .
	@touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable ".[dev,postgresql]"
	@touch $@ $(VENV)/installed
