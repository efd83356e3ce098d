/* The tables of constants that the other stages read. */
#include "constants/series/dirichlet.h"
#include "constants/series/zetas.h"

/* Units in a table of about N entries, and the fewest entries in one. */
#define UNITS 8
#define POWER_UNITS 128
#define CONSTANT_UNITS 64
#define SHORTEST_UNIT 64
/* A unit of constants keeps about this many long numbers for each m. */
#define CONSTANT_COPIES 3
/* The tables are finer than the steps that read them. */
#define GUARD 48

static slong unit_width(const osc_series_plan *plan) {
    return 2 * (FLINT_MAX(plan->powers / UNITS, SHORTEST_UNIT) / 2);
}

static slong power_bits(const osc_series_plan *plan, slong k) {
    return osc_series_bits((double)plan->prec + osc_series_log_power(plan, k) + GUARD);
}

static void set_powers(arb_ptr out, slong first, slong end, const osc_series_job *job) {
    arb_t pi, factorial;
    arb_init(pi);
    arb_init(factorial);
    arb_set(pi, job->pi);
    for (slong k = first; k < end; k++) {
        arb_ptr power = out + k - first;
        const slong prec = power_bits(job->plan, k);
        arb_set_round(pi, pi, prec + GUARD);
        if (k == first) {
            osc_multiplier_pow(power, pi, (ulong)k, prec, job->multiplier);
            arb_fac_ui(factorial, (ulong)k, prec);
            osc_multiplier_divide(power, 1, factorial, prec, job->multiplier);
            arb_mul_si(power, power, k % 4 < 2 ? 1 : -1, prec);
        } else {
            osc_multiplier_mul(power, power - 1, pi, prec, job->multiplier);
            arb_div_si(power, power, k % 2 == 0 ? -k : k, prec);
        }
    }
    arb_clear(pi);
    arb_clear(factorial);
}

static void run_powers(arb_ptr out, slong index, const void *data) {
    const osc_series_job *job = data;
    const slong width = unit_width(job->plan), first = index * width;
    set_powers(out, first, FLINT_MIN(first + width, job->plan->powers + 1), job);
}

osc_status osc_series_fill_powers(osc_series_job *job, double share) {
    const slong width = unit_width(job->plan);
    const osc_stage stage = {
        .count = job->plan->powers / width + 1, .width = width, .run = run_powers, .data = job};
    return osc_series_stage(&job->powers, job, stage, "powers", share, 0);
}

/* The relative precisions of the m-th coefficient of T, and of B(m) in Stirling's series. Zero for
 * one that is not used. */
static slong trig_bits(const osc_series_plan *plan, slong m) {
    if (m > plan->terms + 1)
        return 0;
    const double tolerance = osc_series_tolerance(plan, plan->anchor, m, 1);
    return osc_series_bits(GUARD - tolerance - (m % 2 == 0 ? (double)m : 0));
}

static slong stirling_bits(const osc_series_plan *plan, slong m) {
    if (m % 2 == 1 || m > 2 * plan->stirling)
        return 0;
    return osc_series_bits((double)plan->prec + GUARD + osc_series_log_stirling(plan, m / 2) +
                           osc_series_log_rising(plan, 1, m - 1));
}

/* Coefficient m of T, from zeta(m) or beta(m). [lemma:trig-series] */
static void set_trig(arb_t out, const arb_t value, slong m, slong prec) {
    if (m % 2 == 1) {
        arb_neg_round(out, value, prec);
        arb_mul_2exp_si(out, out, 1);
        return;
    }
    arb_mul_2exp_si(out, value, 1 - m);
    arb_sub(out, value, out, prec);
    arb_mul_2exp_si(out, out, 1 - m);
}

