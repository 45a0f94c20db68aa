#include "src/engines/tables/partition.h"

#include "observers/automaton/follower.h"
#include "statemachines/system/rewrite.h"

/* ---- Components ---- */

static void house(Arena *arena, Partition *partition, guint variable, guint component) {
  IndexSet *variables = &partition->components.items[component].variables;
  partition->homes[variable] = (Home){component, variables->len};
  LIST_PUSH(arena, *variables, variable);
}

static guint add_component(Arena *arena, Partition *partition, guint capacity) {
  LIST_PUSH(arena, partition->components, (Component){.capacity = capacity});
  return partition->components.len - 1;
}

static void find_components(Arena *arena, Partition *partition, const Observer *observer) {
  const System *system = partition->system;
  FOR_EACH (Process process, system->processes) {
    add_component(arena, partition, process.capacity);
  }
  const IndexSet observed = observer ? observer_variables(arena, observer) : (IndexSet){0};
  partition->homes = ARENA_ARRAY(arena, Home, system->variables.len);
  for (guint i = 0; i < system->variables.len; i++) {
    const Variable *variable = &system->variables.items[i];
    partition->homes[i].component = NO_COMPONENT;
    if (!variable->is_temporary && !range_is_constant(variable->range) && !set_has(observed, i))
      house(arena, partition, i,
            variable->process != NO_PROCESS ? variable->process
                                            : add_component(arena, partition, 0));
  }
  partition->observer = observer ? add_component(arena, partition, 0) : NO_COMPONENT;
  FOR_EACH (guint variable, observed) {
    if (!system->variables.items[variable].is_temporary)
      house(arena, partition, variable, partition->observer);
  }
}

static guint component_read(const Partition *partition, const Expr *expr) {
  if (expr->kind == EXPR_VARIABLE)
    return partition->homes[expr->index].component;
  return expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH ? expr->index : NO_COMPONENT;
}

/* ---- What each expression and statement touches ---- */

/* A touch is a component times TOUCH_KINDS, plus one of these. */
enum { TOUCH_READ, TOUCH_WRITE, TOUCH_SEND, TOUCH_KINDS };

typedef struct {
  Arena *arena;
  const Partition *partition;
  Catalogue sets;
  guint *of_expr, *of_stmt; /* by id: the number of its set of touches, plus 1 */
  IndexList touches;        /* a stack: the top belongs to the node being visited */
} Survey;

static void touch(Survey *survey, guint component, guint kind) {
  if (component != NO_COMPONENT)
    LIST_PUSH(survey->arena, survey->touches, component * TOUCH_KINDS + kind);
}

static IndexSet pop_touches(Survey *survey, guint start) {
  const IndexList top = {survey->touches.items + start, survey->touches.len - start, 0};
  survey->touches.len = start;
  return set_from(top);
}

static void touch_expr(Survey *survey, const Expr *expr) {
  if (!expr)
    return;
  if (expr->count == 0) {
    touch(survey, component_read(survey->partition, expr), TOUCH_READ);
    return;
  }
  guint *known = &survey->of_expr[expr->id];
  if (*known == 0) {
    const guint start = survey->touches.len;
    for (guint i = 0; i < expr->count; i++)
      touch_expr(survey, expr->operands[i]);
    *known = catalogue_number(&survey->sets, pop_touches(survey, start)) + 1;
  }
  set_gather(survey->arena, &survey->touches, survey->sets.lists.items[*known - 1]);
}

static void touch_stmt(Survey *survey, const Stmt *stmt) {
  if (!stmt)
    return;
  guint *known = &survey->of_stmt[stmt->id];
  if (*known == 0) {
    const guint start = survey->touches.len;
    touch_expr(survey, stmt->value);
    FOR_EACH (const Expr *field, stmt->fields) {
      touch_expr(survey, field);
    }
    FOR_EACH (const Stmt *part, stmt->body) {
      touch_stmt(survey, part);
    }
    if (stmt->kind == STMT_ASSIGN)
      touch(survey, survey->partition->homes[stmt->index].component, TOUCH_WRITE);
    else if (stmt->kind == STMT_SEND)
      touch(survey, stmt->index, TOUCH_SEND);
    else if (stmt->kind == STMT_TAKE || stmt->kind == STMT_DEFER || stmt->kind == STMT_FLUSH)
      touch(survey, stmt->index, TOUCH_WRITE);
    *known = catalogue_number(&survey->sets, pop_touches(survey, start)) + 1;
  }
  set_gather(survey->arena, &survey->touches, survey->sets.lists.items[*known - 1]);
}

