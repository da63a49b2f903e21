#include "bench/bench.h"

BENCH(one_oas_against_the_plain_loop) {
    const mbs_loan loan = paper_loan();
    const mbs_engine best = mbs_best_engine();
    bench_valuation valuation = {
        best, {.loan = &loan}, bench_model("dunsky-ho"), bench_paths("ho-lee-2f")};
    const double plain = bench_time_plain_loop(valuation.paths);
    const double fast = bench_time_oas(valuation);
    bench_figure("plain C loop, 1,024 paths x 360 months", 1e3 * plain, "ms");
    bench_figure("Paydown", 1e3 * fast, "ms");
    bench_at_least("Paydown against the plain loop", plain / fast, "times", 6);

    for (mbs_kernel kernel = MBS_PORTABLE; kernel <= best.kernel; kernel++) {
        for (int threads = 1; threads <= 2; threads++) {
            char what[80];
            mbs_format(what, sizeof what, "%s on %d thread%s", mbs_kernel_name(kernel), threads,
                       threads > 1 ? "s" : "");
            valuation.engine = (mbs_engine){.kernel = kernel, .threads = threads};
            bench_figure(what, plain / bench_time_oas(valuation), "times");
        }
    }
}

BENCH(memory_of_a_cold_market_and_oas) {
    const mbs_loan loan = paper_loan();
    bench_time_oas((bench_valuation){
        mbs_best_engine(), {.loan = &loan}, bench_model("dunsky-ho"), bench_paths("ho-lee-2f")});
    bench_at_most("peak of the whole process, Ho-Lee", bench_peak_megabytes(), "MB", 64);
}
