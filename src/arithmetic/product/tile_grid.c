/* The integers of a tile, on a grid. Its columns are so short that coefficients below the tolerance
 * wrap around onto the outputs. [lemma:tile-grid] */
#include <math.h>

#include "arithmetic/product/cut.h"
#include "arithmetic/product/ifma/grid.h"
#include "base/core/error_term.h"

#if OSC_X86
#define FEWEST_ROWS 4
#define FEWEST_BITS 4000
/* The sizes of the product are found for about this many blocks of coefficients. */
#define BLOCKS 160
/* A grid may take this much more than its planner guessed. */
#define BYTES_MARGIN 1.05

/* Coefficients are counted from the first that the factors reach. */
typedef struct {
    const osc_cut_tile *cut;
    slong base, length; /* the first coefficient, and how many there are */
    osc_grid_row *rows; /* of a, and then of b */
    slong *sizes;       /* coefficient k is below 2^sizes[k] in size */
    osc_grid_window *windows;
    osc_grid_product product;
} grid_tile;

static void list_rows(osc_grid_row *rows, const osc_cut_factor *f, slong slope) {
    for (slong i = 0; i < f->count; i++) {
        const arf_struct *mid = arb_midref(osc_element(f->sequence, f->from + i));
        osc_grid_row *row = rows + i;
        *row = (osc_grid_row){0};
        if (arf_is_zero(mid))
            continue;
        const slong bits = fmpz_get_si(ARF_EXPREF(mid)) - f->unit - slope * (f->from + i);
        ARF_GET_MPN_READONLY(row->limbs, row->size, mid);
        row->shift = FLINT_BITS * row->size - bits;
        row->bits = FLINT_MAX(bits, 0);
        row->is_negative = arf_sgn(mid) < 0;
    }
}

/* Returns the count of blocks. */
static slong block_sizes(slong *sizes, const osc_grid_row *rows, slong count, slong block) {
    for (slong i = 0; i < count; i++)
        sizes[i / block] = FLINT_MAX(i % block == 0 ? 0 : sizes[i / block], rows[i].bits);
    return (count + block - 1) / block;
}

static void bound_sizes(grid_tile *work) {
    const slong a_count = work->cut->a.count, b_count = work->cut->b.count;
    const slong block = (a_count + b_count) / BLOCKS + 1;
    const slong carry_bits = (slong)FLINT_BIT_COUNT((ulong)FLINT_MIN(a_count, b_count));
    slong a[BLOCKS + 1], b[BLOCKS + 1], sums[BLOCKS + 2] = {0};
    const slong a_blocks = block_sizes(a, work->rows, a_count, block);
    const slong b_blocks = block_sizes(b, work->rows + a_count, b_count, block);
    for (slong i = 0; i < a_blocks; i++)
        for (slong j = 0; j < b_blocks; j++)
            sums[i + j] = FLINT_MAX(sums[i + j], a[i] + b[j]);
    for (slong k = 0; k < work->length; k++)
        work->sizes[k] = carry_bits + FLINT_MAX(sums[k / block], sums[FLINT_MAX(k / block - 1, 0)]);
}

/* The bits of coefficient k that its output can do without. */
static slong spare_bits(const grid_tile *work, slong k) {
    return (slong)floor(osc_cut_tolerance(work->cut, work->base + k)) -
           osc_cut_unit(work->cut, work->base + k);
}

/* The shortest column that brings onto each output only what that can do without. */
static slong least_cyclic(const grid_tile *work, slong from, slong to) {
    slong spare = WORD_MAX, end = work->length;
    for (slong k = from; k < to; k++)
        spare = FLINT_MIN(spare, spare_bits(work, k));
    while (end > to && work->sizes[end - 1] <= spare)
        end--;
    return FLINT_MAX(to, end - from);
}

/* Outputs that are within their tolerance of zero get no window. A row must hold the others, and
 * whatever may wrap onto them. */
static void choose_windows(grid_tile *work, osc_grid_needs *needs, slong from) {
    slong wrapped = 0;
    for (slong k = from + needs->cyclic; k < work->length; k++)
        wrapped = FLINT_MAX(wrapped, work->sizes[k]);
    for (slong i = 0; i < needs->outputs; i++) {
        const slong spare = spare_bits(work, from + i), size = work->sizes[from + i];
        osc_grid_window *window = work->windows + i;
        window->low = FLINT_MAX(spare - OSC_GRID_CUT_BITS, 0) / OSC_GRID_VECTOR_BITS;
        window->high = size > spare ? osc_grid_vectors(FLINT_MAX(size, wrapped) + 3) : window->low;
        needs->residues += (double)(window->high - window->low);
        if (size > spare)
            needs->vectors = FLINT_MAX(needs->vectors, window->high);
    }
    for (slong i = 0; i < work->cut->a.count + work->cut->b.count; i++) {
        needs->vectors = FLINT_MAX(needs->vectors, osc_grid_vectors(work->rows[i].bits));
        needs->inputs += (double)osc_grid_vectors(work->rows[i].bits);
    }
}

