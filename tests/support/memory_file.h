/* A file that has a path but lives in memory, for tests and fuzzers of the readers. */
#ifndef BF_TESTS_MEMORY_FILE_H
#define BF_TESTS_MEMORY_FILE_H
#include <stddef.h>

/* There is one such file: each call replaces its content. Aborts on failure. */
const char *memory_file_bytes(const void *bytes, size_t size);
const char *memory_file(const char *text);

#endif
