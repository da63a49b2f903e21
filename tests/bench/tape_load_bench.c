#include "bench/bench.h"

#include <paydown/tape_files.h>

/* Simulated loans in Freddie Mac's layout. */
static FILE *simulated_file(size_t count) {
    FILE *file = tmpfile();
    bench_require(file ? MBS_OK : MBS_FAIL(bench_error, MBS_BAD_FILE, "no temporary file"));
    for (size_t i = 0; file && i < count; i++) {
        fprintf(file,
                "%zu|202003|N|205002|45820|30|1|P|95|%zu|%zu000|%zu|%zu.125|R|N|FRM|KS|SF|66400|"
                "F20Q1%07zu|P|360|01|Other sellers|Other servicers|||9||2|N\n",
                620 + i % 200, 20 + i % 25, 50 + i % 500, 40 + i % 57, 3 + i % 4, i);
    }
    return file;
}

static void load(void *file) {
    mbs_arena arena = {0};
    const mbs_tape_options options = mbs_tape_options_make();
    mbs_tape_reading reading;
    bench_require(
        mbs_read_tape(&arena, (mbs_source){.file = file}, &options, &reading, bench_error));
    mbs_arena_free(&arena);
}

static double time_per_loan(size_t count, double *file_megabytes) {
    FILE *file = simulated_file(count);
    *file_megabytes = (double)ftell(file) / (1 << 20);
    const double seconds = bench_time(load, file);
    fclose(file);
    return seconds / (double)count;
}

BENCH(loading_a_simulated_tape) {
    double file_megabytes = 0;
    const double few = time_per_loan(10000, &file_megabytes);
    const double many = time_per_loan(1000000, &file_megabytes);
    bench_at_most("time per loan, 1,000,000 loans against 10,000", many / few, "times", 1.5);
    bench_at_most("memory for 1,000,000 loans, with the copy of the file that Calc keeps",
                  bench_peak_megabytes() + file_megabytes, "MB", 500);
}
