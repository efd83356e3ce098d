/* Where one ball of a table is. Every function here needs the lock of the table's store. */
#ifndef OSC_TABLE_ENTRY_H
#define OSC_TABLE_ENTRY_H

#include <stdint.h>

#include "stages/table/store.h"

/* The precision of the enclosure that stands in for a ball. */
#define OSC_OUTLINE_BITS 64

typedef enum {
    OSC_BALL_IN_MEMORY,
    OSC_BALL_ON_DISK,
    OSC_BALL_ON_RANK_0
} osc_whereabouts;

typedef struct osc_table_entry {
    osc_whereabouts where;
    int holds, is_remote;
    int has_copy;        /* the file has the present midpoint */
    slong bits;          /* of the midpoint, when it was last measured */
    size_t offset, room; /* of its place in the file, in bytes */
    uint32_t checksum;   /* of the copy */
    mag_struct radius;   /* of a ball on disk */
} osc_table_entry;

/* The bytes of the midpoint that spilling frees: none of a short one. */
static inline size_t osc_entry_bytes(const osc_table_entry *entry) {
    const size_t limbs = (size_t)(entry->bits + FLINT_BITS - 1) / FLINT_BITS;
    return limbs > ARF_NOPTR_LIMBS ? limbs * sizeof(ulong) : 0;
}

/* Notes that the ball in `values` is new, and is all there is of it. */
void osc_entry_renew(osc_table *table, slong index);

/* Notes that the ball has left memory. */
void osc_entry_depart(osc_table *table, slong index, osc_whereabouts where);

/* Move a ball to and from the table's file. A failure changes only the store's error. */
void osc_entry_spill(osc_table *table, slong index);
void osc_entry_load(osc_table *table, slong index);

/* Spills balls that nobody holds, until `bytes` more fit the budget or none are left. */
void osc_store_make_room(osc_store *store, double bytes);

#endif
