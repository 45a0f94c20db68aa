/* The predicates of layout.h: section 3.3 of the hierarchy paper, "State
 * Configuration Classification". */
#include "statemachines/lower/layout.h"

const Expr *layout_name(const Design *design, const ObjectLayout *layout, const char *what,
                        const char *element, const Expr *expr) {
  g_autofree char *name = g_strjoin(" ", layout->object->name, what, element, NULL);
  return expr_named(design->system->pool, name, expr);
}

const Expr *layout_is_alive(const Design *design, const ObjectLayout *layout) {
  ExprPool *pool = design->system->pool;
  return layout->life == NO_VARIABLE ? expr_constant(pool, !layout->is_dormant)
                                     : expr_holds(pool, layout->life, LIFE_ALIVE);
}

const Expr *layout_is_active(const Design *design, const ObjectLayout *layout,
                             const UmlVertex *vertex) {
  return expr_holds(design->system->pool, layout->regions[vertex->region->index].active,
                    vertex_facts(layout->chart, vertex)->value);
}

/* A region that was entered by default and has no initial pseudostate counts as final. */
static const Expr *are_final(const Design *design, const ObjectLayout *layout,
                             UmlRegionList regions) {
  ExprPool *pool = design->system->pool;
  ExprList all = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    ExprList any = {0};
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (vertex->kind == UML_FINAL)
        LIST_PUSH(design->system->arena, any, layout_is_active(design, layout, vertex));
    }
    if (!region->initial)
      LIST_PUSH(design->system->arena, any,
                expr_holds(pool, layout->regions[region->index].active, 0));
    LIST_PUSH(design->system->arena, all, expr_any(pool, any));
  }
  return expr_all(pool, all);
}

const Expr *layout_has_completed(const Design *design, const ObjectLayout *layout,
                                 const UmlVertex *state) {
  ExprPool *pool = design->system->pool;
  const Expr *completed = expr_and(pool, layout_is_active(design, layout, state),
                                   layout_name(design, layout, "regions final in", state->label,
                                               are_final(design, layout, state->regions)));
  const guint doing =
      state->activity.stmt ? layout->regions[state->region->index].doing : NO_VARIABLE;
  return expr_and(pool, completed, expr_not(pool, layout_is_set(design, doing)));
}

const Expr *layout_is_ready(const Design *design, const ObjectLayout *layout,
                            const UmlVertex *state) {
  ExprPool *pool = design->system->pool;
  return expr_and(
      pool, layout_has_completed(design, layout, state),
      expr_not(pool, layout_is_set(design, layout->regions[state->region->index].quiescent)));
}

static const Expr *is_at_pseudostate(const Design *design, const ObjectLayout *layout,
                                     const UmlRegion *region) {
  ExprPool *pool = design->system->pool;
  const RegionFacts *facts = region_facts(layout->chart, region);
  if (facts->last_value == facts->last_state)
    return expr_constant(pool, 0);
  return expr_binary(pool, OP_GT, expr_variable(pool, layout->regions[region->index].active),
                     expr_constant(pool, facts->last_state));
}

const Expr *layout_is_unsettled(const Design *design, const ObjectLayout *layout,
                                UmlRegionList regions) {
  Arena *arena = design->system->arena;
  ExprList any = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    LIST_PUSH(arena, any, is_at_pseudostate(design, layout, region));
    LIST_PUSH(arena, any, layout_is_set(design, layout->regions[region->index].thread));
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (vertex->regions.len > 0)
        LIST_PUSH(arena, any, layout_is_unsettled(design, layout, vertex->regions));
    }
  }
  return expr_any(design->system->pool, any);
}

const Expr *layout_is_doing(const Design *design, const ObjectLayout *layout,
                            UmlRegionList regions) {
  Arena *arena = design->system->arena;
  ExprList any = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    if (!region_facts(layout->chart, region)->has_activity)
      continue;
    LIST_PUSH(arena, any, layout_is_set(design, layout->regions[region->index].doing));
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (vertex->regions.len > 0)
        LIST_PUSH(arena, any, layout_is_doing(design, layout, vertex->regions));
    }
  }
  return expr_any(design->system->pool, any);
}

