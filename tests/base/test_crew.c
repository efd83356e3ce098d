/* Loops shared with a crew's helpers. */
#include <stdatomic.h>
#include <unistd.h>

#include "base/core/crew.h"
#include "support.h"

#define MOST_TASKS 300
#define OWNERS 3

typedef struct {
    int runs[MOST_TASKS];
    atomic_int *working, *most_working, *threads;
    useconds_t pause;
} tally;

static void count_runs(slong from, slong to, const void *data) {
    static _Thread_local int is_known;
    tally *counts = (tally *)data;
    *counts->threads += !is_known;
    is_known = 1;
    const int working = ++*counts->working;
    for (int most = *counts->most_working; most < working;)
        atomic_compare_exchange_weak(counts->most_working, &most, working);
    for (slong i = from; i < to; i++)
        counts->runs[i]++;
    if (counts->pause > 0)
        usleep(counts->pause);
    --*counts->working;
}

typedef struct {
    osc_crew crew;
    atomic_int working, most_working, threads, mistakes;
} trial;

/* Some loops follow at once, and some only after the helpers have gone to sleep. */
static void *own_loops(void *data) {
    trial *shared = data;
    for (slong round = 0; round < 120; round++) {
        const slong count = round * round % MOST_TASKS;
        tally counts = {
            {0}, &shared->working, &shared->most_working, &shared->threads, round % 8 == 1};
        osc_crew_run(&shared->crew, count, count_runs, &counts);
        for (slong i = 0; i < MOST_TASKS; i++)
            shared->mistakes += counts.runs[i] != (i < count);
        if (round % 5 == 0)
            usleep(500);
    }
    return NULL;
}

static void each_task_runs_once_on_few_threads(void **state) {
    (void)state;
    for (int idle = 0; idle < 6; idle++) {
        trial shared = {0};
        pthread_t owners[OWNERS];
        const int count = 1 + idle % OWNERS;
        osc_crew_init(&shared.crew, idle);
        for (int i = 0; i < count; i++)
            assert_int_equal(pthread_create(owners + i, NULL, own_loops, &shared), 0);
        for (int i = 0; i < count; i++)
            assert_int_equal(pthread_join(owners[i], NULL), 0);
        assert_int_equal(shared.mistakes, 0);
        assert_int_equal(shared.crew.idle, idle);
        assert_in_range(shared.most_working, 1 + (idle > 0), count + idle);
        assert_in_range(shared.threads, count + (idle > 0), count + idle);
        osc_crew_clear(&shared.crew);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_task_runs_once_on_few_threads),
    };
    return RUN_TESTS(tests);
}
