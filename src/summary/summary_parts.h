/* The steps of summary_build, for this folder. What they make lives in the pool that they get, or
 * in the summary's. */
#ifndef BF_SUMMARY_SUMMARY_PARTS_H
#define BF_SUMMARY_SUMMARY_PARTS_H
#include "align/decode.h"
#include "summary/summary.h"
#include "summary/tally.h"

/* `length` unpaired sites. False, with the pool's `failed` set, if memory ran out. */
bool structure_in_pool(structure *self, int length, pool *memory);

/* Pair counts over some of the samples, laid out like those of the tally. */
typedef struct {
    const tally *tally;
    const sparse_counts *pairs;
    int samples;
} pair_sample;

/* For each sequence: its pair probabilities, made to agree with what the user knows. */
bf_status pairs_by_sequence(pair_sample counts, const knowledge *known, pool *memory,
                            pair_matrix **out, bf_error *err);

/* A sequence's structure, with pseudoknots or `nested`. */
bf_status sequence_structure(const sequence *molecule, const pair_matrix *pairs,
                             const sequence_knowledge *known, const summary_options *options,
                             bool nested, pool *memory, structure *out, bf_error *err);

/* The same for each sequence. */
bf_status structures_by_sequence(const family *sequences, const pair_matrix *pairs,
                                 const summary_options *options, bool nested, pool *memory,
                                 structure **out, bf_error *err);

/* The probabilities of the sequences' pairs, carried to the columns of an alignment. */
bf_status pairs_by_column(const alignment *rows, const pair_matrix *pairs, pool *memory,
                          pair_matrix *out, bf_error *err);

/* From the column pairs that at least half of the sequences have residues for, leaving aside those
 * that lack one of its ends; of three or more, one alone is too few. *out has room. */
bf_status consensus_structure(const alignment *rows, const pair_matrix *column_pairs,
                              const summary_options *options, structure *out, bf_error *err);

/* The sampled match frequencies, as links for the decoders of src/align. */
bf_status sampled_matches(const tally *counts, const summary_options *options, pool *memory,
                          match_probabilities *out, bf_error *err);

/* Adds the precomputed match probabilities to the sampled ones. False if memory ran out. */
bool join_precomputed_matches(match_probabilities *probabilities, const precomputed_data *from,
                              pool *memory);

/* The path through sampled columns that puts most residues in the right column (Herman et al.
 * 2015, BMC Bioinformatics 16:108). Initialises *rows and *pairs. With `same_structure`, which
 * says that the samples differ in gaps alone, *pairs is that structure; else it is empty. */
bf_status decode_columns(const reservoir *kept, bool same_structure, alignment *rows,
                         structure *pairs, bf_error *err);

/* Sets what *to says of columns, from that of *from. `new_column` has a place or GAP for each of
 * those. *to has its alignment and its folds. */
bf_status summary_carry_columns(const summary *from, const int *new_column, summary *to,
                                bf_error *err);

/* Each fills its members of *out. */
bf_status summarize_columns(const excerpt *sure, summary *out, bf_error *err);
bf_status summarize_confidence(const tally *counts, summary *out, bf_error *err);
bf_status summarize_trees(const tally *counts, double split_threshold, summary *out, bf_error *err);
bf_status summarize_folds(const tally *counts, const summary_options *options, summary *out,
                          bf_error *err);

#endif
