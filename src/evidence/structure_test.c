#include "evidence/structure_test.h"

#include <stdio.h>

#include "core/numbers.h"
#include "core/parallel.h"
#include "core/random.h"
#include "evidence/stem_search.h"

const char *const evidence_names[EVIDENCE_VERDICTS] = {"supported", "unsupported", "uninformative"};

enum { FEWEST_SHUFFLES = 199, MOST_SHUFFLES = 999, MOST_SHARES = 8 };
static const double SHUFFLED_CELLS = 4e7;
static const uint64_t SHUFFLE_STREAM = UINT64_MAX; /* no chain has it */

/* In changes a site. Below the first, stems could only show that one sequence folds well. Below the
 * second, real structures often go unseen. */
static const double LEAST_FOR_SUPPORT = 0.15, LEAST_FOR_DENIAL = 0.5;

/* Fisher-Yates among the sites of each kind. */
typedef struct {
    int *order;
    int *alike; /* the sites, with those of each kind together */
    int *first; /* by place in `alike`: where its kind starts */
    gsl_rng *rng;
} shuffler;

static shuffler shuffler_make(const blind_alignment *data, uint64_t seed, pool *memory)
{
    const shuffler self = {POOL_NEW(memory, int, data->sites), POOL_NEW(memory, int, data->sites),
                           POOL_NEW(memory, int, data->sites),
                           random_create(memory, seed, SHUFFLE_STREAM)};
    for (int kind = 0, count = 0; count < data->sites && !memory->failed; kind++) {
        for (int site = 0, first = count; site < data->sites; site++) {
            if (data->kind[site] != kind)
                continue;
            self.first[count] = first;
            self.alike[count++] = self.order[site] = site;
        }
    }
    return self;
}

static void shuffle(const shuffler *self, int sites)
{
    for (int k = 0; k < sites; k++) {
        const int here = self->alike[k];
        const int there =
            self->alike[self->first[k] + random_below(self->rng, k + 1 - self->first[k])];
        const int site = self->order[here];
        self->order[here] = self->order[there];
        self->order[there] = site;
    }
}

/* The score of the blind stem that holds most of a helix's residue pairs, if that is a quarter of
 * them; else 0. `votes` is zero, and is left so. */
static double score_of_helix(const selection *families, const annotation *notes, int helix,
                             const stem_search *found, int *votes)
{
    const blind_alignment *data = found->data;
    const summary *members = notes->members;
    const row_span strand = notes->helices[helix].strands[0];
    int residue_pairs = 0, best = 0;
    for (int k = 0; k < data->count; k++) {
        const int16_t *row =
            alignment_row(&members->alignment, selection_member(families, data->tested[k]));
        for (int c = strand.first; c <= strand.last; c++) {
            const int d = members->consensus.partner[c];
            if (notes->columns[c].helix != helix || row[c] == GAP || row[d] == GAP)
                continue;
            const int a = data->site_of[k][row[c]], b = data->site_of[k][row[d]];
            residue_pairs++;
            if (a != GAP && b != GAP && found->partner[a] == b &&
                ++votes[found->stem_of[a]] > votes[best])
                best = found->stem_of[a];
        }
    }
    const double score = data->sites > 0 && 4 * votes[best] >= max_int(residue_pairs, 1)
                             ? found->stem_scores[best]
                             : 0;
    for (int site = 0; site < data->sites; site++)
        votes[site] = 0;
    return score;
}

/* Each thread makes every shuffle, which costs little, and searches its own share of them. */
typedef struct {
    stem_search search;
    shuffler sites;
    int *matched; /* by helix, and then for the whole: the shuffles that score as much */
} shuffle_share;

typedef struct {
    shuffle_share *shares;
    int share_count, shuffles, helix_count;
    double *observed; /* like `matched` */
} shuffling;

static bf_status search_share(void *context, int index, bf_error *err)
{
    (void)err;
    const shuffling *all = context;
    shuffle_share own = all->shares[index];
    for (int k = 0; k < all->shuffles; k++) {
        shuffle(&own.sites, own.search.data->sites);
        if (k % all->share_count != index)
            continue;
        stem_search_run(&own.search, own.sites.order);
        for (int h = 0; h < all->helix_count; h++)
            own.matched[h] += own.search.best_stem >= all->observed[h];
        own.matched[all->helix_count] += own.search.total >= all->observed[all->helix_count];
    }
    return BF_OK;
}

