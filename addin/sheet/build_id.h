#ifndef SHEET_BUILD_ID_H
#define SHEET_BUILD_ID_H

#include <stdint.h>

/* A hash of the library's version and of the linker's id for its code, so that it differs even
 * between two builds that share a version number. */
uint64_t sheet_build_id(void);

#endif
