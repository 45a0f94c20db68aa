/* State machines. One that extends another is read over a fresh copy of that one. */
#include "src/read/bounds.h"
#include "src/read/xmi/reader.h"

typedef struct {
  Reader *reader;
  UmlMachine *machine;
  const Element *source;   /* the element of `machine` */
  GHashTable *regions;     /* Element -> UmlRegion */
  GHashTable *vertices;    /* Element -> UmlVertex */
  GHashTable *transitions; /* Element -> UmlTransition */
  ElementList pending;     /* transitions, which wait for their ends */
} Builder;

/* With the spellings of UML 1 and of tools. */
static const struct {
  const char *name;
  UmlVertexKind kind;
} pseudostates[] = {
    {"initial", UML_INITIAL},
    {"choice", UML_CHOICE},
    {"branch", UML_CHOICE},
    {"junction", UML_JUNCTION},
    {"fork", UML_FORK},
    {"join", UML_JOIN},
    {"shallowHistory", UML_SHALLOW_HISTORY},
    {"history", UML_SHALLOW_HISTORY},
    {"deepHistory", UML_DEEP_HISTORY},
    {"entryPoint", UML_ENTRY_POINT},
    {"exitPoint", UML_EXIT_POINT},
    {"terminate", UML_TERMINATE},
    {"final", UML_FINAL},
};

static bool is_vertex(const Element *element) {
  return element->meta == META_STATE || element->meta == META_FINAL_STATE ||
         element->meta == META_PSEUDOSTATE || element->meta == META_POINT_REFERENCE ||
         g_str_equal(element->feature, "subvertex");
}

static UmlVertexKind kind_of(Reader *reader, const Element *element) {
  switch (element->meta) {
  case META_STATE: return UML_STATE;
  case META_FINAL_STATE: return UML_FINAL;
  case META_POINT_REFERENCE:
    return element_field(element, "exit") ? UML_EXIT_POINT : UML_ENTRY_POINT;
  case META_PSEUDOSTATE: break;
  default:
    if (*element->type)
      assume(reader, element, "this kind of vertex is not handled, and is read as a simple state");
    return UML_STATE;
  }
  if (!element_text(element, "kind"))
    return UML_INITIAL;
  for (gsize i = 0; i < G_N_ELEMENTS(pseudostates); i++) {
    if (element_says(element, "kind", pseudostates[i].name))
      return pseudostates[i].kind;
  }
  refuse(reader, element, "'%s' is no kind of pseudostate", element_text(element, "kind"));
  return UML_JUNCTION;
}

/* What `element` redefines, as it stands in this machine; or NULL. */
static void *redefined(Builder *builder, GHashTable *table, const Element *element,
                       const char *feature) {
  const Element *original = follow(builder->reader, element, feature);
  return original ? g_hash_table_lookup(table, original) : NULL;
}

static void override(Reader *reader, UmlBehavior *behavior, const Element *owner,
                     const char *feature) {
  if (refers(owner, feature))
    *behavior = read_behavior(reader, owner, feature);
}

static UmlRegion *read_contents(Builder *builder, const Element *container, UmlVertex *state,
                                UmlRegion *region);

static void define_state(Builder *builder, const Element *element, UmlVertex *state) {
  Reader *reader = builder->reader;
  override(reader, &state->entry, element, "entry");
  override(reader, &state->exit, element, "exit");
  override(reader, &state->activity, element, "doActivity");
  read_triggers(reader, element, "deferrableTrigger", &state->deferred);
  state->is_end |= element_has_stereotype(element, "end");
  const Element *submachine = follow(reader, element, "submachine");
  if (element_made(submachine, META_MACHINE))
    state->submachine = submachine->made;
  else if (submachine && !element_has_quirk(element, QUIRK_STRAY_VERTICES))
    refuse(reader, element, "its submachine is %s, not a state machine",
           element_describe(submachine));
  read_contents(builder, element, state, NULL);
}

static UmlVertex *add_point(Builder *builder, const Element *element, UmlVertexKind kind,
                            UmlVertex *state) {
  Arena *arena = builder->reader->model->arena;
  UmlVertex *point = ARENA_NEW(arena, UmlVertex);
  *point = (UmlVertex){.kind = kind,
                       .name = keep(builder->reader, element_name(element)),
                       .place = element->place,
                       .state = state};
  UmlVertexList *points = state ? &state->points : &builder->machine->points;
  LIST_PUSH(arena, *points, point);
  return point;
}

