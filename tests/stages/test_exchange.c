/* The protocol between ranks, without MPI: each rank is a thread, and each pair has a socket. */
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/core/context.h"
#include "stages/schedule/group.h"
#include "table_job.h"

#define MAX_RANKS 4

typedef struct rank {
    osc_exchange exchange;
    int sockets[MAX_RANKS]; /* to each other rank, or -1 */
    osc_ctx_t ctx;
    sample_job job;
    osc_status (*work)(struct rank *self);
    arb_t result;
    osc_status status;
    int stray, fails;
    const char *group_key;
    table_job tables;
    size_t received;
} rank;

static void send_bytes(int to, const void *bytes, size_t length, void *data) {
    if (send(((rank *)data)->sockets[to], bytes, length, 0) != (ssize_t)length)
        abort();
}

static void receive_bytes(int from, void *bytes, size_t length, void *data) {
    ((rank *)data)->received += length;
    if (recv(((rank *)data)->sockets[from], bytes, length, MSG_WAITALL) != (ssize_t)length)
        abort();
}

static int poll_ranks(void *data) {
    const rank *self = data;
    for (int other = 0; other < self->exchange.size; other++) {
        struct pollfd socket = {.fd = self->sockets[other], .events = POLLIN};
        if (poll(&socket, 1, 0) > 0)
            return other;
    }
    return -1;
}

static void broadcast_bytes(void *bytes, size_t length, void *data) {
    const rank *self = data;
    if (self->exchange.rank != 0)
        receive_bytes(0, bytes, length, data);
    for (int to = 1; self->exchange.rank == 0 && to < self->exchange.size; to++)
        send_bytes(to, bytes, length, data);
}

static void note_stray(int stray, void *data) {
    ((rank *)data)->stray = stray;
}

static osc_status do_sample_job(rank *self) {
    return run_sample_job(self->result, &self->job, self->ctx);
}

static void init_ranks(rank *ranks, int size) {
    for (int i = 0; i < size; i++) {
        rank *self = ranks + i;
        *self = (rank){.work = do_sample_job, .sockets = {-1, -1, -1, -1}};
        self->exchange = (osc_exchange){
            i, size, send_bytes, receive_bytes, poll_ranks, broadcast_bytes, note_stray, self, 0};
        arb_init(self->result);
        osc_ctx_init(self->ctx);
        osc_ctx_set_exchange(self->ctx, &self->exchange);
        if (i > 0) {
            int pair[2];
            assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, pair), 0);
            ranks->sockets[i] = pair[0];
            self->sockets[0] = pair[1];
        }
    }
}

static void clear_ranks(rank *ranks) {
    for (rank *self = ranks; self < ranks + ranks->exchange.size; self++) {
        arb_clear(self->result);
        osc_ctx_clear(self->ctx);
        for (int other = 0; other < MAX_RANKS; other++)
            if (self->sockets[other] >= 0)
                close(self->sockets[other]);
    }
}

static void *run_rank(void *data) {
    rank *self = data;
    self->status = self->work(self);
    osc_exchange_finish(&self->exchange);
    flint_cleanup();
    return NULL;
}

/* Returns the number of sample units run on all ranks. */
static long run_ranks(rank *ranks) {
    const int size = ranks->exchange.size;
    pthread_t threads[MAX_RANKS];
    long units = 0;
    for (int i = 0; i < size; i++)
        assert_int_equal(pthread_create(threads + i, NULL, run_rank, ranks + i), 0);
    for (int i = 0; i < size; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        units += ranks[i].job.units_run;
    }
    return units;
}

static void assert_all_finished(const rank *ranks) {
    for (int i = 0; i < ranks->exchange.size; i++) {
        assert_ok(ranks[i].status, ranks[i].ctx);
        assert_sample_result(ranks[i].result);
    }
    assert_int_equal(ranks->stray, 0);
}

static void take_a_moment(slong position, void *data) {
    (void)data;
    usleep((useconds_t)(position % 3 * 500));
}