static const Expr *has_thread(const Design *design, const ObjectLayout *layout) {
  const UmlMachine *machine = layout->chart->machine;
  ExprList any = {0};
  FOR_EACH (const UmlRegion *region, machine->all_regions) {
    LIST_PUSH(design->system->arena, any,
              layout_is_set(design, layout->regions[region->index].thread));
  }
  FOR_EACH (const UmlTransition *segment, machine->transitions) {
    if (!is_state(segment->source))
      LIST_PUSH(design->system->arena, any,
                layout_is_set(design, layout->segments[segment->index]));
  }
  return layout_name(design, layout, "paused", NULL, expr_any(design->system->pool, any));
}

static void define_control_predicates(const Design *design, ObjectLayout *layout) {
  Arena *arena = design->system->arena;
  ExprPool *pool = design->system->pool;
  const Chart *chart = layout->chart;
  ExprList in_compound = {0};
  ExprList pending = {0};
  ExprList ready = {0};
  layout->has_thread = has_thread(design, layout);
  FOR_EACH (const UmlRegion *region, chart->machine->all_regions) {
    LIST_PUSH(arena, in_compound, is_at_pseudostate(design, layout, region));
  }
  FOR_EACH (const UmlVertex *vertex, chart->machine->vertices) {
    const VertexFacts *facts = vertex_facts(chart, vertex);
    if (layout->joining[vertex->index] != NO_VARIABLE)
      LIST_PUSH(arena, in_compound, layout_is_set(design, layout->joining[vertex->index]));
    if (facts->has_behavior_ahead)
      LIST_PUSH(arena, pending, layout_is_active(design, layout, vertex));
    if (vertex->kind == UML_STATE && facts->completions.len > 0)
      LIST_PUSH(arena, ready, layout_is_ready(design, layout, vertex));
  }
  FOR_EACH (const Compound *compound, chart->compounds) {
    if (!chart->shares_signal[compound->index])
      continue;
    LIST_PUSH(arena, in_compound, layout_is_set(design, layout->chosen[compound->index]));
    if (firing_has_behavior(chart, compound->route))
      LIST_PUSH(arena, pending, LIST_LAST(in_compound));
  }
  LIST_PUSH(arena, in_compound, layout->has_thread);
  LIST_PUSH(arena, in_compound, layout->is_calling);
  if (layout->life != NO_VARIABLE)
    LIST_PUSH(arena, in_compound, expr_holds(pool, layout->life, LIFE_ENDING));
  LIST_PUSH(arena, pending, layout->has_thread);
  layout->in_compound =
      layout_name(design, layout, "in compound transition", NULL, expr_any(pool, in_compound));
  layout->is_pending =
      layout_name(design, layout, "behaviour pending", NULL, expr_any(pool, pending));
  layout->is_doing = layout_name(design, layout, "activity pending", NULL,
                                 layout_is_doing(design, layout, chart->machine->regions));
  layout->is_stable =
      layout_name(design, layout, "stable", NULL,
                  expr_not(pool, expr_or(pool, layout->in_compound, expr_any(pool, ready))));
  layout->is_terminated = layout_name(design, layout, "has terminated", NULL,
                                      expr_or(pool, layout_is_set(design, layout->terminated),
                                              are_final(design, layout, chart->machine->regions)));
}

void layout_define_predicates(const Design *design, ObjectLayout *layout) {
  const Expr *no = expr_constant(design->system->pool, 0);
  layout->is_calling = layout_is_set(design, layout->resume);
  layout->is_terminated = layout->has_thread = layout->in_compound = layout->is_pending = no;
  layout->is_doing = layout->can_proceed = layout->is_urgent = layout->fires = no;
  layout->is_stable = expr_not(design->system->pool, no);
  if (layout->chart)
    define_control_predicates(design, layout);
  layout->is_terminated = expr_or(design->system->pool, layout->is_terminated,
                                  expr_not(design->system->pool, layout_is_alive(design, layout)));
}
