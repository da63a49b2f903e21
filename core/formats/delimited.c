/* Fields are unquoted and terminated where they lie in the buffer. The buffer always holds the
 * longest row allowed, or the rest of the file, so no row is ever met in two pieces. */
#include "formats/delimited.h"

#include "formats/decoder.h"
#include "formats/spelling.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_COLUMNS = 16384, /* as many as a spreadsheet has */
    LONGEST_ROW = 1 << 17,
    BUFFER_SIZE = 4 * LONGEST_ROW,
};

struct mbs_delimited {
    mbs_decoder decoder;
    char *at, *end; /* the unread text; a zero follows it */
    bool is_drained;
    char delimiter;
    bool ends_field[256];
    size_t row_number;
    mbs_cell *cells;
    char *buffer;
};

static mbs_status refill(mbs_delimited *reader, mbs_error *error) {
    const size_t unread = (size_t)(reader->end - reader->at);
    if (reader->is_drained || unread > LONGEST_ROW + strlen("\r\r\n")) {
        return MBS_OK;
    }
    reader->at = memmove(reader->buffer, reader->at, unread);
    reader->end = reader->at + unread;
    mbs_status status = MBS_OK;
    while (!reader->is_drained && reader->end - reader->at < BUFFER_SIZE - MBS_DECODED_CHUNK) {
        size_t length = 0;
        status = mbs_decoder_read(&reader->decoder, reader->end, &length, error);
        if (status != MBS_OK) {
            break;
        }
        reader->end += length;
        reader->is_drained = length == 0;
    }
    *reader->end = '\0';
    return status;
}

/* What follows the line ending whose first character, `first`, stood at `at`. Text that was
 * converted for Windows twice has CR CR LF. */
static char *after_line_end(char *at, char first) {
    if (first == '\0') {
        return at;
    }
    if (first == '\r' && at[1] == '\r' && at[2] == '\n') {
        return at + 3;
    }
    return at + (first == '\r' && at[1] == '\n' ? 2 : 1);
}

/* Excel's way to name the delimiter: a first line `sep=;`, which is not a row. */
static bool take_delimiter_line(mbs_delimited *reader) {
    char *line = reader->at + (*reader->at == '"');
    if (!mbs_starts_with(line, "sep=") || !line[4] || !strchr(",;|\t :^~", line[4])) {
        return false;
    }
    reader->delimiter = line[4];
    line += strcspn(line, "\r\n");
    reader->at = after_line_end(line, *line);
    return true;
}

static mbs_status start(mbs_delimited *reader, mbs_error *error) {
    MBS_TRY(refill(reader, error));
    while (mbs_starts_with(reader->at, MBS_BYTE_ORDER_MARK)) {
        reader->at += strlen(MBS_BYTE_ORDER_MARK);
    }
    const char *first = mbs_skip_spaces(reader->at);
    if (mbs_starts_with(first, "<?xml") || mbs_starts_with(first, "<!doctype") ||
        mbs_starts_with(first, "<html")) {
        return MBS_FAIL(error, MBS_BAD_FILE,
                        "the file is XML or a web page, not delimited text; save the table as CSV");
    }
    if (!take_delimiter_line(reader)) {
        reader->delimiter = mbs_find_delimiter(reader->at);
    }
    memset(reader->ends_field, 0, sizeof reader->ends_field);
    reader->ends_field[0] = reader->ends_field['\r'] = reader->ends_field['\n'] = true;
    reader->ends_field[(unsigned char)reader->delimiter] = true;
    return MBS_OK;
}

static mbs_status prepare(mbs_delimited *reader, FILE *file, mbs_error *error) {
    reader->cells = malloc(MOST_COLUMNS * sizeof *reader->cells);
    reader->buffer = malloc(BUFFER_SIZE);
    if (!reader->cells || !reader->buffer) {
        return MBS_OUT_OF_MEMORY(error);
    }
    mbs_delimited_rewind(reader);
    return mbs_decoder_open(&reader->decoder, file, error);
}

mbs_status mbs_delimited_open(FILE *file, mbs_delimited **reader, mbs_error *error) {
    mbs_delimited *opened = calloc(1, sizeof *opened);
    if (!opened) {
        return MBS_OUT_OF_MEMORY(error);
    }
    const mbs_status status = prepare(opened, file, error);
    if (status != MBS_OK) {
        mbs_delimited_close(opened);
        return status;
    }
    *reader = opened;
    return MBS_OK;
}

void mbs_delimited_close(mbs_delimited *reader) {
    if (reader) {
        mbs_decoder_close(&reader->decoder);
        free(reader->cells);
        free(reader->buffer);
        free(reader);
    }
}

