/* The greatest speed-up of `series`, from a run on one thread: serial_share DIGITS [BYTES].
 * With a budget of memory, which is 0 for none, it also lists the stages.
 *
 * On unlimited cores, a stage takes its longest unit, less what idle threads can take of the loops
 * in it, and then the adding of all units, and the time
 * between stages stays. On a cluster, a stage takes at least its work over the cores, and only
 * the threads of one rank share a unit; and rank 0
 * also writes or reads, and sends or receives, every byte that passes between ranks, or keeps a
 * stage or a group of them to its own threads. No two of these are taken to overlap. Starting
 * threads is not counted.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <oscball/machine.h>
#include <oscball/oscball.h>

#include "base/core/machine.h"
#include "base/system/system.h"
#include "stages/schedule/model.h"
#include "stages/table/store.h"

#define RANKS 8
#define THREADS 64
#define LINK_BYTES_PER_SECOND 12.5e9
/* The short messages of a stage, with the pauses of the ranks that wait for them. */
#define MEETING_SECONDS 2.5e-3
/* What the broadcast of a table takes for each of its balls, in three rounds. */
#define OUTLINE_BYTES 300

typedef struct {
    double seconds_per_byte; /* to turn balls into words, or back */
    double work, adding, longest_units, longest, on_cluster, traffic;
    double own; /* the time of this bookkeeping */
    slong stages;
    slong meetings; /* of the ranks */
    int is_kept;    /* the present group of stages stays on rank 0 */
    int lists_stages;
} totals;

static double measure_coding(void) {
    const slong prec = 100000, rounds = 400;
    osc_buffer_t words;
    arb_t ball;
    osc_buffer_init(words);
    arb_init(ball);
    arb_sqrt_ui(ball, 2, prec);
    const double start = osc_thread_clock();
    for (slong i = 0; i < rounds; i++) {
        words->length = 0;
        osc_put_balls(words, ball, 1);
        osc_word_reader reader = osc_read_words(words);
        osc_get_balls(ball, 1, &reader);
    }
    const double seconds = (osc_thread_clock() - start) / (double)(2 * rounds * (prec >> 3));
    osc_buffer_clear(words);
    arb_clear(ball);
    return seconds;
}

static void note_stage(const osc_stage_record *record, void *data) {
    const osc_stage_call *call = record->call;
    totals *sum = data;
    const double start = osc_thread_clock();
    double work = 0, longest = 0, on_rank = 0;
    for (slong index = 0; index < call->stage->count; index++) {
        work += call->seconds[index];
        longest = fmax(longest, call->spans[index]);
        on_rank = fmax(on_rank,
                       call->spans[index] + (call->seconds[index] - call->spans[index]) / THREADS);
    }
    if (sum->lists_stages && call->stage->key != NULL)
        printf("%-32.*s %4ld units %8.3f s, longest %.4f, adding %.4f; share %.4f; peak %.0f MB\n",
               (int)strcspn(call->stage->key, ":"), call->stage->key, call->stage->count, work,
               longest, record->adding_seconds,
               call->stage->progress_to - call->stage->progress_from,
               osc_system_peak_memory() / 1e6);
    if (sum->lists_stages)
        osc_system_reset_peak_memory();
    sum->stages++;
    sum->work += work;
    sum->adding += record->adding_seconds;
    sum->longest_units += longest;
    sum->longest = fmax(sum->longest, longest);
    const int is_met = call->stage->key != NULL && !sum->is_kept;
    const int is_sent = is_met && osc_call_is_worth_sending(call, RANKS, THREADS);
    sum->on_cluster += fmax(on_rank, work / (is_sent ? RANKS * THREADS : THREADS));
    if (is_sent)
        sum->traffic +=
            (osc_call_bytes_read(call, RANKS) + record->output_bytes) * (RANKS - 1) / RANKS;
    sum->meetings += is_met;
    if (is_met)
        sum->traffic += osc_balls_bytes(call->out, call->out_length) * log2(RANKS) +
                        (call->table != NULL ? OUTLINE_BYTES * (double)call->table->length : 0);
    sum->own += osc_thread_clock() - start;
}

static void note_group(const osc_stage_group *group, void *data) {
    totals *sum = data;
    sum->is_kept = group != NULL && !osc_group_is_worth_sharing(group, THREADS);
    sum->meetings += group != NULL;
}

static void print_totals(const totals *sum, double seconds) {
    const double between = seconds - sum->work - sum->adding, percent = seconds / 100;
    const double serial = between + sum->adding + sum->longest_units;
    const double sending = sum->traffic * (sum->seconds_per_byte + 1 / LINK_BYTES_PER_SECOND) +
                           (double)sum->meetings * MEETING_SECONDS;
    printf("%.2f s in %ld stages; between stages %.1f%%; adding %.1f%%; longest unit %.1f%%; does "
           "not divide %.2f%%; greatest speed-up %.1f\n",
           seconds, sum->stages, between / percent, sum->adding / percent, sum->longest / percent,
           serial / percent, seconds / serial);
    printf("%d ranks of %d threads, at %.0f Gbit/s: %.3g GB sent in %.2f%%; does not divide "
           "%.2f%%; greatest speed-up %.1f; on these cores %.1f\n",
           RANKS, THREADS, LINK_BYTES_PER_SECOND * 8e-9, sum->traffic / 1e9, sending / percent,
           (serial + sending) / percent, seconds / (serial + sending),
           seconds / (between + sum->adding + sum->on_cluster + sending));
}

int main(int argc, char **argv) {
    if (argc != 2 && argc != 3)
        return OSC_BAD_INPUT;
    totals sum = {.seconds_per_byte = measure_coding(), .lists_stages = argc == 3};
    const osc_stage_model model = {note_stage, note_group, &sum};
    osc_ctx_t ctx;
    osc_result_t res;
    osc_machine_tune_allocator();
    osc_ctx_init(ctx);
    osc_result_init(res);
    ctx->state->model = &model;
    osc_ctx_set_memory(ctx, argc == 3 ? atof(argv[2]) : 0);
    const double start = osc_thread_clock();
    const osc_status status = osc_mi_series(res, osc_goal_from_digits(atol(argv[1])), ctx);
    if (status == OSC_OK)
        print_totals(&sum, osc_thread_clock() - start - sum.own);
    else
        fprintf(stderr, "%s\n", osc_ctx_message(ctx));
    osc_result_clear(res);
    osc_ctx_clear(ctx);
    return (int)status;
}
