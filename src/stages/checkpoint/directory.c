#include "stages/checkpoint/directory.h"

#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/system/system.h"

/* A long file leaves the system's cache in steps of this size. Fresh pages for the cache can cost
 * several times as much as the writing, and they crowd out the tables that are on disk. */
#define CACHED_BYTES ((size_t)32 << 20)

uint64_t osc_name_hash(const char *text) {
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (; *text != '\0'; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    return hash;
}

uint32_t osc_checksum(uint32_t before, const char *bytes, size_t length) {
    return (uint32_t)crc32_z(before, (const unsigned char *)bytes, length);
}

int osc_directory_list(const osc_checkpoint *checkpoint, void (*visit)(const char *, void *),
                       void *data) {
    const int descriptor = openat(checkpoint->directory, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    DIR *listing = fdopendir(descriptor);
    if (listing == NULL) {
        close(descriptor);
        return ENOMEM;
    }
    const struct dirent *entry;
    for (errno = 0; (entry = readdir(listing)) != NULL; errno = 0)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            visit(entry->d_name, data);
    const int error = errno;
    closedir(listing);
    return error;
}

int osc_file_read(char *bytes, size_t length, int descriptor, size_t offset) {
    for (size_t done = 0; done < length;) {
        const ssize_t got = pread(descriptor, bytes + done, length - done, (off_t)(offset + done));
        if (got > 0)
            done += (size_t)got;
        else if (got == 0 || errno == EIO)
            return OSC_DAMAGED;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

int osc_file_write(int descriptor, const char *bytes, size_t length, size_t offset) {
    for (size_t done = 0; done < length;) {
        const ssize_t put = pwrite(descriptor, bytes + done, length - done, (off_t)(offset + done));
        if (put > 0)
            done += (size_t)put;
        else if (put == 0 || errno != EINTR)
            return put == 0 ? ENOSPC : errno;
    }
    return 0;
}

int osc_directory_read(osc_buffer_t bytes, size_t *size, const osc_checkpoint *checkpoint,
                       const char *name, size_t limit) {
    const int descriptor = openat(checkpoint->directory, name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    struct stat about;
    int error = OSC_DAMAGED;
    if (fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode)) {
        *size = (size_t)about.st_size;
        const size_t length = FLINT_MIN(*size, limit);
        osc_buffer_repeat(bytes, 0, length);
        error = osc_file_read(bytes->text + bytes->length - length, length, descriptor, 0);
    }
    close(descriptor);
    return error;
}

void osc_draft_open(osc_draft *draft, const osc_checkpoint *checkpoint) {
    *draft = (osc_draft){.checkpoint = checkpoint};
    snprintf(draft->name, OSC_NAME_SIZE, OSC_NAME_START OSC_HASH_FORMAT ".tmp", checkpoint->job);
    unlinkat(checkpoint->directory, draft->name, 0);
    draft->descriptor =
        openat(checkpoint->directory, draft->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    draft->error = draft->descriptor < 0 ? errno : 0;
}

/* Some file systems cannot synchronise a directory, and say so with EINVAL. */
static int synchronise(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
}

static int flush(osc_draft *draft) {
    const int error = synchronise(draft->descriptor);
    osc_system_uncache(draft->descriptor);
    draft->cached = 0;
    return error;
}

void osc_draft_write(osc_draft *draft, size_t offset, const osc_buffer_t bytes) {
    if (draft->error == 0)
        draft->error = osc_file_write(draft->descriptor, bytes->text, bytes->length, offset);
    draft->cached += bytes->length;
    if (draft->error == 0 && draft->cached >= CACHED_BYTES)
        draft->error = flush(draft);
}

int osc_draft_commit(osc_draft *draft, const char *name) {
    const int directory = draft->checkpoint->directory;
    int error = draft->error != 0 ? draft->error : flush(draft);
    if (draft->descriptor >= 0 && close(draft->descriptor) != 0 && error == 0)
        error = errno;
    if (error == 0 && renameat(directory, draft->name, directory, name) != 0)
        error = errno;
    if (error != 0)
        unlinkat(directory, draft->name, 0);
    return error != 0 ? error : synchronise(directory);
}

osc_status osc_directory_fail(osc_ctx_t ctx, const osc_checkpoint *checkpoint, const char *verb,
                              int error) {
    return osc_fail(ctx, OSC_RESOURCE, "cannot %s the checkpoint in '%s': %s", verb,
                    checkpoint->path, strerror(error));
}
