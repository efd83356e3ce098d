/* Loops inside a unit of work, shared with the threads that have no unit of their own. */
#ifndef OSC_CORE_CREW_H
#define OSC_CORE_CREW_H

#include <oscball/compat.h>

/* Set `idle` to the count of threads. A thread takes one off it while it runs a unit. */
typedef struct {
    _Atomic slong idle;
    int is_timed; /* loops are timed for osc_crew_divisible_seconds, and not shared */
} osc_crew;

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
