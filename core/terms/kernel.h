/* Evaluates nodes over a row of lanes. A lane is a path, or a month, as the caller arranges. */
#ifndef TERMS_KERNEL_H
#define TERMS_KERNEL_H

#include "numerics/kernels.h"
#include "terms/graph.h"

/* Where a node's value is at a given time: `values + time * stride`. */
typedef struct {
    double *values;
    size_t stride;
    bool is_scalar; /* one number stands for every lane */
} term_slot;

/* A node to evaluate into its slot. An OP_CUMSUM's slot keeps its running total. An OP_LAG's slot
 * is followed by a ring of one row for each month of the lag. */
typedef struct {
    const term_node *nodes; /* by id */
    const term_slot *slots; /* by id */
    size_t time;
    size_t width;
} term_frame;

typedef struct {
    void (*evaluate)(const term_frame *frame, const term_id *ids, size_t count);
} term_kernel;

DECLARE_KERNEL(term_kernel)

static inline double *term_slot_at(term_slot slot, size_t time) {
    return slot.values + time * slot.stride;
}

static inline double term_lane(const term_frame *frame, term_id id, size_t lane) {
    const term_slot slot = frame->slots[id];
    return term_slot_at(slot, frame->time)[slot.is_scalar ? 0 : lane];
}

/* The row of a lag's ring that holds the oldest value, and is to take the newest. */
static inline double *term_oldest_row(const term_frame *frame, term_id id) {
    const size_t months = (size_t)frame->nodes[id].number;
    return frame->slots[id].values + (1 + frame->time % months) * frame->width;
}

#endif
