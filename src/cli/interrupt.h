/* Ctrl-C, SIGTERM and a closed terminal, as a request to stop in good order. */
#ifndef BF_CLI_INTERRUPT_H
#define BF_CLI_INTERRUPT_H
#include <stdatomic.h>

/* From now on a signal sets the returned flag. A second one, later, ends the program at once. */
const atomic_bool *interrupt_watch(void);

#endif