/* The data count as one more shuffle, which makes the test exact (Phipson and Smyth 2010). */
static double p_value_of(const shuffling *all, int statistic)
{
    int matched = 1;
    for (int k = 0; k < all->share_count; k++)
        matched += all->shares[k].matched[statistic];
    return matched / (all->shuffles + 1.0);
}

static bf_status compare_with_shuffles(const selection *families, blind_alignment *data,
                                       uint64_t seed, int threads, annotation *notes, evidence *out,
                                       bf_error *err)
{
    pool *memory = &data->memory;
    const double affordable = SHUFFLED_CELLS / max_real((double)data->sites * data->sites, 1);
    out->shuffles = clamp_int((int)(affordable / 100) * 100 - 1, FEWEST_SHUFFLES, MOST_SHUFFLES);
    const int helices = notes->helix_count, count = clamp_int(threads, 1, MOST_SHARES);
    shuffle_share shares[MOST_SHARES];
    shuffling all = {shares, count, out->shuffles, helices, POOL_NEW(memory, double, helices + 1)};
    for (int k = 0; k < count; k++)
        shares[k] =
            (shuffle_share){stem_search_make(data, memory), shuffler_make(data, seed, memory),
                            POOL_NEW(memory, int, helices + 1)};
    int *votes = POOL_NEW(memory, int, data->sites);
    if (memory->failed)
        return error_memory(err);
    stem_search *search = &shares[0].search;
    stem_search_run(search, shares[0].sites.order);
    all.observed[helices] = search->total;
    for (int h = 0; h < helices; h++)
        all.observed[h] = score_of_helix(families, notes, h, search, votes);

    const bf_status status = parallel_each(count, count, search_share, &all, err);
    out->p_value = p_value_of(&all, helices);
    for (int h = 0; h < helices; h++)
        notes->helices[h].p_value = p_value_of(&all, h);
    return status;
}

static void describe(evidence *self)
{
    const char *relation = self->p_value * (self->shuffles + 1) < 1.5 ? "<=" : "=";
    if (self->verdict == EVIDENCE_SUPPORTED)
        snprintf(self->text, sizeof self->text,
                 "The homologues support a conserved structure (p %s %.2g): aligned by their bases "
                 "alone, they share better helices than chance gives. That does not vouch for each "
                 "helix; helices.tsv has their own p-values.",
                 relation, self->p_value);
    else if (self->verdict == EVIDENCE_UNSUPPORTED)
        snprintf(self->text, sizeof self->text,
                 "The homologues do not support a conserved structure (p = %.2g): chance gives "
                 "helices about as good. Take any pairs as a prediction, not a finding. A real "
                 "structure can be missed if the sequences are few or hard to align; more "
                 "homologues, 70 to 85%% identical to one another, would help most.",
                 self->p_value);
    else
        snprintf(
            self->text, sizeof self->text,
            "The sequences vary too little to tell whether a structure is conserved: they show "
            "%.0f changes for each 100 bases, and a firm answer takes %.0f. The pairs rest on "
            "folding alone, however sure they look. Add more distant homologues, 65 to 85%% "
            "identical, from other genera or families.",
            floor(100 * self->variation), 100 * LEAST_FOR_DENIAL);
}

bf_status structure_test(const selection *families, uint64_t seed, int threads, annotation *notes,
                         evidence *out, bf_error *err)
{
    blind_alignment data;
    bf_status status = blind_alignment_build(&families->core.part, threads, &data, err);
    *out = (evidence){.sequences = data.count, .variation = data.variation};
    if (status == BF_OK)
        status = compare_with_shuffles(families, &data, seed, threads, notes, out, err);
    blind_alignment_free(&data);
    const bool significant = out->p_value <= SIGNIFICANCE;
    out->verdict = out->variation < (significant ? LEAST_FOR_SUPPORT : LEAST_FOR_DENIAL)
                       ? EVIDENCE_UNINFORMATIVE
                   : significant ? EVIDENCE_SUPPORTED
                                 : EVIDENCE_UNSUPPORTED;
    describe(out);
    return status;
}
