/* The values of m are taken in blocks. The powers j^-m at the top of a block are balls, and the
 * others follow from them exactly, in fixed point. [lemma:power-sums] */
#include "constants/series/power_sums.h"

#include <math.h>

#include "base/core/error_term.h"
#include "constants/series/bound.h"

#define GUARD WORD(32)
#define BLOCK WORD(16)

/* The powers j^-m of the odd j, from 1 on. */
typedef struct {
    arb_ptr powers;
    slong capacity, count, m;
    const osc_multiplier *multiplier;
} power_list;

/* The values m = top - 2 s, for s < steps. */
typedef struct {
    slong top, steps;
    slong terms, limbs; /* of each sum, and of its fraction */
} block;

static slong terms_for(slong m, slong bits) {
    return (slong)(exp2(((double)bits - log2((double)m)) / (double)(m - 1)) / 2) + 1;
}

static block plan_block(slong from, slong steps, const slong *bits) {
    block b = {from + 2 * (steps - 1), steps, 1, 0};
    for (slong i = 0; i < steps; i++)
        b.terms = FLINT_MAX(b.terms, terms_for(from + 2 * i, bits[2 * i]));
    for (slong i = 0; i < steps; i++) {
        const double lost = (double)(b.top - from - 2 * i) * log2(2 * (double)b.terms);
        b.limbs = FLINT_MAX(b.limbs, (bits[2 * i] + (slong)lost + GUARD) / FLINT_BITS + 1);
    }
    return b;
}

/* The list has the earlier powers at this m, and with more bits. */
static void find_power(const power_list *list, slong index, slong m, slong prec) {
    arb_ptr power = list->powers + index;
    const slong j = 2 * index + 1;
    for (slong factor = 3; factor * factor <= j; factor += 2)
        if (j % factor == 0) {
            osc_multiplier_mul(power, list->powers + factor / 2, list->powers + j / factor / 2,
                               prec, list->multiplier);
            return;
        }
    arb_t divisor;
    arb_init(divisor);
    arb_one(power);
    osc_multiplier_pow_ui(divisor, (ulong)j, (ulong)m, prec, list->multiplier);
    osc_multiplier_divide(power, 1, divisor, prec, list->multiplier);
    arb_clear(divisor);
}

/* Takes a power to the top of a block. It is found anew if it has too few bits. */
static void move_power(const power_list *list, slong index, const block *b) {
    arb_ptr power = list->powers + index;
    const ulong j = 2 * (ulong)index + 1;
    const double size = (double)b->top * log2((double)j);
    const slong prec = (slong)fmax((double)(FLINT_BITS * b->limbs) - size, 2);
    if (index >= list->count || arb_rel_accuracy_bits(power) < prec) {
        find_power(list, index, b->top, prec + 4 * GUARD);
        return;
    }
    fmpz_t ratio;
    fmpz_init_set_ui(ratio, j);
    fmpz_pow_ui(ratio, ratio, (ulong)FLINT_ABS(b->top - list->m));
    (b->top < list->m ? arb_mul_fmpz : arb_div_fmpz)(power, power, ratio, prec + 4 * GUARD);
    fmpz_clear(ratio);
}

/* Sets `limbs`, and returns their count, for a power that is cut towards zero. */
static slong to_fixed(ulong *limbs, mag_t error, const arb_t power, slong fraction_limbs) {
    fmpz_t integer;
    fmpz_init(integer);
    arf_get_fmpz_fixed_si(integer, arb_midref(power), -FLINT_BITS * fraction_limbs);
    fmpz_abs(integer, integer);
    const slong size = FLINT_MAX((slong)fmpz_size(integer), 1);
    fmpz_get_ui_array(limbs, size, integer);
    mag_set(error, arb_radref(power));
    OSC_ERROR_TERM(mag_add_ui_2exp_si(error, error, 1, -FLINT_BITS * fraction_limbs));
    fmpz_clear(integer);
    return size;
}

/* Adds the terms of one j to `sums`, which are `room` limbs apart, and their errors to `errors`. */
static void add_terms(ulong *sums, mag_ptr errors, slong room, const power_list *list, slong index,
                      const block *b) {
    const ulong j = 2 * (ulong)index + 1;
    ulong *term = sums + b->steps * room;
    mag_t error;
    mag_init(error);
    slong size = to_fixed(term, error, list->powers + index, b->limbs);
    for (slong s = 0; s < b->steps; s++, sums += room) {
        if (s > 0) {
            term[size] = mpn_mul_1(term, term, size, j * j);
            size += term[size] != 0;
            mag_mul_ui(error, error, j * j);
        }
        (b->top % 2 == 1 && index % 2 == 1 ? mpn_sub : mpn_add)(sums, sums, room, term, size);
        mag_add(errors + s, errors + s, error);
    }
    mag_clear(error);
}

static void sum_block(arb_ptr out, power_list *list, const block *b) {
    const slong room = b->limbs + b->steps + 1;
    ulong *sums = flint_calloc((size_t)((b->steps + 1) * room), sizeof *sums);
    mag_ptr errors = _mag_vec_init(b->steps);
    if (b->terms > list->capacity) {
        _arb_vec_clear(list->powers, list->capacity);
        *list = (power_list){_arb_vec_init(2 * b->terms), 2 * b->terms, 0, 0, list->multiplier};
    }
    for (slong index = 0; index < b->terms; index++) {
        move_power(list, index, b);
        add_terms(sums, errors, room, list, index, b);
    }
    list->count = b->terms;
    list->m = b->top;
    for (slong s = 0; s < b->steps; s++) {
        arb_ptr value = out + 2 * (b->steps - 1 - s);
        mpz_t view;
        arf_set_mpz(arb_midref(value), mpz_roinit_n(view, sums + s * room, room));
        arf_mul_2exp_si(arb_midref(value), arb_midref(value), -FLINT_BITS * b->limbs);
        osc_dirichlet_tail_bound(arb_radref(value), b->top - 2 * s, 2 * b->terms - 1);
        OSC_ERROR_TERM(arb_add_error_mag(value, errors + s));
    }
    _mag_vec_clear(errors, b->steps);
    flint_free(sums);
}

/* The blocks go from the end that needs more bits, so that the powers can be kept. */
void osc_power_sums(arb_ptr out, slong from, slong count, const slong *bits,
                    const osc_multiplier *multiplier) {
    slong wanted = 0;
    while (wanted < count && bits[2 * wanted] > 0)
        wanted++;
    power_list list = {_arb_vec_init(1), 1, 0, 0, multiplier};
    const slong blocks = (wanted + BLOCK - 1) / BLOCK;
    for (slong i = 0; i < blocks; i++) {
        const slong first = BLOCK * (bits[0] < bits[2 * (wanted - 1)] ? blocks - 1 - i : i);
        const block b =
            plan_block(from + 2 * first, FLINT_MIN(BLOCK, wanted - first), bits + 2 * first);
        sum_block(out + 2 * first, &list, &b);
    }
    _arb_vec_clear(list.powers, list.capacity);
}
