#include "support/tiny_problem.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "core/random.h"
#include "support/alignments.h"

void tiny_set_weight(model *self, const char *term_name, const char *parameter, double value)
{
    const model_term *entry = model_find_term(self, term_named(term_name));
    assert_non_null(entry);
    int index = entry->first_weight;
    const term_parameter *listed = entry->term->parameters;
    for (; listed->name != NULL && strcmp(listed->name, parameter) != 0; listed++)
        index += listed->count;
    assert_non_null(listed->name);
    self->weights[index] = value;
}

void tiny_set_pairs(structure *pairs, const char *text)
{
    structure_clear(pairs, (int)strlen(text));
    for (int page = 0; page < 3; page++) {
        for (int j = 0; j < pairs->length; j++) {
            if (text[j] != ")]}"[page])
                continue;
            int i = j;
            while (text[i] != "([{"[page] || pairs->partner[i] != UNPAIRED)
                i--;
            structure_pair(pairs, i, j, page);
        }
    }
}

static void flatten(model *self, const tiny_input *input, gsl_rng *rng)
{
    self->likelihood_weight = 0.4;
    for (int k = 0; k < self->term_count; k++) {
        const model_term *entry = &self->terms[k];
        double *weights = self->weights + entry->first_weight;
        for (int w = 0; w < entry->weight_count; w++)
            weights[w] = entry->term->gradient != NULL ? random_unit(rng) - 0.5 : weights[w] / 8;
    }
    if (model_needs_precomputed(self)) {
        self->substitution.error = 0.2;
        tiny_set_weight(self, "loops", "min_hairpin", input->min_hairpin);
    } else {
        tiny_set_weight(self, "entropy", "min_helix", input->min_helix);
        tiny_set_weight(self, "entropy", "min_hairpin", input->min_hairpin);
    }
}

/* A caterpillar whose edges all differ in length. */
static void connect_tree(tree *self)
{
    const int leaves = self->leaves;
    int edge = 0;
    int last = 0;
    for (int leaf = 1; leaf < leaves - 1; leaf++) {
        const int inner = leaves + leaf - 1;
        tree_connect(self, edge++, last, inner, 0);
        tree_connect(self, edge++, leaf, inner, 0);
        last = inner;
    }
    tree_connect(self, edge, last, leaves - 1, 0);
    for (int e = 0; e < self->edge_count; e++)
        self->edges[e].length = 0.9 - 0.1 * e;
}

/* Two thirds of the entries right of column `row + offset` are filled. */
static sparse_matrix random_matrix(int rows, int columns, int offset, gsl_rng *rng, pool *memory)
{
    sparse_matrix made = {rows, POOL_NEW(memory, int, rows + 1),
                          POOL_NEW(memory, int16_t, rows * columns),
                          POOL_NEW(memory, float, rows *columns)};
    assert_false(memory->failed);
    int count = 0;
    for (int i = 0; i < rows; made.start[++i] = count) {
        for (int j = max_int(i + offset + 1, 0); j < columns; j++) {
            made.column[count] = (int16_t)j;
            made.value[count] = (float)(random_unit(rng) * random_unit(rng));
            count += random_below(rng, 3) > 0;
        }
    }
    return made;
}

/* As if other sequences lacked the ends of this one. */
static void invent_coverage(precomputed_sequence *one, int length, pool *memory)
{
    one->least_coverage = one->weight;
    one->begun = POOL_NEW(memory, float, length);
    one->unfinished = POOL_NEW(memory, float, length);
    assert_false(memory->failed);
    for (int i = 0; i < length; i++) {
        one->begun[i] = 3 * i < length ? 0.7F : 1;
        one->unfinished[i] = 3 * i > 2 * length ? 0.8F : 1;
    }
}

/* The rows start at different sites, and each has a residue without one. */
static void invent_witnesses(precomputed_data *self, const family *sequences, gsl_rng *rng)
{
    const int sites = sequences->longest + 1;
    const size_t places = witness_place(0, sites);
    self->witnesses = (witness_table){sites, POOL_NEW(&self->memory, uint8_t, places), 0.7};
    assert_false(self->memory.failed);
    for (size_t k = 0; k < places; k++)
        self->witnesses.codes[k] = (uint8_t)random_below(rng, WITNESS_CODES);
    for (int s = 0; s < sequences->count; s++) {
        const int length = sequences->sequences[s].length;
        int *site = self->sequences[s].site = POOL_NEW(&self->memory, int, length);
        assert_non_null(site);
        for (int i = 0; i < length; i++)
            site[i] = i == s + 1 ? GAP : i + s % 2;
    }
}

