/* The row kernel: steps y <- c y + x on eight long numbers at once, exactly. [lemma:row-pass] */
#ifndef OSC_KERNEL_PASS_H
#define OSC_KERNEL_PASS_H

#include <stddef.h>
#include <stdint.h>

#include "arithmetic/kernel/path.h"

#define OSC_LANES 8
#define OSC_PASS_STEPS 8
#define OSC_DIGIT_BITS 52
#define OSC_UPCOMING_BYTES 7
#define OSC_DIGIT_MASK ((UINT64_C(1) << OSC_DIGIT_BITS) - 1)

/* Numbers have `count` digits, lowest first, and wrap around past them. */
typedef struct {
    uint64_t *y; /* digit i of lane l is y[OSC_LANES * i + l] */
    size_t count;
    int steps; /* 1 or OSC_PASS_STEPS */

    /* If zero, x is the step's feed in every lane. Otherwise x is the lane below, the feed stands
     * below lane 0, and the step replaces the feed by the last lane as it was. */
    int shifts;
    uint64_t *feed[OSC_PASS_STEPS];
    uint64_t multiplier[OSC_PASS_STEPS][OSC_LANES]; /* each below 2^OSC_DIGIT_BITS */

    /* NULL, or OSC_PASS_STEPS places to bring into the cache meanwhile, which may repeat: each has
     * OSC_UPCOMING_BYTES for a digit. */
    const char *const *upcoming;
} osc_pass;

void osc_pass_run(const osc_pass *pass, osc_path path);

#define OSC_FMA_MULTIPLIER_BITS 50

/* The vector kernels. That of AVX2 needs multipliers below 2^32 unless it `is_wide`. That of FMA
 * needs OSC_PASS_STEPS steps, and multipliers below 2^OSC_FMA_MULTIPLIER_BITS. */
void osc_pass_avx2(const osc_pass *pass, int is_wide);
void osc_pass_fma(const osc_pass *pass);
void osc_pass_ifma(const osc_pass *pass);

/* Sets 8 `vectors` digits to those of a string of bits, from its bit `shift` < 8 on, each xor
 * `flip`. It reads 52 `vectors` + 12 bytes. */
void osc_digits_ifma(uint64_t *digits, size_t vectors, const char *bytes, unsigned shift,
                     uint64_t flip);

#endif