void mbs_delimited_rewind(mbs_delimited *reader) {
    reader->decoder.offset = 0;
    reader->at = reader->end = reader->buffer;
    reader->is_drained = false;
    reader->row_number = 0;
}

char mbs_delimited_delimiter(const mbs_delimited *reader) {
    return reader->delimiter;
}

/* ---- Fields ---- */

typedef struct {
    char *start, *end; /* of its text */
    char *stop;        /* the delimiter or line ending after it */
} field;

static char *find_stop(const mbs_delimited *reader, char *at) {
    while (!reader->ends_field[(unsigned char)*at]) {
        at++;
    }
    return at;
}

static bool is_visible_ascii(char letter) {
    return letter > ' ' && letter < 0x7F;
}

static field trimmed(field text) {
    while (text.start < text.end && !is_visible_ascii(*text.start)) {
        const size_t length = mbs_space_length(text.start);
        if (length == 0) {
            break;
        }
        text.start += length;
    }
    while (text.start < text.end && !is_visible_ascii(text.end[-1])) {
        char *last = text.end - 1;
        while (last > text.start && ((unsigned char)*last & 0xC0) == 0x80) {
            last--;
        }
        if (mbs_space_length(last) == 0) {
            break;
        }
        text.end = last;
    }
    return text;
}

static field plain_field(const mbs_delimited *reader, char *at) {
    char *stop = find_stop(reader, at);
    return trimmed((field){at, stop, stop});
}

/* Reads on from an opening quote. Fails when the quote has no partner that ends a field, unless
 * both are on one line (`"Big" Bank`): a stray quote must not swallow the rows after it. */
static bool unquote(const mbs_delimited *reader, char *quote, field *text) {
    char *to = quote;
    char *from = quote + 1;
    bool spans_lines = false;
    for (; *from != '"' || from[1] == '"'; from++) {
        if (*from == '\0') {
            return false;
        }
        spans_lines |= *from == '\n' || *from == '\r';
        from += *from == '"';
        *to++ = *from;
    }
    const field rest = plain_field(reader, ++from);
    if (spans_lines && rest.start < rest.end) {
        return false;
    }
    const size_t length = (size_t)(rest.end - from);
    memmove(to, from, length);
    *text = trimmed((field){quote, to + length, rest.stop});
    return true;
}

static bool read_field(const mbs_delimited *reader, char *at, field *text) {
    char *stop = find_stop(reader, at);
    *text = (field){at, stop, stop};
    const bool is_bare = *at != '"' && *at != '=' && is_visible_ascii(*at);
    if (stop == at || (is_bare && is_visible_ascii(stop[-1]))) {
        return true;
    }
    *text = trimmed(*text);
    /* ="007" is how exports keep a spreadsheet from dropping leading zeros. */
    char *quote = text->start + (*text->start == '=');
    return quote >= text->end || *quote != '"' || unquote(reader, quote, text);
}

static mbs_status split_row(mbs_delimited *reader, size_t *count, mbs_error *error) {
    char *at = reader->at;
    for (size_t column = 0; column < MOST_COLUMNS; column++) {
        field text;
        if (!read_field(reader, at, &text)) {
            return MBS_FAIL(error, MBS_BAD_FILE,
                            "row %zu, column %zu: a quotation mark is never closed; close or "
                            "remove it",
                            reader->row_number, column + 1);
        }
        if (text.stop - reader->at > LONGEST_ROW) {
            break;
        }
        const char stop = *text.stop;
        *text.end = '\0';
        reader->cells[column].text = text.start;
        reader->cells[column].number = 0;
        if (stop != reader->delimiter) {
            reader->at = after_line_end(text.stop, stop);
            *count = column + 1;
            return MBS_OK;
        }
        at = text.stop + 1;
    }
    return MBS_FAIL(error, MBS_TOO_LARGE,
                    "row %zu has more than %d columns or %d bytes; check that the file is a table "
                    "with a row on each line",
                    reader->row_number, MOST_COLUMNS, LONGEST_ROW);
}

mbs_status mbs_delimited_next(mbs_delimited *reader, mbs_row *row, mbs_error *error) {
    if (reader->end == reader->buffer && !reader->is_drained) {
        MBS_TRY(start(reader, error));
    }
    MBS_TRY(refill(reader, error));
    *row = (mbs_row){.cells = reader->cells};
    if (reader->at == reader->end) {
        return MBS_OK;
    }
    row->number = ++reader->row_number;
    return split_row(reader, &row->count, error);
}
