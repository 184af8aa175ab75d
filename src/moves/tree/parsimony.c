#include "moves/tree/parsimony.h"

#include <string.h>

#include "core/alphabet.h"

enum { WORD_SITES = 128 };
typedef uint64_t site_bits __attribute__((vector_size(WORD_SITES / 8)));

/* For each base, the sites at which it is among the best. */
typedef struct site_sets {
    site_bits base[BASES];
} site_sets;

static int words_for(int columns)
{
    return (columns + WORD_SITES - 1) / WORD_SITES;
}

void parsimony_init(parsimony *self, int leaves, int max_columns, pool *memory)
{
    const int sets = 2 * leaves * words_for(max_columns);
    *self = (parsimony){0, POOL_NEW(memory, site_sets, sets), POOL_NEW(memory, site_sets, sets)};
}

void parsimony_use_alignment(parsimony *self, const family *sequences, const alignment *columns)
{
    self->words = words_for(columns->columns);
    for (int leaf = 0; leaf < columns->rows; leaf++) {
        const int16_t *row = alignment_row(columns, leaf);
        const uint8_t *masks = sequences->sequences[leaf].masks;
        for (int half = 0; half < 2 * self->words; half++) {
            uint64_t barred[BASES] = {0};
            for (int c = 64 * half; c < 64 * half + 64 && c < columns->columns; c++) {
                const uint64_t others = row[c] == GAP ? 0 : masks[row[c]] ^ MASK_ANY;
                for (int b = 0; b < BASES; b++)
                    barred[b] |= (others >> b & 1) << c % 64;
            }
            for (int b = 0; b < BASES; b++)
                self->behind[leaf * self->words + half / 2].base[b][half % 2] = ~barred[b];
        }
    }
}

static inline site_bits clashes(const site_sets *a, const site_sets *b)
{
    return ~((a->base[0] & b->base[0]) | (a->base[1] & b->base[1]) | (a->base[2] & b->base[2]) |
             (a->base[3] & b->base[3]));
}

/* Fitch's rule: the intersection, or the union where that is empty. */
static inline site_sets merged(const site_sets *a, const site_sets *b)
{
    const site_bits apart = clashes(a, b);
    site_sets out;
#pragma GCC unroll 4
    for (int k = 0; k < BASES; k++)
        out.base[k] = (a->base[k] & b->base[k]) | (apart & (a->base[k] | b->base[k]));
    return out;
}

/* Sums bits in ever wider fields, since the portable build has no instruction for it. */
static inline int count_sites(site_bits x)
{
    x -= x >> 1 & 0x5555555555555555;
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
    x = (x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f;
    return (int)((x[0] + x[1]) * 0x0101010101010101 >> 56);
}

static void merge_all(int words, const site_sets *a, const site_sets *b, site_sets *out)
{
    for (int w = 0; w < words; w++)
        out[w] = merged(&a[w], &b[w]);
}

static int changes_on_edge(const parsimony *self, int node, int subtree)
{
    int changes = 0;
    for (int w = 0, at = node * self->words; w < self->words; w++, at++) {
        const site_sets middle = merged(&self->behind[at], &self->before[at]);
        changes += count_sites(clashes(&middle, &self->behind[subtree * self->words + w]));
    }
    return changes;
}

/* After the joint and its three neighbours, a walk lists the two children of each inner node
 * together, in the order of their parents. */
void parsimony_regraft_changes(parsimony *self, const tree *phylogeny, const tree_step *walk,
                               int subtree, int *changes)
{
    enum { FIRST_CHILD = 4 };
    const int words = self->words, count = phylogeny->node_count;
    site_sets *behind = self->behind, *before = self->before;
    for (int k = count - 2; k >= FIRST_CHILD; k -= 2) {
        const int a = walk[k].node, b = walk[k + 1].node;
        const int parent = tree_across(phylogeny, walk[k].edge, a);
        merge_all(words, behind + a * words, behind + b * words, behind + parent * words);
    }
    const int sides = walk[1].node + walk[2].node + walk[3].node - subtree;
    changes[walk[0].node] = changes[subtree] = -1;
    for (int k = 1; k < FIRST_CHILD; k++) {
        const int node = walk[k].node;
        if (node == subtree)
            continue;
        memcpy(before + node * words, behind + (sides - node) * words,
               sizeof *before * (size_t)words);
        changes[node] = changes_on_edge(self, node, subtree);
    }
    for (int k = FIRST_CHILD; k < count; k++) {
        const int node = walk[k].node, sister = walk[k ^ 1].node;
        const int parent = tree_across(phylogeny, walk[k].edge, node);
        changes[node] = -1;
        if (changes[parent] < 0)
            continue;
        merge_all(words, before + parent * words, behind + sister * words, before + node * words);
        changes[node] = changes_on_edge(self, node, subtree);
    }
}
