/* Alignments, as tests spell and compare them. */
#ifndef BF_TESTS_ALIGNMENTS_H
#define BF_TESTS_ALIGNMENTS_H
#include <string.h>

#include "core/alignment.h"
#include "core/alphabet.h"

/* Sets a row from `columns` characters, of which those that are not IUPAC letters are gaps. */
static inline void alignment_set_row(alignment *self, int row, const char *text)
{
    int16_t *cells = alignment_row(self, row);
    int position = 0;
    for (int c = 0; c < self->columns; c++)
        cells[c] = (int16_t)(mask_of_letter(text[c]) != 0 ? position++ : GAP);
}

static inline bool alignment_equal(const alignment *a, const alignment *b)
{
    if (a->rows != b->rows || a->columns != b->columns)
        return false;
    for (int s = 0; s < a->rows; s++)
        if (memcmp(alignment_row(a, s), alignment_row(b, s), sizeof(int16_t) * a->columns) != 0)
            return false;
    return true;
}

#endif
