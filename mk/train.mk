# `make weights TRAIN=folder` rebuilds priors/trained.xml from a folder of Stockholm files.
.PHONY: weights
weights: $(BUILD)/braidfold
	@test -n "$(TRAIN)" || { echo 'usage: make weights TRAIN=folder-of-Stockholm-files' >&2; exit 2; }
	$(BUILD)/braidfold train "$(TRAIN)" --model models/training-start.xml -o priors/trained.xml --force
