/* The greatest speed-up of `series`, from a run on one thread: serial_share DIGITS [BYTES].
 * With a budget of memory, which is 0 for none, it lists the stages in place of the cluster.
 *
 * On unlimited cores, a stage takes its longest unit, less what idle threads can take of the loops
 * in it, and then the adding of all units. The time between stages stays.
 *
 * On a cluster, a stage takes at least its work over the cores that it gets, and only the threads
 * of one rank share a unit. Rank 0 also writes or reads, and sends or receives, every byte that
 * passes between ranks. No two of these are taken to overlap. If the ranks would take a part each
 * of a group, each rank's parts are run once more, alone, and the slowest rank counts. Starting and
 * waking threads is not counted. */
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
/* Ranks that share each stage also meet to read the two sums of A. */
#define OPENED_TABLES 2
/* What the broadcast of a table takes for each of its balls, in three rounds. */
#define OUTLINE_BYTES 300

typedef struct {
    double start;
    double work, adding, longest_units, longest;
    double on_cluster, traffic; /* the time of the units there, and the bytes between its ranks */
    double own;                 /* the time of this bookkeeping */
    slong stages, meetings;
    int has_ranks, lists_stages;
} totals;

typedef struct {
    totals *now; /* gets the stages */
    totals all;
    double seconds_per_byte; /* to turn balls into words, or back */
    double saved;            /* of the cluster's time, by dealing out groups */
    int is_dealt_out;        /* the present group */
} observer;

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

static void list_stage(const osc_stage_record *record, double work, double longest) {
    const osc_stage *stage = record->call->stage;
    if (stage->key != NULL)
        printf("%-40.*s %4ld units %8.3f s, longest %.4f, adding %.4f; share %.4f; peak %.0f MB\n",
               (int)strcspn(stage->key, ":"), stage->key, stage->count, work, longest,
               record->adding_seconds, stage->progress_to - stage->progress_from,
               osc_system_peak_memory() / 1e6);
    osc_system_reset_peak_memory();
}

/* Counts the messages of a stage, and returns the threads that it gets. */
static double count_messages(totals *sum, const osc_stage_record *record) {
    const osc_stage_call *call = record->call;
    if (!sum->has_ranks || call->stage->key == NULL)
        return THREADS;
    sum->meetings++;
    sum->traffic += osc_balls_bytes(call->out, call->out_length) * log2(RANKS) +
                    (call->table != NULL ? OUTLINE_BYTES * (double)call->table->length : 0);
    for (slong index = 0; call->units != NULL && index < call->stage->count; index++)
        sum->traffic += OUTLINE_BYTES * (double)call->units[index].also.count;
    if (!osc_call_is_worth_sending(call, RANKS, THREADS))
        return THREADS;
    sum->traffic += (osc_call_bytes_read(call, RANKS) + record->output_bytes) * (RANKS - 1) / RANKS;
    return RANKS * THREADS;
}

static void note_stage(const osc_stage_record *record, void *data) {
    const osc_stage_call *call = record->call;
    totals *sum = ((observer *)data)->now;
    const double start = osc_thread_clock();
    const int is_in_turn = !osc_call_is_worth_threads(call);
    double work = 0, longest = 0, on_rank = 0;
    for (slong index = 0; index < call->stage->count; index++) {
        const double span = call->spans[index];
        const double shared = span + (call->seconds[index] - span) / THREADS;
        work += call->seconds[index];
        longest = is_in_turn ? longest + span : fmax(longest, span);
        on_rank = is_in_turn ? on_rank + shared : fmax(on_rank, shared);
    }
    if (sum->lists_stages)
        list_stage(record, work, longest);
    sum->stages++;
    sum->work += work;
    sum->adding += record->adding_seconds;
    sum->longest_units += longest;
    sum->longest = fmax(sum->longest, longest);
    sum->on_cluster += fmax(on_rank, work / count_messages(sum, record));
    sum->own += osc_thread_clock() - start;
}

static double seconds_so_far(const totals *sum) {
    return osc_thread_clock() - sum->start - sum->own;
}

static double sending_seconds(const observer *watch, double bytes) {
    return bytes * (watch->seconds_per_byte + 1 / LINK_BYTES_PER_SECOND);
}

