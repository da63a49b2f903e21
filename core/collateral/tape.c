#include <paydown/tape.h>

mbs_status mbs_failed_in_loan(const mbs_loan_list *list, size_t index, mbs_error *error) {
    if (error->status == MBS_NO_MEMORY) {
        return error->status;
    }
    if (list->ids) {
        mbs_error_prefix(error, "loan %.60s", list->ids[index]);
    } else {
        mbs_error_prefix(error, "loan %zu", index + 1);
    }
    return error->status;
}

static mbs_status check_loan(const mbs_loan *loan, const mbs_loan *first, mbs_error *error) {
    MBS_TRY(mbs_loan_check(loan, error));
    if (loan->delay != first->delay) {
        return MBS_REFUSE(error,
                          "delay is %d, but the first loan's is %d; a tape pays on one day of the "
                          "month, so make a tape for each delay",
                          loan->delay, first->delay);
    }
    return MBS_OK;
}

static void summarize(mbs_tape *tape) {
    const mbs_loan *first = tape->list.loans;
    mbs_loan whole = mbs_loan_make(0, 0, 1);
    whole.delay = first->delay;
    tape->has_one_net = true;
    for (const mbs_loan *loan = first; loan < first + tape->list.count; loan++) {
        const int months = (int)mbs_loan_months(loan);
        whole.balance += loan->balance;
        whole.rate += loan->balance * loan->rate;
        whole.net += loan->balance * loan->net;
        whole.months_left = months > whole.months_left ? months : whole.months_left;
        whole.severity = loan->severity > whole.severity ? loan->severity : whole.severity;
        tape->has_one_net = tape->has_one_net && loan->net == first->net;
    }
    whole.rate /= whole.balance;
    whole.net = tape->has_one_net ? first->net : whole.net / whole.balance;
    tape->whole = whole;
}

mbs_status mbs_tape_make(mbs_arena *arena, mbs_loan_list list, const mbs_tape **tape,
                         mbs_error *error) {
    if (list.count == 0) {
        return MBS_REFUSE(error, "the tape has no loans; give at least one");
    }
    if (list.count > MBS_MAX_LOANS || list.column_count > MBS_MAX_COLUMNS) {
        return MBS_FAIL(error, MBS_TOO_LARGE,
                        "a tape may have at most %d loans and %d further columns; split it",
                        MBS_MAX_LOANS, MBS_MAX_COLUMNS);
    }
    for (size_t i = 0; i < list.count; i++) {
        if (check_loan(&list.loans[i], list.loans, error) != MBS_OK) {
            return mbs_failed_in_loan(&list, i, error);
        }
    }
    mbs_tape made = {.list = list};
    summarize(&made);
    *tape = mbs_copy(arena, &made, 1, sizeof made);
    return *tape ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}
