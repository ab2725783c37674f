# Installs into PREFIX, or builds a Debian package.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
SYSCONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),,$(PREFIX))/etc
UNITDIR ?= $(PREFIX)/lib/systemd/system
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d

SETTINGS_FILE = $(DESTDIR)$(SYSCONFDIR)/rx406/rx406.conf
MANUALS := $(BUILD)/manuals
RELOCATE = sed 's|/usr/bin/|$(BINDIR)/|; s|/etc/rx406/|$(SYSCONFDIR)/rx406/|g'

$(MANUALS)/completion: $(PROGRAMS) contrib/make/manuals.py contrib/make/completion.bash
	$(call step,write,$(@D))$(PYTHON) contrib/make/manuals.py $(BUILD) $(@D)

manuals: $(MANUALS)/completion

install: all manuals ## install under PREFIX (/usr/local), inside DESTDIR if given
	install -D -t "$(DESTDIR)$(BINDIR)" $(PROGRAMS)
	install -D -m 644 -t "$(DESTDIR)$(UDEVDIR)" contrib/udev/*.rules
	install -D -m 644 systemd/rx406.sysusers "$(DESTDIR)$(SYSUSERSDIR)/rx406.conf"
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/doc/rx406" README.md docs/*
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/rx406/plans" contrib/plans/*.plan
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/doc/rx406/examples" contrib/ci/*
	@for unit in rx406d.service rx406d@.service; do \
		$(RELOCATE) systemd/$$unit | install -D -m 644 /dev/stdin "$(DESTDIR)$(UNITDIR)/$$unit" \
			|| exit; done
	@for page in $(MANUALS)/*.[158]; do \
		$(RELOCATE) $$page | install -D -m 644 /dev/stdin \
			"$(DESTDIR)$(DATADIR)/man/man$${page##*.}/$${page##*/}" || exit; done
	@for program in $(notdir $(PROGRAMS)); do \
		install -D -m 644 $(MANUALS)/completion \
			"$(DESTDIR)$(DATADIR)/bash-completion/completions/$$program" || exit; done
	test -e "$(SETTINGS_FILE)" || install -D -m 644 contrib/rx406.conf "$(SETTINGS_FILE)"
ifeq ($(DESTDIR),)
	@echo "To start the service: sudo systemd-sysusers && sudo systemctl enable --now rx406d"
endif

uninstall: ## remove what was installed, but for the settings and the log
	cd "$(DESTDIR)$(BINDIR)" && $(RM) $(notdir $(PROGRAMS))
	cd "$(DESTDIR)$(DATADIR)" && $(RM) -r rx406 doc/rx406 man/man[158]/[rt]x406* \
		bash-completion/completions/[rt]x406*
	$(RM) "$(DESTDIR)$(UNITDIR)"/rx406d*.service "$(DESTDIR)$(UDEVDIR)"/*-rx406.rules \
		"$(DESTDIR)$(SYSUSERSDIR)/rx406.conf"

# Debian's tools want debian/ at the top and write beside it, so they get a copy of the tree.
deb: | packages ## build a Debian package in build/deb/, and check it with lintian
	$(RM) -r $(BUILD)/deb
	mkdir -p $(BUILD)/deb/source
	cp -r Makefile $(wildcard README.md) $(FOLDERS) docs systemd contrib/debian $(BUILD)/deb/source
	sed -i 's/@BUILD_PACKAGES@/$(DEB_BUILD_DEPENDS)/' $(BUILD)/deb/source/debian/control
	cd $(BUILD)/deb/source && env -u MAKEFLAGS -u MAKELEVEL -u BUILD \
		dpkg-buildpackage --build=binary --no-sign
	$(RM) -r $(BUILD)/deb/source
	lintian --fail-on error $(BUILD)/deb/*.changes
	@echo "To install it: sudo apt install --no-install-recommends" \
		$(abspath $(BUILD))/deb/rx406_*.deb

comma := ,
DEB_BUILD_DEPENDS = $(addsuffix $(comma),$(filter-out gcc libc6-dev,$(BUILD_PACKAGES)) \
	$(packages_install))

.PHONY: manuals install uninstall deb
