#include "fold/own_pairs.h"

#include "core/numbers.h"
#include "fold/mccaskill.h"

/* The log odds for each base of a held pair: far above what any loop costs, so it does form. */
static const double HELD = 12;

/* Longer pairs are seldom right unless the family shows them, and this keeps the time linear. */
enum { OWN_SPAN = 450 };

/* One loop, as a sequence of its own. */
typedef struct {
    const fold_request *whole;
    sequence bases;
    char *letters;
    uint8_t *masks;
    sequence_knowledge known;
    int *origin; /* the position in the whole sequence, or GAP for what only stands in */
    int free_count;
    uint64_t key; /* a fingerprint of its sites */
} cut_loop;

typedef struct folded_loop {
    uint64_t key;
    sparse_matrix pairs;
    struct folded_loop *next;
} folded_loop;

/* `i` is GAP for the hairpin loop of a stub. */
static int add_site(cut_loop *self, int i, char rule)
{
    const sequence_knowledge *given = self->whole->known;
    const int site = self->bases.length++;
    const bool is_free = rule != 'x' && rule != '(' && rule != ')';
    self->masks[site] = i == GAP ? MASK_A : self->whole->sequence->masks[i];
    self->letters[site] = mask_letter(self->masks[site]);
    self->origin[site] = is_free ? i : GAP;
    self->free_count += is_free;
    self->key = mix_bits(self->key + ((uint64_t)(i + 1) << 8 | (uint8_t)rule));
    self->known.rule[site] = rule;
    self->known.rule_partner[site] = UNPAIRED;
    self->known.shape_energy[site] =
        i != GAP && given->shape_energy != NULL ? given->shape_energy[i] : 0;
    for (int place = 0; place < HELIX_PLACES; place++)
        self->known.log_odds[place][site] = !is_free ? HELD * (rule != 'x')
                                            : given->log_odds[place] != NULL
                                                ? given->log_odds[place][i]
                                                : 0;
    return site;
}

static void close_pair(cut_loop *self, int opened, int j)
{
    const int closed = add_site(self, j, ')');
    self->known.rule_partner[opened] = closed;
    self->known.rule_partner[closed] = opened;
}

/* The loop that the pair at `first` closes, or for -1 the exterior loop. */
static void cut_out(cut_loop *self, const structure *held, int first)
{
    const char *rule = self->whole->known->rule;
    const int end = first < 0 ? held->length : held->partner[first];
    self->bases.length = self->free_count = 0;
    self->key = 0;
    if (first >= 0)
        add_site(self, first, '(');
    for (int i = first + 1; i < end; i++) {
        if (held->partner[i] > i && held->page[i] == 0) {
            const int opened = add_site(self, i, '(');
            for (int k = 0; k < MIN_HAIRPIN_LOOP; k++)
                add_site(self, GAP, 'x');
            close_pair(self, opened, i = held->partner[i]);
        } else if (held->partner[i] != UNPAIRED) {
            add_site(self, i, 'x');
        } else {
            add_site(self, i, rule != NULL ? rule[i] : '.');
        }
    }
    if (first >= 0)
        close_pair(self, 0, end);
}

static double factor_in_whole(const void *context, int a, int b)
{
    const cut_loop *self = context;
    const int i = self->origin[a], j = self->origin[b];
    return i != GAP && j != GAP ? self->whole->pair_factor(self->whole->context, i, j) : 1;
}

static bf_status fold_loop(const cut_loop *self, bool closed, pair_sink sink, own_folds *folds,
                           bf_error *err)
{
    const int length = self->bases.length;
    const fold_request request = {self->whole->energies,
                                  &self->bases,
                                  &self->known,
                                  closed ? 0 : OWN_SPAN,
                                  self->whole->cutoff,
                                  self->whole->pair_factor != NULL ? factor_in_whole : NULL,
                                  self};
    bf_status status = BF_OK;
    folded_loop *found = folds->loops;
    while (found != NULL && found->key != self->key)
        found = found->next;
    if (found == NULL) {
        found = POOL_NEW(&folds->memory, folded_loop, 1);
        if (found == NULL)
            return error_memory(err);
        *found = (folded_loop){.key = self->key, .next = folds->loops};
        folds->loops = found;
        status = mccaskill_fold(&request, &folds->memory, &found->pairs, NULL, err);
    }
    const sparse_matrix pairs = found->pairs;
    for (int a = 0; a < pairs.rows && status == BF_OK; a++)
        for (int k = pairs.start[a]; k < pairs.start[a + 1] && status == BF_OK; k++)
            if (self->origin[a] != GAP && self->origin[pairs.column[k]] != GAP)
                status = sink.add(sink.context, self->origin[a], self->origin[pairs.column[k]],
                                  pairs.value[k], err);
    folds->work += length * min_int(length, closed ? length : OWN_SPAN);
    return status;
}

bf_status own_pairs_fold(const fold_request *request, const structure *held, pair_sink sink,
                         own_folds *folds, bf_error *err)
{
    /* A stub is longer than the branch that it stands for only if that has too small a loop. */
    const int room = held->length + MIN_HAIRPIN_LOOP * structure_pair_count(held) + 1;
    pool memory = {0};
    cut_loop loop = {
        .whole = request,
        .letters = POOL_NEW(&memory, char, room),
        .masks = POOL_NEW(&memory, uint8_t, room),
        .known = {.rule = POOL_NEW(&memory, char, room),
                  .rule_partner = POOL_NEW(&memory, int, room),
                  .shape_energy = POOL_NEW(&memory, double, room),
                  .log_odds = {POOL_NEW(&memory, double, room), POOL_NEW(&memory, double, room)}},
        .origin = POOL_NEW(&memory, int, room),
    };
    loop.bases = (sequence){.letters = loop.letters, .masks = loop.masks};
    bf_status status = memory.failed ? error_memory(err) : BF_OK;
    for (int first = -1; first < held->length && status == BF_OK; first++) {
        if (first >= 0 && (held->partner[first] < first || held->page[first] > 0))
            continue;
        cut_out(&loop, held, first);
        if (loop.free_count >= 2)
            status = fold_loop(&loop, first >= 0, sink, folds, err);
    }
    pool_free(&memory);
    return status;
}
