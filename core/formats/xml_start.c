/* What editors leave at the start of an XML file: a byte-order mark, blank lines, and a
 * declaration that names the encoding the file had before it was saved again. */
#include <paydown/model_files.h>

#include "formats/xml.h"

#include <string.h>

/* A file as characters of one or two bytes. */
typedef struct {
    const unsigned char *bytes;
    size_t size;
    size_t width, low_byte;
    size_t mark_size;
} units;

static units units_of(const unsigned char *bytes, size_t size) {
    units text = {.bytes = bytes, .size = size, .width = 1};
    if (size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) {
        text.mark_size = 3;
    } else if (size >= 2) {
        const bool is_marked = bytes[0] >= 0xFE && bytes[0] + bytes[1] == 0xFF + 0xFE;
        if (is_marked || !bytes[0] != !bytes[1]) {
            text.width = 2;
            text.low_byte = bytes[0] == 0xFE || bytes[0] == 0;
            text.mark_size = is_marked ? 2 : 0;
        }
    }
    return text;
}

/* Where `word`, in lower case, ends if it stands at `at`; otherwise 0. */
static size_t end_of(const units *text, size_t at, const char *word) {
    for (; *word; word++, at += text->width) {
        const int letter = at + text->width <= text->size ? text->bytes[at + text->low_byte] : 0;
        if ((letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter) != *word) {
            return 0;
        }
    }
    return at;
}

static size_t find_end_of(const units *text, size_t from, size_t limit, const char *word) {
    size_t end = 0;
    for (size_t at = from; at < limit && end == 0; at += text->width) {
        end = end_of(text, at, word);
    }
    return end;
}

static size_t first_visible(const units *text) {
    size_t at = text->mark_size;
    while (end_of(text, at, " ") || end_of(text, at, "\t") || end_of(text, at, "\r") ||
           end_of(text, at, "\n")) {
        at += text->width;
    }
    return at;
}

bool mbs_is_xml(const void *bytes, size_t size) {
    const units text = units_of(bytes, size);
    return end_of(&text, first_visible(&text), "<") > 0;
}

mbs_status xml_mend_start(mbs_arena *arena, const void *bytes, size_t size, xml_input *input,
                          mbs_error *error) {
    const units text = units_of(bytes, size);
    const size_t start = first_visible(&text);
    const size_t end = end_of(&text, start, "<?xml") ? find_end_of(&text, start, size, "?>") : 0;
    *input = (xml_input){(const char *)bytes + text.mark_size, size - text.mark_size, NULL};
    if (text.width == 2) {
        input->encoding = text.low_byte ? "UTF-16BE" : "UTF-16LE";
    } else if (text.mark_size > 0 || find_end_of(&text, start, end, "utf-16")) {
        input->encoding = "UTF-8";
    }
    if (end == 0 || start == text.mark_size) {
        return MBS_OK;
    }
    /* The blank lines move behind the declaration, so that later lines keep their numbers. */
    char *copy = mbs_copy(arena, input->bytes, input->size, 1);
    if (!copy) {
        return MBS_OUT_OF_MEMORY(error);
    }
    memcpy(copy, text.bytes + start, end - start);
    memcpy(copy + (end - start), input->bytes, start - text.mark_size);
    input->bytes = copy;
    return MBS_OK;
}
