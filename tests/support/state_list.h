/* Every alignment and structure of a tiny problem that its model allows, with its score. */
#ifndef BF_TESTS_STATE_LIST_H
#define BF_TESTS_STATE_LIST_H
#include "core/random.h"
#include "support/tiny_problem.h"

enum { LISTED_COLUMNS = 16 };

typedef struct {
    uint8_t rows[LISTED_COLUMNS];  /* a bit for each row with a residue; 0 past the end */
    uint8_t mates[LISTED_COLUMNS]; /* at a pair's 5' column, PAGES * its 3' column + its page */
} state_code;

typedef struct {
    state_code code;
    double score; /* target_score() less the tree prior: what a chain's beta multiplies */
} listed_state;

typedef struct {
    int count;
    listed_state *states; /* ordered by code */
} state_list;

void state_list_init(state_list *self, const tiny_problem *problem);
void state_list_free(state_list *self);

/* The index of a state. One that is not listed, or is malformed, fails the test. */
int state_list_find(const state_list *self, const state *at);

/* Sets the alignment and the structure. */
void state_list_get(const state_list *self, int index, state *out);

/* The exact probability of each state when heated; the caller frees them. */
double *state_list_probabilities(const state_list *self, double beta);

#endif