/* Tools put points into regions, and vertices outside any. `*region` is then made on demand. */
static void read_vertex(Builder *builder, Element *element, UmlVertex *state, UmlRegion **region) {
  UmlModel *model = builder->reader->model;
  const UmlVertexKind kind = kind_of(builder->reader, element);
  UmlVertex *vertex = redefined(builder, builder->vertices, element, "redefinedState");
  if (!vertex)
    vertex = redefined(builder, builder->vertices, element, "redefinedVertex");
  if (vertex && element_name(element) && g_strcmp0(vertex->name, element_name(element)) != 0)
    vertex->alias = keep(builder->reader, element_name(element));
  if (!vertex && (kind == UML_ENTRY_POINT || kind == UML_EXIT_POINT)) {
    vertex = add_point(builder, element, kind, state);
  } else if (!vertex) {
    if (!*region)
      *region = uml_add_region(model, builder->machine, state, element->place);
    vertex = uml_add_vertex(model, *region, kind, element_name(element), element->place);
  }
  g_hash_table_insert(builder->vertices, element, vertex);
  if (element->meta == META_PSEUDOSTATE &&
      element_ancestor(element, META_MACHINE) == builder->source)
    element->made = vertex;
  if (element->meta == META_POINT_REFERENCE)
    LIST_PUSH(builder->reader->scratch, builder->reader->point_references,
              ((PointReference){element, vertex}));
  if (vertex->kind == UML_STATE)
    define_state(builder, element, vertex);
  else if (element->meta != META_POINT_REFERENCE && has_behaviors(element))
    assume(builder->reader, element, "only a state has behaviours, so these are left out");
}

/* A region is made when its first vertex comes, unless an empty one has a meaning. */
static void read_region(Builder *builder, Element *element, UmlVertex *state) {
  UmlRegion *region = redefined(builder, builder->regions, element, "extendedRegion");
  if (!region && !element_has_quirk(element, QUIRK_EMPTY_REGIONS) && !element->document->is_xmi1)
    region = uml_add_region(builder->reader->model, builder->machine, state, element->place);
  /* In UML 1 a transition may end at a region. */
  g_hash_table_insert(builder->vertices, element, state);
  region = read_contents(builder, element, state, region);
  g_hash_table_insert(builder->regions, element, region);
  if (region)
    region->name = keep(builder->reader, element_name(element));
}

/* `container` is a machine, a state or a region. Returns the region that took its vertices. */
static UmlRegion *read_contents(Builder *builder, const Element *container, UmlVertex *state,
                                UmlRegion *region) {
  FOR_EACH (Element *child, container->children) {
    if (child->meta == META_REGION)
      read_region(builder, child, state);
    else if (child->meta == META_TRANSITION)
      LIST_PUSH(builder->reader->scratch, builder->pending, child);
    else if (is_vertex(child))
      read_vertex(builder, child, state, &region);
  }
  return region;
}

static UmlVertex *read_end(Builder *builder, const Element *transition, const char *feature,
                           UmlVertex *inherited) {
  if (!refers(transition, feature) && !inherited)
    refuse(builder->reader, transition, "it has no %s", feature);
  const Element *end = follow(builder->reader, transition, feature);
  UmlVertex *vertex = end ? g_hash_table_lookup(builder->vertices, end) : inherited;
  if (end && !vertex)
    refuse(builder->reader, transition, "its %s is %s, which is no vertex of %s", feature,
           element_describe(end), element_describe(builder->source));
  return vertex;
}

static UmlTransitionKind transition_kind(Reader *reader, const Element *element) {
  if (element_says(element, "kind", "internal"))
    return UML_INTERNAL;
  if (element_says(element, "kind", "local"))
    return element_has_quirk(element, QUIRK_LOCAL_MEANS_EXTERNAL) ? UML_EXTERNAL : UML_LOCAL;
  if (element_text(element, "kind") && !element_says(element, "kind", "external"))
    refuse(reader, element, "'%s' is no kind of transition", element_text(element, "kind"));
  return UML_EXTERNAL;
}

/* UML-RT also puts guards on triggers, as rules of the transition. */
static void read_other_rule(Reader *reader, const Element *rule, UmlTransition *transition) {
  const UmlExpression condition = read_constraint(reader, rule);
  const char *guard = transition->guard.text;
  if (!condition.text)
    return;
  if (!element_is(peek(rule, "constrainedElement"), META_TRIGGER) || transition->triggers.len != 1)
    assume(reader, rule, "it is not the guard of its transition, and is left out");
  else if (guard)
    transition->guard.text =
        arena_printf(reader->model->arena, "(%s) && (%s)", condition.text, guard);
  else
    transition->guard = condition;
}

/* The precondition of a protocol transition is its guard. */
static void read_conditions(Reader *reader, const Element *element, UmlTransition *transition) {
  const char *feature = refers(element, "guard") ? "guard" : "preCondition";
  if (refers(element, feature))
    transition->guard = read_guard(reader, element, feature);
  if (refers(element, "postCondition"))
    assume(reader, element, "its postcondition is not checked");
  FOR_EACH (const Element *rule, element->children) {
    if (rule->meta == META_CONSTRAINT && rule != peek(element, feature) &&
        rule != peek(element, "postCondition"))
      read_other_rule(reader, rule, transition);
  }
}