static void add_error(const grid_tile *work, slong k, slong bits) {
    const osc_cut_tile *cut = work->cut;
    mag_ptr radius = arb_radref(cut->out + (work->base + k - cut->from) * cut->stride);
    mag_add_ui_2exp_si(radius, radius, 1, bits + osc_cut_unit(cut, work->base + k));
}

static void add_errors(const grid_tile *work) {
    const osc_grid_product *product = &work->product;
    const slong cyclic = product->shape.parts * product->shape.height;
    for (slong i = 0, k = product->from; work->base + k < work->cut->to; i++, k++) {
        const osc_grid_window *window = work->windows + i;
        if (i >= product->outputs || window->low == window->high) {
            OSC_ERROR_TERM(add_error(work, k, work->sizes[k]));
            continue;
        }
        if (k + cyclic < work->length)
            OSC_ERROR_TERM(add_error(work, k, work->sizes[k + cyclic]));
        if (window->low > 0)
            OSC_ERROR_TERM(
                add_error(work, k, OSC_GRID_CUT_BITS + window->low * OSC_GRID_VECTOR_BITS));
    }
}

static void deliver(slong index, const mpz_t value, const void *data) {
    const grid_tile *work = data;
    const slong k = work->cut->from + index;
    arb_t term;
    arb_init(term);
    arf_set_mpz(arb_midref(term), value);
    arb_mul_2exp_si(term, term,
                    osc_cut_unit(work->cut, k) + work->windows[index].low * OSC_GRID_VECTOR_BITS);
    osc_cut_add(work->cut, k, term);
    arb_clear(term);
}

/* Returns zero if the product is past the limits of a grid. */
static int plan_grid(grid_tile *work) {
    const osc_cut_tile *cut = work->cut;
    const slong from = cut->from - work->base;
    slong to = cut->to - work->base;
    while (to > from + 1 && work->sizes[to - 1] <= spare_bits(work, to - 1))
        to--;
    osc_grid_needs needs = {.a_count = FLINT_MIN(cut->a.count, to),
                            .b_count = FLINT_MIN(cut->b.count, to),
                            .outputs = to - from,
                            .cyclic = least_cyclic(work, from, to),
                            .vectors = 1,
                            .bytes = BYTES_MARGIN * cut->tile->bytes};
    choose_windows(work, &needs, from);
    work->product = (osc_grid_product){.a = work->rows,
                                       .b = work->rows + cut->a.count,
                                       .windows = work->windows,
                                       .a_count = needs.a_count,
                                       .b_count = needs.b_count,
                                       .from = from,
                                       .outputs = needs.outputs,
                                       .deliver = deliver,
                                       .data = work,
                                       .crew = cut->tile->product->tools->crew};
    return osc_grid_shape_for(&work->product.shape, &needs);
}

int osc_cut_add_by_grid(const osc_cut_tile *cut, double seconds) {
    const osc_cut_factor *a = &cut->a, *b = &cut->b;
    const osc_product_tools *tools = cut->tile->product->tools;
    if (tools->path != OSC_PATH_IFMA ||
        (isfinite(seconds) && (FLINT_MIN(a->count, b->count) < FEWEST_ROWS ||
                               a->top - a->unit + b->top - b->unit < FEWEST_BITS)))
        return 0;
    grid_tile work = {.cut = cut, .base = a->from + b->from, .length = a->count + b->count - 1};
    work.rows = flint_malloc((size_t)(work.length + 1) * sizeof *work.rows);
    work.sizes = flint_malloc((size_t)work.length * sizeof *work.sizes);
    work.windows = flint_malloc((size_t)(cut->to - cut->from) * sizeof *work.windows);
    list_rows(work.rows, a, cut->tile->slope);
    list_rows(work.rows + a->count, b, cut->tile->slope);
    bound_sizes(&work);
    const int is_chosen = plan_grid(&work) && work.product.shape.seconds <= seconds;
    if (is_chosen) {
        add_errors(&work);
        osc_grid_multiply(&work.product, tools->pool);
    }
    flint_free(work.rows);
    flint_free(work.sizes);
    flint_free(work.windows);
    return is_chosen;
}
#else
int osc_cut_add_by_grid(const osc_cut_tile *cut, double seconds) {
    (void)cut, (void)seconds;
    return 0;
}
#endif
