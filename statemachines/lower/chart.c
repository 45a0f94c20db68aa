#include "statemachines/lower/chart.h"

#include "statemachines/lower/survey.h"
#include "uml/spell.h"

static bool is_history(const UmlVertex *vertex) {
  return vertex->kind == UML_SHALLOW_HISTORY || vertex->kind == UML_DEEP_HISTORY;
}

static void number_vertices(Chart *chart, const UmlRegion *region) {
  RegionFacts *facts = &chart->regions[region->index];
  FOR_EACH (const UmlVertex *vertex, region->vertices) {
    if (is_state(vertex))
      chart->vertices[vertex->index].value = ++facts->last_value;
  }
  facts->last_state = facts->last_value;
  FOR_EACH (const UmlVertex *vertex, region->vertices) {
    if (vertex->kind == UML_INITIAL || vertex->kind == UML_CHOICE ||
        (is_history(vertex) && vertex->outgoing.len > 0))
      chart->vertices[vertex->index].value = ++facts->last_value;
  }
}

static guint add_mark(Design *design, Coverable coverable, const char *name) {
  System *system = design->system;
  LIST_PUSH(system->arena, design->coverables, coverable);
  LIST_PUSH(system->arena, system->mark_names,
            arena_printf(system->arena, "%s: %s", coverable.class->name, name));
  return system->mark_names.len - 1;
}

static void add_marks(Chart *chart, Design *design, const UmlClass *class) {
  FOR_EACH (const UmlVertex *vertex, chart->machine->vertices) {
    if (is_state(vertex))
      chart->vertices[vertex->index].mark =
          add_mark(design, (Coverable){class, vertex, NULL}, vertex->label);
  }
  chart->first_transition_mark = design->system->mark_names.len;
  FOR_EACH (const UmlTransition *transition, chart->machine->transitions) {
    add_mark(design, (Coverable){class, NULL, transition},
             uml_spell_transition(design->system->arena, transition));
  }
}

static void file_compounds(Arena *arena, Chart *chart) {
  FOR_EACH (const Compound *compound, chart->compounds) {
    const UmlTransition *first = compound->route->segment;
    LIST_PUSH(arena, chart->vertices[first->source->index].outgoing, compound);
    if (first->triggers.len > 0)
      continue;
    if (!compound_joins(compound)) {
      LIST_PUSH(arena, chart->vertices[first->source->index].completions, compound);
      continue;
    }
    FOR_EACH (const UmlTransition *segment, compound->joined) {
      LIST_PUSH(arena, chart->vertices[segment->source->index].completions, compound);
    }
  }
}

/* ---- Regions ---- */

static bool entering_starts_behavior(const UmlVertex *state) {
  return state->entry.stmt || state->activity.stmt;
}

static void summarize_region(Chart *chart, const UmlRegion *region) {
  RegionFacts *facts = &chart->regions[region->index];
  FOR_EACH (const UmlVertex *vertex, region->vertices) {
    facts->has_entry |= entering_starts_behavior(vertex);
    facts->has_exit |= vertex->exit.stmt != NULL;
    facts->exit_may_split |= makes_call(vertex->exit.stmt);
    guint with_exits = 0;
    bool has_activity = vertex->activity.stmt != NULL;
    FOR_EACH (const UmlRegion *inner, vertex->regions) {
      summarize_region(chart, inner);
      const RegionFacts *below = region_facts(chart, inner);
      facts->has_behavior |= below->has_behavior;
      facts->has_entry |= below->has_entry;
      facts->exit_may_split |= below->exit_may_split;
      with_exits += below->has_exit;
      has_activity |= below->has_activity;
    }
    facts->has_exit |= with_exits > 0;
    facts->exit_may_split |= with_exits > 1 || (with_exits > 0 && has_activity);
    facts->has_activity |= has_activity;
  }
  chart->has_activity |= facts->has_activity;
  facts->has_behavior |= facts->has_entry || facts->has_exit;
}

