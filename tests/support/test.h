/* CUnit with tests that register themselves, and checks that print what they saw.
 * A test program runs every test, or those whose file or name contains its argument. */
#ifndef SUPPORT_TEST_H
#define SUPPORT_TEST_H

#include <paydown/base.h>

/* Freed after each test. */
extern mbs_arena *const test_arena;

/* Pass it as the `error` of any call; REQUIRE_OK and CHECK_FAILS read it. */
extern mbs_error *const test_error;

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void) {                               \
        test_register(__FILE__, #name, name);                                                      \
    }                                                                                              \
    static void name(void)

#define CHECK(condition) test_check((condition), #condition, __FILE__, __LINE__)
#define CHECK_NEAR(actual, expected, tolerance)                                                    \
    test_near((actual), (expected), (tolerance), #actual, __FILE__, __LINE__)
#define CHECK_CONTAINS(text, part) test_contains((text), (part), __FILE__, __LINE__)

/* The call fails, and its message contains `part`. */
#define CHECK_FAILS(call, part)                                                                    \
    test_contains((call) == MBS_OK ? "(the call succeeded)" : test_error->message, (part),         \
                  __FILE__, __LINE__)

/* These two end the test when they fail. */
#define REQUIRE(condition) ((condition) ? (void)0 : test_stop(#condition, __FILE__, __LINE__))
#define REQUIRE_OK(call)                                                                           \
    ((call) == MBS_OK ? (void)0 : test_stop(test_error->message, __FILE__, __LINE__))

/* The path of a file under the folder that PAYDOWN_SHARED names, which holds data that may not
 * be redistributed. Without that folder the test ends here and is reported as skipped. */
const char *test_shared_file(const char *name);

/* The whole of a file, terminated, in the test's arena. */
const char *test_read_file(const char *path);

void test_register(const char *file, const char *name, void (*body)(void));
void test_check(bool holds, const char *what, const char *file, int line);
void test_near(double actual, double expected, double tolerance, const char *what, const char *file,
               int line);
void test_contains(const char *text, const char *part, const char *file, int line);
_Noreturn void test_stop(const char *what, const char *file, int line);

#endif
