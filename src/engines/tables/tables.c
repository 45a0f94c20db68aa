#include "src/engines/tables/tables.h"

#include "src/engines/tables/courses.h"
#include "statemachines/system/condition_index.h"

#include <string.h>

enum { SHORT_KEY = 64, LARGE_TEST = 4000 };

/* Entries by the local states of some components, and by letters. */
typedef struct {
  IndexSet key;
  bool is_direct; /* the key is one component, whose local state is the entry's number */
  Tuples keys;    /* otherwise these number the entries */
  LIST(const void *) entries;
} Memo;

typedef struct {
  Memo memo;
  bool is_indexed;
  ConditionIndex guards;
  GHashTable *locality; /* by expression: whether it reads only the key; NULL at first */
} GroupTable;

struct Tables {
  Arena *arena;
  const Partition *partition;
  Locals *locals;
  Interpreter *interpreter;
  gint32 *state;      /* between calls, its queues are empty */
  GroupTable *groups; /* by group */
  Memo reactions;
  Courses courses;
  IndexList enabled;
  guint64 entry_bytes;
};

/* ---- Memos ---- */

static guint32 look_up(const Memo *memo, IndexList letters, const Local *configuration,
                       Tuples *growing) {
  const guint len = memo->key.len + letters.len;
  gint32 few[SHORT_KEY];
  g_autofree gint32 *many = len > SHORT_KEY ? g_new(gint32, len) : NULL;
  gint32 *items = many ? many : few;
  for (guint i = 0; i < len; i++)
    items[i] = i < memo->key.len ? configuration[memo->key.items[i]]
                                 : (gint32)letters.items[i - memo->key.len];
  const Tuple tuple = {len > 0 ? items : NULL, len};
  return growing ? tuples_number(growing, tuple) : tuples_find(&memo->keys, tuple);
}

static inline const void *recall(const Memo *memo, IndexList letters, const Local *configuration) {
  const guint32 number = memo->is_direct ? (guint32)configuration[memo->key.items[0]]
                                         : look_up(memo, letters, configuration, NULL);
  return number < memo->entries.len ? memo->entries.items[number] : NULL;
}

static void remember(Tables *tables, Memo *memo, IndexList letters, const Local *configuration,
                     const void *entry) {
  const guint32 number = memo->is_direct ? (guint32)configuration[memo->key.items[0]]
                                         : look_up(memo, letters, configuration, &memo->keys);
  while (memo->entries.len <= number)
    LIST_PUSH(tables->arena, memo->entries, NULL);
  memo->entries.items[number] = entry;
}

/* A list leaves its earlier storage behind in the arena, which is as much again. */
static guint64 memo_bytes(const Memo *memo) {
  return tuples_bytes(&memo->keys) + 2 * sizeof(void *) * memo->entries.capacity;
}

static void *allocate(Tables *tables, gsize size) {
  enum { PADDING = 8 };
  tables->entry_bytes += size + PADDING;
  return arena_alloc(tables->arena, size);
}

static IndexList copy_list(Tables *tables, IndexList list) {
  if (list.len == 0)
    return (IndexList){0};
  guint *items = allocate(tables, list.len * sizeof(guint));
  memcpy(items, list.items, list.len * sizeof(guint));
  return (IndexList){items, list.len, list.len};
}

/* ---- Set-up ---- */

static void free_memos(void *data) {
  Tables *tables = data;
  for (guint i = 0; i < tables->partition->groups.len; i++)
    tuples_clear(&tables->groups[i].memo.keys);
  tuples_clear(&tables->reactions.keys);
}

Tables *tables_new(Arena *arena, const System *system, const Observer *observer) {
  const Partition *partition = partition_new(arena, system, observer);
  Tables *tables = ARENA_NEW(arena, Tables);
  Interpreter *interpreter =
      arena_adopt(arena, interpreter_new(system), (GDestroyNotify)interpreter_free);
  *tables = (Tables){.arena = arena,
                     .partition = partition,
                     .locals = locals_new(arena, partition),
                     .interpreter = interpreter,
                     .state = ARENA_ARRAY(arena, gint32, interpreter_width(interpreter)),
                     .groups = ARENA_ARRAY(arena, GroupTable, partition->groups.len),
                     .reactions.key = partition->observer_reads,
                     .courses.arena = arena};
  interpreter_start(interpreter, tables->state);
  for (guint i = 0; i < partition->groups.len; i++) {
    const IndexSet key = partition->groups.items[i].key;
    tables->groups[i].memo = (Memo){.key = key, .is_direct = key.len == 1};
  }
  if (observer)
    tables->courses.follower = follower_new(arena, observer, interpreter);
  return arena_adopt(arena, tables, free_memos);
}

