/* What a stage spent, for benchmarks that work out its time on many cores. Set the `model` of a
 * context's state, and run on one thread without a checkpoint. */
#ifndef OSC_SCHEDULE_MODEL_H
#define OSC_SCHEDULE_MODEL_H

#include "stages/schedule/call.h"
#include "stages/schedule/group.h"

typedef struct {
    const osc_stage_call *call; /* its `seconds` has the time of each unit */
    double adding_seconds;
    double output_bytes; /* of all units */
} osc_stage_record;

typedef struct osc_stage_model {
    void (*on_stage)(const osc_stage_record *record, void *data);
    void (*on_group)(const osc_stage_group *group, void *data); /* NULL at its end */
    void *data;
} osc_stage_model;

#endif
