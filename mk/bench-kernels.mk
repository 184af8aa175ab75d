# `make bench-kernels` times the pruning kernels beside libpll's (Debian: libpll-dev).
BENCH_KERNELS := $(BUILD)/tests/bench/bench_kernels

$(BENCH_KERNELS): %: %.o $(BUILD)/tests/support/pll_twin.o $(BUILD)/tests/support/simulated.o \
                     $(BUILD)/internal.a
	$(LINK) $^ $(LIBS) -lpll -o $@

.PHONY: bench-kernels
bench-kernels: $(BENCH_KERNELS)
	@$<
