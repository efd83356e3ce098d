#include "arithmetic/product/fft/roots.h"

#include <pthread.h>
#include <stdatomic.h>

#define FRACTION_BITS 62
#define LENGTHS 19

_Static_assert(OSC_FFT_FEWEST_POINTS << (LENGTHS / 2) == OSC_FFT_MOST_POINTS, "two to an octave");

/* All tables, shortest first. The pages of those that are never used cost nothing. */
static _Alignas(64) double tables[7 * OSC_FFT_MOST_POINTS];

/* A root of unity in fixed point, each part within one unit. */
typedef struct {
    slong real, imaginary;
} fixed_root;

/* Root t of the `order` is coarse[t / split] fine[t % split]. */
typedef struct {
    size_t order, split;
    fixed_root *coarse, *fine;
} circle;

static slong nearest_unit(const arb_t part) {
    arf_t scaled;
    arf_init(scaled);
    arf_mul_2exp_si(scaled, arb_midref(part), FRACTION_BITS);
    const slong units = arf_get_si(scaled, ARF_RND_NEAR);
    arf_clear(scaled);
    return units;
}

static int is_within_half_a_unit(const acb_t root) {
    return mag_cmp_2exp_si(arb_radref(acb_realref(root)), -FRACTION_BITS - 1) <= 0 &&
           mag_cmp_2exp_si(arb_radref(acb_imagref(root)), -FRACTION_BITS - 1) <= 0;
}

/* Sets out[t] to root t * step of the order, for t < count. */
static void list_roots(fixed_root *out, size_t count, size_t step, size_t order) {
    acb_ptr powers = _acb_vec_init((slong)count + 1), root = powers + count;
    for (slong prec = 120, done = 0; done < (slong)count; prec *= 2) {
        acb_set_ui(root, 2 * step);
        acb_div_ui(root, root, order, prec);
        acb_exp_pi_i(root, root, prec);
        _acb_vec_set_powers(powers, root, (slong)count, prec);
        for (; done < (slong)count && is_within_half_a_unit(powers + done); done++)
            out[done] = (fixed_root){nearest_unit(acb_realref(powers + done)),
                                     nearest_unit(acb_imagref(powers + done))};
    }
    _acb_vec_clear(powers, (slong)count + 1);
}

/* a b + c d. */
static double dot(slong a, slong b, slong c, slong d) {
    __extension__ const __int128 sum = (__int128)a * b + (__int128)c * d;
    return (double)(slong)(sum >> FRACTION_BITS) / (double)(WORD(1) << FRACTION_BITS);
}

/* The node's modulus is x^size - c, where c is root `exponent` of the circle. */
static void fill_node(double *table, const circle *roots, size_t size, size_t nodes, size_t index,
                      size_t exponent) {
    const size_t radix = osc_fft_radix(size), z = exponent / radix, step = size == 4 ? 4 : 1;
    double *entry = table + osc_fft_entry(nodes, index - index % step, radix) + index % step;
    for (size_t power = 1; power < radix; power++, entry += 2 * step) {
        const fixed_root x = roots->coarse[power * z / roots->split];
        const fixed_root y = roots->fine[power * z % roots->split];
        entry[0] = dot(x.real, y.real, -x.imaginary, y.imaginary);
        entry[step] = dot(x.real, y.imaginary, x.imaginary, y.real);
    }
    for (size_t j = 0; size > 4 && j < radix; j++)
        fill_node(table, roots, size / radix, nodes * radix, index * radix + j,
                  z + j * (roots->order / radix));
}

static void fill_table(double *table, size_t points) {
    circle roots = {.order = 4 * points, .split = (size_t)1 << (FLINT_BIT_COUNT(4 * points) / 2)};
    const size_t coarse_count = roots.order / roots.split;
    roots.fine = flint_malloc((roots.split + coarse_count) * sizeof *roots.fine);
    roots.coarse = roots.fine + roots.split;
    list_roots(roots.fine, roots.split, 1, roots.order);
    list_roots(roots.coarse, coarse_count, roots.split, roots.order);
    fill_node(table, &roots, points, 1, 0, points);
    flint_free(roots.fine);
}

const double *osc_fft_roots(size_t points) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static atomic_int is_filled[LENGTHS];
    double *table = tables;
    atomic_int *flag = is_filled;
    for (size_t shorter = OSC_FFT_FEWEST_POINTS; shorter < points; flag++) {
        table += 2 * shorter;
        shorter = osc_fft_longer(shorter);
    }
    if (!atomic_load(flag)) {
        pthread_mutex_lock(&lock);
        if (!atomic_load(flag))
            fill_table(table, points);
        atomic_store(flag, 1);
        pthread_mutex_unlock(&lock);
    }
    return table;
}
