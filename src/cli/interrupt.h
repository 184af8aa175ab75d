/* Ctrl-C, SIGTERM and a closed terminal, as a request to stop in good order. */
#ifndef BF_CLI_INTERRUPT_H
#define BF_CLI_INTERRUPT_H
#include <stdatomic.h>

const atomic_bool *interrupt_flag(void);

/* From now on a signal sets the flag. A second one, later, ends the program at once. */
void interrupt_watch(void);

#endif
