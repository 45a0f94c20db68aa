/* The classes and attributes are the nodes of a graph, with an edge wherever one sends to, sets,
 * waits for or is read by another. The check is one more node. */
#include "src/explain/search/influence.h"

#include "base/names.h"

typedef struct {
  Arena *arena;
  const Inquiry *inquiry;
  const UmlModel *model;
  GHashTable *edges;  /* node -> the set of those that influence it */
  GHashTable *linked; /* the references whose edges are there, as keys */
  Names *attributes;  /* all that are read, under the name "" */
  const void *owner;  /* the class whose texts are being walked, or the check */
  GHashTable *sent;
  bool reads_deadlock, has_assert;
} Graph;

typedef enum { FLOWS_IN = 1, FLOWS_OUT = 2, ONLY_MACHINES = 4 } Flow;

static void add_edge(const Graph *graph, const void *from, const void *to) {
  GHashTable *sources = g_hash_table_lookup(graph->edges, to);
  if (!sources) {
    sources = arena_table(graph->arena);
    g_hash_table_insert(graph->edges, (void *)to, sources);
  }
  g_hash_table_add(sources, (void *)from);
}

static void link_object(const Graph *graph, const UmlObject *object, guint flow) {
  if ((flow & ONLY_MACHINES) && !uml_running_machine(object))
    return;
  if (flow & FLOWS_IN)
    add_edge(graph, object->type.referent, graph->owner);
  if (flow & FLOWS_OUT)
    add_edge(graph, graph->owner, object->type.referent);
}

static void link_value(const Graph *graph, gint32 reference, guint flow) {
  if (reference > 0)
    link_object(graph, graph->model->objects.items[reference - 1], flow);
}

static void link_peers(const Graph *graph, const UmlObject *object, const UmlAttribute *port,
                       guint flow) {
  FOR_EACH (const UmlInitialValue initial, object->initial) {
    for (guint i = 0; initial.attribute == port && i < MAX(port->length, 1); i++)
      link_value(graph, initial.values[i], flow);
  }
}

/* To every object that the reference may lead to. A port's type says nothing of its peers. */
static void link_reference(const Graph *graph, const ActionExpr *reference, guint flow) {
  if (!reference || reference->kind == ACTION_THIS)
    return;
  if (reference->kind == ACTION_LITERAL) {
    link_value(graph, reference->value, flow);
    return;
  }
  const UmlAttribute *port =
      reference->attribute && reference->attribute->is_port ? reference->attribute : NULL;
  const char *key = arena_printf(graph->arena, "%p %p %p %u", graph->owner, (const void *)port,
                                 (const void *)reference->type.referent, flow);
  if (!g_hash_table_add(graph->linked, (void *)key))
    return;
  FOR_EACH (const UmlObject *object, graph->model->objects) {
    if (port)
      link_peers(graph, object, port, flow);
    else if (uml_class_is_a(object->type.referent, reference->type.referent))
      link_object(graph, object, flow);
  }
}

static bool may_fail(const ActionExpr *expr) {
  return expr->kind == ACTION_ATTRIBUTE ||
         (expr->kind == ACTION_OPERATOR && (expr->op == OP_DIVIDE || expr->op == OP_REMAINDER));
}

/* The value goes to the node `reader`. */
static void walk_expr(Graph *graph, const ActionExpr *expr, const void *reader) {
  if (!expr)
    return;
  graph->reads_deadlock |= expr->kind == ACTION_DEADLOCK;
  if (expr->kind == ACTION_ATTRIBUTE) {
    add_edge(graph, expr->attribute, reader);
    names_add(graph->attributes, NULL, "", (void *)expr->attribute);
  }
  if (expr->kind == ACTION_ATTRIBUTE || expr->kind == ACTION_IN_STATE ||
      expr->kind == ACTION_IS_ALIVE)
    link_reference(graph, expr->operands[0], FLOWS_IN);
  for (guint i = 0; i < G_N_ELEMENTS(expr->operands); i++)
    walk_expr(graph, expr->operands[i], may_fail(expr) ? graph->owner : reader);
}

static void note_sent(const Graph *graph, const UmlSignal *signal) {
  if (!signal || !g_hash_table_add(graph->sent, (void *)signal))
    return;
  FOR_EACH (const UmlSignal *general, signal->generals)
    note_sent(graph, general);
}

