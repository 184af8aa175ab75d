# Each tests/unit/LAYER/test_NAME.c is a cmocka program; tests/e2e holds pytest files.
# Their results stay in $(RESULTS), for scripts/count_tests.py.
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*/test_*.c))
UNIT_RUNS := $(patsubst test_%,test-%,$(notdir $(UNIT_TESTS)))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
RESULTS := $(BUILD)/results
TEST_JOBS ?= 2

$(BUILD)/tests/%.o: ALL_CPPFLAGS += -Itests

$(BUILD)/tests/support.a: $(TEST_SUPPORT)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

$(UNIT_TESTS): %: %.o $(BUILD)/tests/support.a $(BUILD)/cli.a $(BUILD)/internal.a
	$(LINK) $^ $(LIBS) -lcmocka -lpll -o $@

# Turkish has a decimal comma, and its 'I' is not the capital of 'i'.
TEST_LOCALE := $(BUILD)/locales/tr_TR.UTF-8
$(TEST_LOCALE):
	@mkdir -p $(@D)
	localedef -i tr_TR -f UTF-8 $@

e2e test-library test-locale: | $(TEST_LOCALE)
test-library test-locale: export LOCPATH := $(abspath $(BUILD))/locales

.PHONY: test e2e unit $(UNIT_RUNS) coverage
test: unit e2e
unit: $(filter-out $(addprefix test-,$(SKIP_UNITS)),$(UNIT_RUNS))

$(foreach program,$(UNIT_TESTS),$(eval $(patsubst test_%,test-%,$(notdir $(program))): $(program)))
$(UNIT_RUNS): test-%:
	@mkdir -p $(RESULTS)
	@if $^ > $(RESULTS)/$*.log 2>&1; then tail -n 1 $(RESULTS)/$*.log | sed 's/$$/ $*/'; \
	else echo "exit status $$?" >> $(RESULTS)/$*.log; cat $(RESULTS)/$*.log; false; fi

e2e: all
	BRAIDFOLD_BUILD=$(abspath $(BUILD)) $(PYTHON) -m pytest -q -n $(TEST_JOBS) --dist loadfile \
	    --junitxml $(RESULTS)/e2e.xml $(PYTEST_FLAGS)

# Threads race on the counters, which can only spoil how often a line ran; atomic ones are too slow.
coverage:
	$(MAKE) test BUILD=$(BUILD)/coverage CC=gcc CFLAGS="-O1 --coverage"
	gcovr --filter src/ --gcov-ignore-parse-errors --delete --fail-under-line 90 $(BUILD)/coverage
