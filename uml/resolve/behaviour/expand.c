#include "uml/resolve/behaviour/expand.h"

#include "uml/resolve/behaviour/vertices.h"

#include <string.h>

typedef struct Expansion {
  const Resolver *resolver;
  const Names *machines;
  GHashTable *expanded;
  UmlMachine *copy;
  const UmlMachine *drawn;
  const struct Expansion *outer;
  GHashTable *vertices; /* as drawn -> copy */
  bool is_repeated;     /* `drawn` has been copied before */
} Expansion;

static void copy_regions(const Expansion *expansion, const UmlRegionList *regions, UmlVertex *state,
                         guint depth);
static void copy_machine(const Expansion *expansion, UmlVertex *state, guint depth);

/* Later passes read the texts of each copy. */
static void count_text(const Expansion *expansion, const char *text) {
  if (expansion->is_repeated && text)
    expansion->resolver->quota->copied_bytes += strlen(text) + 1;
}

static UmlTriggerList copy_triggers(const Expansion *expansion, const UmlTriggerList *triggers) {
  Arena *arena = expansion->resolver->arena;
  UmlTriggerList copies = {0};
  FOR_EACH (const UmlTrigger *trigger, *triggers) {
    UmlTrigger *copy = ARENA_NEW(arena, UmlTrigger);
    *copy = *trigger;
    LIST_PUSH(arena, copies, copy);
    count_text(expansion, shown(trigger->message.name));
    count_text(expansion, trigger->expression.text);
  }
  return copies;
}

static UmlVertex *copy_vertex(const Expansion *expansion, const UmlVertex *drawn) {
  Arena *arena = expansion->resolver->arena;
  UmlVertex *copy = ARENA_NEW(arena, UmlVertex);
  *copy = (UmlVertex){.kind = drawn->kind,
                      .name = drawn->name,
                      .alias = drawn->alias,
                      .place = drawn->place,
                      .entry = drawn->entry,
                      .exit = drawn->exit,
                      .activity = drawn->activity,
                      .deferred = copy_triggers(expansion, &drawn->deferred),
                      .is_end = drawn->is_end};
  g_hash_table_insert(expansion->vertices, (void *)drawn, copy);
  expansion->resolver->quota->copies++;
  const char *texts[] = {drawn->name, drawn->entry.text, drawn->exit.text, drawn->activity.text};
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    count_text(expansion, texts[i]);
  return copy;
}

static void copy_point(const Expansion *expansion, const UmlVertex *drawn, UmlVertex *state) {
  UmlVertex *point = copy_vertex(expansion, drawn);
  UmlVertexList *siblings = state ? &state->points : &expansion->copy->points;
  point->state = state;
  LIST_PUSH(expansion->resolver->arena, *siblings, point);
}

static bool may_expand(const Expansion *expansion, const UmlVertex *state,
                       const UmlMachine *submachine) {
  const Resolver *resolver = expansion->resolver;
  for (const Expansion *around = expansion; around; around = around->outer) {
    if (around->drawn == submachine) {
      diagnose_error(resolver->diagnostics, state->place,
                     "%s has the submachine '%s', which contains that state itself",
                     describe_vertex(resolver, state), shown(submachine->name));
      return false;
    }
  }
  if (has_copied_too_much(resolver->quota, resolver->model))
    diagnose_error(
        resolver->diagnostics, expansion->copy->place,
        "with its submachines, '%s' adds more than %d vertices and transitions, or %d MB",
        shown(expansion->copy->name), QUOTA_MAX_COPIES, QUOTA_MAX_COPIED_MB);
  return !has_copied_too_much(resolver->quota, resolver->model);
}

static UmlVertex *find_point(const UmlVertex *state, const char *name) {
  FOR_EACH (UmlVertex *point, state->points) {
    if (name && g_strcmp0(point->name, name) == 0)
      return point;
  }
  return NULL;
}

/* The point that a reference means, where the submachine only inherits it. */
static UmlVertex *find_inherited_point(const UmlVertex *state, const UmlVertex *original) {
  FOR_EACH (UmlVertex *point, state->points) {
    if (original && point->kind == original->kind && g_strcmp0(point->name, original->name) == 0 &&
        (point->name || point->place.line == original->place.line))
      return point;
  }
  return NULL;
}

static bool was_expanded(GHashTable *expanded, const UmlMachine *drawn) {
  return !g_hash_table_add(expanded, (void *)drawn);
}

/* UML 2.5.1, 14.2.3.4.7 and 14.2.3.5: a connection point reference is the point of the copy. */
static void expand_submachine(const Expansion *outer, const UmlVertex *drawn, UmlVertex *state,
                              const UmlMachine *submachine, guint depth) {
  g_autoptr(GHashTable) vertices = g_hash_table_new(NULL, NULL);
  const Expansion inner = {
      outer->resolver, outer->machines, outer->expanded, outer->copy,
      submachine,      outer,           vertices,        was_expanded(outer->expanded, submachine)};
  copy_machine(&inner, state, depth);
  /* Some tools let a transition end at the submachine's own point. */
  FOR_EACH (UmlVertex *point, submachine->points)
    g_hash_table_insert(outer->vertices, point, g_hash_table_lookup(vertices, point));
  FOR_EACH (UmlVertex *reference, drawn->points) {
    UmlVertex *point = g_hash_table_lookup(vertices, reference->refers_to);
    point = point ? point : find_inherited_point(state, reference->refers_to);
    point = point ? point : find_point(state, reference->name);
    if (point)
      g_hash_table_insert(outer->vertices, reference, point);
    else
      copy_point(outer, reference, state);
  }
}

