#include "arithmetic/product/ifma/grid_shape.h"

#include <math.h>

#define LEAST_HEIGHT 16
#define MOST_GROUPS 8
#define LONGEST_SIDE (WORD(1) << 20)
/* Products of two digits in one sum. */
#define MOST_PAIRS 1.3e8
#define VECTOR_BYTES 48.0

static slong round_up(slong count, slong multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

/* The nanoseconds for one vector of a column, and of a row, in one field. */
static double column_time(slong parts, slong height) {
    return 0.95 * log2((double)height) + 4 + (parts > 1 ? 1.5 + 0.6 * (double)parts : 0);
}

static double row_time(slong width) {
    return 0.5 * log2((double)(8 * width)) + 4;
}

/* Each batch reads the factors again, and adds to the residues. */
static double batch_time(const osc_grid_shape *shape, const osc_grid_needs *needs) {
    const double batches = ceil((double)shape->groups / (double)shape->batch);
    return batches * (4.5 * needs->inputs + 3 * needs->residues) +
           0.7 * (double)shape->groups * (needs->inputs + needs->residues);
}

static double choose_column(osc_grid_shape *shape, slong cyclic) {
    double best = INFINITY;
    for (slong parts = 1; parts < MOST_GROUPS; parts += 2) {
        slong height = LEAST_HEIGHT;
        while (parts * height < cyclic)
            height *= 2;
        const double time = (double)(parts * height) * column_time(parts, height);
        if (time < best) {
            best = time;
            shape->parts = parts;
            shape->height = height;
        }
    }
    return best;
}

static void choose_row(osc_grid_shape *shape, slong vectors, double grid_bytes) {
    for (shape->width = 2; MOST_GROUPS * shape->width < vectors;)
        shape->width *= 2;
    shape->groups = round_up(vectors, shape->width) / shape->width;
    const slong fitting = (slong)fmin(
        grid_bytes / (VECTOR_BYTES * (double)(shape->pitch * shape->width)), MOST_GROUPS);
    const slong batches = round_up(shape->groups, FLINT_MAX(fitting, 1)) / FLINT_MAX(fitting, 1);
    shape->batch = round_up(shape->groups, batches) / batches;
    for (; shape->groups % 2 == 0 && shape->batch % 2 == 0; shape->width *= 2) {
        shape->groups /= 2;
        shape->batch /= 2;
    }
}

int osc_grid_shape_for(osc_grid_shape *shape, const osc_grid_needs *needs) {
    const slong inputs = round_up(needs->a_count, 8) + round_up(needs->b_count, 8);
    const slong outputs = round_up(needs->outputs, 8);
    const double residue_bytes = 4 * VECTOR_BYTES * needs->residues;
    shape->pitch = FLINT_MAX(inputs, outputs) | 8; /* or the rows would share few sets of a cache */
    const double column = choose_column(shape, needs->cyclic);
    choose_row(shape, needs->vectors, needs->bytes - residue_bytes);

    const double row = (double)(shape->groups * shape->width);
    const double grid_bytes = VECTOR_BYTES * (double)(shape->pitch * shape->width * shape->batch);
    shape->bytes = residue_bytes + grid_bytes;
    shape->seconds =
        1e-9 *
        (4 * row * (column + (double)(inputs + outputs) * row_time(shape->width)) +
         4 * batch_time(shape, needs) + 40 * needs->residues + 200 * (double)needs->outputs + 5000);
    const double pairs =
        (double)FLINT_MIN(needs->a_count, needs->b_count) * 8 * (double)needs->vectors;
    return pairs <= MOST_PAIRS && FLINT_MAX(needs->cyclic, needs->vectors) <= LONGEST_SIDE;
}
