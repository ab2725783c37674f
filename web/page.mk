# The page: what of it is built into the daemon, and its linters.

CHART_JS ?= /usr/share/javascript/chart.js/chart.min.js
PAGE_SOURCES := $(sort $(shell find web/page -name '*.html' -o -name '*.css' -o -name '*.js' \
	-o -name '*.svg'))

# The folders count too, so that a file that is removed leaves the table.
$(BUILD)/embedded/web_page_files.c: $(PAGE_SOURCES) $(CHART_JS) $(shell find web/page -type d)
$(BUILD)/embedded/web_page_files.c: ENTRIES = /chart.min.js=$(CHART_JS) \
	$(foreach file,$(PAGE_SOURCES),$(file:web/page%=%)=$(file))

$(CHART_JS): | packages
	@test -f $@ || { echo "$@ is missing. Install Chart.js 3, or set CHART_JS." >&2; exit 1; }

lint: lint-page

# NODE_PATH lets a Node.js that is not Debian's find Debian's modules.
lint-page: | packages
	$(call step,lint,JavaScript)NODE_PATH=/usr/share/nodejs eslint --format unix --no-eslintrc \
		--config web/page/eslint.json $(call files,-name '*.js')
	$(call step,lint,JavaScript types)tsc --project web/page

.PHONY: lint-page
