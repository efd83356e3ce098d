/* Checkpoints of `series`: those that release 1.0 wrote for three pieces and three bands, and those
 * of a job in tables. */
#include <glob.h>
#include <string.h>
#include <unistd.h>

#include <oscball/checkpoint.h>

#include "constants/series/job.h"
#include "stages.h"

#define FIXTURES OSC_SOURCE_DIR "/tests/data/checkpoint-1/"

static void copy_file(const char *directory, const char *path) {
    char name[1024], bytes[4096];
    snprintf(name, sizeof name, "%s%s", directory, strrchr(path, '/'));
    FILE *from = fopen(path, "rb"), *to = fopen(name, "wb");
    assert_true(from != NULL && to != NULL);
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, from)) > 0;)
        assert_int_equal(fwrite(bytes, 1, count, to), count);
    fclose(from);
    assert_int_equal(fclose(to), 0);
}

static void assert_resumes(const char *directory, slong saved_units) {
    osc_series_plan plan;
    osc_ctx_t ctx;
    acb_t fresh, resumed;
    osc_ctx_init(ctx);
    acb_init(fresh);
    acb_init(resumed);
    osc_series_plan_init(&plan, 100, 1000);
    plan.pieces = plan.bands = 3;
    plan.lanes = 8;
    plan.in_tables = 1; /* as in a long job, unless the checkpoint decides otherwise */
    plan.most_limbs = 200;
    assert_ok(osc_series_partial_sum(fresh, &plan, ctx), ctx);
    assert_ok(osc_ctx_open_checkpoint(ctx, directory, "series"), ctx);
    assert_ok(osc_series_partial_sum(resumed, &plan, ctx), ctx);
    assert_encloses(resumed, fresh, 940);
    assert_int_equal(osc_ctx_checkpoint_counts(ctx).restored_units, saved_units);
    assert_int_equal(osc_ctx_checkpoint_counts(ctx).damaged_files, 0);
    osc_series_plan_clear(&plan);
    osc_ctx_clear(ctx);
    acb_clear(fresh);
    acb_clear(resumed);
}

static void copy_fixture(const char *directory, const char *pattern) {
    glob_t files;
    assert_int_equal(glob(pattern, 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++)
        copy_file(directory, files.gl_pathv[i]);
    globfree(&files);
}

/* The counts are those of the units in the fixtures' file names. */
static void test_a_finished_run_is_used_whole(void **state) {
    copy_fixture(*state, FIXTURES "series-finished/*");
    assert_resumes(*state, 67);
}

static void test_a_half_done_run_goes_on(void **state) {
    copy_fixture(*state, FIXTURES "series-half-done/*");
    assert_resumes(*state, 57);
    assert_resumes(*state, 67);
}

/* Counts the pieces whose stage has this name, and may cut the first short. */
static int count_pieces(const char *directory, const char *name, int damages) {
    char text[1024];
    glob_t files;
    int count = 0;
    snprintf(text, sizeof text, "%s/*", directory);
    assert_int_not_equal(glob(text, 0, NULL, &files), GLOB_ABORTED);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "rb");
        const size_t length = fread(text, 1, 200, file);
        fclose(file);
        if (memmem(text, length, name, strlen(name)) != NULL && count++ == 0 && damages)
            assert_int_equal(truncate(files.gl_pathv[i], 200), 0);
    }
    globfree(&files);
    return count;
}

static int stop_at(const char *task, double fraction, void *limit) {
    return fraction >= *(double *)limit;
}

/* Runs a job in tables until `limit` of it is done, and checks the value if that is all. */
static osc_checkpoint_counts run_tables(const char *directory, double limit) {
    osc_series_plan plan;
    osc_ctx_t ctx;
    acb_t ours, truth;
    osc_ctx_init(ctx);
    acb_init(ours);
    acb_init(truth);
    osc_series_plan_init(&plan, 100, 600);
    plan.in_tables = count_pieces(directory, "series 2", 0) == 0; /* later, the checkpoint says */
    plan.halvings = 3;
    plan.staged_halvings = 2;
    osc_ctx_set_progress(ctx, stop_at, &limit);
    assert_ok(osc_ctx_open_checkpoint(ctx, directory, "series"), ctx);
    assert_status(osc_series_partial_sum(ours, &plan, ctx), limit > 1 ? OSC_OK : OSC_CANCELLED,
                  ctx);
    reference_mi(truth);
    if (limit > 1)
        assert_encloses(ours, truth, 520);
    const osc_checkpoint_counts counts = osc_ctx_checkpoint_counts(ctx);
    osc_series_plan_clear(&plan);
    osc_ctx_clear(ctx);
    acb_clear(ours);
    acb_clear(truth);
    return counts;
}

static void test_milestones_replace_their_stages(void **state) {
    int most_scaffolds = 0;
    for (int step = 1; step < 25; step++) {
        assert_int_equal(run_tables(*state, step / 25.0).damaged_files, 0);
        const int scaffolds = count_pieces(*state, "series 2 trig", 0);
        most_scaffolds = FLINT_MAX(most_scaffolds, scaffolds);
    }
    assert_true(most_scaffolds > 0);
    assert_true(run_tables(*state, 2).restored_units > 0);
    assert_int_equal(count_pieces(*state, "series 2 trig", 0), 0);
    assert_int_equal(count_pieces(*state, "series 2 zetas", 0), 0);
    assert_true(count_pieces(*state, "milestone A from Im H", 0) > 0);
}

static void test_a_damaged_milestone_is_made_again(void **state) {
    static const char *const names[] = {"milestone A from Im H", "milestone G at N + 1",
                                        "milestone G at X"};
    run_tables(*state, 2);
    for (int i = 0; i < 3; i++)
        assert_true(count_pieces(*state, names[i], 1) > 0);
    assert_int_equal(run_tables(*state, 2).damaged_files, 3);
    assert_int_equal(run_tables(*state, 2).damaged_files, 0);
    assert_int_equal(count_pieces(*state, "series 2 trig", 0), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(test_a_finished_run_is_used_whole),
        SCRATCH_TEST(test_a_half_done_run_goes_on),
        SCRATCH_TEST(test_milestones_replace_their_stages),
        SCRATCH_TEST(test_a_damaged_milestone_is_made_again),
    };
    return RUN_TESTS(tests);
}
