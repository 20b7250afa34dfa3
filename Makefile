# Every path here is relative, so the checkout may be in a folder with spaces in its name.
VENV_PYTHON := .venv/bin/python
# OR-Tools and Numba, as pinned, both have wheels for these Pythons and no others.
SUITS := -c 'import platform, sys, sysconfig; sys.exit(not ( \
	platform.python_implementation() == "CPython" and (3, 11) <= sys.version_info < (3, 15) \
	and sys.maxsize > 2**32 and not sysconfig.get_config_var("Py_GIL_DISABLED")))'
WHICH := -c 'import sys; print(sys.base_prefix, sys.version_info[:2])' 2>/dev/null
ifndef PYTHON
PYTHON := $(shell for name in $(if $(wildcard .venv/created),$(VENV_PYTHON)) \
	python3 python3.14 python3.13 python3.12 python3.11; do \
	$$name $(SUITS) 2>/dev/null && echo $$name && break; done)
endif
INSTALL := $(VENV_PYTHON) -m pip install --quiet --disable-pip-version-check

.PHONY: run test check pin

# For example: make run ARGS="--port 8080"
run: .venv/installed
	@SKILLMIX_LOG_FORMAT=$${SKILLMIX_LOG_FORMAT:-quiet} exec $(VENV_PYTHON) -m app serve --demo $(ARGS)

test: .venv/installed-dev
	PYTHONHASHSEED=0 $(VENV_PYTHON) -m pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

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

# A .venv from another Python is made anew.
ifneq ($(shell "$(PYTHON)" $(WHICH)),$(shell $(VENV_PYTHON) $(WHICH) || echo none))
.PHONY: .venv/created
ANEW := --clear
endif

.venv/created:
	@"$(PYTHON)" $(SUITS) 2>/dev/null || { echo "Skillmix needs a 64-bit Python from 3.11 to 3.14," \
		"and $(or $(PYTHON),python3) is not one. Name one: make run PYTHON=/path/to/python"; exit 1; }
	"$(PYTHON)" -m venv $(ANEW) .venv
	@touch $@

.venv/installed: requirements.txt pyproject.toml .venv/created
	@echo "Installing Skillmix into .venv. The first time takes a few minutes."
	@$(INSTALL) -r requirements.txt -e .
	@$(VENV_PYTHON) -m app prepare
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	@echo "Installing the test tools."
	@$(INSTALL) -r requirements-dev.txt
	@touch $@
