/* From the sums of a regression's equations to monthly probabilities, as nodes of its graph. */
#ifndef BEHAVIOR_LINKS_H
#define BEHAVIOR_LINKS_H

#include <paydown/behavior.h>

#include "terms/sum.h"

/* A node for each of the two competing ways that a loan ends. */
typedef struct {
    term_id prepay, defaults;
} cause_nodes;

/* One cause's odds, probability or hazard, before the causes compete. */
term_id link_strength(term_graph *graph, mbs_link link, term_sum *sum);

cause_nodes link_monthly_probabilities(term_graph *graph, mbs_link link, int period,
                                       cause_nodes strengths);

#endif
