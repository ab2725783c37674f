# The tests and benchmarks. A folder's own .mk file adds what it builds to TEST_AIDS or BENCH_AIDS.

# The sanitized builds are whole builds of their own, under build/. A static runtime starts sooner,
# which counts over a thousand runs.
CFLAGS_asan := -g1 -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
	-fno-sanitize-recover=all -static-libasan -static-libubsan -fuse-ld=gold
CFLAGS_tsan := -O0 -g1 -fsanitize=thread
VARIANTS ?= plain asan tsan

UNIT_SOURCES := $(wildcard tests/unit/test_*.c)
THREADED_UNIT_SOURCES := $(shell grep -lE 'pthread_create|threaded' $(UNIT_SOURCES) /dev/null)
UNIT_SUPPORT := $(wildcard tests/unit/support/*.c)
UNITS := $(patsubst %.c,$(BUILD)/%,$(UNIT_SOURCES))
BENCHES ?= $(wildcard tests/bench/bench_*.py)

test: $(addprefix build-,$(VARIANTS)) ## run the tests, plain and under the sanitizers
	@$(PYTHON) tests/run.py $(BUILD) $(VARIANTS) -- $(ARGS)

bench: all $(BENCH_AIDS) ## measure speed, memory, accuracy and sensitivity
	@failed=; for bench in $(BENCHES); do \
		echo "== $$bench"; \
		PYTHONPATH=tests RX406_BUILD=$(BUILD) $(PYTHON) $$bench || failed="$$failed $$bench"; \
	done; [ -z "$$failed" ] || { echo "Failed:$$failed"; exit 1; }

units: $(UNITS)
build-plain: all units $(TEST_AIDS)
sanitized = BUILD=$(BUILD)/$(1) CFLAGS='$(CFLAGS_$(1))' INSTALL_PACKAGES=no build-plain
build-asan: | packages
	@$(MAKE) $(call sanitized,asan) ARITHMETIC_FLAGS=-O1

# Only the arithmetic repays the time that optimising a sanitized build takes.
$(BUILD)/obj/decoder/%.o $(BUILD)/obj/dsp/%.o: CPPFLAGS += $(ARITHMETIC_FLAGS)

# decoder/ and dsp/ have no threads and no global state, so their plain objects serve here.
PURE := $(call sources,decoder dsp)
build-tsan: $(call objects,$(PURE))
	@$(MAKE) $(call sanitized,tsan) UNIT_SOURCES='$(THREADED_UNIT_SOURCES)' \
		LIBRARY='$(filter-out $(PURE),$(LIBRARY))' PREBUILT='$^'

$(BUILD)/librx406.a: $(PREBUILT)

$(TEST_AIDS) $(BENCH_AIDS): | packages

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/libsupport.a $(BUILD)/librx406.a
	@mkdir -p $(@D)
	$(call step,link,$@)$(LINK) -o $@ $^ -lcmocka $(LIBS)

$(BUILD)/libsupport.a: $(call objects,$(UNIT_SUPPORT)) | packages
	@mkdir -p $(@D)
	$(call step,archive,$@)$(RM) $@ && $(AR) rcs $@ $^

.PHONY: test bench units build-plain build-asan build-tsan
