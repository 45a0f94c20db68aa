#include "statemachines/lower/firing.h"

#include "statemachines/lower/behaviors.h"
#include "statemachines/lower/entries.h"
#include "statemachines/lower/exits.h"

/* A route on its way down from `top`. It may be one branch among `fellows`. */
typedef struct {
  const Route *route;
  const UmlVertex *top;
  RouteList fellows;
  /* The branch's own, as far as its target; else NO_VARIABLE, and it pauses on the regions'. */
  guint thread;
} Descent;

static const Stmt *fire_route(Builder *builder, const Route *route);
static const Stmt *land(Builder *builder, Descent descent);

static RouteList only(const Route **route) { return (RouteList){.items = route, .len = 1}; }

static const Stmt *run_effect(Builder *builder, const UmlTransition *segment, guint thread,
                              const Stmt *rest) {
  const Stmt *code = STATEMENTS(
      builder, builder_mark(builder, builder->chart->first_transition_mark + segment->index),
      lower_behavior(builder, &segment->effect, "effect from", segment->source->label, rest));
  return segment->effect.stmt ? take_turns(builder, thread, code) : code;
}

/* ---- Down to the target ---- */

static bool is_shared(Descent descent, const UmlVertex *state) {
  FOR_EACH (const Route *fellow, descent.fellows) {
    if (fellow != descent.route && child_toward(state, fellow->segment->target))
      return true;
  }
  return false;
}

/* Whichever branch of a fork comes first enters a state that they share. */
static const Stmt *enter_shared(Builder *builder, Descent descent, const UmlVertex *state,
                                const Stmt *rest) {
  ExprPool *pool = builder->pool;
  const Expr *is_active = layout_is_active(builder->design, builder->layout, state);
  const Stmt *open = enter_by_default(builder, state, descent.fellows);
  if (!state->entry.stmt)
    return stmt_then(pool, stmt_if(pool, is_active, NULL, activate_vertex(builder, state, open)),
                     rest);
  rest = builder_block(builder, "inside", state->label, rest);
  return take_turns(
      builder, descent.thread,
      stmt_if(pool, is_active, rest, activate_vertex(builder, state, stmt_then(pool, open, rest))));
}

static const Stmt *descend(Builder *builder, Descent descent) {
  const Stmt *code = land(builder, descent);
  const UmlVertex *target = anchor_of(descent.route->segment->target);
  if (target == descent.top)
    return code;
  for (const UmlVertex *state = parent_of(target); state != descent.top; state = parent_of(state)) {
    if (is_shared(descent, state))
      code = enter_shared(builder, descent, state, code);
    else
      code = enter_vertex(
          builder, state, descent.thread,
          stmt_then(builder->pool, enter_by_default(builder, state, only(&descent.route)), code));
  }
  return code;
}

/* ---- Forks ---- */

/* The state below `top` that all the branches enter before any of them runs an effect. */
static const UmlVertex *entered_by_all(const UmlVertex *top, RouteList branches) {
  const UmlVertex *state = child_toward(top, branches.items[0]->segment->target);
  FOR_EACH (const Route *branch, branches) {
    if (!state || branch->segment->effect.stmt || !child_toward(state, branch->segment->target))
      return NULL;
  }
  return state;
}

/* Branches get a thread each where more than one has behaviours, or where one
 * may go on to leave what the others enter. */
static bool needs_threads(const Builder *builder, const UmlVertex *top, RouteList branches) {
  guint with_behaviors = 0;
  FOR_EACH (const Route *branch, branches) {
    with_behaviors += route_has_behavior(builder->chart, branch, top);
    if (branch->next.len > 0 || branch->segment->target->kind == UML_TERMINATE)
      return branches.len > 1;
  }
  return with_behaviors > 1;
}

static const Stmt *branch_out(Builder *builder, const UmlVertex *top, RouteList branches) {
  const UmlVertex *common = entered_by_all(top, branches);
  if (common) {
    const Stmt *open = enter_by_default(builder, common, branches);
    return enter_vertex(builder, common, NO_VARIABLE,
                        stmt_then(builder->pool, open, branch_out(builder, common, branches)));
  }
  const bool are_apart = needs_threads(builder, top, branches);
  StmtList all = {0};
  const Stmt *last = NULL;
  FOR_EACH (const Route *branch, branches) {
    const guint own =
        branches.len > 1 ? builder->layout->segments[branch->segment->index] : NO_VARIABLE;
    const UmlRegion *entered = child_toward(top, branch->segment->target)->region;
    const Stmt *code = run_effect(builder, branch->segment,
                                  own != NO_VARIABLE ? own : turn_thread(builder, entered),
                                  descend(builder, (Descent){branch, top, branches, own}));
    if (are_apart)
      code = builder_pause(builder, own, NULL, code);
    if (!are_apart && route_has_behavior(builder->chart, branch, top))
      last = code;
    else
      LIST_PUSH(builder->arena, all, code);
  }
  return stmt_then(builder->pool, stmt_sequence(builder->pool, all), last);
}

static const Stmt *fork_out(Builder *builder, const UmlVertex *fork, RouteList branches) {
  const UmlRegion *container = fork->region;
  FOR_EACH (const Route *branch, branches) {
    container = common_region(container, anchor_of(branch->segment->target)->region);
  }
  const Passage passage = passage_through(builder->chart->machine, container);
  const Stmt *open = container ? NULL : enter_by_default(builder, NULL, branches);
  const Stmt *code = stmt_then(builder->pool, open, branch_out(builder, passage.top, branches));
  return container == fork->region ? code : leave_regions(builder, passage.exits, code);
}

/* ---- At the target ---- */

static const Stmt *beyond_entry_point(Builder *builder, const Route *route) {
  const UmlVertex *state = route->segment->target->state;
  const RouteList next = route->next;
  if (next.len > 0 && anchor_of(next.items[0]->segment->target) != state &&
      !child_toward(state, next.items[0]->segment->target))
    return stmt_then(builder->pool, forget_inside(builder, state),
                     fire_route(builder, next.items[0]));
  const Stmt *open = enter_by_default(builder, state, next);
  if (next.len == 0)
    return open;
  const UmlTransition *segment = next.items[0]->segment;
  if (anchor_of(segment->target) != state)
    return stmt_then(builder->pool, open, branch_out(builder, state, next));
  /* PSSM: a transition from an entry point to its own state, or to one of its
   * points, follows the default entry of the regions. */
  const Stmt *onward = segment->target == state ? run_effect(builder, segment, NO_VARIABLE, NULL)
                                                : fire_route(builder, next.items[0]);
  const Expr *is_settled = expr_not(
      builder->pool, layout_is_unsettled(builder->design, builder->layout, state->regions));
  return stmt_then(builder->pool, open,
                   builder_pause(builder, builder->layout->regions[state->region->index].thread,
                                 is_settled, onward));
}

/* A do-activity of the state, or in it, lasts until the state is left. */
static const Stmt *beyond_exit_point(Builder *builder, const Route *route, const Stmt *onward) {
  const UmlVertex *state = route->segment->target->state;
  const UmlVertex *child = child_toward(state, route->segment->source);
  if (!child)
    return onward;
  const Passage around = passage_through(builder->chart->machine, state->region);
  return yield_to(builder, layout_is_doing(builder->design, builder->layout, around.exits),
                  turn_thread(builder, child->region), onward);
}

static const Stmt *land(Builder *builder, Descent descent) {
  const Route *route = descent.route;
  const UmlVertex *target = route->segment->target;
  switch (target->kind) {
  case UML_STATE:
  case UML_FINAL:
  case UML_INITIAL:
  case UML_CHOICE: {
    const Stmt *open = enter_by_default(builder, target, (RouteList){0});
    return target == descent.top ? open : enter_vertex(builder, target, descent.thread, open);
  }
  case UML_SHALLOW_HISTORY:
  case UML_DEEP_HISTORY: return enter_history(builder, target);
  case UML_TERMINATE: return terminate_machine(builder);
  case UML_ENTRY_POINT:
    return enter_vertex(builder, target->state, descent.thread, beyond_entry_point(builder, route));
  case UML_FORK:
  case UML_JUNCTION:
  case UML_JOIN:
  case UML_EXIT_POINT: break;
  }
  const Stmt *onward = route->next.len > 1 ? fork_out(builder, target, route->next)
                                           : fire_route(builder, route->next.items[0]);
  return target->kind == UML_EXIT_POINT ? beyond_exit_point(builder, route, onward) : onward;
}

/* ---- Segments ---- */

static const Stmt *cross(Builder *builder, const Route *route, Passage passage) {
  const UmlTransition *segment = route->segment;
  const UmlVertex *source = anchor_of(segment->source);
  const Stmt *entries = NULL;
  if (segment->target == passage.top && passage.exits.len == 1)
    entries = restart_region(builder, passage.exits.items[0]);
  else if (segment->kind != UML_INTERNAL)
    entries =
        descend(builder, (Descent){.route = route, .top = passage.top, .thread = NO_VARIABLE});
  if (!passage.top && passage.exits.len > 1)
    entries = stmt_then(builder->pool, enter_by_default(builder, NULL, only(&route)), entries);
  const UmlRegion *region = passage.exits.len > 0 ? passage.exits.items[0] : source->region;
  /* A behaviour that comes first in its step has its turn already. */
  bool comes_first = vertex_facts(builder->chart, segment->source)->value != 0;
  FOR_EACH (const UmlRegion *left, passage.exits)
    comes_first &= !region_facts(builder->chart, left)->has_exit;
  const Stmt *code = run_effect(builder, segment,
                                comes_first ? NO_VARIABLE : turn_thread(builder, region), entries);
  /* A local transition restarts a region of its source, which can then complete again. */
  if (segment->kind == UML_LOCAL && passage.top == source)
    code = stmt_then(
        builder->pool,
        layout_set(builder->design, builder->layout->regions[source->region->index].quiescent, 0),
        code);
  if (is_state(source))
    return leave_regions(builder, passage.exits, code);
  /* The region of a pseudostate holds nothing else. */
  const Stmt *vacate =
      stmt_set(builder->pool, builder->layout->regions[source->region->index].active, 0);
  const bool stays = passage.exits.len == 1 && region == source->region;
  return stmt_then(builder->pool, vacate,
                   stays ? code : leave_regions(builder, passage.exits, code));
}

static const Stmt *fire_route(Builder *builder, const Route *route) {
  return cross(builder, route, passage_of(builder->chart->machine, route->segment));
}

/* ---- Joins ---- */

/* The outermost region that holds this segment's source and no other's. */
static Passage own_passage(const Builder *builder, const Compound *compound,
                           const UmlTransition *segment) {
  const UmlRegion *own = segment->source->region;
  for (const UmlRegion *outer = outer_region(own); outer; outer = outer_region(outer)) {
    FOR_EACH (const UmlTransition *other, compound->joined) {
      if (other != segment && region_holds(outer, other->source))
        return passage_through(builder->chart->machine, own);
    }
    own = outer;
  }
  return passage_through(builder->chart->machine, own);
}

static Passage shared_passage(const Builder *builder, const Compound *compound) {
  const UmlRegion *container = anchor_of(compound->route->segment->target)->region;
  FOR_EACH (const UmlTransition *segment, compound->joined) {
    container = common_region(container, segment->source->region);
  }
  return passage_through(builder->chart->machine, container);
}

static const Stmt *fire_early(Builder *builder, const Compound *compound,
                              const UmlTransition *segment) {
  return leave_regions(builder, own_passage(builder, compound, segment).exits,
                       run_effect(builder, segment, NO_VARIABLE, NULL));
}

