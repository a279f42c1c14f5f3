PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: run test fuzz bench grammar docs clean

run: $(VENV)/.has-plain
	$(BIN)/qcc compile samples/trotter.qasm -e 1e-6 -o $(VENV)/trotter.out.qasm

test: $(VENV)/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q -n 2 --dist worksteal

# make fuzz PROGRAMS=1000 SEED=7
PROGRAMS ?= 100000
SEED ?= 0
fuzz: $(VENV)/.has-test
	PYTHONPATH=tests:tests/frontend $(BIN)/python -m fuzzer $(PROGRAMS) $(SEED)

# make bench CIRCUITS=folder adds that folder's files; BENCH_FLAGS go to benchmarks/peers.py.
bench: $(VENV)/.has-bench
	$(BIN)/python -m benchmarks.peers $(CIRCUITS) $(BENCH_FLAGS)

# Needs Java.
grammar: $(VENV)/.has-grammar
	cd grammar && ../$(BIN)/antlr4 -Dlanguage=Python3 -no-listener -o generated QccOutput.g4
	rm -f grammar/generated/*.interp grammar/generated/*.tokens

docs: $(VENV)/.has-plain
	$(BIN)/python -m qcc.cli.reference > docs/commands.md

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e '.$(if $(filter plain,$*),,[$*])'
	touch $@
