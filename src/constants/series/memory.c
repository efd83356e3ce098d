/* The figures are fitted to the peaks that bench/programs/serial_share.c lists. */
#include "constants/series/memory.h"

#include <math.h>

#include "base/core/machine.h"
#include "constants/series/plan.h"

#define PROGRAM_BYTES 12e6
/* A packed tile needs far more memory than a grid for the same product. */
#define GRID_AREAS 1.5
#define PACKED_AREAS 5.0
/* A grid without its factors. More would save some time. */
#define TILE_AREAS 0.75
#define SMALL_TILE_BYTES 30e6
#define MOST_TILES 8
#define SMALL_UNIT_BYTES 16e6
/* All tables that are alive at once; and the longest that a single unit reads. */
#define TABLE_AREAS 2.1
#define LONGEST_READ_AREAS 1.35
/* With zetas by products, the peak is this much higher, and the longest read this much shorter. */
#define ZETA_PRODUCT_AREAS 0.35
/* The files of tables, which also keep the balls that have been read back. */
#define SPILLED_AREAS 3.5
/* Long numbers that a unit keeps beside its tables. */
#define UNIT_NUMBERS 1500
/* What stays in memory for each term when all balls are on disk. */
#define OUTLINE_BYTES 1500

static double area_of(slong terms, slong prec) {
    return (double)terms * (double)prec / 8;
}

static double working_bytes(slong terms, slong prec) {
    return area_of(FLINT_MIN(terms, UNIT_NUMBERS), prec);
}

static double zeta_areas(slong terms) {
    return osc_series_zeta_block(terms) > 0 ? ZETA_PRODUCT_AREAS : 0;
}

double osc_series_unit_bytes(slong terms, slong prec, osc_path path) {
    const double areas = path == OSC_PATH_IFMA ? GRID_AREAS : PACKED_AREAS;
    return fmax(areas * area_of(terms, prec), SMALL_UNIT_BYTES);
}

double osc_series_tile_bytes(slong terms, slong prec, osc_path path) {
    return path == OSC_PATH_IFMA ? fmax(TILE_AREAS * area_of(terms, prec), SMALL_TILE_BYTES)
                                 : osc_series_unit_bytes(terms, prec, path);
}

double osc_series_table_bytes(slong terms, slong prec, slong threads) {
    const double area = area_of(terms, prec);
    const double units = fmin((double)threads * working_bytes(terms, prec), 4 * area);
    const osc_path path = osc_best_path();
    const double tiles = path == OSC_PATH_IFMA ? 1 : fmin((double)threads, MOST_TILES);
    const double tile = fmin(osc_series_tile_bytes(terms, prec, path), PACKED_AREAS * area);
    return PROGRAM_BYTES + OUTLINE_BYTES * (double)terms +
           (TABLE_AREAS + zeta_areas(terms)) * area + fmax(units, tiles * tile);
}

/* The vectors, and a tile of up to 3e7 limbs for each thread. */
double osc_series_vector_bytes(slong terms, slong prec, slong threads) {
    const double limbs = area_of(terms, prec) / 8, tile = fmin(fmax(limbs / 2, 1e5), 3e7);
    return 3e6 + 28 * limbs + 52 * fmin(tile * (double)threads, 10 * limbs);
}

osc_status osc_series_require_space(slong terms, slong prec, osc_ctx_t ctx) {
    const double least = PROGRAM_BYTES + OUTLINE_BYTES * (double)terms +
                         (LONGEST_READ_AREAS - zeta_areas(terms)) * area_of(terms, prec) +
                         working_bytes(terms, prec);
    return osc_require_space(least, least + SPILLED_AREAS * area_of(terms, prec), "the series",
                             ctx);
}
