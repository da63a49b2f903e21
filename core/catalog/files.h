#ifndef CATALOG_FILES_H
#define CATALOG_FILES_H

#include <stddef.h>

typedef struct {
    const char *name;
    const unsigned char *bytes;
    size_t size;
} catalog_file;

/* The XML files of this folder, then an entry with no name. The build generates the list. */
extern const catalog_file catalog_files[];

#endif
