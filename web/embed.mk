# Files that are built into the daemon. Each entry is /SERVED/PATH=FILE.
PAGE_FILES := $(foreach file,$(sort $(shell find web/page -type f)),$(file:web/page%=%)=$(file))
API_FILES := /openapi.json=rxd/api/openapi.json

embedded = $(foreach entry,$(1),$(lastword $(subst =, ,$(entry))))

# The folders count too, so that a file that is removed leaves the table.
$(BUILD)/embedded/web_page_files.c: ENTRIES = $(PAGE_FILES)
$(BUILD)/embedded/web_page_files.c: $(call embedded,$(PAGE_FILES)) $(shell find web/page -type d)
$(BUILD)/embedded/api_files.c: ENTRIES = $(API_FILES)
$(BUILD)/embedded/api_files.c: $(call embedded,$(API_FILES))

$(BUILD)/embedded/%.c: web/embed.sh web/embed.mk
	@mkdir -p $(@D)
	$(call step,embed,$@)web/embed.sh $* $(ENTRIES) >$@

$(BUILD)/librx406.a: $(call objects,$(BUILD)/embedded/web_page_files.c $(BUILD)/embedded/api_files.c)
