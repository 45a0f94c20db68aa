#include "src/engines/explore/symmetry/clues.h"

#include "src/engines/tables/tuples.h"

#include <stdlib.h>

enum { MOST_WORK = 1 << 24 };

#define NO_SLOT G_MAXUINT
/* A value that is not known. */
#define ANY G_MININT64

enum { SLOT_VARIABLE, SLOT_FIELD, SLOT_TEMPORARY };

/* A send, an assignment or a variable's read, and the values with which a step comes to it. */
typedef struct {
  guint process, variable; /* one of them; the other is NO_INDEX */
  gint32 value;
  bool has_others;
} Site;

/* An action is walked once for each signal at the head of its queue, to link slots. Then it is
 * walked again for each value of each type that it reads. */
typedef struct {
  Arena *arena;
  const Partition *partition;
  const System *system;
  const guint *kinds;
  Clues result;
  Tuples slots;
  IndexList parents; /* by slot: union-find */
  guint work;

  guint action, process;
  gint32 signal;
  bool reads_head;
  gint64 *temporaries; /* by variable */
  IndexList assigned;  /* temporaries */
  IndexList read;      /* slots */
  guint type;          /* whose slots all hold `value`; NO_SLOT while linking */
  gint32 value;
  GHashTable *sites; /* by statement or expression: its number, plus 1 */
  LIST(Site) site_list;
} Walk;

/* ---- Slots ---- */

static guint slot_named(Walk *walk, guint sort, guint a, guint b, guint c) {
  const gint32 name[] = {(gint32)sort, (gint32)a, (gint32)b, (gint32)c};
  const guint slot = tuples_number(&walk->slots, (Tuple){name, G_N_ELEMENTS(name)});
  if (slot == walk->parents.len)
    LIST_PUSH(walk->arena, walk->parents, slot);
  return slot;
}

static guint type_of(const Walk *walk, guint slot) {
  guint *parents = walk->parents.items;
  while (parents[slot] != slot)
    slot = parents[slot] = parents[parents[slot]];
  return slot;
}

static guint variable_slot(Walk *walk, guint variable) {
  const Home home = walk->partition->homes[variable];
  if (home.component == NO_COMPONENT)
    return slot_named(walk, SLOT_TEMPORARY, variable, walk->action, (guint)walk->signal);
  const bool is_owned = home.component < walk->system->processes.len;
  return slot_named(walk, SLOT_VARIABLE, is_owned ? walk->kinds[home.component] : home.component,
                    home.position, 0);
}

static guint slot_read_by(Walk *walk, const Expr *expr) {
  if (expr->kind == EXPR_VARIABLE)
    return variable_slot(walk, expr->index);
  if (expr->kind != EXPR_HEAD || expr->index != walk->process || expr->value < FIELD_CALLER)
    return NO_SLOT;
  return slot_named(walk, SLOT_FIELD, walk->kinds[expr->index], (guint)walk->signal,
                    (guint)expr->value);
}

static void add_clue(Walk *walk, Clue clue) { LIST_PUSH(walk->arena, walk->result.clues, clue); }

/* The value of `expr` goes into `slot`. */
static void flow(Walk *walk, const Expr *expr, guint slot) {
  if (walk->type != NO_SLOT || slot == NO_SLOT || walk->work++ > MOST_WORK)
    return;
  const guint source = slot_read_by(walk, expr);
  if (source != NO_SLOT)
    walk->parents.items[type_of(walk, source)] = type_of(walk, slot);
  else if (expr->kind == EXPR_CONSTANT)
    add_clue(walk, (Clue){slot, expr->value, CLUE_SIGNS, walk->process});
  else if (expr->kind == EXPR_NAMED)
    flow(walk, expr->operands[0], slot);
  for (guint i = 1; expr_is_operator(expr, OP_CONDITIONAL) && i < expr->count; i++)
    flow(walk, expr->operands[i], slot);
}

/* ---- Walking ---- */

static void visit_site(Walk *walk, const void *node, guint process, guint variable) {
  if (walk->type == NO_SLOT)
    return;
  const guint known = GPOINTER_TO_UINT(g_hash_table_lookup(walk->sites, node));
  if (known != 0) {
    Site *site = &walk->site_list.items[known - 1];
    site->has_others |= site->value != walk->value;
    return;
  }
  LIST_PUSH(walk->arena, walk->site_list, ((Site){process, variable, walk->value, false}));
  g_hash_table_insert(walk->sites, (gpointer)node, GUINT_TO_POINTER(walk->site_list.len));
}

static void visit_variable(Walk *walk, const void *node, guint variable) {
  const guint component = walk->partition->homes[variable].component;
  if (component == NO_COMPONENT)
    return;
  guint *visitor = &walk->result.visitors[variable];
  if (component != walk->process)
    *visitor =
        *visitor == NO_PROCESS || *visitor == walk->process ? walk->process : SEVERAL_PROCESSES;
  visit_site(walk, node, NO_INDEX, variable);
}

