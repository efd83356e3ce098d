/* Every call that is particular to Linux or to the GNU C library, each with a POSIX fallback. */
#ifndef OSC_SYSTEM_SYSTEM_H
#define OSC_SYSTEM_SYSTEM_H

#include <stddef.h>

/* The tightest limits of the process's control groups, of version 1 or 2, and of their parents.
 * Infinite where there is none. `root` stands before every path, and is "" but in tests. */
double osc_system_group_memory(const char *root);
double osc_system_group_cores(const char *root);

/* In bytes; infinite if unknown. */
double osc_system_physical_memory(void);

/* Sets bit i % 8 of mask[i / 8] if the process may run on core i, and clears it if not. */
void osc_system_core_mask(unsigned char *mask, size_t bytes);

void osc_system_processor_name(char *name, size_t size);

/* The most bytes that the process has had in memory, since the last reset where that works. */
double osc_system_peak_memory(void);
void osc_system_reset_peak_memory(void);

/* The bytes that it has in memory now; infinite if the system does not tell. */
double osc_system_resident_memory(void);

/* Hints, which may do nothing: keep some freed memory for reuse; give freed memory back now; use
 * large pages for a block. */
void osc_system_tune_heap(void);
void osc_system_keep_heaps(long count); /* after the first: keep all, in at most `count` heaps */
void osc_system_trim_heap(void);
void osc_system_prefer_large_pages(void *start, size_t bytes);

/* A hint too: these bytes of a file will not be read again, and need no room on the disk. */
void osc_system_discard(int file, size_t offset, size_t bytes);

/* Another: what the disk has of a file need not stay in the system's cache. */
void osc_system_uncache(int file);

#endif
