/* Tables: long vectors of balls that stages read and fill. To keep a budget of memory, balls that
 * nobody holds go to disk; and a rank gets a ball only when one of its units reads it.
 *
 * A ball that is away leaves a short enclosure of itself in `values`, with the same leading
 * exponent. So reading a ball without holding it can cost width, but never truth. While a stage
 * runs, its units may touch only the balls that they have declared. */
#ifndef OSC_TABLE_TABLE_H
#define OSC_TABLE_TABLE_H

#include <pthread.h>

#include <oscball/context.h>

/* The tables of one computation, and the memory that they share with its units. */
typedef struct {
    osc_ctx_struct *ctx;
    double budget; /* bytes for tables and running units together; may be changed between stages */
    double most_reserved; /* bytes for running units alone, likewise; at first infinite */
    double spilled;       /* bytes written to disk so far */
    double peak;          /* the most bytes that it has had in use */

    /* The rest is private. */
    double resident, held; /* bytes of the balls in memory, and of those that must stay there */
    double reserved;       /* bytes promised to units */
    slong delivering;      /* outputs of units that no account has yet */
    slong running, next_ticket, admitted;
    int error;                /* the first errno value from the disk */
    struct osc_table *tables; /* the last used comes last */
    pthread_mutex_t lock;
    pthread_cond_t changed;
} osc_store;

typedef struct osc_table {
    arb_ptr values;
    slong length;

    /* The rest is private. */
    osc_store *store;
    struct osc_table *next;
    struct osc_table_entry *entries;
    double resident, held;
    slong hand; /* where the search for a ball to spill goes on */
    int file;   /* -1 until something is spilled */
    size_t file_size;
    unsigned char **sent; /* on rank 0: for each rank, a bit for each ball that it has got */
    int ranks;
} osc_table;

/* The balls first + i * stride for 0 <= i < count. A stride of 0 means 1. */
typedef struct {
    osc_table *table;
    slong first, count, stride;
} osc_slice;

/* The budget is that of the context, less a margin for the program and the allocator. */
void osc_store_init(osc_store *store, osc_ctx_t ctx);
void osc_store_init_unbounded(osc_store *store, osc_ctx_t ctx); /* reads no limit of the machine */
void osc_store_clear(osc_store *store);                         /* after its tables */

/* The `large_bytes` of a unit's scratch pool: infinite while the budget is far. */
double osc_store_large_bytes(osc_store *store);

/* A table starts as zeros, and must not move. Clearing frees its memory and its disk at once, and
 * does nothing to a table that is already cleared or is all zero bytes. */
void osc_table_init(osc_table *table, slong length, osc_store *store);
void osc_table_clear(osc_table *table);

/* Frees the memory of balls that no unit will read again. They become infinite. */
void osc_table_drop(osc_slice slice);

/* arf_bits of a midpoint, wherever the ball is. With the exponent in `values`, this is what a
 * planner may look at: both are the same on every rank and under every budget. */
slong osc_table_bits(const osc_table *table, slong index);

static inline osc_slice osc_table_whole(osc_table *table) {
    return (osc_slice){table, 0, table->length, 1};
}

static inline slong osc_slice_index(osc_slice slice, slong i) {
    return slice.first + i * FLINT_MAX(slice.stride, 1);
}

#endif
