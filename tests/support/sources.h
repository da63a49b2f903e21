/* Files written inside a test. */
#ifndef SUPPORT_SOURCES_H
#define SUPPORT_SOURCES_H

#include <paydown/formats.h>

/* A file with this content. It stays open until the next one is asked for. */
mbs_source test_file_of_bytes(const char *bytes, size_t length);
mbs_source test_file_of(const char *text);

#endif
