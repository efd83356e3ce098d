#include "base/core/machine.h"

#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#include <oscball/machine.h>

#include "base/core/context.h"
#include "base/system/system.h"

/* Jobs this small start without a look at the limits, which costs more than some of them. */
#define NEGLIGIBLE_BYTES 1e7

void osc_machine_core_mask(unsigned char mask[OSC_CORE_MASK_BYTES]) {
    osc_system_core_mask(mask, OSC_CORE_MASK_BYTES);
}

static double count_cores(const unsigned char *mask) {
    int count = 0;
    for (size_t i = 0; i < OSC_CORE_MASK_BYTES; i++)
        count += __builtin_popcount(mask[i]);
    return count;
}

slong osc_machine_threads(const unsigned char mask[OSC_CORE_MASK_BYTES], slong processes) {
    unsigned char own[OSC_CORE_MASK_BYTES];
    osc_machine_core_mask(own);
    const double shared = fmin(count_cores(mask), ceil(osc_system_group_cores("")));
    return (slong)fmax(1, fmin(count_cores(own), shared / (double)FLINT_MAX(processes, 1)));
}

slong osc_available_cores(void) {
    unsigned char mask[OSC_CORE_MASK_BYTES];
    osc_machine_core_mask(mask);
    return osc_machine_threads(mask, 1);
}

/* The lesser of `ulimit -v` and `ulimit -d`. */
static double process_limit(void) {
    struct rlimit limit;
    rlim_t least = getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
    if (getrlimit(RLIMIT_DATA, &limit) == 0)
        least = FLINT_MIN(least, limit.rlim_cur);
    return least == RLIM_INFINITY ? INFINITY : (double)least;
}

double osc_machine_memory(slong processes) {
    const double shared = fmin(osc_system_physical_memory(), osc_system_group_memory(""));
    return fmin(shared / (double)FLINT_MAX(processes, 1), process_limit());
}

void osc_machine_tune_allocator(void) {
    osc_system_tune_heap();
}

double osc_available_memory(void) {
    return osc_machine_memory(1);
}

double osc_memory_budget(const osc_ctx_t ctx) {
    return fmin(osc_available_memory(), ctx->state->memory > 0 ? ctx->state->memory : INFINITY);
}

const char *osc_bytes_unit(double *amount) {
    static const char *const units[] = {"MB", "GB", "TB", "PB"};
    int unit = 0;
    for (*amount /= 1e6; unit < 3 && *amount >= 999.5; unit++)
        *amount /= 1000;
    return units[unit];
}

static int is_negligible(double bytes, const osc_ctx_t ctx) {
    return bytes <= NEGLIGIBLE_BYTES && (ctx->state->memory == 0 || bytes <= ctx->state->memory);
}

static osc_status refuse(double bytes, double budget, const char *task, osc_ctx_t ctx) {
    const char *needed_unit = osc_bytes_unit(&bytes), *budget_unit = osc_bytes_unit(&budget);
    return osc_fail(ctx, OSC_RESOURCE,
                    "%s needs an estimated %.3g %s of memory, over the limit of %.3g %s that this "
                    "process may use",
                    task, bytes, needed_unit, budget, budget_unit);
}

int osc_fits_memory(double bytes, const osc_ctx_t ctx) {
    return is_negligible(bytes, ctx) || bytes <= osc_memory_budget(ctx);
}

osc_status osc_require_memory(double bytes, const char *task, osc_ctx_t ctx) {
    return osc_fits_memory(bytes, ctx) ? OSC_OK : refuse(bytes, osc_memory_budget(ctx), task, ctx);
}

const char *osc_spill_directory(void) {
    const char *chosen = getenv("TMPDIR");
    if (chosen != NULL && *chosen != '\0')
        return chosen;
    return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

static double free_disk(const char *directory) {
    struct statvfs disk;
    if (access(directory, W_OK) != 0 || statvfs(directory, &disk) != 0)
        return 0;
    return (double)disk.f_bavail * (double)disk.f_frsize;
}

osc_status osc_require_space(double least, double total, const char *task, osc_ctx_t ctx) {
    if (is_negligible(fmax(least, total), ctx))
        return OSC_OK;
    const double budget = osc_memory_budget(ctx);
    if (least > budget)
        return refuse(least, budget, task, ctx);
    const char *directory = osc_spill_directory();
    double disk = total > budget ? free_disk(directory) : 0;
    if (total <= budget + disk)
        return OSC_OK;
    const char *unit = osc_bytes_unit(&disk);
    refuse(total, budget, task, ctx);
    return osc_fail(ctx, OSC_RESOURCE,
                    "%s, and '%s' has room for only %.3g %s of the rest; TMPDIR can name another "
                    "directory",
                    osc_ctx_message(ctx), directory, disk, unit);
}

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double osc_clock(void) {
    return read_clock(CLOCK_MONOTONIC);
}

double osc_thread_clock(void) {
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

double osc_process_clock(void) {
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}
