/* From an LTL formula to an observer of its violations, by the tableau method. A
 * state is a set of formulas that the rest of the run must satisfy, and a level:
 * how many of the untils, and then fairness, have been served in turn. */
#include "observers/assemble/export.h"
#include "observers/observe.h"
#include "observers/registers/steps.h"
#include "uml/action.h"

/* In negation normal form. F p is `true U p`, and G p is `false R p`. */
typedef enum { LTL_TEST, LTL_AND, LTL_OR, LTL_UNTIL, LTL_RELEASE } LtlKind;

typedef struct {
  LtlKind kind;
  guint left, right;
  const Expr *test;
} Formula;

typedef struct {
  RegisterAutomaton automaton;
  Catalogue shapes; /* numbers the formulas */
  LIST(Formula) formulas;
  GHashTable *conditions; /* the design's expression -> what stands for it */
  IndexList untils;
  StepLetters steps;
  Fairness fairness;
  bool is_fair;
  Catalogue states; /* the level, then the formulas */
  guint accepted;
} Tableau;

/* One way to satisfy some formulas in the present configuration. */
typedef struct {
  IndexSet open; /* formulas still to take apart */
  IndexList tests;
  IndexSet next; /* the untils among these are put off */
} Cover;
typedef LIST(Cover) CoverList;

/* ---- Formulas ---- */

static guint add_formula(Tableau *tableau, Formula formula) {
  Arena *arena = tableau->automaton.context->arena;
  guint shape[] = {formula.kind, formula.left, formula.right, formula.test ? formula.test->id : 0};
  const guint number =
      catalogue_number(&tableau->shapes, (IndexList){.items = shape, .len = G_N_ELEMENTS(shape)});
  if (number == tableau->formulas.len) {
    LIST_PUSH(arena, tableau->formulas, formula);
    if (formula.kind == LTL_UNTIL)
      LIST_PUSH(arena, tableau->untils, number);
  }
  return number;
}

static guint add_test(Tableau *tableau, const Expr *test) {
  return add_formula(tableau, (Formula){.kind = LTL_TEST, .test = test});
}

bool formula_is_temporal(const ActionExpr *expr) {
  for (guint i = 0; expr->kind == ACTION_OPERATOR && i < G_N_ELEMENTS(expr->operands); i++) {
    if (expr->operands[i] && formula_is_temporal(expr->operands[i]))
      return true;
  }
  return expr->kind == ACTION_ALWAYS || expr->kind == ACTION_EVENTUALLY ||
         expr->kind == ACTION_UNTIL;
}

static const Expr *test_of(Tableau *tableau, const ActionExpr *expr) {
  ObserverContext *context = tableau->automaton.context;
  const Expr *meaning = design_condition(context->design, expr);
  if (meaning->kind == EXPR_CONSTANT)
    return meaning->value ? context->yes : context->no;
  const Expr *test = g_hash_table_lookup(tableau->conditions, meaning);
  if (!test) {
    test = add_condition(context, meaning, (IndexSet){0});
    g_hash_table_insert(tableau->conditions, (gpointer)meaning, (gpointer)test);
  }
  return test;
}

static guint normalize(Tableau *tableau, const ActionExpr *expr, bool is_negated) {
  ObserverContext *context = tableau->automaton.context;
  if (!formula_is_temporal(expr)) {
    const Expr *test = test_of(tableau, expr);
    return add_test(tableau, is_negated ? expr_not(context->pool, test) : test);
  }
  if (expr->kind == ACTION_OPERATOR && expr->op == OP_NOT)
    return normalize(tableau, expr->operands[0], !is_negated);
  const guint first = normalize(tableau, expr->operands[0], is_negated);
  if (expr->kind == ACTION_ALWAYS || expr->kind == ACTION_EVENTUALLY) {
    const bool is_until = (expr->kind == ACTION_EVENTUALLY) != is_negated;
    const guint left = add_test(tableau, is_until ? context->yes : context->no);
    return add_formula(tableau, (Formula){is_until ? LTL_UNTIL : LTL_RELEASE, left, first, NULL});
  }
  const guint second = normalize(tableau, expr->operands[1], is_negated);
  LtlKind kind = is_negated ? LTL_RELEASE : LTL_UNTIL;
  if (expr->kind == ACTION_OPERATOR)
    kind = (expr->op == OP_AND) != is_negated ? LTL_AND : LTL_OR;
  return add_formula(tableau, (Formula){kind, first, second, NULL});
}

