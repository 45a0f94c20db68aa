/* Enterprise Architect and Visual Paradigm write what is drawn on a diagram into
 * its package, and its transitions into any state machine or none. */
#include "src/read/xmi/rewrite.h"

typedef struct {
  GHashTable *stand_ins;           /* state machine -> the state that stands for it */
  GHashTable *incoming, *outgoing; /* vertex -> the number of its transitions */
} Gatherer;

static bool is_vertex(const Element *element) {
  return element_is(element, META_STATE) || element_is(element, META_FINAL_STATE) ||
         element_is(element, META_PSEUDOSTATE);
}

static void make_home(const Element *vertex) {
  if (!is_vertex(vertex) || element_ancestor(vertex, META_MACHINE))
    return;
  while (element_ancestor(vertex, META_STATE))
    vertex = element_ancestor(vertex, META_STATE);
  Element *package = vertex->parent;
  if (!package)
    return;
  Element *machine = element_add(package, "ownedBehavior", "StateMachine");
  machine->place = vertex->place;
  element_set(machine, "name", element_name(package));
  Element *region = element_add(machine, "region", "Region");
  FOR_EACH (Element *child, package->children) {
    if (is_vertex(child) && child->parent == package)
      element_adopt(region, "subvertex", child);
  }
}

/* A state machine at the end of a transition stands for a submachine state beside the other end. */
static void stand_in(Gatherer *gatherer, Element *transition, const char *feature,
                     const Element *other) {
  Element *machine = peek(transition, feature);
  if (!element_is(machine, META_MACHINE))
    return;
  Element *state = g_hash_table_lookup(gatherer->stand_ins, machine);
  if (!state && is_vertex(other) && element_is(other->parent, META_REGION)) {
    state = element_add(other->parent, "subvertex", "State");
    state->place = machine->place;
    element_set(state, "name", element_name(machine));
    if (element_child(machine, "region"))
      element_refer(state, "submachine", machine);
    g_hash_table_insert(gatherer->stand_ins, machine, state);
  }
  if (state) {
    element_unset(transition, feature);
    element_refer(transition, feature, state);
  }
}

static guint tally(GHashTable *table, Element *vertex, guint more) {
  const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(table, vertex)) + more;
  g_hash_table_insert(table, vertex, GUINT_TO_POINTER(count));
  return count;
}

static void gather_transition(Gatherer *gatherer, Element *transition) {
  make_home(peek(transition, "source"));
  make_home(peek(transition, "target"));
  stand_in(gatherer, transition, "source", peek(transition, "target"));
  stand_in(gatherer, transition, "target", peek(transition, "source"));
  Element *source = peek(transition, "source");
  Element *machine = source ? element_ancestor(source, META_MACHINE) : NULL;
  if (machine && machine != element_ancestor(transition, META_MACHINE) &&
      element_may_adopt(machine, transition))
    element_adopt(machine, "transition", transition);
  tally(gatherer->outgoing, source, 1);
  tally(gatherer->incoming, peek(transition, "target"), 1);
}

/* Enterprise Architect has one bar for fork and join. */
static void tell_join(Gatherer *gatherer, Element *bar) {
  if (element_says(bar, "kind", "fork") && tally(gatherer->incoming, bar, 0) > 1 &&
      tally(gatherer->outgoing, bar, 0) == 1)
    element_set(bar, "kind", "join");
}

static bool has_vertices(const Element *container) {
  FOR_EACH (const Element *child, container->children) {
    if (child->parent == container && (is_vertex(child) || child->meta == META_TRANSITION ||
                                       (child->meta == META_REGION && has_vertices(child))))
      return true;
  }
  return false;
}

/* Visual Paradigm wraps a submachine in another. Machines that were mere holders go. */
static void tidy_machine(Gatherer *gatherer, Element *machine) {
  Element *inner = element_child(machine, "ownedBehavior");
  if (has_vertices(machine))
    return;
  if (element_is(inner, META_MACHINE)) {
    FOR_EACH (Element *child, inner->children) {
      if (child->parent == inner)
        element_adopt(machine, child->feature, child);
    }
  } else if (!element_name(machine) || g_str_equal(machine->feature, "ownedBehavior") ||
             g_hash_table_contains(gatherer->stand_ins, machine)) {
    element_set_type(machine, "Package");
  }
}

void gather_strays(Document *document) {
  g_autoptr(GHashTable) stand_ins = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) incoming = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) outgoing = g_hash_table_new(NULL, NULL);
  Gatherer gatherer = {stand_ins, incoming, outgoing};
  const ElementList elements = document_elements(document);
  FOR_EACH (Element *element, elements) {
    if (element->meta == META_TRANSITION)
      gather_transition(&gatherer, element);
  }
  FOR_EACH (Element *element, elements) {
    if (element->meta == META_PSEUDOSTATE)
      tell_join(&gatherer, element);
    else if (element->meta == META_MACHINE)
      tidy_machine(&gatherer, element);
  }
}
