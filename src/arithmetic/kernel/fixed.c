#include "arithmetic/kernel/fixed.h"

#include <math.h>
#include <string.h>

#define CACHE_LINE 64
#define SPARE_DIGITS 16
#define FEW_LIMBS 64
/* Positions stay within this, so that their weights' exponents fit a word. */
#define FARTHEST (WORD(1) << 40)

_Static_assert(FLINT_BITS == 64, "the kernels need 64-bit limbs");

void osc_fixed_init(osc_fixed *x, slong lanes) {
    *x = (osc_fixed){.lanes = lanes};
    osc_fixed_zero(x);
}

void osc_fixed_clear(osc_fixed *x) {
    flint_free(x->block);
}

void osc_fixed_zero(osc_fixed *x) {
    x->low = x->high = -FARTHEST;
}

slong osc_fixed_position(double bits) {
    return (slong)floor(bits / OSC_DIGIT_BITS);
}

slong osc_fixed_high_for(const arb_t value) {
    if (arf_is_zero(arb_midref(value)))
        return -FARTHEST;
    return osc_fixed_position((double)arf_abs_bound_lt_2exp_si(arb_midref(value))) + 1;
}

static uint64_t *digit_at(const osc_fixed *x, slong position) {
    return x->digits + (position - x->base) * x->lanes;
}

static size_t bytes_of(const osc_fixed *x, slong positions) {
    return (size_t)(positions * x->lanes) * sizeof(uint64_t);
}

/* The digit that continues a number above this one. */
static uint64_t sign_digit(uint64_t digit) {
    return (digit >> (OSC_DIGIT_BITS - 1)) * OSC_DIGIT_MASK;
}

/* Makes room for [low, high), and keeps the digits at [from, to), which lies inside. */
static void reserve(osc_fixed *x, slong low, slong high, slong from, slong to) {
    if (low >= x->base && high <= x->base + x->capacity)
        return;
    const osc_fixed old = *x;
    const slong spare = SPARE_DIGITS + (high - low) / 16;
    if (high - low + 2 * spare > x->capacity) {
        x->capacity = high - low + 4 * spare;
        x->block = flint_malloc(bytes_of(x, x->capacity) + CACHE_LINE);
        x->digits = (uint64_t *)((char *)x->block + (-(uintptr_t)x->block % CACHE_LINE));
    }
    x->base = low - (x->capacity - (high - low)) / 2;
    if (from < to)
        memmove(digit_at(x, from), digit_at(&old, from), bytes_of(x, to - from));
    if (x->block != old.block)
        flint_free(old.block);
}

int osc_fixed_fit(osc_fixed *x, slong low, slong high) {
    uint64_t signs[OSC_LANES] = {0};
    const int is_empty = x->low == x->high;
    const int drops = !is_empty && low > x->low;
    for (slong lane = 0; !is_empty && lane < x->lanes; lane++)
        signs[lane] = sign_digit(digit_at(x, x->high - 1)[lane]);
    const slong from = FLINT_MAX(low, x->low), to = FLINT_MAX(x->high, from);
    reserve(x, low, high, from, to);
    memset(digit_at(x, low), 0, bytes_of(x, from - low));
    uint64_t *digit = digit_at(x, to);
    for (slong position = to; position < high; position++)
        for (slong lane = 0; lane < x->lanes; lane++)
            *digit++ = signs[lane];
    x->low = low;
    x->high = high;
    return drops;
}

void osc_fixed_trim(osc_fixed *x) {
    for (; x->high - x->low > 1; x->high--) {
        const uint64_t *top = digit_at(x, x->high - 1), *next = top - x->lanes;
        for (slong lane = 0; lane < x->lanes; lane++)
            if (top[lane] != sign_digit(next[lane]))
                return;
    }
}

/* The 52 bits from `offset`, which may lie outside the limbs. */
static uint64_t bits_at(const ulong *limbs, slong size, slong offset) {
    const slong index = offset >> 6;
    const ulong lower = index >= 0 && index < size ? limbs[index] : 0;
    const ulong upper = index >= -1 && index + 1 < size ? limbs[index + 1] : 0;
    return (uint64_t)((((osc_u128)upper << 64) | lower) >> (offset & 63)) & OSC_DIGIT_MASK;
}

