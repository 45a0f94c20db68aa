#include "src/play/core/actors.h"

#include "statemachines/system/rewrite.h"

ConditionIndex *index_guards_by_actor(Arena *arena, const System *system) {
  g_autoptr(Arena) scratch = arena_new();
  ConditionIndex *guards = ARENA_ARRAY(arena, ConditionIndex, actor_count(system));
  GHashTable **slots = ARENA_ARRAY(scratch, GHashTable *, actor_count(system));
  for (guint i = 0; i < system->actions.len; i++) {
    const guint actor = actor_of(system, i);
    if (!slots[actor])
      slots[actor] = arena_table(scratch);
    condition_index_add(arena, &guards[actor], slots[actor], i, system->actions.items[i].guard);
  }
  return guards;
}

void find_enabled(Arena *arena, const System *system, Interpreter *interpreter,
                  const ConditionIndex *guards, const gint32 *state, IndexList *enabled) {
  enabled->len = 0;
  bool has_first = false;
  for (guint i = 0; i <= guards->keyed.len; i++) {
    const IndexList candidates = i < guards->keyed.len
                                     ? keyed_conditions_for(&guards->keyed.items[i], state)
                                     : guards->others;
    FOR_EACH (guint action, candidates) {
      const Action *candidate = &system->actions.items[action];
      if ((has_first && candidate->precedence == PRECEDENCE_LAST) ||
          !interpreter_evaluate(interpreter, candidate->guard, state))
        continue;
      has_first |= candidate->precedence == PRECEDENCE_FIRST;
      LIST_PUSH(arena, *enabled, action);
    }
  }
}

typedef struct {
  Arena *arena;
  const System *system;
  Footprint *footprint;
  bool is_in_guard;
} Surveyor;

static void note_variable(const Surveyor *surveyor, IndexList *list, guint variable) {
  if (!surveyor->system->variables.items[variable].is_temporary)
    LIST_PUSH(surveyor->arena, *list, variable);
}

static void note_read(const Expr *expr, void *data) {
  const Surveyor *surveyor = data;
  Footprint *footprint = surveyor->footprint;
  if (expr->kind == EXPR_VARIABLE)
    note_variable(surveyor,
                  surveyor->is_in_guard ? &footprint->guard_reads : &footprint->body_reads,
                  expr->index);
  else if (surveyor->is_in_guard && (expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH))
    LIST_PUSH(surveyor->arena, footprint->guard_queues, expr->index);
}

static void note_effect(const Stmt *stmt, void *data) {
  const Surveyor *surveyor = data;
  if (stmt->kind == STMT_ASSIGN)
    note_variable(surveyor, &surveyor->footprint->writes, stmt->index);
  if (!stmt->event || stmt->event->kind != EVENT_SEND)
    return;
  LIST_PUSH(surveyor->arena, surveyor->footprint->sends, stmt);
  g_auto(Visitor) visitor = {.expr = note_read, .data = data};
  FOR_EACH (const Expr *argument, stmt->event->arguments)
    visit_expr(&visitor, argument);
}

Footprint *find_footprints(Arena *arena, const System *system) {
  Footprint *footprints = ARENA_ARRAY(arena, Footprint, system->actions.len);
  for (guint i = 0; i < system->actions.len; i++) {
    Footprint *footprint = &footprints[i];
    Surveyor surveyor = {arena, system, footprint, true};
    g_auto(Visitor) visitor = {.expr = note_read, .stmt = note_effect, .data = &surveyor};
    visit_expr(&visitor, system->actions.items[i].guard);
    visitor_clear(&visitor);
    surveyor.is_in_guard = false;
    visit_stmt(&visitor, system->actions.items[i].body);
    footprint->guard_reads = set_from(footprint->guard_reads);
    footprint->guard_queues = set_from(footprint->guard_queues);
    footprint->body_reads = set_from(footprint->body_reads);
    footprint->writes = set_from(footprint->writes);
  }
  return footprints;
}
