#include "src/engines/explore/symmetry/tracer.h"

/* The slots of a queue follow those of the variables: these two, then the fields. */
enum { QUEUE_IS_FULL, QUEUE_LENGTH, QUEUE_FIELDS };

/* A step is a set of deeds. A deed is one of these, a target, its place among those of its sort and
 * target, and values. */
enum { DEED_ASSIGN, DEED_QUEUE, DEED_EMIT, DEED_MARK, DEED_FAIL, DEED_EAGER };
enum { DEED_SORT, DEED_TARGET, DEED_PLACE, DEED_VALUES };

/* It holds while its stamp is the current one. */
typedef struct {
  guint64 stamp;
  gint32 value;
} Stamped;

struct Tracer {
  Arena *arena;
  const Roles *roles;
  const System *system;
  const Locals *locals;
  bool keeps_coverage;
  guint queue_slots;
  Stamped *viewed;  /* by slot, for the run */
  Stamped *written; /* by variable, for the step */
  Stamped *queued;  /* by process, for the step: how many deeds */
  Stamped *cache;   /* by expression, for the epoch, which every write ends */
  guint64 run, step, epoch;

  const Local *source; /* of slots that are not viewed yet; may be NULL */
  IndexList slots, assigned;
  TraceEnd end;
  guint lacking;
  guint letters;
  IndexList deeds;     /* one after the other, each after its length */
  IndexList step_ends; /* in `deeds` */
  IndexList view, deed, deed_numbers, step_numbers;
};

static guint slot_count(const Tracer *tracer) {
  return tracer->system->variables.len + tracer->system->processes.len * tracer->queue_slots;
}

Tracer *tracer_new(Arena *arena, const Roles *roles, const Locals *locals, bool keeps_coverage) {
  const System *system = roles->partition->system;
  Tracer *tracer = ARENA_NEW(arena, Tracer);
  *tracer = (Tracer){.arena = arena,
                     .roles = roles,
                     .system = system,
                     .locals = locals,
                     .keeps_coverage = keeps_coverage,
                     .queue_slots = QUEUE_FIELDS,
                     .written = ARENA_ARRAY(arena, Stamped, system->variables.len),
                     .queued = ARENA_ARRAY(arena, Stamped, system->processes.len),
                     .cache = ARENA_ARRAY(arena, Stamped, expr_pool_size(system->pool))};
  FOR_EACH (Process process, system->processes) {
    tracer->queue_slots = MAX(tracer->queue_slots, QUEUE_FIELDS + process.fields.len);
  }
  tracer->viewed = ARENA_ARRAY(arena, Stamped, slot_count(tracer));
  return tracer;
}

static void push(const Tracer *tracer, IndexList *list, guint item) {
  LIST_PUSH(tracer->arena, *list, item);
}

static Tuple tuple_of(IndexList list) { return (Tuple){(const gint32 *)list.items, list.len}; }

/* ---- Slots ---- */

typedef struct {
  guint process, part;
} QueueSlot;

static guint queue_slot(const Tracer *tracer, guint process, guint part) {
  return tracer->system->variables.len + process * tracer->queue_slots + part;
}

static QueueSlot split_slot(const Tracer *tracer, guint slot) {
  slot -= tracer->system->variables.len;
  return (QueueSlot){slot / tracer->queue_slots, slot % tracer->queue_slots};
}

static gint32 fetch(const Tracer *tracer, const Local *configuration, guint slot) {
  const Partition *partition = tracer->roles->partition;
  if (slot < tracer->system->variables.len) {
    const Home home = partition->homes[slot];
    return locals_values(tracer->locals, home.component, configuration[home.component])
        .items[home.position];
  }
  const QueueSlot queue = split_slot(tracer, slot);
  const Component *component = &partition->components.items[queue.process];
  if (component->capacity == 0)
    return queue.part == QUEUE_IS_FULL;
  const Tuple values = locals_values(tracer->locals, queue.process, configuration[queue.process]);
  const guint first = component->variables.len + 1;
  if (queue.part < QUEUE_FIELDS)
    return queue.part == QUEUE_LENGTH ? (gint32)(values.len - first)
                                      : values.len - first == component->capacity;
  const guint head = first + (guint)values.items[first - 1];
  return head < values.len ? tuples_get(&tracer->locals->messages, (guint32)values.items[head])
                                 .items[queue.part - QUEUE_FIELDS]
                           : 0;
}

