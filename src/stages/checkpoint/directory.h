/* The files of a checkpoint directory. A result of type int is 0 or an errno value. */
#ifndef OSC_CHECKPOINT_DIRECTORY_H
#define OSC_CHECKPOINT_DIRECTORY_H

#include <errno.h>
#include <inttypes.h>

#include "base/text/buffer.h"

#define OSC_CHECKPOINT_FORMAT 1

/* Every name starts with this and the job's hash, which no damage to a file's bytes can change. */
#define OSC_NAME_START "oscball-"
#define OSC_HASH_FORMAT "%016" PRIx64
#define OSC_NAME_SIZE 128

/* What reading gives for a file that is cut off, altered or not a regular file. */
#define OSC_DAMAGED EBADMSG

typedef struct osc_checkpoint {
    char *path;
    int directory, job_file; /* descriptors, each with a lock */
    uint64_t job;            /* the hash of the job's text */
    double opened_at;
    int is_resumed;         /* it was there before it was opened */
    slong failed_checks;    /* of saved units against the same ones computed again */
    osc_buffer_t scaffolds; /* how the names of their pieces start */
} osc_checkpoint;

/* 64-bit FNV-1a, for names. */
uint64_t osc_name_hash(const char *text);

/* Continues a CRC-32 that starts at 0. */
uint32_t osc_checksum(uint32_t before, const char *bytes, size_t length);

/* Transfer all `length` bytes at an offset. A file that is too short gives OSC_DAMAGED. */
int osc_file_read(char *bytes, size_t length, int descriptor, size_t offset);
int osc_file_write(int descriptor, const char *bytes, size_t length, size_t offset);

/* Calls `visit` with each name in the directory but "." and "..". */
int osc_directory_list(const osc_checkpoint *checkpoint, void (*visit)(const char *, void *),
                       void *data);

/* Appends the start of a file, at most `limit` bytes, to `bytes`, and gives its whole size. */
int osc_directory_read(osc_buffer_t bytes, size_t *size, const osc_checkpoint *checkpoint,
                       const char *name, size_t limit);

/* A file in the making. The first failure is kept for osc_draft_commit. */
typedef struct {
    const osc_checkpoint *checkpoint;
    char name[OSC_NAME_SIZE];
    int descriptor, error;
    size_t cached; /* the bytes that may not be on the disk yet */
} osc_draft;

void osc_draft_open(osc_draft *draft, const osc_checkpoint *checkpoint);
void osc_draft_write(osc_draft *draft, size_t offset, const osc_buffer_t bytes);

/* Makes the draft the file `name`, all at once and durably; or else deletes the draft. */
int osc_draft_commit(osc_draft *draft, const char *name);

/* OSC_RESOURCE, and a message that the checkpoint could not be the object of `verb`. */
osc_status osc_directory_fail(osc_ctx_t ctx, const osc_checkpoint *checkpoint, const char *verb,
                              int error);

#endif
