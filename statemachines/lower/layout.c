#include "statemachines/lower/layout.h"

enum { MAX_NODES = 5000000 };

bool design_is_too_large(const Design *design) {
  const System *system = design->system;
  return (guint64)expr_pool_size(system->pool) + expr_pool_statement_count(system->pool) +
             system->variables.len >
         MAX_NODES;
}

static bool refuse_at(const UmlObject *object, Diagnostics *diagnostics) {
  diagnose_error(diagnostics, object->place,
                 "at object '%s' the design needs more than %d variables, expressions and "
                 "statements; use fewer objects or shorter arrays",
                 object->name, MAX_NODES);
  return false;
}

bool check_design_size(const Design *design, const UmlObject *object, Diagnostics *diagnostics) {
  return !design_is_too_large(design) || refuse_at(object, diagnostics);
}

/* Counts what is sure to be built, so that a design far past the limit is refused before any of
 * it is: a variable and its expression for each element that is assigned. */
static bool check_least_size(const Design *design, Diagnostics *diagnostics) {
  guint64 least = 0;
  FOR_EACH (const UmlObject *object, design->model->objects) {
    FOR_EACH (UmlInitialValue initial, object->initial) {
      const UmlAttribute *attribute = initial.attribute;
      if (!attribute->is_static && g_hash_table_contains(design->survey->assigned, attribute))
        least += 2 * (guint64)MAX(attribute->length, 1);
    }
    if (least > MAX_NODES)
      return refuse_at(object, diagnostics);
  }
  return true;
}

void range_include(Range *range, Range more) {
  *range = (Range){MIN(range->min, more.min), MAX(range->max, more.max)};
}

Range range_of_type(const UmlModel *model, UmlType type) {
  switch (type.kind) {
  case UML_TYPE_INTEGER: return RANGE_INT32;
  case UML_TYPE_BOOLEAN: return (Range){0, 1};
  case UML_TYPE_ENUMERATION: return (Range){0, (gint32)MAX(type.enumeration->literals.len, 1) - 1};
  case UML_TYPE_REFERENCE: return (Range){0, (gint32)model->objects.len};
  case UML_TYPE_OPAQUE: break;
  }
  return (Range){0};
}

guint layout_add_variable(const Design *design, const ObjectLayout *layout, const char *name) {
  return system_add_variable(design->system,
                             (Variable){.name = name, .process = layout->object->index});
}

const Stmt *layout_set(const Design *design, guint variable, gint32 value) {
  if (variable == NO_VARIABLE)
    return stmt_nothing(design->system->pool);
  range_include(&design->system->variables.items[variable].range, (Range){value, value});
  return stmt_set(design->system->pool, variable, value);
}

const Expr *layout_is_set(const Design *design, guint variable) {
  ExprPool *pool = design->system->pool;
  return variable == NO_VARIABLE ? expr_constant(pool, 0)
                                 : expr_not(pool, expr_holds(pool, variable, 0));
}

const char *region_name(const Design *design, const UmlMachine *machine, const UmlRegion *region) {
  const char *owner = region->state ? region->state->label : "state";
  if (regions_of(machine, region->state).len == 1)
    return owner;
  Arena *arena = design->system->arena;
  return region->name && *region->name ? arena_printf(arena, "%s.%s", owner, region->name)
                                       : arena_printf(arena, "%s.%u", owner, region->index);
}

static guint add_if(const Design *design, const ObjectLayout *layout, bool is_needed,
                    const char *what, const char *element) {
  if (!is_needed)
    return NO_VARIABLE;
  return layout_add_variable(
      design, layout, element ? arena_printf(design->system->arena, "%s %s", what, element) : what);
}

/* ---- Attributes ---- */

static StringList value_names(const Design *design, UmlType type) {
  return type.kind == UML_TYPE_ENUMERATION ? type.enumeration->literals
         : type.kind == UML_TYPE_REFERENCE ? design->survey->object_names
                                           : (StringList){0};
}

