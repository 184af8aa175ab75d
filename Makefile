# Builds into $(BUILD). `make SANITIZE=1 BUILD=build/sanitize` adds ASan and UBSan.
VERSION := 0.2.0
BUILD ?= build
CFLAGS ?= -O2 -g
PYTHON ?= /usr/bin/python3

include mk/libraries.mk
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla \
            -Wundef -Wwrite-strings $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all \
                -DSANITIZED)
ALL_CPPFLAGS := -Iinclude -Isrc -D_GNU_SOURCE -DHAVE_INLINE -DBF_VERSION='"$(VERSION)"' \
                $(LIBRARY_FLAGS) $(CPPFLAGS)
ALL_CFLAGS := -std=c17 -fopenmp -fPIC -fvisibility=hidden -fno-math-errno -ftree-vectorize \
              $(WARNINGS) $(SANITIZERS) $(CFLAGS)
LINK = $(CC) $(ALL_CFLAGS) $(LDFLAGS) -Wl,--as-needed

MAINS := src/cli/braidfold.c src/cli/bp2bistruc.c
CLI_SOURCES := $(filter-out $(MAINS) src/cli/fit_matching.c,$(wildcard src/cli/*.c))
LIB_SOURCES := $(filter-out src/cli/%,$(wildcard src/*/*.c src/*/*/*.c))
EMBEDDED := $(sort $(wildcard models/*.tsv priors/*.xml src/report/page/*.css src/report/page/*.js))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/embedded_files.o
PROGRAMS := $(patsubst src/cli/%.c,$(BUILD)/%,$(wildcard $(MAINS)))
GATHER := $(BUILD)/braidfold-gather

.PHONY: all clean
.SECONDARY:
all: $(PROGRAMS) $(GATHER)

# Only these files use wider instructions; kernels/cpu.h decides at run time whether to call them.
ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine)),)
AVX2 := -mavx2 -mfma -mpopcnt -ffp-contract=fast
isa_flags = $(if $(filter %_avx2.c,$1),$(AVX2)) \
            $(if $(filter %_avx512.c,$1),$(AVX2) -mavx512f -mavx512dq)
endif

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(call isa_flags,$<) -MMD -MP -c $< -o $@

# The objects that hold the version are rebuilt when it changes.
$(patsubst %.c,$(BUILD)/%.o,$(shell grep -rl --include='*.c' BF_VERSION src)): Makefile

$(BUILD)/embedded_files.o: scripts/embed.sh $(EMBEDDED)
	@mkdir -p $(@D)
	sh scripts/embed.sh $(EMBEDDED) > $(@:.o=.c)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -c $(@:.o=.c) -o $@

$(BUILD)/internal.a: $(LIB_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/cli.a: $(CLI_SOURCES:%.c=$(BUILD)/%.o)
	@rm -f $@
	@$(AR) qcs $@ $^

# Nothing calls this object, so an archive would not supply it.
$(BUILD)/braidfold: $(BUILD)/src/cli/openblas_pool.o
$(PROGRAMS): $(BUILD)/%: $(BUILD)/src/cli/%.o $(BUILD)/cli.a $(BUILD)/internal.a
	$(LINK) $^ $(LIBS) -o $@

$(GATHER): scripts/gather.py Makefile
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< > $@
	chmod 755 $@

clean:
	rm -rf $(BUILD)

include $(filter-out mk/libraries.mk,$(wildcard mk/*.mk))
-include $(wildcard $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
