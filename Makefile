# make demo        check the sample frame into out/
# make test        lint, type-check and test
# make benchmark   time the solvers against their peers, and the whole job against its baseline
# Each sets up .venv first. To choose the interpreter: make demo PYTHON=python3.12

ifeq ($(OS),Windows_NT)
PYTHON ?= py -3
VENV_PYTHON := .venv/Scripts/python.exe
else
PYTHON ?= python3
VENV_PYTHON := .venv/bin/python
endif

RUN := "$(VENV_PYTHON)" -m
INSTALL := $(RUN) pip install --quiet --disable-pip-version-check --editable
STAMP = "$(VENV_PYTHON)" -c "open('$@', 'w').close()"

# web-ifc is the tests' second IFC reader. Without Node, the one test that uses it is skipped.
WEB_IFC_VERSION := 0.0.81
WEB_IFC := $(if $(shell $(PYTHON) -c "import shutil; print(shutil.which('node') and shutil.which('npm') or '')"),.venv/web-ifc-$(WEB_IFC_VERSION))

.PHONY: demo test benchmark
.NOTPARALLEL:

demo: .venv/installed
	$(RUN) ifcdesign check samples/frame/frame.ifc --project samples/frame/project.toml --forces samples/frame/forces.csv --out out

# The tests start hundreds of processes, which must not each compile the package where bytecode is not kept.
test: .venv/installed-for-tests $(WEB_IFC)
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	$(RUN) compileall -q ifcdesign samples
	$(RUN) pytest --numprocesses auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder

benchmark: .venv/installed-for-tests
	$(RUN) tests.benchmarks.section_solver
	$(RUN) tests.benchmarks.frame_solver
	$(RUN) tests.benchmarks.whole_job

# Stamps are written last, so a step that was interrupted runs again.
.venv/created:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'ifcdesign needs Python 3.11 or newer. Name one, like: make PYTHON=python3.12')"
	$(PYTHON) -m venv .venv
	@$(STAMP)

.venv/installed: pyproject.toml .venv/created
	$(INSTALL) .
	@$(STAMP)

.venv/installed-for-tests: pyproject.toml .venv/created
	$(INSTALL) ".[test,lint]"
	@$(STAMP)

.venv/web-ifc-$(WEB_IFC_VERSION): .venv/created
	npm install --prefix .venv --no-save --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel error web-ifc@$(WEB_IFC_VERSION)
	@$(STAMP)