static void every_rank_gets_the_same_bits(void **state) {
    (void)state;
    for (int round = 0; round < 24; round++) {
        const int size = 1 + round % MAX_RANKS;
        rank ranks[MAX_RANKS];
        init_ranks(ranks, size);
        for (int i = 0; i < size; i++) {
            osc_ctx_set_threads(ranks[i].ctx, 1 + (round + i) % 3);
            ranks[i].job.before_unit = round < 12 ? take_a_moment : NULL;
        }
        assert_int_equal(run_ranks(ranks), SAMPLE_UNITS);
        assert_all_finished(ranks);
        clear_ranks(ranks);
    }
}

/* Holds the first unit that rank 0 takes until the job `data` has done the rest of the table. */
static void wait_for_follower(slong position, void *data) {
    const sample_job *follower = data;
    while (position < SAMPLE_COUNT && follower->units_run < SAMPLE_COUNT - 1)
        usleep(1000);
}

static void a_busy_leader_still_serves(void **state) {
    (void)state;
    rank ranks[MAX_RANKS];
    init_ranks(ranks, 2);
    ranks[0].job.before_unit = wait_for_follower;
    ranks[0].job.data = &ranks[1].job;
    run_ranks(ranks);
    assert_all_finished(ranks);
    assert_true(ranks[1].job.units_run >= SAMPLE_COUNT - 1);
    clear_ranks(ranks);
}

static void long_number(arb_ptr out, slong index, const void *data) {
    (void)data;
    arb_set_si(out, index + 1);
    arb_div_ui(out, out, 101, WORD(8000000));
}

static osc_status do_long_table(rank *self) {
    const osc_stage stage = sample_stage("long", 10, 1, long_number, NULL);
    arb_ptr table = _arb_vec_init(stage.count);
    osc_status status = osc_stage_map(table, &stage, self->ctx);
    for (slong i = 0; i < stage.count; i++) {
        long_number(self->result, i, NULL);
        if (!arb_equal(self->result, table + i))
            status = OSC_UNCERTIFIED;
    }
    _arb_vec_clear(table, stage.count);
    return status;
}

static void long_outputs_arrive_whole(void **state) {
    (void)state;
    rank ranks[MAX_RANKS];
    init_ranks(ranks, 2);
    ranks[0].work = ranks[1].work = do_long_table;
    run_ranks(ranks);
    assert_int_equal(ranks[0].status, OSC_OK);
    assert_int_equal(ranks[1].status, OSC_OK);
    clear_ranks(ranks);
}

static osc_status give_up(rank *self) {
    (void)self;
    return OSC_RESOURCE;
}

static void the_leader_goes_on_without_a_stray(void **state) {
    (void)state;
    for (int gives_up = 0; gives_up <= 1; gives_up++) {
        rank ranks[MAX_RANKS];
        init_ranks(ranks, 3);
        ranks[2].work = gives_up ? give_up : do_long_table;
        run_ranks(ranks);
        assert_sample_result(ranks[0].result);
        assert_int_equal(ranks[0].stray, 2);
        assert_int_equal(ranks[1].status, OSC_CANCELLED);
        clear_ranks(ranks);
    }
}

static void followers_stop_when_the_leader_gives_up(void **state) {
    (void)state;
    rank ranks[MAX_RANKS];
    init_ranks(ranks, 3);
    ranks[0].work = give_up;
    assert_int_equal(run_ranks(ranks), 0);
    assert_int_equal(ranks[2].status, OSC_CANCELLED);
    clear_ranks(ranks);
}

static int cancel_in_table(const char *task, double fraction, void *data) {
    (void)task;
    (void)data;
    return fraction > 0.3;
}

static void cancelled_ranks_resume_from_the_checkpoint(void **state) {
    long units = 0;
    for (int size = 3; size >= 2; size--) {
        rank ranks[MAX_RANKS];
        init_ranks(ranks, size);
        for (int i = 0; i < size; i++) {
            ranks[i].job.before_unit = take_a_moment;
            assert_ok(osc_ctx_open_checkpoint(ranks[i].ctx, *state, "sample"), ranks[i].ctx);
        }
        osc_ctx_set_progress(ranks->ctx, size == 3 ? cancel_in_table : NULL, NULL);
        units += run_ranks(ranks);
        if (size == 3)
            assert_int_equal(ranks[2].status, OSC_CANCELLED);
        else
            assert_all_finished(ranks);
        clear_ranks(ranks);
    }
    assert_int_equal(units, SAMPLE_UNITS);
}

