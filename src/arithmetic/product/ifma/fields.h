/* The four prime fields of the transforms on IFMA. [lemma:lazy-transform] */
#ifndef OSC_IFMA_FIELDS_H
#define OSC_IFMA_FIELDS_H

#include "arithmetic/product/ifma/modular.h"

#define OSC_FIELDS 4
#define OSC_ROOT_ORDER_BITS 26
#define OSC_KEPT_ROOTS 512
#define OSC_MOST_GROUPS 8

typedef struct {
    _Alignas(64) osc_factor roots[OSC_KEPT_ROOTS];
    osc_factor undoing[12]; /* from [7] down, as in osc_modulus; the rest is room for loads */
    ulong prime;
    osc_factor primitive[OSC_ROOT_ORDER_BITS - 1]; /* r_k, of order 2^(k+2) */
    ulong odd_root[OSC_MOST_GROUPS];               /* [K] has order K, for odd K */
    /* [k] is 2^(52-k) over the product of the other primes. It takes the result of a convolution of
     * length 2^k to what osc_write_digits needs. */
    osc_factor scales[OSC_ROOT_ORDER_BITS];
} osc_ifma_field;

const osc_ifma_field *osc_ifma_fields(void);

static inline ulong osc_field_mul(ulong x, ulong y, ulong prime) {
    return (ulong)((osc_u128)x * y % prime);
}

/* For a value below the prime. */
static inline osc_factor osc_factor_of(ulong value, ulong prime) {
    return (osc_factor){value, (ulong)(((osc_u128)value << OSC_WORD_BITS) / prime)};
}

/* The r of the modulus y^n - r of a node below OSC_KEPT_ROOTS: the square of roots[node]. */
static inline ulong osc_node_constant(slong node, const osc_ifma_field *field) {
    const ulong root = field->roots[node / 2].value;
    return node % 2 == 0 ? root : field->prime - root;
}

/* The field's arithmetic with `count` roots, a power of two. `room` is on a cache line, and holds
 * them if there are more than OSC_KEPT_ROOTS. */
void osc_modulus_init(osc_modulus *mod, const osc_ifma_field *field, osc_factor *room,
                      size_t count);

#endif
