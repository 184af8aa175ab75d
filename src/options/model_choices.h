/* The options that say which posterior is meant, for `sample`, `anneal` and `score`. */
#ifndef BF_OPTIONS_MODEL_CHOICES_H
#define BF_OPTIONS_MODEL_CHOICES_H
#include "mcmc/problem.h"
#include "options/table.h"

/* Rows of an option table. Each takes the address of its variable. */
// clang-format off
#define MODEL_OPTION(name)                                                                         \
    {"model", "NAME", "'trained', 'simulfold', or a prior file (" DEFAULT_MODEL ")", .text = (name)}

#define FIX_OPTION(parts)                                                                          \
    {"fix", "PARTS", "hold some of alignment,structure,tree as given; 'topology' frees the tree's " \
     "edge lengths", .bits = (parts),                                                              \
     .choices = (const option_choice[]){{"alignment", PART_ALIGNMENT},                             \
        {"structure", PART_STRUCTURE}, {"tree", PART_TREE}, {"topology", PART_TOPOLOGY}, {0}}}
// clang-format on

#endif