/* B(m) / (m! X^m) = -2 zeta(m) (-1 / (2 pi X)^2)^(m/2), for the even m after the odd `first`. */
static void set_stirling(arb_ptr out, arb_srcptr values, slong first, slong count,
                         const osc_series_job *job) {
    arb_t ratio, power;
    arb_init(ratio);
    arb_init(power);
    for (slong i = 1; i < count && stirling_bits(job->plan, first + i) > 0; i += 2) {
        const slong m = first + i, prec = stirling_bits(job->plan, m);
        if (i == 1) {
            arb_mul_si(power, job->pi, 2 * job->plan->anchor, prec + GUARD);
            osc_multiplier_mul(power, power, power, prec + GUARD, job->multiplier);
            arb_set_si(ratio, -1);
            osc_multiplier_divide(ratio, 1, power, prec + GUARD, job->multiplier);
            osc_multiplier_pow(power, ratio, (ulong)m / 2, prec, job->multiplier);
            arb_mul_si(power, power, -2, prec);
        } else {
            arb_set_round(ratio, ratio, prec + GUARD);
            osc_multiplier_mul(power, power, ratio, prec, job->multiplier);
        }
        /* zeta(m) - 1 is about 2^-m, and the product with it is shorter by that. */
        arb_sub_ui(out + i / 2, values + i, 1, FLINT_MAX(prec - m, 0) + MAG_BITS);
        osc_multiplier_mul(out + i / 2, out + i / 2, power, FLINT_MAX(prec - m, 0) + MAG_BITS,
                           job->multiplier);
        arb_add(out + i / 2, out + i / 2, power, prec);
    }
    arb_clear(ratio);
    arb_clear(power);
}

/* The coefficients for `count` values of m from the odd `first` on, as far as the plan uses them.
 * Those whose parity is `skipped`, if any, stay zero. */
static void set_constants(arb_ptr trig, arb_ptr stirling, slong first, slong count, slong skipped,
                          const osc_series_job *job) {
    arb_ptr values = _arb_vec_init(count);
    slong *bits = flint_malloc((size_t)count * sizeof *bits);
    for (slong i = 0; i < count; i++)
        bits[i] = (first + i) % 2 == skipped ? 0
                                             : FLINT_MAX(trig_bits(job->plan, first + i),
                                                         stirling_bits(job->plan, first + i));
    osc_dirichlet_values(values, first, count, bits, job->pi, job->multiplier);
    for (slong i = 0; i < count; i++) {
        const slong m = first + i;
        if (m % 2 == 0 && bits[i] > 0)
            osc_dirichlet_to_zeta(values + i, m, bits[i]);
        if (bits[i] > 0 && trig_bits(job->plan, m) > 0)
            set_trig(trig + i, values + i, m, trig_bits(job->plan, m));
    }
    if (skipped != 0)
        set_stirling(stirling, values, first, count, job);
    _arb_vec_clear(values, count);
    flint_free(bits);
}

/* A unit holds its coefficients of T, and then those of Stirling's series. */
static void run_trig_and_stirling(arb_ptr out, slong index, const void *data) {
    const osc_series_job *job = data;
    const slong count = unit_width(job->plan);
    set_constants(out, out + count, 1 + index * count, count, -1, job);
}

static slong last_constant(const osc_series_plan *plan) {
    return FLINT_MAX(plan->terms + 1, 2 * plan->stirling);
}

static osc_stage vector_stage(const osc_series_job *job) {
    const slong count = unit_width(job->plan);
    return (osc_stage){.count = (last_constant(job->plan) + count - 1) / count,
                       .width = count + count / 2,
                       .run = run_trig_and_stirling,
                       .data = job};
}

/* Theirs is the first stage. */
int osc_series_has_saved_vectors(const osc_series_plan *plan, osc_ctx_t ctx) {
    osc_series_job job = {.plan = plan, .ctx = ctx};
    return osc_series_stage_is_saved(&job, vector_stage(&job), "constants");
}

osc_status osc_series_fill_trig_and_stirling(osc_series_job *job, double share) {
    const osc_series_plan *plan = job->plan;
    const osc_stage stage = vector_stage(job);
    const slong count = unit_width(plan), width = stage.width, last = last_constant(plan);
    osc_vector units;
    const osc_status status = osc_series_stage(&units, job, stage, "constants", share, 0);
    osc_vector_init(&job->trig, plan->terms + 2);
    osc_vector_init(&job->stirling, plan->stirling + 1);
    arb_one(job->trig.values);
    for (slong m = 1; m <= last; m++) {
        arb_ptr unit = units.values + (m - 1) / count * width;
        if (m < job->trig.length)
            arb_swap(job->trig.values + m, unit + (m - 1) % count);
        if (m % 2 == 0 && m / 2 < job->stirling.length)
            arb_swap(job->stirling.values + m / 2, unit + count + (m - 1) % count / 2);
    }
    osc_vector_clear(&units);
    return status;
}

