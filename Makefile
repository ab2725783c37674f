BUILD ?= build
CFLAGS ?= -O2 -g
PACKAGES := librtlsdr fftw3f fftw3 libmicrohttpd libconfig sqlite3 jansson sndfile SoapySDR \
	libmosquitto libsystemd
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
COMPILE := $(CC) -std=c11 -D_GNU_SOURCE -I. -pthread -fcx-limited-range -fno-math-errno \
	$(WARNINGS) $(CFLAGS) -MMD -MP
LIBS := -Wl,--as-needed $(shell pkg-config --libs $(PACKAGES)) -lliquid -lm -pthread

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

TOOL := $(call sources,rxd/tool)
DAEMON := $(call sources,rxd/daemon)
TRANSMITTER := $(call sources,contrib/tx406)
LIBRARY := $(filter-out $(TOOL) $(DAEMON),$(call sources,decoder dsp web rxd))
UNITS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))

all: $(BUILD)/rx406 $(if $(DAEMON),$(BUILD)/rx406d) $(if $(TRANSMITTER),$(BUILD)/tx406)
units: $(UNITS)

$(BUILD)/rx406: $(call objects,$(TOOL)) $(BUILD)/librx406.a
$(BUILD)/rx406d: $(call objects,$(DAEMON)) $(BUILD)/librx406.a
$(BUILD)/tx406: $(call objects,$(TRANSMITTER)) $(BUILD)/librx406.a
$(BUILD)/rx406 $(BUILD)/rx406d $(BUILD)/tx406:
	$(CC) $(CFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/librx406.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -o $@ $^ -lcmocka $(LIBS)

$(BUILD)/librx406.a: $(call objects,$(LIBRARY))
	$(RM) $@
	$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

clean:
	$(RM) -r build

-include $(wildcard tests/*/*.mk web/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
.PHONY: all units clean
.SECONDARY:
