#include "statemachines/lower/exits.h"

#include "statemachines/lower/behaviors.h"

static const RegionLayout *variables_of(const Builder *builder, const UmlRegion *region) {
  return &builder->layout->regions[region->index];
}

static const char *name_of(const Builder *builder, const UmlRegion *region) {
  return region_name(builder->design, builder->chart->machine, region);
}

static void push_clear(const Builder *builder, StmtList *all, guint variable) {
  if (variable != NO_VARIABLE)
    LIST_PUSH(builder->arena, *all, stmt_set(builder->pool, variable, 0));
}

/* ---- Work in progress ---- */

static void abort_vertex(const Builder *builder, const UmlVertex *vertex, StmtList *all) {
  const ObjectLayout *layout = builder->layout;
  FOR_EACH (const Compound *compound, vertex_facts(builder->chart, vertex)->outgoing) {
    push_clear(builder, all, layout->chosen[compound->index]);
  }
  FOR_EACH (const UmlTransition *branch, vertex->incoming) {
    if (!is_state(branch->source))
      push_clear(builder, all, layout->segments[branch->index]);
  }
  FOR_EACH (const UmlVertex *point, vertex->points) {
    abort_vertex(builder, point, all);
  }
}

/* Cancels the transitions that are chosen or paused in the region, and the branches of forks that
 * are on their way into it. */
static const Stmt *abort_region(Builder *builder, const UmlRegion *region) {
  const Stmt *known = builder_recall(builder, MEMO_ABORT, region);
  if (known)
    return known;
  StmtList all = {0};
  push_clear(builder, &all, variables_of(builder, region)->thread);
  push_clear(builder, &all, variables_of(builder, region)->leaving);
  FOR_EACH (const UmlVertex *vertex, region->vertices) {
    abort_vertex(builder, vertex, &all);
    FOR_EACH (const UmlRegion *inner, vertex->regions) {
      const Stmt *below = abort_region(builder, inner);
      LIST_PUSH(builder->arena, all, below);
    }
  }
  return builder_remember(builder, MEMO_ABORT, region,
                          builder_block(builder, "cancel in", name_of(builder, region),
                                        stmt_sequence(builder->pool, all)));
}

/* ---- In one step ---- */

static const Stmt *clear_region(const Builder *builder, const UmlRegion *region) {
  StmtList all = {0};
  push_clear(builder, &all, variables_of(builder, region)->active);
  push_clear(builder, &all, variables_of(builder, region)->quiescent);
  push_clear(builder, &all, variables_of(builder, region)->doing);
  FOR_EACH (const guint status, variables_of(builder, region)->timers) {
    push_clear(builder, &all, status);
  }
  return stmt_sequence(builder->pool, all);
}

static const Stmt *exit_regions(Builder *builder, UmlRegionList regions);

/* An exit behaviour that makes a call is left out: it has had a step of its own. */
static const Stmt *exit_region(Builder *builder, const UmlRegion *region) {
  const Stmt *known = builder_recall(builder, MEMO_EXIT, region);
  if (known)
    return known;
  StmtCaseList cases = {0};
  FOR_EACH (const UmlVertex *state, region->vertices) {
    const Stmt *body = exit_regions(builder, state->regions);
    if (!makes_call(state->exit.stmt))
      body = stmt_then(builder->pool, body,
                       lower_behavior(builder, &state->exit, "exit", state->label, NULL));
    if (!stmt_is_nothing(body))
      LIST_PUSH(builder->arena, cases,
                ((StmtCase){vertex_facts(builder->chart, state)->value, body}));
  }
  const Expr *active = expr_variable(builder->pool, variables_of(builder, region)->active);
  return builder_remember(
      builder, MEMO_EXIT, region,
      builder_block(builder, "leave", name_of(builder, region),
                    STATEMENTS(builder, stmt_switch(builder->pool, active, cases),
                               clear_region(builder, region))));
}

static const Stmt *exit_regions(Builder *builder, UmlRegionList regions) {
  StmtList all = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    const Stmt *one = exit_region(builder, region);
    LIST_PUSH(builder->arena, all, one);
  }
  return stmt_sequence(builder->pool, all);
}

/* ---- One behaviour a step ---- */

static const Expr *any_busy(Builder *builder, UmlRegionList regions);