static void walk_stmt(Graph *graph, const ActionStmt *stmt) {
  if (!stmt)
    return;
  note_sent(graph, stmt->signal);
  const ActionExpr *target = stmt->target;
  const UmlAttribute *set = target ? target->attribute : NULL;
  if (set) {
    link_reference(graph, target->operands[0], FLOWS_OUT);
    walk_expr(graph, target->operands[0], graph->owner);
    walk_expr(graph, target->operands[1], graph->owner);
  }
  if (set && set->is_static)
    add_edge(graph, graph->owner, set);
  walk_expr(graph, stmt->value, set ? set : graph->owner);
  walk_expr(graph, stmt->receiver, graph->owner);
  FOR_EACH (const ActionExpr *argument, stmt->arguments)
    walk_expr(graph, argument, graph->owner);
  /* A sender waits for a call to return, and for room in a queue of a given size. */
  const bool waits =
      stmt->signal && (stmt->signal->is_operation || graph->inquiry->options->queue_size != 0);
  link_reference(graph, stmt->receiver, ONLY_MACHINES | FLOWS_OUT | (waits ? FLOWS_IN : 0));
  if (stmt->kind == ACTION_CREATE || stmt->kind == ACTION_DELETE)
    link_reference(graph, target ? target : stmt->value, FLOWS_OUT);
  if (stmt->kind == ACTION_ASSERT && graph->inquiry->check.result->kind == CHECK_ASSERT)
    add_edge(graph, graph->owner, graph->inquiry);
  FOR_EACH (const ActionStmt *part, stmt->body)
    walk_stmt(graph, part);
}

static void walk_machine(Graph *graph, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    walk_stmt(graph, vertex->entry.stmt);
    walk_stmt(graph, vertex->exit.stmt);
    walk_stmt(graph, vertex->activity.stmt);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    walk_expr(graph, transition->guard.expr, graph->owner);
    walk_stmt(graph, transition->effect.stmt);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers)
      walk_expr(graph, trigger->expression.expr, graph->owner);
  }
}

static void walk_operand(Graph *graph, const UmlOperand *operand) {
  walk_expr(graph, operand->guard.expr, graph->owner);
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    graph->has_assert |= fragment->kind == UML_ASSERT;
    walk_expr(graph, fragment->condition.expr, graph->owner);
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      walk_operand(graph, inner);
  }
}

/* Returns whether the check is about progress. */
static bool walk_check(Graph *graph) {
  const Check check = graph->inquiry->check;
  const CheckKind kind = check.result->kind;
  graph->owner = graph->inquiry;
  if (check.property)
    walk_expr(graph, check.property->formula.expr, graph->owner);
  if (check.result->scenario) {
    walk_operand(graph, &check.result->scenario->body);
    FOR_EACH (const UmlLifeline *lifeline, check.result->scenario->lifelines)
      link_object(graph, lifeline->object, FLOWS_IN);
  }
  /* Any object can keep a run going, or take the turns of another. */
  const bool is_about_runs = kind == CHECK_DEADLOCK || graph->reads_deadlock ||
                             (check.result->scenario && check.matching.endless) ||
                             (check.property && check.property->kind == UML_PROPERTY_LTL);
  if (is_about_runs || kind > CHECK_ASSERT) {
    FOR_EACH (const UmlObject *object, graph->model->objects)
      link_object(graph, object, FLOWS_IN);
  }
  return is_about_runs || graph->has_assert;
}

static void spread(const Graph *graph, GHashTable *found) {
  LIST(void *) pending = {0};
  LIST_PUSH(graph->arena, pending, (void *)graph->inquiry);
  FOR_EACH (void *node, pending) {
    GHashTable *sources = g_hash_table_lookup(graph->edges, node);
    g_autoptr(GList) all = sources ? g_hash_table_get_keys(sources) : NULL;
    for (const GList *source = all; source; source = source->next) {
      if (g_hash_table_add(found, source->data))
        LIST_PUSH(graph->arena, pending, source->data);
    }
  }
}

static char *lower_case(Arena *arena, const char *name) {
  return arena_adopt(arena, g_ascii_strdown(name ? name : "", -1), g_free);
}