/* ---- Covers ---- */

static IndexSet with(Arena *arena, IndexSet set, guint member) {
  return set_union(arena, set, set_of(arena, member));
}

/* Adds a test to `cover`. Returns false if it cannot hold with those before. */
static bool assume(Tableau *tableau, Cover *cover, const Expr *test) {
  ObserverContext *context = tableau->automaton.context;
  if (test->kind == EXPR_CONSTANT)
    return test->value;
  const guint opposite = add_test(tableau, expr_not(context->pool, test));
  cover->tests = with(context->arena, cover->tests, add_test(tableau, test));
  return !set_has(cover->tests, opposite);
}

static Cover opening(Arena *arena, Cover cover, guint formula) {
  cover.open = with(arena, cover.open, formula);
  return cover;
}

/* Takes the last open formula of `cover` apart, and adds what results to `covers`. */
static void split(Tableau *tableau, Cover cover, CoverList *covers) {
  ObserverContext *context = tableau->automaton.context;
  Arena *arena = context->arena;
  const guint number = cover.open.items[--cover.open.len];
  const Formula formula = tableau->formulas.items[number];
  Cover later = cover;
  later.next = with(arena, cover.next, number);
  switch (formula.kind) {
  case LTL_TEST:
    if (assume(tableau, &cover, formula.test))
      LIST_PUSH(arena, *covers, cover);
    break;
  case LTL_AND:
    LIST_PUSH(arena, *covers, opening(arena, opening(arena, cover, formula.left), formula.right));
    break;
  case LTL_OR:
    LIST_PUSH(arena, *covers, opening(arena, cover, formula.left));
    LIST_PUSH(arena, *covers, opening(arena, cover, formula.right));
    break;
  case LTL_UNTIL:
  case LTL_RELEASE: {
    const bool is_until = formula.kind == LTL_UNTIL;
    const Cover now = opening(arena, cover, formula.right);
    LIST_PUSH(arena, *covers, is_until ? now : opening(arena, now, formula.left));
    /* Putting it off is of no use where a plain test settles it now. */
    const Expr *settles = tableau->formulas.items[is_until ? formula.right : formula.left].test;
    if (!settles || assume(tableau, &later, expr_not(context->pool, settles)))
      LIST_PUSH(arena, *covers, opening(arena, later, is_until ? formula.left : formula.right));
    break;
  }
  }
}

/* A formula is numbered after its parts, so taking the last first takes each once. */
static CoverList covers_of(Tableau *tableau, IndexSet formulas) {
  enum { EFFORT_OF_A_SPLIT = 100 };
  ObserverContext *context = tableau->automaton.context;
  CoverList pending = {0};
  CoverList covers = {0};
  LIST_PUSH(context->arena, pending, (Cover){.open = formulas});
  while (pending.len > 0 && context_spend(context, EFFORT_OF_A_SPLIT)) {
    const Cover cover = pending.items[--pending.len];
    if (cover.open.len > 0)
      split(tableau, cover, &pending);
    else
      LIST_PUSH(context->arena, covers, cover);
  }
  return covers;
}

/* ---- The automaton ---- */

static guint last_level(const Tableau *tableau) { return tableau->untils.len + tableau->is_fair; }

static guint state_of(Tableau *tableau, guint level, IndexSet formulas) {
  Arena *arena = tableau->automaton.context->arena;
  /* Every run that has come this far violates the property, and a fair one goes on from here. */
  if (formulas.len == 0)
    return tableau->accepted;
  IndexList code = set_of(arena, level);
  set_gather(arena, &code, formulas);
  const guint state = tableau->accepted + 1 + catalogue_number(&tableau->states, code);
  if (state == tableau->automaton.states.len)
    automaton_add_state(&tableau->automaton,
                        (ObserverState){.name = arena_printf(arena, "state %u", state),
                                        .is_recurrent = level == last_level(tableau)});
  return state;
}

