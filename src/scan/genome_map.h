/* The alignment of a scan: what each sequence has at each position of the reference. It is the
 * user's, or else is made in overlapping tiles, so that its time grows with the length and not with
 * its square. What a sequence inserts between two positions is left out. */
#ifndef BF_SCAN_GENOME_MAP_H
#define BF_SCAN_GENOME_MAP_H
#include "core/parallel.h"
#include "evidence/history.h"
#include "scan/kalign.h"

typedef struct {
    family sequences; /* all on the strand of the reference */
    excerpt *wholes;  /* by sequence: whether it was turned for that */
    int reference, length;
    int **position;   /* by sequence and position of the reference: its own, or GAP */
    row_span *spans;  /* by sequence: the positions of the reference that it reaches */
    const int *order; /* by content, so that the order of the input changes nothing */
    pool memory;
} genome_map;

/* `scratch` is a folder for the aligner's files. Free *out even on failure. */
bf_status genome_map_build(const input *source, int reference, scoring way, const char *scratch,
                           workers crew, const warning_sink *warnings, genome_map *out,
                           bf_error *err);
void genome_map_free(genome_map *self);

/* What sequence s has from position `from` of the reference up to `to`. It may be empty. */
excerpt genome_map_excerpt(const genome_map *self, int s, int from, int to);

/* Those positions as columns, with the sequences that reach them. Failure shows in the pool. */
cell_table genome_map_cells(const genome_map *self, int from, int to, pool *memory);

#endif