static void note_taken(Arena *arena, const Influence *influence, const UmlClass *class) {
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      if (!trigger->message.signal)
        continue;
      char *name = lower_case(arena, trigger->message.signal->name);
      ElementList *takers = g_hash_table_lookup(influence->takers, name);
      if (!takers) {
        takers = ARENA_NEW(arena, ElementList);
        g_hash_table_insert(influence->takers, name, takers);
      }
      LIST_PUSH(arena, *takers, (void *)class);
    }
  }
}

const Influence *find_influence(Arena *arena, const Inquiry *inquiry) {
  const UmlModel *model = inquiry->probe.model;
  Graph graph = {.arena = arena,
                 .inquiry = inquiry,
                 .model = model,
                 .edges = arena_table(arena),
                 .linked = arena_string_table(arena),
                 .sent = arena_table(arena),
                 .attributes = names_new(arena)};
  Influence *influence = ARENA_NEW(arena, Influence);
  *influence = (Influence){inquiry,
                           arena_table(arena),
                           arena_string_table(arena),
                           arena_string_table(arena),
                           walk_check(&graph),
                           graph.sent};
  FOR_EACH (const UmlClass *class, model->classes) {
    graph.owner = class;
    if (class->machine)
      walk_machine(&graph, class->machine);
  }
  spread(&graph, influence->sources);
  FOR_EACH (const UmlAttribute *attribute, *names_all(graph.attributes, NULL, "")) {
    if (attribute_has_influence(influence, attribute))
      g_hash_table_add(influence->attributes, lower_case(arena, attribute->name));
  }
  FOR_EACH (const UmlClass *class, model->classes) {
    if (class->machine && g_hash_table_contains(influence->sources, class))
      note_taken(arena, influence, class);
  }
  return influence;
}

bool class_has_influence(const Influence *influence, const UmlClass *class) {
  FOR_EACH (const UmlObject *object, influence->inquiry->probe.model->objects) {
    if (g_hash_table_contains(influence->sources, object->type.referent) &&
        uml_class_is_a(object->type.referent, class))
      return true;
  }
  return !class;
}

bool attribute_has_influence(const Influence *influence, const UmlAttribute *attribute) {
  return g_hash_table_contains(influence->sources, attribute);
}

/* In `open / open()` the effect is what the event asks for, so a class's own signals count only
 * after the word `send`. */
static bool is_awaited(const Influence *influence, const Concern *text, const char *name) {
  const ElementList *takers = g_hash_table_lookup(influence->takers, name);
  for (guint i = 0; takers && i < takers->len; i++) {
    if (text->says_send || takers->items[i] != text->class)
      return true;
  }
  const UmlInteraction *scenario = influence->inquiry->check.result->scenario;
  for (guint i = 0; scenario && i < scenario->messages.len; i++) {
    const UmlMessage *message = scenario->messages.items[i];
    if (message->sender && message->sender->object->type.referent == text->class &&
        g_ascii_strcasecmp(message->signature.signal->name, name) == 0)
      return true;
  }
  return false;
}

static bool answers_calls(const UmlClass *class) {
  FOR_EACH (const UmlSignal *feature, class->features) {
    if (feature->result.kind != UML_TYPE_OPAQUE)
      return true;
  }
  return false;
}

bool awaits_unsent(const Influence *influence, const UmlClass *class) {
  for (guint i = 0; class->machine && i < class->machine->transitions.len; i++) {
    FOR_EACH (const UmlTrigger *trigger, class->machine->transitions.items[i]->triggers) {
      if (trigger->message.signal && !trigger->port &&
          !g_hash_table_contains(influence->sent, trigger->message.signal))
        return true;
    }
  }
  return false;
}

bool text_has_influence(const Influence *influence, const Concern *text) {
  /* It may be the send that is missing, under another name. An environment makes up for that. */
  if (text->addressee && !influence->inquiry->probe.model->is_open &&
      awaits_unsent(influence, text->addressee) && class_has_influence(influence, text->addressee))
    return true;
  FOR_EACH (const char *name, text->sets) {
    g_autofree char *lower = g_ascii_strdown(name, -1);
    if (g_hash_table_contains(influence->attributes, lower))
      return true;
  }
  FOR_EACH (const char *name, text->sends) {
    g_autofree char *lower = g_ascii_strdown(name, -1);
    if (is_awaited(influence, text, lower))
      return true;
  }
  if (text->returns_result && text->class && answers_calls(text->class) &&
      class_has_influence(influence, text->class))
    return true;
  return text->is_assertion && influence->inquiry->check.result->kind == CHECK_ASSERT;
}
