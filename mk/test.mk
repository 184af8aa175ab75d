# Each tests/unit/test_NAME.c is a cmocka program; tests/e2e holds pytest files.
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))

$(BUILD)/tests/%.o: ALL_CPPFLAGS += -Itests

$(BUILD)/tests/support.a: $(TEST_SUPPORT)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

$(UNIT_TESTS): %: %.o $(BUILD)/tests/support.a $(BUILD)/cli.a $(BUILD)/internal.a
	$(LINK) $^ $(LIBS) -lcmocka -lpll -o $@

.PHONY: test
test: all $(UNIT_TESTS)
	set -e; for unit in $(UNIT_TESTS); do $$unit; done
	BRAIDFOLD_BUILD=$(abspath $(BUILD)) $(PYTHON) -m pytest -q tests/e2e
