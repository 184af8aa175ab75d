/* What a command says of its input before it starts. */
#ifndef BF_CLI_SOURCE_NOTES_H
#define BF_CLI_SOURCE_NOTES_H
#include "formats/input/input.h"

/* Prints a line if structures are taken as known, and one if a given alignment is to change. */
void source_announce(const input *source, unsigned fixed);

#endif
