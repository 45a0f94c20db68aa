/* A solver step is a row of turns in a fixed order. All read the state in which
 * it begins. Under interleaving one input chooses among all actions; under
 * ∃-steps each process has its own, and a turn clashes, and does nothing, if it
 * might not do the same after the earlier ones. The numbers in brackets are
 * those of the constraints in Dubrovin, Junttila and Heljanko. */
#include "src/engines/symbolic/encoding/step.h"

#include "src/engines/symbolic/encoding/execute.h"
#include "statemachines/lower/origin.h"

#include <string.h>

typedef struct {
  Circuit *circuit;
  Terms *terms;
  const System *system;
  const Cells *cells;
  SymbolicState *state;
  const Term *may_step;
  const bool *is_observed;
  bool is_parallel;
  Step step;
} Stepper;

/* ---- The order ---- */

static const char *owner_name(const System *system, guint process) {
  return process < system->processes.len ? system->processes.items[process].name : "run";
}

static const char *action_name(Arena *arena, const System *system, guint index) {
  const Action *action = &system->actions.items[index];
  return arena_printf(arena, "%s %s", owner_name(system, action->process), action->name);
}

/* Lets one new input choose among the actions of `turns`. */
static void add_choice(Stepper *stepper, const char *name, Turn *turns, guint count) {
  Arena *arena = stepper->terms->arena;
  StringList names = {0};
  LIST_PUSH(arena, names, "none");
  for (guint i = 0; i < count; i++) {
    turns[i].first_value = names.len;
    FOR_EACH (guint action, turns[i].actions) {
      LIST_PUSH(arena, names, action_name(arena, stepper->system, action));
    }
  }
  const Term *choice = circuit_add_input(stepper->circuit, name, names);
  for (guint i = 0; i < count; i++)
    turns[i].choice = choice;
}

/* The fixed order of section 3: all implicit consumption, which is discarding, comes first. The
 * rest goes by process. One input for all turns takes the place of (7). */
static void order_turns(Stepper *stepper) {
  enum { DISCARDING, OTHER, PER_OWNER };
  Arena *arena = stepper->terms->arena;
  const System *system = stepper->system;
  const guint owners = system->processes.len + 1;
  Turn *turns = ARENA_ARRAY(arena, Turn, owners * PER_OWNER);
  for (guint i = 0; i < system->actions.len; i++) {
    const Action *action = &system->actions.items[i];
    const bool is_early =
        stepper->is_parallel && action->origin && action->origin->kind == STEP_DISCARD;
    const guint place =
        MIN(action->process, owners - 1) * PER_OWNER + (is_early ? DISCARDING : OTHER);
    if (!expr_is_constant(action->guard, 0))
      LIST_PUSH(arena, turns[place].actions, i);
  }
  if (!stepper->is_parallel)
    add_choice(stepper, "chosen action", turns, owners * PER_OWNER);
  for (guint i = 0; stepper->is_parallel && i < owners; i++)
    add_choice(stepper, arena_printf(arena, "%s action", owner_name(system, i)),
               turns + i * PER_OWNER, PER_OWNER);
  for (guint round = 0; round < PER_OWNER; round++) {
    for (guint place = round; place < owners * PER_OWNER; place += PER_OWNER) {
      if (turns[place].actions.len > 0)
        LIST_PUSH(arena, stepper->circuit->turns, turns[place]);
    }
  }
}

/* ---- One turn ---- */

/* Returns whether it has an action to run. */
static const Term *run_actions(Stepper *stepper, const Turn *turn) {
  Terms *terms = stepper->terms;
  AlternativeList alternatives = {0};
  const Term *any = terms->no;
  for (guint i = 0; i < turn->actions.len && !circuit_must_stop(stepper->circuit); i++) {
    const Action *action = &stepper->system->actions.items[turn->actions.items[i]];
    const Term *is_chosen = term_is(terms, turn->choice, (gint32)(turn->first_value + i));
    const Term *guard =
        symbolic_read(stepper->state, action->guard, (PathCondition){is_chosen, is_chosen});
    const Term *fires = term_and(terms, term_and(terms, is_chosen, stepper->may_step), guard);
    term_named(terms, fires,
               arena_printf(terms->arena, "fire %s",
                            action_name(terms->arena, stepper->system, turn->actions.items[i])));
    LIST_PUSH(terms->arena, alternatives, ((Alternative){action->body, fires}));
    any = term_or(terms, any, fires);
  }
  execute_alternatives(stepper->state, alternatives);
  return any;
}

/* The process to whose queue `cell` says that something is sent, or NO_PROCESS. */
static guint receiver_of(const Cells *cells, guint cell) {
  const guint owner = cells->owners.items[cell];
  return owner != NO_PROCESS && cell == cells->queues[owner].sent.is_used ? owner : NO_PROCESS;
}

/* The queue bound: an earlier turn that takes a message makes room, and a later one does not. */
static const Term *overflows(const Stepper *stepper) {
  Terms *terms = stepper->terms;
  const SymbolicState *state = stepper->state;
  const Term *any = terms->no;
  FOR_EACH (guint cell, state->written) {
    const guint receiver = receiver_of(stepper->cells, cell);
    if (receiver == NO_PROCESS)
      continue;
    const QueueCells *cells = &stepper->cells->queues[receiver];
    QueueChange change = cells_queue_change(cells, state->values);
    if (stepper->is_parallel)
      change.takes = term_or(terms, change.takes, stepper->step.cells[cells->takes]);
    any = term_or(terms, any, queue_overflows(terms, &state->start.queues[receiver], &change));
  }
  return any;
}

