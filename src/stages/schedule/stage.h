/* Independent units of work: the one abstraction behind threads, checkpoints and MPI ranks. */
#ifndef OSC_SCHEDULE_STAGE_H
#define OSC_SCHEDULE_STAGE_H

#include <stdint.h>

#include "stages/table/table.h"

#define OSC_UNIT_READS 6

/* Writes the balls of unit `index` to `out`, which starts as zeros. Runs on any thread, so it must
 * not touch the context or change `data`. A non-finite ball signals failure: it reaches the output
 * like any other, and the caller checks for it there. */
typedef void (*osc_unit_fn)(arb_ptr out, slong index, const void *data);

/* What a unit tells of itself before it runs. Fields that it leaves alone are 0. */
typedef struct {
    osc_slice reads[OSC_UNIT_READS]; /* held in memory while it runs; the stage needs a key */
    slong place, width, stride;      /* for osc_stage_fill: its ball j goes to place + j * stride */
    osc_slice also;                  /* where further balls go: one other table for the stage */
    uint64_t plan;                   /* a digest of whatever else decides what it means */
    double cost;                     /* its time, in any measure, for progress */
    double bytes;                    /* the memory that it allocates, its output included */
} osc_unit;

/* A stage is cut into units by its parameters alone, never by the thread count. Units start in
 * index order, so put dear ones first; keep each between about 0.1 ms and 30 s.
 *
 * Checkpoints outlive the program that wrote them. Saved units are used only by a stage with the
 * same key, the same `plan` and the same descriptions of units, costs and bytes aside; and only
 * after one of them, the last that is saved, has been computed again and found to agree. */
typedef struct {
    const char *task; /* for progress, such as "series"; NULL to report none */
    const char *key;  /* names the stage and its parameters; NULL for a stage that is neither stored
                         nor shared between ranks */
    slong count;
    slong width; /* of each unit; osc_stage_fill does not use it */
    osc_unit_fn run;
    const void *data;
    double progress_from, progress_to; /* the stage's share of the task; both 0 for all of it */
    uint64_t plan;          /* a digest of all the data, worked out or tabled, that units rely on */
    uint64_t released_plan; /* what `plan` was in release 1.0, whose pieces bear no digest */
    void (*describe)(osc_unit *unit, slong index, const void *data); /* may be NULL */
    double seconds;    /* a guess at the time of all units, or 0: see osc_call_is_worth_sending */
    int skips_recheck; /* only for units that cannot be computed again to any purpose */
    int is_scaffold;   /* osc_stage_drop_scaffolds deletes its saved units */
} osc_stage;

/* Continues a digest, which starts at 0, with one more number. */
static inline uint64_t osc_digest(uint64_t digest, slong number) {
    uint64_t mixed = digest + UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)number;
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ (mixed >> 31);
}

/* Sets out[index * width + j] to ball j of each unit. */
osc_status osc_stage_map(arb_ptr out, const osc_stage *stage, osc_ctx_t ctx);

/* Sets out[j] to the sum of ball j over all units, added in index order at precision `prec`. */
osc_status osc_stage_sum(arb_ptr out, const osc_stage *stage, slong prec, osc_ctx_t ctx);

/* Adds the balls of each unit to their places in `out`, in index order at precision `prec`. If
 * that is 0, no two units share a place, and their balls replace what was there. Units may read
 * the places of `out` that no unit of this stage writes. The stage needs a key and `describe`. */
osc_status osc_stage_fill(osc_table *out, const osc_stage *stage, slong prec, osc_ctx_t ctx);

/* Between stages, the caller may read and write the balls of a slice from opening it to closing it.
 * All ranks must do the same, and each gets the whole slice. Close it even after a failure. */
osc_status osc_table_open(osc_slice slice);
void osc_table_close(osc_slice slice);

/* For choices that depend on the machine, such as sizes from the budget of memory. Replaces the
 * `count` numbers by those that the checkpoint holds under `key`, or else saves them there. All
 * ranks get those of rank 0. */
osc_status osc_stage_keep_choices(slong *numbers, slong count, const char *key, osc_ctx_t ctx);

/* Deletes from the checkpoint the scaffolds that have run since the last call. Call it once a later
 * stage has saved all that is needed of them. */
void osc_stage_drop_scaffolds(osc_ctx_t ctx);

/* Whether the checkpoint holds any work of a map (prec 0) or a sum. All ranks get one answer. */
int osc_stage_is_saved(const osc_stage *stage, slong prec, osc_ctx_t ctx);

#endif
