#include "terms/evaluator.h"

#include <string.h>

static size_t rows_of(const term_node *node) {
    if (node->level != LEVEL_PATH || node->op == OP_VARIABLE) {
        return 0;
    }
    return node->op == OP_LAG ? 1 + (size_t)node->number : 1;
}

/* `series` and `numbers` have room for every node of their level. */
static void place_slots(term_evaluator *evaluator, double *series, double *numbers) {
    const term_program *program = evaluator->program;
    double *rows = evaluator->state;
    for (size_t id = 0; id < program->node_count; id++) {
        const term_node *node = &program->nodes[id];
        term_slot *slot = &evaluator->slots[id];
        if (node->level == LEVEL_PATH) {
            *slot = (term_slot){.values = rows};
            rows += rows_of(node) * evaluator->width;
        } else if (node->level == LEVEL_MONTH) {
            *slot = (term_slot){.values = series, .stride = 1};
            series += evaluator->ages;
        } else {
            numbers[id] = node->number;
            *slot = (term_slot){.values = &numbers[id], .is_scalar = true};
        }
    }
}

mbs_status term_evaluator_open(mbs_arena *arena, const term_program *program, mbs_kernel kernel,
                               size_t last_age, size_t width, term_evaluator *evaluator,
                               mbs_error *error) {
    *evaluator = (term_evaluator){
        .program = program,
        .kernel = term_kernel_for(kernel),
        .ages = row_width(last_age + 1),
        .width = width,
    };
    size_t series_size = 0;
    for (size_t id = 0; id < program->node_count; id++) {
        series_size += program->nodes[id].level == LEVEL_MONTH ? evaluator->ages : 0;
        evaluator->state_size += rows_of(&program->nodes[id]) * width;
    }
    const size_t size = evaluator->state_size + series_size + program->node_count;
    evaluator->slots = mbs_alloc(arena, program->node_count, sizeof *evaluator->slots);
    evaluator->state = mbs_alloc(arena, size, sizeof(double));
    if (!evaluator->slots || !evaluator->state) {
        return MBS_OUT_OF_MEMORY(error);
    }
    double *series = evaluator->state + evaluator->state_size;
    place_slots(evaluator, series, series + series_size);
    return MBS_OK;
}

static term_frame frame_of(const term_evaluator *evaluator, size_t time, size_t width) {
    return (term_frame){evaluator->program->nodes, evaluator->slots, time, width};
}

/* Here the lanes are the ages, so the two operations that look back run along the row. */
static void evaluate_series(const term_evaluator *evaluator, term_id id) {
    const term_frame frame = frame_of(evaluator, 0, evaluator->ages);
    const term_node *node = &frame.nodes[id];
    double *series = term_evaluator_values(evaluator, id);
    if (node->op == OP_CUMSUM) {
        series[0] = 0;
        for (size_t age = 1; age < frame.width; age++) {
            const bool adds = term_period_starts(evaluator->program, age);
            series[age] = series[age - 1] + (adds ? term_lane(&frame, node->a, age) : 0);
        }
    } else if (node->op == OP_LAG) {
        const size_t months = (size_t)node->number;
        for (size_t age = 0; age < frame.width; age++) {
            series[age] = term_lane(&frame, node->a, age > months ? age - months : 0);
        }
    } else {
        evaluator->kernel->evaluate(&frame, &id, 1);
    }
}

void term_evaluator_prepare(const term_evaluator *evaluator) {
    const term_program *program = evaluator->program;
    const term_frame one_lane = frame_of(evaluator, 0, 1);
    term_kernel_reference.evaluate(&one_lane, program->by_loan.ids, program->by_loan.count);
    for (size_t i = 0; i < program->by_month.count; i++) {
        evaluate_series(evaluator, program->by_month.ids[i]);
    }
    /* From now on the lanes are paths, and a series gives them all its value at one age. */
    for (size_t id = 0; id < program->node_count; id++) {
        evaluator->slots[id].is_scalar = program->nodes[id].level != LEVEL_PATH;
    }
}

/* At origination nothing has been summed, and every earlier month looks like this one. */
static void originate(const term_evaluator *evaluator) {
    const term_frame frame = frame_of(evaluator, 0, evaluator->width);
    const term_steps steps = evaluator->program->by_path;
    memset(evaluator->state, 0, evaluator->state_size * sizeof(double));
    for (size_t i = 0; i < steps.count; i++) {
        const term_node *node = &frame.nodes[steps.ids[i]];
        if (node->op == OP_LAG) {
            double *rows = term_evaluator_values(evaluator, steps.ids[i]);
            for (size_t at = 0; at < rows_of(node) * frame.width; at++) {
                rows[at] = term_lane(&frame, node->a, at % frame.width);
            }
        } else if (node->op != OP_CUMSUM) {
            evaluator->kernel->evaluate(&frame, &steps.ids[i], 1);
        }
    }
}

void term_evaluator_step(const term_evaluator *evaluator, size_t age) {
    if (age == 0) {
        originate(evaluator);
        return;
    }
    const term_program *program = evaluator->program;
    const term_steps steps =
        term_period_starts(program, age) ? program->by_path : program->between_periods;
    const term_frame frame = frame_of(evaluator, age, evaluator->width);
    evaluator->kernel->evaluate(&frame, steps.ids, steps.count);
}
