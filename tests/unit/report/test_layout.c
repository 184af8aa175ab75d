/* The 2D drawing is free of overlaps, judged from the coordinates alone. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "core/random.h"
#include "formats/brackets.h"
#include "report/layout/junction.h"
#include "report/layout/layout.h"

typedef struct {
    point from, to;
    int first_site, last_site;
    box bounds;
} stroke;

static double cross(point origin, point a, point b)
{
    return (a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x);
}

static bool strokes_cross(const stroke *a, const stroke *b)
{
    const double touching = -1e-9;
    return cross(a->from, a->to, b->from) * cross(a->from, a->to, b->to) < touching &&
           cross(b->from, b->to, a->from) * cross(b->from, b->to, a->to) < touching;
}

static double distance_to_stroke(point p, const stroke *line)
{
    const point way = point_minus(line->to, line->from);
    const point offset = point_minus(p, line->from);
    const double along = (way.x * offset.x + way.y * offset.y) / (way.x * way.x + way.y * way.y);
    return point_distance(p, point_step(line->from, way, fmin(fmax(along, 0), 1)));
}

static stroke stroke_of(point from, point to, int first_site, int last_site)
{
    return (stroke){from, to, first_site, last_site,
                    box_union(box_around(from, 1, 1), box_around(to, 1, 1))};
}

/* The pieces of the backbone, and the pairs of the first page. */
static int list_strokes(const structure *pairs, const layout *drawn, stroke *strokes)
{
    const point *backbone = drawn->backbone;
    int count = 0;
    for (int k = 1; k < POINTS_PER_BASE * pairs->length; k++) {
        assert_true(isfinite(backbone[k].x) && isfinite(backbone[k].y));
        if (k % POINTS_PER_BASE == 0 && drawn->ends_row[k / POINTS_PER_BASE - 1])
            continue;
        if (point_distance(backbone[k - 1], backbone[k]) > 0 || k % POINTS_PER_BASE == 0)
            strokes[count++] = stroke_of(backbone[k - 1], backbone[k], (k - 1) / POINTS_PER_BASE,
                                         k / POINTS_PER_BASE);
    }
    for (int i = 0; i < pairs->length; i++) {
        const int j = pairs->partner[i];
        if (j < i || pairs->page[i] > 0)
            continue;
        strokes[count++] = stroke_of(layout_base(backbone, i), layout_base(backbone, j), i, j);
        assert_float_equal(point_distance(layout_base(backbone, i), layout_base(backbone, j)),
                           PAIR_WIDTH, 1e-5);
    }
    return count;
}

static void check_against(const stroke *a, const stroke *b, const point *backbone)
{
    if (strokes_cross(a, b))
        fail_msg("lines at %d and %d cross", a->first_site, b->first_site);
    for (int end = 0; end < 2; end++) {
        const int site = end ? a->last_site : a->first_site;
        const point base = layout_base(backbone, site);
        if (site != b->first_site &&
            point_distance(base, layout_base(backbone, b->first_site)) < BASE_DIAMETER)
            fail_msg("bases %d and %d overlap", site, b->first_site);
        if (site != b->first_site && site != b->last_site &&
            distance_to_stroke(base, b) < BASE_DIAMETER / 2)
            fail_msg("the line from %d runs through base %d", b->first_site, site);
    }
}

/* Returns the drawing's larger side. */
static double check_layout(const structure *pairs)
{
    pool memory = {0};
    const layout drawn = layout_structure(pairs, &memory);
    const point *backbone = drawn.backbone;
    stroke *strokes = POOL_NEW(&memory, stroke, 4 * pairs->length);
    assert_false(memory.failed);
    const int count = list_strokes(pairs, &drawn, strokes);
    box bounds = {backbone[0], backbone[0]};
    for (const stroke *a = strokes; a < strokes + count; a++) {
        bounds = box_with(bounds, a->to);
        for (const stroke *b = strokes; b < a; b++) {
            if (!boxes_meet(a->bounds, b->bounds))
                continue;
            check_against(a, b, backbone);
            check_against(b, a, backbone);
        }
    }
    pool_free(&memory);
    return fmax(box_size(bounds).x, box_size(bounds).y);
}

typedef struct {
    int shortest_helix, longest_helix;
    int longest_linker;
    int least_hairpin;
    double branching;
} habit;

static void grow(structure *pairs, int i, int j, const habit *how, gsl_rng *rng)
{
    i += random_below(rng, how->longest_linker + 1);
    j -= random_below(rng, how->longest_linker + 1);
    const int helix =
        how->shortest_helix + random_below(rng, how->longest_helix - how->shortest_helix + 1);
    if (j - i + 1 < 2 * helix + how->least_hairpin)
        return;
    if (j - i > 4 * helix + 2 * how->least_hairpin && random_unit(rng) < how->branching) {
        const int cut = i + random_below(rng, j - i);
        grow(pairs, i, cut, how, rng);
        grow(pairs, cut + 1, j, how, rng);
        return;
    }
    for (int k = 0; k < helix; k++)
        structure_pair(pairs, i + k, j - k, 0);
    grow(pairs, i + helix, j - helix, how, rng);
}

