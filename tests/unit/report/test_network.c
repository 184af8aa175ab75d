/* The network keeps every split that can be drawn, and is a planar graph of its splits. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <gsl/gsl_permutation.h>
#include <gsl/gsl_randist.h>

#include "core/random.h"
#include "report/layout/circular.h"
#include "report/layout/network.h"

enum { LEAVES = 7, ORDERS = 720, MOST_SPLITS = 60 };

static bool is_arc(uint64_t side, const int *order, int leaves)
{
    int borders = 0;
    for (int k = 0; k < leaves; k++)
        borders += (side >> order[k] & 1) != (side >> order[(k + 1) % leaves] & 1);
    return borders == 2;
}

static void list_orders(int orders[ORDERS][LEAVES])
{
    gsl_permutation *permutation = gsl_permutation_calloc(LEAVES - 1);
    for (int k = 0; k < ORDERS; k++, gsl_permutation_next(permutation))
        for (int place = 0; place < LEAVES; place++)
            orders[k][place] = place == 0 ? 0 : 1 + (int)permutation->data[place - 1];
    gsl_permutation_free(permutation);
}

static void splits_are_refused_only_if_no_order_has_them(void **fixture)
{
    static int orders[ORDERS][LEAVES];
    (void)fixture;
    list_orders(orders);
    for (uint64_t seed = 0; seed < 400; seed++) {
        pool memory = {0};
        gsl_rng *rng = random_create(&memory, seed, 0);
        circular_orders *left = circular_create(LEAVES, &memory);
        bool excluded[ORDERS] = {false};
        uint64_t kept[12];
        int kept_count = 0;
        for (int step = 0; step < COUNT_OF(kept); step++) {
            const uint64_t side = 2 * (1 + (uint64_t)random_below(rng, (1 << (LEAVES - 1)) - 1));
            bool marked[LEAVES];
            bool possible = false;
            for (int leaf = 0; leaf < LEAVES; leaf++)
                marked[leaf] = side >> leaf & 1;
            for (int k = 0; k < ORDERS; k++)
                possible |= !excluded[k] && is_arc(side, orders[k], LEAVES);
            assert_int_equal(circular_require(left, marked), possible);
            for (int k = 0; k < ORDERS && possible; k++)
                excluded[k] |= !is_arc(side, orders[k], LEAVES);
            if (possible)
                kept[kept_count++] = side;
        }
        int order[LEAVES];
        circular_pick(left, order);
        for (int k = 0; k < kept_count; k++)
            assert_true(is_arc(kept[k], order, LEAVES));
        pool_free(&memory);
    }
}

/* Distinct arcs of a hidden order. */
static int draw_arcs(gsl_rng *rng, int leaves, uint64_t *sides, tree_split *splits)
{
    int order[64];
    for (int k = 0; k < leaves; k++)
        order[k] = k;
    gsl_ran_shuffle(rng, order + 1, (size_t)leaves - 1, sizeof *order);
    int count = 0;
    for (int first = 1; first < leaves; first++) {
        uint64_t side = 0;
        for (int last = first; last < leaves && count < MOST_SPLITS; last++) {
            side |= (uint64_t)1 << order[last];
            sides[count] = side;
            splits[count] =
                (tree_split){&sides[count], last - first + 1, 1, random_unit(rng) + 0.1};
            count += random_unit(rng) < 4.0 / leaves;
        }
    }
    gsl_ran_shuffle(rng, splits, (size_t)max_int(count, 1), sizeof *splits);
    return count;
}

static bool straddles(point a, point b, point p, point q)
{
    const point way = point_minus(b, a);
    return (way.x * (p.y - a.y) - way.y * (p.x - a.x)) *
               (way.x * (q.y - a.y) - way.y * (q.x - a.x)) <
           -1e-12;
}

static void check_planar(const network *graph, const point *at, const double *lengths)
{
    for (const network_edge *a = graph->edges; a < graph->edges + graph->edge_count; a++) {
        assert_float_equal(point_distance(at[a->from], at[a->to]), lengths[a->split], 1e-5);
        for (const network_edge *b = graph->edges; b < a; b++)
            assert_false(straddles(at[a->from], at[a->to], at[b->from], at[b->to]) &&
                         straddles(at[b->from], at[b->to], at[a->from], at[a->to]));
    }
}

/* Without a split's edges, sequence 0 reaches just the sequences on its own side. */
static void check_cut(const network *graph, int split, uint64_t side, pool *memory)
{
    bool *reached = POOL_NEW(memory, bool, graph->vertex_count);
    reached[graph->vertex_of[0]] = true;
    for (bool grew = true; grew;) {
        grew = false;
        for (const network_edge *e = graph->edges; e < graph->edges + graph->edge_count; e++)
            if (e->split != split && reached[e->from] != reached[e->to])
                grew = reached[e->from] = reached[e->to] = true;
    }
    for (int leaf = 0; leaf < graph->leaves; leaf++)
        assert_int_equal(reached[graph->vertex_of[leaf]], !(side >> leaf & 1));
}

static void circular_splits_make_a_planar_graph_with_a_box_for_each_conflict(void **fixture)
{
    (void)fixture;
    for (uint64_t seed = 0; seed < 60; seed++) {
        const int leaves = 2 + (int)seed % 25;
        pool memory = {0};
        uint64_t sides[MOST_SPLITS];
        tree_split splits[MOST_SPLITS];
        double lengths[MOST_SPLITS];
        const int count = draw_arcs(random_create(&memory, seed, 0), leaves, sides, splits);
        network graph;
        assert_true(network_build(splits, count, leaves, &memory, &graph));
        assert_int_equal(graph.left_out, 0);
        int conflicts = 0;
        for (int a = 0; a < count; a++) {
            lengths[a] = splits[a].length;
            check_cut(&graph, a, *splits[a].side, &memory);
            for (int b = 0; b < a; b++)
                conflicts +=
                    (sides[a] & sides[b]) && (sides[a] & ~sides[b]) && (sides[b] & ~sides[a]);
        }
        assert_int_equal(graph.edge_count - graph.vertex_count + 1, conflicts);
        point *vertices = POOL_NEW(&memory, point, graph.vertex_count);
        network_place(&graph, lengths, vertices);
        check_planar(&graph, vertices, lengths);
        pool_free(&memory);
    }
}

static void the_last_of_three_rival_quartets_is_left_out(void **fixture)
{
    static const uint64_t sides[] = {0x6, 0xa, 0xc};
    const tree_split splits[] = {
        {&sides[0], 2, 0.5, 1}, {&sides[1], 2, 0.3, 1}, {&sides[2], 2, 0.2, 1}};
    (void)fixture;
    pool memory = {0};
    network graph;
    assert_true(network_build(splits, 3, 4, &memory, &graph));
    assert_int_equal(graph.left_out, 1);
    assert_int_equal(graph.last[2], 0);
    assert_int_equal(graph.edge_count, 4);
    pool_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splits_are_refused_only_if_no_order_has_them),
        cmocka_unit_test(circular_splits_make_a_planar_graph_with_a_box_for_each_conflict),
        cmocka_unit_test(the_last_of_three_rival_quartets_is_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
