#include "src/engines/explore/product.h"

#include "statemachines/rewrite.h"

#include <string.h>

/* The observer part way through a step: these, then the values of its variables. */
enum { COURSE_LETTERS_READ, COURSE_IS_RECURRENT, COURSE_VARIABLES };

struct Product {
  Arena *arena;
  const System *system;
  const Observer *observer;
  const Witness *guide; /* the position in it is the last integer of a state */
  Interpreter *interpreter;
  guint width;
  gint32 *next;
  Successor successor;

  bool has_eager;
  IndexList *dependents; /* by process: those whose eager steps a step of it may enable */
  IndexList awake;
  bool *is_awake;

  IndexList *moves; /* by observer state */
  IndexList observer_variables, letters;
  LIST(gint32) courses;
};

/* ---- Set-up ---- */

static void add_once(Arena *arena, IndexList *list, guint item) {
  FOR_EACH (guint known, *list) {
    if (known == item)
      return;
  }
  LIST_PUSH(arena, *list, item);
}

typedef struct {
  Product *product;
  guint process;
} Dependent;

static void note_dependency(const Expr *expr, void *data) {
  const Dependent *dependent = data;
  Product *product = dependent->product;
  if (expr->kind == EXPR_LENGTH)
    add_once(product->arena, &product->dependents[expr->index], dependent->process);
}

static void prepare_eager_steps(Product *product) {
  const System *system = product->system;
  product->dependents = ARENA_ARRAY(product->arena, IndexList, system->processes.len);
  product->is_awake = ARENA_ARRAY(product->arena, bool, system->processes.len);
  Dependent dependent = {product, NO_PROCESS};
  g_auto(Visitor) visitor = {.expr = note_dependency, .data = &dependent};
  FOR_EACH (Action action, system->actions) {
    if (!action.eager || product->guide)
      continue;
    if (action.process != dependent.process)
      visitor_clear(&visitor);
    dependent.process = action.process;
    product->has_eager = true;
    add_once(product->arena, &product->dependents[action.process], action.process);
    visit_expr(&visitor, action.eager);
  }
}

static void note_observer_variable(const Stmt *stmt, void *data) {
  Product *product = data;
  if (stmt->kind == STMT_ASSIGN)
    add_once(product->arena, &product->observer_variables, stmt->index);
}

static void prepare_observer(Product *product) {
  const Observer *observer = product->observer;
  product->moves = ARENA_ARRAY(product->arena, IndexList, observer->states.len);
  LIST_PUSH(product->arena, product->observer_variables, observer->state_variable);
  g_auto(Visitor) visitor = {.stmt = note_observer_variable, .data = product};
  for (guint i = 0; i < observer->moves.len; i++) {
    LIST_PUSH(product->arena, product->moves[observer->moves.items[i].from], i);
    visit_stmt(&visitor, observer->moves.items[i].body);
  }
}

Product *product_new(const Query *query, const Witness *guide) {
  Arena *arena = arena_new();
  Product *product = ARENA_NEW(arena, Product);
  *product = (Product){
      .arena = arena, .system = query->system, .observer = query->observer, .guide = guide};
  product->interpreter =
      arena_adopt(arena, interpreter_new(query->system), (GDestroyNotify)interpreter_free);
  product->width = interpreter_width(product->interpreter) + 1;
  product->next = ARENA_ARRAY(arena, gint32, product->width);
  prepare_eager_steps(product);
  if (product->observer)
    prepare_observer(product);
  return product;
}

void product_free(Product *product) {
  if (product)
    arena_free(product->arena);
}

guint product_width(const Product *product) { return product->width; }

Store *product_new_store(const Product *product) {
  g_autofree Range *ranges = g_new(Range, product->width);
  for (guint i = 0; i + 1 < product->width; i++)
    ranges[i] = interpreter_range(product->interpreter, i);
  ranges[product->width - 1] = (Range){0, product->guide ? (gint32)product->guide->actions.len : 0};
  return store_new(ranges, product->width);
}

bool product_holds(Product *product, const Expr *condition, const gint32 *state) {
  return interpreter_evaluate(product->interpreter, condition, state) != 0;
}

/* ---- The system's part ---- */

static void wake(Product *product, guint process) {
  if (product->is_awake[process])
    return;
  product->is_awake[process] = true;
  LIST_PUSH(product->arena, product->awake, process);
}

static Outcome take(Product *product, guint index) {
  const Action *action = &product->system->actions.items[index];
  const Outcome outcome = interpreter_run(product->interpreter, action->body, product->next);
  const Effects *effects = interpreter_effects(product->interpreter);
  LIST_PUSH(product->arena, product->successor.actions, index);
  if (outcome != OUTCOME_TAKEN)
    return outcome;
  FOR_EACH (guint mark, effects->marks) {
    LIST_PUSH(product->arena, product->successor.marks, mark);
  }
  FOR_EACH (guint letter, effects->letters) {
    LIST_PUSH(product->arena, product->letters, letter);
  }
  if (product->has_eager && action->process != NO_PROCESS) {
    FOR_EACH (guint process, effects->receivers) {
      wake(product, process);
    }
    FOR_EACH (guint process, product->dependents[action->process]) {
      wake(product, process);
    }
  }
  return outcome;
}

