#include "tests/observers/driver.h"

#include "observers/terms/alphabet.h"

#include <string.h>

/* The ways after one more letter, found depth first. */
typedef struct {
  Driver *driver;
  Catalogue found;
  GHashTable *open; /* the numbers of those on the present path of silent moves */
} Closure;

Driver *driver_new(const UmlModel *model, ScenarioOptions options, guint queue_size) {
  Arena *arena = arena_new();
  Driver *driver = ARENA_NEW(arena, Driver);
  const UmlInteraction *scenario = model->interactions.items[0];
  g_assert_cmpuint(scenario->problems.len, ==, 0);
  driver->arena = arena;
  driver->diagnostics =
      arena_adopt(arena, diagnostics_new(false), (GDestroyNotify)diagnostics_free);
  driver->design =
      design_lower(arena, model, &(DesignOptions){.queue_size = queue_size, .scenario = scenario},
                   driver->diagnostics);
  driver->observer = observe_scenario(driver->design, scenario, &options, driver->diagnostics);
  Interpreter *interpreter =
      arena_adopt(arena, interpreter_new(driver->design->system), (GDestroyNotify)interpreter_free);
  if (driver->observer)
    driver->follower = follower_new(arena, driver->observer, interpreter);
  driver->state = ARENA_ARRAY(arena, gint32, interpreter_width(interpreter));
  interpreter_start(interpreter, driver->state);
  return driver;
}

void driver_free(Driver *driver) {
  if (driver->current.arena)
    arena_free(driver->current.arena);
  arena_free(driver->arena);
}

/* The observer's variables are the last. */
IndexList driver_values(const Driver *driver) {
  const guint first = driver->observer->state_variable;
  return (IndexList){.items = (guint *)driver->state + first,
                     .len = driver->design->system->variables.len - first};
}

void driver_reset(Driver *driver) {
  const System *system = driver->design->system;
  for (guint i = driver->observer->state_variable; i < system->variables.len; i++)
    driver->state[i] = system->variables.items[i].initial;
}

bool driver_try(Driver *driver, IndexList way, const ObserverMove *move, guint letter) {
  const System *system = driver->design->system;
  memcpy(driver_values(driver).items, way.items, way.len * sizeof *way.items);
  if (!follower_try(&driver->follower, move, (IndexList){.items = &letter, .len = letter != 0}, 0,
                    driver->state))
    return false;
  for (guint v = driver->observer->state_variable; v < system->variables.len; v++) {
    const Range range = system->variables.items[v].range;
    g_assert_true(driver->state[v] >= range.min && driver->state[v] <= range.max);
  }
  return true;
}

static void add_way(Closure *closure);

/* Makes each move from `way` that reads `letter`; 0 for the silent ones. */
static void make_moves(Closure *closure, IndexList way, guint letter) {
  FOR_EACH (const ObserverMove *move, closure->driver->follower.outgoing[way.items[0]]) {
    if (driver_try(closure->driver, way, move, letter))
      add_way(closure);
  }
}

static void add_way(Closure *closure) {
  Driver *driver = closure->driver;
  const IndexList values = driver_values(driver);
  const ObserverState *state = &driver->observer->states.items[values.items[0]];
  driver->has_accepted |= state->is_accepting;
  driver->has_given_up |= state->gives_up;
  if (state->is_accepting || state->gives_up)
    return;
  const guint known = closure->found.lists.len;
  const guint number = catalogue_number(&closure->found, values);
  g_assert_false(g_hash_table_contains(closure->open, GUINT_TO_POINTER(number)));
  if (number < known)
    return;
  g_hash_table_add(closure->open, GUINT_TO_POINTER(number));
  make_moves(closure, closure->found.lists.items[number], 0);
  g_hash_table_remove(closure->open, GUINT_TO_POINTER(number));
}

static void replace_ways(Driver *driver, Catalogue ways) {
  if (driver->current.arena)
    arena_free(driver->current.arena);
  driver->current = ways;
}

void driver_read(Driver *driver, IndexList letters) {
  g_autoptr(GHashTable) open = g_hash_table_new(NULL, NULL);
  Closure closure = {driver, catalogue_new(arena_new()), open};
  FOR_EACH (const IndexList way, driver->current.lists) {
    FOR_EACH (const guint letter, letters) {
      make_moves(&closure, way, letter);
    }
    if (letters.len == 0) {
      memcpy(driver_values(driver).items, way.items, way.len * sizeof *way.items);
      add_way(&closure);
    }
  }
  replace_ways(driver, closure.found);
}

void driver_start(Driver *driver) {
  driver_reset(driver);
  driver->has_accepted = driver->has_given_up = false;
  replace_ways(driver, catalogue_new(arena_new()));
  catalogue_number(&driver->current, driver_values(driver));
  driver_read(driver, (IndexList){0});
}

guint driver_letter(Driver *driver, Event event, gint32 argument) {
  ExprPool *pool = driver->design->system->pool;
  const Expr *value = expr_constant(pool, argument);
  event.arguments = (ExprList){.items = &value, .len = 1};
  return (guint)alphabet_letter_of(pool, &event, (void *)driver->observer->alphabet)->value;
}

void driver_show(Driver *driver, guint letter) {
  driver_read(driver, (IndexList){.items = &letter, .len = letter != 0});
}
