#include "behavior/model.h"

#include "behavior/equations.h"
#include "behavior/links.h"
#include "behavior/variables.h"

static mbs_status strength_of(scope *names, const mbs_equations *equations, const char *equation,
                              term_id *strength, mbs_error *error) {
    term_sum sum = {0};
    bool has_terms = false;
    for (size_t i = 0; i < equations->term_count; i++) {
        const mbs_term *term = &equations->terms[i];
        if (mbs_same_name(term->equation, equation)) {
            term_id node = TERM_ZERO;
            MBS_TRY(scope_parse(names, term->term, &node, error));
            term_sum_add(names->graph, &sum, term->coefficient, node);
            has_terms = true;
        }
    }
    *strength = has_terms ? link_strength(names->graph, equations->link, &sum) : TERM_ZERO;
    return MBS_OK;
}

static mbs_status compile_in(mbs_arena *scratch, mbs_arena *arena, held_values held,
                             mbs_model *model, mbs_error *error) {
    const mbs_equations *equations = &model->equations;
    term_graph graph;
    term_graph_start(&graph, scratch);
    scope names = {.graph = &graph, .held = held};
    for (size_t i = 0; i < equations->definition_count; i++) {
        MBS_TRY(scope_define(&names, equations->definitions[i], error));
    }
    cause_nodes causes = {0};
    MBS_TRY(strength_of(&names, equations, "prepay", &causes.prepay, error));
    MBS_TRY(strength_of(&names, equations, "default", &causes.defaults, error));
    causes = link_monthly_probabilities(&graph, equations->link, equations->period, causes);
    term_id outputs[] = {term_on_paths(&graph, causes.prepay),
                         term_on_paths(&graph, causes.defaults)};
    return term_program_make(arena, &graph, (term_ids){outputs, OUTPUT_COUNT},
                             (size_t)equations->period, &model->program, error);
}

static mbs_status compile(mbs_arena *arena, const mbs_equations *equations, held_values held,
                          const mbs_model **result, mbs_error *error) {
    mbs_model *model = mbs_alloc(arena, 1, sizeof *model);
    if (!model) {
        return MBS_OUT_OF_MEMORY(error);
    }
    model->equations = *equations;
    *result = model;
    mbs_arena scratch = {0};
    const mbs_status status = compile_in(&scratch, arena, held, model, error);
    mbs_arena_free(&scratch);
    return status;
}

mbs_status mbs_model_make(mbs_arena *arena, const mbs_equations *equations, const mbs_model **model,
                          mbs_error *error) {
    mbs_equations copy;
    MBS_TRY(equations_copy(arena, equations, &copy, error));
    return compile(arena, &copy, (held_values){0}, model, error);
}

mbs_status model_holding(mbs_arena *arena, const mbs_model *model, held_values held,
                         const mbs_model **result, mbs_error *error) {
    return compile(arena, &model->equations, held, result, error);
}

bool mbs_model_reads_rates(const mbs_model *model) {
    for (size_t i = 0; model_variable_at(i); i++) {
        if (model_variable_at(i)->needs_market && term_program_reads(&model->program, i)) {
            return true;
        }
    }
    return false;
}

const char *mbs_model_name(const mbs_model *model) {
    return model->equations.name;
}

const char *mbs_model_caution(const mbs_model *model) {
    return model->equations.caution;
}
