/* Slow results that outlive the session, one to a file. Any fault here only costs time, so nothing
 * reports one. Several programs may use a folder at once. */
#ifndef SHEET_DISK_CACHE_H
#define SHEET_DISK_CACHE_H

#include <paydown/base.h>

#include <stdint.h>

enum {
    SHEET_DISK_LIMIT = 64 << 20,
    SHEET_DISK_LEAST_FILE = 32 << 10, /* a smaller file counts as this, which bounds their number */
    SHEET_DISK_FOLDER_SIZE = 4000,
};

typedef struct {
    char folder[SHEET_DISK_FOLDER_SIZE]; /* empty when there is none */
    size_t limit;                        /* bytes */
    uint64_t version; /* of the library; what another version wrote is not found */
} sheet_disk_cache;

/* Takes the folder from the environment. It is made only when something is first written. */
void sheet_disk_cache_locate(sheet_disk_cache *disk);

/* What was written under `key`, in `arena`; NULL when it is absent or damaged. */
const void *sheet_disk_cache_read(const sheet_disk_cache *disk, uint64_t key, mbs_arena *arena,
                                  size_t *size);

/* `key` must cover all that the bytes depend on, apart from the version. */
void sheet_disk_cache_write(const sheet_disk_cache *disk, uint64_t key, const void *bytes,
                            size_t size);

#endif
