/* Simulates traces, and unfolds their solver steps into actions. */
#include "src/engines/symbolic/encoding/target_status.h"

gint32 *trace_add_step(Trace *trace, const Circuit *circuit) {
  gint32 *values = ARENA_ARRAY(trace->arena, gint32, circuit->inputs.len);
  LIST_PUSH(trace->arena, trace->steps, values);
  return values;
}

StatusTable status_table_new(Arena *arena, const Circuit *circuit) {
  StatusTable statuses = {arena, circuit, ARENA_ARRAY(arena, TargetStatus, circuit->targets.len)};
  for (guint i = 0; i < circuit->targets.len; i++) {
    const Target *target = &circuit->targets.items[i];
    if (target->reached == circuit->terms->no && target->recurs == circuit->terms->no)
      status_prove(&statuses, i, 0);
  }
  return statuses;
}

/* ---- Simulation ---- */

typedef struct {
  StatusTable *statuses;
  const Circuit *circuit;
  gint32 *values; /* by term */
  guint step;
  IndexList actions;
  /* For lassos */
  GHashTable *first_visits; /* from a state to the step at which it was first met */
  IndexList lengths;        /* of `actions`, at each step */
  guint *last_recurrence;   /* by target: the last step at which it recurred, or 0 */
} Simulation;

static gint32 value_of(const Simulation *simulation, const Term *term) {
  return simulation->values[term->id];
}

static void evaluate_terms(Simulation *simulation) {
  gint32 *values = simulation->values;
  FOR_EACH (const Term *term, simulation->circuit->terms->all) {
    if (term->kind == TERM_CONSTANT)
      values[term->id] = term->range.min;
    if (term->kind != TERM_OPERATOR)
      continue;
    const gint32 first = values[term->operands[0]->id];
    const gint32 last = values[term->operands[term->count - 1]->id];
    if (term->op == OP_CONDITIONAL)
      values[term->id] = first ? values[term->operands[1]->id] : last;
    else
      values[term->id] = operator_apply(term->op, first, last);
  }
}

static void advance_latches(Simulation *simulation) {
  const Circuit *circuit = simulation->circuit;
  g_autofree gint32 *next = g_new(gint32, circuit->latches.len);
  for (guint i = 0; i < circuit->latches.len; i++)
    next[i] = value_of(simulation, circuit->latches.items[i].next);
  for (guint i = 0; i < circuit->latches.len; i++)
    simulation->values[circuit->latches.items[i].symbol->id] = next[i];
}

/* Witnesses share the array, which only grows. */
static void record(Simulation *simulation, guint target, IndexList actions, guint loop,
                   guint bound) {
  actions.capacity = actions.len;
  simulation->statuses->entries[target] = (TargetStatus){
      .finding = FINDING_FOUND, .witness = {.actions = actions, .loop = loop}, .bound = bound};
}

static guint first_visit(Simulation *simulation) {
  GByteArray *state = g_byte_array_new();
  FOR_EACH (Latch latch, simulation->circuit->latches) {
    if (!latch.is_flag)
      g_byte_array_append(state, (const guint8 *)&simulation->values[latch.symbol->id],
                          sizeof(gint32));
  }
  g_autoptr(GBytes) key = g_byte_array_free_to_bytes(state);
  gpointer step = NULL;
  if (g_hash_table_lookup_extended(simulation->first_visits, key, NULL, &step))
    return GPOINTER_TO_UINT(step);
  g_hash_table_insert(simulation->first_visits, g_steal_pointer(&key),
                      GUINT_TO_POINTER(simulation->step));
  return simulation->step;
}

static void inspect_state(Simulation *simulation) {
  StatusTable *statuses = simulation->statuses;
  const Circuit *circuit = simulation->circuit;
  const guint loop_start = first_visit(simulation);
  LIST_PUSH(statuses->arena, simulation->lengths, simulation->actions.len);
  for (guint i = 0; i < circuit->targets.len; i++) {
    const Target *target = &circuit->targets.items[i];
    if (!status_is_open(statuses, i))
      continue;
    if (value_of(simulation, target->recurs))
      simulation->last_recurrence[i] = simulation->step;
    if (value_of(simulation, target->reached))
      record(simulation, i, simulation->actions, NO_LOOP, simulation->step);
    else if (simulation->last_recurrence[i] > loop_start)
      record(simulation, i, simulation->actions, simulation->lengths.items[loop_start],
             simulation->step);
  }
}

static guint chosen_action(const Simulation *simulation, const Turn *turn) {
  return turn->actions.items[(guint)value_of(simulation, turn->choice) - turn->first_value];
}

/* Appends what the first `count` turns take. */
static void unfold_turns(const Simulation *simulation, guint count, IndexList *actions) {
  for (guint i = 0; i < count; i++) {
    const Turn *turn = &simulation->circuit->turns.items[i];
    if (value_of(simulation, turn->is_taken))
      LIST_PUSH(simulation->statuses->arena, *actions, chosen_action(simulation, turn));
  }
}

