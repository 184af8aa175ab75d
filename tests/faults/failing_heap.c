#include "faults/failing_heap.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#ifdef SANITIZED
#define REAL(name) __interceptor_##name
#else
#define REAL(name) __libc_##name
#endif
void *REAL(malloc)(size_t size);
void *REAL(calloc)(size_t count, size_t size);
void *REAL(realloc)(void *block, size_t size);

/* ASan allocates before it is ready to check anything. */
#define REPLACEMENT __attribute__((visibility("default"), no_sanitize("address")))
#define FAILS(size) (counting && fails(__builtin_return_address(0), size))

enum { MAX_CALLERS = 1024 };

static bool counting;
static long calls, failing_call;
static struct {
    const void *address;
    long first_call;
} callers[MAX_CALLERS];
static int caller_count;

static void note_caller(const void *address)
{
    for (int k = 0; k < caller_count; k++)
        if (callers[k].address == address)
            return;
    if (caller_count == MAX_CALLERS)
        abort();
    callers[caller_count].address = address;
    callers[caller_count++].first_call = calls;
}

/* The OpenMP runtime and the loader end the process themselves. Jansson 2.14's lexer ignores a
 * failure to double its buffer, and then overruns it. */
static bool can_go_on(const void *caller, size_t size)
{
    Dl_info found;
    if (dladdr(caller, &found) == 0)
        return false;
    if (strstr(found.dli_fname, "/libjansson") != NULL)
        return (size & (size - 1)) != 0;
    return strstr(found.dli_fname, "omp.so") == NULL &&
           strstr(found.dli_fname, "/ld-linux") == NULL;
}

static bool fails(const void *caller, size_t size)
{
    calls++;
    if (failing_call == 0)
        note_caller(caller);
    if (calls != failing_call || !can_go_on(caller, size))
        return false;
    errno = ENOMEM;
    return true;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
REPLACEMENT void *malloc(size_t size)
{
    return FAILS(size) ? NULL : REAL(malloc)(size);
}

REPLACEMENT void *calloc(size_t count, size_t size)
{
    return FAILS(count * size) ? NULL : REAL(calloc)(count, size);
}

REPLACEMENT void *realloc(void *block, size_t size)
{
    return FAILS(size) ? NULL : REAL(realloc)(block, size);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

/* libxml2 leaks an element, a comment or a buffer when its own next allocation fails. */
const char *__lsan_default_suppressions(void);
REPLACEMENT const char *__lsan_default_suppressions(void)
{
    return "leak:xmlTextWriterStartElement\nleak:xmlTextWriterStartComment\nleak:xmlBufCreateSize";
}

const char *__lsan_default_options(void);
REPLACEMENT const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}

void heap_fail_at(long call)
{
    if (call == 0)
        caller_count = 0;
    calls = 0;
    failing_call = call;
    counting = true;
}

long heap_calls(void)
{
    counting = false;
    return calls;
}

bool heap_is_new_caller(long call)
{
    for (int k = 0; k < caller_count; k++)
        if (callers[k].first_call == call)
            return true;
    return false;
}
