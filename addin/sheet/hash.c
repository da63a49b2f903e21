#include "sheet/cache.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t sheet_hash(uint64_t hash, const void *bytes, size_t size) {
    return XXH3_64bits_withSeed(bytes, size, hash);
}

uint64_t sheet_hash_number(uint64_t hash, double number) {
    const double without_negative_zero = number + 0.0;
    return sheet_hash(hash, &without_negative_zero, sizeof(double));
}

uint64_t sheet_hash_text(uint64_t hash, const char *text) {
    /* The complement keeps eight characters apart from the number with the same bytes. */
    return sheet_hash(~hash, text, strlen(text));
}