static AttributeLayout *lay_out_attribute(const Design *design, const UmlObject *object,
                                          UmlInitialValue initial, bool is_dormant) {
  System *system = design->system;
  const UmlAttribute *attribute = initial.attribute;
  AttributeLayout *layout = ARENA_NEW(system->arena, AttributeLayout);
  layout->attribute = attribute;
  for (guint i = 0; i < MAX(attribute->length, 1); i++) {
    const Expr *element = expr_constant(system->pool, initial.values[i]);
    if (g_hash_table_contains(design->survey->assigned, attribute) &&
        (!is_dormant || attribute->is_static)) {
      const Variable variable = {
          .name = attribute->length > 0 ? arena_printf(system->arena, "%s[%u]", attribute->name, i)
                                        : attribute->name,
          .process = attribute->is_static ? NO_PROCESS : object->index,
          .range = range_of_type(design->model, attribute->type),
          .initial = initial.values[i],
          .value_names = value_names(design, attribute->type)};
      element = expr_variable(system->pool, system_add_variable(system, variable));
    }
    LIST_PUSH(system->arena, layout->elements, element);
  }
  return layout;
}

/* A class with no object still has its static attributes. */
static void lay_out_statics(Design *design) {
  Arena *arena = design->system->arena;
  FOR_EACH (const UmlClass *class, design->model->classes) {
    FOR_EACH (const UmlAttribute *attribute, class->attributes) {
      if (!attribute->is_static || g_hash_table_contains(design->survey->statics, attribute))
        continue;
      UmlInitialValue initial = {attribute, ARENA_ARRAY(arena, gint32, MAX(attribute->length, 1))};
      for (guint i = 0; attribute->initial.len > 0 && i < MAX(attribute->length, 1); i++) {
        const ActionExpr *value = attribute->initial.items[MIN(i, attribute->initial.len - 1)].expr;
        initial.values[i] = value ? value->value : 0;
      }
      g_hash_table_insert(design->survey->statics, (gpointer)attribute,
                          lay_out_attribute(design, design->model->environment, initial, false));
    }
  }
}

static void lay_out_attributes(const Design *design, ObjectLayout *layout) {
  Arena *arena = design->system->arena;
  layout->attribute_layouts = arena_table(arena);
  FOR_EACH (UmlInitialValue initial, layout->object->initial) {
    AttributeLayout *place = g_hash_table_lookup(design->survey->statics, initial.attribute);
    if (!place)
      place = lay_out_attribute(design, layout->object, initial, layout->is_dormant);
    if (initial.attribute->is_static)
      g_hash_table_insert(design->survey->statics, (gpointer)initial.attribute, place);
    g_hash_table_insert(layout->attribute_layouts, (gpointer)initial.attribute, place);
    LIST_PUSH(arena, layout->attributes, place);
  }
}

/* ---- Control ---- */

static RegionLayout lay_out_region(const Design *design, const ObjectLayout *layout,
                                   const UmlRegion *region) {
  System *system = design->system;
  const Chart *chart = layout->chart;
  const RegionFacts *facts = region_facts(chart, region);
  const char *name = region_name(design, chart->machine, region);
  const guint count = (guint)facts->last_value + 1;
  Variable active = {
      .name = name,
      .process = layout->object->index,
      .range = {0, facts->last_value},
      .value_names = {ARENA_ARRAY(system->arena, const char *, count), count, count}};
  bool may_quiesce = false;
  bool has_activity = false;
  FOR_EACH (const UmlVertex *vertex, region->vertices) {
    active.value_names.items[vertex_facts(chart, vertex)->value] = vertex->label;
    may_quiesce |= vertex->kind == UML_STATE && vertex_facts(chart, vertex)->completions.len > 0;
    has_activity |= vertex->activity.stmt != NULL;
  }
  active.value_names.items[0] = "inactive";
  if (!region->state && region->initial && !layout->object->is_created)
    active.initial = vertex_facts(chart, region->initial)->value;
  RegionLayout variables = {.active = system_add_variable(system, active)};
  variables.quiescent = add_if(design, layout, may_quiesce, "quiescent", name);
  variables.doing = add_if(design, layout, has_activity, "doing", name);
  variables.history = add_if(design, layout, facts->has_history, "history", name);
  variables.latest = add_if(design, layout, facts->is_under_deep_history, "latest in", name);
  variables.thread = add_if(design, layout, chart->may_suspend, "paused in", name);
  variables.leaving =
      add_if(design, layout, chart->may_suspend && facts->has_exit, "leaving", name);
  return variables;
}

