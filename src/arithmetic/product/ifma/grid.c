/* The memory of a grid, and the order of the passes over it. [lemma:grid-product]
 *
 * Columns and residues are many blocks of modest size. So they share the heap's pages with the
 * balls of tables, where one large block would take fresh pages for each tile. */
#include "arithmetic/kernel/path.h"

#if OSC_X86
#include <stdint.h>

#include "arithmetic/product/ifma/grid_passes.h"

/* A pass that takes less is not worth calling a helper. */
#define SHARED_SECONDS 2e-5
#define CACHE_BYTES 12e6
/* Short columns share a block of about this size. */
#define BLOCK_BYTES ((size_t)1 << 16)

static void set_batch(osc_grid_state *state, slong first) {
    const osc_grid_shape *shape = &state->product->shape;
    const osc_ifma_field *field = state->field;
    const ulong prime = field->prime;
    const int row_levels = __builtin_ctzll((ulong)(8 * shape->width));
    const ulong rest = n_invmod((ulong)(shape->parts * shape->height), prime);
    const ulong scale = osc_field_mul(field->scales[row_levels].value, rest, prime);
    state->first_group = first;
    state->groups = FLINT_MIN(shape->batch, shape->groups - first);
    for (slong g = 0; g < state->groups; g++) {
        const ulong *lagrange = osc_lagrange(state->field_index, shape->groups, first + g);
        ulong power = 1;
        for (slong u = 0; u < shape->groups; u++) {
            state->powers[g][u] = osc_factor_of(power, prime);
            state->weights[g][u] = osc_factor_of(osc_field_mul(lagrange[u], scale, prime), prime);
            power = osc_field_mul(power, osc_node_constant(first + g, field), prime);
        }
    }
}

static void run_batch(const osc_grid_state *state, osc_crew *crew) {
    const osc_grid_product *product = state->product;
    osc_crew_run(crew, osc_bundles(product->a_count) + osc_bundles(product->b_count),
                 osc_grid_load_rows, state);
    osc_crew_run(crew, state->groups * product->shape.width, osc_grid_convolve_columns, state);
    osc_crew_run(crew, osc_bundles(product->outputs), osc_grid_unload_rows, state);
}

/* Sets `count` columns, and returns the list of their blocks, which ends in NULL. */
static char **allocate_columns(char **columns, size_t count, size_t bytes) {
    const size_t together = BLOCK_BYTES / bytes + 1;
    char **blocks = flint_calloc(count / together + 2, sizeof *blocks);
    for (size_t c = 0; c < count; c += together) {
        const size_t own = FLINT_MIN(together, count - c);
        char *block = blocks[c / together] = flint_malloc(own * bytes + OSC_LINE_BYTES);
        for (size_t i = 0; i < own; i++)
            columns[c + i] = block + (-(uintptr_t)block % OSC_LINE_BYTES) + i * bytes;
    }
    for (size_t c = 0; c < OSC_COLUMNS_AHEAD; c++)
        columns[count + c] = columns[c] + OSC_BUNDLE_BYTES;
    return blocks;
}

static void allocate_residues(slong from, slong to, const void *data) {
    const osc_grid_state *state = data;
    for (slong i = from; i < to; i++) {
        const size_t vectors = (size_t)osc_window_vectors(state->product->windows[i]);
        if (vectors > 0)
            state->residues[i] = flint_malloc(vectors * OSC_FIELDS * OSC_PACKED_BYTES);
    }
}

static void find_residues(osc_grid_state *state, osc_crew *crew) {
    const osc_grid_shape *shape = &state->product->shape;
    const size_t roots = (size_t)FLINT_MAX(shape->height, 4 * shape->width * OSC_MOST_GROUPS);
    const size_t count = (size_t)(shape->width * shape->batch);
    const size_t column_bytes = (size_t)shape->pitch * OSC_PACKED_BYTES;
    osc_scratch *room = osc_scratch_borrow(state->pool, roots * sizeof(osc_factor));
    state->columns = flint_calloc(count + OSC_COLUMNS_AHEAD, sizeof *state->columns);
    char **blocks = allocate_columns(state->columns, count, column_bytes);
    osc_scratch_note_taken(state->pool, shape->bytes);
    state->is_past_cache = (double)(count * column_bytes) > CACHE_BYTES;
    for (state->field_index = 0; state->field_index < OSC_FIELDS; state->field_index++) {
        state->field = osc_ifma_fields() + state->field_index;
        osc_modulus_init(&state->mod, state->field, room->start, roots);
        for (slong first = 0; first < shape->groups; first += shape->batch) {
            set_batch(state, first);
            run_batch(state, crew);
        }
    }
    for (char **block = blocks; *block != NULL; block++)
        flint_free(*block);
    flint_free((void *)blocks);
    flint_free((void *)state->columns);
    osc_scratch_return(state->pool, room);
}

void osc_grid_multiply(const osc_grid_product *product, osc_scratch_pool *pool) {
    const osc_grid_shape *shape = &product->shape;
    const double passes = 3.0 * OSC_FIELDS * (double)shape->groups / (double)shape->batch;
    osc_crew *crew = shape->seconds > SHARED_SECONDS * passes ? product->crew : NULL;
    char **residues = flint_calloc((size_t)product->outputs, sizeof *residues);
    osc_grid_state state = {.product = product, .residues = residues, .pool = pool};
    osc_crew_run(crew, product->outputs, allocate_residues, &state);
    find_residues(&state, crew);
    osc_crew_run(crew, product->outputs, osc_grid_deliver, &state);
    flint_free((void *)residues);
}
#endif
