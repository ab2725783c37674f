# Builds rx406d, rx406 and tx406 into build/. "make help" lists what else it can do.

BUILD ?= build
CFLAGS ?= -O2 -g
PYTHON ?= /usr/bin/python3
SOURCE ?= loopback
LISTEN ?= 127.0.0.1:8406

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla \
	$(if $(WERROR),-Werror)
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -pthread
# Complex products skip the library call that looks for infinities. Clang 14 lacks that option.
MATH := -fno-math-errno $(if $(findstring clang,$(CC)),,-fcx-limited-range)
COMPILE = $(CC) -pipe $(LANGUAGE) $(MATH) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# Not expanded until a program is linked, by when the packages are installed.
LIBS = -Wl,--as-needed $(shell pkg-config --libs $(MODULES)) -lliquid -lm -pthread
MODULES := librtlsdr fftw3f fftw3 libmicrohttpd libconfig sqlite3 jansson sndfile SoapySDR \
	libmosquitto libsystemd gnutls

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# Starts a recipe line with one short line in place of the command, which V=1 shows.
step = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,$(info $()  $(1) $(2))))

TOOL := $(call sources,rxd/tool)
DAEMON := $(call sources,rxd/daemon)
TRANSMITTER := $(call sources,contrib/tx406)
LIBRARY := $(filter-out $(TOOL) $(DAEMON),$(call sources,decoder dsp web rxd))
PROGRAMS := $(BUILD)/rx406 $(BUILD)/rx406d $(BUILD)/tx406

all: $(PROGRAMS) ## build the three programs

run: all ## start the daemon on a simulated beacon, or with SOURCE=rtlsdr on a dongle
	@exec contrib/make/run $(BUILD)/rx406d '$(SOURCE)' --listen '$(LISTEN)' $(ARGS)

$(BUILD)/rx406: $(call objects,$(TOOL)) $(BUILD)/librx406.a
$(BUILD)/rx406d: $(call objects,$(DAEMON)) $(BUILD)/librx406.a
$(BUILD)/tx406: $(call objects,$(TRANSMITTER)) $(BUILD)/librx406.a
$(PROGRAMS):
	$(call step,link,$@)$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/librx406.a: $(call objects,$(LIBRARY))
	$(call step,archive,$@)$(RM) $@ && $(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c | packages
	@$(if $(wildcard $(@D)),,mkdir -p $(@D))
	$(call step,compile,$@)$(COMPILE) -c -o $@ $<

clean: ## remove all that was built
	$(RM) -r $(BUILD)

help:
	@sed -n 's/^\([a-z0-9-]*\):.* ## /make \1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 20

include contrib/make/packages.mk contrib/make/install.mk
include $(wildcard web/*.mk tests/*/*.mk)
include tests/tests.mk .ci/lint.mk
-include $(shell find $(BUILD)/obj $(BUILD)/lint -name '*.d' 2>/dev/null)

.PHONY: all run clean help
.SECONDARY:
.DELETE_ON_ERROR:
