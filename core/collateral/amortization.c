#include <paydown/collateral.h>

void mbs_amortize(const mbs_loan *loan, mbs_schedule *schedule) {
    const int term = loan->age + loan->months_left;
    const double discount = 1 / (1 + loan->rate / 12);
    double *balance = schedule->at_age;

    /* Working back from the last payment gives the balance per unit of level payment. The last
     * month always repays, even on a loan that is interest-only throughout. */
    balance[term] = 0;
    for (int age = term - 1; age >= 0; age--) {
        const bool repays = age >= loan->interest_only || age == term - 1;
        balance[age] = repays ? (balance[age + 1] + 1) * discount : balance[age + 1];
    }
    const double today = balance[loan->age];
    const int last = loan->age + (int)mbs_loan_months(loan);
    for (int age = 0; age < last; age++) {
        balance[age] /= today;
    }
    balance[last] = 0;
}

double mbs_original_size(const mbs_loan *loan) {
    if (loan->loan_size > 0) {
        return loan->loan_size;
    }
    mbs_schedule schedule;
    mbs_amortize(loan, &schedule);
    return loan->balance * schedule.at_age[0];
}
