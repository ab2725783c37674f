# The stand-in devices. The sanitized programs load them too, but they are not sanitized themselves.

STANDIN_USB := $(BUILD)/standin/usb/libusb-1.0.so.0
STANDIN_SOAPY := $(BUILD)/standin/soapy/libstandin.so
TEST_AIDS += $(STANDIN_USB) $(STANDIN_SOAPY)

$(STANDIN_USB): tests/standin/libusb.c tests/standin/dongle.c tests/standin/dongle.h
	@mkdir -p $(@D)
	$(call step,compile,$@)$(CC) $(LANGUAGE) $(WARNINGS) -O1 -shared -fPIC \
		-Wl,-soname,$(@F) -o $@ $(filter %.c,$^)

$(STANDIN_SOAPY): tests/standin/soapy_module.cpp
	@mkdir -p $(@D)
	$(call step,compile,$@)$(CXX) -std=c++17 -Wall -Wextra $(if $(WERROR),-Werror) -shared -fPIC \
		-o $@ $< -lSoapySDR
