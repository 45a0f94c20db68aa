/* Any number of silent moves may follow a step, so the observer cannot always
 * keep up within one solver step. It makes a few moves, one in each stage, and
 * keeps the letters that it has not read. While there are some, the design waits,
 * so that all the moves for a step read the state after that step. */
#include "src/engines/symbolic/encoding/observer_step.h"

#include "src/engines/symbolic/encoding/execute.h"
#include "statemachines/system/rewrite.h"

/* Each stage is a copy of the observer. */
enum { MOST_LETTER_STAGES = 3 };

typedef struct {
  bool *cells;
  bool *queues; /* by process */
} Observed;

static void note_read(const Expr *expr, void *data) {
  Observed *observed = data;
  if (expr->kind == EXPR_VARIABLE)
    observed->cells[expr->index] = true;
  else if (expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH)
    observed->queues[expr->index] = true;
}

static bool *find_observed(Arena *arena, const Observer *observer, const Cells *cells) {
  Observed observed = {ARENA_ARRAY(arena, bool, cells->owners.len),
                       ARENA_ARRAY(arena, bool, cells->system->processes.len)};
  g_auto(Visitor) visitor = {.expr = note_read, .data = &observed};
  FOR_EACH (ObserverMove move, observer->moves) {
    visit_expr(&visitor, move.guard);
    visit_stmt(&visitor, move.body);
  }
  for (guint cell = 0; cell < cells->owners.len; cell++) {
    if (cells->owners.items[cell] != NO_PROCESS)
      observed.cells[cell] = observed.queues[cells->owners.items[cell]];
  }
  return observed.cells;
}

ObserverStep observer_step_begin(Circuit *circuit, const Cells *cells) {
  Terms *terms = circuit->terms;
  const Observer *observer = circuit->query->observer;
  const guint letters = cells->letters.capacity;
  bool has_silent_move = false;
  FOR_EACH (ObserverMove move, observer->moves) {
    has_silent_move |= move.letters.len == 0;
  }
  ObserverStep step = {.circuit = circuit,
                       .cells = cells,
                       .stages = MIN(letters, (guint)MOST_LETTER_STAGES) + has_silent_move,
                       .is_observed = find_observed(terms->arena, observer, cells)};
  /* The first letter is always read at once. */
  const bool may_lag = has_silent_move || letters > step.stages;
  const Range range = {0, (gint32)MAX(observer->letter_names.len, 1U) - 1};
  for (guint i = 1; may_lag && i < letters; i++) {
    const Term *letter =
        circuit_add_latch(circuit, arena_printf(terms->arena, "unread letter %u", i), range,
                          (Latch){.value_names = observer->letter_names});
    LIST_PUSH(terms->arena, step.unread, letter);
  }
  step.is_settled = step.unread.len > 0 ? term_is(terms, step.unread.items[0], 0) : terms->yes;
  term_named(terms, step.is_settled, "observer is settled");
  return step;
}

static const Term *is_among(Terms *terms, const Term *letter, IndexList letters) {
  const Term *any = terms->no;
  FOR_EACH (guint candidate, letters) {
    any = term_or(terms, any, term_is(terms, letter, (gint32)candidate));
  }
  return any;
}

static const Term *add_choice(const ObserverStep *step, guint stage) {
  Arena *arena = step->circuit->terms->arena;
  StringList names = {0};
  LIST_PUSH(arena, names, "none");
  FOR_EACH (ObserverMove move, step->circuit->query->observer->moves) {
    LIST_PUSH(arena, names, move.name);
  }
  return circuit_add_input(step->circuit, arena_printf(arena, "observer move %u", stage + 1),
                           names);
}

typedef struct {
  Valuation state;
  const Term **letters; /* those still to read, and always a 0 at the end */
  const Term *has_moved;
} Stage;