static gint64 walk_leaf(Walk *walk, const Expr *expr) {
  if (expr->kind == EXPR_CONSTANT)
    return expr->value;
  if (expr->kind == EXPR_HEAD && expr->index == walk->process) {
    walk->reads_head = true;
    if (expr->value == FIELD_SIGNAL)
      return walk->signal;
  }
  if (expr->kind == EXPR_VARIABLE) {
    visit_variable(walk, expr, expr->index);
    if (walk->temporaries[expr->index] != ANY)
      return walk->temporaries[expr->index];
  }
  const guint slot = slot_read_by(walk, expr);
  if (slot != NO_SLOT && walk->type == NO_SLOT)
    LIST_PUSH(walk->arena, walk->read, slot);
  return slot != NO_SLOT && type_of(walk, slot) == walk->type ? walk->value : ANY;
}

static gint64 walk_expr(Walk *walk, const Expr *expr);

static gint64 walk_junction(Walk *walk, const Expr *expr) {
  const bool decisive = expr->op == OP_OR;
  gint64 result = !decisive;
  for (guint i = 0; i < expr->count; i++) {
    const gint64 value = walk_expr(walk, expr->operands[i]);
    if (value == ANY)
      result = ANY;
    else if ((value != 0) == decisive)
      return decisive;
  }
  return result;
}

static gint64 walk_expr(Walk *walk, const Expr *expr) {
  if (walk->work++ > MOST_WORK)
    return ANY;
  if (expr->count == 0)
    return walk_leaf(walk, expr);
  if (expr_is_operator(expr, OP_AND) || expr_is_operator(expr, OP_OR))
    return walk_junction(walk, expr);
  const gint64 first = walk_expr(walk, expr->operands[0]);
  if (expr->kind == EXPR_NAMED)
    return first;
  if (expr->op == OP_CONDITIONAL && first != ANY)
    return walk_expr(walk, expr->operands[first ? 1 : 2]);
  gint64 second = 0;
  for (guint i = 1; i < expr->count; i++)
    second = walk_expr(walk, expr->operands[i]);
  if ((expr->op == OP_EQ || expr->op == OP_NE) && expr->operands[1]->kind != EXPR_CONSTANT) {
    flow(walk, expr->operands[0], slot_read_by(walk, expr->operands[1]));
    flow(walk, expr->operands[1], slot_read_by(walk, expr->operands[0]));
  }
  return first == ANY || second == ANY ? ANY
                                       : operator_apply(expr->op, (gint32)first, (gint32)second);
}

static void walk_send(Walk *walk, const Stmt *send) {
  const gint64 signal = walk_expr(walk, send->fields.items[FIELD_SIGNAL]);
  visit_site(walk, send, send->index, NO_INDEX);
  for (guint i = FIELD_CALLER; signal != ANY && i < send->fields.len; i++) {
    walk_expr(walk, send->fields.items[i]);
    flow(walk, send->fields.items[i],
         slot_named(walk, SLOT_FIELD, walk->kinds[send->index], (guint)signal, i));
  }
}

static void walk_stmt(Walk *walk, const Stmt *stmt, bool is_certain) {
  if (!stmt || walk->work++ > MOST_WORK)
    return;
  const gint64 value = stmt->value ? walk_expr(walk, stmt->value) : ANY;
  if (stmt->kind == STMT_SEND)
    walk_send(walk, stmt);
  if (stmt->kind == STMT_ASSIGN && stmt->value) {
    flow(walk, stmt->value, variable_slot(walk, stmt->index));
    visit_variable(walk, stmt, stmt->index);
    if (walk->system->variables.items[stmt->index].is_temporary) {
      walk->temporaries[stmt->index] = is_certain ? value : ANY;
      LIST_PUSH(walk->arena, walk->assigned, stmt->index);
    }
  }
  const bool is_open = stmt->kind == STMT_IF && value == ANY;
  for (guint i = 0; i < stmt->body.len; i++) {
    if (stmt->kind != STMT_IF || is_open || i == (value == 0))
      walk_stmt(walk, stmt->body.items[i], is_certain && !is_open);
  }
}

/* False if the guard is. */
static bool walk_action(Walk *walk, guint type, gint32 value) {
  const Action *action = &walk->system->actions.items[walk->action];
  walk->type = type;
  walk->value = value;
  const bool may_run = walk_expr(walk, action->guard) != 0;
  if (may_run)
    walk_stmt(walk, action->body, true);
  while (walk->assigned.len > 0)
    walk->temporaries[walk->assigned.items[--walk->assigned.len]] = ANY;
  return may_run;
}

/* ---- The two passes ---- */

