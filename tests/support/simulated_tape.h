/* Simulated loans that differ in the ways that real ones do. */
#ifndef SUPPORT_SIMULATED_TAPE_H
#define SUPPORT_SIMULATED_TAPE_H

#include <paydown/collateral.h>

#include <stdlib.h>

/* Ages run from 0 to `oldest`, and rates in eighths from 5.5% to 7.5%. NULL without memory. */
static inline mbs_loan *simulated_loans(mbs_arena *arena, size_t count, int oldest) {
    unsigned short seed[3] = {7, 11, 13};
    mbs_loan *loans = mbs_alloc(arena, count, sizeof *loans);
    for (size_t i = 0; loans && i < count; i++) {
        const int age = (int)(erand48(seed) * (oldest + 1));
        const double balance = 5e4 + 6e5 * erand48(seed);
        loans[i] = mbs_loan_make(balance, 0.055 + 0.00125 * (int)(17 * erand48(seed)), 360 - age);
        loans[i].age = age;
        loans[i].fico = 620 + (int)(200 * erand48(seed));
        loans[i].ltv = 0.4 + 0.01 * (int)(56 * erand48(seed));
        loans[i].region = (mbs_region)(MBS_REGION_COUNT * erand48(seed));
    }
    return loans;
}

#endif
