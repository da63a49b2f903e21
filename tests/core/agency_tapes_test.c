/* The agencies' own files, from reading to value. */
#include "core/loan_fixtures.h"

#include <paydown/tape_files.h>

static const mbs_tape *tape_in(const char *name) {
    FILE *file = fopen(test_shared_file(name), "rb");
    REQUIRE(file);
    const mbs_tape_options options = mbs_tape_options_make();
    mbs_tape_reading reading;
    const mbs_status status =
        mbs_read_tape(test_arena, (mbs_source){.file = file}, &options, &reading, test_error);
    fclose(file);
    REQUIRE_OK(status);
    return reading.tape;
}

static double value_of(mbs_security security, const mbs_model *model, const mbs_paths *paths) {
    const mbs_run *run = NULL;
    REQUIRE_OK(
        mbs_simulate(test_arena, mbs_best_engine(), &security, model, paths, 0, &run, test_error));
    return mbs_value(run, 0.005);
}

TEST(every_origination_file_is_worth_the_sum_of_its_loans) {
    const char *const names[] = {
        "data/loans/Acquisition_2007Q3.txt", "data/loans/sf-loan-performance-data-sample.csv",
        "data/loans/orig_2020Q1_sampler.csv", "data/loans/r47_origination_excerpt.txt"};
    const mbs_paths *paths = paths_of(settings_of_2006("none"), MBS_MAX_MONTHS);
    const mbs_model *model = behavior("dunsky-ho");
    for (size_t file = 0; file < MBS_COUNT(names); file++) {
        const mbs_tape *tape = tape_in(names[file]);
        const double value = value_of(mbs_tape_security(tape), model, paths);
        CHECK(value > 90 && value < 110);

        /* Valuing all of them one by one would take too long. */
        mbs_loan_list some = tape->list;
        some.count = some.count < 200 ? some.count : 200;
        REQUIRE_OK(mbs_tape_make(test_arena, some, &tape, test_error));
        double sum = 0;
        for (size_t i = 0; i < some.count; i++) {
            sum += some.loans[i].balance * value_of(mbs_tape_loan(tape, i), model, paths);
        }
        CHECK_NEAR(value_of(mbs_tape_security(tape), model, paths), sum / tape->whole.balance,
                   1e-10);
    }
}