static void inherit_facts(Chart *chart, UmlRegionList siblings, bool is_concurrent,
                          bool is_under_deep_history) {
  guint with_behaviors = 0;
  FOR_EACH (const UmlRegion *region, siblings) {
    with_behaviors += region_facts(chart, region)->has_behavior;
  }
  FOR_EACH (const UmlRegion *region, siblings) {
    RegionFacts *facts = &chart->regions[region->index];
    bool is_deep = is_under_deep_history;
    facts->is_under_deep_history = is_under_deep_history;
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      facts->has_history |= is_history(vertex);
      is_deep |= vertex->kind == UML_DEEP_HISTORY;
    }
    facts->is_concurrent = is_concurrent || with_behaviors > (guint)facts->has_behavior;
    facts->exit_may_split |= facts->is_concurrent && facts->has_exit;
    chart->may_suspend |= facts->is_concurrent || facts->exit_may_split;
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      inherit_facts(chart, vertex->regions, facts->is_concurrent || vertex->activity.stmt, is_deep);
    }
  }
}

static void survey_regions(Chart *chart) {
  const UmlMachine *machine = chart->machine;
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    if (transition->effect.stmt) {
      chart->regions[anchor_of(transition->source)->region->index].has_behavior = true;
      chart->regions[anchor_of(transition->target)->region->index].has_behavior = true;
    }
    chart->may_suspend |=
        transition->source->kind == UML_FORK || transition->source->kind == UML_ENTRY_POINT;
  }
  FOR_EACH (const UmlRegion *region, machine->regions) {
    summarize_region(chart, region);
  }
  inherit_facts(chart, machine->regions, false, false);
}

/* ---- Behaviours ahead ---- */

static bool default_entry_has_behavior(const Chart *chart, const UmlVertex *state,
                                       const UmlRegion *except) {
  FOR_EACH (const UmlRegion *region, regions_of(chart->machine, state)) {
    if (region != except && region->initial &&
        vertex_facts(chart, region->initial)->has_behavior_ahead)
      return true;
  }
  return false;
}

bool route_has_behavior(const Chart *chart, const Route *route, const UmlVertex *top) {
  const UmlVertex *target = route->segment->target;
  if (route->segment->effect.stmt)
    return true;
  if (route->segment->kind == UML_INTERNAL)
    return false;
  for (const UmlVertex *inner = anchor_of(target); inner != top && parent_of(inner) != top;
       inner = parent_of(inner)) {
    if (entering_starts_behavior(parent_of(inner)) ||
        default_entry_has_behavior(chart, parent_of(inner), inner->region))
      return true;
  }
  if (target->kind == UML_STATE || target->kind == UML_ENTRY_POINT) {
    const UmlVertex *state = anchor_of(target);
    if (entering_starts_behavior(state) || default_entry_has_behavior(chart, state, NULL))
      return true;
  }
  if (is_history(target) && region_facts(chart, target->region)->has_behavior)
    return true;
  FOR_EACH (const Route *next, route->next) {
    if (firing_has_behavior(chart, next))
      return true;
  }
  return vertex_facts(chart, target)->has_behavior_ahead;
}

bool firing_has_behavior(const Chart *chart, const Route *route) {
  const Passage passage = passage_of(chart->machine, route->segment);
  const UmlVertex *source = anchor_of(route->segment->source);
  FOR_EACH (const UmlRegion *region, passage.exits) {
    const bool is_empty = !is_state(source) && region == source->region;
    if (!is_empty && region_facts(chart, region)->has_exit)
      return true;
  }
  return route_has_behavior(chart, route, passage.top);
}

static void find_behaviors_ahead(Chart *chart) {
  for (bool changed = true; changed;) {
    changed = false;
    for (guint i = chart->compounds.len; i-- > 0;) {
      const Compound *compound = chart->compounds.items[i];
      VertexFacts *facts = &chart->vertices[compound_source(compound)->index];
      if (!is_state(compound_source(compound)) && !facts->has_behavior_ahead &&
          firing_has_behavior(chart, compound->route))
        facts->has_behavior_ahead = changed = true;
    }
  }
}

