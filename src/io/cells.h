/* The cells of a row of numbers, as spreadsheets and scripts write them: between blanks or
 * semicolons, or else between commas. They may be quoted, and empty ones are passed over. */
#ifndef BF_IO_CELLS_H
#define BF_IO_CELLS_H
#include <stdbool.h>

typedef struct {
    char *rest;
    bool by_commas;
} cell_cursor;

cell_cursor cells_start(char *line);

/* Cuts out the next cell; null at the end. */
char *cells_next(cell_cursor *self);

/* For tables whose cells may hold blanks or be empty: cuts out the cell up to the next `border`,
 * without its padding and quotes. Null once *rest is used up. */
char *cut_cell(char **rest, char border);

#endif