/* A table in ranges of equal width, of which each is a unit. */
typedef struct {
    const osc_series_job *job;
    slong width;
    osc_table *stirling; /* for constants: that of the even m, or NULL for the odd */
} ranges;

/* An even width for about `units` units in `length` entries, of `copies` long numbers each. */
static slong range_width(const osc_series_job *job, slong length, slong units, double copies) {
    const double fitting = job->unit_bytes / (copies * (double)job->plan->prec / 8);
    const slong width = FLINT_MIN(FLINT_MAX(length / units, SHORTEST_UNIT), (slong)fitting);
    return 2 * FLINT_MAX(width / 2, 1);
}

static void describe_powers(osc_unit *unit, slong index, const void *data) {
    const ranges *work = data;
    unit->place = index * work->width;
    unit->width = FLINT_MIN(work->width, work->job->plan->powers + 1 - unit->place);
    unit->cost = unit->bytes = (double)(unit->width * power_bits(work->job->plan, unit->place)) / 8;
}

static void run_power_range(arb_ptr out, slong index, const void *data) {
    osc_unit unit = {0};
    describe_powers(&unit, index, data);
    set_powers(out, unit.place, unit.place + unit.width, ((const ranges *)data)->job);
}

osc_status osc_series_tabulate_powers(osc_table *powers, osc_series_job *job, double share) {
    const slong length = job->plan->powers + 1;
    const ranges work = {job, range_width(job, length, POWER_UNITS, 1), NULL};
    const osc_stage stage = {.count = (length + work.width - 1) / work.width,
                             .run = run_power_range,
                             .describe = describe_powers,
                             .data = &work};
    osc_table_init(powers, length, job->store);
    return osc_series_fill(powers, job, stage, "powers", share, 0);
}

/* Unit 0 has the entries 0. */
static void describe_constants(osc_unit *unit, slong index, const void *data) {
    const ranges *work = data;
    const osc_series_plan *plan = work->job->plan;
    if (index == 0) {
        *unit = (osc_unit){.width = 1, .also = {work->stirling, 0, work->stirling != NULL, 1}};
        return;
    }
    const slong first = 1 + (index - 1) * work->width, end = first + work->width;
    unit->place = first;
    unit->width = FLINT_MAX(FLINT_MIN(end, plan->terms + 2) - unit->place, 0);
    slong bits = trig_bits(plan, first);
    if (work->stirling != NULL) {
        unit->also = (osc_slice){work->stirling, (first + 1) / 2,
                                 FLINT_MAX(FLINT_MIN(end / 2, plan->stirling) - first / 2, 0), 1};
        bits += stirling_bits(plan, first + 1);
    }
    unit->cost = (double)bits;
    unit->bytes = CONSTANT_COPIES * (double)(work->width * bits) / 16;
}

static void run_constant_range(arb_ptr out, slong index, const void *data) {
    const ranges *work = data;
    osc_unit unit = {0};
    describe_constants(&unit, index, data);
    if (index > 0) {
        set_constants(out, out + unit.width, unit.place, work->width, work->stirling != NULL,
                      work->job);
    } else if (work->stirling != NULL) {
        arb_one(out);
        osc_zeta_logarithm(out + 1, work->job);
    }
}

static osc_status tabulate(osc_table *trig, osc_table *stirling, osc_series_job *job, slong last,
                           const char *name, double share) {
    const osc_series_plan *plan = job->plan;
    const ranges work = {job, range_width(job, plan->terms, CONSTANT_UNITS, CONSTANT_COPIES),
                         stirling};
    const osc_stage stage = {.count = 1 + (last + work.width - 1) / work.width,
                             .run = run_constant_range,
                             .describe = describe_constants,
                             .data = &work};
    osc_table_init(trig, plan->terms + 2, job->store);
    return osc_series_fill(trig, job, stage, name, share, 0);
}

osc_status osc_series_tabulate_constants(osc_table *trig, osc_table *stirling, osc_series_job *job,
                                         double share) {
    osc_table_init(stirling, job->plan->stirling + 1, job->store);
    return tabulate(trig, stirling, job, last_constant(job->plan), "even constants", share);
}

osc_status osc_series_tabulate_odd_trig(osc_table *trig, osc_series_job *job, double share) {
    return tabulate(trig, NULL, job, job->plan->terms + 1, "odd constants", share);
}
