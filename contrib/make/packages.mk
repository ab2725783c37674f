# Every Debian package that the project needs. A goal installs those that it lacks, unless
# INSTALL_PACKAGES=no.

BUILD_PACKAGES := gcc libc6-dev pkgconf librtlsdr-dev libliquid-dev libfftw3-dev \
	libmicrohttpd-dev libconfig-dev libsqlite3-dev libjansson-dev libsndfile1-dev libsoapysdr-dev \
	libmosquitto-dev libsystemd-dev libgnutls28-dev libjs-chart.js
TEST_BUILD_PACKAGES := g++ libcmocka-dev libusb-1.0-0-dev

packages_run := curl
packages_install := python3
packages_test := $(TEST_BUILD_PACKAGES) python3-pytest python3-pytest-xdist python3-numpy \
	python3-scipy python3-jsonschema curl openssl mosquitto mosquitto-clients prometheus rtl-sdr \
	systemd man-db groff-base chromium chromium-driver python3-selenium
packages_bench := $(packages_test) rtl-433 time
packages_lint := $(TEST_BUILD_PACKAGES) clang-format clang-tidy flake8 mypy shellcheck eslint \
	node-typescript node-chart.js
packages_fuzz := clang libclang-rt-dev
packages_deb := $(packages_install) build-essential debhelper lintian
packages_test-aarch64 := gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user

packages:
ifneq ($(INSTALL_PACKAGES),no)
	@contrib/make/install-packages \
		$(sort $(BUILD_PACKAGES) $(foreach goal,$(MAKECMDGOALS),$(packages_$(goal))))
endif

.PHONY: packages