/* (9): it reads what an earlier turn wrote; (8): both send to one object. The paper forbids such
 * steps, where here the later turn does nothing. The paper has no observer. Ours reads its
 * conditions once the solver step is over, so after a turn that shows it letters, no other may
 * show it any or change those. */
static const Term *clashes(const Stepper *stepper) {
  Terms *terms = stepper->terms;
  const SymbolicState *state = stepper->state;
  const guint emits = stepper->cells->letters.is_used;
  const Term *any = state->clashes;
  const Term *is_seen = state->values[emits];
  FOR_EACH (guint cell, state->written) {
    const Term *writes = symbolic_access_condition(state, state->writes[cell]);
    if (receiver_of(stepper->cells, cell) != NO_PROCESS)
      any = term_or(terms, any, term_and(terms, writes, state->is_dirty[cell]));
    if (stepper->is_observed && stepper->is_observed[cell])
      is_seen = term_or(terms, is_seen, writes);
  }
  return term_or(terms, any, term_and(terms, stepper->step.cells[emits], is_seen));
}

/* (4) and the frame condition (6), where `is_sound`. The paper lets two actions write a variable
 * only if they agree; here the later turn wins. */
static void keep_writes(Stepper *stepper, const Term *is_sound) {
  Terms *terms = stepper->terms;
  SymbolicState *state = stepper->state;
  const System *system = stepper->system;
  FOR_EACH (guint cell, state->written) {
    if (cell < system->variables.len && system->variables.items[cell].is_temporary)
      continue;
    const PathCondition writes = state->writes[cell];
    const Term **next = &stepper->step.cells[cell];
    const Term *before = state->start.cells[cell];
    if (cell < system->variables.len && before->name && is_sound != terms->yes)
      term_named(terms, state->values[cell], arena_printf(terms->arena, "new %s", before->name));
    const bool is_first = *next == before;
    *next = term_if(terms, is_first ? is_sound : term_and(terms, is_sound, writes.exactly),
                    state->values[cell], *next);
    if (stepper->is_parallel)
      state->is_dirty[cell] =
          term_or(terms, state->is_dirty[cell],
                  term_and(terms, is_sound, symbolic_access_condition(state, writes)));
  }
}

static void note_violation(Terms *terms, ViolationList *violations, guint turn,
                           const Term *happens) {
  if (happens != terms->no)
    LIST_PUSH(terms->arena, *violations, ((Violation){turn, happens}));
}

static void encode_turn(Stepper *stepper, guint index) {
  Terms *terms = stepper->terms;
  SymbolicState *state = stepper->state;
  Step *step = &stepper->step;
  Turn *turn = &stepper->circuit->turns.items[index];
  const guint process = stepper->system->actions.items[turn->actions.items[0]].process;
  const char *owner = owner_name(stepper->system, process);

  /* Only the process itself takes from its queue, and it never acts in both of its turns. */
  const Term *unused = NULL;
  const Term **has_taken =
      process == NO_PROCESS ? &unused : &state->is_dirty[stepper->cells->queues[process].takes];
  const Term *had_taken = *has_taken;
  *has_taken = terms->no;
  const Term *is_tried = run_actions(stepper, turn);
  *has_taken = had_taken;

  const Term *clash = stepper->is_parallel ? clashes(stepper) : terms->no;
  const Term *overflow = overflows(stepper);
  term_named(terms, clash, arena_printf(terms->arena, "%s clashes", owner));
  term_named(terms, overflow, arena_printf(terms->arena, "%s overflows", owner));

  const Term *is_sound = term_not(terms, clash);
  for (guint kind = 0; kind < G_N_ELEMENTS(step->failures); kind++) {
    const Term *fails = state->values[stepper->cells->failures + kind];
    note_violation(terms, &step->failures[kind], index,
                   term_and(terms, term_not(terms, clash), fails));
    is_sound = term_and(terms, is_sound, term_not(terms, fails));
  }
  note_violation(terms, &step->held_back, index, term_and(terms, is_sound, overflow));
  is_sound = term_and(terms, is_sound, term_not(terms, overflow));
  term_named(terms, is_sound, arena_printf(terms->arena, "%s goes through", owner));
  note_violation(terms, &step->discards, index,
                 term_and(terms, is_sound, state->values[stepper->cells->marks + MARK_DISCARD]));

  turn->is_taken = term_and(terms, is_tried, is_sound);
  step->is_tried = term_or(terms, step->is_tried, is_tried);
  step->is_aborted = term_or(terms, step->is_aborted, term_not(terms, is_sound));
  keep_writes(stepper, is_sound);
  symbolic_state_reset(state);
}

/* Unlike constraint (2), a step may be empty. A solver that wants none asks for `is_busy`. */
Step step_encode(Circuit *circuit, const Cells *cells, Valuation now, const Term *may_step,
                 const bool *is_observed) {
  Terms *terms = circuit->terms;
  Stepper stepper = {.circuit = circuit,
                     .terms = terms,
                     .system = cells->system,
                     .cells = cells,
                     .state = symbolic_state_new(terms, cells, now, circuit->steps == STEPS_STATIC),
                     .may_step = may_step,
                     .is_observed = is_observed,
                     .is_parallel = circuit->steps != STEPS_INTERLEAVING,
                     .step = {.is_tried = terms->no, .is_aborted = terms->no}};
  stepper.step.cells = ARENA_ARRAY(terms->arena, const Term *, cells->owners.len);
  memcpy(stepper.step.cells, now.cells, cells->owners.len * sizeof *now.cells);
  order_turns(&stepper);
  for (guint i = 0; i < circuit->turns.len && !circuit_must_stop(circuit); i++)
    encode_turn(&stepper, i);
  return stepper.step;
}
