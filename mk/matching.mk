# make matching-weights TRAINING_SETS=DIR refits models/matching.tsv to the Stockholm files in DIR.
$(BUILD)/fit_matching: $(BUILD)/src/cli/fit_matching.o $(BUILD)/internal.a
	$(LINK) $^ $(LIBS) -o $@

.PHONY: matching-weights
matching-weights: $(BUILD)/fit_matching
	@test -d "$(TRAINING_SETS)" || { echo "give a folder as TRAINING_SETS=DIR"; false; }
	@$< $(sort $(wildcard $(TRAINING_SETS)/*.sto)) > $(BUILD)/matching.tsv
	mv $(BUILD)/matching.tsv models/matching.tsv
