/* One evaluation of `series`: its plan, the tables that its stages share, and those stages. The
 * notation is that of proofs/constants/series.md. */
#ifndef OSC_SERIES_JOB_H
#define OSC_SERIES_JOB_H

#include "arithmetic/product/ball.h"
#include "arithmetic/product/graded.h"
#include "constants/series/cost.h"
#include "stages/schedule/stage.h"

/* A vector that knows its length, so that it can be freed as soon as it has served. */
typedef struct {
    arb_ptr values;
    slong length;
} osc_vector;

typedef struct {
    const osc_series_plan *plan;
    osc_product_tools tools; /* with a crew only while a stage on tables runs */
    const osc_multiplier *multiplier;
    arb_t pi;
    osc_vector powers;        /* (-1)^floor(k/2) pi^k / k! */
    osc_vector trig;          /* the coefficients of T: real if even, imaginary if odd */
    osc_vector stirling;      /* B(2k) / ((2k)! X^2k) */
    osc_vector zetas;         /* the coefficients of e G_X'(e) / G_X(e) */
    double progress, seconds; /* the share that is done, and a guess at the time of all */
    int is_scaffolding;       /* the present stages lead to a milestone */
    osc_ctx_struct *ctx;
    osc_crew *crew;
    osc_store *store;  /* of all tables */
    double unit_bytes; /* the most memory that a unit should take, with what it reads */
    double tile_bytes; /* the same for a tile, without what it reads */
    double room;       /* the same by the present budget; a checkpoint may have kept the other */
    osc_path planned_path; /* that tiles are cut for */
} osc_series_job;

/* Coefficient k of a b, for from <= k < to, belongs at place offset + k * stride of a table. */
typedef struct {
    osc_slice a, b;
    slong from, to;
    slong offset, stride;
    const double *tolerance; /* by place, as in osc_graded_product */
} osc_table_product;

/* Sets up the tools, the store and pi. Clear the job even after a failure, and after its tables. */
osc_status osc_series_job_init(osc_series_job *job, const osc_series_plan *plan, osc_ctx_t ctx);
void osc_series_job_clear(osc_series_job *job);

/* The scratch space of one unit. */
void osc_series_pool_init(osc_scratch_pool *pool, const osc_series_job *job);

/* osc_stage_fill and osc_stage_sum, for a stage that is about `share` of the work, under a key made
 * of `name` and the plan. They fail if a ball is not finite. */
osc_status osc_series_fill(osc_table *out, osc_series_job *job, osc_stage stage, const char *name,
                           double share, slong prec);
osc_status osc_series_total(arb_ptr out, osc_series_job *job, osc_stage stage, const char *name,
                            double share, slong prec);

/* A table that later stages need, while they need nothing else of the stages that make it. */
typedef struct {
    const char *name;
    slong length;
    double share;
    osc_status (*make)(osc_table *out, osc_series_job *job, void *data); /* initialises `out` */
    void *data;
} osc_milestone;

/* Takes the table from the checkpoint; or makes it, saves it, and deletes the saved units of its
 * stages. Clear `out` even after a failure. */
osc_status osc_series_reach(osc_table *out, osc_series_job *job, const osc_milestone *milestone);

/* Adds products to `out`, as one stage. They may read the places of `out` that none writes. */
osc_status osc_series_products(osc_table *out, osc_series_job *job,
                               const osc_table_product *products, slong count, const char *name,
                               double share);

/* These initialise their outputs, even if they fail: the job's `powers` as a table; its `trig`,
 * with only the even coefficients, and `stirling`; `trig` with only the odd; and N + 2 coefficients
 * of Gamma(X) G_X, from those of e G_X'(e) / G_X(e). */
osc_status osc_series_tabulate_powers(osc_table *powers, osc_series_job *job, double share);
osc_status osc_series_tabulate_constants(osc_table *trig, osc_table *stirling, osc_series_job *job,
                                         double share);
osc_status osc_series_tabulate_odd_trig(osc_table *trig, osc_series_job *job, double share);
osc_status osc_series_exp(osc_table *out, osc_series_job *job, osc_table *zetas, double share);

void osc_vector_init(osc_vector *vector, slong length);
void osc_vector_clear(osc_vector *vector); /* leaves it empty */

/* Runs a stage that is about `share` of the work, under a key made of `name` and the plan. Its
 * units are summed if `sum_prec` is positive. Fails if a ball is not finite. */
osc_status osc_series_stage(osc_vector *out, osc_series_job *job, osc_stage stage, const char *name,
                            double share, slong sum_prec);

/* Runs products with disjoint places in `out`, as one stage. */
osc_status osc_series_multiply(osc_vector *out, osc_series_job *job,
                               const osc_graded_product *products, int count, slong length,
                               slong step, double share);

osc_status osc_series_fill_powers(osc_series_job *job, double share);
osc_status osc_series_fill_trig_and_stirling(osc_series_job *job, double share);
osc_status osc_series_fill_zetas(osc_series_job *job, double share);

/* The terms of B with first <= |j| < first + lanes, as far as the plan goes; and a bound on those
 * past the plan. */
void osc_series_pole_sums(acb_t out, const osc_series_job *job, arb_srcptr powers, slong first);
void osc_series_pole_tail(mag_t bound, const osc_series_plan *plan);

/* Sets `out` to Gamma(X) A. `gamma` is Gamma(X) G_X, and is consumed. The polynomial of each step
 * of the descent but the last starts at factors + step * stride. */
osc_status osc_series_descend(acb_t out, osc_series_job *job, osc_vector *gamma, arb_srcptr factors,
                              slong stride, double share);

/* Sets two balls to the real and the imaginary part of the terms first <= n <= last of Gamma(X) A
 * that come from the real (0) or imaginary (1) part of Gamma(X) H_(last+1). That is given from
 * coefficient osc_series_window on. */
void osc_series_band(arb_ptr out, const osc_series_job *job, slong first, slong last, int part,
                     arb_srcptr window);

static inline slong osc_series_window(slong first, slong last) {
    return FLINT_MAX(2 * first - last, 0);
}

/* The same steps on tables. The first initialises `zetas`, even if it fails. The second sets balls
 * 2 p and 2 p + 1 to what part p of H gives to Gamma(X) A, for from <= p < to, and consumes its
 * tables. The third sets two to B as far as the plan goes. */
osc_status osc_series_tabulate_zetas(osc_table *zetas, osc_series_job *job, osc_table *stirling,
                                     double share);
osc_status osc_series_halve(arb_ptr out, slong from, slong to, osc_series_job *job,
                            osc_table *gamma, osc_table *trig, const osc_series_shares *shares);
osc_status osc_series_total_poles(arb_ptr out, osc_series_job *job, osc_table *powers,
                                  double share);

/* Sets `out` to Gamma(X) A and `poles` to B as far as the plan goes, with vectors. */
osc_status osc_series_sum_vectors(acb_t out, arb_ptr poles, osc_series_job *job);

/* Whether the checkpoint holds work of the stages with vectors, for this plan. */
int osc_series_has_saved_vectors(const osc_series_plan *plan, osc_ctx_t ctx);
int osc_series_stage_is_saved(osc_series_job *job, osc_stage stage, const char *name);

/* Encloses -2i/pi + A + B, the expansion up to the plan's N. */
osc_status osc_series_partial_sum(acb_t out, const osc_series_plan *plan, osc_ctx_t ctx);

#endif
