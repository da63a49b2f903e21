#include "support/test.h"

#include <CUnit/Basic.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TESTS = 2000, MESSAGE_SIZE = 1500 };

typedef struct {
    const char *file, *name;
    void (*body)(void);
} test_case;

static test_case tests[MOST_TESTS];
static size_t test_count;
static unsigned skipped;
static jmp_buf end_of_test;
static mbs_arena arena;
static mbs_error error;

mbs_arena *const test_arena = &arena;
mbs_error *const test_error = &error;

void test_register(const char *file, const char *name, void (*body)(void)) {
    if (test_count == MOST_TESTS) {
        abort();
    }
    tests[test_count++] = (test_case){strrchr(file, '/') + 1, name, body};
}

void test_check(bool holds, const char *what, const char *file, int line) {
    CU_assertImplementation(holds, (unsigned)line, what, file, "", CU_FALSE);
}

void test_near(double actual, double expected, double tolerance, const char *what, const char *file,
               int line) {
    const bool holds = fabs(actual - expected) <= tolerance;
    char message[MESSAGE_SIZE] = "";
    if (!holds) {
        mbs_format(message, sizeof message, "%s is %.15g, not %.15g within %g", what, actual,
                   expected, tolerance);
    }
    test_check(holds, message, file, line);
}

void test_contains(const char *text, const char *part, const char *file, int line) {
    char message[MESSAGE_SIZE];
    mbs_format(message, sizeof message, "\"%s\" lacks \"%s\"", text ? text : "(null)", part);
    test_check(text && strstr(text, part), message, file, line);
}

void test_stop(const char *what, const char *file, int line) {
    test_check(false, what, file, line);
    longjmp(end_of_test, 1);
}

const char *test_shared_file(const char *name) {
    const char *folder = getenv("PAYDOWN_SHARED");
    if (!folder || !*folder) {
        printf("skipped %s: PAYDOWN_SHARED is not set\n", CU_get_current_test()->pName);
        skipped++;
        longjmp(end_of_test, 1);
    }
    char path[4096];
    mbs_format(path, sizeof path, "%s/%s", folder, name);
    return mbs_copy_text(&arena, path);
}

const char *test_read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        test_stop(path, __FILE__, __LINE__);
    }
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = mbs_alloc(&arena, size + 1, 1);
    const bool is_whole = text && fread(text, 1, size, file) == size;
    fclose(file);
    REQUIRE(is_whole);
    return text;
}

static const test_case *current_test(void) {
    for (size_t i = 0; i < test_count; i++) {
        if (strcmp(tests[i].name, CU_get_current_test()->pName) == 0 &&
            strcmp(tests[i].file, CU_get_current_suite()->pName) == 0) {
            return &tests[i];
        }
    }
    abort();
}

static void run_current_test(void) {
    if (setjmp(end_of_test) == 0) {
        current_test()->body();
    }
    mbs_arena_free(&arena);
}

int main(int argc, char **argv) {
    const char *filter = argc > 1 ? argv[1] : "";
    if (CU_initialize_registry() != CUE_SUCCESS) {
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < test_count; i++) {
        if (strstr(tests[i].file, filter) || strstr(tests[i].name, filter)) {
            CU_pSuite suite = CU_get_suite(tests[i].file);
            suite = suite ? suite : CU_add_suite(tests[i].file, NULL, NULL);
            CU_add_test(suite, tests[i].name, run_current_test);
        }
    }
    CU_basic_set_mode(CU_BRM_NORMAL);
    CU_basic_run_tests();

    const unsigned failed = CU_get_number_of_tests_failed();
    const unsigned passed = CU_get_number_of_tests_run() - failed - skipped;
    printf("%u passed, %u failed, %u skipped\n", passed, failed, skipped);
    CU_cleanup_registry();
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
