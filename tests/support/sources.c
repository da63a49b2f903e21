#include "support/sources.h"

#include "support/test.h"

#include <string.h>

mbs_source test_file_of_bytes(const char *bytes, size_t length) {
    static FILE *file;
    if (file) {
        fclose(file);
    }
    file = tmpfile();
    REQUIRE(file && fwrite(bytes, 1, length, file) == length);
    return (mbs_source){.file = file};
}

mbs_source test_file_of(const char *text) {
    return test_file_of_bytes(text, strlen(text));
}
