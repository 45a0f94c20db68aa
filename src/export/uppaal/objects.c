#include "src/export/uppaal/objects.h"

#include "src/export/uppaal/observer.h"
#include "src/export/uppaal/unfold.h"
#include "statemachines/lower/layout.h"
#include "statemachines/system/prediction.h"

/* Past this many combinations of states, only the states of the first region are locations. */
enum { MAX_LOCATIONS = 1000 };

BoundList bounds_of_action(const Network *network, const Action *action) {
  BoundList bounds = {0};
  if (action->timer != 0 && (action->delay > 0 || action->is_delay_strict)) {
    const guint clock = network->system->timers.items[action->timer - 1].clock;
    LIST_PUSH(network->arena, bounds,
              ((Bound){clock, action->is_delay_strict ? OP_GT : OP_GE, action->delay, NULL}));
  }
  return bounds;
}

/* A step that fails or is held back has no successor, and so no edge. */
static StepList steps_of(const Network *network, guint process) {
  const System *system = network->system;
  ExprPool *pool = system->pool;
  g_autoptr(Predictor) predictor = predictor_new(system, NULL, NULL);
  StepList steps = {0};
  for (guint i = 0; i < system->actions.len; i++) {
    const Action *action = &system->actions.items[i];
    if (action->process != process || i == system->wait || expr_is_constant(action->guard, 0))
      continue;
    const Prediction prediction = predict(predictor, action->body);
    const Expr *is_taken =
        expr_and(pool, expr_not(pool, prediction.fails), expr_not(pool, prediction.overflows));
    const Step step = {action->name,
                       action->place,
                       bounds_of_action(network, action),
                       expr_and(pool, action->guard, is_taken),
                       with_letters_queued(network, action->body),
                       SYNC_STEP};
    LIST_PUSH(network->arena, steps, step);
  }
  return steps;
}

/* ---- Objects ---- */

static void add_control(const Network *network, IndexList *control, const guint *variables,
                        guint count) {
  for (guint i = 0; i < count; i++) {
    if (variables[i] != NO_VARIABLE &&
        !range_is_constant(network->system->variables.items[variables[i]].range))
      LIST_PUSH(network->arena, *control, variables[i]);
  }
}

/* The active states, the timers that have expired, and where a compound transition has paused. */
static IndexList control_of(const Network *network, const ObjectLayout *layout) {
  IndexList control = {0};
  const UmlMachine *machine = layout->chart->machine;
  for (guint i = 0; i < machine->all_regions.len; i++) {
    const RegionLayout *region = &layout->regions[i];
    const guint own[] = {region->active, region->thread, region->leaving};
    add_control(network, &control, own, G_N_ELEMENTS(own));
    add_control(network, &control, region->timers.items, region->timers.len);
  }
  for (guint i = 0; i < machine->vertices.len; i++) {
    FOR_EACH (const TimerLayout timer, layout->timers[i]) {
      add_control(network, &control, &timer.status, timer.trigger->time_kind == UML_AT);
    }
  }
  add_control(network, &control, layout->chosen, layout->chart->compounds.len);
  add_control(network, &control, layout->segments, machine->transitions.len);
  add_control(network, &control, layout->joining, machine->vertices.len);
  add_control(network, &control, &layout->resume, 1);
  add_control(network, &control, &layout->terminated, 1);
  return control;
}

static gint32 known_value(Facts *facts, guint variable) {
  if (variable == NO_VARIABLE)
    return 0;
  const Expr *value = facts_simplify(facts, expr_variable(facts->system->pool, variable));
  return value->kind == EXPR_CONSTANT ? value->value : 0;
}

static void list_innermost(Facts *facts, const ObjectLayout *layout, UmlRegionList regions,
                           StringList *names) {
  FOR_EACH (const UmlRegion *region, regions) {
    const gint32 value = known_value(facts, layout->regions[region->index].active);
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (value == 0 || vertex_facts(layout->chart, vertex)->value != value)
        continue;
      const guint before = names->len;
      list_innermost(facts, layout, vertex->regions, names);
      if (names->len == before)
        LIST_PUSH(facts->system->arena, *names,
                  vertex->kind == UML_INITIAL ? "initial" : vertex->label);
    }
  }
}

static const char *name_location(Facts *facts, const ObjectLayout *layout) {
  Arena *arena = facts->system->arena;
  const UmlMachine *machine = layout->chart->machine;
  if (known_value(facts, layout->terminated) != 0)
    return "terminated";
  StringList words = {0};
  list_innermost(facts, layout, machine->regions, &words);
  bool has_expired = false;
  for (guint i = 0; i < machine->vertices.len; i++) {
    FOR_EACH (const TimerLayout timer, layout->timers[i]) {
      has_expired |= known_value(facts, timer.status) != 0;
    }
  }
  if (known_value(facts, layout->resume) != 0)
    LIST_PUSH(arena, words, "calling");
  else if (words.len == 0 || expr_is_constant(facts_simplify(facts, layout->has_thread), 1))
    LIST_PUSH(arena, words, "in transit");
  if (has_expired)
    LIST_PUSH(arena, words, "expired");
  return string_list_join(arena, words, " ");
}