static void inspect_violations(Simulation *simulation, guint target) {
  Arena *arena = simulation->statuses->arena;
  FOR_EACH (Violation violation, simulation->circuit->targets.items[target].violations) {
    if (!value_of(simulation, violation.happens))
      continue;
    IndexList actions = {0};
    FOR_EACH (guint action, simulation->actions) {
      LIST_PUSH(arena, actions, action);
    }
    unfold_turns(simulation, violation.turn, &actions);
    LIST_PUSH(arena, actions,
              chosen_action(simulation, &simulation->circuit->turns.items[violation.turn]));
    record(simulation, target, actions, NO_LOOP, simulation->step + 1);
    return;
  }
}

void status_simulate(StatusTable *statuses, const Trace *trace) {
  const Circuit *circuit = statuses->circuit;
  g_autofree gint32 *values = g_new0(gint32, circuit->terms->all.len);
  g_autofree guint *last_recurrence = g_new0(guint, circuit->targets.len);
  g_autoptr(GHashTable) first_visits =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  const Budget *budget = circuit->pacer->budget;
  const Budget overtime = budget ? budget_with_overtime(budget) : (Budget){0};
  Pacer pacer = {.budget = &overtime};
  Simulation simulation = {.statuses = statuses,
                           .circuit = circuit,
                           .values = values,
                           .first_visits = first_visits,
                           .last_recurrence = last_recurrence};
  FOR_EACH (Latch latch, circuit->latches) {
    values[latch.symbol->id] = latch.initial;
  }
  for (;; simulation.step++) {
    const bool has_step = simulation.step < trace->steps.len;
    for (guint i = 0; has_step && i < circuit->inputs.len; i++)
      values[circuit->inputs.items[i].symbol->id] = trace->steps.items[simulation.step][i];
    evaluate_terms(&simulation);
    inspect_state(&simulation);
    if (!has_step || !value_of(&simulation, circuit->is_allowed) || pacer_must_stop(&pacer))
      return;
    for (guint i = 0; i < circuit->targets.len; i++) {
      if (status_is_open(statuses, i))
        inspect_violations(&simulation, i);
    }
    unfold_turns(&simulation, circuit->turns.len, &simulation.actions);
    advance_latches(&simulation);
  }
}

/* ---- Answers ---- */

void status_prove(StatusTable *statuses, guint target, guint bound) {
  if (status_is_open(statuses, target))
    statuses->entries[target] = (TargetStatus){.finding = FINDING_ABSENT, .bound = bound};
}

void status_set_reason(StatusTable *statuses, TargetSpan targets, const char *reason) {
  reason = arena_strdup(statuses->arena, reason);
  for (guint i = targets.first; i < targets.first + targets.count; i++) {
    if (status_is_open(statuses, i))
      statuses->entries[i].reason = reason;
  }
}

guint status_count_open(const StatusTable *statuses, TargetSpan targets) {
  guint count = 0;
  for (guint i = targets.first; i < targets.first + targets.count; i++)
    count += status_is_open(statuses, i);
  return count;
}

TargetSpan status_goal_targets(const StatusTable *statuses) {
  const guint goals = statuses->circuit->query->goals.len;
  const TargetSpan last = goals > 0 ? statuses->circuit->goals[goals - 1] : (TargetSpan){0};
  return (TargetSpan){0, last.first + last.count};
}

/* A goal is found if all its targets are, and absent if none of them is open. */
static void answer_goal(const StatusTable *statuses, TargetSpan targets, Answer *answer) {
  answer->finding = FINDING_FOUND;
  for (guint i = 0; i < targets.count; i++) {
    const TargetStatus *entry = &statuses->entries[targets.first + i];
    answer->bound = MAX(answer->bound, entry->bound);
    if (entry->finding != FINDING_FOUND && answer->finding != FINDING_UNKNOWN) {
      answer->finding = entry->finding;
      answer->reason = entry->reason;
    }
    if (answer->reached)
      answer->reached[MARK_FIRST_COVERAGE + i] = entry->finding == FINDING_FOUND;
    else
      answer->witness = entry->witness;
  }
}

void status_answer(const StatusTable *statuses, const char *engine, Answer *answers) {
  const Circuit *circuit = statuses->circuit;
  for (guint i = 0; i < circuit->query->goals.len; i++) {
    Answer *answer = &answers[i];
    *answer = (Answer){.engine = engine, .witness.loop = NO_LOOP};
    if (circuit->query->goals.items[i].kind == GOAL_COVERAGE)
      answer->reached =
          ARENA_ARRAY(statuses->arena, bool, MARK_FIRST_COVERAGE + circuit->goals[i].count);
    answer_goal(statuses, circuit->goals[i], answer);
    if (circuit->held_back != NO_TARGET)
      answer->held_back = statuses->entries[circuit->held_back].finding;
  }
}
