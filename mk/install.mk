# The shared library, the man pages, and `make install`, `make uninstall` and `make deb`.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
SHARE := $(DESTDIR)$(PREFIX)/share
# The number rises when a program built against the old header would no longer work.
SONAME := libbraidfold.so.1
MANUAL := README.md CITATION.cff LICENSE $(wildcard CHANGELOG.md docs/*.md docs/images/*) \
          $(wildcard examples/*) $(shell find scripts/workflow -type f -not -path '*/.*')

all: $(BUILD)/libbraidfold.so

$(BUILD)/libbraidfold.so: $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

$(BUILD)/$(SONAME): $(filter $(BUILD)/src/library/%,$(LIB_OBJECTS)) $(BUILD)/internal.a \
                    packaging/libbraidfold.map
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script,packaging/libbraidfold.map \
	    $(filter %.o %.a,$^) $(LIBS) -o $@

$(BUILD)/man/braidfold.1: $(PROGRAMS) $(GATHER) packaging/man_pages.sh packaging/help_to_man.awk
	rm -rf $(@D)
	packaging/man_pages.sh $(BUILD) $(VERSION) $(@D)

.PHONY: install install-manual uninstall deb
install: all $(BUILD)/man/braidfold.1 install-manual
	install -D -t "$(DESTDIR)$(PREFIX)/bin" $(PROGRAMS) $(GATHER)
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" include/braidfold.h
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(BUILD)/$(SONAME)
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libbraidfold.so"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
	    packaging/braidfold.pc.in > $(BUILD)/braidfold.pc
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)/pkgconfig" $(BUILD)/braidfold.pc
	install -D -m 644 -t "$(SHARE)/man/man1" $(BUILD)/man/*.1
	install -D -m 644 packaging/completion.bash "$(SHARE)/bash-completion/completions/braidfold"
	ln -sf braidfold "$(SHARE)/bash-completion/completions/bp2bistruc"
	ln -sf braidfold "$(SHARE)/bash-completion/completions/braidfold-gather"

install-manual:
	set -e; for file in $(MANUAL); do \
	    install -D -m $$(test -x $$file && echo 755 || echo 644) $$file "$(SHARE)/doc/braidfold/$$file"; \
	done

uninstall:
	rm -f $(foreach program,$(notdir $(PROGRAMS) $(GATHER)),"$(DESTDIR)$(PREFIX)/bin/$(program)" \
	    "$(SHARE)/bash-completion/completions/$(program)" "$(SHARE)/man/man1/$(program).1")
	rm -f "$(SHARE)"/man/man1/braidfold-*.1 "$(DESTDIR)$(PREFIX)/include/braidfold.h" \
	    $(foreach file,$(SONAME) libbraidfold.so pkgconfig/braidfold.pc,"$(DESTDIR)$(LIBDIR)/$(file)")
	rm -rf "$(SHARE)/doc/braidfold"

deb: all $(BUILD)/man/braidfold.1
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(BUILD)/deb/debian/braidfold PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture --query DEB_HOST_MULTIARCH)
	packaging/build_deb.sh $(BUILD)/deb $(VERSION) $(BUILD)