Locals *tables_locals(const Tables *tables) { return tables->locals; }

guint64 tables_bytes(const Tables *tables) {
  guint64 bytes =
      locals_bytes(tables->locals) + tables->entry_bytes + memo_bytes(&tables->reactions);
  for (guint i = 0; i < tables->partition->groups.len; i++)
    bytes += memo_bytes(&tables->groups[i].memo);
  return bytes;
}

static Local save(Tables *tables, guint component) {
  return locals_save(tables->locals, component, tables->interpreter, tables->state);
}

static void load(Tables *tables, IndexSet components, const Local *configuration) {
  FOR_EACH (guint component, components) {
    locals_load(tables->locals, component, configuration[component], tables->interpreter,
                tables->state);
  }
}

static void empty_queues(Tables *tables, IndexList components) {
  FOR_EACH (guint component, components) {
    if (tables->partition->components.items[component].capacity > 0)
      empty_queue(tables->interpreter, component, tables->state);
  }
}

void tables_start(Tables *tables, Local *configuration) {
  interpreter_start(tables->interpreter, tables->state);
  for (guint i = 0; i < tables->partition->components.len; i++)
    configuration[i] = save(tables, i);
}

/* ---- Steps ---- */

static void index_group(Tables *tables, const Group *group, GroupTable *table) {
  g_autoptr(GHashTable) slots = g_hash_table_new(NULL, NULL);
  FOR_EACH (guint action, group->actions) {
    condition_index_add(tables->arena, &table->guards, slots, action,
                        tables->partition->system->actions.items[action].guard);
  }
  table->is_indexed = true;
}

static void collect_enabled(Tables *tables, IndexList candidates) {
  FOR_EACH (guint action, candidates) {
    const Expr *guard = tables->partition->system->actions.items[action].guard;
    if (interpreter_evaluate(tables->interpreter, guard, tables->state))
      LIST_PUSH(tables->arena, tables->enabled, action);
  }
}

static IndexSet enabled_in(Tables *tables, const ConditionIndex *guards) {
  tables->enabled.len = 0;
  for (guint i = 0; i < guards->keyed.len; i++)
    collect_enabled(tables, keyed_conditions_for(&guards->keyed.items[i], tables->state));
  collect_enabled(tables, guards->others);
  return set_from(tables->enabled);
}

static bool is_local(Tables *tables, const Group *group, const Expr *expr) {
  GHashTable **known = &tables->groups[group - tables->partition->groups.items].locality;
  *known = *known ? *known : arena_table(tables->arena);
  gpointer is = NULL;
  if (!g_hash_table_lookup_extended(*known, expr, NULL, &is)) {
    g_autoptr(Arena) scratch = arena_new();
    const IndexSet reads = partition_reads(scratch, tables->partition, expr);
    is = GUINT_TO_POINTER(set_minus(scratch, reads, group->key).len == 0);
    g_hash_table_insert(*known, (gpointer)expr, is);
  }
  return is != NULL;
}

static Eagerness opposite(Eagerness eagerness) {
  return eagerness == EAGER_DEPENDS ? eagerness : eagerness == EAGER_NO ? EAGER_YES : EAGER_NO;
}

/* The truth of a part of Action.eager, as far as the key tells it. */
static Eagerness eagerness_of(Tables *tables, const Group *group, const Expr *test) {
  if (is_local(tables, group, test))
    return interpreter_evaluate(tables->interpreter, test, tables->state) ? EAGER_YES : EAGER_NO;
  if (test->size > LARGE_TEST)
    return EAGER_DEPENDS;
  if (expr_is_operator(test, OP_NOT))
    return opposite(eagerness_of(tables, group, test->operands[0]));
  const bool is_or = expr_is_operator(test, OP_OR);
  if (!is_or && !expr_is_operator(test, OP_AND) && test->kind != EXPR_NAMED)
    return EAGER_DEPENDS;
  const Eagerness decisive = is_or ? EAGER_YES : EAGER_NO;
  Eagerness whole = opposite(decisive);
  for (guint i = 0; i < test->count && whole != decisive; i++) {
    const Eagerness part = eagerness_of(tables, group, test->operands[i]);
    whole = part == opposite(decisive) ? whole : part;
  }
  return whole;
}

