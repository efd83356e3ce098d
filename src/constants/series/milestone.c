/* Results that a checkpoint keeps in place of the stages that led to them. */
#include <math.h>

#include "base/core/context.h"
#include "constants/series/job.h"

#define UNITS 16

typedef struct {
    osc_table *source; /* if it is not made, a unit that the checkpoint lacks fails */
    int is_made;
    slong width;
    double ball_bytes;
    char key[160];
} copying;

static void describe_copy(osc_unit *unit, slong index, const void *data) {
    const copying *copy = data;
    unit->place = index * copy->width;
    unit->width = FLINT_MIN(copy->width, copy->source->length - unit->place);
    unit->reads[0] = (osc_slice){copy->source, unit->place, unit->width, 1};
    unit->bytes = (double)unit->width * copy->ball_bytes;
}

static void run_copy(arb_ptr out, slong index, const void *data) {
    const copying *copy = data;
    osc_unit unit = {0};
    describe_copy(&unit, index, data);
    if (copy->is_made)
        _arb_vec_set(out, copy->source->values + unit.place, unit.width);
    else
        _arb_vec_indeterminate(out, unit.width);
}

/* A copy that was cut off or damaged is passed over, and the next has another number. */
static osc_stage copy_stage(copying *copy, const osc_series_job *job, const char *name,
                            int number) {
    const osc_series_plan *plan = job->plan;
    snprintf(copy->key, sizeof copy->key, "series 2 milestone %s, copy %d: N=%ld prec=%ld X=%ld",
             name, number, plan->terms, plan->prec, plan->anchor);
    return (osc_stage){.task = "series",
                       .key = copy->key,
                       .count = (copy->source->length - 1) / copy->width + 1,
                       .run = run_copy,
                       .describe = describe_copy,
                       .data = copy,
                       .progress_from = job->progress,
                       .progress_to = job->progress,
                       .skips_recheck = 1};
}

static osc_status keep(osc_table *out, osc_table *source, osc_series_job *job,
                       const osc_milestone *milestone) {
    const double ball_bytes = (double)job->plan->prec / 8;
    copying copy = {
        .source = source, .width = (out->length - 1) / UNITS + 1, .ball_bytes = ball_bytes};
    copy.width = FLINT_MIN(copy.width, (slong)(job->unit_bytes / (2 * ball_bytes)) + 1);
    int number = 0;
    osc_stage stage = copy_stage(&copy, job, milestone->name, number);
    while (osc_stage_is_saved(&stage, 0, job->ctx)) {
        const osc_status status = osc_stage_fill(out, &stage, 0, job->ctx);
        if (status != OSC_OK || _arb_vec_is_finite(out->values, out->length))
            return status;
        stage = copy_stage(&copy, job, milestone->name, ++number);
    }
    osc_table_clear(source);
    job->is_scaffolding = 1;
    osc_status status = milestone->make(source, job, milestone->data);
    job->is_scaffolding = 0;
    if (status != OSC_OK)
        return status;
    copy.is_made = 1;
    stage = copy_stage(&copy, job, milestone->name, number);
    status = osc_stage_fill(out, &stage, 0, job->ctx);
    if (status == OSC_OK && !_arb_vec_is_finite(out->values, out->length))
        return osc_fail(job->ctx, OSC_UNCERTIFIED, "the series has lost a part of a table");
    if (status == OSC_OK)
        osc_stage_drop_scaffolds(job->ctx);
    return status;
}

osc_status osc_series_reach(osc_table *out, osc_series_job *job, const osc_milestone *milestone) {
    const double reached = fmin(job->progress + milestone->share, 1);
    slong has_checkpoint = job->ctx->state->checkpoint != NULL;
    osc_status status = osc_stage_keep_choices(&has_checkpoint, 1, "series 2 is saved", job->ctx);
    *out = (osc_table){0};
    if (status == OSC_OK && !has_checkpoint) {
        status = milestone->make(out, job, milestone->data);
    } else if (status == OSC_OK) {
        osc_table source;
        osc_table_init(&source, milestone->length, job->store);
        osc_table_init(out, milestone->length, job->store);
        status = keep(out, &source, job, milestone);
        osc_table_clear(&source);
    }
    job->progress = fmax(job->progress, reached);
    return status;
}
