# test_faults stands between our code and these functions, to make chosen calls fail.
FAULTY_CALLS := malloc calloc realloc strdup fflush fsync rename
$(BUILD)/tests/unit/test_faults: LIBS += $(FAULTY_CALLS:%=-Wl,--wrap=%)
