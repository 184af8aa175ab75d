#include "run/memory_need.h"

#include <math.h>

#include "core/numbers.h"
#include "fold/mccaskill.h"
#include "io/system_limits.h"
#include "moves/structure/page_candidates.h"
#include "posterior/likelihood/eigen.h"

#define MIB (1024.0 * 1024.0)

/* Bytes that each part takes, from the sizes of its largest tables. */
static const double FOLDING_PER_CELL = 64;    /* a position and a span */
static const double MOST_FOLDING = 600 * MIB; /* long sequences are folded a few at a time */
static const double PAGE_MOVE_PER_CELL = 10;  /* two columns of a window */
static const double MOVES_PER_COLUMN = 26000;
static const double PAIR_CODES_PER_CELL = 2; /* two positions of a sequence */
static const double CHAIN_BASE = 4 * MIB;
static const double CHAIN_PER_CELL = 150; /* a row and a column */
static const double TALLY_PER_RESIDUE = 1000;
static const double PROGRAM_BASE = 12 * MIB;
static const double PRECOMPUTED_PER_RESIDUE = 3000; /* with the summary */

static double folding_bytes(const family *sequences, int threads)
{
    const int longest = sequences->longest;
    const double each = FOLDING_PER_CELL * longest * fold_default_span(longest);
    return fmin(min_int(threads, sequences->count) * each, MOST_FOLDING);
}

/* The tables of one chain's moves. */
static double move_bytes(int columns)
{
    const double window = min_int(columns, MAX_PAGE_WINDOW);
    return PAGE_MOVE_PER_CELL * window * window + MOVES_PER_COLUMN * columns;
}

/* If the moves take tables for so many columns. */
static double sampling_bytes(const problem *task, int runs, int chains, int columns)
{
    const family *sequences = task->family;
    double pair_codes = 0;
    for (int s = 0; s < sequences->count && model_needs_precomputed(task->model); s++)
        pair_codes +=
            PAIR_CODES_PER_CELL * sequences->sequences[s].length * sequences->sequences[s].length;
    const double cells =
        (double)sequences->count * target_max_columns(sequences, task->given_columns);
    const double each_chain = CHAIN_BASE + CHAIN_PER_CELL * cells;
    const double reporting =
        each_chain + TALLY_PER_RESIDUE * sequences->residues; /* a chain and a tally */
    return pair_codes + runs * (chains * (each_chain + move_bytes(columns)) + reporting);
}

static bf_status check(const family *sequences, int threads, double sampling, double room,
                       bf_error *err)
{
    const double needed = PROGRAM_BASE + PRECOMPUTED_PER_RESIDUE * sequences->residues +
                          fmax(folding_bytes(sequences, threads), sampling);
    if (needed <= room)
        return BF_OK;
    return error_set(err, BF_ERR_MEMORY,
                     "%d sequences of up to %d nt need about %.0f MiB of memory, but %.0f MiB are "
                     "free; use fewer %s--threads, or fewer or shorter sequences",
                     sequences->count, sequences->longest, needed / MIB, room / MIB,
                     sampling > 0 ? "--runs, --chains or " : "");
}

/* A chain allocates for the widest alignment, but touches only what its own needs. */
bf_status memory_check(const problem *task, int runs, int chains, int threads, bf_error *err)
{
    const family *sequences = task->family;
    const int widest = target_max_columns(sequences, task->given_columns);
    const int usual = max_int(sequences->longest, task->given_columns);
    const double allocated =
        sampling_bytes(task, runs, chains, widest) + (double)eigen_pending_bytes();
    const double touched = sampling_bytes(task, runs, chains, usual);
    threads = thread_count(threads);
    const bf_status status = check(sequences, threads, allocated, address_room(threads), err);
    return status == BF_OK ? check(sequences, threads, touched, memory_room(), err) : status;
}

bf_status memory_check_precompute(const family *sequences, int threads, bf_error *err)
{
    threads = thread_count(threads);
    return check(sequences, threads, 0, fmin(memory_room(), address_room(threads)), err);
}
