/* The commands of braidfold. Each takes the program's whole argument list, in which argv[1] is
 * the command's name. To add one, declare it here and give it a row in cli/braidfold.c. */
#ifndef BF_CLI_COMMANDS_H
#define BF_CLI_COMMANDS_H
#include "core/errors.h"

bf_status command_align(int argc, char **argv, bf_error *err);
bf_status command_compare(int argc, char **argv, bf_error *err);
bf_status command_simulate(int argc, char **argv, bf_error *err);
bf_status command_train(int argc, char **argv, bf_error *err);
bf_status command_sample(int argc, char **argv, bf_error *err);
bf_status command_scan(int argc, char **argv, bf_error *err);
bf_status command_summarize(int argc, char **argv, bf_error *err);
bf_status command_anneal(int argc, char **argv, bf_error *err);
bf_status command_score(int argc, char **argv, bf_error *err);

#endif
