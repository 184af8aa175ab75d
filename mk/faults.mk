# These tests make chosen allocations fail, and test_faults chosen writes too.
$(addprefix $(BUILD)/tests/unit/,run/test_faults formats/test_format_allocations \
                                library/test_library): \
    $(BUILD)/tests/faults/failing_heap.o
$(BUILD)/tests/unit/run/test_faults: LIBS += -Wl,--wrap=fflush,--wrap=fsync,--wrap=rename,--wrap=unlink
