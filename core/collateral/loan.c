#include <paydown/collateral.h>

mbs_loan mbs_loan_make(double balance, double rate, int months_left) {
    return (mbs_loan){
        .balance = balance,
        .rate = rate,
        .net = rate,
        .months_left = months_left,
        .fico = 720,
        .ltv = 0.8,
    };
}

mbs_loan mbs_pool_make(double balance, double rate, int months_left) {
    mbs_loan pool = mbs_loan_make(balance, rate, months_left);
    pool.loan_size = 300000;
    return pool;
}

size_t mbs_loan_months(const mbs_loan *loan) {
    return (size_t)(loan->balloon ? loan->balloon - loan->age : loan->months_left);
}

static mbs_status check_each_field(const mbs_loan *loan, mbs_error *error) {
    const double most_money = 1e15;
    const double highest_rate = 0.5;
    const struct {
        mbs_limits limits;
        double value;
    } fields[] = {
        {{"balance", 1e-9, most_money, false}, loan->balance},
        {{"rate", 0, highest_rate, true}, loan->rate},
        {{"net", 0, highest_rate, true}, loan->net},
        {{"months left", 1, MBS_MAX_MONTHS, false}, loan->months_left},
        {{"age", 0, MBS_MAX_MONTHS, false}, loan->age},
        {{"interest only", 0, 2 * MBS_MAX_MONTHS, false}, loan->interest_only},
        {{"balloon", 0, 2 * MBS_MAX_MONTHS, false}, loan->balloon},
        {{"delay", 0, MBS_MAX_DELAY, false}, loan->delay},
        {{"lag", 0, MBS_MAX_LAG, false}, loan->lag},
        {{"severity", 0, 1, true}, loan->severity},
        {{"fico", 300, 900, false}, loan->fico},
        {{"ltv", 0.001, 10, true}, loan->ltv},
        {{"loan size", 0, most_money, false}, loan->loan_size},
        {{"origination rate", 0, highest_rate, true}, loan->origination_rate},
        {{"origination year", 0, 2400, false}, loan->origination_year},
        {{"region", 0, MBS_REGION_COUNT - 1, false}, loan->region},
    };
    for (size_t i = 0; i < MBS_COUNT(fields); i++) {
        MBS_TRY(mbs_check_limits(fields[i].limits, fields[i].value, error));
    }
    return MBS_OK;
}

mbs_status mbs_loan_check(const mbs_loan *loan, mbs_error *error) {
    MBS_TRY(check_each_field(loan, error));
    /* Leaves room for the rounding of a net rate that was worked out as rate less fees. */
    if (loan->net > loan->rate + 1e-12) {
        return MBS_REFUSE(error,
                          "net is %g%%, above the rate of %g%%; the investor cannot receive more "
                          "than the borrower pays, so lower net or raise the rate",
                          100 * loan->net, 100 * loan->rate);
    }
    const int term = loan->age + loan->months_left;
    if (loan->balloon && (loan->balloon <= loan->age || loan->balloon > term)) {
        return MBS_REFUSE(error,
                          "balloon is %d, but it counts months from origination; at age %d with %d "
                          "months left, give a month from %d to %d",
                          loan->balloon, loan->age, loan->months_left, loan->age + 1, term);
    }
    if (loan->interest_only > term) {
        return MBS_REFUSE(error,
                          "interest only is %d months, longer than the loan; give at most %d",
                          loan->interest_only, term);
    }
    return MBS_OK;
}
