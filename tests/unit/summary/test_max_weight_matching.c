#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "core/numbers.h"
#include "io/text.h"
#include "summary/decode/max_weight_matching.h"

enum { MOST_VERTICES = 3001, MOST_EDGES = 4 * MOST_VERTICES };

typedef struct {
    int vertices, count;
    weighted_edge edges[MOST_EDGES];
} graph;

static int draw(uint64_t *counter, int below)
{
    return (int)(mix_bits((*counter)++) % (uint64_t)below);
}

/* As in tests/data/matching_weights.py. Nearly equal weights make the most blossoms. */
static void make_graph(uint64_t number, graph *out)
{
    static const int ranges[][2] = {{1, 3}, {1, 1000000}, {1000, 60}, {1, 20}};
    uint64_t counter = number << 32;
    out->vertices = 2 + draw(&counter, 69);
    out->count = 0;
    const int percent = 3 + draw(&counter, number % 2 ? 15 : 97);
    const int *range = ranges[draw(&counter, 4)];
    for (int a = 0; a < out->vertices; a++)
        for (int b = a + 1; b < out->vertices; b++)
            if (draw(&counter, 100) < percent)
                out->edges[out->count++] =
                    (weighted_edge){a, b, range[0] + draw(&counter, range[1])};
}

/* Also checks that the result is a matching made of the graph's edges. */
static double heaviest_matching(const graph *g)
{
    int mate[MOST_VERTICES];
    bf_error err;
    assert_int_equal(matching_find(g->vertices, g->edges, g->count, mate, &err), BF_OK);
    double weight = 0;
    int ends = 0;
    for (int k = 0; k < g->count; k++) {
        if (mate[g->edges[k].a] == g->edges[k].b && mate[g->edges[k].b] == g->edges[k].a) {
            weight += g->edges[k].weight;
            ends += 2;
        }
    }
    for (int v = 0; v < g->vertices; v++)
        ends -= mate[v] != -1;
    assert_int_equal(ends, 0);
    return weight;
}

static void weights_equal_those_of_networkx(void **unused)
{
    static graph g;
    char *text;
    bf_error err;
    (void)unused;
    assert_int_equal(text_read("tests/data/matching_weights.txt", &text, &err), BF_OK);
    char *rest = text;
    for (uint64_t number = 1; number <= 1000; number++) {
        make_graph(number, &g);
        assert_int_equal((long)heaviest_matching(&g), strtol(rest, &rest, 10));
    }
    assert_string_equal(rest, "\n");
    free(text);
}

/* Each new triangle closes around the blossom before it, so they nest 1,500 deep. */
static void deeply_nested_blossoms_are_matched(void **unused)
{
    static graph g = {.vertices = MOST_VERTICES};
    (void)unused;
    for (int v = 2; v < g.vertices; v += 2) {
        g.edges[g.count++] = (weighted_edge){v - 1, v, 1};
        g.edges[g.count++] = (weighted_edge){v - 2, v - 1, 1};
        g.edges[g.count++] = (weighted_edge){v - 2, v, 1};
    }
    assert_int_equal((int)heaviest_matching(&g), (MOST_VERTICES - 1) / 2);
}

static void a_tiny_weight_still_counts(void **unused)
{
    static const graph g = {5, 2, {{0, 1, 1e300}, {2, 3, 1e-300}}};
    int mate[5];
    bf_error err;
    (void)unused;
    assert_int_equal(matching_find(g.vertices, g.edges, g.count, mate, &err), BF_OK);
    assert_memory_equal(mate, ((int[]){1, 0, 3, 2, -1}), sizeof mate);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_equal_those_of_networkx),
        cmocka_unit_test(deeply_nested_blossoms_are_matched),
        cmocka_unit_test(a_tiny_weight_still_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
