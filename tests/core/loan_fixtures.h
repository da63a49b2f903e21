/* Models, cash flows and runs that tests share. Each ends the test if it fails. */
#ifndef CORE_LOAN_FIXTURES_H
#define CORE_LOAN_FIXTURES_H

#include <paydown/catalog.h>
#include <paydown/valuation.h>

#include "core/market_fixtures.h"

static inline const mbs_model *behavior(const char *text) {
    const mbs_model *model = NULL;
    REQUIRE_OK(mbs_behavior_find(test_arena, text, &model, test_error));
    return model;
}

static inline mbs_status try_model(mbs_link link, const mbs_term *terms, size_t count,
                                   const mbs_model **model) {
    const mbs_equations equations = {
        .link = link, .period = 1, .terms = terms, .term_count = count};
    return mbs_model_make(test_arena, &equations, model, test_error);
}

/* The model whose monthly probability of prepaying is `formula`. */
static inline mbs_status try_formula(const char *formula, const mbs_model **model) {
    const mbs_term term = {.equation = "prepay", .term = formula, .coefficient = 1};
    return try_model(MBS_IDENTITY, &term, 1, model);
}

static inline const mbs_model *formula_model(const char *formula) {
    const mbs_model *model = NULL;
    REQUIRE_OK(try_formula(formula, &model));
    return model;
}

static inline const mbs_cashflows *cashflows_on(mbs_engine engine, mbs_loan loan,
                                                const mbs_model *model, const mbs_paths *paths) {
    const mbs_cashflows *cashflows = NULL;
    REQUIRE_OK(mbs_project(test_arena, engine, &(mbs_security){.loan = &loan}, model, paths,
                           &cashflows, test_error));
    return cashflows;
}

static inline const mbs_cashflows *cashflows_at(mbs_loan loan, const char *speed) {
    return cashflows_on(mbs_best_engine(), loan, behavior(speed), NULL);
}

static inline const mbs_speeds *speeds_of(mbs_loan loan, const mbs_model *model,
                                          const mbs_paths *paths) {
    const mbs_speeds *speeds = NULL;
    REQUIRE_OK(mbs_project_speeds(test_arena, mbs_best_engine(), &(mbs_security){.loan = &loan},
                                  model, paths, &speeds, test_error));
    return speeds;
}

static inline const mbs_run *run_on(mbs_engine engine, mbs_loan loan, const mbs_model *model,
                                    const mbs_paths *paths, int accrued_days) {
    const mbs_run *run = NULL;
    REQUIRE_OK(mbs_simulate(test_arena, engine, &(mbs_security){.loan = &loan}, model, paths,
                            accrued_days, &run, test_error));
    return run;
}

static inline const mbs_run *run_of(mbs_loan loan, const char *model, const mbs_paths *paths) {
    return run_on(mbs_best_engine(), loan, behavior(model), paths, 0);
}

/* In basis points. */
static inline double oas_of(const mbs_run *run, double price) {
    double spread = 0;
    REQUIRE_OK(mbs_oas(run, price, &spread, test_error));
    return 1e4 * spread;
}

static inline double total_of(const mbs_cashflows *cashflows, mbs_flow flow) {
    double total = 0;
    for (size_t month = 0; month < cashflows->months; month++) {
        total += cashflows->flows[flow][month];
    }
    return total;
}

static inline mbs_hazards hazards_at(const mbs_model *model, const mbs_variable *variables,
                                     size_t count) {
    mbs_hazards hazards = {0};
    REQUIRE_OK(mbs_hazard(model, variables, count, &hazards, test_error));
    return hazards;
}

#define HAZARDS(model, ...)                                                                        \
    hazards_at((model), (const mbs_variable[]){__VA_ARGS__},                                       \
               MBS_COUNT(((const mbs_variable[]){__VA_ARGS__})))

#endif
