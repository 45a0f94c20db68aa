#include "src/engines/explore/product.h"

#include "src/engines/explore/stepper.h"
#include "src/engines/tables/courses.h"

#include <string.h>

struct Product {
  Arena *arena;
  const System *system;
  const Observer *observer;
  const Witness *guide; /* the position in it is the last integer of a state */
  Pacer *pacer;
  Interpreter *interpreter;
  guint width;
  Tabled *tabled; /* with tables; without, the rest is used */
  gint32 *next;
  Stepper *stepper;
  Courses courses; /* only with an observer */
};

/* ---- Set-up ---- */

Product *product_new(const Space *space, Pacer *pacer) {
  Arena *arena = arena_new();
  const System *system = space->query->system;
  Interpreter *interpreter =
      arena_adopt(arena, interpreter_new(system), (GDestroyNotify)interpreter_free);
  Product *product = ARENA_NEW(arena, Product);
  *product = (Product){.arena = arena,
                       .system = system,
                       .observer = space->query->observer,
                       .guide = space->guide,
                       .pacer = pacer,
                       .interpreter = interpreter,
                       .courses.arena = arena};
  if (space->tables) {
    product->width = tables_locals(space->tables)->partition->components.len;
    product->tabled = tabled_new(arena, space->tables, space->symmetry, interpreter, pacer);
    return product;
  }
  product->width = interpreter_width(interpreter) + 1;
  product->next = ARENA_ARRAY(arena, gint32, product->width);
  product->stepper = stepper_new(arena, system, interpreter, !space->guide);
  if (product->observer)
    product->courses.follower = follower_new(arena, product->observer, interpreter);
  return product;
}

void product_free(Product *product) {
  if (product)
    arena_free(product->arena);
}

guint product_width(const Product *product) { return product->width; }

static Store *new_plain_store(const Product *product) {
  const guint width = interpreter_width(product->interpreter);
  g_autofree Range *ranges = g_new(Range, width + 1);
  for (guint i = 0; i < width; i++)
    ranges[i] = interpreter_range(product->interpreter, i);
  ranges[width] = (Range){0, product->guide ? (gint32)product->guide->actions.len : 0};
  return store_new(ranges, width + 1);
}

Store *product_new_store(const Product *product) {
  return product->tabled ? store_new(NULL, product->width) : new_plain_store(product);
}

guint product_plain_bytes(const Product *product) {
  enum { PARENT_AND_SLOTS = 5 };
  g_autoptr(Store) store = new_plain_store(product);
  return (store_words(store) + PARENT_AND_SLOTS) * sizeof(guint32);
}

/* ---- Conditions ---- */

bool product_holds(Product *product, const Expr *condition, const gint32 *state) {
  return product->tabled ? tabled_holds(product->tabled, condition, state)
                         : interpreter_evaluate(product->interpreter, condition, state) != 0;
}

bool product_accepts(Product *product, const gint32 *state) {
  const Observer *observer = product->observer;
  const gint32 *plain = product->tabled ? tabled_show(product->tabled, state) : state;
  return observer->states.items[plain[observer->state_variable]].is_accepting;
}

/* ---- Steps on the interpreter ---- */

typedef struct {
  Successor successor;
  SuccessorFunction *on_successor;
  void *data;
} Followed;

static bool on_course(bool is_recurrent, void *data) {
  Followed *followed = data;
  followed->successor.is_recurrent = is_recurrent;
  return followed->on_successor(&followed->successor, followed->data);
}

static bool finish_step(Product *product, const Stride *stride, SuccessorFunction *on_successor,
                        void *data) {
  const Successor successor = {.actions = stride->actions,
                               .outcome = stride->outcome,
                               .failure = stride->failure,
                               .marks = stride->marks,
                               .state = stride->outcome == OUTCOME_TAKEN ? product->next : NULL};
  if (!product->observer || !successor.state)
    return on_successor(&successor, data) && !pacer_must_stop(product->pacer);
  return courses_follow(&product->courses, stride->letters, product->next, product->pacer,
                        on_course, &(Followed){successor, on_successor, data});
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

bool product_expand(Product *product, const gint32 *state, bool may_learn,
                    SuccessorFunction *on_successor, void *data) {
  if (product->tabled)
    return tabled_expand(product->tabled, state, may_learn, on_successor, data);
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
        break;
    }
  }
  return true;
}
