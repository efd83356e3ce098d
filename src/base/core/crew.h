/* Loops inside a unit of work, shared with the threads that have no unit of their own. */
#ifndef OSC_CORE_CREW_H
#define OSC_CORE_CREW_H

#include <pthread.h>

#include <oscball/compat.h>

/* Its helpers are threads that start when a loop first needs them, and wait for the next loop. */
typedef struct {
    _Atomic slong idle; /* a thread takes one off it while it runs a unit, or helps with one */
    int is_timed;       /* loops are timed for osc_crew_divisible_seconds, and not shared */

    /* The rest is private. */
    slong size;
    pthread_mutex_t lock;
    pthread_cond_t returned; /* the last helper has left some loop */
    struct osc_helper *waiting;
} osc_crew;

/* At most `idle` helpers work at once. A crew must not move, and is cleared when no loop runs. */
void osc_crew_init(osc_crew *crew, slong idle);
void osc_crew_clear(osc_crew *crew);

/* Runs the tasks from <= i < to. What it does must not depend on the ranges. They start in order.
 */
typedef void (*osc_range_fn)(slong from, slong to, const void *data);

/* Runs `count` tasks, with as many more threads as are idle. `crew` may be NULL for none. */
void osc_crew_run(osc_crew *crew, slong count, osc_range_fn run, const void *data);

/* The same for tasks that are cheaper in one range, which they get unless several threads are idle.
 */
void osc_crew_offer(osc_crew *crew, slong count, osc_range_fn run, const void *data);

/* What enough threads would have saved of this thread's timed loops: all but the longest range of
 * each loop. For an offered loop, that range is an estimate. */
double osc_crew_divisible_seconds(void);

#endif
