#include "base/core/crew.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/core/machine.h"

#define MOST_RANGES 256
/* An offered task takes up to this many times as long alone as in one range with the others. */
#define LONE_TASK_COST 2.0

typedef struct {
    osc_range_fn run;
    const void *data;
    slong count, ranges;
    _Atomic slong next;
    osc_crew *crew;
} loop;

static _Thread_local double divisible_seconds;

double osc_crew_divisible_seconds(void) {
    return divisible_seconds;
}

static int run_next(loop *work) {
    const slong range = work->next++;
    if (range < work->ranges)
        work->run(range * work->count / work->ranges, (range + 1) * work->count / work->ranges,
                  work->data);
    return range < work->ranges;
}

static void *help(void *argument);

static int recruit(pthread_t *thread, loop *work) {
    if (work->next + 1 >= work->ranges || work->crew->idle <= 0)
        return 0;
    if (work->crew->idle-- > 0 && pthread_create(thread, NULL, help, work) == 0)
        return 1;
    work->crew->idle++;
    return 0;
}

/* Each thread starts up to two more, whenever they are idle. */
static void work_and_recruit(loop *work) {
    pthread_t helpers[2];
    int started = 0;
    do {
        while (started < 2 && recruit(helpers + started, work))
            started++;
    } while (run_next(work));
    for (int i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
}

static void *help(void *argument) {
    loop *work = argument;
    work_and_recruit(work);
    flint_cleanup();
    work->crew->idle++;
    return NULL;
}

static void run_timed(loop *work) {
    const double start = osc_thread_clock();
    double longest = 0, before = start;
    while (run_next(work)) {
        const double now = osc_thread_clock();
        longest = fmax(longest, now - before);
        before = now;
    }
    divisible_seconds += before - start - longest;
}

void osc_crew_run(osc_crew *crew, slong count, osc_range_fn run, const void *data) {
    loop work = {run, data, count, FLINT_MIN(count, MOST_RANGES), 0, crew};
    if (crew == NULL)
        run(0, count, data);
    else if (crew->is_timed)
        run_timed(&work);
    else
        work_and_recruit(&work);
}

void osc_crew_offer(osc_crew *crew, slong count, osc_range_fn run, const void *data) {
    if (crew == NULL || !crew->is_timed) {
        osc_crew_run(crew != NULL && crew->idle > 1 ? crew : NULL, count, run, data);
        return;
    }
    const double start = osc_thread_clock();
    run(0, count, data);
    divisible_seconds += (osc_thread_clock() - start) * fmax(1 - LONE_TASK_COST / (double)count, 0);
}