static void read_transition(Builder *builder, Element *element) {
  Reader *reader = builder->reader;
  UmlTransition *transition =
      redefined(builder, builder->transitions, element, "redefinedTransition");
  const UmlTransitionKind kind = transition_kind(reader, element);
  if (!transition && !refers(element, "source") && !refers(element, "target")) {
    assume(reader, element, "it has neither source nor target, and is left out");
    return;
  }
  UmlVertex *source = read_end(builder, element, "source", transition ? transition->source : NULL);
  UmlVertex *implied = kind == UML_INTERNAL ? source : NULL;
  UmlVertex *target =
      read_end(builder, element, "target", transition ? transition->target : implied);
  if (!source || !target)
    return;
  if (!transition)
    transition =
        uml_add_transition(reader->model, builder->machine, source, target, element->place);
  g_hash_table_insert(builder->transitions, element, transition);
  transition->name = keep(reader, element_name(element));
  transition->source = source;
  transition->target = target;
  transition->kind = kind;
  read_triggers(reader, element, "trigger", &transition->triggers);
  override(reader, &transition->effect, element, "effect");
  read_conditions(reader, element, transition);
}

/* False if a machine that it extends cannot be read, and then nothing is. */
static bool read_layers(Builder *builder, const Element *machine, guint depth) {
  Reader *reader = builder->reader;
  if (refers(machine, "extendedStateMachine")) {
    const ElementList bases = follow_all(reader, machine, "extendedStateMachine");
    if (bases.len == 0)
      return false;
    const Element *base = bases.items[0];
    if (base->meta != META_MACHINE || depth == MAX_EXTENSIONS) {
      refuse(reader, machine, "it extends itself, or something that is no state machine");
      return false;
    }
    if (bases.len > 1)
      assume(reader, machine, "it extends several state machines, and only the first is read");
    if (!may_read_again(reader, base) || !read_layers(builder, base, depth + 1))
      return false;
  }
  read_contents(builder, machine, NULL, NULL);
  return true;
}

static void define_machine(Reader *reader, const Element *element) {
  g_autoptr(GHashTable) regions = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) vertices = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) transitions = g_hash_table_new(NULL, NULL);
  Builder builder = {reader, element->made, element, regions, vertices, transitions, {0}};
  read_layers(&builder, element, 0);
  FOR_EACH (Element *transition, builder.pending)
    read_transition(&builder, transition);
}

static void link_point(Reader *reader, const PointReference *reference) {
  const char *feature = reference->vertex->kind == UML_EXIT_POINT ? "exit" : "entry";
  const ElementList points = follow_all(reader, reference->element, feature);
  if (points.len > 0)
    reference->vertex->refers_to = element_made(points.items[0], META_PSEUDOSTATE);
  if (points.len > 1)
    assume(reader, reference->element, "it refers to several points, and only the first is used");
}

void read_machines(Reader *reader) {
  FOR_EACH (const Element *element, reader->elements) {
    if (element_made(element, META_MACHINE))
      define_machine(reader, element);
  }
  FOR_EACH (const PointReference reference, reader->point_references)
    link_point(reader, &reference);
}

/* A machine that is the behaviour of a state or transition is not run; see read_behavior(). */
static bool is_behavior(const Element *machine) {
  static const char *const features[] = {"entry", "exit", "doActivity", "effect", NULL};
  return g_strv_contains(features, machine->feature);
}

static void own(Reader *reader, UmlMachine *machine, const Element *class) {
  if (!element_made(class, META_CLASS) && !element_made(class, META_INTERFACE))
    return;
  machine->owner = class->made;
  g_hash_table_add(reader->active, machine->owner);
}

static void claim_machines(Reader *reader, const Element *class) {
  /* Eclipse may keep an owned behaviour in a file of its own. */
  const ReferenceList owned = references(class, "ownedBehavior");
  FOR_EACH (const Reference behavior, owned) {
    if (element_made(behavior.target, META_MACHINE))
      own(reader, behavior.target->made, class);
  }
  const Element *behavior = follow_optional(reader, class, "classifierBehavior");
  UmlMachine *machine = element_made(behavior, META_MACHINE);
  if (machine && !machine->owner)
    own(reader, machine, class);
  if (machine && machine->owner == class->made)
    machine->is_classifier_behavior = true;
  if (element_is(behavior, META_ACTIVITY) && element_child(behavior, "node"))
    diagnose_warning(reader->diagnostics, behavior->place,
                     "%s: its behaviour is an activity, and only state machines are run",
                     element_describe(class));
}

void declare_machines(Reader *reader) {
  FOR_EACH (Element *element, reader->elements) {
    if (element->meta != META_MACHINE || is_behavior(element))
      continue;
    element->made = uml_add_machine(reader->model, element_name(element), element->place);
    const Element *context = peek(element, "context");
    own(reader, element->made, context ? context : element->parent);
  }
  FOR_EACH (const Element *element, reader->elements) {
    if (element->meta == META_CLASS)
      claim_machines(reader, element);
    else if (element->meta == META_STATE && peek(element, "submachine"))
      g_hash_table_insert(reader->users, element_made(peek(element, "submachine"), META_MACHINE),
                          element_made(element_ancestor(element, META_MACHINE), META_MACHINE));
  }
}