static Move move_of(Tableau *tableau, const Cover *cover, IndexSet letters) {
  ObserverContext *context = tableau->automaton.context;
  Move move = {
      .letters = letters, .guard = context->yes, .name = letters.len ? "a step" : "the start"};
  FOR_EACH (const guint test, cover->tests) {
    move.guard = expr_and(context->pool, move.guard, tableau->formulas.items[test].test);
  }
  return move;
}

static void add_moves(Tableau *tableau, guint state, IndexList code) {
  const guint first = code.items[0] == last_level(tableau) ? 0 : code.items[0];
  const bool awaits_turns = tableau->is_fair && first == tableau->untils.len;
  const CoverList covers =
      covers_of(tableau, (IndexSet){.items = code.items + 1, .len = code.len - 1});
  FOR_EACH (const Cover cover, covers) {
    guint level = first;
    while (level < tableau->untils.len && !set_has(cover.next, tableau->untils.items[level]))
      level++;
    const Move move = move_of(tableau, &cover, tableau->steps.all);
    const guint to = state_of(tableau, level, cover.next);
    if (awaits_turns && to != tableau->accepted)
      fairness_add_step(&tableau->fairness, &tableau->automaton, state, to,
                        state_of(tableau, level + 1, cover.next), move);
    else
      automaton_add_move(&tableau->automaton, state, to, move);
  }
  if (awaits_turns && code.items[0] == first)
    fairness_wait_in(&tableau->fairness, &tableau->automaton, state);
}

static const Expr *letter_of_step(ExprPool *pool, const Event *event, void *data) {
  return expr_constant(pool, event->kind == EVENT_STEP ? (gint32)step_letter(data, event) : 0);
}

Observer *observe_property(Design *design, const UmlProperty *property, bool fair,
                           Diagnostics *diagnostics) {
  g_autoptr(ObserverContext) context = observer_context_new(design, "property", property->name,
                                                            property->formula.place, diagnostics);
  g_autoptr(GHashTable) conditions = g_hash_table_new(NULL, NULL);
  StringList letter_names = {0};
  LIST_PUSH(design->system->arena, letter_names, "nothing");
  Tableau tableau = {.automaton = {.context = context},
                     .shapes = catalogue_new(context->arena),
                     .conditions = conditions,
                     .steps = step_letters_new(design->system, &letter_names, fair),
                     .is_fair = fair,
                     .states = catalogue_new(context->arena)};
  if (fair)
    tableau.fairness = fairness_new(context, &tableau.steps);
  RegisterAutomaton *automaton = &tableau.automaton;
  const guint start = automaton_add_state(automaton, (ObserverState){.name = "start"});
  tableau.accepted =
      automaton_add_state(automaton, (ObserverState){.name = "violated", .is_accepting = true});

  const guint violation = normalize(&tableau, property->formula.expr, true);
  const CoverList covers = covers_of(&tableau, set_of(context->arena, violation));
  FOR_EACH (const Cover cover, covers) {
    const guint first = state_of(&tableau, 0, cover.next);
    automaton_add_move(automaton, start, first, move_of(&tableau, &cover, (IndexSet){0}));
  }
  for (guint i = 0; i < tableau.states.lists.len && !context->has_failed; i++)
    add_moves(&tableau, tableau.accepted + 1 + i, tableau.states.lists.items[i]);
  automaton_trim(automaton);

  design_repeat_ended_runs(design);
  Observer *observer = automaton_export(automaton, letter_names);
  if (!observer)
    return NULL;
  observer->ignores_stutter = !fair && !design->system->is_timed;
  design_instrument(design, letter_of_step, &tableau.steps, (Prelude){0});
  return observer;
}
