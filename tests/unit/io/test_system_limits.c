#include "support/format_checks.h"

#include <math.h>

#include "io/paths.h"
#include "io/system_limits.h"

static void put_file(const char *top, const char *group, const char *name, const char *text)
{
    bf_error err;
    output *out;
    const path_text folder = path_join(top, "%s", group);
    const path_text path = path_join(folder.text, "%s", name);
    assert_ok(paths_make_folder(folder.text, &err), &err);
    out = output_create(path.text);
    output_text(out, text);
    assert_ok(output_close(out, &err), &err);
}

static void remove_folder(const char *top)
{
    char command[64];
    snprintf(command, sizeof command, "rm -r %s", top);
    assert_int_equal(system(command), 0);
}

static void the_tightest_group_counts_in_both_versions(void **unused)
{
    (void)unused;
    char top[] = "/tmp/braidfold-XXXXXX";
    assert_non_null(mkdtemp(top));
    put_file(top, "job", "memory.max", "3000\n");
    put_file(top, "job/step", "memory.max", "max\n");
    put_file(top, "memory/job", "memory.limit_in_bytes", "9223372036854771712\n");
    put_file(top, "memory/job/step", "memory.limit_in_bytes", "2000\n");
    const double second = group_memory((control_group){memory_file("0::/job/step\n"), top});
    const double first =
        group_memory((control_group){memory_file("5:cpu:/job\n4:memory:/job/step\n0::/\n"), top});
    const double none =
        group_memory((control_group){memory_file("5:cpu:/job\n0::/other\nstray\n"), top});
    remove_folder(top);
    assert_true(second == 3000 && first == 2000 && isinf(none));
}

static void a_quota_of_time_counts_as_processors(void **unused)
{
    (void)unused;
    char top[] = "/tmp/braidfold-XXXXXX";
    assert_non_null(mkdtemp(top));
    put_file(top, "job", "cpu.max", "150000 100000\n");
    put_file(top, "job/step", "cpu.max", "max 100000\n");
    put_file(top, "cpu,cpuacct/job", "cpu.cfs_quota_us", "-1\n");
    put_file(top, "cpu,cpuacct/job", "cpu.cfs_period_us", "100000\n");
    put_file(top, "cpu,cpuacct/job/step", "cpu.cfs_quota_us", "200000\n");
    put_file(top, "cpu,cpuacct/job/step", "cpu.cfs_period_us", "50000\n");
    const double second = group_processors((control_group){memory_file("0::/job/step\n"), top});
    const double first =
        group_processors((control_group){memory_file("3:cpu,cpuacct:/job/step\n"), top});
    const double none = group_processors((control_group){memory_file("3:cpu,cpuacct:/job\n"), top});
    remove_folder(top);
    assert_true(second == 1.5 && first == 4 && isinf(none));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_group_counts_in_both_versions),
        cmocka_unit_test(a_quota_of_time_counts_as_processors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
