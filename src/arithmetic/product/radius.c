/* What the radii of a tile's inputs add to its outputs, by exponents alone. [lemma:tile-radius] */
#include <math.h>
#include <string.h>

#include "arithmetic/product/graded.h"
#include "base/core/error_term.h"

/* Neighbouring outputs that are taken together; and the pairs that are worth a thread. */
#define RUN WORD(16)
#define SHARED_PAIRS 250000
#define BALLS_AHEAD 12

/* A whole number e with x <= 2^e, held exactly in a double; minus infinity for zero. */
static double exponent_of(const mag_t x) {
    return mag_is_zero(x) ? -INFINITY : (double)fmpz_get_si(MAG_EXPREF(x));
}

/* Element first + i of a sequence goes to size[i] and radius[i]. */
typedef struct {
    double *size, *radius;
    const osc_sequence *sequence;
    slong first;
} reading;

static void read_exponents(slong from, slong to, const void *data) {
    const reading *read = data;
    mag_t bound;
    mag_init(bound);
    for (slong i = from; i < to; i++) {
        arb_srcptr ball = osc_element(read->sequence, read->first + i);
        const arf_struct *later = arb_midref(
            osc_element(read->sequence, read->first + FLINT_MIN(i + BALLS_AHEAD, to - 1)));
        if (ARF_HAS_PTR(later))
            __builtin_prefetch(ARF_PTR_D(later) + ARF_SIZE(later) - 1);
        arb_get_mag(bound, ball);
        read->size[i] = exponent_of(bound);
        read->radius[i] = exponent_of(arb_radref(ball));
    }
    mag_clear(bound);
}

/* The exponents of b have RUN of minus infinity on both sides. */
typedef struct {
    double *a_size, *a_radius, *b_size, *b_radius;
    slong a_count, b_count;
} exponents;

/* Sets worst[r] to the largest exponent of an error in coefficient first + r. */
OSC_INLINE void find_run(double *worst, const exponents *e, slong first) {
    double most[RUN];
    for (int r = 0; r < RUN; r++)
        most[r] = -INFINITY;
    for (slong i = FLINT_MAX(first + 1 - e->b_count, 0); i < FLINT_MIN(first + RUN, e->a_count);
         i++) {
        const double *size = e->b_size + (first - i), *radius = e->b_radius + (first - i);
#pragma GCC unroll 4
        for (int r = 0; r < RUN; r++) {
            const double own = e->a_radius[i] + size[r], other = e->a_size[i] + radius[r];
            const double larger = own > other ? own : other;
            most[r] = larger > most[r] ? larger : most[r];
        }
    }
    memcpy(worst, most, sizeof most);
}

#if OSC_X86
OSC_TARGET_AVX2 static void find_run_avx2(double *worst, const exponents *e, slong first) {
    find_run(worst, e, first);
}
#endif

typedef struct {
    exponents e;
    const osc_tile *tile;
    arb_ptr window;
    slong stride;
} widening;

static void find_run_on(osc_path path, double *worst, const exponents *e, slong first) {
#if OSC_X86
    if (path != OSC_PATH_PORTABLE) {
        find_run_avx2(worst, e, first);
        return;
    }
#endif
    (void)path;
    find_run(worst, e, first);
}

static void widen_runs(slong from, slong to, const void *data) {
    const widening *work = data;
    const osc_tile *tile = work->tile;
    const slong offset = tile->from - tile->a_from - tile->b_from;
    const slong shorter = FLINT_MIN(work->e.a_count, work->e.b_count);
    double worst[RUN];
    for (slong i = RUN * from; i < FLINT_MIN(RUN * to, tile->to - tile->from); i++) {
        mag_ptr sum = arb_radref(work->window + i * work->stride);
        const ulong pairs = (ulong)FLINT_MIN(shorter, offset + i + 1);
        if (i % RUN == 0)
            find_run_on(tile->product->tools->path, worst, &work->e, offset + i);
        if (worst[i % RUN] > -INFINITY)
            OSC_ERROR_TERM(mag_add_ui_2exp_si(sum, sum, 2 * pairs, (slong)worst[i % RUN]));
    }
}

void osc_tile_add_radii(arb_ptr window, slong stride, const osc_tile *tile) {
    const osc_graded_product *product = tile->product;
    const slong a_count = tile->a_to - tile->a_from, b_count = tile->b_to - tile->b_from;
    const slong outputs = tile->to - tile->from, half = a_count + b_count + 2 * RUN;
    double *sizes = flint_malloc(2 * (size_t)half * sizeof *sizes), *radii = sizes + half;
    const widening work = {
        {sizes, radii, sizes + a_count + RUN, radii + a_count + RUN, a_count, b_count},
        tile,
        window,
        stride};
    for (slong i = 0; i < 2 * half; i++)
        sizes[i] = -INFINITY;
    osc_crew *crew =
        outputs * FLINT_MIN(a_count, b_count) > SHARED_PAIRS ? product->tools->crew : NULL;
    osc_crew_run(crew, a_count, read_exponents,
                 &(reading){sizes, radii, &product->a, tile->a_from});
    osc_crew_run(crew, b_count, read_exponents,
                 &(reading){work.e.b_size, work.e.b_radius, &product->b, tile->b_from});
    osc_crew_run(crew, (outputs + RUN - 1) / RUN, widen_runs, &work);
    flint_free(sizes);
}
