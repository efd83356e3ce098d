#include "stages/schedule/call.h"

#include <inttypes.h>
#include <math.h>

#include "base/core/crew.h"
#include "base/core/machine.h"
#include "stages/table/store.h"

#define MOST_TABLES 16
#define THREAD_SECONDS 5e-4
/* What rank 0 takes, on a fast network, to send a byte that a unit reads and to take in its share
 * of the output. */
#define SECONDS_PER_BYTE 4e-10

static uint64_t digest_slice(uint64_t digest, const osc_slice *slice) {
    return osc_digest(osc_digest(osc_digest(digest, slice->first), slice->count),
                      FLINT_MAX(slice->stride, 1));
}

/* A unit that tells only of its cost leaves the digest as it is. */
static uint64_t digest_unit(uint64_t digest, const osc_unit *unit) {
    const slong numbers[] = {unit->place, unit->width, unit->stride, (slong)unit->plan};
    const uint64_t before = digest;
    int tells = unit->width != 0 || unit->also.count != 0 || unit->plan != 0;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        digest = osc_digest(digest, numbers[i]);
    for (int i = 0; i < OSC_UNIT_READS; i++)
        tells = tells || unit->reads[i].count > 0;
    for (const osc_slice *read = unit->reads; read < unit->reads + OSC_UNIT_READS; read++)
        if (read->count > 0)
            digest = digest_slice(digest, read);
    if (unit->also.count > 0)
        digest = digest_slice(digest, &unit->also);
    return tells ? digest : before;
}

/* Returns the stage's plan, continued with the descriptions. */
static uint64_t describe_units(osc_stage_call *call) {
    const osc_stage *stage = call->stage;
    uint64_t digest = stage->plan;
    call->units = flint_calloc((size_t)stage->count + 1, sizeof *call->units);
    for (slong index = 0; index < stage->count; index++) {
        osc_unit *unit = call->units + index;
        stage->describe(unit, index, stage->data);
        digest = digest_unit(digest, unit);
        for (int i = 0; i < OSC_UNIT_READS; i++)
            if (unit->reads[i].count > 0)
                call->store = unit->reads[i].table->store;
    }
    return digest;
}

void osc_call_init(osc_stage_call *call) {
    const osc_stage *stage = call->stage;
    const uint64_t plan = stage->describe != NULL ? describe_units(call) : stage->plan;
    if (call->table != NULL)
        call->store = call->table->store;
    osc_buffer_init(call->identity);
    if (stage->key == NULL)
        return;
    osc_buffer_printf(call->identity, "%s\n", stage->key);
    if (plan != stage->released_plan)
        osc_buffer_printf(call->identity, "plan %016" PRIx64 "\n", plan);
    osc_buffer_printf(call->identity, "count %ld width %ld prec %ld", stage->count,
                      call->table != NULL ? 0 : stage->width, call->prec);
}

void osc_call_clear(osc_stage_call *call) {
    flint_free(call->units);
    flint_free(call->seconds);
    flint_free(call->spans);
    osc_buffer_clear(call->identity);
}

arb_ptr osc_call_run(int *error, const osc_stage_call *call, slong index) {
    osc_store *store = call->store;
    arb_ptr balls = NULL;
    *error = store != NULL ? osc_store_enter(store, call->units[index].reads, OSC_UNIT_READS,
                                             call->units[index].bytes)
                           : 0;
    if (*error == 0) {
        const double start = call->seconds != NULL ? osc_thread_clock() : 0;
        const double divisible = osc_crew_divisible_seconds();
        balls = _arb_vec_init(osc_call_width(call, index) + 1);
        call->stage->run(balls, index, call->stage->data);
        if (call->seconds != NULL) {
            call->seconds[index] = osc_thread_clock() - start;
            call->spans[index] = call->seconds[index] - (osc_crew_divisible_seconds() - divisible);
        }
    }
    if (store != NULL) {
        osc_store_count_delivery(store, 1);
        osc_store_leave(store, call->units[index].reads, OSC_UNIT_READS, call->units[index].bytes);
    }
    return balls;
}

void osc_call_delivered(const osc_stage_call *call) {
    if (call->store != NULL)
        osc_store_count_delivery(call->store, -1);
}

void osc_call_free(const osc_stage_call *call, slong index, arb_ptr balls) {
    if (balls != NULL)
        _arb_vec_clear(balls, osc_call_width(call, index) + 1);
}

arb_ptr osc_call_read(slong *index, slong end, const osc_stage_call *call,
                      osc_word_reader *reader) {
    *index = osc_get_index(reader, end);
    if (reader->failed)
        return NULL;
    arb_ptr balls = _arb_vec_init(osc_call_width(call, *index) + 1);
    osc_get_balls(balls, osc_call_width(call, *index), reader);
    if (!reader->failed)
        return balls;
    osc_call_free(call, *index, balls);
    return NULL;
}

double osc_call_bytes_read(const osc_stage_call *call, slong ranks) {
    osc_table *tables[MOST_TABLES] = {NULL};
    double bytes[MOST_TABLES] = {0}, total = 0;
    for (slong index = 0; call->units != NULL && index < call->stage->count; index++)
        for (int i = 0; i < OSC_UNIT_READS; i++) {
            const osc_slice read = call->units[index].reads[i];
            int slot = 0;
            while (slot + 1 < MOST_TABLES && tables[slot] != NULL && tables[slot] != read.table)
                slot++;
            if (read.count > 0) {
                tables[slot] = read.table;
                bytes[slot] += osc_slice_bytes(read);
            }
        }
    for (int slot = 0; slot < MOST_TABLES && tables[slot] != NULL; slot++)
        total += fmin(bytes[slot], (double)ranks * osc_slice_bytes(osc_table_whole(tables[slot])));
    return total;
}

int osc_call_is_worth_threads(const osc_stage_call *call) {
    return call->stage->seconds == 0 || call->stage->seconds > THREAD_SECONDS;
}

int osc_call_is_worth_sending(const osc_stage_call *call, slong ranks, slong threads) {
    return call->stage->seconds == 0 || call->stage->seconds / (double)threads >
                                            SECONDS_PER_BYTE * osc_call_bytes_read(call, ranks);
}

double osc_balls_bytes(arb_srcptr balls, slong count) {
    slong bits = 0;
    for (slong i = 0; i < count; i++)
        bits += arf_bits(arb_midref(balls + i));
    return (double)(bits >> 3);
}
