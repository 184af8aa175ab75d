#include "screen/witnesses.h"

#include "core/alphabet.h"
#include "core/numbers.h"

/* The members are resampled by weight to so many rows, each a bit. */
enum { WORDS = 8, WITNESSES = 64 * WORDS };
/* A site's mean information, and the spread, are estimated from so many partners. */
enum { PARTNERS = 128 };
/* Members that are not sampled have half of their full say when they weigh as much as this many. */
static const double HALF_STRENGTH = 8;

typedef struct {
    uint64_t rows[BASES][WORDS];
    double mean_information;
} site;

/* In nats, times the share of the rows that have both bases. */
static double information(const site *a, const site *b)
{
    double joint[BASES][BASES], of_a[BASES] = {0}, of_b[BASES] = {0}, total = 0;
    for (int x = 0; x < BASES; x++) {
        for (int y = 0; y < BASES; y++) {
            int count = 0;
            for (int w = 0; w < WORDS; w++)
                count += __builtin_popcountll(a->rows[x][w] & b->rows[y][w]);
            of_a[x] += joint[x][y] = count;
            of_b[y] += count;
            total += count;
        }
    }
    double sum = 0;
    for (int k = 0; k < BASES * BASES && total > 0; k++) {
        const int x = k / BASES, y = k % BASES;
        const double expected = of_a[x] * of_b[y] / total;
        if (joint[x][y] > 0)
            sum += joint[x][y] / WITNESSES * log(joint[x][y] / expected);
    }
    return sum;
}

/* Sets `site_of` for the columns that a fifth of the witnesses fill, and returns their number. */
static int list_witnesses(const selection *families, int *witnesses, int *site_of)
{
    const screening *screened = families->screening;
    int count = 0, sites = 0;
    double summed = 0.5 / WITNESSES;
    for (int k = 0; k < families->members.whole->count; k++) {
        const screened_sequence *own = &screened->sequences[families->order[k]];
        for (summed += own->weight; count < WITNESSES && count + 1 <= summed * WITNESSES; count++) {
            witnesses[count] = families->members.row_of[families->order[k]];
            for (int i = own->from; i < own->to; i++)
                if (own->column[i] != GAP)
                    site_of[own->column[i]]++;
        }
    }
    for (int c = 0; c < screened->columns; c++)
        site_of[c] = 5 * site_of[c] >= WITNESSES ? sites++ : GAP;
    return sites;
}

static int site_of_residue(const selection *families, const int *site_of, int member, int i)
{
    const screened_sequence *own = selection_screened(families, member);
    return own->column[own->from + i] != GAP ? site_of[own->column[own->from + i]] : GAP;
}

/* Sets the sites' means, and returns the mean of those. */
static double measure_means(site *sites, int count)
{
    double all = 0;
    for (int a = 0; a < count; a++) {
        for (int k = 0; k < PARTNERS; k++)
            sites[a].mean_information +=
                information(&sites[a], &sites[(a + 1 + k * (count - 1) / PARTNERS) % count]) /
                PARTNERS;
        all += sites[a].mean_information / count;
    }
    return max_real(all, 1e-9);
}

/* Less the product of the two sites' means, which shared descent gives.
 */
static double corrected(const site *a, const site *b, double mean)
{
    return information(a, b) - a->mean_information * b->mean_information / mean;
}

static double measure_spread(const site *sites, int count, double mean)
{
    double spread = 1e-3; /* so that near copies do not make much of little */
    for (int a = 0; a < count; a++) {
        for (int k = 0; k < PARTNERS; k += 4) {
            const site *b = &sites[(a + 1 + k * (count - 1) / PARTNERS) % count];
            spread += 4 * fabs(corrected(&sites[a], b, mean)) / PARTNERS / count;
        }
    }
    return spread;
}

static uint8_t level_of(double z)
{
    static const double bounds[WITNESS_CODES - 1] = {3, 4.5, 7, 10};
    uint8_t level = 0;
    while (level + 1 < WITNESS_CODES && z >= bounds[level])
        level++;
    return level;
}

static bool fill_codes(site *sites, workers crew, witness_table *out)
{
    const double mean = measure_means(sites, out->sites);
    const double spread = measure_spread(sites, out->sites, mean);
    bool ok = true;
#pragma omp parallel for schedule(dynamic) num_threads(crew.threads) reduction(&& : ok)
    for (int b = 1; b < out->sites; b++) {
        ok = ok && watch_go_on(crew.watch, -1);
        for (int a = 0; a < b && ok; a++)
            out->codes[witness_place(a, b)] =
                level_of(corrected(&sites[a], &sites[b], mean) / spread);
    }
    return ok;
}

/* The heaviest member has no near copy, and so is the unit of weight. */
static double strength_of(const selection *families)
{
    double heaviest = 0, placed = 0;
    for (int m = 0; m < families->members.part.count; m++) {
        heaviest = max_real(heaviest, families->weights[m]);
        placed += families->core.row_of[families->members.origin[m].sequence] == NO_ROW
                      ? families->weights[m]
                      : 0;
    }
    return placed / (placed + HALF_STRENGTH * heaviest);
}

static bool tabulate(const selection *families, workers crew, precomputed_data *to, pool *scratch)
{
    const family *members = &families->members.part;
    int *site_of = POOL_NEW(scratch, int, families->screening->columns), witnesses[WITNESSES] = {0};
    if (scratch->failed)
        return false;
    witness_table *table = &to->witnesses;
    table->strength = strength_of(families);
    table->sites = list_witnesses(families, witnesses, site_of);
    table->codes = POOL_NEW(&to->memory, uint8_t, witness_place(0, table->sites));
    site *sites = POOL_NEW(scratch, site, table->sites);
    for (int r = 0; r < families->core.part.count; r++) {
        const int length = families->core.part.sequences[r].length;
        int *own = to->sequences[r].site = POOL_NEW(&to->memory, int, length);
        for (int i = 0; i < length && own != NULL; i++)
            own[i] = site_of_residue(families, site_of, selection_member(families, r), i);
    }
    if (scratch->failed || to->memory.failed)
        return false;
    for (int w = 0; w < WITNESSES; w++) {
        const sequence *bases = &members->sequences[witnesses[w]];
        for (int i = 0; i < bases->length; i++) {
            const int place = site_of_residue(families, site_of, witnesses[w], i);
            if (place != GAP && mask_base(bases->masks[i]) < BASES)
                sites[place].rows[mask_base(bases->masks[i])][w / 64] |= UINT64_C(1) << w % 64;
        }
    }
    return fill_codes(sites, crew, table);
}

bf_status witnesses_add(const selection *families, workers crew, precomputed_data *to,
                        bf_error *err)
{
    for (int r = 0; r < families->core.part.count; r++) {
        to->sequences[r].sure_from = families->sure[r].from;
        to->sequences[r].sure_to = families->sure[r].to;
    }
    pool scratch = {0};
    const bool ok = families->core.part.count == families->members.part.count ||
                    tabulate(families, crew, to, &scratch);
    pool_free(&scratch);
    return ok ? BF_OK : watch_failure(crew.watch, err);
}