/* A silent move cannot come between a step and its first letter: `is_fresh`. */
static void make_move(ObserverStep *step, Stage *stage, const Term *choice, const Term *is_fresh) {
  Terms *terms = step->circuit->terms;
  const Observer *observer = step->circuit->query->observer;
  SymbolicState *state = symbolic_state_new(terms, step->cells, stage->state, false);
  const Term *from = stage->state.cells[observer->state_variable];
  const Term *to = from;
  const Term *moves = terms->no;
  const Term *reads = terms->no;
  AlternativeList alternatives = {0};
  FOR_EACH (ObserverMove move, observer->moves) {
    const bool is_silent = move.letters.len == 0;
    const Term *fires = term_is(terms, choice, (gint32)alternatives.len + 1);
    const Term *conditions[] = {
        stage->has_moved, term_is(terms, from, (gint32)move.from),
        is_silent ? term_not(terms, is_fresh) : is_among(terms, stage->letters[0], move.letters),
        move.guard ? symbolic_read(state, move.guard, (PathCondition){fires, fires}) : terms->yes};
    for (guint i = 0; i < G_N_ELEMENTS(conditions); i++)
      fires = term_and(terms, fires, conditions[i]);
    LIST_PUSH(terms->arena, alternatives, ((Alternative){move.body, fires}));
    if (move.to != move.from)
      to = term_if(terms, fires, term_constant(terms, (gint32)move.to), to);
    moves = term_or(terms, moves, fires);
    if (!is_silent)
      reads = term_or(terms, reads, fires);
    if (observer->states.items[move.to].is_recurrent)
      step->enters_recurrent = term_or(terms, step->enters_recurrent, fires);
  }
  execute_alternatives(state, alternatives);
  state->values[observer->state_variable] = to;
  stage->state = valuation_new(terms, step->cells, state->values, stage->state.queues);
  stage->has_moved = moves;
  if (choice->name)
    term_named(terms, moves, arena_printf(terms->arena, "made %s", choice->name));
  for (guint i = 0; i < step->cells->letters.capacity; i++)
    stage->letters[i] = term_if(terms, reads, stage->letters[i + 1], stage->letters[i]);
}

Valuation observer_step_encode(ObserverStep *step, Valuation after, Outbox letters) {
  Circuit *circuit = step->circuit;
  Terms *terms = circuit->terms;
  Stage stage = {after, ARENA_ARRAY(terms->arena, const Term *, letters.capacity + 1), terms->yes};
  stage.letters[letters.capacity] = terms->no;
  for (guint i = 0; i < letters.capacity; i++) {
    const Term *left_over = i < step->unread.len ? step->unread.items[i] : terms->no;
    stage.letters[i] =
        term_named(terms, term_if(terms, letters.is_used[i], letters.fields[i], left_over),
                   arena_printf(terms->arena, "letter %u", i + 1));
  }
  step->moves = step->enters_recurrent = terms->no;
  for (guint i = 0; i < step->stages; i++) {
    /* Once it has begun, it does not pause before a letter. */
    const Term *must_move =
        i == 0 ? letters.is_used[0] : term_and(terms, stage.has_moved, stage.letters[0]);
    make_move(step, &stage, add_choice(step, i), i == 0 ? must_move : terms->no);
    circuit->is_allowed = term_and(terms, circuit->is_allowed,
                                   term_or(terms, term_not(terms, must_move), stage.has_moved));
    if (i == 0)
      step->moves = stage.has_moved;
  }
  for (guint i = 0; i < step->unread.len; i++)
    circuit_set_next(circuit, step->unread.items[i], stage.letters[i]);
  return stage.state;
}

const Term *observer_step_accepts(const ObserverStep *step, Valuation now) {
  Terms *terms = step->circuit->terms;
  const Observer *observer = step->circuit->query->observer;
  IndexList accepting = {0};
  for (guint i = 0; i < observer->states.len; i++) {
    if (observer->states.items[i].is_accepting)
      LIST_PUSH(terms->arena, accepting, i);
  }
  return is_among(terms, now.cells[observer->state_variable], accepting);
}
