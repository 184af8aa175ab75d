/* What the terminal shows of a job: a progress line, then the verdict and the result. */
#ifndef BF_CLI_JOB_CONSOLE_H
#define BF_CLI_JOB_CONSOLE_H
#include "cli/progress_line.h"

/* Gives the control its warnings, on a terminal its progress line, and its stop flag. Signals set
 * that flag once there are chains to save; until then they simply end the program. */
void job_console_attach(job_control *control, progress_line *line, bool quiet);

/* Takes the progress line away, and says what came of the job; `result` is null if it failed. */
void job_console_close(const job_control *control, const job_result *result, bool quiet);

#endif
