#include "cli/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <time.h>
#include <unistd.h>

#include "core/numbers.h"

/* The program's only mutable globals: a handler can reach nothing else. */
static atomic_bool asked;
static atomic_llong asked_at;

static void on_signal(int number)
{
    static const char notice[] = "\nStopping at a checkpoint; once more to quit at once.\n";
    const int saved_errno = errno;
    const long long now = time(NULL);
    if (!atomic_exchange(&asked, true)) {
        asked_at = now;
        if (number == SIGINT && write(STDERR_FILENO, notice, sizeof notice - 1) < 0)
            errno = saved_errno;
    } else if (asked_at != 0 && now > asked_at + 1) { /* `timeout` sends each signal twice */
        signal(number, SIG_DFL);
        raise(number);
    }
}

const atomic_bool *interrupt_flag(void)
{
    return &asked;
}

void interrupt_watch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (int k = 0; k < COUNT_OF(numbers); k++) {
        struct sigaction before;
        sigaction(numbers[k], NULL, &before);
        if (numbers[k] != SIGHUP || before.sa_handler != SIG_IGN) /* stays ignored under nohup */
            sigaction(numbers[k], &action, NULL);
    }
}
