#include "sheet/warnings.h"

#include "sheet/cache.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TEXTS = 4096, BUCKETS = 1 << 14, BUCKET_SIZE = 8 };

/* Apart, so that a few large tables cannot push out every single result. */
enum { SINGLES, TABLES, MAP_COUNT };

typedef struct {
    double number;
    uint64_t serial; /* of its text, counted from 1; 0 for none */
} record;

struct sheet_warnings {
    uint64_t last_serial;
    uint64_t hashes[MOST_TEXTS]; /* this and `texts` are rings, by serial */
    char *texts[MOST_TEXTS];
    record buckets[MAP_COUNT][BUCKETS][BUCKET_SIZE]; /* each with its newest first */
};

sheet_warnings *sheet_warnings_open(void) {
    return calloc(1, sizeof(sheet_warnings));
}

void sheet_warnings_close(sheet_warnings *warnings) {
    for (size_t i = 0; warnings && i < MOST_TEXTS; i++) {
        free(warnings->texts[i]);
    }
    free(warnings);
}

static bool is_kept(const sheet_warnings *warnings, uint64_t serial) {
    return serial > 0 && warnings->last_serial - serial < MOST_TEXTS;
}

static mbs_status keep_text(sheet_warnings *warnings, const char *text, uint64_t *serial,
                            mbs_error *error) {
    const uint64_t hash = sheet_hash_text(0, text);
    for (*serial = warnings->last_serial; is_kept(warnings, *serial); --*serial) {
        if (warnings->hashes[*serial % MOST_TEXTS] == hash) {
            return MBS_OK;
        }
    }
    char *copy = strdup(text);
    if (!copy) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *serial = ++warnings->last_serial;
    free(warnings->texts[*serial % MOST_TEXTS]);
    warnings->texts[*serial % MOST_TEXTS] = copy;
    warnings->hashes[*serial % MOST_TEXTS] = hash;
    return MBS_OK;
}

/* Whether it has at most four decimals, as a month's number or a typed rate does. */
static bool is_round(double number) {
    return round(number * 1e4) / 1e4 == number;
}

static size_t bucket_of(double number) {
    return sheet_hash_number(0, number) % BUCKETS;
}

/* The place of `number`, or else the last. */
static size_t place_in(const record *bucket, double number) {
    size_t place = 0;
    while (place + 1 < BUCKET_SIZE && bucket[place].number != number) {
        place++;
    }
    return place;
}

static void keep_number(sheet_warnings *warnings, size_t home, record kept) {
    const size_t index = bucket_of(kept.number);
    for (size_t map = 0; map < MAP_COUNT; map++) {
        record *bucket = warnings->buckets[map][index];
        const size_t place = place_in(bucket, kept.number);
        if (bucket[place].number == kept.number || (map == home && kept.serial > 0)) {
            memmove(bucket + 1, bucket, place * sizeof *bucket);
            bucket[0] = kept;
        }
    }
}

mbs_status sheet_warnings_keep(sheet_warnings *warnings, const sheet_value *result,
                               const char *text, mbs_error *error) {
    uint64_t serial = 0;
    if (*text) {
        MBS_TRY(keep_text(warnings, text, &serial, error));
    }
    const bool is_table = result->kind == SHEET_RANGE;
    const mbs_cell *cells = is_table ? result->range.cells : &result->cell;
    const size_t count = is_table ? result->range.rows * result->range.columns : 1;
    for (size_t i = 0; i < count && warnings->last_serial > 0; i++) {
        if (!cells[i].text && !is_round(cells[i].number)) {
            keep_number(warnings, is_table ? TABLES : SINGLES, (record){cells[i].number, serial});
        }
    }
    return MBS_OK;
}

const char *sheet_warnings_find(const sheet_warnings *warnings, double number) {
    for (size_t map = 0; map < MAP_COUNT; map++) {
        const record *bucket = warnings->buckets[map][bucket_of(number)];
        const record found = bucket[place_in(bucket, number)];
        if (found.number == number && is_kept(warnings, found.serial)) {
            return warnings->texts[found.serial % MOST_TEXTS];
        }
    }
    return "";
}
