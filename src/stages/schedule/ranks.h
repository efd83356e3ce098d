/* One stage on several ranks.
 *
 * 1. The ranks meet: each tells rank 0 which stage it has come to, and hears whether all agree.
 * 2. Each follower sends reports, with its finished units and how many more it wants. Rank 0
 *    answers each but the last at once, with a grant of units and of the balls that they read and
 *    the follower lacks. So no two ranks send to each other at the same time, and a send that
 *    waits for its receive cannot deadlock.
 * 3. Rank 0 broadcasts the status, and the output of a map or a sum. A table stays with rank 0. */
#ifndef OSC_SCHEDULE_RANKS_H
#define OSC_SCHEDULE_RANKS_H

#include <oscball/exchange.h>

#include "stages/schedule/ledger.h"

/* In place of the number of units wanted, in a follower's last report; less the errno value if
 * its store has failed. */
#define OSC_LAST_REPORT (-1)

static inline int osc_has_ranks(const osc_ctx_t ctx) {
    return ctx->state->exchange != NULL && ctx->state->exchange->size > 1;
}

/* A message is a number and a body. Receiving appends to `body`, and returns the number. */
void osc_ranks_send(const osc_exchange *exchange, int to, slong number, const osc_buffer_t body);
slong osc_ranks_receive(osc_buffer_t body, const osc_exchange *exchange, int from);

/* Gives every rank the number and the body of rank 0. The others pass an empty body. */
slong osc_ranks_broadcast(osc_buffer_t body, slong number, const osc_exchange *exchange);

/* The same for a number alone. */
slong osc_ranks_agree(slong number, const osc_exchange *exchange);

/* How long to pause between polls, if the last message came at the time `since`. */
double osc_ranks_pause(double since);

/* Sleeps until a rank is sending to this one, and returns that rank. */
int osc_ranks_await(const osc_exchange *exchange);

/* Step 1. Sets exchange->parted on all ranks unless they agree. Gives rank 0 the total of
 * `threads`. */
slong osc_ranks_meet(osc_exchange *exchange, const char *identity, slong threads);

/* How shared work fails on a follower, once the ranks have parted. */
osc_status osc_ranks_parted(osc_ctx_t ctx);

/* How it fails if a message from `rank` cannot be read. */
osc_status osc_ranks_garbled(osc_ctx_t ctx, int rank);

/* Steps 2 and 3, on rank 0 and on the others. */
osc_status osc_ranks_lead(const osc_stage_call *call, slong total_threads, osc_ctx_t ctx);
osc_status osc_ranks_follow(const osc_stage_call *call, osc_ctx_t ctx);

/* Step 3. `status` counts on rank 0 only. */
osc_status osc_ranks_share(const osc_stage_call *call, osc_status status, osc_ctx_t ctx);

#endif
