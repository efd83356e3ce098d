/* One call of osc_stage_map, osc_stage_sum or osc_stage_fill, and the running of its units. */
#ifndef OSC_SCHEDULE_CALL_H
#define OSC_SCHEDULE_CALL_H

#include "stages/checkpoint/words.h"
#include "stages/schedule/stage.h"

typedef struct {
    const osc_stage *stage;
    arb_ptr out; /* of a map or a sum */
    slong out_length;
    osc_table *table; /* that is being filled, or NULL */
    slong prec;       /* of the additions; 0 if there are none */

    osc_unit *units;       /* NULL for a stage that does not describe them */
    osc_store *store;      /* of the tables that it uses, or NULL */
    osc_buffer_t identity; /* all that decides the output; empty for a stage without a key */
    double *seconds;       /* NULL, or gets the processor time of each unit */
    double *spans;         /* with that: what is left of each time if any number of threads help */
} osc_stage_call;

/* Set the first five fields before, and zero the others. */
void osc_call_init(osc_stage_call *call);
void osc_call_clear(osc_stage_call *call);

static inline int osc_call_is_sum(const osc_stage_call *call) {
    return call->table == NULL && call->prec > 0;
}

static inline slong osc_call_width(const osc_stage_call *call, slong index) {
    return call->table != NULL ? call->units[index].width + call->units[index].also.count
                               : call->stage->width;
}

/* Where the balls of a unit go in the table that is being filled. */
static inline osc_slice osc_call_places(const osc_stage_call *call, slong index) {
    const osc_unit *unit = call->units + index;
    return (osc_slice){call->table, unit->place, unit->width, unit->stride};
}

/* Returns the balls of a unit, for osc_call_free; or NULL, and an errno value from the store.
 * Either way, call osc_call_delivered once they are counted or freed. */
arb_ptr osc_call_run(int *error, const osc_stage_call *call, slong index);
void osc_call_delivered(const osc_stage_call *call);
void osc_call_free(const osc_stage_call *call, slong index, arb_ptr balls);

/* Reads a unit's index, which must be below `end`, and its balls. Returns NULL if that fails. */
arb_ptr osc_call_read(slong *index, slong end, const osc_stage_call *call, osc_word_reader *reader);

/* About the memory that the midpoints of a vector take. */
double osc_balls_bytes(arb_srcptr balls, slong count);

/* The bytes of tables that the units read, if each of the ranks gets a ball at most once. */
double osc_call_bytes_read(const osc_stage_call *call, slong ranks);

/* Whether the stage is guessed to take longer than starting a thread, or has no guess. */
int osc_call_is_worth_threads(const osc_stage_call *call);

/* Whether sending the bytes that it reads would take less than rank 0's own threads need for the
 * whole stage. */
int osc_call_is_worth_sending(const osc_stage_call *call, slong ranks, slong threads);

#endif
