/* The plan of the consensus diagram, in the conventions of R2R (Weinberg and Breaker 2011). */
#ifndef BF_REPORT_DIAGRAM_H
#define BF_REPORT_DIAGRAM_H
#include "report/links.h"

enum { CONSERVATION_LEVELS = 4 };
extern const double conservation_levels[CONSERVATION_LEVELS]; /* the highest first */

#define DOT '.'         /* no base is conserved, but some base is there */
#define FOLDED_AWAY '~' /* one of the sites that stand for a variable region */

/* A line beside the strand of a pseudoknot. */
typedef struct {
    const point *points;
    int count;
} bracket;

typedef struct {
    /* A letter is A, C, G, U, R, Y or one of the two above. */
    molecule shown;
    int *levels; /* by site: which conservation level its letter or dot reaches */
    canvas canvas;
    bracket *brackets;
    int bracket_count;
} diagram;

/* *out must not move afterwards. False if the pool fails. */
bool diagram_plan(const annotation *notes, pool *memory, diagram *out);

/* Whether the helix has brackets on its strands, and is to be drawn beside the structure. */
bool diagram_draws_apart(const diagram *self, const consensus_helix *helix);

#endif
