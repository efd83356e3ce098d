/* The memory of `series`. An area is the size of `terms`, which is N', numbers at the full
 * precision. */
#ifndef OSC_SERIES_MEMORY_H
#define OSC_SERIES_MEMORY_H

#include <oscball/context.h>

#include "constants/series/plan.h"

/* The most that a unit takes, with what it reads, where the budget allows it. */
double osc_series_unit_bytes(slong terms, slong prec, osc_path path);

/* The same for a tile, without what it reads. */
double osc_series_tile_bytes(slong terms, slong prec, osc_path path);

/* Guesses at the peak of a run that writes nothing to disk: on tables, and on vectors. */
double osc_series_table_bytes(slong terms, slong prec, slong threads);
double osc_series_vector_bytes(slong terms, slong prec, slong threads);

/* OSC_RESOURCE unless the budget and the disk together can hold a run on tables. */
osc_status osc_series_require_space(slong terms, slong prec, osc_ctx_t ctx);

#endif
