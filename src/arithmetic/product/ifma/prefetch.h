/* Fetches the next task's data into the cache a little at a time, while a transform computes. */
#ifndef OSC_IFMA_PREFETCH_H
#define OSC_IFMA_PREFETCH_H

#include <stddef.h>

#define OSC_PREFETCH_RUNS 8
#define OSC_LINE_BYTES ((size_t)64)

typedef struct {
    const char *start;
    size_t lines;
} osc_prefetch_run;

/* The last run goes first. */
typedef struct {
    osc_prefetch_run runs[OSC_PREFETCH_RUNS];
    size_t count;
    size_t total, pace; /* all lines, and those of one step */
} osc_prefetch;

static inline void osc_prefetch_start(osc_prefetch *ahead) {
    ahead->count = ahead->total = ahead->pace = 0;
}

static inline void osc_prefetch_add(osc_prefetch *ahead, const void *start, size_t bytes) {
    ahead->runs[ahead->count++] = (osc_prefetch_run){start, bytes / OSC_LINE_BYTES};
    ahead->total += bytes / OSC_LINE_BYTES;
}

static inline void osc_prefetch_over(osc_prefetch *ahead, size_t steps) {
    ahead->pace = ahead->total / steps + 1;
}

static inline void osc_prefetch_step(osc_prefetch *ahead) {
    for (size_t left = ahead->pace; left > 0 && ahead->count > 0;) {
        osc_prefetch_run *run = ahead->runs + ahead->count - 1;
        const size_t lines = left < run->lines ? left : run->lines;
        for (size_t line = 0; line < lines; line++)
            __builtin_prefetch(run->start + line * OSC_LINE_BYTES, 0, 2);
        run->start += lines * OSC_LINE_BYTES;
        run->lines -= lines;
        left -= lines;
        ahead->count -= run->lines == 0;
    }
}

#endif