static osc_status do_table_job(rank *self) {
    slong choice = 10 + self->exchange.rank;
    const osc_status status = osc_stage_keep_choices(&choice, 1, "choice", self->ctx);
    return status == OSC_OK && choice == 10 ? run_table_job(&self->tables, self->ctx)
                                            : OSC_UNDEFINED;
}

/* Units read each ball of the tables once, so the followers together need each at most once. */
static void a_rank_gets_only_the_balls_that_its_units_read(void **state) {
    (void)state;
    for (int round = 0; round < 4; round++) {
        rank ranks[MAX_RANKS];
        init_ranks(ranks, MAX_RANKS);
        for (int i = 0; i < MAX_RANKS; i++) {
            ranks[i].work = do_table_job;
            ranks[i].tables.budget = (round + i) % 2 == 0 ? 10 * TABLE_JOB_BALL_BYTES : 0;
            osc_ctx_set_threads(ranks[i].ctx, 1 + round / 2);
        }
        run_ranks(ranks);
        double received = 0;
        long units = 0;
        for (int i = 0; i < MAX_RANKS; i++) {
            assert_ok(ranks[i].status, ranks[i].ctx);
            received += i > 0 ? (double)ranks[i].received : 0;
            units += ranks[i].tables.units_run;
        }
        assert_int_equal(units, TABLE_JOB_UNITS);
        assert_true(received < 2.3 * TABLE_JOB_LENGTH * TABLE_JOB_BALL_BYTES);
        clear_ranks(ranks);
    }
}

static void a_stage_that_is_dearer_to_send_stays_on_rank_0(void **state) {
    (void)state;
    rank ranks[MAX_RANKS];
    init_ranks(ranks, 3);
    for (int i = 0; i < 3; i++) {
        ranks[i].work = do_table_job;
        ranks[i].tables.seconds = 1e-6;
    }
    run_ranks(ranks);
    for (int i = 0; i < 3; i++) {
        assert_ok(ranks[i].status, ranks[i].ctx);
        /* All get the sum, the slice that is opened, and an outline of each ball. */
        assert_true(i == 0 || (double)ranks[i].received < 10 * TABLE_JOB_BALL_BYTES);
    }
    clear_ranks(ranks);
}

#define PARTS 3

/* Part p is the sample job's result, times 2^p. */
static osc_status run_parts(arb_ptr out, slong from, slong to, void *data) {
    rank *self = data;
    if (self->fails)
        return osc_fail(self->ctx, OSC_RESOURCE, "the disk is full");
    const osc_status status = run_sample_job(self->result, &self->job, self->ctx);
    for (slong part = from; part < to; part++)
        arb_mul_2exp_si(out + part, self->result, part);
    return status;
}

static osc_status do_group(rank *self) {
    const osc_stage_group group = {self->group_key,      PARTS,     1,
                                   self->tables.seconds, run_parts, self};
    arb_ptr parts = _arb_vec_init(PARTS);
    const osc_status status = osc_stage_run_group(parts, &group, self->ctx);
    arb_set(self->result, parts);
    for (slong part = 1; part < PARTS; part++) {
        arb_mul_2exp_si(parts + part, parts + part, -part);
        if (!arb_equal(parts, parts + part))
            arb_indeterminate(self->result);
    }
    _arb_vec_clear(parts, PARTS);
    return status;
}

static void init_group(rank *ranks, int size) {
    init_ranks(ranks, size);
    for (int i = 0; i < size; i++) {
        ranks[i].work = do_group;
        ranks[i].group_key = "group";
    }
}

static void ranks_take_a_part_each_of_a_short_group(void **state) {
    (void)state;
    for (int size = 1; size <= MAX_RANKS; size++) {
        rank ranks[MAX_RANKS];
        init_group(ranks, size);
        run_ranks(ranks);
        assert_all_finished(ranks);
        for (int i = 0; i < size; i++)
            assert_int_equal(ranks[i].job.units_run, i < PARTS ? SAMPLE_UNITS : 0);
        clear_ranks(ranks);
    }
}

