/* A group is a run of many stages, in a few parts that can each be computed without the others. If
 * the ranks would finish sooner than they could meet for each stage, they take a part each. */
#ifndef OSC_SCHEDULE_GROUP_H
#define OSC_SCHEDULE_GROUP_H

#include <oscball/context.h>

typedef struct {
    const char *key;    /* names all that decides the balls, as ranks may compare no stage's key */
    slong parts, width; /* each part gives `width` balls */
    double seconds;     /* a guess at the time of all units */
    /* Sets out[part * width + j] for from <= part < to. The parts may have work in common. */
    osc_status (*run)(arb_ptr out, slong from, slong to, void *data);
    void *data;
} osc_stage_group;

/* Gives every rank the balls of all parts. With a checkpoint, the ranks always share each stage. */
osc_status osc_stage_run_group(arb_ptr out, const osc_stage_group *group, osc_ctx_t ctx);

/* Whether ranks with so many threads would take a part each. */
int osc_group_is_short(const osc_stage_group *group, slong threads);

/* The first part of a rank, when they do. Of too few ranks, the first take more. */
slong osc_group_first_part(const osc_stage_group *group, slong rank, slong ranks);

#endif
