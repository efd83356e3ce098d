/* The instruction sets that the kernels can use. All give the same bits. */
#ifndef OSC_KERNEL_PATH_H
#define OSC_KERNEL_PATH_H

#if defined(__x86_64__) && defined(__GNUC__)
#define OSC_X86 1
#define OSC_TARGET_AVX2 __attribute__((target("avx2,fma")))
#define OSC_TARGET_IFMA __attribute__((target("avx512f,avx512bw,avx512ifma,avx512vbmi")))
#else
#define OSC_X86 0
#endif

#define OSC_INLINE static inline __attribute__((always_inline))

__extension__ typedef unsigned __int128 osc_u128;

typedef enum {
    OSC_PATH_PORTABLE,
    OSC_PATH_AVX2,
    OSC_PATH_IFMA
} osc_path;

/* The last path that the processor has. OSCBALL_KERNEL in the environment may name an earlier one.
 */
osc_path osc_best_path(void);

/* Whether it has AVX-512 VBMI2, which only some routines of OSC_PATH_IFMA need. */
int osc_has_vbmi2(void);

/* "portable", "avx2" or "ifma". */
const char *osc_path_name(osc_path path);

#endif