/* The queues outside the key were empty, so they now hold just what was sent. */
static void collect_sends(Tables *tables, LocalStep *step) {
  if (step->receivers.len == 0)
    return;
  step->sends.items = allocate(tables, step->receivers.len * sizeof(Send));
  FOR_EACH (guint receiver, step->receivers) {
    if (set_has(step->key, receiver))
      continue;
    const QueueView queue = interpreter_queue(tables->interpreter, tables->state, receiver);
    for (guint i = 0; i < queue.length; i++)
      step->sends.items[step->sends.len++] =
          (Send){receiver, locals_message(tables->locals, queue, i)};
    empty_queue(tables->interpreter, receiver, tables->state);
  }
}

static LocalStep interpret(Tables *tables, const Group *group, guint action) {
  const Expr *eager = tables->partition->system->actions.items[action].eager;
  LocalStep step = {.action = action,
                    .key = group->key,
                    .eagerness = eager ? eagerness_of(tables, group, eager) : EAGER_NO};
  const Stmt *body = tables->partition->system->actions.items[action].body;
  step.outcome = interpreter_run(tables->interpreter, body, tables->state);
  const Effects *effects = interpreter_effects(tables->interpreter);
  step.failure = effects->failure;
  if (step.outcome != OUTCOME_TAKEN) {
    empty_queues(tables, effects->receivers);
    /* This clears the temporaries that a failure leaves. */
    interpreter_run(tables->interpreter, NULL, tables->state);
    return step;
  }
  step.letters = copy_list(tables, effects->letters);
  step.marks = copy_list(tables, effects->marks);
  step.receivers = copy_list(tables, effects->receivers);
  collect_sends(tables, &step);
  Local *next = allocate(tables, group->key.len * sizeof(Local));
  for (guint i = 0; i < group->key.len; i++)
    next[i] = save(tables, group->key.items[i]);
  step.next = next;
  return step;
}

const LocalSteps *tables_find_steps(const Tables *tables, guint group, const Local *configuration) {
  return recall(&tables->groups[group].memo, (IndexList){0}, configuration);
}

const LocalSteps *tables_steps(Tables *tables, guint group, const Local *configuration) {
  const LocalSteps *known = tables_find_steps(tables, group, configuration);
  if (known)
    return known;
  const Group *actions = &tables->partition->groups.items[group];
  GroupTable *table = &tables->groups[group];
  if (!table->is_indexed)
    index_group(tables, actions, table);
  load(tables, actions->key, configuration);
  const IndexSet enabled = enabled_in(tables, &table->guards);
  LocalSteps *steps = allocate(tables, sizeof *steps);
  steps->items = allocate(tables, enabled.len * sizeof(LocalStep));
  FOR_EACH (guint action, enabled) {
    if (steps->len > 0)
      load(tables, actions->key, configuration);
    steps->items[steps->len++] = interpret(tables, actions, action);
  }
  empty_queues(tables, actions->key);
  remember(tables, &table->memo, (IndexList){0}, configuration, steps);
  return steps;
}

/* ---- The observer ---- */

typedef struct {
  Tables *tables;
  Reactions *reactions;
} Reacting;

static bool add_reaction(bool is_recurrent, void *data) {
  const Reacting *reacting = data;
  Tables *tables = reacting->tables;
  const Reaction reaction = {save(tables, tables->partition->observer), is_recurrent};
  LIST_PUSH(tables->arena, *reacting->reactions, reaction);
  return true;
}

const Reactions *tables_find_reactions(const Tables *tables, IndexList letters,
                                       const Local *configuration) {
  return recall(&tables->reactions, letters, configuration);
}

const Reactions *tables_reactions(Tables *tables, IndexList letters, const Local *configuration,
                                  Pacer *pacer) {
  const Reactions *known = tables_find_reactions(tables, letters, configuration);
  if (known)
    return known;
  Reacting reacting = {tables, allocate(tables, sizeof(Reactions))};
  load(tables, tables->reactions.key, configuration);
  const bool is_whole =
      courses_follow(&tables->courses, letters, tables->state, pacer, add_reaction, &reacting);
  empty_queues(tables, tables->reactions.key);
  tables->entry_bytes += 2 * sizeof(Reaction) * reacting.reactions->capacity;
  if (!is_whole)
    return NULL;
  remember(tables, &tables->reactions, letters, configuration, reacting.reactions);
  return reacting.reactions;
}
