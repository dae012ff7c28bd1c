PYTHON ?= python3
BIN := .venv/bin
# Tests run in several processes, so each keeps to one thread.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto

.PHONY: demo test lint proofs catalogue notebooks notebooks-build notebooks-test wheel-test fuzz benchmarks

demo: .venv/.core
	$(BIN)/aetcheck certify "t**2 - t + sqrt(t)" --xi 0.1

# Tests that need Coq, pdflatex, Chromium or AETCHECK_DATA are skipped without them, and pytest lists those.
test: .venv/.dev
	$(PYTEST)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

proofs: .venv/.dev
	AETCHECK_REQUIRE_COQ=1 $(PYTEST) tests/coq tests/test_catalogue.py tests/test_claims.py

catalogue: .venv/.core
	$(BIN)/python proofs/catalogue/generate.py
	$(BIN)/python proofs/claims/generate.py

notebooks: .venv/.notebooks
	$(BIN)/jupyter notebook --notebook-dir=. notebooks/00-tour.ipynb

notebooks-build: .venv/.dev
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python notebooks/build.py

notebooks-test: .venv/.dev
	PATH="$(CURDIR)/$(BIN):$$PATH" $(PYTEST) --nbmake notebooks

wheel-test: .venv/.dev
	rm -rf build dist
	$(BIN)/python -m build --quiet
	bash .ci/try-install $(BIN)/python dist/*.whl

fuzz: .venv/.dev
	HYPOTHESIS_PROFILE=long $(PYTEST) -m hypothesis tests/formula/test_parser.py tests/problems/formats tests/core/test_exact.py tests/theorems/test_file.py

benchmarks: .venv/.benchmarks
	for script in benchmarks/*.py; do $(BIN)/python $$script || exit; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev .venv/.notebooks .venv/.benchmarks: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
