#include "arithmetic/kernel/scratch.h"

#include <math.h>
#include <stdint.h>

#include <oscball/compat.h>

#include "base/system/system.h"

#define CACHE_LINE ((size_t)64)
#define HUGE_PAGE ((size_t)1 << 21)
#define VERY_LARGE ((size_t)32 << 20)

void osc_scratch_pool_init(osc_scratch_pool *pool) {
    pthread_mutex_init(&pool->lock, NULL);
    pool->idle = NULL;
    pool->large_bytes = INFINITY;
}

void osc_scratch_pool_drain(osc_scratch_pool *pool) {
    while (pool->idle != NULL) {
        osc_scratch *scratch = pool->idle;
        pool->idle = scratch->next;
        flint_free(scratch->block);
        flint_free(scratch);
    }
}

void osc_scratch_pool_clear(osc_scratch_pool *pool) {
    osc_scratch_pool_drain(pool);
    pthread_mutex_destroy(&pool->lock);
}

/* Up to half as much again as asked, so that rising requests seldom move the block. Pages that are
 * never touched cost nothing. */
static void enlarge(osc_scratch *scratch, size_t bytes) {
    const size_t alignment = bytes >= HUGE_PAGE / 2 ? HUGE_PAGE : CACHE_LINE;
    flint_free(scratch->block);
    scratch->bytes = ((bytes + FLINT_MIN(bytes, VERY_LARGE) / 2) / alignment + 1) * alignment;
    scratch->block = flint_malloc(scratch->bytes + alignment);
    scratch->start = (char *)scratch->block + (-(uintptr_t)scratch->block % alignment);
    if (alignment == HUGE_PAGE)
        osc_system_prefer_large_pages(scratch->start, scratch->bytes);
}

/* The smallest block that is large enough, or else the largest. */
static osc_scratch **best_idle(osc_scratch_pool *pool, size_t bytes) {
    osc_scratch **best = &pool->idle;
    for (osc_scratch **link = best; *link != NULL; link = &(*link)->next) {
        const size_t size = (*link)->bytes, chosen = (*best)->bytes;
        if (chosen <= bytes ? size > chosen : size > bytes && size < chosen)
            best = link;
    }
    return best;
}

osc_scratch *osc_scratch_borrow(osc_scratch_pool *pool, size_t bytes) {
    pthread_mutex_lock(&pool->lock);
    osc_scratch **link = best_idle(pool, bytes), *scratch = *link;
    if (scratch != NULL)
        *link = scratch->next;
    pthread_mutex_unlock(&pool->lock);
    if (scratch == NULL)
        scratch = flint_calloc(1, sizeof *scratch);
    if (scratch->bytes <= bytes) {
        enlarge(scratch, bytes);
        osc_scratch_note_taken(pool, (double)bytes);
    }
    return scratch;
}

void osc_scratch_return(osc_scratch_pool *pool, osc_scratch *scratch) {
    pthread_mutex_lock(&pool->lock);
    scratch->next = pool->idle;
    pool->idle = scratch;
    pthread_mutex_unlock(&pool->lock);
}

void osc_scratch_note_taken(const osc_scratch_pool *pool, double bytes) {
    if (bytes > pool->large_bytes)
        osc_system_trim_heap();
}
