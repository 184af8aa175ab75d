# `make -j2 weights SEEDS=FOLDER PROFILES=FILE` rebuilds every shipped weight, from a folder of whole
# families and a table of probing data. The same data, compiler and kind of processor give the same bytes.
PROFILES ?= $(SEEDS)/../reactivities.tsv
TRAINING := $(BUILD)/training
TRAINING_STAGES := --sweeps 3 --contrast 3 --sharpen 3 --calibrate 2 --knot-odds 2

$(BUILD)/fit_matching: $(BUILD)/src/cli/fit_matching.o $(BUILD)/internal.a
	$(LINK) $^ $(LIBS) -o $@

.PHONY: weights training-sets matching-weights prior-weights
weights: training-sets
	$(MAKE) matching-weights
	$(MAKE) prior-weights

training-sets:
	$(if $(SEEDS),,$(error name a folder of Stockholm files: make weights SEEDS=FOLDER))
	$(if $(wildcard $(PROFILES)),,$(error name the probing data: make weights PROFILES=FILE))
	rm -rf $(TRAINING)
	$(PYTHON) scripts/cut_training_sets.py "$(SEEDS)" $(TRAINING)

matching-weights: $(BUILD)/fit_matching
	@$< $(sort $(wildcard $(TRAINING)/matching/*.sto)) > $(TRAINING)/matching.tsv
	cp $(TRAINING)/matching.tsv models/matching.tsv

# The program is rebuilt first, with the new matching weights. The start has the heavy sweeps that
# training was tuned with; the result keeps the shipped moves.
prior-weights: $(BUILD)/braidfold
	$(PYTHON) scripts/fit_probing.py "$(PROFILES)" models/training-start.xml > $(TRAINING)/start.xml
	$< train $(TRAINING)/prior --model $(TRAINING)/start.xml $(TRAINING_STAGES) \
	    -o $(TRAINING)/fitted.xml --force
	sed -i '/<sampler/,$$d' $(TRAINING)/fitted.xml
	sed -n '/<sampler/,$$p' priors/trained.xml >> $(TRAINING)/fitted.xml
	cp $(TRAINING)/fitted.xml priors/trained.xml
