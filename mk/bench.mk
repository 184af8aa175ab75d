# `make bench BENCH=FOLDER` measures braidfold beside MAFFT on a folder of NAME.fa and NAME.sto, and
# its kernels beside libpll. `$(PYTHON) scripts/bench --help` lists the other experiments.
.PHONY: bench
bench: all
	$(if $(BENCH),,$(error name a folder of NAME.fa and NAME.sto: make bench BENCH=FOLDER))
	rm -rf $(BUILD)/bench
	$(PYTHON) scripts/bench accuracy $(BUILD)/bench --sets "$(BENCH)" --program $(BUILD)/braidfold \
	    $(BENCH_FLAGS)
	$(MAKE) --no-print-directory bench-kernels
