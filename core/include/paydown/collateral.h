/* Loans and pools, and their scheduled amortization. */
#ifndef PAYDOWN_COLLATERAL_H
#define PAYDOWN_COLLATERAL_H

#include <paydown/base.h>

/* The longest payment delay, in days, and the longest time to liquidation, in months. */
enum { MBS_MAX_DELAY = 90, MBS_MAX_LAG = 120 };

/* Freddie Mac's regions, as Schwartz and Torous use them. */
typedef enum {
    MBS_WEST,
    MBS_SOUTHWEST,
    MBS_SOUTHEAST,
    MBS_NORTHEAST,
    MBS_NORTH_CENTRAL,
    MBS_REGION_COUNT,
} mbs_region;

/* A fixed-rate loan, or a pool of like loans. Start from mbs_loan_make or mbs_pool_make. */
typedef struct {
    double balance;
    double rate;             /* that the borrower pays */
    double net;              /* that the investor receives */
    int months_left;         /* of the amortization term */
    int age;                 /* months since origination */
    int interest_only;       /* the loan months, from origination, that repay nothing */
    int balloon;             /* the loan month, from origination, that repays all; 0 for none */
    int delay;               /* actual days from the end of a month to its payment */
    int lag;                 /* months from default to liquidation */
    bool advance;            /* whether the servicer advances payments until liquidation */
    double severity;         /* the share of a defaulted balance that is lost */
    double fico;             /* credit score */
    double ltv;              /* loan to value at origination */
    double loan_size;        /* original size of each loan; 0 to derive it from balance and age */
    double origination_rate; /* the market mortgage rate at origination; 0 to take the default */
    int origination_year;    /* 0 when not known */
    mbs_region region;
} mbs_loan;

/* A new loan with FICO 720 and LTV 80%, paid without delay, loss or servicing fee. */
MBS_API mbs_loan mbs_loan_make(double balance, double rate, int months_left);

/* Likewise a pool, whose loans average 300,000. */
MBS_API mbs_loan mbs_pool_make(double balance, double rate, int months_left);

/* Fails, naming the field, when `loan` cannot be projected. */
MBS_API mbs_status mbs_loan_check(const mbs_loan *loan, mbs_error *error);

/* Months until the last payment: `months_left`, or fewer with a balloon. */
MBS_API size_t mbs_loan_months(const mbs_loan *loan);

/* Scheduled balances over today's, by age: from origination to the last payment. */
typedef struct {
    double at_age[2 * MBS_MAX_MONTHS + 1];
} mbs_schedule;

MBS_API void mbs_amortize(const mbs_loan *loan, mbs_schedule *schedule);

/* The size of the loan, or of a pool's average loan, at origination. */
MBS_API double mbs_original_size(const mbs_loan *loan);

/* The actual delay of an agency's pass-throughs, by a name such as "Fannie Mae" or "GNMA II". */
MBS_API mbs_status mbs_agency_delay(const char *agency, int *days, mbs_error *error);

/* A region by its name, or by a state's name or postal code. */
MBS_API mbs_status mbs_region_find(const char *name, mbs_region *region, mbs_error *error);
MBS_API const char *mbs_region_name(mbs_region region);

#endif
