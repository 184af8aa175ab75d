# `make lint` checks all code; `make lint FILES="src/core/tree.c scripts/embed.sh"` chosen files.
FILES ?= $(sort $(shell find $(wildcard .ci examples include packaging python scripts setup.py src tests) -type f))
C_FILES = $(filter %.c %.h,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
TYPED_FILES = $(filter-out tests/%,$(PYTHON_FILES))
SHELL_FILES = $(filter %.sh %.bash .ci/run,$(FILES))
TIDY_TARGETS := $(addprefix tidy/,$(filter %.c,$(FILES)))

.PHONY: lint lint-format lint-python lint-types lint-shell lint-layers format $(TIDY_TARGETS)
lint: lint-format lint-python lint-types lint-shell lint-layers $(TIDY_TARGETS)

lint-format:
	@$(if $(C_FILES),clang-format --dry-run --Werror $(C_FILES))

lint-python:
	@$(if $(PYTHON_FILES),$(PYTHON) -m flake8 $(PYTHON_FILES))

lint-types:
	@$(if $(TYPED_FILES),$(PYTHON) -m mypy --no-error-summary $(TYPED_FILES))

lint-shell:
	@$(if $(SHELL_FILES),shellcheck $(SHELL_FILES))

lint-layers:
	@$(PYTHON) scripts/check_layers.py $(filter src/%,$(C_FILES))

$(TIDY_TARGETS): tidy/%:
	@clang-tidy --quiet $* -- $(ALL_CPPFLAGS) -Itests -std=c17 -fopenmp -fno-caret-diagnostics \
	    $(call isa_flags,$*)

format:
	clang-format -i $(C_FILES)