static gint32 read_slot(Tracer *tracer, guint slot) {
  Stamped *viewed = &tracer->viewed[slot];
  if (viewed->stamp == tracer->run)
    return viewed->value;
  if (!tracer->source) {
    if (tracer->end == TRACE_DONE) {
      tracer->end = TRACE_LACKS_SLOT;
      tracer->lacking = slot;
    }
    return 0;
  }
  *viewed = (Stamped){tracer->run, fetch(tracer, tracer->source, slot)};
  push(tracer, &tracer->slots, slot);
  /* What a field means depends on the signal. */
  if (slot >= tracer->system->variables.len && split_slot(tracer, slot).part > QUEUE_FIELDS)
    read_slot(tracer, queue_slot(tracer, split_slot(tracer, slot).process, QUEUE_FIELDS));
  return viewed->value;
}

static gint32 read_queue(Tracer *tracer, guint process, guint part) {
  if (tracer->queued[process].stamp == tracer->step && tracer->end == TRACE_DONE)
    tracer->end = TRACE_OPAQUE;
  return read_slot(tracer, queue_slot(tracer, process, part));
}

/* ---- Running ---- */

static gint32 evaluate(Tracer *tracer, const Expr *expr);

static gint32 evaluate_operation(Tracer *tracer, const Expr *expr) {
  const Expr *left = expr->operands[0];
  if (expr_is_operator(expr, OP_GE) && left->kind == EXPR_LENGTH &&
      expr_is_constant(expr->operands[1],
                       (gint32)tracer->system->processes.items[left->index].capacity))
    return read_queue(tracer, left->index, QUEUE_IS_FULL);
  const gint32 first = evaluate(tracer, left);
  if (expr->kind == EXPR_NAMED)
    return first;
  if (expr->op == OP_CONDITIONAL)
    return evaluate(tracer, expr->operands[first ? 1 : 2]);
  if (expr->op != OP_AND && expr->op != OP_OR)
    return operator_apply(expr->op, first,
                          expr->count > 1 ? evaluate(tracer, expr->operands[1]) : 0);
  bool value = first != 0;
  for (guint i = 1; i < expr->count && value != (expr->op == OP_OR); i++)
    value = evaluate(tracer, expr->operands[i]) != 0;
  return value;
}

static gint32 evaluate(Tracer *tracer, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_CONSTANT: return expr->value;
  case EXPR_HEAD: return read_queue(tracer, expr->index, QUEUE_FIELDS + (guint)expr->value);
  case EXPR_LENGTH: return read_queue(tracer, expr->index, QUEUE_LENGTH);
  case EXPR_VARIABLE:
    if (tracer->written[expr->index].stamp == tracer->step)
      return tracer->written[expr->index].value;
    if (tracer->roles->partition->homes[expr->index].component != NO_COMPONENT)
      return read_slot(tracer, expr->index);
    return tracer->system->variables.items[expr->index].initial;
  case EXPR_NAMED:
  case EXPR_OPERATOR: break;
  }
  Stamped *cached = &tracer->cache[expr->id];
  if (cached->stamp != tracer->epoch)
    *cached = (Stamped){tracer->epoch, evaluate_operation(tracer, expr)};
  return cached->value;
}

static void begin_deed(Tracer *tracer, guint sort, guint target, guint place, guint values) {
  const guint header[] = {DEED_VALUES + values, sort, target, place};
  for (guint i = 0; i < G_N_ELEMENTS(header); i++)
    push(tracer, &tracer->deeds, header[i]);
}

static void change_queue(Tracer *tracer, const Stmt *stmt) {
  Stamped *queued = &tracer->queued[stmt->index];
  const gint32 place = queued->stamp == tracer->step ? queued->value : 0;
  begin_deed(tracer, DEED_QUEUE, stmt->index, (guint)place, 1 + stmt->fields.len);
  push(tracer, &tracer->deeds, stmt->kind);
  FOR_EACH (const Expr *field, stmt->fields) {
    push(tracer, &tracer->deeds, (guint)evaluate(tracer, field));
  }
  *queued = (Stamped){tracer->step, place + 1};
  tracer->epoch++;
}

