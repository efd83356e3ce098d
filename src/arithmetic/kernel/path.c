#include "arithmetic/kernel/path.h"

#include <stdlib.h>
#include <string.h>

/* The C library has asked the processor already. The compiler's own test would ask again as the
 * program starts, which is slow in a virtual machine. */
#if OSC_X86 && __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>
#define HAS(library_name, compiler_name) CPU_FEATURE_ACTIVE(library_name)
#elif OSC_X86
#define HAS(library_name, compiler_name) __builtin_cpu_supports(compiler_name)
#else
#define HAS(library_name, compiler_name) 0
#endif

const char *osc_path_name(osc_path path) {
    static const char *const names[] = {"portable", "avx2", "ifma"};
    return names[path];
}

static osc_path processor_path(void) {
    if (!HAS(AVX2, "avx2") || !HAS(FMA, "fma"))
        return OSC_PATH_PORTABLE;
    if (HAS(AVX512_IFMA, "avx512ifma") && HAS(AVX512_VBMI, "avx512vbmi") &&
        HAS(AVX512BW, "avx512bw"))
        return OSC_PATH_IFMA;
    return OSC_PATH_AVX2;
}

int osc_has_vbmi2(void) {
    return HAS(AVX512_VBMI2, "avx512vbmi2");
}

osc_path osc_best_path(void) {
    const osc_path best = processor_path();
    const char *wanted = getenv("OSCBALL_KERNEL");
    for (osc_path path = OSC_PATH_PORTABLE; wanted != NULL && path < best; path++)
        if (strcmp(wanted, osc_path_name(path)) == 0)
            return path;
    return best;
}
