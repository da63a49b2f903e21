/* A deal grows by dividing one class at a time, so that each step knows the sizes before it. */
#include "support/random_deal.h"

#include "support/test.h"

#include <math.h>

/* Knuth's 64-bit linear congruential generator. */
static double between(random_deal *made, double low, double high) {
    made->state = made->state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(made->state >> 11), -53);
}

static int below(random_deal *made, int limit) {
    return (int)between(made, 0, limit);
}

static void choose_collateral(random_deal *made) {
    static const char *const behaviors[] = {"dunsky-ho",   "dunsky-ho",       "richard-roll",
                                            "0 PSA",       "150 PSA 300 SDA", "900 PSA 5 CDR",
                                            "3 CPR 40 CDR"};
    const int months = below(made, 4) == 0 ? 340 : 24 + below(made, 100);
    const double balance = pow(10, between(made, 2, 9));
    mbs_loan *loan = &made->loan;
    *loan = mbs_pool_make(balance, between(made, 0.04, 0.1), months);
    loan->net = loan->rate - 0.005;
    loan->age = below(made, 20);
    loan->delay = below(made, 25);
    loan->lag = below(made, 2) ? below(made, 13) : 0;
    loan->advance = below(made, 2);
    loan->severity = fmin(1, fmax(0, between(made, -0.2, 1.2)));
    loan->fico = between(made, 580, 760);
    loan->ltv = between(made, 0.7, 1);
    made->collateral.loan = loan;
    made->behavior = behaviors[below(made, MBS_COUNT(behaviors))];
}

/* A `share` of NAN leaves the size blank. */
static mbs_class *add(random_deal *made, const mbs_class *parent, mbs_class_type type,
                      double share) {
    char name[20];
    mbs_format(name, sizeof name, "%s%zu", mbs_class_type_name(type), made->count);
    mbs_class *class = &made->classes[made->count++];
    *class = mbs_class_make(mbs_copy_text(test_arena, name), type);
    class->parent = parent->name;
    class->size = share * parent->size;
    return class;
}

static void add_sequentials(random_deal *made, const mbs_class *parent) {
    add(made, parent, MBS_SEQ, between(made, 0.1, 0.5));
    const mbs_class_type middle = below(made, 2) ? MBS_Z : MBS_SEQ;
    add(made, parent, middle, between(made, 0.1, 0.4));
    add(made, parent, below(made, 2) ? MBS_Z : MBS_SEQ, NAN);
}

static void add_pacs(random_deal *made, const mbs_class *parent) {
    mbs_class *first = add(made, parent, MBS_PAC, below(made, 2) ? NAN : 0.1);
    first->low = 70 + below(made, 60);
    first->high = 250 + below(made, 200);
    if (below(made, 2)) {
        mbs_class *second = add(made, parent, MBS_PAC, NAN);
        second->low = first->low + 30;
        second->high = first->high - 50;
    }
    add(made, parent, below(made, 4) ? MBS_SUP : MBS_Z, NAN);
}

static void add_targeted(random_deal *made, const mbs_class *parent) {
    const mbs_class_type type = parent->name || below(made, 4) == 0 ? MBS_TAC : MBS_OVERLEY;
    mbs_class *targeted = add(made, parent, type, between(made, 0.2, 0.7));
    targeted->low = 100 + below(made, 400);
    add(made, parent, MBS_SUP, NAN);
}

static void add_pro_rata(random_deal *made, const mbs_class *parent) {
    add(made, parent, MBS_PRORATA, between(made, 0.1, 0.9));
    add(made, parent, MBS_PRORATA, NAN);
}

static void add_strips(random_deal *made, const mbs_class *parent) {
    add(made, parent, MBS_PO, 1);
    add(made, parent, MBS_IO, NAN);
}

static void add_floaters(random_deal *made, const mbs_class *parent) {
    const double share = between(made, 0.4, 0.8);
    mbs_class *floater = add(made, parent, MBS_FLOAT, share);
    floater->index = below(made, 2) ? MBS_SHORT_RATE : MBS_RATE_10Y;
    floater->margin = between(made, 0, 0.01);
    floater->cap = parent->coupon / share;
    add(made, parent, MBS_INVERSE, NAN)->index = floater->index;
}

static bool has_fixed_coupon(const mbs_class *class) {
    return class->type != MBS_FLOAT && class->type != MBS_INVERSE && class->coupon > 0;
}

/* Returns whether the new classes leave some of the parent's interest. */
static bool add_children(random_deal *made, const mbs_class *parent) {
    static void (*const patterns[])(random_deal *, const mbs_class *) = {
        add_sequentials, add_pacs, add_targeted, add_pro_rata, add_strips, add_floaters};
    enum { WITH_PARENTS_COUPON = 4 };
    const size_t first = made->count;
    const bool is_fixed = has_fixed_coupon(parent);
    const int pattern = below(made, is_fixed ? (int)MBS_COUNT(patterns) : WITH_PARENTS_COUPON);
    patterns[pattern](made, parent);
    if (!is_fixed || pattern >= WITH_PARENTS_COUPON || below(made, 2)) {
        return false;
    }
    made->classes[first].coupon = parent->coupon * between(made, 0.5, 1);
    if (below(made, 2)) {
        add(made, parent, MBS_IO, NAN);
        return false;
    }
    return true;
}

/* Keeps the classes added since there were `count` only if they make a deal. */
static bool keep_if_valid(random_deal *made, size_t count) {
    const mbs_deal *deal = NULL;
    made->divisions++;
    if (mbs_deal_make(test_arena, mbs_best_engine(), &made->collateral, made->classes, made->count,
                      &deal, test_error) != MBS_OK) {
        made->refused++;
        made->count = count;
        return false;
    }
    made->deal = deal;
    return true;
}

static void divide_a_class(random_deal *made) {
    const size_t count = made->count;
    const size_t index = (size_t)below(made, (int)count);
    const mbs_class *parent = mbs_deal_class(made->deal, index);
    if (parent->type != MBS_IO && !mbs_class_is_divided(made->deal, index)) {
        made->leaves_interest[index] = add_children(made, parent);
        keep_if_valid(made, count);
    }
}

const random_deal *random_deal_make(uint64_t seed) {
    enum { MOST_CHILDREN = 4, TRIES = 9 };
    random_deal *made = mbs_alloc(test_arena, 1, sizeof *made);
    REQUIRE(made);
    made->state = seed * 0x9E3779B97F4A7C15U;
    choose_collateral(made);
    const mbs_class whole = {.size = made->loan.balance, .coupon = made->loan.net};
    do {
        REQUIRE(made->divisions < TRIES);
        add_children(made, &whole);
    } while (!keep_if_valid(made, 0));
    for (int i = 0; i < TRIES && made->count + MOST_CHILDREN <= RANDOM_DEAL_CLASSES; i++) {
        divide_a_class(made);
    }
    return made;
}
