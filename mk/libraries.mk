# Finds the libraries, and sets LIBRARY_FLAGS for the compiler and LIBS for the linker.
PKG_CONFIG ?= pkg-config
PACKAGES := openblas gsl libxml-2.0 jansson zlib
has_package = $(shell $(PKG_CONFIG) --exists $1 2> /dev/null && echo $1)
has_program = $(shell command -v $(firstword $1))
# The macros that a header defines; nothing if it is missing.
macros_of = $(shell $(CC) $(LIBRARY_FLAGS) $(CPPFLAGS) -E -dM -include $1 -x c /dev/null 2> /dev/null)

# Debian keeps LAPACKE apart. Elsewhere, as on conda-forge, it is part of OpenBLAS.
FOUND := $(foreach package,lapacke $(PACKAGES),$(call has_package,$(package)))
pkg_config = $(if $(strip $(FOUND)),$(shell $(PKG_CONFIG) $1 $(FOUND)))
LIBRARY_FLAGS := $(patsubst -I%,-isystem %,$(call pkg_config,--cflags))
# GNU libiconv's header, where it hides the C library's, renames the functions.
LIBS := $(call pkg_config,--libs) $(if $(filter _LIBICONV_VERSION,$(call macros_of,iconv.h)),-liconv) -lm

MISSING := $(or $(strip $(foreach tool,CC AR PKG_CONFIG,$(if $(call has_program,$($(tool))),,$($(tool))))), \
                $(strip $(filter-out $(FOUND),$(PACKAGES)) $(if $(call macros_of,lapacke.h),,lapacke)))
ifneq ($(and $(MISSING),$(filter-out clean uninstall format,$(or $(MAKECMDGOALS),all))),)
$(error cannot find: $(MISSING). On Debian, run scripts/install-deps.sh; elsewhere, see docs/install.md)
endif
