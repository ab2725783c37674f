# decoder/ and dsp/ with their unit tests, built for 64-bit ARM and run under qemu-user.

SYSROOT := $(abspath $(BUILD))/aarch64/sysroot
SYSROOT_PACKAGES := libcmocka-dev libfftw3-dev libliquid-dev libjansson-dev
SYSROOT_LIBRARIES := $(SYSROOT)/usr/lib/aarch64-linux-gnu

portable = $(shell grep -LE 'include "(rxd|web|contrib)/' $(1))
AARCH64_UNITS = $(patsubst %.c,$(BUILD)/aarch64/%, \
	$(shell grep -lE 'include "(decoder|dsp)/' $(call portable,$(UNIT_SOURCES))))

test-aarch64: $(SYSROOT)/complete ## run the tests of decoder/ and dsp/ on emulated 64-bit ARM
	@$(MAKE) BUILD=$(BUILD)/aarch64 CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
		INSTALL_PACKAGES=no CPPFLAGS='-idirafter $(SYSROOT)/usr/include' \
		LIBRARY='$(call sources,decoder dsp)' \
		UNIT_SUPPORT='$(if $(UNIT_SUPPORT),$(call portable,$(UNIT_SUPPORT)))' \
		LDFLAGS='-L$(SYSROOT_LIBRARIES) -Wl,-rpath,$(SYSROOT_LIBRARIES)' \
		LIBS='-lliquid -lfftw3f -lfftw3 -ljansson -lm' $(AARCH64_UNITS)
	@passed=0 failed=0; for unit in $(AARCH64_UNITS); do \
		if qemu-aarch64 -L /usr/aarch64-linux-gnu $$unit; \
		then passed=$$((passed + 1)); else failed=$$((failed + 1)); fi; \
	done; echo "programs: $$passed passed, $$failed failed"; [ $$failed = 0 ]

$(SYSROOT)/complete: | packages
	tests/aarch64/make-sysroot $(SYSROOT) $(SYSROOT_PACKAGES)
	@touch $@

.PHONY: test-aarch64
