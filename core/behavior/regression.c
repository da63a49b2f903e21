/* A law in which each cause is a sum of terms through a link, for one or more groups. */
#include "behavior/law.h"
#include "behavior/links.h"

#include <math.h>

static const struct {
    const char *terms, *baseline;
} equation_names[CAUSE_COUNT] = {
    {"prepay", "prepay baseline"},
    {"default", "default baseline"},
};

static mbs_status check_equation(const mbs_term *row, mbs_error *error) {
    for (cause ending = 0; ending < CAUSE_COUNT; ending++) {
        if (mbs_same_name(row->equation, equation_names[ending].terms) ||
            mbs_same_name(row->equation, equation_names[ending].baseline)) {
            return MBS_OK;
        }
    }
    if (is_named_row(row)) {
        return MBS_OK;
    }
    return MBS_REFUSE(error,
                      "the term \"%.60s\" has the equation \"%.60s\"; give prepay or default "
                      "(or a baseline of one, share, parameter or a move)",
                      row->term, row->equation);
}

static mbs_status add_group(law_builder *builder, const mbs_term *row) {
    double number = 0;
    const char *end = mbs_scan_number(row->term, &number);
    if (!end || *end || number != floor(number) || number < 1 || number > MOST_KINDS) {
        return MBS_REFUSE(builder->error,
                          "a share has the term \"%.60s\"; give its group's number, from 2 to %d",
                          row->term, MOST_KINDS);
    }
    population *borrowers = &builder->result->borrowers;
    if ((size_t)number > borrowers->kind_count) {
        borrowers->kind_count = (size_t)number;
    }
    return law_set_share(builder, row, (size_t)number - 1);
}

static mbs_status sum_equation(law_builder *builder, const char *equation, term_sum *sum,
                               bool *has_rows) {
    for (size_t i = 0; i < builder->equations->term_count; i++) {
        const mbs_term *row = &builder->equations->terms[i];
        if (mbs_same_name(row->equation, equation)) {
            MBS_TRY(law_add_row(builder, row, sum));
            *has_rows = true;
        }
    }
    return MBS_OK;
}

/* A speed such as 100 PSA, scaled by 1.5, should be 150 PSA. */
static void scale_if_annual(law_builder *builder, cause ending, term_id *strength) {
    double *scales = builder->options.scales;
    term_id annual = TERM_ZERO;
    if (builder->equations->period == 1 && term_is_monthly(&builder->graph, *strength, &annual)) {
        const term_id scale = term_number(&builder->graph, scales[ending]);
        *strength =
            term_monthly(&builder->graph, term_binary(&builder->graph, OP_MULTIPLY, scale, annual));
        scales[ending] = 1;
    }
}

static mbs_status strength_of(law_builder *builder, cause ending, term_id *strength) {
    term_graph *graph = &builder->graph;
    const mbs_link link = builder->equations->link;
    term_sum terms = {0};
    term_sum baseline = {0};
    bool has_terms = false;
    bool has_baseline = false;
    MBS_TRY(sum_equation(builder, equation_names[ending].terms, &terms, &has_terms));
    MBS_TRY(sum_equation(builder, equation_names[ending].baseline, &baseline, &has_baseline));
    term_parts parts = {TERM_ZERO, TERM_ONE};
    if (has_terms || has_baseline) {
        const term_id multiplier = has_baseline ? term_sum_total(graph, &baseline) : TERM_ONE;
        parts = link_strength(graph, link, multiplier, &terms);
    }
    if (link == MBS_IDENTITY && !has_baseline && builder->result->borrowers.kind_count == 1) {
        scale_if_annual(builder, ending, &parts.on_path);
    }
    parts.on_path = law_with_noise(builder, ending, parts.on_path);
    builder->strengths[ending] = parts;
    *strength = term_binary(graph, OP_MULTIPLY, parts.off_path, parts.on_path);
    return MBS_OK;
}

mbs_status build_regression(law_builder *builder) {
    const mbs_equations *equations = builder->equations;
    population *borrowers = &builder->result->borrowers;
    borrowers->kind_count = 1;
    for (size_t i = 0; i < equations->term_count; i++) {
        MBS_TRY(check_equation(&equations->terms[i], builder->error));
        if (mbs_same_name(equations->terms[i].equation, "share")) {
            MBS_TRY(add_group(builder, &equations->terms[i]));
        }
    }
    /* What the groups have in common becomes the same nodes, and is evaluated once. */
    for (size_t group = 1; group <= borrowers->kind_count; group++) {
        cause_nodes causes = {0};
        MBS_TRY(law_open_scope(builder, group));
        MBS_TRY(strength_of(builder, CAUSE_PREPAY, &causes.prepay));
        MBS_TRY(strength_of(builder, CAUSE_DEFAULT, &causes.defaults));
        causes = link_probabilities(&builder->graph, equations->link, causes);
        builder->outputs[builder->output_count++] = causes.prepay;
        builder->outputs[builder->output_count++] = causes.defaults;
    }
    return MBS_OK;
}
