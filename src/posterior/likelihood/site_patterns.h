/* The distinct site patterns of an alignment under a structure, with their counts. */
#ifndef BF_POSTERIOR_LIKELIHOOD_SITE_PATTERNS_H
#define BF_POSTERIOR_LIKELIHOOD_SITE_PATTERNS_H
#include "core/structure.h"
#include "posterior/likelihood/transitions.h"

/* Each kind's patterns are padded to whole blocks with patterns that count 0 times. */
typedef struct {
    int first[SITE_KINDS];
    int count[SITE_KINDS];
    int total;
    double *repeats; /* by pattern */
    uint8_t *codes;  /* [leaf * total + pattern] */

    uint64_t *keys;
    int *buckets;
    column_pair *sites; /* by pattern: the first that shows it */
} site_patterns;

static inline int site_patterns_capacity(int max_columns)
{
    return max_columns + SITE_KINDS * PRUNE_BLOCK;
}

/* Failure shows in the pool. */
void site_patterns_init(site_patterns *self, int leaves, int max_columns, pool *memory);
void site_patterns_find(site_patterns *self, const transitions *tables, const alignment *columns,
                        const structure *pairs);

/* Lists every site as a pattern of its own: the first 2 * `pairs` columns two by two, as pairs, and
 * then the others. */
void site_patterns_list(site_patterns *self, const transitions *tables, const alignment *columns,
                        int pairs);

/* Reads one row's codes again. */
void site_patterns_read_row(site_patterns *self, const transitions *tables,
                            const alignment *columns, int leaf);

#endif