/* The last segment exits what the sources share, and goes on. */
static const Stmt *fire_last(Builder *builder, const Compound *compound,
                             const UmlTransition *segment) {
  const Route route = {segment, compound->route->next};
  if (segment->target->kind == UML_EXIT_POINT)
    return fire_route(builder, &route);
  return cross(builder, &route, shared_passage(builder, compound));
}

static bool has_behavior(const Builder *builder, const Compound *compound,
                         const UmlTransition *segment) {
  return segment->effect.stmt ||
         region_facts(builder->chart, own_passage(builder, compound, segment).exits.items[0])
             ->has_exit;
}

static const Stmt *join_in_turn(Builder *builder, const Compound *compound,
                                const UmlTransition *segment) {
  ExprPool *pool = builder->pool;
  const ObjectLayout *layout = builder->layout;
  const guint joining = layout->joining[segment->target->index];
  const guint due = layout->segments[segment->index];
  ExprList others = {0};
  FOR_EACH (const UmlTransition *other, compound->joined) {
    if (other != segment)
      LIST_PUSH(builder->arena, others,
                layout_is_set(builder->design, layout->segments[other->index]));
  }
  const Stmt *early = builder_block(builder, "join from", segment->source->label,
                                    fire_early(builder, compound, segment));
  const Stmt *last =
      stmt_then(pool, stmt_set(pool, joining, 0), fire_last(builder, compound, segment));
  Origin *origin = ARENA_NEW(builder->arena, Origin);
  *origin = (Origin){.kind = STEP_CONTINUE, .object = layout->object};
  LIST_PUSH(builder->arena, origin->transitions, segment);
  builder_add_continuation(
      builder, origin, joining, (gint32)compound->index + 1,
      expr_and(pool, layout_is_set(builder->design, due), expr_not(pool, layout->has_thread)),
      stmt_then(pool, stmt_set(pool, due, 0), stmt_if(pool, expr_any(pool, others), early, last)));
  StmtList first = {0};
  LIST_PUSH(builder->arena, first,
            layout_set(builder->design, joining, (gint32)compound->index + 1));
  FOR_EACH (const UmlTransition *other, compound->joined) {
    if (other != segment)
      LIST_PUSH(builder->arena, first,
                layout_set(builder->design, layout->segments[other->index], 1));
  }
  LIST_PUSH(builder->arena, first, early);
  return stmt_sequence(pool, first);
}

/* One step will do where no order of the segments can be told from another. */
static const Stmt *join_at_once(Builder *builder, const Compound *compound) {
  const UmlTransition *last = compound->route->segment;
  guint with_behaviors = 0;
  FOR_EACH (const UmlTransition *segment, compound->joined) {
    if (has_behavior(builder, compound, segment)) {
      last = segment;
      with_behaviors++;
    }
  }
  if (with_behaviors > 1 ||
      (with_behaviors == 1 && last->effect.stmt &&
       region_facts(builder->chart, shared_passage(builder, compound).exits.items[0])->has_exit))
    return NULL;
  StmtList all = {0};
  FOR_EACH (const UmlTransition *segment, compound->joined) {
    const Stmt *early = segment != last ? fire_early(builder, compound, segment) : NULL;
    LIST_PUSH(builder->arena, all, early);
  }
  return stmt_then(builder->pool, stmt_sequence(builder->pool, all),
                   fire_last(builder, compound, last));
}

StmtList lower_firing(Builder *builder, const Compound *compound) {
  StmtList starts = {0};
  const Stmt *whole = compound_joins(compound) ? join_at_once(builder, compound)
                                               : fire_route(builder, compound->route);
  if (whole) {
    LIST_PUSH(builder->arena, starts, whole);
    return starts;
  }
  FOR_EACH (const UmlTransition *segment, compound->joined) {
    const Stmt *start = join_in_turn(builder, compound, segment);
    LIST_PUSH(builder->arena, starts, start);
  }
  return starts;
}
