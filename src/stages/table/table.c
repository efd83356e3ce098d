/* Tables, and the budget of memory that they keep. */
#include "stages/table/entry.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/core/machine.h"
#include "base/system/system.h"

/* What the store leaves to the program itself, and to gaps in the heap. */
#define PROGRAM_BYTES 20e6
#define USABLE_SHARE 0.85

/* Spilling frees at least this share of the budget at a time. */
#define SPILL_SHARE 0.03
/* A shorter place in a file may not cover a block of the disk. */
#define DISCARDED_BYTES 8192
#define LARGE_SHARE 0.1
#define BALLS_AHEAD 8

void osc_store_init_unbounded(osc_store *store, osc_ctx_t ctx) {
    *store = (osc_store){.ctx = ctx, .budget = INFINITY, .most_reserved = INFINITY};
    pthread_mutex_init(&store->lock, NULL);
    pthread_cond_init(&store->changed, NULL);
}

void osc_store_init(osc_store *store, osc_ctx_t ctx) {
    const double bytes = osc_memory_budget(ctx);
    osc_store_init_unbounded(store, ctx);
    store->budget = USABLE_SHARE * fmax(bytes - PROGRAM_BYTES, bytes / 5);
}

double osc_store_large_bytes(osc_store *store) {
    pthread_mutex_lock(&store->lock);
    const double bytes = store->peak > store->budget / 2 ? LARGE_SHARE * store->budget : INFINITY;
    pthread_mutex_unlock(&store->lock);
    return bytes;
}

/* The heap keeps freed pages, since fresh ones are dear, until the process is past its budget. */
static void trim_heap(const osc_store *store) {
    if (store->peak > store->budget / 2 && osc_system_resident_memory() > store->budget)
        osc_system_trim_heap();
}

void osc_store_clear(osc_store *store) {
    pthread_mutex_destroy(&store->lock);
    pthread_cond_destroy(&store->changed);
}

osc_status osc_store_fail(osc_ctx_t ctx, int error) {
    return osc_fail(ctx, OSC_RESOURCE,
                    "cannot keep tables in '%s': %s; allow more memory, or let TMPDIR name another "
                    "directory",
                    osc_spill_directory(), strerror(error));
}

/* Takes a table out of its store's list, if it is there, and returns the end of the list. */
static osc_table **unlist(osc_table *table) {
    osc_table **link = &table->store->tables;
    while (*link != NULL) {
        if (*link == table)
            *link = table->next;
        else
            link = &(*link)->next;
    }
    table->next = NULL;
    return link;
}

void osc_table_init(osc_table *table, slong length, osc_store *store) {
    *table = (osc_table){.values = _arb_vec_init(length + 1),
                         .length = length,
                         .store = store,
                         .entries = flint_calloc((size_t)length + 1, sizeof *table->entries),
                         .file = -1};
}

/* Freeing limbs reads the heap's records at both their ends, so those of a later ball are fetched.
 */
static void empty_ball(osc_slice slice, slong i) {
    arb_ptr values = slice.table->values, ball = values + osc_slice_index(slice, i);
    const slong later = osc_slice_index(slice, FLINT_MIN(i + BALLS_AHEAD, slice.count - 1));
    const arf_struct *mid = arb_midref(values + later);
    if (ARF_HAS_PTR(mid)) {
        __builtin_prefetch((const char *)ARF_PTR_D(mid) - 1);
        __builtin_prefetch(ARF_PTR_D(mid) + ARF_PTR_ALLOC(mid));
    }
    arb_clear(ball);
    arb_init(ball);
}

void osc_table_clear(osc_table *table) {
    osc_store *store = table->store;
    if (store == NULL)
        return;
    pthread_mutex_lock(&store->lock);
    unlist(table);
    store->resident -= table->resident;
    store->held -= table->held;
    pthread_mutex_unlock(&store->lock);
    for (slong i = 0; i < table->length; i++) {
        empty_ball(osc_table_whole(table), i);
        mag_clear(&table->entries[i].radius);
    }
    for (int rank = 0; rank < table->ranks; rank++)
        flint_free(table->sent[rank]);
    if (table->file >= 0)
        close(table->file);
    flint_free((void *)table->sent);
    flint_free(table->entries);
    _arb_vec_clear(table->values, table->length + 1);
    *table = (osc_table){0};
}

void osc_table_drop(osc_slice slice) {
    pthread_mutex_lock(&slice.table->store->lock);
    for (slong i = 0; i < slice.count; i++) {
        empty_ball(slice, i);
        arb_zero_pm_inf(slice.table->values + osc_slice_index(slice, i));
        const osc_table_entry *entry = slice.table->entries + osc_slice_index(slice, i);
        if (entry->room > DISCARDED_BYTES)
            osc_system_discard(slice.table->file, entry->offset, entry->room);
        osc_entry_renew(slice.table, osc_slice_index(slice, i));
    }
    pthread_mutex_unlock(&slice.table->store->lock);
}

slong osc_table_bits(const osc_table *table, slong index) {
    return table->entries[index].bits;
}

static void spill_down_to(osc_table *table, double target) {
    const osc_store *store = table->store;
    for (slong seen = 0; seen < table->length && table->resident > table->held &&
                         store->resident > target && store->error == 0;
         seen++) {
        const osc_table_entry *entry = table->entries + table->hand;
        if (entry->where == OSC_BALL_IN_MEMORY && entry->holds == 0 && osc_entry_bytes(entry) > 0)
            osc_entry_spill(table, table->hand);
        table->hand = (table->hand + 1) % table->length;
    }
}