/* An exit behaviour is due in the region. */
static const Expr *is_busy(Builder *builder, const UmlRegion *region) {
  const Expr *known = builder_recall(builder, MEMO_BUSY, region);
  if (known)
    return known;
  ExprList any = {0};
  FOR_EACH (const UmlVertex *state, region->vertices) {
    const Expr *has_exit =
        state->exit.stmt ? expr_constant(builder->pool, 1) : any_busy(builder, state->regions);
    LIST_PUSH(builder->arena, any,
              expr_and(builder->pool, layout_is_active(builder->design, builder->layout, state),
                       has_exit));
  }
  return builder_remember(builder, MEMO_BUSY, region,
                          layout_name(builder->design, builder->layout, "exit due in",
                                      name_of(builder, region), expr_any(builder->pool, any)));
}

static const Expr *any_busy(Builder *builder, UmlRegionList regions) {
  ExprList any = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    LIST_PUSH(builder->arena, any, is_busy(builder, region));
  }
  return expr_any(builder->pool, any);
}

static const Expr *is_doing_in(const Builder *builder, const UmlRegion *region) {
  return layout_is_doing(builder->design, builder->layout,
                         passage_through(builder->chart->machine, region).exits);
}

/* A do-activity is still to run in a state round the regions, or orthogonal to them. */
static const Expr *is_doing_outside(const Builder *builder, UmlRegionList regions) {
  ExprList any = {0};
  for (const UmlRegion *own = regions.items[0]; own; own = outer_region(own)) {
    const UmlRegionList siblings = regions_of(builder->chart->machine, own->state);
    const bool are_all_left = own == regions.items[0] && regions.len > 1;
    FOR_EACH (const UmlRegion *sibling, siblings) {
      if (sibling != own && !are_all_left)
        LIST_PUSH(builder->arena, any, is_doing_in(builder, sibling));
    }
    if (own->state)
      LIST_PUSH(builder->arena, any,
                layout_is_set(builder->design, variables_of(builder, outer_region(own))->doing));
  }
  return expr_any(builder->pool, any);
}

static const Expr *any_contended(Builder *builder, UmlRegionList regions);

/* Its exit behaviours can run in several orders, or before a do-activity, or one makes a call. */
static const Expr *is_contended(Builder *builder, const UmlRegion *region) {
  const Expr *known = builder_recall(builder, MEMO_CONTENDED, region);
  if (known)
    return known;
  ExprList any = {0};
  FOR_EACH (const UmlVertex *state, region->vertices) {
    const Expr *splits = makes_call(state->exit.stmt) ? expr_constant(builder->pool, 1)
                                                      : any_contended(builder, state->regions);
    if (state->activity.stmt)
      splits =
          expr_or(builder->pool, splits,
                  expr_and(builder->pool,
                           layout_is_set(builder->design, variables_of(builder, region)->doing),
                           any_busy(builder, state->regions)));
    LIST_PUSH(
        builder->arena, any,
        expr_and(builder->pool, layout_is_active(builder->design, builder->layout, state), splits));
  }
  return builder_remember(builder, MEMO_CONTENDED, region,
                          layout_name(builder->design, builder->layout, "exits take turns in",
                                      name_of(builder, region), expr_any(builder->pool, any)));
}

static const Expr *any_contended(Builder *builder, UmlRegionList regions) {
  ExprPool *pool = builder->pool;
  ExprList any = {0};
  const Expr *busy_count = expr_constant(pool, 0);
  guint with_exits = 0;
  FOR_EACH (const UmlRegion *region, regions) {
    LIST_PUSH(builder->arena, any, is_contended(builder, region));
    busy_count = expr_binary(pool, OP_ADD, busy_count, is_busy(builder, region));
    with_exits += region_facts(builder->chart, region)->has_exit;
  }
  FOR_EACH (const UmlRegion *region, regions) {
    if (with_exits > (guint)region_facts(builder->chart, region)->has_exit)
      LIST_PUSH(builder->arena, any,
                expr_and(pool, is_doing_in(builder, region),
                         expr_binary(pool, OP_GT, busy_count, is_busy(builder, region))));
  }
  if (with_exits > 1)
    LIST_PUSH(builder->arena, any, expr_binary(pool, OP_GT, busy_count, expr_constant(pool, 1)));
  return expr_any(pool, any);
}

static const Stmt *set_leaving(const Builder *builder, UmlRegionList regions, bool value) {
  StmtList all = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    LIST_PUSH(builder->arena, all,
              layout_set(builder->design, variables_of(builder, region)->leaving, value));
  }
  return stmt_sequence(builder->pool, all);
}

