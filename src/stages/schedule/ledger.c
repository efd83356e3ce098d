#include "stages/schedule/ledger.h"

#include <math.h>

#include "base/core/machine.h"
#include "stages/table/store.h"

#define WAITING_BYTES 64e6
#define WAITING_UNITS_PER_THREAD 4

/* Units for a table are saved once they take this share of WAITING_BYTES, or of the budget. */
#define UNSAVED_SHARE 0.125

static int has_failed(const osc_ledger *ledger) {
    return ledger->status != OSC_OK || ledger->save_error != 0 || ledger->store_error != 0;
}

int osc_ledger_is_over(const osc_ledger *ledger) {
    return has_failed(ledger) || ledger->finished == ledger->call->stage->count;
}

slong osc_ledger_claim(osc_ledger *ledger) {
    const slong count = ledger->call->stage->count;
    while (ledger->next < count && ledger->states[ledger->next] != OSC_UNIT_OPEN)
        ledger->next++;
    if (ledger->next == count || has_failed(ledger))
        return OSC_NO_UNIT_LEFT;
    const int has_room = ledger->call->table != NULL && ledger->waiting_bytes < WAITING_BYTES;
    return has_room || ledger->next < ledger->added + ledger->window ? ledger->next++
                                                                     : OSC_NO_UNIT_YET;
}

void osc_ledger_mark(osc_ledger *ledger, slong index, unsigned char state) {
    ledger->states[index] = state;
    ledger->finished++;
    ledger->entered = FLINT_MAX(ledger->entered, index + 1);
    if (ledger->call->units != NULL)
        ledger->finished_cost += ledger->call->units[index].cost;
}

void osc_ledger_enter(osc_ledger *ledger, slong index, arb_ptr balls, unsigned char state) {
    const osc_stage_call *call = ledger->call;
    const slong width = osc_call_width(call, index);
    if (ledger->states[index] != OSC_UNIT_OPEN) {
        osc_call_free(call, index, balls);
        return;
    }
    osc_ledger_mark(ledger, index, state);
    if (call->seconds != NULL)
        ledger->record.output_bytes += osc_balls_bytes(balls, width);
    if (call->table != NULL)
        osc_ledger_count_waiting(ledger, osc_balls_bytes(balls, width));
    if (ledger->waiting != NULL) {
        ledger->waiting[index] = balls;
        return;
    }
    for (slong j = 0; j < width; j++)
        arb_swap(call->out + index * width + j, balls + j);
    osc_call_free(call, index, balls);
}

static int is_save_due(const osc_ledger *ledger) {
    if (ledger->saved.checkpoint == NULL || ledger->save_error != 0)
        return 0;
    return osc_clock() >= ledger->save_at ||
           (ledger->call->table != NULL &&
            ledger->waiting_bytes >
                UNSAVED_SHARE * fmin(WAITING_BYTES, ledger->call->store->budget));
}

void osc_ledger_add_and_save(osc_ledger *ledger) {
    if (ledger->is_busy)
        return;
    ledger->is_busy = 1;
    osc_ledger_add(ledger);
    if (is_save_due(ledger)) {
        osc_ledger_save(ledger);
        osc_ledger_add(ledger);
    }
    ledger->is_busy = 0;
}

static double finished_share(const osc_ledger *ledger) {
    const slong count = ledger->call->stage->count;
    if (ledger->finished == count)
        return 1;
    return ledger->cost > 0 ? fmin(ledger->finished_cost / ledger->cost, 1)
                            : (double)ledger->finished / (double)count;
}