void osc_store_make_room(osc_store *store, double bytes) {
    const double most = store->budget - store->reserved - bytes, before = store->resident;
    if (before <= most)
        return;
    for (osc_table *table = store->tables; table != NULL; table = table->next)
        spill_down_to(table, most - SPILL_SHARE * store->budget);
    if (before - store->resident >= SPILL_SHARE * store->budget)
        trim_heap(store);
}

/* Changes the number of holds on each ball by 1 or -1. */
static void count_holds(osc_slice slice, int change) {
    size_t bytes = 0;
    for (slong i = 0; i < slice.count; i++) {
        osc_table_entry *entry = slice.table->entries + osc_slice_index(slice, i);
        entry->holds += change;
        if (entry->holds == (change > 0) && entry->where == OSC_BALL_IN_MEMORY)
            bytes += osc_entry_bytes(entry);
    }
    if (bytes > 0) {
        slice.table->held += change * (double)bytes;
        slice.table->store->held += change * (double)bytes;
    }
}

static int is_on_disk(const osc_table_entry *entry) {
    return entry->where == OSC_BALL_ON_DISK;
}

static int is_free(const osc_table_entry *entry) {
    return entry->holds == 0;
}

/* The bytes of the balls that pass a test, or of all if that is NULL. */
static double bytes_of(const osc_slice *slices, int count, int (*test)(const osc_table_entry *)) {
    size_t bytes = 0;
    for (const osc_slice *slice = slices; slice < slices + count; slice++)
        for (slong i = 0; i < slice->count; i++) {
            const osc_table_entry *entry = slice->table->entries + osc_slice_index(*slice, i);
            bytes += test == NULL || test(entry) ? osc_entry_bytes(entry) : 0;
        }
    return (double)bytes;
}

double osc_slice_bytes(osc_slice slice) {
    return bytes_of(&slice, 1, NULL);
}

/* Holds the slices and reserves `bytes`, having first made room for both. */
static void hold_all(osc_store *store, const osc_slice *slices, int count, double bytes) {
    for (int i = 0; i < count; i++) {
        count_holds(slices[i], 1);
        if (slices[i].count > 0)
            *unlist(slices[i].table) = slices[i].table;
    }
    const double to_load = store->spilled > 0 ? bytes_of(slices, count, is_on_disk) : 0;
    osc_store_make_room(store, bytes + to_load);
    if (bytes > 0)
        trim_heap(store);
    store->reserved += bytes;
    store->peak = fmax(store->peak, store->resident + store->reserved);
    for (const osc_slice *slice = slices; to_load > 0 && slice < slices + count; slice++)
        for (slong i = 0; i < slice->count && store->error == 0; i++)
            if (is_on_disk(slice->table->entries + osc_slice_index(*slice, i)))
                osc_entry_load(slice->table, osc_slice_index(*slice, i));
}

int osc_slice_hold(osc_slice slice) {
    osc_store *store = slice.table->store;
    pthread_mutex_lock(&store->lock);
    hold_all(store, &slice, 1, 0);
    const int error = store->error;
    pthread_mutex_unlock(&store->lock);
    return error;
}

void osc_slice_release(osc_slice slice, int has_changed) {
    osc_store *store = slice.table->store;
    pthread_mutex_lock(&store->lock);
    for (slong i = 0; has_changed && i < slice.count; i++)
        osc_entry_renew(slice.table, osc_slice_index(slice, i));
    count_holds(slice, -1);
    osc_store_make_room(store, 0);
    pthread_cond_broadcast(&store->changed);
    pthread_mutex_unlock(&store->lock);
}

static int has_room(const osc_store *store, const osc_slice *reads, int count, double bytes) {
    double needed = store->resident + store->spilled + store->reserved + bytes; /* at most */
    if (needed > store->budget / 2)
        needed = store->held + store->reserved + bytes + bytes_of(reads, count, is_free);
    if (store->delivering > 0 && needed > store->budget / 2)
        return 0;
    return store->running == 0 ||
           (store->reserved + bytes <= store->most_reserved && needed <= store->budget);
}

/* Units enter in the order of their coming, or small ones could keep a large one out for ever. */
int osc_store_enter(osc_store *store, const osc_slice *reads, int count, double bytes) {
    pthread_mutex_lock(&store->lock);
    const slong ticket = store->next_ticket++;
    while (ticket != store->admitted || !has_room(store, reads, count, bytes))
        pthread_cond_wait(&store->changed, &store->lock);
    store->admitted++;
    store->running++;
    hold_all(store, reads, count, bytes);
    const int error = store->error;
    pthread_cond_broadcast(&store->changed);
    pthread_mutex_unlock(&store->lock);
    return error;
}

void osc_store_leave(osc_store *store, const osc_slice *reads, int count, double bytes) {
    pthread_mutex_lock(&store->lock);
    for (int i = 0; i < count; i++)
        count_holds(reads[i], -1);
    store->running--;
    store->reserved -= bytes;
    pthread_cond_broadcast(&store->changed);
    pthread_mutex_unlock(&store->lock);
}

void osc_store_count_delivery(osc_store *store, int change) {
    pthread_mutex_lock(&store->lock);
    store->delivering += change;
    pthread_cond_broadcast(&store->changed);
    pthread_mutex_unlock(&store->lock);
}

void osc_store_reserve(osc_store *store, double bytes) {
    pthread_mutex_lock(&store->lock);
    store->reserved += bytes;
    if (bytes > 0)
        osc_store_make_room(store, 0);
    pthread_cond_broadcast(&store->changed);
    pthread_mutex_unlock(&store->lock);
}
