#include "bench/bench.h"

#include <math.h>

/* Sizes are percent of the collateral. NAN is a blank. */
static const struct {
    const char *name, *parent;
    mbs_class_type type;
    double size, coupon, low, high;
} structure[] = {
    {"P", NULL, MBS_PAC, 50, NAN, 100, 300},    {"Q", NULL, MBS_PAC, 8, NAN, 140, 220},
    {"S", NULL, MBS_SUP, 42, NAN, NAN, NAN},    {"PA", "P", MBS_SEQ, 10, 0.045, NAN, NAN},
    {"PB", "P", MBS_SEQ, 10, 0.0475, NAN, NAN}, {"PC", "P", MBS_SEQ, 10, 0.05, NAN, NAN},
    {"PD", "P", MBS_SEQ, 8, 0.0525, NAN, NAN},  {"PE", "P", MBS_SEQ, 7, NAN, NAN, NAN},
    {"PZ", "P", MBS_Z, 5, NAN, NAN, NAN},       {"PI", "P", MBS_IO, NAN, NAN, NAN, NAN},
    {"QA", "Q", MBS_PRORATA, 5, NAN, NAN, NAN}, {"QB", "Q", MBS_PRORATA, 3, NAN, NAN, NAN},
    {"T", "S", MBS_TAC, 15, NAN, 200, NAN},     {"U", "S", MBS_SUP, 15, NAN, NAN, NAN},
    {"V", "S", MBS_SUP, 8, NAN, NAN, NAN},      {"Z", "S", MBS_Z, 4, NAN, NAN, NAN},
    {"F", "U", MBS_FLOAT, 10, NAN, NAN, NAN},   {"I", "U", MBS_INVERSE, 5, NAN, NAN, NAN},
    {"VO", "V", MBS_PO, 8, NAN, NAN, NAN},      {"VI", "V", MBS_IO, NAN, NAN, NAN, NAN},
};

enum { CLASSES = MBS_COUNT(structure) };

typedef struct {
    bench_valuation collateral;
    const mbs_deal *deal;
    double prices[CLASSES];
} deal_valuation;

static void list_nested_classes(const mbs_security *collateral, mbs_class *classes) {
    for (size_t i = 0; i < CLASSES; i++) {
        mbs_class *class = &classes[i];
        *class = mbs_class_make(structure[i].name, structure[i].type);
        class->parent = structure[i].parent;
        class->size = structure[i].size / 100 * collateral->loan->balance;
        class->coupon = structure[i].coupon;
        class->low = structure[i].low;
        class->high = structure[i].high;
        if (class->type == MBS_FLOAT) {
            class->margin = 0.004;
            class->cap = 0.08;
        }
    }
}

/* Ten PACs in one band, then nine sequential supports and a Z. */
static void list_flat_classes(const mbs_security *collateral, mbs_class *classes) {
    for (size_t i = 0; i < CLASSES; i++) {
        classes[i] = mbs_class_make(structure[i].name, i < 10 ? MBS_PAC : MBS_SEQ);
        classes[i].size = collateral->loan->balance / CLASSES;
        if (classes[i].type == MBS_PAC) {
            classes[i].low = 100;
            classes[i].high = 300;
        }
    }
    classes[CLASSES - 1].type = MBS_Z;
}

static const mbs_run *const *simulate(mbs_arena *arena, const deal_valuation *valuation) {
    const bench_valuation *collateral = &valuation->collateral;
    const mbs_run *const *runs = NULL;
    bench_require(mbs_simulate_deal(arena, collateral->engine, valuation->deal, collateral->model,
                                    collateral->paths, 0, &runs, bench_error));
    return runs;
}

static void solve_every_class(void *context) {
    const deal_valuation *valuation = context;
    mbs_arena arena = {0};
    const mbs_run *const *runs = simulate(&arena, valuation);
    for (size_t i = 0; i < CLASSES; i++) {
        double spread = 0;
        bench_require(mbs_oas(runs[i], valuation->prices[i], &spread, bench_error));
    }
    mbs_arena_free(&arena);
}

static void time_deal(const char *what, void (*list)(const mbs_security *, mbs_class *)) {
    mbs_loan pool = mbs_pool_make(400e6, 0.065, 360);
    pool.net = 0.06;
    deal_valuation valuation = {.collateral = {mbs_best_engine(),
                                               {.loan = &pool},
                                               bench_model("dunsky-ho"),
                                               bench_paths("ho-lee-2f")}};
    mbs_class classes[CLASSES];
    list(&valuation.collateral.security, classes);
    bench_require(mbs_deal_make(bench_arena, mbs_best_engine(), &valuation.collateral.security,
                                classes, CLASSES, &valuation.deal, bench_error));
    const mbs_run *const *runs = simulate(bench_arena, &valuation);
    for (size_t i = 0; i < CLASSES; i++) {
        valuation.prices[i] = mbs_value(runs[i], 0.005);
    }
    const double alone = bench_time_oas(valuation.collateral);
    const double all = bench_time(solve_every_class, &valuation);
    bench_at_most(what, all / alone, "times", 3);
}

BENCH(oas_of_a_deal_against_its_collateral) {
    time_deal("20 classes: PACs, supports and a Z", list_flat_classes);
    time_deal("20 classes of every type, nested three deep", list_nested_classes);
}
