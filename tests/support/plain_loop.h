/* Dunsky and Ho's Model 4 written by hand as a plain loop, one path after another. It shares no
 * code with the library's pipeline: tests check that against it, and benchmarks time it. */
#ifndef SUPPORT_PLAIN_LOOP_H
#define SUPPORT_PLAIN_LOOP_H

#include <paydown/behavior.h>

typedef struct {
    double discount, mortgage_rate, slope;
} plain_month;

/* Each path's months lie together, as suits a loop over one path at a time. */
typedef struct {
    size_t paths, months;
    int first_month; /* of the calendar */
    const plain_month *rates;
} plain_market;

plain_market plain_market_of(mbs_arena *arena, const mbs_paths *paths);

/* The OAS of a new loan with no delay, lag or servicing fee. */
double plain_oas(const plain_market *market, const mbs_loan *loan, double price);

#endif
