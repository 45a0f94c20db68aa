#include "src/engines/explore/product.h"

#include "observers/automaton/follower.h"
#include "src/engines/explore/stepper.h"

#include <string.h>

/* The observer part way through a step: these, then the values of its variables. */
enum { COURSE_LETTERS_READ, COURSE_IS_RECURRENT, COURSE_VARIABLES };

struct Product {
  Arena *arena;
  const System *system;
  const Observer *observer;
  const Witness *guide; /* the position in it is the last integer of a state */
  Pacer *pacer;
  Interpreter *interpreter;
  guint width;
  gint32 *next;
  Stepper *stepper;
  Follower follower; /* only with an observer */
  LIST(gint32) courses;
};

/* ---- Set-up ---- */

Product *product_new(const Query *query, const Witness *guide, Pacer *pacer) {
  Arena *arena = arena_new();
  Product *product = ARENA_NEW(arena, Product);
  *product = (Product){.arena = arena,
                       .system = query->system,
                       .observer = query->observer,
                       .guide = guide,
                       .pacer = pacer};
  product->interpreter =
      arena_adopt(arena, interpreter_new(query->system), (GDestroyNotify)interpreter_free);
  product->width = interpreter_width(product->interpreter) + 1;
  product->next = ARENA_ARRAY(arena, gint32, product->width);
  product->stepper = stepper_new(arena, query->system, product->interpreter, !guide);
  if (product->observer)
    product->follower = follower_new(arena, product->observer, product->interpreter);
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

/* ---- The observer's part ---- */

static guint course_width(const Product *product) {
  return COURSE_VARIABLES + product->follower.variables.len;
}

static void add_course(Product *product, guint letters_read, bool is_recurrent) {
  const guint start = product->courses.len;
  LIST_PUSH(product->arena, product->courses, (gint32)letters_read);
  LIST_PUSH(product->arena, product->courses, is_recurrent);
  FOR_EACH (guint variable, product->follower.variables) {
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
  for (guint i = 0; i < product->follower.variables.len; i++)
    product->next[product->follower.variables.items[i]] =
        product->courses.items[start + COURSE_VARIABLES + i];
}

static void extend_course(Product *product, IndexList letters, guint start) {
  const guint read = (guint)product->courses.items[start + COURSE_LETTERS_READ];
  const bool is_recurrent = product->courses.items[start + COURSE_IS_RECURRENT];
  const ObserverMoveList moves = follower_outgoing(&product->follower, product->next);
  FOR_EACH (const ObserverMove *move, moves) {
    if (!follower_try(&product->follower, move, letters, read, product->next))
      continue;
    add_course(product, read + (move->letters.len > 0),
               is_recurrent || product->observer->states.items[move->to].is_recurrent);
    load_course(product, start);
  }
}

/* ---- Steps ---- */

static bool finish_step(Product *product, const Stride *stride, SuccessorFunction *on_successor,
                        void *data) {
  Successor successor = {.actions = stride->actions,
                         .outcome = stride->outcome,
                         .failure = stride->failure,
                         .marks = stride->marks,
                         .state = stride->outcome == OUTCOME_TAKEN ? product->next : NULL};
  if (!product->observer || !successor.state)
    return on_successor(&successor, data) && !pacer_must_stop(product->pacer);
  product->courses.len = 0;
  add_course(product, 0, false);
  for (guint start = 0; start < product->courses.len; start += course_width(product)) {
    load_course(product, start);
    successor.is_recurrent = product->courses.items[start + COURSE_IS_RECURRENT];
    if ((guint)product->courses.items[start + COURSE_LETTERS_READ] == stride->letters.len &&
        !on_successor(&successor, data))
      return false;
    if (pacer_must_stop(product->pacer))
      return false;
    extend_course(product, stride->letters, start);
  }
  return true;
}

static bool step(Product *product, const gint32 *state, guint action,
                 SuccessorFunction *on_successor, void *data) {
  memcpy(product->next, state, product->width * sizeof *state);
  const Witness *guide = product->guide;
  gint32 *position = &product->next[product->width - 1];
  if (guide && (guint)++ * position == guide->actions.len && guide->loop != NO_LOOP)
    *position = (gint32)guide->loop;
  return finish_step(product, stepper_take(product->stepper, action, product->next), on_successor,
                     data);
}

void product_expand(Product *product, const gint32 *state, SuccessorFunction *on_successor,
                    void *data) {
  const System *system = product->system;
  if (!state) {
    product->next[product->width - 1] = 0;
    finish_step(product, stepper_start(product->stepper, product->next), on_successor, data);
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