static double cluster_seconds_so_far(const observer *watch) {
    const totals *sum = watch->now;
    return seconds_so_far(sum) - sum->work + sum->on_cluster +
           sending_seconds(watch, sum->traffic) + (double)sum->meetings * MEETING_SECONDS;
}

static double slowest_rank(observer *watch, const osc_stage_group *group) {
    double slowest = 0;
    arb_ptr out = _arb_vec_init(group->parts * group->width);
    for (slong rank = 0; rank < FLINT_MIN(RANKS, group->parts); rank++) {
        osc_system_trim_heap(); /* each rank starts with fresh pages */
        totals alone = {.start = osc_thread_clock()};
        watch->now = &alone;
        const osc_status status =
            group->run(out, osc_group_first_part(group, rank, RANKS),
                       osc_group_first_part(group, rank + 1, RANKS), group->data);
        slowest = fmax(slowest, status == OSC_OK ? cluster_seconds_so_far(watch) : INFINITY);
        watch->now = &watch->all;
    }
    const double bytes = osc_balls_bytes(out, group->parts * group->width) * (1 + log2(RANKS));
    _arb_vec_clear(out, group->parts * group->width);
    osc_system_trim_heap();
    return slowest + sending_seconds(watch, bytes);
}

/* The ranks meet to decide, and again with the balls of their parts. A list of the stages leaves
 * the parts out, as they would change its shares and peaks. */
static void note_group(const osc_stage_group *group, void *data) {
    observer *watch = data;
    const double start = osc_thread_clock();
    if (group == NULL && watch->is_dealt_out)
        watch->saved += cluster_seconds_so_far(watch);
    watch->is_dealt_out =
        group != NULL && !watch->all.lists_stages && osc_group_is_short(group, THREADS);
    watch->all.meetings += group != NULL;
    if (watch->is_dealt_out) {
        watch->saved -= cluster_seconds_so_far(watch) + MEETING_SECONDS;
        watch->saved -= slowest_rank(watch, group);
    } else if (group != NULL) {
        watch->all.meetings += OPENED_TABLES;
    }
    watch->all.own += osc_thread_clock() - start;
}

static void print_totals(const observer *watch) {
    const totals *sum = &watch->all;
    const double seconds = seconds_so_far(sum), percent = seconds / 100;
    const double on_cluster = cluster_seconds_so_far(watch) - watch->saved;
    const double serial = seconds - sum->work + sum->longest_units;
    printf("%.2f s in %ld stages; between stages %.1f%%; adding %.1f%%; longest unit %.1f%%; does "
           "not divide %.2f%%; greatest speed-up %.1f\n",
           seconds, sum->stages, (seconds - sum->work - sum->adding) / percent,
           sum->adding / percent, sum->longest / percent, serial / percent, seconds / serial);
    if (!sum->lists_stages)
        printf("%d ranks of %d threads, at %.0f Gbit/s, %s: %.2f%% of that time; speed-up %.1f\n",
               RANKS, THREADS, LINK_BYTES_PER_SECOND * 8e-9,
               watch->saved != 0 ? "a part each" : "sharing each stage", on_cluster / percent,
               seconds / on_cluster);
}

int main(int argc, char **argv) {
    if (argc != 2 && argc != 3)
        return OSC_BAD_INPUT;
    /* The ranks also meet to ask for the work of release 1.0, which is no stage. */
    observer watch = {.now = &watch.all,
                      .all = {.meetings = 1, .has_ranks = 1, .lists_stages = argc == 3},
                      .seconds_per_byte = measure_coding()};
    const osc_stage_model model = {note_stage, note_group, &watch};
    osc_ctx_t ctx;
    osc_result_t res;
    osc_machine_tune_allocator();
    osc_ctx_init(ctx);
    osc_result_init(res);
    ctx->state->model = &model;
    osc_ctx_set_memory(ctx, argc == 3 ? atof(argv[2]) : 0);
    watch.all.start = osc_thread_clock();
    const osc_status status = osc_mi_series(res, osc_goal_from_digits(atol(argv[1])), ctx);
    if (status == OSC_OK)
        print_totals(&watch);
    else
        fprintf(stderr, "%s\n", osc_ctx_message(ctx));
    osc_result_clear(res);
    osc_ctx_clear(ctx);
    return (int)status;
}