static void one_slow_rank_or_a_checkpoint_makes_all_share_the_stages(void **state) {
    for (int slow = 0; slow <= 3; slow++) {
        rank ranks[MAX_RANKS];
        init_group(ranks, 3);
        for (int i = 0; i < 3; i++) {
            ranks[i].tables.seconds = i == slow ? 1e3 : 0;
            if (slow == 3)
                assert_ok(osc_ctx_open_checkpoint(ranks[i].ctx, *state, "sample"), ranks[i].ctx);
        }
        assert_int_equal(run_ranks(ranks), SAMPLE_UNITS);
        assert_all_finished(ranks);
        clear_ranks(ranks);
    }
}

static void a_part_that_fails_stops_every_rank(void **state) {
    (void)state;
    for (int failing = 0; failing < 3; failing++) {
        rank ranks[MAX_RANKS];
        init_group(ranks, 3);
        ranks[failing].fails = 1;
        run_ranks(ranks);
        for (int i = 0; i < 3; i++)
            assert_int_equal(ranks[i].status, OSC_RESOURCE);
        if (failing == 2)
            assert_mentions(osc_ctx_message(ranks->ctx), "on rank 2, the disk is full");
        clear_ranks(ranks);
    }
}

static void rank_0_takes_no_part_of_another_group(void **state) {
    (void)state;
    rank ranks[MAX_RANKS];
    init_group(ranks, 3);
    ranks[2].group_key = "another";
    assert_int_equal(run_ranks(ranks), SAMPLE_UNITS);
    assert_ok(ranks->status, ranks->ctx);
    assert_sample_result(ranks->result);
    assert_int_equal(ranks->stray, 2);
    assert_int_equal(ranks[1].status, OSC_CANCELLED);
    clear_ranks(ranks);
}

static void only_rank_0_cancels_the_parts(void **state) {
    (void)state;
    for (int cancelling = 0; cancelling < 2; cancelling++) {
        rank ranks[MAX_RANKS];
        init_group(ranks, 2);
        osc_ctx_set_progress(ranks[cancelling].ctx, cancel_in_table, NULL);
        run_ranks(ranks);
        for (int i = 0; i < 2; i++)
            assert_int_equal(ranks[i].status, cancelling == 0 ? OSC_CANCELLED : OSC_OK);
        clear_ranks(ranks);
    }
}

static void a_follower_without_a_disk_is_named(void **state) {
    (void)state;
    osc_status status = OSC_OK;
    assert_int_equal(setenv("TMPDIR", OSC_SOURCE_DIR "/README.md", 1), 0);
    for (int round = 0; round < 50 && status == OSC_OK; round++) {
        rank ranks[MAX_RANKS];
        init_ranks(ranks, 2);
        ranks[0].work = ranks[1].work = do_table_job;
        ranks[1].tables.budget = 1;
        run_ranks(ranks);
        status = ranks[0].status;
        if (status != OSC_OK)
            assert_mentions(osc_ctx_message(ranks[0].ctx), "rank 1 cannot keep tables");
        clear_ranks(ranks);
    }
    assert_int_equal(unsetenv("TMPDIR"), 0);
    assert_int_equal(status, OSC_RESOURCE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rank_gets_the_same_bits),
        cmocka_unit_test(a_busy_leader_still_serves),
        cmocka_unit_test(long_outputs_arrive_whole),
        cmocka_unit_test(the_leader_goes_on_without_a_stray),
        cmocka_unit_test(followers_stop_when_the_leader_gives_up),
        cmocka_unit_test_setup_teardown(cancelled_ranks_resume_from_the_checkpoint,
                                        make_scratch_directory, remove_scratch_directory),
        cmocka_unit_test(a_rank_gets_only_the_balls_that_its_units_read),
        cmocka_unit_test(a_stage_that_is_dearer_to_send_stays_on_rank_0),
        cmocka_unit_test(ranks_take_a_part_each_of_a_short_group),
        cmocka_unit_test_setup_teardown(one_slow_rank_or_a_checkpoint_makes_all_share_the_stages,
                                        make_scratch_directory, remove_scratch_directory),
        cmocka_unit_test(a_part_that_fails_stops_every_rank),
        cmocka_unit_test(rank_0_takes_no_part_of_another_group),
        cmocka_unit_test(only_rank_0_cancels_the_parts),
        cmocka_unit_test(a_follower_without_a_disk_is_named),
    };
    return RUN_TESTS(tests);
}
