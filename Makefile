PYTHON ?= python3
PORT ?= 8000
PDF ?= $(wildcard $(addprefix ../shared/,circulars/public field/notices field/masters))
BIN := .venv/bin

.PHONY: demo serve test lint schema samples pictures bench

demo: .venv/installed
	@# diff exits with 1 when it finds changes, as it must here.
	@$(BIN)/circdiff diff samples/exmx-2025-014.pdf samples/exmx-2025-052.pdf; test $$? -eq 1
	@$(BIN)/circdiff diff samples/exmx-2025-014.pdf samples/exmx-2025-052.pdf -o build/demo/report.html; test $$? -eq 1
	@printf '\n== A margin notice: a levy in steps, a question and a deadline ==\n\n'
	@$(BIN)/circdiff diff samples/exmx-2025-091.pdf; test $$? -eq 1
	@$(BIN)/circdiff diff samples/exmx-2025-091.pdf -o build/demo/notice.html; test $$? -eq 1

serve: .venv/installed
	$(BIN)/python samples/sample_desk.py build/demo
	$(BIN)/circdiff serve --archive build/demo/desk --port $(PORT) --open

test: .venv/installed
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

lint: .venv/installed
	$(BIN)/pip install --quiet -c constraints.txt -e ".[lint]"
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright

schema: .venv/installed
	$(BIN)/python -m circdiff.model.schema > docs/schema.json

samples: .venv/installed
	$(BIN)/python samples/make_pdfs.py

pictures: .venv/installed
	$(BIN)/python docs/guide/make_pictures.py

bench: .venv/installed
	$(BIN)/pip install --quiet -c constraints.txt -e ".[bench]"
	$(BIN)/python benchmarks/accuracy.py
	$(BIN)/python benchmarks/seen_and_read.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/pdf_speed.py $(PDF)
	$(BIN)/python benchmarks/cold_start.py
	$(BIN)/python benchmarks/long_texts.py
	$(BIN)/python benchmarks/archive_scale.py
	$(BIN)/python benchmarks/desk_load.py

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "circdiff needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[test]"
	@touch $@
