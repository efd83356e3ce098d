/* Lagrange's polynomials on the nodes of a grid's rows. [lemma:grid-product] */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include <pthread.h>

#include "arithmetic/product/ifma/grid_passes.h"

typedef ulong lagrange_table[OSC_MOST_GROUPS][OSC_MOST_GROUPS][OSC_MOST_GROUPS];

static lagrange_table tables[OSC_FIELDS];

/* Takes in one more point at a time: the older polynomials gain a zero there. */
static void fill_field(lagrange_table table, const osc_ifma_field *field) {
    const ulong prime = field->prime;
    ulong vanishing[OSC_MOST_GROUPS + 1] = {1};
    for (int last = 0; last < OSC_MOST_GROUPS; last++) {
        const ulong point = osc_node_constant(last, field);
        ulong weight = 1;
        for (int t = 0; t < last; t++) {
            const ulong *before = table[last - 1][t];
            const ulong scale =
                n_invmod(n_submod(osc_node_constant(t, field), point, prime), prime);
            for (int u = 0; u <= last; u++) {
                const ulong term = n_submod(u > 0 ? before[u - 1] : 0,
                                            osc_field_mul(before[u], point, prime), prime);
                table[last][t][u] = osc_field_mul(term, scale, prime);
            }
            weight = osc_field_mul(weight, prime - scale, prime);
        }
        for (int u = 0; u <= last; u++)
            table[last][last][u] = osc_field_mul(vanishing[u], weight, prime);
        for (int u = last + 1; u >= 0; u--)
            vanishing[u] = n_submod(u > 0 ? vanishing[u - 1] : 0,
                                    osc_field_mul(vanishing[u], point, prime), prime);
    }
}

static void fill_tables(void) {
    for (int index = 0; index < OSC_FIELDS; index++)
        fill_field(tables[index], osc_ifma_fields() + index);
}

const ulong *osc_lagrange(slong field, slong groups, slong node) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_tables);
    return tables[field][groups - 1][node];
}
#endif
