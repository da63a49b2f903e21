/* Seeded random deals on random collateral. */
#ifndef SUPPORT_RANDOM_DEAL_H
#define SUPPORT_RANDOM_DEAL_H

#include <paydown/deal.h>

#include <stdint.h>

enum { RANDOM_DEAL_CLASSES = 40 };

typedef struct {
    uint64_t state;
    mbs_loan loan;
    mbs_security collateral;
    mbs_class classes[RANDOM_DEAL_CLASSES];
    size_t count;
    bool leaves_interest[RANDOM_DEAL_CLASSES]; /* its children may not take all of its interest */
    const char *behavior;
    const mbs_deal *deal;
    size_t divisions, refused; /* tried, and of those dropped because they could not work */
} random_deal;

/* In the test's arena. */
const random_deal *random_deal_make(uint64_t seed);

#endif
