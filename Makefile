# Each target sets up what it needs from PyPI. `conformance`, `bench` and `arm` need Debian packages: see .ci/run.
# `conformance`, `bench` and `lint` need Python 3.11 or 3.12, as dm_control's labmaze has no later wheels.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test conformance lint bench package arm generate

demo: .venv/has-softgl
	$(BIN)/python examples/pixel_transfer.py $(if $(IMAGE),"$(IMAGE)")

test: .venv/has-test
	$(BIN)/python -m pytest -q -n auto

conformance: .venv/has-dev
	$(BIN)/python -m pytest -q -m mesa
	$(BIN)/python conformance/piglit/run.py

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/has-dev
	mkdir -p out
	$(BIN)/python tools/bench/compare.py --rounds 3 --json out/times.json
	$(BIN)/python tools/bench/report.py out/times.json out/performance.png
	$(BIN)/python tools/bench/targets.py
	$(BIN)/python tools/bench/startup.py
	$(BIN)/python tools/bench/simulators.py

package:
	PYTHON=$(PYTHON) bash tools/try_package.sh

arm: .venv/has-softgl
	bash tools/try_arm.sh $(BIN)/python

generate: .venv/has-softgl
	$(BIN)/python tools/generate_registry.py
	$(BIN)/python -m tools.generate_catalogue
	$(BIN)/python tools/generate_stubs.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".$(if $(filter softgl,$*),,[$*])"
	touch $@
