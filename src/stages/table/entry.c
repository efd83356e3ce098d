#include "stages/table/entry.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/core/machine.h"
#include "stages/checkpoint/directory.h"

/* A place in the file is this much larger than its first ball, since sums grow a little. */
#define SPARE_BYTES 64

/* Adds the ball to the bytes in memory, or with a `sign` of -1 takes it away. */
static void account(osc_table *table, const osc_table_entry *entry, double sign) {
    osc_store *store = table->store;
    const double bytes =
        entry->where == OSC_BALL_IN_MEMORY ? sign * (double)osc_entry_bytes(entry) : 0;
    table->resident += bytes;
    store->resident += bytes;
    if (entry->holds > 0) {
        table->held += bytes;
        store->held += bytes;
    }
    store->peak = fmax(store->peak, store->resident + store->reserved);
}

void osc_entry_renew(osc_table *table, slong index) {
    osc_table_entry *entry = table->entries + index;
    account(table, entry, -1);
    entry->where = OSC_BALL_IN_MEMORY;
    entry->has_copy = 0;
    entry->bits = arf_bits(arb_midref(table->values + index));
    account(table, entry, 1);
}

void osc_entry_depart(osc_table *table, slong index, osc_whereabouts where) {
    account(table, table->entries + index, -1);
    table->entries[index].where = where;
}

/* The file has no name, so it goes with the process however that ends. */
static int open_file(osc_table *table) {
    osc_buffer_t path;
    osc_buffer_init(path);
    osc_buffer_printf(path, "%s/oscball-spill-XXXXXX", osc_spill_directory());
    table->file = mkstemp(path->text);
    const int error = table->file < 0 ? errno : 0;
    if (error == 0) {
        unlink(path->text);
        fcntl(table->file, F_SETFD, FD_CLOEXEC);
    }
    osc_buffer_clear(path);
    return error;
}

static int write_copy(osc_table *table, osc_table_entry *entry, const arf_t midpoint) {
    const size_t bytes = osc_entry_bytes(entry);
    const char *limbs = (const char *)ARF_PTR_D(midpoint);
    int error = table->file < 0 ? open_file(table) : 0;
    if (error != 0)
        return error;
    if (bytes > entry->room) {
        entry->offset = table->file_size;
        entry->room = bytes + SPARE_BYTES;
        table->file_size += entry->room;
    }
    error = osc_file_write(table->file, limbs, bytes, entry->offset);
    entry->checksum = osc_checksum(0, limbs, bytes);
    entry->has_copy = error == 0;
    table->store->spilled += (double)bytes;
    return error;
}

/* Rounding towards zero keeps the sign and the exponent, so the file needs only the limbs. */
void osc_entry_spill(osc_table *table, slong index) {
    osc_table_entry *entry = table->entries + index;
    arb_ptr ball = table->values + index;
    if (arf_bits(arb_midref(ball)) != entry->bits) { /* it was changed without being held */
        osc_entry_renew(table, index);
        return;
    }
    const int error = entry->has_copy ? 0 : write_copy(table, entry, arb_midref(ball));
    if (error != 0) {
        table->store->error = error;
        return;
    }
    arb_t outline;
    arb_init(outline);
    mag_set(&entry->radius, arb_radref(ball));
    arb_set_round(outline, ball, OSC_OUTLINE_BITS);
    arb_swap(outline, ball);
    arb_clear(outline);
    osc_entry_depart(table, index, OSC_BALL_ON_DISK);
}

void osc_entry_load(osc_table *table, slong index) {
    osc_table_entry *entry = table->entries + index;
    arb_ptr ball = table->values + index;
    const size_t bytes = osc_entry_bytes(entry);
    ulong *limbs = flint_malloc(bytes);
    int error = osc_file_read((char *)limbs, bytes, table->file, entry->offset);
    if (error == 0 && osc_checksum(0, (const char *)limbs, bytes) != entry->checksum)
        error = OSC_DAMAGED;
    if (error == 0) {
        arf_t midpoint;
        arf_init(midpoint);
        arf_set_mpn(midpoint, limbs, (slong)(bytes / sizeof *limbs), arf_sgn(arb_midref(ball)) < 0);
        fmpz_set(ARF_EXPREF(midpoint), ARF_EXPREF(arb_midref(ball)));
        arf_swap(midpoint, arb_midref(ball));
        arf_clear(midpoint);
        mag_set(arb_radref(ball), &entry->radius);
        entry->where = OSC_BALL_IN_MEMORY;
        account(table, entry, 1);
    } else {
        table->store->error = error;
    }
    flint_free(limbs);
}
