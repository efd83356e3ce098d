/* Large temporary blocks, kept for reuse: fresh pages cost more than the transforms on them. */
#ifndef OSC_KERNEL_SCRATCH_H
#define OSC_KERNEL_SCRATCH_H

#include <pthread.h>
#include <stddef.h>

typedef struct osc_scratch {
    void *start; /* on a cache line */
    size_t bytes;
    void *block;
    struct osc_scratch *next;
} osc_scratch;

/* Threads may share a pool. It holds as many blocks as were ever out at once. */
typedef struct {
    pthread_mutex_t lock;
    osc_scratch *idle;
    double large_bytes; /* see osc_scratch_note_taken; at first infinite */
} osc_scratch_pool;

void osc_scratch_pool_init(osc_scratch_pool *pool);
void osc_scratch_pool_clear(osc_scratch_pool *pool);

/* Frees the idle blocks. */
void osc_scratch_pool_drain(osc_scratch_pool *pool);

osc_scratch *osc_scratch_borrow(osc_scratch_pool *pool, size_t bytes);
void osc_scratch_return(osc_scratch_pool *pool, osc_scratch *scratch);

/* Call it after allocating. If the bytes are large, the heap's free pages go back to the system:
 * the new blocks have taken what they could of those, and would add to the rest. */
void osc_scratch_note_taken(const osc_scratch_pool *pool, double bytes);

#endif