static BoundList invariant_of(Facts *facts, const ObjectLayout *layout) {
  const System *system = facts->system;
  BoundList bounds = {0};
  for (guint i = 0; i < layout->chart->machine->vertices.len; i++) {
    FOR_EACH (const TimerLayout each, layout->timers[i]) {
      const Timer timer = system->timers.items[each.index];
      const Expr *runs = facts_simplify(facts, timer.runs);
      const Bound bound = {timer.clock, timer.is_limit_strict ? OP_LT : OP_LE, timer.limit,
                           expr_is_constant(runs, 1) ? NULL : runs};
      if (timer.limit != NO_LIMIT && !expr_is_constant(runs, 0))
        LIST_PUSH(system->arena, bounds, bound);
    }
  }
  return bounds;
}

/* Once a run has ended its timers stop, so the object may leave its invariant behind. */
static void add_way_out(const Network *network, Template *template, guint has_ended) {
  const guint count = template->locations.len;
  for (guint i = 0; i < count; i++) {
    if (template->locations.items[i].invariant.len == 0)
      continue;
    if (template->locations.len == count)
      LIST_PUSH(network->arena, template->locations, (Location){.name = "run has ended"});
    const Edge edge = {
        .from = i, .to = count, .guard = expr_holds(network->system->pool, has_ended, 1)};
    LIST_PUSH(network->arena, template->edges, edge);
  }
}

static Template *unfold_machine(Network *network, const Design *design, const ObjectLayout *layout,
                                StepList steps) {
  const System *system = network->system;
  const char *name = layout->object->name;
  Template *template = unfold(network, name, control_of(network, layout), steps, MAX_LOCATIONS);
  if (!template) {
    IndexList top = {0};
    const guint first = layout->chart->machine->regions.items[0]->index;
    add_control(network, &top, &layout->regions[first].active, 1);
    template = unfold(network, name, top, steps, G_MAXUINT);
  }
  for (guint i = 0; i < template->locations.len; i++) {
    g_autoptr(Facts) facts = facts_of_location(system, template, i);
    facts_assume(facts, expr_holds(system->pool, design->has_ended, 0));
    template->locations.items[i].name = name_location(facts, layout);
    template->locations.items[i].invariant = invariant_of(facts, layout);
  }
  if (!range_is_constant(system->variables.items[design->has_ended].range))
    add_way_out(network, template, design->has_ended);
  return template;
}

void add_object_templates(Network *network, const Design *design) {
  FOR_EACH (const ObjectLayout *layout, design->objects) {
    const StepList steps = steps_of(network, layout->object->index);
    if (layout->chart) {
      Template *template = unfold_machine(network, design, layout, steps);
      LIST_PUSH(network->arena, network->templates, template);
    } else if (steps.len > 0) {
      Template *template = unfold(network, layout->object->name, (IndexList){0}, steps, 1);
      template->locations.items[0].name = "Ready";
      LIST_PUSH(network->arena, network->templates, template);
    }
  }
}

/* ---- Time ---- */

/* Every step leads to an urgent location, which is left only if the design lets time pass. An
 * urgent channel would say the same, but not every tool that reads the format has those. */
void add_time_template(Network *network) {
  System *system = network->system;
  ExprPool *pool = system->pool;
  const guint passes = system_add_variable(
      system, (Variable){.name = "time passes", .process = NO_PROCESS, .range = {0, 1}});
  const Expr *is_read = all_letters_are_read(network);
  const Stmt *stop = stmt_set(pool, passes, 0);
  StepList steps = {0};
  const Step wait = {.name = "no object has a step that is urgent",
                     .guard = expr_and(pool, expr_and(pool, expr_holds(pool, passes, 0), is_read),
                                       system->actions.items[system->wait].guard),
                     .body = stmt_set(pool, passes, 1)};
  LIST_PUSH(network->arena, steps, wait);
  LIST_PUSH(network->arena, steps,
            ((Step){.guard = is_read, .body = stop, .sync = SYNC_AWAIT_STEP}));
  const StepList endings = steps_of(network, NO_PROCESS);
  FOR_EACH (Step step, endings) {
    step.guard = expr_and(pool, is_read, step.guard);
    step.body = stmt_then(pool, step.body, stop);
    step.sync = SYNC_NONE;
    LIST_PUSH(network->arena, steps, step);
  }
  IndexList control = {0};
  LIST_PUSH(network->arena, control, passes);
  Template *template = unfold(network, "Time", control, steps, G_MAXUINT);
  for (guint i = 0; i < template->locations.len; i++) {
    Location *location = &template->locations.items[i];
    location->name = location->values[0] ? "Passes" : "Stands";
    location->urgency = location->values[0] ? TIME_PASSES : TIME_URGENT;
  }
  LIST_PUSH(network->arena, network->templates, template);
}