/* ---- Groups ---- */

static IndexSet key_of(Arena *arena, IndexSet touches) {
  IndexList key = {0};
  FOR_EACH (guint touched, touches) {
    if (touched % TOUCH_KINDS != TOUCH_SEND)
      LIST_PUSH(arena, key, touched / TOUCH_KINDS);
  }
  return set_from(key);
}

static void add_to_group(Arena *arena, Group *group, guint action, IndexSet touches) {
  LIST_PUSH(arena, group->actions, action);
  FOR_EACH (guint touched, touches) {
    const guint component = touched / TOUCH_KINDS;
    IndexSet *set = set_has(group->key, component) ? &group->writes : &group->receivers;
    if (touched % TOUCH_KINDS != TOUCH_READ)
      LIST_PUSH(arena, *set, component);
  }
}

static void find_groups(Arena *arena, Partition *partition, Survey *survey) {
  Catalogue names = catalogue_new(survey->arena); /* a group's key, and then its process */
  for (guint i = 0; i < partition->system->actions.len; i++) {
    const Action *action = &partition->system->actions.items[i];
    if (expr_is_constant(action->guard, 0))
      continue;
    touch(survey, action->process, TOUCH_READ);
    touch_expr(survey, action->guard);
    touch_stmt(survey, action->body);
    const IndexSet touches = pop_touches(survey, 0);
    IndexList name = key_of(survey->arena, touches);
    LIST_PUSH(survey->arena, name, action->process);
    const guint number = catalogue_number(&names, name);
    if (number == partition->groups.len) {
      const Group group = {.process = action->process, .key = key_of(arena, touches)};
      LIST_PUSH(arena, partition->groups, group);
      if (action->process != NO_PROCESS)
        LIST_PUSH(arena, partition->components.items[action->process].groups, number);
    }
    add_to_group(arena, &partition->groups.items[number], i, touches);
  }
  for (guint i = 0; i < partition->groups.len; i++) {
    Group *group = &partition->groups.items[i];
    group->writes = set_from(group->writes);
    group->receivers = set_from(group->receivers);
  }
}

const Partition *partition_new(Arena *arena, const System *system, const Observer *observer) {
  Partition *partition = ARENA_NEW(arena, Partition);
  partition->system = system;
  find_components(arena, partition, observer);
  g_autoptr(Arena) scratch = arena_new();
  Survey survey = {.arena = scratch,
                   .partition = partition,
                   .sets = catalogue_new(scratch),
                   .of_expr = ARENA_ARRAY(scratch, guint, expr_pool_size(system->pool)),
                   .of_stmt = ARENA_ARRAY(scratch, guint, expr_pool_statement_count(system->pool)),
                   .touches.items = ARENA_NEW(scratch, guint),
                   .touches.capacity = 1};
  find_groups(arena, partition, &survey);
  touch(&survey, partition->observer, TOUCH_READ);
  for (guint i = 0; observer && i < observer->moves.len; i++) {
    touch_expr(&survey, observer->moves.items[i].guard);
    touch_stmt(&survey, observer->moves.items[i].body);
  }
  partition->observer_reads = key_of(arena, pop_touches(&survey, 0));
  return partition;
}

typedef struct {
  Arena *arena;
  const Partition *partition;
  IndexList components;
} Reading;

static void note_read(const Expr *expr, void *data) {
  Reading *reading = data;
  const guint component = component_read(reading->partition, expr);
  if (component != NO_COMPONENT)
    LIST_PUSH(reading->arena, reading->components, component);
}

IndexSet partition_reads(Arena *arena, const Partition *partition, const Expr *expr) {
  Reading reading = {arena, partition, {0}};
  g_auto(Visitor) visitor = {.expr = note_read, .data = &reading};
  visit_expr(&visitor, expr);
  return set_from(reading.components);
}
