/* The cores and the memory of the process. */
#include "base/system/system.h"

#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define LINE_SIZE 256

/* Freed memory is kept up to this much, and taken from the system in steps of HEAP_STEP. */
#define KEPT_BYTES (64 << 20)
#define HEAP_STEP (4 << 20)

double osc_system_physical_memory(void) {
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        return (double)pages * (double)sysconf(_SC_PAGESIZE);
#endif
    return INFINITY;
}

static void set_bit(unsigned char *mask, size_t index) {
    mask[index / 8] |= (unsigned char)(1U << (index % 8));
}

void osc_system_core_mask(unsigned char *mask, size_t bytes) {
    memset(mask, 0, bytes);
#ifdef CPU_ISSET
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        for (size_t core = 0; core < CPU_SETSIZE && core < 8 * bytes; core++)
            if (CPU_ISSET(core, &allowed))
                set_bit(mask, core);
        return;
    }
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    for (size_t core = 0; core < (size_t)(online > 0 ? online : 1) && core < 8 * bytes; core++)
        set_bit(mask, core);
}

/* Reads the first "name: value" of a file into `line`, and returns the value, or NULL. */
static const char *read_field(char *line, const char *path, const char *name) {
    FILE *file = fopen(path, "re");
    const char *value = NULL;
    while (file != NULL && value == NULL && fgets(line, LINE_SIZE, file) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, name, strlen(name)) == 0)
            value = strchr(line, ':');
    }
    if (file != NULL)
        fclose(file);
    return value != NULL ? value + strspn(value, ": \t") : NULL;
}

void osc_system_processor_name(char *name, size_t size) {
    char line[LINE_SIZE];
    struct utsname system;
    const char *processor = read_field(line, "/proc/cpuinfo", "model name");
    if (processor == NULL)
        processor = uname(&system) == 0 ? system.machine : "unknown";
    snprintf(name, size, "%s", processor);
}

double osc_system_resident_memory(void) {
    char line[LINE_SIZE];
    const char *kibibytes = read_field(line, "/proc/self/status", "VmRSS");
    return kibibytes != NULL ? 1024 * (double)strtoll(kibibytes, NULL, 10) : INFINITY;
}

double osc_system_peak_memory(void) {
    char line[LINE_SIZE];
    const char *kibibytes = read_field(line, "/proc/self/status", "VmHWM");
    if (kibibytes != NULL)
        return 1024 * (double)strtoll(kibibytes, NULL, 10);
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (double)usage.ru_maxrss;
#else
    return 1024 * (double)usage.ru_maxrss;
#endif
}

void osc_system_reset_peak_memory(void) {
    osc_system_trim_heap(); /* or what was freed earlier would count again */
    FILE *file = fopen("/proc/self/clear_refs", "we");
    if (file != NULL) {
        fputs("5", file);
        fclose(file);
    }
}

static int is_tuned;

void osc_system_tune_heap(void) {
    is_tuned = 1;
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    mallopt(M_MMAP_THRESHOLD, KEPT_BYTES / 16);
    mallopt(M_TOP_PAD, HEAP_STEP);
#endif
}

void osc_system_keep_heaps(long count) {
#ifdef __GLIBC__
    if (is_tuned) {
        mallopt(M_TRIM_THRESHOLD, -1);
        mallopt(M_MMAP_THRESHOLD, KEPT_BYTES / 2);
        mallopt(M_ARENA_MAX, (int)count);
    }
#else
    (void)count;
#endif
}

void osc_system_trim_heap(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void osc_system_prefer_large_pages(void *start, size_t bytes) {
#ifdef MADV_HUGEPAGE
    madvise(start, bytes, MADV_HUGEPAGE);
#else
    (void)start;
    (void)bytes;
#endif
}

void osc_system_discard(int file, size_t offset, size_t bytes) {
#ifdef FALLOC_FL_PUNCH_HOLE
    const int failed =
        fallocate(file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)offset, (off_t)bytes);
    (void)failed;
#else
    (void)file, (void)offset, (void)bytes;
#endif
}

void osc_system_uncache(int file) {
#ifdef POSIX_FADV_DONTNEED
    posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
#else
    (void)file;
#endif
}