/* The statement that fails, or NULL. */
static const Stmt *execute(Tracer *tracer, const Stmt *stmt) {
  const gint32 value = stmt->value ? evaluate(tracer, stmt->value) : 0;
  const Stmt *failure = NULL;
  switch (stmt->kind) {
  case STMT_SEQUENCE:
  case STMT_BLOCK:
    for (guint i = 0; !failure && i < stmt->body.len; i++)
      failure = execute(tracer, stmt->body.items[i]);
    return failure;
  case STMT_IF: return execute(tracer, stmt->body.items[!value]);
  case STMT_FAIL: return stmt;
  case STMT_ASSIGN:
    if (tracer->written[stmt->index].stamp != tracer->step)
      push(tracer, &tracer->assigned, stmt->index);
    tracer->written[stmt->index] = (Stamped){tracer->step, value};
    tracer->epoch++;
    break;
  case STMT_SEND:
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH: change_queue(tracer, stmt); break;
  case STMT_MARK:
    if (tracer->keeps_coverage || stmt->index == MARK_DISCARD)
      begin_deed(tracer, DEED_MARK, stmt->index, 0, 0);
    break;
  case STMT_EMIT:
    if (value != 0)
      begin_deed(tracer, DEED_EMIT, (guint)value, tracer->letters++, 0);
    break;
  case STMT_EVENT:
  case STMT_TRACE: break;
  }
  return NULL;
}

static void forget_step(Tracer *tracer) {
  tracer->step++;
  tracer->epoch++;
  tracer->assigned.len = tracer->letters = 0;
}

static void run_step(Tracer *tracer, const Action *action) {
  const guint start = tracer->deeds.len;
  if (action->eager && evaluate(tracer, action->eager))
    begin_deed(tracer, DEED_EAGER, 0, 0, 0);
  const Stmt *failure = action->body ? execute(tracer, action->body) : NULL;
  FOR_EACH (guint variable, tracer->assigned) {
    if (tracer->roles->partition->homes[variable].component == NO_COMPONENT)
      continue;
    begin_deed(tracer, DEED_ASSIGN, variable, 0, 1);
    push(tracer, &tracer->deeds, (guint)tracer->written[variable].value);
  }
  if (failure) {
    tracer->deeds.len = start;
    begin_deed(tracer, DEED_FAIL, failure->failure, 0, 0);
  }
  push(tracer, &tracer->step_ends, tracer->deeds.len);
  forget_step(tracer);
}

static void run_group(Tracer *tracer, guint group) {
  tracer->end = TRACE_DONE;
  tracer->deeds.len = tracer->step_ends.len = 0;
  forget_step(tracer);
  FOR_EACH (guint number, tracer->roles->partition->groups.items[group].actions) {
    const Action *action = &tracer->system->actions.items[number];
    if (evaluate(tracer, action->guard))
      run_step(tracer, action);
  }
}

static void load_view(Tracer *tracer, View view) {
  tracer->run++;
  tracer->source = NULL;
  for (guint i = 1; i < view.len; i += 2)
    tracer->viewed[view.items[i]] = (Stamped){tracer->run, view.items[i + 1]};
}

TraceEnd tracer_run(Tracer *tracer, View view) {
  load_view(tracer, view);
  run_group(tracer, (guint)view.items[0]);
  return tracer->end;
}

/* ---- Views ---- */

static View make_view(Tracer *tracer, guint group) {
  const IndexSet slots = set_from(tracer->slots);
  tracer->view.len = 0;
  push(tracer, &tracer->view, group);
  FOR_EACH (guint slot, slots) {
    push(tracer, &tracer->view, slot);
    push(tracer, &tracer->view, (guint)tracer->viewed[slot].value);
  }
  return tuple_of(tracer->view);
}

View tracer_view(Tracer *tracer, guint group, const Local *configuration, IndexList also) {
  tracer->run++;
  tracer->source = configuration;
  tracer->slots.len = 0;
  FOR_EACH (guint slot, also) {
    read_slot(tracer, slot);
  }
  run_group(tracer, group);
  return make_view(tracer, group);
}

bool view_fits(const Tracer *tracer, View view, const Local *configuration) {
  for (guint i = 1; i < view.len; i += 2) {
    if (fetch(tracer, configuration, (guint)view.items[i]) != view.items[i + 1])
      return false;
  }
  return true;
}

View tracer_rename(Tracer *tracer, View view, Renaming renaming) {
  const Roles *roles = tracer->roles;
  tracer->slots.len = 0;
  gint32 signal = 0;
  for (guint i = 1; i < view.len; i += 2) {
    guint slot = (guint)view.items[i];
    const Code *code = NULL;
    if (slot < tracer->system->variables.len) {
      code = roles->variables[slot].code;
      slot = rename_variable(roles, renaming, slot);
    } else {
      const QueueSlot queue = split_slot(tracer, slot);
      signal = queue.part == QUEUE_FIELDS ? view.items[i + 1] : signal;
      if (queue.part > QUEUE_FIELDS)
        code = field_code(roles, queue.process, signal, queue.part - QUEUE_FIELDS);
      slot = queue_slot(tracer, renaming[queue.process], queue.part);
    }
    tracer->viewed[slot].value = rename_value(code, renaming, view.items[i + 1]);
    push(tracer, &tracer->slots, slot);
  }
  return make_view(tracer, rename_group(roles, renaming, (guint)view.items[0]));
}

