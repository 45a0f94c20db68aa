/* The truth of a property's formula, and of its parts, along a replayed run. Moment t follows
 * step t, and 0 is the start. The moments of an infinite run go on round its cycle. */
#ifndef HUGOC_REPORT_PAGE_TRUTH_H
#define HUGOC_REPORT_PAGE_TRUTH_H

#include "statemachines/run.h"

/* In this order, "and" is the least and "or" the greatest. */
typedef enum { TRUTH_FALSE, TRUTH_OPEN, TRUTH_TRUE } Truth;

typedef struct Judge Judge;

Judge *judge_new(Arena *arena, const Run *run);

/* The step, as the run numbers them, that a moment follows. */
guint judge_step(const Judge *judge, guint moment);
/* From `moment` up to this one, the run shows all that it ever will. */
guint judge_horizon(const Judge *judge, guint moment);

/* It has a G, F or U. */
bool judge_is_temporal(Judge *judge, const ActionExpr *formula);
/* Open where the run does not tell: it is finite, the formula asks for `deadlock` after the last
 * transition, or it is too large. */
Truth judge_formula(Judge *judge, const ActionExpr *formula, guint moment);
/* Evaluating the condition fails, which makes it false. */
bool judge_fails(Judge *judge, const ActionExpr *condition, guint moment);
/* Adds what decides the condition, unless it is there: "a is in Busy", "a.n = 3". */
void judge_list_facts(Judge *judge, const ActionExpr *condition, guint moment, StringList *facts);

#endif