void osc_ledger_report(osc_ledger *ledger) {
    const osc_stage *stage = ledger->call->stage;
    if (!has_failed(ledger) && stage->task != NULL) {
        const double from = stage->progress_from;
        const double to = from == 0 && stage->progress_to == 0 ? 1 : stage->progress_to;
        const double share = finished_share(ledger);
        ledger->reported = ledger->finished;
        pthread_mutex_unlock(&ledger->workers.lock);
        const osc_status status =
            osc_progress(ledger->ctx, stage->task, from + (to - from) * share);
        pthread_mutex_lock(&ledger->workers.lock);
        ledger->status = status;
        if (status != OSC_OK) /* the process may not outlive the units that are still running */
            ledger->save_at = 0;
    }
    osc_ledger_add_and_save(ledger);
}

static slong claim_for_workers(void *ledger) {
    return osc_ledger_claim(ledger);
}

static void deliver_for_workers(void *owner, slong index, arb_ptr balls, int error) {
    osc_ledger *ledger = owner;
    if (error != 0)
        ledger->store_error = error;
    else
        osc_ledger_enter(ledger, index, balls, OSC_UNIT_FINISHED);
    osc_ledger_add_and_save(ledger);
}

void osc_ledger_init(osc_ledger *ledger, const osc_stage_call *call, slong threads, osc_ctx_t ctx) {
    const osc_stage *stage = call->stage;
    *ledger = (osc_ledger){.call = call, .ctx = ctx, .window = stage->count, .record.call = call};
    ledger->workers = (osc_workers){
        .call = call, .owner = ledger, .claim = claim_for_workers, .deliver = deliver_for_workers};
    osc_workers_init(&ledger->workers);
    osc_witness_init(&ledger->witness);
    osc_buffer_init(ledger->saved_as);
    ledger->states = flint_calloc((size_t)stage->count + 1, 1);
    for (slong index = 0; call->units != NULL && index < stage->count; index++)
        ledger->cost += call->units[index].cost;
    if (call->prec > 0 || call->table != NULL)
        ledger->waiting = flint_calloc((size_t)stage->count + 1, sizeof(arb_ptr));
    if (call->prec > 0)
        ledger->window = WAITING_UNITS_PER_THREAD * threads;
    if (osc_call_is_sum(call)) {
        const double unit_bytes = (double)(stage->width + 1) * ((double)call->prec / 8 + 64);
        ledger->window = FLINT_MAX(ledger->window, (slong)(WAITING_BYTES / unit_bytes));
    }
    _arb_vec_zero(call->out, call->out_length);
    if (stage->key != NULL && ctx->state->checkpoint != NULL) {
        ledger->status = osc_ledger_restore(ledger, ctx->state->checkpoint);
        osc_ledger_start_saving(ledger);
    }
    osc_ledger_report(ledger);
}

static osc_status outcome(const osc_ledger *ledger) {
    const osc_stage_model *model = ledger->ctx->state->model;
    if (ledger->save_error != 0)
        return osc_directory_fail(ledger->ctx, ledger->saved.checkpoint, "write",
                                  ledger->save_error);
    if (ledger->store_error != 0)
        return osc_store_fail(ledger->ctx, ledger->store_error);
    if (model != NULL && ledger->status == OSC_OK)
        model->on_stage(&ledger->record, model->data);
    return ledger->status;
}

osc_status osc_ledger_finish(osc_ledger *ledger) {
    osc_workers_join(&ledger->workers);
    osc_ledger_stop_saver(ledger);
    if (ledger->reported < ledger->finished) /* other threads finished during the last report */
        osc_ledger_report(ledger);
    ledger->save_at = 0;
    osc_ledger_add_and_save(ledger);
    const osc_status status = outcome(ledger);
    for (slong i = ledger->added; ledger->waiting != NULL && i < ledger->entered; i++)
        osc_call_free(ledger->call, i, ledger->waiting[i]);
    if (ledger->call->table != NULL)
        osc_ledger_count_waiting(ledger, -ledger->waiting_bytes);
    flint_free(ledger->waiting);
    flint_free(ledger->states);
    osc_pieces_clear(&ledger->saved);
    osc_buffer_clear(ledger->saved_as);
    osc_witness_clear(&ledger->witness);
    osc_workers_clear(&ledger->workers);
    return status;
}