static void copy_contents(const Expansion *expansion, const UmlVertex *drawn, UmlVertex *state,
                          guint depth) {
  const Resolver *resolver = expansion->resolver;
  const UmlMachine *submachine =
      drawn->submachine ? drawn->submachine
                        : names_find(expansion->machines, NULL, drawn->submachine_name);
  if (!submachine && drawn->submachine_name) {
    Diagnostic *diagnostic = diagnose_assumption(
        resolver->diagnostics, drawn->place,
        "the submachine '%s' of %s is in none of the files; it is taken to be empty",
        drawn->submachine_name, describe_vertex(resolver, drawn));
    add_hint(resolver, diagnostic, "give the file that has it too");
  }
  if (depth >= RESOLVER_MAX_NESTING) {
    diagnose_error(resolver->diagnostics, drawn->place, "%s lies more than %d states deep",
                   describe_vertex(resolver, drawn), RESOLVER_MAX_NESTING);
    return;
  }
  if (submachine && may_expand(expansion, drawn, submachine)) {
    expand_submachine(expansion, drawn, state, submachine, depth + 1);
  } else {
    FOR_EACH (const UmlVertex *point, drawn->points)
      copy_point(expansion, point, state);
  }
  copy_regions(expansion, &drawn->regions, state, depth + 1);
}

/* A point that is drawn inside a region belongs to the border around it. */
static void copy_regions(const Expansion *expansion, const UmlRegionList *regions, UmlVertex *state,
                         guint depth) {
  UmlModel *model = expansion->resolver->model;
  FOR_EACH (const UmlRegion *drawn, *regions) {
    UmlRegion *region = uml_add_region(model, expansion->copy, state, drawn->place);
    region->name = drawn->name;
    count_text(expansion, shown(drawn->name));
    FOR_EACH (const UmlVertex *vertex, drawn->vertices) {
      if (vertex->kind == UML_ENTRY_POINT || vertex->kind == UML_EXIT_POINT) {
        copy_point(expansion, vertex, state);
        continue;
      }
      UmlVertex *copy = copy_vertex(expansion, vertex);
      copy->region = region;
      LIST_PUSH(model->arena, region->vertices, copy);
      copy_contents(expansion, vertex, copy, depth);
    }
  }
}

static void copy_transition(const Expansion *expansion, const UmlTransition *drawn) {
  const Resolver *resolver = expansion->resolver;
  UmlVertex *source = g_hash_table_lookup(expansion->vertices, drawn->source);
  UmlVertex *target = g_hash_table_lookup(expansion->vertices, drawn->target);
  if (!drawn->target && drawn->kind == UML_INTERNAL)
    target = source;
  if (!source || !target) {
    diagnose_assumption(resolver->diagnostics, drawn->place,
                        "the %s of the transition '%s' is not in its state machine '%s'; the "
                        "transition is left out",
                        source ? "target" : "source", shown(drawn->name),
                        shown(expansion->drawn->name));
    return;
  }
  UmlTransition *copy =
      uml_add_transition(resolver->model, expansion->copy, source, target, drawn->place);
  copy->name = drawn->name;
  copy->kind = drawn->kind;
  copy->triggers = copy_triggers(expansion, &drawn->triggers);
  copy->guard = drawn->guard;
  copy->effect = drawn->effect;
  resolver->quota->copies++;
  count_text(expansion, drawn->guard.text);
  count_text(expansion, drawn->effect.text);
}

static void copy_machine(const Expansion *expansion, UmlVertex *state, guint depth) {
  FOR_EACH (const UmlVertex *point, expansion->drawn->points)
    copy_point(expansion, point, state);
  copy_regions(expansion, &expansion->drawn->regions, state, depth);
  FOR_EACH (const UmlTransition *transition, expansion->drawn->transitions)
    copy_transition(expansion, transition);
}

UmlMachine *expand_machine(const Resolver *resolver, const UmlMachine *drawn, const Names *machines,
                           GHashTable *expanded) {
  UmlMachine *copy = ARENA_NEW(resolver->arena, UmlMachine);
  *copy = (UmlMachine){.name = drawn->name, .place = drawn->place, .is_classifier_behavior = true};
  g_autoptr(GHashTable) vertices = g_hash_table_new(NULL, NULL);
  const Expansion expansion = {resolver, machines, expanded, copy,
                               drawn,    NULL,     vertices, was_expanded(expanded, drawn)};
  const guint errors = resolver->diagnostics->errors;
  if (may_expand(&(Expansion){.resolver = resolver, .copy = copy}, NULL, drawn))
    copy_machine(&expansion, NULL, 0);
  if (has_copied_too_much(resolver->quota, resolver->model) &&
      resolver->diagnostics->errors > errors)
    *copy = (UmlMachine){.name = drawn->name, .place = drawn->place};
  return copy;
}
