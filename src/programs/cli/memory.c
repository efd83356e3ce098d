/* FLINT and GMP abort when memory runs out. These allocators exit with a message instead. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "files.h"
#include "frame.h"

#define ADVICE "out of memory; try fewer digits, fewer threads or a smaller --memory"
#define FIRST_BLOCKS 4096

static struct { int descriptor, rank; } follower;

void cli_report_exhaustion(int descriptor, int rank) {
    follower.descriptor = descriptor;
    follower.rank = rank;
}

static void *checked(void *block, size_t size) {
    if (block != NULL || size == 0)
        return block;
    if (follower.rank != 0) {
        char message[sizeof ADVICE + 64];
        snprintf(message, sizeof message, "oscball: rank %d is " ADVICE "\n", follower.rank);
        cli_write_descriptor(follower.descriptor, message, NULL);
    }
    _exit(cli_error(OSC_RESOURCE, ADVICE));
}

static void *allocate(size_t size) {
    return checked(malloc(size), size);
}

static void *allocate_zeros(size_t count, size_t size) {
    return checked(calloc(count, size), FLINT_MIN(count, size));
}

static void *reallocate(void *block, size_t size) {
    return checked(realloc(block, size), size);
}

/* FLINT begins by giving two limbs each to a pool of about 4,000 integers, which through malloc is
 * a tenth of the work of a short job. Those limbs alone come from here, and are never reused. */
static struct {
    ulong blocks[FIRST_BLOCKS][2];
    int left; /* 0 once the pool is made */
} first;

static int is_first(const void *block) {
    return (uintptr_t)block - (uintptr_t)first.blocks < sizeof first.blocks;
}

static void *allocate_limbs(size_t size) {
    return first.left > 0 && size <= sizeof *first.blocks ? first.blocks[--first.left]
                                                          : allocate(size);
}

static void *reallocate_limbs(void *block, size_t old_size, size_t size) {
    return is_first(block) ? memcpy(allocate(size), block, FLINT_MIN(old_size, size))
                           : reallocate(block, size);
}

static void free_limbs(void *block, size_t size) {
    (void)size;
    if (!is_first(block))
        free(block);
}

static void make_pool_of_integers(void) {
    fmpz_t large;
    first.left = FIRST_BLOCKS;
    fmpz_init_set_ui(large, UWORD_MAX);
    fmpz_clear(large);
    first.left = 0;
}

void cli_guard_memory(void) {
    osc_machine_tune_allocator();
    mp_set_memory_functions(allocate_limbs, reallocate_limbs, free_limbs);
    __flint_set_memory_functions(allocate, allocate_zeros, reallocate, free);
    make_pool_of_integers();
}
