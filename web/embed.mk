# Files that are built into the daemon. Each entry is /SERVED/PATH=FILE; page.mk lists the page's.

$(BUILD)/embedded/api_files.c: ENTRIES = /openapi.json=rxd/api/openapi.json
$(BUILD)/embedded/api_files.c: rxd/api/openapi.json

$(BUILD)/embedded/%.c: web/embed.sh $(wildcard web/*.mk)
	@mkdir -p $(@D)
	$(call step,embed,$@)web/embed.sh $* $(ENTRIES) >$@

$(BUILD)/librx406.a: $(call objects,$(BUILD)/embedded/web_page_files.c $(BUILD)/embedded/api_files.c)
