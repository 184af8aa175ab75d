/* A posterior over a few very short sequences, with a fixed tree. Failures fail the test. */
#ifndef BF_TESTS_TINY_PROBLEM_H
#define BF_TESTS_TINY_PROBLEM_H
#include "posterior/target.h"

enum { TINY_ROWS = 5 };

typedef struct {
    const char *rows[TINY_ROWS]; /* an alignment: the start, or the only one if it is fixed */
    unsigned fixed;              /* PART_ bits, besides the tree */
    int max_columns;             /* 0 for no limit */
    int min_helix, min_hairpin;

    /* What the user knows; one character a residue. */
    const char *structures[TINY_ROWS]; /* () and [] */
    const char *rules[TINY_ROWS];      /* as in core/knowledge.h */
    const char *anchors[TINY_ROWS];    /* digits */
    const char *shape[TINY_ROWS];      /* digits; higher is more reactive */
} tiny_input;

typedef struct {
    model model;
    family family;
    precomputed_data precomputed;
    knowledge knowledge;
    target *target;
    state state; /* the input's alignment, without pairs */
} tiny_problem;

/* The model's weights are flattened, so that many states have weight: trained ones are small and
 * random, which also keeps tests apart from training. The precomputed data is random too, since
 * real tables would be nearly empty for such sequences. The trained model has witnesses, and errors
 * at the leaves. *self must stay where it is. */
void tiny_problem_init(tiny_problem *self, const char *model_name, const tiny_input *input);
void tiny_problem_free(tiny_problem *self);

/* Changes a weight of the model. Call target_weigh() afterwards. */
void tiny_set_weight(model *self, const char *term_name, const char *parameter, double value);

/* Sets the state's pairs from text: () on page one, and [] and {} on further pages. */
void tiny_set_pairs(structure *pairs, const char *text);

#endif