static bool are_alike(const Tracer *tracer, const guint *orbits, guint a, guint b) {
  return a == b || (MAX(a, b) < tracer->system->processes.len && orbits[a] == orbits[b]);
}

/* Whether a step is eager may depend on the variables of rival senders, outside the key. */
static bool eagerness_looks_beyond(const Partition *partition, guint number) {
  g_autoptr(Arena) arena = arena_new();
  const Group *group = &partition->groups.items[number];
  FOR_EACH (guint action, group->actions) {
    const IndexSet reads =
        partition_reads(arena, partition, partition->system->actions.items[action].eager);
    if (set_minus(arena, reads, group->key).len > 0)
      return true;
  }
  return false;
}

void tracer_add_lacking(const Tracer *tracer, guint group, const guint *orbits, Arena *arena,
                        IndexList *slots) {
  const Partition *partition = tracer->roles->partition;
  const IndexSet key = partition->groups.items[group].key;
  const guint variables = tracer->system->variables.len;
  const bool reads_rivals = eagerness_looks_beyond(partition, group);
  for (guint i = 0; tracer->lacking < variables && i < variables; i++) {
    const Role *lacking = &tracer->roles->variables[tracer->lacking];
    const Role *role = &tracer->roles->variables[i];
    const guint home = partition->homes[i].component;
    const bool may_read = set_has(key, home) || (home != NO_COMPONENT && reads_rivals);
    if (may_read && role->rank == lacking->rank &&
        are_alike(tracer, orbits, role->owner, lacking->owner) &&
        are_alike(tracer, orbits, role->index, lacking->index))
      LIST_PUSH(arena, *slots, i);
  }
  for (guint i = 0; tracer->lacking >= variables && i < tracer->system->processes.len; i++) {
    const QueueSlot lacking = split_slot(tracer, tracer->lacking);
    if (orbits[i] == orbits[lacking.process] && (lacking.part < QUEUE_FIELDS || set_has(key, i)))
      LIST_PUSH(arena, *slots, queue_slot(tracer, i, lacking.part));
  }
  *slots = set_from(*slots);
}

/* ---- Comparing steps ---- */

static void rename_deed(const Roles *roles, Renaming renaming, gint32 *deed, guint len) {
  const guint target = (guint)deed[DEED_TARGET];
  if (deed[DEED_SORT] == DEED_ASSIGN) {
    deed[DEED_TARGET] = (gint32)rename_variable(roles, renaming, target);
    deed[DEED_VALUES] = rename_value(roles->variables[target].code, renaming, deed[DEED_VALUES]);
  } else if (deed[DEED_SORT] == DEED_QUEUE) {
    deed[DEED_TARGET] = (gint32)renaming[target];
    gint32 *fields = deed + DEED_VALUES + 1;
    for (guint i = FIELD_CALLER; DEED_VALUES + 1 + i < len; i++)
      fields[i] =
          rename_value(field_code(roles, target, fields[FIELD_SIGNAL], i), renaming, fields[i]);
  }
}

guint32 tracer_steps(Tracer *tracer, Renaming renaming, Tuples *numbers) {
  tracer->step_numbers.len = 0;
  guint at = 0;
  FOR_EACH (guint end, tracer->step_ends) {
    tracer->deed_numbers.len = 0;
    while (at < end) {
      tracer->deed.len = 0;
      for (guint left = tracer->deeds.items[at++]; left > 0; left--)
        push(tracer, &tracer->deed, tracer->deeds.items[at++]);
      rename_deed(tracer->roles, renaming, (gint32 *)tracer->deed.items, tracer->deed.len);
      push(tracer, &tracer->deed_numbers, tuples_number(numbers, tuple_of(tracer->deed)));
    }
    push(tracer, &tracer->step_numbers,
         tuples_number(numbers, tuple_of(set_from(tracer->deed_numbers))));
  }
  return tuples_number(numbers, tuple_of(set_from(tracer->step_numbers)));
}
