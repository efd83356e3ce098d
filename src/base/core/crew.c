#include "base/core/crew.h"

#include <math.h>
#include <sched.h>
#include <stdatomic.h>

#include "base/core/machine.h"

/* More ranges even out the threads, but each starts with cold caches. */
#define RANGES_PER_THREAD 32
#define MOST_RANGES 2048
/* The passes of a tile follow one another so closely that waking a thread would take longer. */
#define LOOKING_SECONDS 1e-4
/* An offered task takes up to this many times as long alone as in one range with the others. */
#define LONE_TASK_COST 2.0

typedef struct {
    osc_range_fn run;
    const void *data;
    slong count, ranges;
    _Atomic slong next;
    _Atomic slong helpers; /* changed only with the crew's lock */
    osc_crew *crew;
} loop;

typedef struct osc_helper {
    osc_crew *crew;
    pthread_t thread;
    pthread_cond_t called;
    loop *_Atomic work; /* it, and the rest, are changed only with the crew's lock */
    int is_dismissed;
    struct osc_helper *next; /* of those that are waiting */
} osc_helper;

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

static osc_helper *start_helper(loop *work) {
    osc_helper *helper = flint_calloc(1, sizeof *helper);
    helper->crew = work->crew;
    helper->work = work;
    pthread_cond_init(&helper->called, NULL);
    if (pthread_create(&helper->thread, NULL, help, helper) == 0)
        return helper;
    pthread_cond_destroy(&helper->called);
    flint_free(helper);
    return NULL;
}

/* With the lock. Returns 0 if the system allows no further thread. */
static int call_helper(loop *work) {
    osc_helper *helper = work->crew->waiting;
    if (helper == NULL)
        return start_helper(work) != NULL;
    work->crew->waiting = helper->next;
    helper->work = work;
    pthread_cond_signal(&helper->called);
    return 1;
}

static int recruit(loop *work) {
    osc_crew *crew = work->crew;
    if (work->next + work->helpers + 1 >= work->ranges || crew->idle <= 0)
        return 0;
    pthread_mutex_lock(&crew->lock);
    const int is_called = crew->idle-- > 0 && call_helper(work);
    if (is_called)
        work->helpers++;
    else
        crew->idle++;
    pthread_mutex_unlock(&crew->lock);
    return is_called;
}

/* Each thread calls up to two more, whenever they are idle. */
static void work_and_recruit(loop *work) {
    int called = 0;
    do {
        while (called < 2 && recruit(work))
            called++;
    } while (run_next(work));
}

/* Whether a wait that began at `start` should still look again, rather than sleep. */
static int keeps_looking(double start) {
    sched_yield();
    return osc_clock() - start < LOOKING_SECONDS;
}

/* Returns the next loop, or NULL once the crew is cleared. */
static loop *leave_and_wait(osc_helper *self) {
    osc_crew *crew = self->crew;
    pthread_mutex_lock(&crew->lock);
    loop *left = self->work;
    self->work = NULL;
    self->next = crew->waiting;
    crew->waiting = self;
    crew->idle++;
    if (--left->helpers == 0) /* its owner may now end it */
        pthread_cond_broadcast(&crew->returned);
    pthread_mutex_unlock(&crew->lock);

    for (const double start = osc_clock(); self->work == NULL && keeps_looking(start);)
        continue;
    pthread_mutex_lock(&crew->lock);
    while (self->work == NULL && !self->is_dismissed)
        pthread_cond_wait(&self->called, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
    return self->work;
}

static void *help(void *argument) {
    osc_helper *self = argument;
    for (loop *work = self->work; work != NULL; work = leave_and_wait(self))
        work_and_recruit(work);
    flint_cleanup();
    return NULL;
}

static void await_helpers(const loop *work) {
    if (work->helpers == 0)
        return;
    for (const double start = osc_clock(); work->helpers > 0 && keeps_looking(start);)
        continue;
    pthread_mutex_lock(&work->crew->lock);
    while (work->helpers > 0)
        pthread_cond_wait(&work->crew->returned, &work->crew->lock);
    pthread_mutex_unlock(&work->crew->lock);
}

void osc_crew_init(osc_crew *crew, slong idle) {
    *crew = (osc_crew){.idle = idle, .size = FLINT_MAX(idle, 1)};
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->returned, NULL);
}

void osc_crew_clear(osc_crew *crew) {
    pthread_mutex_lock(&crew->lock);
    for (osc_helper *helper = crew->waiting; helper != NULL; helper = helper->next) {
        helper->is_dismissed = 1;
        pthread_cond_signal(&helper->called);
    }
    pthread_mutex_unlock(&crew->lock);
    while (crew->waiting != NULL) {
        osc_helper *helper = crew->waiting;
        crew->waiting = helper->next;
        pthread_join(helper->thread, NULL);
        pthread_cond_destroy(&helper->called);
        flint_free(helper);
    }
    pthread_mutex_destroy(&crew->lock);
    pthread_cond_destroy(&crew->returned);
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
    if (crew == NULL) {
        run(0, count, data);
        return;
    }
    const slong most =
        crew->is_timed ? MOST_RANGES : FLINT_MIN(RANGES_PER_THREAD * crew->size, MOST_RANGES);
    loop work = {run, data, count, FLINT_MIN(count, most), 0, 0, crew};
    if (crew->is_timed) {
        run_timed(&work);
    } else {
        work_and_recruit(&work);
        await_helpers(&work);
    }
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