static void invent_precomputed(precomputed_data *self, const family *sequences, gsl_rng *rng)
{
    const int count = sequences->count;
    pool *memory = &self->memory;
    self->sequences = POOL_NEW(memory, precomputed_sequence, count);
    self->links = POOL_NEW(memory, sequence_pair, count);
    self->link_count = count > 2 ? count : 1;
    self->effective_count = 0.8 * count;
    self->distinct_count = 0.9 * count;
    assert_false(memory->failed);
    for (int s = 0; s < count; s++) {
        const int length = sequences->sequences[s].length;
        precomputed_sequence *one = &self->sequences[s];
        one->opens = POOL_NEW(memory, float, length);
        one->closes = POOL_NEW(memory, float, length);
        one->pairs = random_matrix(length, length, 0, rng, memory);
        one->weight = 2.0 * (s + 1) / (count * (count + 1));
        one->sure_from = s % 2;
        one->sure_to = length - 1;
        invent_coverage(one, length, &self->memory);
        for (int i = 0; i < length; i++) {
            one->opens[i] = (float)random_unit(rng) / 2;
            one->closes[i] = (float)random_unit(rng) / 2;
        }
    }
    for (int l = 0; l < self->link_count; l++) {
        const int a = min_int(l, (l + 1) % count);
        const int b = max_int(l, (l + 1) % count);
        const int rows = sequences->sequences[a].length;
        self->links[l] = (sequence_pair){
            a, b, count > 2 ? 0.5 : 1, random_unit(rng),
            random_matrix(rows, sequences->sequences[b].length, -rows, rng, memory)};
    }
    bf_error err;
    assert_int_equal(tree_init(&self->tree, count, &err), BF_OK);
    connect_tree(&self->tree);
}

static int *partners_of(const char *text, pool *memory)
{
    const size_t length = strlen(text);
    structure pairs = {.partner = POOL_NEW(memory, int, length),
                       .page = POOL_NEW(memory, uint8_t, length)};
    assert_false(memory->failed);
    tiny_set_pairs(&pairs, text);
    return pairs.partner;
}

static void read_knowledge(knowledge *self, const tiny_input *input, int s, int length)
{
    sequence_knowledge *known = &self->sequences[s];
    pool *memory = &self->memory;
    if (input->structures[s] != NULL)
        known->structure = partners_of(input->structures[s], memory);
    if (input->rules[s] != NULL) {
        known->rule = pool_text(memory, input->rules[s], (size_t)length);
        known->rule_partner = partners_of(input->rules[s], memory);
    }
    known->anchor = input->anchors[s] != NULL ? POOL_NEW(memory, int, length) : NULL;
    known->shape_energy = input->shape[s] != NULL ? POOL_NEW(memory, double, length) : NULL;
    assert_false(memory->failed);
    for (int i = 0; i < length && known->anchor != NULL; i++) {
        known->anchor[i] = input->anchors[s][i] == '.' ? -1 : input->anchors[s][i] - '0';
        self->anchor_count = max_int(self->anchor_count, known->anchor[i] + 1);
    }
    for (int i = 0; i < length && known->shape_energy != NULL; i++)
        known->shape_energy[i] = input->shape[s][i] - '4';
    /* The same digits serve as log odds, which only the `probing` term reads. */
    for (int place = 0; place < HELIX_PLACES && known->shape_energy != NULL; place++) {
        known->log_odds[place] = POOL_NEW(memory, double, length);
        assert_false(memory->failed);
        for (int i = 0; i < length; i++)
            known->log_odds[place][i] = -(place + 2) * known->shape_energy[i];
    }
}

void tiny_problem_init(tiny_problem *self, const char *model_name, const tiny_input *input)
{
    static const char *const NAMES[TINY_ROWS] = {"a", "b", "c", "d", "e"};
    bf_error err;
    int count = 0;
    while (count < TINY_ROWS && input->rows[count] != NULL)
        count++;
    memset(self, 0, sizeof *self);
    assert_int_equal(family_init(&self->family, count, NAMES, input->rows, &err), BF_OK);
    assert_int_equal(model_load(model_name, &self->model, &err), BF_OK);
    assert_int_equal(knowledge_init(&self->knowledge, count, &err), BF_OK);
    gsl_rng *rng = random_create(&self->precomputed.memory, 1, 0);
    assert_non_null(rng);
    invent_precomputed(&self->precomputed, &self->family, rng);
    flatten(&self->model, input, rng);
    invent_witnesses(&self->precomputed, &self->family, rng);
    for (int s = 0; s < count; s++)
        read_knowledge(&self->knowledge, input, s, self->family.sequences[s].length);

    const int columns = (int)strlen(input->rows[0]);
    const target_options options = {
        .model = &self->model,
        .family = &self->family,
        .precomputed = model_needs_precomputed(&self->model) ? &self->precomputed : NULL,
        .knowledge = &self->knowledge,
        .fixed = input->fixed | PART_TREE,
        .given_columns = columns,
    };
    assert_int_equal(target_create(&options, &self->target, &err), BF_OK);
    if (input->max_columns > 0)
        self->target->max_columns = min_int(self->target->max_columns, input->max_columns);

    assert_int_equal(state_init(&self->state, count, self->target->max_columns, &err), BF_OK);
    connect_tree(&self->state.tree);
    self->state.alignment.columns = columns;
    for (int s = 0; s < count; s++)
        alignment_set_row(&self->state.alignment, s, input->rows[s]);
    structure_clear(&self->state.structure, columns);
}

void tiny_problem_free(tiny_problem *self)
{
    state_free(&self->state);
    target_free(self->target);
    knowledge_free(&self->knowledge);
    tree_free(&self->precomputed.tree);
    pool_free(&self->precomputed.memory);
    family_free(&self->family);
}
