/* Checking a request for digits, and running it. */
#include <math.h>

#include "base/core/machine.h"
#include "base/core/method.h"
#include "commands/digits/job.h"

/* Bytes of output for each digit of a b-file, with room for the buffer to grow. */
#define BFILE_BYTES 32
/* Of a whole job whose tables go to disk. */
#define SPILLED_JOB_COST 1.2

static void job_init(osc_digits_job *job, const osc_expr_t quantity, slong count,
                     const osc_digits_options *options) {
    *job = (osc_digits_job){.quantity = quantity, .count = count};
    if (options != NULL)
        job->options = *options;
    osc_plan_init(&job->plan, quantity, job->options.method);
    osc_result_init(job->result);
    osc_numeral_init(job->parts);
    osc_numeral_init(job->parts + 1);
}

static void job_clear(osc_digits_job *job) {
    osc_plan_clear(&job->plan);
    osc_result_clear(job->result);
    osc_numeral_clear(job->parts);
    osc_numeral_clear(job->parts + 1);
    osc_free(job->obstacle);
}

static osc_status check_request(const osc_digits_job *job, osc_ctx_t ctx) {
    const osc_format format = job->options.format;
    const osc_plan *plan = &job->plan;
    if (job->count < 1 || job->count > OSC_MAX_DIGITS)
        return osc_fail(ctx, OSC_BAD_INPUT, "the number of digits must be from 1 to %ld",
                        OSC_MAX_DIGITS);
    if ((size_t)format > OSC_FORMAT_BFILE)
        return osc_fail(ctx, OSC_BAD_INPUT, "digits have no format %s", osc_format_name(format));
    if (job->options.check && osc_plan_method(plan, "mi") == NULL &&
        osc_plan_method(plan, "mrb") == NULL)
        return osc_fail(ctx, OSC_BAD_INPUT,
                        "a check compares two methods for mi or mrb, and this quantity uses "
                        "neither constant");
    const osc_status status = osc_plan_check(plan, osc_digits_goal(job->count, plan), ctx);
    if (status != OSC_OK || job->options.significant)
        return status;
    return osc_digits_check_reach(plan, job->count, ctx);
}

/* Returns the memory that no disk can stand in for. A method that spills checks that itself. */
static double add_cost(osc_estimate *total, const osc_plan *plan, slong decimals, osc_ctx_t ctx) {
    const osc_estimate cost =
        osc_plan_cost(plan, osc_digits_goal(decimals, plan), osc_ctx_threads(ctx));
    const osc_method *method = osc_plan_method(plan, "mi");
    const int spills = method != NULL && method->spills;
    total->seconds +=
        cost.seconds * (spills && !osc_fits_memory(cost.bytes, ctx) ? SPILLED_JOB_COST : 1);
    total->bytes = fmax(total->bytes, cost.bytes);
    return spills ? 0 : cost.bytes;
}

static osc_status estimate_job(osc_estimate *estimate, const osc_digits_job *job, osc_ctx_t ctx) {
    const osc_status status = check_request(job, ctx);
    *estimate = (osc_estimate){0, 0};
    if (status != OSC_OK)
        return status;
    double least = add_cost(estimate, &job->plan, job->count, ctx);
    for (slong i = 0; job->options.check && i < job->plan.count; i++) {
        const osc_method *checker = osc_digits_checker(job->plan.leaves + i);
        if (checker == NULL)
            continue;
        osc_plan again;
        osc_plan_init(&again, job->quantity, checker);
        least = fmax(least, add_cost(estimate, &again, job->count, ctx));
        osc_plan_clear(&again);
    }
    if (job->options.format == OSC_FORMAT_BFILE)
        least = fmax(least, BFILE_BYTES * (double)job->count);
    estimate->bytes = fmax(estimate->bytes, least);
    return osc_require_space(least, estimate->bytes, "this job", ctx);
}

osc_status osc_digits_estimate(osc_estimate *estimate, const osc_expr_t quantity, slong count,
                               const osc_digits_options *options, osc_ctx_t ctx) {
    osc_digits_job job;
    job_init(&job, quantity, count, options);
    const osc_status status = estimate_job(estimate, &job, ctx);
    job_clear(&job);
    return status;
}

/* A coarse enclosure tells, before the long work, whether the value is real. */
static osc_status require_real(osc_digits_job *job, osc_ctx_t ctx) {
    const osc_status status = osc_quantity_enclose(job->result, job->quantity, NULL, 64, ctx);
    if (status == OSC_OK && !acb_is_real(job->result->value))
        return osc_fail(ctx, OSC_BAD_INPUT,
                        "a b-file holds one real number, and this quantity is complex; use "
                        "re(...), im(...) or abs(...)");
    return status;
}

static osc_status run(char **text, osc_digits_job *job, osc_ctx_t ctx) {
    osc_status status = OSC_OK;
    if (job->options.checkpoint != NULL)
        status = osc_digits_open_checkpoint(job, ctx);
    if (status == OSC_OK && job->options.format == OSC_FORMAT_BFILE)
        status = require_real(job, ctx);
    if (status == OSC_OK)
        status = osc_digits_settle(job, ctx);
    if (status == OSC_OK && job->options.check)
        status = osc_digits_cross_check(job, ctx);
    if (status == OSC_OK)
        status = osc_digits_render(text, job, ctx);
    if (job->options.checkpoint != NULL)
        osc_ctx_close_checkpoint(ctx);
    return status;
}

osc_status osc_digits(char **text, const osc_expr_t quantity, slong count,
                      const osc_digits_options *options, osc_ctx_t ctx) {
    osc_estimate estimate;
    osc_digits_job job;
    job_init(&job, quantity, count, options);
    osc_status status = estimate_job(&estimate, &job, ctx);
    if (status == OSC_OK)
        status = run(text, &job, ctx);
    job_clear(&job);
    return status;
}