static double check_random(int length, const habit *how, uint64_t seed)
{
    pool memory = {0};
    bf_error err;
    structure pairs;
    assert_int_equal(structure_init(&pairs, length, length, &err), BF_OK);
    grow(&pairs, 0, length - 1, how, random_create(&memory, seed, 0));
    const double side = check_layout(&pairs);
    structure_free(&pairs);
    pool_free(&memory);
    return side;
}

static const habit natural = {2, 8, 4, 3, 0.35};

static void random_structures_have_no_overlaps(void **state)
{
    const habit habits[] = {
        natural,
        {1, 2, 1, 0, 0.4},  /* lone pairs and empty hairpins, as a fixed structure may have */
        {1, 4, 0, 3, 0.7},  /* crowded junctions */
        {1, 6, 14, 3, 0.2}, /* large, lopsided loops */
    };
    (void)state;
    for (int seed = 0; seed < 400; seed++)
        check_random(1 + seed * 7 % 300, &habits[seed % COUNT_OF(habits)], (uint64_t)seed);
}

static void ribosomal_sizes_have_no_overlaps_and_stay_compact(void **state)
{
    (void)state;
    for (int seed = 0; seed < 6; seed++) {
        const int length = seed % 2 ? 2900 : 1500;
        assert_true(check_random(length, &natural, (uint64_t)seed) < length / 4.0);
    }
}

static structure parse(const char *text)
{
    bf_error err;
    structure pairs;
    assert_int_equal(structure_init(&pairs, 0, (int)strlen(text), &err), BF_OK);
    assert_int_equal(brackets_parse(text, &pairs, &err), BF_OK);
    return pairs;
}

static void odd_structures_have_no_overlaps(void **state)
{
    static const char *const cases[] = {".",
                                        "..",
                                        "()",
                                        "(.)",
                                        "()()()",
                                        "(()())",
                                        "(.(.))",
                                        ".().",
                                        "((.)).",
                                        "(())",
                                        "(.(.(.)))",
                                        "((..AA..))...aa",
                                        "(....................((...)))",
                                        "((.((...)).....)).........."};
    (void)state;
    for (int k = 0; k < COUNT_OF(cases); k++) {
        structure pairs = parse(cases[k]);
        check_layout(&pairs);
        structure_free(&pairs);
    }
}

static void trna_is_a_cloverleaf(void **state)
{
    (void)state;
    structure pairs =
        parse("(((((((..((((........)))).(((((.......))))).....(((((.......))))))))))))....");
    pool memory = {0};
    const point *backbone = layout_structure(&pairs, &memory).backbone;
    /* From each helix's inner pair to its outer one: up, left, down, right. */
    const struct {
        int from, to;
        point way;
    } arms[] = {{6, 0, {0, -1}}, {9, 12, {-1, 0}}, {26, 30, {0, 1}}, {48, 52, {1, 0}}};
    for (int k = 0; k < COUNT_OF(arms); k++) {
        const point from = layout_base(backbone, arms[k].from);
        const point to = layout_base(backbone, arms[k].to);
        const point way = point_scale(point_minus(to, from), 1 / point_distance(from, to));
        assert_true(point_distance(way, arms[k].way) < 0.35);
    }
    pool_free(&memory);
    structure_free(&pairs);
}

enum { DOMAINS = 24 };

/* Hairpins, each with a short linker, and forks that lean over their neighbours. */
static structure chain_of_domains(void)
{
    char text[DOMAINS * 50] = "";
    for (int k = 0, used = 0; k < DOMAINS; k++)
        used += snprintf(text + used, sizeof text - (size_t)used, "%s",
                         k % 3 ? "((((....))))..." : "(((((((((((....))))))).((((....))))))))");
    return parse(text);
}

static void domains_stand_upright_on_rows_that_fit_a_page(void **state)
{
    (void)state;
    structure pairs = chain_of_domains();
    pool memory = {0};
    const layout drawn = layout_structure(&pairs, &memory);
    point before = {-1, layout_base(drawn.backbone, 0).y};
    int rows = 1, domains = 0;
    for (int i = 0; i < pairs.length; i++) {
        const point foot = drawn.backbone[POINTS_PER_BASE * i];
        const bool new_row = i > 0 && drawn.ends_row[i - 1];
        assert_true(new_row ? foot.y > before.y : foot.y == before.y && foot.x > before.x);
        rows += new_row;
        before = foot;
        if (pairs.partner[i] == UNPAIRED)
            continue;
        const point second = layout_base(drawn.backbone, i + 1);
        assert_true(fabs(second.x - foot.x) < 1e-9 && second.y < foot.y);
        domains++;
        i = pairs.partner[i];
    }
    assert_int_equal(domains, DOMAINS);
    assert_in_range(rows, 3, 6);
    assert_true(check_layout(&pairs) < 75);
    pool_free(&memory);
    structure_free(&pairs);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_structures_have_no_overlaps),
        cmocka_unit_test(ribosomal_sizes_have_no_overlaps_and_stay_compact),
        cmocka_unit_test(odd_structures_have_no_overlaps),
        cmocka_unit_test(trna_is_a_cloverleaf),
        cmocka_unit_test(domains_stand_upright_on_rows_that_fit_a_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
