/* A small job with tables, for the tests of the budget, of checkpoints and of ranks. */
#ifndef OSC_TESTS_TABLE_JOB_H
#define OSC_TESTS_TABLE_JOB_H

#include "stages.h"

#define TABLE_JOB_LENGTH WORD(96)
#define TABLE_JOB_PREC WORD(64000)
#define TABLE_JOB_BALL_BYTES (TABLE_JOB_PREC / 8.0)
#define TABLE_JOB_UNITS WORD(48)

/* One stage fills a table, a second adds overlapping windows into another, and a third sums that.
 */
typedef struct {
    double budget;  /* of the store; 0 for its own */
    double seconds; /* the guess that its stages give */
    double spilled, peak;
    atomic_long units_run;
} table_job;

/* Gives OSC_UNCERTIFIED if the sum, or a slice of the second table, is not bit for bit what plain
 * loops give. */
osc_status run_table_job(table_job *job, osc_ctx_t ctx);

#endif
