#include "run/memory_need.h"

#include <math.h>

#include "core/numbers.h"
#include "fold/mccaskill.h"
#include "io/system_limits.h"
#include "moves/structure/page_candidates.h"
#include "posterior/likelihood/eigen.h"

#define MIB (1024.0 * 1024.0)

/* Bytes that each part takes, from the sizes of its largest tables and from measured peaks. */
static const double PROGRAM_BASE = 14 * MIB;
static const double FOLDING_PER_CELL = 64;    /* a position and a span */
static const double MOST_FOLDING = 600 * MIB; /* long sequences are folded a few at a time */
static const double MATCHING_PER_RESIDUE = 2100;
static const double PRECOMPUTED_PER_RESIDUE = 500; /* what outlasts the matching */
static const double PAIR_CODES_PER_CELL = 3;       /* two positions of a sequence */
static const double PAGE_MOVE_PER_CELL = 10;       /* two columns of a window */
static const double CHAIN_PER_CELL = 150;          /* a row and a column */
static const double TALLY_PER_RESIDUE = 500;
static const double RESULT_PER_RESIDUE = 200; /* of the input: pairs, structures and rows */
static const double MEMORY_PAGE = 4096;

/* The size of the core, as a family without sequences. Before screening, a guess. */
static family core_size(const problem *task)
{
    const family *given = task->family;
    const screening *screened = &task->screening;
    int count =
        problem_screening_effect(task) == SCREENING_ADVISES ? given->count : task->representatives;
    if (screened->sequences != NULL) {
        count = 0;
        for (int s = 0; s < given->count; s++)
            count += screened->sequences[s].host == s;
    }
    count = min_int(count, given->count);
    return (family){count, .longest = given->longest,
                    .residues = (int)((double)given->residues / given->count * count)};
}

/* A chain allocates for the widest alignment, but touches only what its own needs. */
typedef struct {
    int columns;
    double chain_base, moves_per_column;
    double state_row; /* of an alignment, whose rows lie the widest alignment's length apart */
} footprint;

static footprint allocated_by_chains(const problem *task)
{
    const family core = core_size(task);
    const int widest = target_max_columns(&core, task->given_columns);
    return (footprint){widest, 4 * MIB, 26000, 2.0 * widest};
}

/* Insertions widen an alignment about as the log of its rows. */
static footprint touched_by_chains(const problem *task)
{
    const family core = core_size(task), *sequences = &core;
    const footprint all = allocated_by_chains(task);
    const double insertions = 0.17 * log(sequences->count) * min_int(sequences->longest, 400);
    const int columns =
        clamp_int(sequences->longest + (int)insertions, task->given_columns, all.columns);
    return (footprint){columns, MIB, 15000, fmin(all.state_row, 2.0 * columns + MEMORY_PAGE)};
}

static double folding_bytes(const family *sequences, int threads)
{
    const int longest = sequences->longest;
    const double each = FOLDING_PER_CELL * longest * fold_default_span(longest);
    return fmin(min_int(threads, sequences->count) * each, MOST_FOLDING);
}

/* Each run has its chains, a tree chain and a tally. */
static double sampling_bytes(const problem *task, int runs, int chains, footprint size)
{
    const family core = core_size(task), *sequences = &core;
    double shared = PRECOMPUTED_PER_RESIDUE * sequences->residues;
    if (model_needs_precomputed(task->model))
        shared += PAIR_CODES_PER_CELL * sequences->residues * sequences->longest;
    const double chain =
        size.chain_base + sequences->count * (CHAIN_PER_CELL * size.columns + 3 * size.state_row);
    const double window = min_int(size.columns, MAX_PAGE_WINDOW);
    const double moves =
        PAGE_MOVE_PER_CELL * window * window + size.moves_per_column * size.columns;
    return shared +
           runs * (chains * (chain + moves) + chain + TALLY_PER_RESIDUE * sequences->residues);
}

static double peak_bytes(const problem *task, int threads, double sampling)
{
    const family core = core_size(task);
    return PROGRAM_BASE + RESULT_PER_RESIDUE * task->family->residues +
           fmax(MATCHING_PER_RESIDUE * core.residues + folding_bytes(&core, threads), sampling);
}

static bf_status check(const problem *task, double needed, double room, bool samples, bf_error *err)
{
    const family *sequences = task->family;
    if (core_size(task).count > MAX_SAMPLED)
        return error_set(err, BF_ERR_INPUT, TOO_MANY_SAMPLED, core_size(task).count, MAX_SAMPLED);
    if (needed <= room)
        return BF_OK;
    return error_set(err, BF_ERR_MEMORY,
                     "%d sequences of up to %d nt need about %.0f MiB of memory, but %.0f MiB are "
                     "free; use fewer %s--threads, or fewer or shorter sequences",
                     sequences->count, sequences->longest, needed / MIB, room / MIB,
                     samples ? "--runs, --chains or " : "");
}

double memory_estimate(const problem *task, int runs, int chains, int threads)
{
    return peak_bytes(task, thread_count(threads),
                      sampling_bytes(task, runs, chains, touched_by_chains(task)));
}

bf_status memory_check(const problem *task, int runs, int chains, int threads, bf_error *err)
{
    threads = thread_count(threads);
    const double sampling = sampling_bytes(task, runs, chains, allocated_by_chains(task));
    const double allocated = peak_bytes(task, threads, sampling + (double)eigen_pending_bytes());
    const bf_status status = check(task, allocated, address_room(threads), true, err);
    return status == BF_OK
               ? check(task, memory_estimate(task, runs, chains, threads), memory_room(), true, err)
               : status;
}

bf_status memory_check_precompute(const problem *task, int threads, bf_error *err)
{
    threads = thread_count(threads);
    return check(task, peak_bytes(task, threads, 0), fmin(memory_room(), address_room(threads)),
                 false, err);
}