static guint *unused_variables(Arena *arena, guint count) {
  guint *variables = ARENA_ARRAY(arena, guint, count);
  for (guint i = 0; i < count; i++)
    variables[i] = NO_VARIABLE;
  return variables;
}

static void lay_out_join(const Design *design, ObjectLayout *layout, const Compound *compound) {
  const UmlVertex *join = compound->route->segment->target;
  if (layout->joining[join->index] == NO_VARIABLE)
    layout->joining[join->index] = add_if(design, layout, true, "joining", join->label);
  FOR_EACH (const UmlTransition *segment, compound->joined) {
    guint *due = &layout->segments[segment->index];
    if (*due == NO_VARIABLE)
      *due = add_if(design, layout, true, "due", segment->source->label);
  }
}

static void lay_out_control(const Design *design, ObjectLayout *layout) {
  Arena *arena = design->system->arena;
  const Chart *chart = layout->chart;
  const UmlMachine *machine = chart->machine;
  layout->regions = ARENA_ARRAY(arena, RegionLayout, machine->all_regions.len);
  FOR_EACH (const UmlRegion *region, machine->all_regions) {
    layout->regions[region->index] = lay_out_region(design, layout, region);
  }
  layout->segments = unused_variables(arena, machine->transitions.len);
  layout->joining = unused_variables(arena, machine->vertices.len);
  layout->chosen = unused_variables(arena, chart->compounds.len);
  bool terminates = layout->life != NO_VARIABLE;
  FOR_EACH (const UmlTransition *segment, machine->transitions) {
    const UmlVertex *source = segment->source;
    const bool is_branch = source->kind == UML_FORK || source->kind == UML_ENTRY_POINT;
    layout->segments[segment->index] = add_if(design, layout, is_branch && source->outgoing.len > 1,
                                              "branch to", segment->target->label);
    terminates |= segment->target->kind == UML_TERMINATE;
  }
  FOR_EACH (const Compound *compound, chart->compounds) {
    layout->chosen[compound->index] = add_if(design, layout, chart->shares_signal[compound->index],
                                             "chosen from", compound_source(compound)->label);
    if (compound_joins(compound))
      lay_out_join(design, layout, compound);
  }
  layout->terminated = add_if(design, layout, terminates, "terminated", NULL);
}

static void lay_out_calls(const Design *design, ObjectLayout *layout) {
  const Survey *survey = design->survey;
  const bool is_caller = survey->is_caller[layout->object->index] && layout->chart;
  FOR_EACH (guint number, survey->calls_to[layout->object->index]) {
    const Call *call = &survey->calls.items[number];
    const bool is_between_machines = layout->chart && uml_running_machine(call->caller);
    if ((!is_between_machines ||
         referents_may_call(survey->referents, call->caller, layout->object)) &&
        uml_class_is_a(layout->object->type.referent, call->callee))
      LIST_PUSH(design->system->arena, layout->calls, call);
  }
  layout->resume = add_if(design, layout, is_caller, "resume", NULL);
  layout->awaiting = add_if(design, layout, is_caller, "awaiting", NULL);
  layout->returned = add_if(design, layout, is_caller, "returned", NULL);
  layout->serving = add_if(design, layout, layout->calls.len > 0, "serving", NULL);
  layout->result = add_if(design, layout, layout->calls.len > 0, "result", NULL);
}