/* A negative number gets the complement of its magnitude's digits. */
OSC_INLINE void set_lane(uint64_t *digit, slong stride, slong count, const arf_t value, slong low,
                         osc_path path) {
    const ulong *limbs = NULL;
    slong size = 0, i = 0;
    if (!arf_is_zero(value))
        ARF_GET_MPN_READONLY(limbs, size, value);
    const uint64_t sign = arf_sgn(value) < 0 ? OSC_DIGIT_MASK : 0;
    slong offset = size > 0 ? low * OSC_DIGIT_BITS - fmpz_get_si(ARF_EXPREF(value)) + 64 * size : 0;
    for (; i < count && offset < 0; i++, offset += OSC_DIGIT_BITS)
        digit[i * stride] = bits_at(limbs, size, offset) ^ sign;
#if OSC_X86
    const slong vectors =
        FLINT_MIN(count - i, (64 * (size - 2) - offset) / OSC_DIGIT_BITS) / OSC_LANES;
    if (stride == 1 && path == OSC_PATH_IFMA && vectors > 0) {
        osc_digits_ifma(digit + i, (size_t)vectors, (const char *)limbs + offset / 8,
                        (unsigned)(offset % 8), sign);
        i += OSC_LANES * vectors;
        offset += OSC_LANES * vectors * OSC_DIGIT_BITS;
    }
#else
    (void)path;
#endif
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    /* Well inside the limbs, two digits are 13 bytes, and each is one load. */
    const slong pairs = FLINT_MIN(count - i, (64 * (size - 1) - offset) / OSC_DIGIT_BITS) / 2;
    const slong second = offset % 8 + OSC_DIGIT_BITS;
    for (slong pair = 0; pair < pairs; pair++, i += 2) {
        const char *bytes = (const char *)limbs + offset / 8 + 13 * pair;
        uint64_t words[2];
        memcpy(words, bytes, sizeof *words);
        memcpy(words + 1, bytes + second / 8, sizeof *words);
        digit[i * stride] = ((words[0] >> (offset % 8)) & OSC_DIGIT_MASK) ^ sign;
        digit[(i + 1) * stride] = ((words[1] >> (second % 8)) & OSC_DIGIT_MASK) ^ sign;
    }
    offset += FLINT_MAX(pairs, 0) * 2 * OSC_DIGIT_BITS;
#endif
    for (; i < count && offset < 64 * size; i++, offset += OSC_DIGIT_BITS)
        digit[i * stride] = bits_at(limbs, size, offset) ^ sign;
    for (; i < count; i++)
        digit[i * stride] = sign;
}

void osc_fixed_set(osc_fixed *x, mag_ptr error, arb_srcptr values, slong count, slong low,
                   slong high, osc_path path) {
    reserve(x, low, high, 0, 0);
    x->low = low;
    x->high = high;
    if (count < x->lanes)
        memset(digit_at(x, low), 0, bytes_of(x, high - low));
    for (slong lane = 0; lane < x->lanes; lane++)
        mag_zero(error + lane);
    for (slong lane = 0; lane < count; lane++) {
        const arf_struct *mid = arb_midref(values + lane);
        if (x->lanes == 1) /* with a constant stride, the loops vectorise */
            set_lane(digit_at(x, low), 1, high - low, mid, low, path);
        else
            set_lane(digit_at(x, low) + lane, x->lanes, high - low, mid, low, path);
        mag_set(error + lane, arb_radref(values + lane));
        if (arf_sgn(mid) < 0 || !arf_is_int_2exp_si(mid, low * OSC_DIGIT_BITS))
            osc_fixed_add_weight(error + lane, 1, low);
    }
}

void osc_fixed_get(arb_t value, const osc_fixed *x, slong lane, const mag_t error) {
    arb_zero(value);
    mag_set(arb_radref(value), error);
    if (x->low == x->high)
        return;
    const uint64_t sign = sign_digit(digit_at(x, x->high - 1)[lane]);
    const slong size = (x->high - x->low) * OSC_DIGIT_BITS / 64 + 1;
    ulong few[FEW_LIMBS],
        *limbs = size <= FEW_LIMBS ? few : flint_malloc((size_t)size * sizeof *limbs);
    ulong *limb = limbs;
    osc_u128 pending = 0;
    int filled = 0;
    for (slong position = x->low; position < x->high; position++) {
        pending |= (osc_u128)(digit_at(x, position)[lane] ^ sign) << filled;
        if ((filled += OSC_DIGIT_BITS) >= 64) {
            *limb++ = (ulong)pending;
            pending >>= 64;
            filled -= 64;
        }
    }
    *limb = (ulong)pending;
    if (sign != 0) /* the top limb is not full, so nothing is carried out of it */
        mpn_add_1(limbs, limbs, size, 1);
    mpz_t view;
    arf_set_mpz(arb_midref(value), mpz_roinit_n(view, limbs, sign != 0 ? -size : size));
    arf_mul_2exp_si(arb_midref(value), arb_midref(value), x->low * OSC_DIGIT_BITS);
    if (limbs != few)
        flint_free(limbs);
}

void osc_fixed_add_weight(mag_ptr error, slong count, slong position) {
    for (slong i = 0; i < count; i++)
        mag_add_ui_2exp_si(error + i, error + i, 1, position * OSC_DIGIT_BITS);
}

slong osc_fixed_growth(const osc_pass *pass) {
    slong bits = OSC_DIGIT_BITS - 1;
    for (int step = 0; step < pass->steps; step++) {
        uint64_t all = 1;
        for (int lane = 0; lane < OSC_LANES; lane++)
            all |= pass->multiplier[step][lane];
        bits += 64 - __builtin_clzll(all);
    }
    return bits / OSC_DIGIT_BITS;
}

void osc_fixed_run(osc_fixed *panel, osc_fixed *feeds, osc_pass *pass, osc_path path) {
    pass->y = digit_at(panel, panel->low);
    pass->count = (size_t)(panel->high - panel->low);
    for (int step = 0; step < pass->steps; step++)
        pass->feed[step] = digit_at(feeds + step, panel->low);
    osc_pass_run(pass, path);
    osc_fixed_trim(panel);
}
