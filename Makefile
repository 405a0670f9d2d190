PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt
SOURCES := $(shell find cpipe schemas -type f ! -name '*.pyc')
BUILDS := $(patsubst designs/%.yaml,outputs/%/manifest.json,$(wildcard designs/*.yaml))
# Each build lists here the tables, fonts and pictures that its design names.
DEPFILES := $(patsubst designs/%.yaml,$(VENV)/depends/%.d,$(wildcard designs/*.yaml))

.PHONY: wall_piece all test test-slow test-tools test-floors soak lint bench docs

wall_piece: outputs/wall_piece/manifest.json

all: $(BUILDS)

outputs/%/manifest.json: designs/%.yaml $(VENV)/compiled $(VENV)/depends/%.d
	$(BIN)/cpipe build $< --out $(@D) --depfile $(VENV)/depends/$*.d

$(DEPFILES):
include $(wildcard $(DEPFILES))

$(VENV)/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(PIP) --editable '.[web]'
	touch $@

# Stands for the code in every rule, and spares each run compiling it.
$(VENV)/compiled: $(VENV)/installed $(SOURCES)
	$(BIN)/python -m compileall -q cpipe
	touch $@

$(VENV)/dev: $(VENV)/installed | $(VENV)/compiled
	$(PIP) --editable '.[web,dev]'
	touch $@

test: $(VENV)/dev
	$(BIN)/python -m pytest -q -n auto

test-slow: $(VENV)/dev
	$(BIN)/python -m pytest -q -n auto -m slow

# Needs the Debian packages that .ci/run installs.
test-tools: $(VENV)/dev
	$(BIN)/python -m pytest -q -n auto -m tools

# The quick tests on the lowest versions that pyproject.toml allows, in an environment of their own.
FLOORS := $(VENV)/floors
test-floors:
	$(PYTHON) -m venv --clear $(FLOORS)
	$(FLOORS)/bin/python -m tests.floors > $(FLOORS)/constraints.txt
	$(FLOORS)/bin/python -m pip install --quiet --constraint $(FLOORS)/constraints.txt --editable '.[web,test]'
	$(FLOORS)/bin/python -m pytest -q -n auto

soak: $(VENV)/dev
	$(BIN)/python -m tests.soak $(ARGS)

lint: $(VENV)/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/compiled
	$(PIP) --editable '.[web,bench]'
	$(BIN)/python -m benchmarks.run $(ROWS)

docs: $(VENV)/compiled
	$(BIN)/python -m docs.generate