/* A queue size that the user gives does not limit the objects. */
static void lay_out_life(const Design *design, ObjectLayout *layout) {
  const UmlObject *object = layout->object;
  layout->is_dormant = object->is_created && design->options.queues_grow &&
                       object->position >= design->options.queue_size;
  const bool is_mortal = object->type.referent->is_created && !layout->is_dormant;
  layout->life = add_if(design, layout, is_mortal, "life", NULL);
  layout->request = add_if(design, layout, is_mortal, "request", NULL);
  layout->mentions = add_if(design, layout, is_mortal && object->is_created, "mentions", NULL);
  Variable *variables = design->system->variables.items;
  if (is_mortal) {
    variables[layout->life].range.max = LIFE_ALIVE;
    variables[layout->life].initial = object->is_created ? LIFE_NONE : LIFE_ALIVE;
  }
  if (layout->mentions != NO_VARIABLE)
    variables[layout->mentions].range = RANGE_INT32;
}

static guint push_process(const Design *design, Process process) {
  System *system = design->system;
  for (guint i = 0; i < FIELD_ARGUMENT + design->survey->max_arguments; i++)
    LIST_PUSH(system->arena, process.fields, (Range){0});
  LIST_PUSH(system->arena, system->processes, process);
  return system->processes.len - 1;
}

guint design_add_annex(Design *design, const char *name, Annex annex, bool is_fixed) {
  LIST_PUSH(design->system->arena, design->annexes, annex);
  return push_process(design, (Process){.name = name,
                                        .capacity = is_fixed ? 1 : design->options.queue_size,
                                        .is_fixed = is_fixed});
}

/* Two messages never fit in a queue of one. */
const Stmt *design_hold_back(const Design *design, guint process, const UmlObject *object) {
  System *system = design->system;
  Event *event = ARENA_NEW(system->arena, Event);
  *event = (Event){EVENT_SEND, object->index, object->index, .leg = LEG_NO_ROOM};
  Stmt shape = {.kind = STMT_SEND, .index = process, .event = event};
  system->processes.items[process].fields.items[FIELD_SIGNAL].max = 1;
  for (guint i = 0; i < system->processes.items[process].fields.len; i++)
    LIST_PUSH(system->arena, shape.fields, expr_constant(system->pool, i == FIELD_SIGNAL));
  return stmt_then(system->pool, stmt_new(system->pool, shape), stmt_new(system->pool, shape));
}

static void add_process(const Design *design, const ObjectLayout *layout) {
  const bool has_queue =
      layout->chart || uml_has_lifeline(design->options.scenario, layout->object);
  push_process(design, (Process){.name = layout->object->name,
                                 .capacity = has_queue ? design->options.queue_size : 0});
}

bool lay_out_objects(Design *design, Diagnostics *diagnostics) {
  Arena *arena = design->system->arena;
  if (!check_least_size(design, diagnostics))
    return false;
  GHashTable *charts = arena_table(arena);
  FOR_EACH (const UmlObject *object, design->model->objects) {
    ObjectLayout *layout = ARENA_NEW(arena, ObjectLayout);
    layout->object = object;
    lay_out_life(design, layout);
    if (uml_running_machine(object) && !layout->is_dormant) {
      const UmlClass *class = object->type.referent;
      layout->chart = g_hash_table_lookup(charts, class);
      if (!layout->chart)
        layout->chart = chart_of_class(design, class, diagnostics);
      if (!layout->chart)
        return false;
      g_hash_table_insert(charts, (gpointer) class, (gpointer)layout->chart);
      lay_out_control(design, layout);
    }
    lay_out_attributes(design, layout);
    lay_out_calls(design, layout);
    add_process(design, layout);
    layout_define_predicates(design, layout);
    LIST_PUSH(arena, design->objects, layout);
    if (!check_design_size(design, object, diagnostics))
      return false;
  }
  lay_out_statics(design);
  return true;
}
