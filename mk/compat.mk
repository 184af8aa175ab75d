# A program that knows only the first release's header, linked with today's shared library.
$(BUILD)/released_client: $(BUILD)/tests/compat/released_client.o $(BUILD)/libbraidfold.so.0
	$(LINK) $^ -Wl,-rpath,'$$ORIGIN' -o $@

e2e: $(BUILD)/released_client
