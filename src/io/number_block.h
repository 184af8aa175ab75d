/* Reads the blocks of numbers in compiled-in model files. A block is a line "@name<tab>remark",
 * then rows of a label and numbers between tabs, up to an empty line. */
#ifndef BF_IO_NUMBER_BLOCK_H
#define BF_IO_NUMBER_BLOCK_H
#include <stdbool.h>

/* The first row of a block, or null. */
const char *number_block_find(const char *text, const char *name);

/* The row after this one, or null at the end of the block. */
const char *number_block_next(const char *row);

/* False unless the block holds exactly `count` numbers. */
bool number_block_read(const char *text, const char *name, double *values, int count);

#endif