/* ---- One signal, several regions ---- */

static void mark_sharers(Chart *chart, CompoundList takers) {
  g_autoptr(GPtrArray) regions = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (const Compound *compound, takers) {
    if (g_hash_table_add(seen, compound_source(compound)->region))
      g_ptr_array_add(regions, compound_source(compound)->region);
  }
  FOR_EACH (const Compound *compound, takers) {
    bool *shares = &chart->shares_signal[compound->index];
    for (guint i = 0; i < regions->len && !*shares; i++)
      *shares = regions_are_orthogonal(compound_source(compound)->region, regions->pdata[i]);
  }
}

static bool has_orthogonal_sibling(const Chart *chart, const UmlVertex *vertex) {
  for (; vertex; vertex = parent_of(vertex)) {
    if (regions_of(chart->machine, parent_of(vertex)).len > 1)
      return true;
  }
  return false;
}

static void find_shared_signals(const Design *design, Chart *chart) {
  g_autoptr(Arena) scratch = arena_new();
  const UmlSignalList signals = design->model->signals;
  CompoundList *takers = ARENA_ARRAY(scratch, CompoundList, signals.len);
  FOR_EACH (const Compound *compound, chart->compounds) {
    if (!has_orthogonal_sibling(chart, compound_source(compound)))
      continue;
    FOR_EACH (const UmlTrigger *trigger, compound->route->segment->triggers) {
      if (!trigger_takes_message(trigger))
        continue;
      const UmlSignalList taken = trigger->kind == UML_TRIGGER_ANY
                                      ? signals
                                      : design->survey->specials[trigger->message.signal->index];
      FOR_EACH (const UmlSignal *signal, taken) {
        LIST_PUSH(scratch, takers[signal->index], compound);
      }
    }
  }
  for (guint i = 0; i < signals.len; i++) {
    if (takers[i].len > 1)
      mark_sharers(chart, takers[i]);
  }
}

static bool route_exits(const Chart *chart, const Route *route, const UmlVertex *vertex) {
  const Passage passage = passage_of(chart->machine, route->segment);
  FOR_EACH (const UmlRegion *region, passage.exits) {
    if (region_holds(region, vertex))
      return true;
  }
  FOR_EACH (const Route *next, route->next) {
    if (route_exits(chart, next, vertex))
      return true;
  }
  return false;
}

bool compounds_conflict(const Chart *chart, const Compound *first, const Compound *second) {
  const UmlVertex *a = compound_source(first);
  const UmlVertex *b = compound_source(second);
  if (!are_orthogonal(a, b))
    return a == b || child_toward(a, b) || child_toward(b, a);
  return route_exits(chart, first->route, b) || route_exits(chart, second->route, a);
}

Chart *chart_of_class(Design *design, const UmlClass *class, Diagnostics *diagnostics) {
  Arena *arena = design->system->arena;
  const UmlMachine *machine = class->machine;
  Chart *chart = ARENA_NEW(arena, Chart);
  chart->machine = machine;
  if (!find_compounds(arena, machine, &chart->compounds, diagnostics))
    return NULL;
  chart->vertices = ARENA_ARRAY(arena, VertexFacts, machine->vertices.len);
  chart->regions = ARENA_ARRAY(arena, RegionFacts, machine->all_regions.len);
  chart->shares_signal = ARENA_ARRAY(arena, bool, chart->compounds.len);
  FOR_EACH (const UmlRegion *region, machine->all_regions) {
    number_vertices(chart, region);
  }
  add_marks(chart, design, class);
  file_compounds(arena, chart);
  survey_regions(chart);
  find_behaviors_ahead(chart);
  find_shared_signals(design, chart);
  return chart;
}
