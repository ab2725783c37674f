# libFuzzer targets: each fuzz_NAME.c starts from the files in seeds/NAME/.

FUZZ_SECONDS ?= 30
FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
CFLAGS_fuzz := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

fuzz: $(FUZZERS:%=fuzz-%) ## fuzz each reader for FUZZ_SECONDS

$(FUZZERS:%=fuzz-%): fuzz-%: build-fuzz
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	@LSAN_OPTIONS=suppressions=tests/harness/leaks.supp:print_suppressions=0 \
		$(BUILD)/fuzz/fuzz_$* \
		-max_total_time=$(FUZZ_SECONDS) -timeout=10 -max_len=4096 -artifact_prefix=$(BUILD)/fuzz/$*- \
		$(BUILD)/fuzz/corpus/$* tests/fuzz/seeds/$* 2>$(BUILD)/fuzz/$*.log \
		|| { tail -n 60 $(BUILD)/fuzz/$*.log; exit 1; }
	@echo "$*: $$(grep '^Done' $(BUILD)/fuzz/$*.log), no fault"

build-fuzz: | packages
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(CFLAGS_fuzz)' INSTALL_PACKAGES=no \
		$(FUZZERS:%=$(BUILD)/fuzz/fuzz_%)

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/librx406.a
	$(call step,link,$@)$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

.PHONY: fuzz build-fuzz $(FUZZERS:%=fuzz-%)
