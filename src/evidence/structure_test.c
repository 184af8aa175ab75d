#include "evidence/structure_test.h"

#include <stdio.h>

#include "core/numbers.h"

const char *const evidence_names[EVIDENCE_VERDICTS] = {"supported", "unsupported", "uninformative"};

enum { FEWEST_SHUFFLES = 199, MOST_SHUFFLES = 999 };
static const double SHUFFLED_CELLS = 4e7;

/* In changes a site. Below the first, stems could only show that one sequence folds well. Below the
 * second, real structures often go unseen. */
static const double LEAST_FOR_SUPPORT = 0.15, LEAST_FOR_DENIAL = 0.5;

static int count_shuffles(int columns)
{
    const double cells = max_real((double)columns * min_int(columns, LONGEST_TILE), 1);
    return clamp_int((int)(SHUFFLED_CELLS / cells / 100) * 100 - 1, FEWEST_SHUFFLES, MOST_SHUFFLES);
}

static bf_status find_significant_pairs(evidence *self, bf_error *err)
{
    const covariation *data = &self->columns;
    bf_status status = BF_OK;
    for (int i = 0; i < data->columns; i++)
        for (int j = i + 1; j < data->columns && data->models[i].is_tested && status == BF_OK; j++)
            if (covariation_e_value(data, i, j, PAIR_SIGNIFICANCE) <= PAIR_SIGNIFICANCE)
                status = buffer_add(&self->significant, &(pair_of_columns){i, j},
                                    sizeof(pair_of_columns), err);
    return status;
}

static void give_verdict(evidence *self, bool are_unrelated)
{
    const window_result *whole = &self->whole;
    char *text = self->text;
    const size_t room = sizeof self->text;
    const char *const folding_alone = "Any pairs rest on folding alone, however sure they look";
    self->verdict = EVIDENCE_UNINFORMATIVE;
    if (self->sequences == 1) {
        snprintf(text, room,
                 "There is no homologue, so nothing can show whether a structure is conserved. %s. "
                 "braidfold-gather can find some; those 65 to 85%% identical help most.",
                 folding_alone);
    } else if (self->p_value <= SIGNIFICANCE && self->variation >= LEAST_FOR_SUPPORT) {
        self->verdict = EVIDENCE_SUPPORTED;
        snprintf(text, room,
                 "The homologues support a conserved structure (p = %.2g): %s, they share better "
                 "helices than chance gives. That does not vouch for each helix; helices.tsv has "
                 "their own p-values.%s",
                 self->p_value,
                 self->is_of_given_alignment ? "in your alignment" : "aligned by their bases alone",
                 self->is_of_given_alignment
                     ? " An alignment that was made with a structure can vouch for it only in part."
                     : "");
    } else if (2 * whole->repeats > whole->sites) {
        snprintf(text, room,
                 "The sequences are of low complexity: %.0f%% of their columns are short tandem "
                 "repeats, which align and pair in many ways, and so cannot show whether a "
                 "structure is conserved. %s.",
                 100.0 * whole->repeats / whole->sites, folding_alone);
    } else if (are_unrelated) {
        snprintf(text, room,
                 "The sequences do not look related, so they cannot show whether a structure is "
                 "conserved. %s. Give homologues of one RNA.",
                 folding_alone);
    } else if (self->variation < LEAST_FOR_DENIAL) {
        snprintf(
            text, room,
            "The sequences vary too little to tell whether a structure is conserved: two of "
            "them differ at %.0f%% of their bases on average. %s. Add more distant homologues, "
            "65 to 85%% identical, from other genera or families.",
            100 * whole->difference, folding_alone);
    } else {
        self->verdict = EVIDENCE_UNSUPPORTED;
        snprintf(text, room,
                 "The homologues do not support a conserved structure (p = %.2g): chance gives "
                 "helices about as good. Take any pairs as a prediction, not a finding. A real "
                 "structure can be missed if the sequences are few or hard to align; more "
                 "homologues, 70 to 85%% identical to one another, would help most.",
                 self->p_value);
    }
}

bf_status structure_test(const selection *families, const alignment *fixed, uint64_t seed,
                         workers crew, evidence *out, bf_error *err)
{
    *out = (evidence){.is_of_given_alignment = fixed != NULL};
    bf_status status = blind_alignment_build(families, fixed, crew, &out->rows, err);
    const cell_table *table = &out->rows.table;
    const window_request all = {0, table->columns, count_shuffles(table->columns), .seed = seed};
    if (status == BF_OK)
        status = covariation_prepare(table, &out->columns, err);
    if (status == BF_OK)
        status = window_test(&out->columns, &all, &out->whole, err);
    if (status == BF_OK)
        status = find_significant_pairs(out, err);
    if (status != BF_OK) {
        evidence_free(out);
        return status;
    }
    out->p_value = out->whole.p_value;
    out->shuffles = all.shuffles;
    out->sequences = table->rows;
    out->variation = out->whole.variation;
    give_verdict(out, families->screening->found_no_family);
    return BF_OK;
}

void evidence_free(evidence *self)
{
    blind_alignment_free(&self->rows);
    covariation_free(&self->columns);
    window_result_free(&self->whole);
    buffer_free(&self->significant);
    *self = (evidence){0};
}