static void take_eager_steps(Product *product) {
  const guint limit = EAGER_LIMIT(product->system);
  while (product->awake.len > 0) {
    const guint process = product->awake.items[--product->awake.len];
    product->is_awake[process] = false;
    const guint action = product->successor.actions.len <= limit
                             ? interpreter_eager(product->interpreter, product->next, process)
                             : NO_ACTION;
    if (action != NO_ACTION) {
      const Outcome outcome = take(product, action);
      g_assert(outcome == OUTCOME_TAKEN);
    }
  }
}

/* ---- The observer's part ---- */

static guint course_width(const Product *product) {
  return COURSE_VARIABLES + product->observer_variables.len;
}

static void add_course(Product *product, guint letters_read, bool is_recurrent) {
  const guint start = product->courses.len;
  LIST_PUSH(product->arena, product->courses, (gint32)letters_read);
  LIST_PUSH(product->arena, product->courses, is_recurrent);
  FOR_EACH (guint variable, product->observer_variables) {
    LIST_PUSH(product->arena, product->courses, product->next[variable]);
  }
  const gint32 *courses = product->courses.items;
  for (guint known = 0; known < start; known += course_width(product)) {
    if (memcmp(courses + known, courses + start, course_width(product) * sizeof *courses) == 0) {
      product->courses.len = start;
      return;
    }
  }
}

static void load_course(Product *product, guint start) {
  for (guint i = 0; i < product->observer_variables.len; i++)
    product->next[product->observer_variables.items[i]] =
        product->courses.items[start + COURSE_VARIABLES + i];
}

static bool reads_letter(const ObserverMove *move, guint letter) {
  FOR_EACH (guint own, move->letters) {
    if (own >= letter)
      return own == letter;
  }
  return false;
}

static void try_moves(Product *product, guint start) {
  const Observer *observer = product->observer;
  const guint read = (guint)product->courses.items[start + COURSE_LETTERS_READ];
  const bool is_recurrent = product->courses.items[start + COURSE_IS_RECURRENT];
  const guint letter = read < product->letters.len ? product->letters.items[read] : 0;
  const IndexList moves = product->moves[product->next[observer->state_variable]];
  FOR_EACH (guint index, moves) {
    const ObserverMove *move = &observer->moves.items[index];
    const bool is_silent = move->letters.len == 0;
    /* Before the step's first letter, a condition would be read too late. */
    if (is_silent ? read == 0 && letter != 0 : !reads_letter(move, letter))
      continue;
    if (move->guard && !product_holds(product, move->guard, product->next))
      continue;
    interpreter_run(product->interpreter, move->body, product->next);
    product->next[observer->state_variable] = (gint32)move->to;
    add_course(product, read + !is_silent,
               is_recurrent || observer->states.items[move->to].is_recurrent);
    load_course(product, start);
  }
}

static bool finish_step(Product *product, SuccessorFunction *on_successor, void *data) {
  Successor *successor = &product->successor;
  take_eager_steps(product);
  successor->state = product->next;
  if (!product->observer)
    return on_successor(successor, data);
  product->courses.len = 0;
  add_course(product, 0, false);
  for (guint start = 0; start < product->courses.len; start += course_width(product)) {
    load_course(product, start);
    successor->is_recurrent = product->courses.items[start + COURSE_IS_RECURRENT];
    if ((guint)product->courses.items[start + COURSE_LETTERS_READ] == product->letters.len &&
        !on_successor(successor, data))
      return false;
    try_moves(product, start);
  }
  return true;
}

static void begin_step(Product *product) {
  Successor *successor = &product->successor;
  successor->actions.len = successor->marks.len = product->letters.len = 0;
  successor->outcome = OUTCOME_TAKEN;
  successor->state = NULL;
}

static bool step(Product *product, const gint32 *state, guint action,
                 SuccessorFunction *on_successor, void *data) {
  Successor *successor = &product->successor;
  begin_step(product);
  memcpy(product->next, state, product->width * sizeof *state);
  successor->outcome = take(product, action);
  successor->failure = interpreter_effects(product->interpreter)->failure;
  if (successor->outcome != OUTCOME_TAKEN)
    return on_successor(successor, data);
  const Witness *guide = product->guide;
  gint32 *position = &product->next[product->width - 1];
  if (guide && (guint)++ * position == guide->actions.len && guide->loop != NO_LOOP)
    *position = (gint32)guide->loop;
  return finish_step(product, on_successor, data);
}

void product_expand(Product *product, const gint32 *state, SuccessorFunction *on_successor,
                    void *data) {
  const System *system = product->system;
  if (!state) {
    begin_step(product);
    interpreter_start(product->interpreter, product->next);
    product->next[product->width - 1] = 0;
    for (guint i = system->processes.len; product->has_eager && i-- > 0;)
      wake(product, i);
    finish_step(product, on_successor, data);
  } else if (product->guide) {
    const guint position = (guint)state[product->width - 1];
    const guint action = position < product->guide->actions.len
                             ? product->guide->actions.items[position]
                             : NO_ACTION;
    if (action < system->actions.len &&
        product_holds(product, system->actions.items[action].guard, state))
      step(product, state, action, on_successor, data);
  } else {
    const IndexList enabled = interpreter_enabled(product->interpreter, state);
    FOR_EACH (guint action, enabled) {
      if (!step(product, state, action, on_successor, data))
        return;
    }
  }
}