const Stmt *leave_regions(Builder *builder, UmlRegionList regions, const Stmt *rest) {
  ExprPool *pool = builder->pool;
  StmtList all = {0};
  bool may_split = false;
  FOR_EACH (const UmlRegion *region, regions) {
    LIST_PUSH(builder->arena, all, abort_region(builder, region));
    may_split |= region_facts(builder->chart, region)->exit_may_split;
  }
  const Stmt *at_once = stmt_then(pool, exit_regions(builder, regions), rest);
  if (may_split) {
    at_once = builder_block(builder, "after exits", NULL, at_once);
    const Expr *busy = any_busy(builder, regions);
    const Expr *splits = any_contended(builder, regions);
    if (region_facts(builder->chart, regions.items[0])->is_concurrent) {
      const Expr *has_rival =
          expr_or(pool, builder->layout->is_pending, is_doing_outside(builder, regions));
      splits = expr_or(pool, splits, expr_and(pool, busy, has_rival));
    }
    const Stmt *wait = builder_pause(
        builder, variables_of(builder, regions.items[0])->thread, expr_not(pool, busy),
        stmt_then(pool, set_leaving(builder, regions, false), at_once));
    at_once =
        stmt_if(pool, splits, stmt_then(pool, set_leaving(builder, regions, true), wait), at_once);
  }
  LIST_PUSH(builder->arena, all, at_once);
  return stmt_sequence(pool, all);
}

const Expr *is_being_left(const Builder *builder, const UmlRegion *region) {
  ExprList any = {0};
  for (; region; region = outer_region(region))
    LIST_PUSH(builder->arena, any,
              layout_is_set(builder->design, variables_of(builder, region)->leaving));
  return expr_any(builder->pool, any);
}

const Expr *activity_may_run(const Builder *builder, const UmlVertex *state) {
  FOR_EACH (const UmlRegion *region, state->regions) {
    if (region_facts(builder->chart, region)->has_exit)
      return expr_constant(builder->pool, 1);
  }
  ExprList any = {0};
  LIST_PUSH(builder->arena, any, expr_not(builder->pool, is_being_left(builder, state->region)));
  for (const UmlRegion *own = state->region; own; own = outer_region(own)) {
    const UmlRegionList siblings = regions_of(builder->chart->machine, own->state);
    FOR_EACH (const UmlRegion *sibling, siblings) {
      if (sibling != own && region_facts(builder->chart, sibling)->has_exit)
        LIST_PUSH(builder->arena, any, is_being_left(builder, sibling));
    }
  }
  return expr_any(builder->pool, any);
}

void add_exit_actions(Builder *builder) {
  ExprPool *pool = builder->pool;
  const System *system = builder->design->system;
  FOR_EACH (const UmlVertex *state, builder->chart->machine->vertices) {
    IndexList flags = {0};
    for (const UmlRegion *region = state->region; state->exit.stmt && region;
         region = outer_region(region)) {
      const guint leaving = variables_of(builder, region)->leaving;
      if (leaving != NO_VARIABLE && system->variables.items[leaving].range.max > 0)
        LIST_PUSH(builder->arena, flags, leaving);
    }
    if (flags.len == 0)
      continue;
    const Origin *origin = builder->origin = builder_origin(builder, STEP_EXIT, state);
    const Stmt *inside = exit_regions(builder, state->regions);
    const Stmt *own = lower_behavior(builder, &state->exit, "exit", state->label,
                                     clear_region(builder, state->region));
    const Expr *is_due = expr_and(pool, is_being_left(builder, state->region),
                                  expr_not(pool, any_busy(builder, state->regions)));
    FOR_EACH (guint flag, flags) {
      LIST_PUSH(builder->arena, builder->continuations,
                ((Continuation){flag, 1, builder->actions.len}));
    }
    builder_add_action(
        builder, origin,
        expr_and(pool,
                 expr_and(pool, layout_is_active(builder->design, builder->layout, state), is_due),
                 expr_not(pool, builder->layout->is_calling)),
        stmt_then(pool, inside, own));
  }
}

const Stmt *terminate_machine(Builder *builder) {
  const UmlMachine *machine = builder->chart->machine;
  const Stmt *known = builder_recall(builder, MEMO_EXIT, machine);
  if (known)
    return known;
  StmtList all = {0};
  FOR_EACH (const UmlRegion *region, machine->regions) {
    LIST_PUSH(builder->arena, all, abort_region(builder, region));
  }
  FOR_EACH (const UmlRegion *region, machine->all_regions) {
    LIST_PUSH(builder->arena, all, clear_region(builder, region));
    push_clear(builder, &all, variables_of(builder, region)->history);
    push_clear(builder, &all, variables_of(builder, region)->latest);
  }
  LIST_PUSH(builder->arena, all, layout_set(builder->design, builder->layout->terminated, 1));
  return builder_remember(
      builder, MEMO_EXIT, machine,
      builder_block(builder, "terminate", NULL, stmt_sequence(builder->pool, all)));
}
