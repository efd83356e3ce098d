#include "stages/schedule/workers.h"

#include <time.h>

#define NANOSECONDS 1000000000L

void osc_condition_init(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

void osc_workers_init(osc_workers *workers) {
    osc_condition_init(&workers->changed);
    pthread_mutex_init(&workers->lock, NULL);
    workers->spare_threads = 0;
    workers->has_threads = 0;
    pthread_mutex_lock(&workers->lock);
}

void osc_workers_clear(osc_workers *workers) {
    pthread_mutex_unlock(&workers->lock);
    pthread_mutex_destroy(&workers->lock);
    pthread_cond_destroy(&workers->changed);
}

static void run_unit(osc_workers *workers, slong index) {
    int error;
    pthread_mutex_unlock(&workers->lock);
    arb_ptr balls = osc_call_run(&error, workers->call, index);
    pthread_mutex_lock(&workers->lock);
    workers->deliver(workers->owner, index, balls, error);
    osc_call_delivered(workers->call);
    pthread_cond_broadcast(&workers->changed);
}

static void *work(void *argument);

static int start_thread(pthread_t *thread, osc_workers *workers) {
    if (workers->spare_threads <= 0)
        return 0;
    workers->spare_threads--;
    return pthread_create(thread, NULL, work, workers) == 0;
}

/* A thread starts two more only once it has work itself, so a short stage starts few. */
static void *work(void *argument) {
    osc_workers *workers = argument;
    pthread_t next[2];
    int started = 0;
    pthread_mutex_lock(&workers->lock);
    for (slong index; (index = workers->claim(workers->owner)) != OSC_NO_UNIT_LEFT;) {
        if (index == OSC_NO_UNIT_YET) {
            pthread_cond_wait(&workers->changed, &workers->lock);
            continue;
        }
        while (started < 2 && start_thread(next + started, workers))
            started++;
        run_unit(workers, index);
    }
    pthread_mutex_unlock(&workers->lock);
    flint_cleanup();
    for (int i = 0; i < started; i++)
        pthread_join(next[i], NULL);
    return NULL;
}

void osc_workers_start(osc_workers *workers, slong count) {
    workers->spare_threads = count;
    workers->has_threads = start_thread(&workers->first_thread, workers);
}

int osc_workers_help(osc_workers *workers) {
    const slong index = workers->claim(workers->owner);
    if (index >= 0)
        run_unit(workers, index);
    return index >= 0;
}

void osc_workers_wait(osc_workers *workers, double seconds) {
    osc_workers_await(workers, &workers->changed, seconds);
}

void osc_workers_await(osc_workers *workers, pthread_cond_t *condition, double seconds) {
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += (long)(seconds * NANOSECONDS);
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    pthread_cond_timedwait(condition, &workers->lock, &until);
}

void osc_workers_join(osc_workers *workers) {
    if (!workers->has_threads)
        return;
    pthread_cond_broadcast(&workers->changed);
    pthread_mutex_unlock(&workers->lock);
    pthread_join(workers->first_thread, NULL);
    pthread_mutex_lock(&workers->lock);
    workers->has_threads = 0;
}
