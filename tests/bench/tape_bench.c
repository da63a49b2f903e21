#include "bench/bench.h"
#include "support/simulated_tape.h"

#include <paydown/tape_files.h>

static double time_per_loan(size_t count, int oldest, bench_valuation valuation) {
    const mbs_loan *loans = simulated_loans(bench_arena, count, oldest);
    const mbs_tape *tape = NULL;
    bench_require(mbs_tape_make(bench_arena,
                                (mbs_loan_list){.loans = loans, .count = loans ? count : 0}, &tape,
                                bench_error));
    valuation.security = mbs_tape_security(tape);
    return bench_time_oas(valuation) / (double)count;
}

BENCH(a_simulated_tape_against_the_plain_loop) {
    bench_valuation valuation = {.engine = mbs_best_engine(),
                                 .model = bench_model("dunsky-ho"),
                                 .paths = bench_paths("hull-white")};
    const double plain = bench_time_plain_loop(valuation.paths);
    const double together = time_per_loan(5000, 0, valuation);
    bench_figure("5,000 new loans, per loan", plain / together, "times");
    bench_figure("2,000 loans aged up to 10 years, per loan",
                 plain / time_per_loan(2000, 120, valuation), "times");
    valuation.engine.threads = 1;
    bench_figure("the new loans on all threads against one",
                 time_per_loan(5000, 0, valuation) / together, "times");
}

BENCH(the_freddie_mac_tape_against_the_plain_loop) {
    const char *folder = getenv("PAYDOWN_SHARED");
    char path[4096];
    mbs_format(path, sizeof path, "%s/data/loans/orig_2020Q1_sampler.csv", folder ? folder : "");
    FILE *file = folder ? fopen(path, "rb") : NULL;
    if (!file) {
        printf("  skipped: PAYDOWN_SHARED does not hold the file\n");
        return;
    }
    const mbs_tape_options options = mbs_tape_options_make();
    mbs_tape_reading reading;
    bench_require(
        mbs_read_tape(bench_arena, (mbs_source){.file = file}, &options, &reading, bench_error));
    fclose(file);
    const bench_valuation valuation = {mbs_best_engine(), mbs_tape_security(reading.tape),
                                       bench_model("dunsky-ho"), bench_paths("hull-white")};
    const double per_loan = bench_time_oas(valuation) / (double)reading.tape->list.count;
    bench_at_least("9,572 loans, per loan", bench_time_plain_loop(valuation.paths) / per_loan,
                   "times", 60);
    bench_figure("peak of the whole process", bench_peak_megabytes(), "MB");
}
