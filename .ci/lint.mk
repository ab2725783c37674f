# The linters. Each C file has its own stamp, so "make build/lint/dsp/samples.c.ok" lints just one.
# An included .mk file may add a linter of its own with a line "lint: lint-NAME".

FOLDERS := .ci contrib decoder dsp rxd tests web
files = $(sort $(shell find $(FOLDERS) -name node_modules -prune -o -type f \( $(1) \) -print \
	2>/dev/null))

C_FILES := $(call files,-name '*.c' -o -name '*.cpp' -o -name '*.h')
PYTHON_FILES = $(call files,-name '*.py')
SHELL_FILES = $(shell grep -lE '^.!/bin/(ba)?sh' $(call files,! -name '*.*' -o -name '*.sh')) \
	$(call files,-name '*.bash')

lint: lint-c lint-includes lint-python lint-shell ## check the layout and style of all the code

lint-c: $(C_FILES:%=$(BUILD)/lint/%.ok)

lint-includes: | packages
	$(call step,lint,includes)$(PYTHON) .ci/check_includes.py $(C_FILES)

lint-python: | packages
	$(call step,lint,Python)$(PYTHON) -m flake8 --max-line-length=100 $(PYTHON_FILES)
	$(call step,lint,Python types)$(PYTHON) -m mypy --strict --no-error-summary \
		--cache-dir=$(BUILD)/mypy $(filter-out tests/%,$(PYTHON_FILES)) tests/run.py

lint-shell: | packages
	$(call step,lint,shell)shellcheck $(SHELL_FILES)

# clang-tidy counts aloud the warnings that it hides in system headers.
define lint_source
	@mkdir -p $(@D)
	$(call step,lint,$<)clang-format --dry-run --Werror $<
	@$(CC) $(1) -MM -MP -MT $@ -MF $@.d $<
	@clang-tidy --quiet $< -- $(1) -fno-caret-diagnostics
	@touch $@
endef

$(BUILD)/lint/%.c.ok: %.c .clang-format .clang-tidy | packages
	$(call lint_source,$(LANGUAGE) $(WARNINGS) $(CPPFLAGS))

$(BUILD)/lint/%.cpp.ok: %.cpp .clang-format .clang-tidy | packages
	$(call lint_source,-std=c++17 -I. -Wall -Wextra)

$(BUILD)/lint/%.h.ok: %.h .clang-format | packages
	@mkdir -p $(@D)
	$(call step,lint,$<)clang-format --dry-run --Werror $<
	@touch $@

.PHONY: lint lint-c lint-includes lint-python lint-shell
