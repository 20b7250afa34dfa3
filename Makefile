# Every path here is relative, so the checkout may be in a folder with spaces in its name.
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
VENV_PYTHON := .venv/bin/python
INSTALL := $(VENV_PYTHON) -m pip install --quiet --disable-pip-version-check

.PHONY: run test check pin

# For example: make run ARGS="--port 8080"
run: .venv/installed
	@exec $(VENV_PYTHON) -m app serve --demo $(ARGS)

test: .venv/installed-dev
	$(VENV_PYTHON) -m pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

check: .venv/installed-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

# After a change to the dependencies in pyproject.toml. Needs uv.
pin:
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		pyproject.toml --extra dev -o requirements-dev.txt
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		pyproject.toml -c requirements-dev.txt -o requirements.txt

.venv/created:
	@test -n "$(PYTHON)" || { echo "Skillmix needs Python 3.11 or newer: make PYTHON=/path/to/python"; exit 1; }
	"$(PYTHON)" -m venv .venv
	@touch $@

.venv/installed: requirements.txt pyproject.toml | .venv/created
	@echo "Installing Skillmix into .venv. The first time takes a few minutes."
	@$(INSTALL) -r requirements.txt -e .
	@$(VENV_PYTHON) -m app prepare
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	@echo "Installing the test tools."
	@$(INSTALL) -r requirements-dev.txt
	@touch $@