static int compare_clues(const void *first, const void *second) {
  const Clue *a = first;
  const Clue *b = second;
  const gint64 differences[] = {(gint64)a->type - b->type, (gint64)a->value - b->value,
                                (gint64)a->kind - b->kind, (gint64)a->about - b->about};
  for (guint i = 0; i < G_N_ELEMENTS(differences); i++) {
    if (differences[i] != 0)
      return differences[i] < 0 ? -1 : 1;
  }
  return 0;
}

static void sort_clues(Walk *walk) {
  Clue *clues = walk->result.clues.items;
  for (guint i = 0; i < walk->result.clues.len; i++)
    clues[i].type = type_of(walk, clues[i].type);
  if (clues)
    qsort(clues, walk->result.clues.len, sizeof(Clue), compare_clues);
}

static void try_values(Walk *walk, guint type, IndexList values) {
  g_hash_table_remove_all(walk->sites);
  walk->site_list.len = 0;
  guint possible = 0;
  FOR_EACH (guint value, values) {
    possible += walk_action(walk, type, (gint32)value);
  }
  FOR_EACH (Site site, walk->site_list) {
    if (site.has_others || possible == 0 || walk->work > MOST_WORK)
      continue;
    const guint process = site.variable != NO_INDEX
                              ? walk->system->variables.items[site.variable].process
                              : site.process;
    if (process != walk->process && process != NO_PROCESS)
      add_clue(walk, (Clue){type, site.value, CLUE_REACHES, process});
    if (site.variable != NO_INDEX)
      add_clue(walk, (Clue){type, site.value, CLUE_SELECTS, site.variable});
  }
}

/* `values`, by type, is NULL in the first pass. */
static void walk_actions(Walk *walk, const IndexList *values) {
  for (walk->action = 0; walk->action < walk->system->actions.len; walk->action++) {
    walk->process = walk->system->actions.items[walk->action].process;
    const gint32 last = walk->process != NO_PROCESS
                            ? walk->system->processes.items[walk->process].fields.items[0].max
                            : 0;
    walk->reads_head = false;
    for (walk->signal = 0; walk->signal <= (walk->reads_head ? last : 0); walk->signal++) {
      walk->read.len = 0;
      if (!walk_action(walk, NO_SLOT, 0) || !values || walk->work > MOST_WORK)
        continue;
      for (guint i = 0; i < walk->read.len; i++)
        walk->read.items[i] = type_of(walk, walk->read.items[i]);
      const IndexSet types = set_from(walk->read);
      FOR_EACH (guint type, types) {
        if (type < walk->result.type_count && values[type].len > 1)
          try_values(walk, type, values[type]);
      }
    }
  }
}

static const IndexList *values_by_type(Walk *walk) {
  sort_clues(walk);
  walk->result.type_count = walk->parents.len;
  IndexList *values = ARENA_ARRAY(walk->arena, IndexList, walk->parents.len);
  FOR_EACH (Clue clue, walk->result.clues) {
    if (values[clue.type].len == 0 || LIST_LAST(values[clue.type]) != (guint)clue.value)
      LIST_PUSH(walk->arena, values[clue.type], (guint)clue.value);
  }
  return values;
}

static void list_types(Walk *walk) {
  Clues *result = &walk->result;
  result->type_count = walk->parents.len;
  for (guint i = 0; i < walk->system->variables.len; i++) {
    if (result->variable_types[i] != NO_INDEX)
      result->variable_types[i] = type_of(walk, result->variable_types[i]);
  }
  for (guint slot = 0; slot < walk->parents.len; slot++) {
    const gint32 *name = tuples_get(&walk->slots, slot).items;
    const FieldType field = {(guint)name[1], (guint)name[2], (guint)name[3], type_of(walk, slot)};
    if (name[0] == SLOT_FIELD)
      LIST_PUSH(walk->arena, result->field_types, field);
  }
}

Clues clues_gather(Arena *arena, const Partition *partition, const guint *kinds) {
  const System *system = partition->system;
  const guint count = system->variables.len;
  Walk walk = {.arena = arena,
               .partition = partition,
               .system = system,
               .kinds = kinds,
               .result.variable_types = ARENA_ARRAY(arena, guint, count),
               .result.visitors = ARENA_ARRAY(arena, guint, count),
               .temporaries = ARENA_ARRAY(arena, gint64, count),
               .sites = arena_table(arena)};
  for (guint i = 0; i < count; i++) {
    const guint component = partition->homes[i].component;
    const bool is_typed = component != NO_COMPONENT && component != partition->observer;
    const guint slot = is_typed ? variable_slot(&walk, i) : NO_INDEX;
    walk.result.variable_types[i] = slot;
    walk.result.visitors[i] = NO_PROCESS;
    walk.temporaries[i] = ANY;
    if (is_typed)
      add_clue(&walk, (Clue){slot, system->variables.items[i].initial, CLUE_INITIAL, i});
  }
  walk_actions(&walk, NULL);
  walk_actions(&walk, values_by_type(&walk));
  sort_clues(&walk);
  list_types(&walk);
  tuples_clear(&walk.slots);
  return walk.result;
}
