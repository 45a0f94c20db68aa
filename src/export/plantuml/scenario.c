/* A scenario as a sequence diagram. Only the order on each lifeline counts, so
 * events are moved past each other where that makes a message one arrow. */
#include "src/export/plantuml/writer.h"
#include "src/read/intent.h"
#include "uml/duration.h"

#include <string.h>

typedef LIST(const UmlFragment *) FragmentList;

typedef struct {
  const PlantumlWriter *writer;
  const UmlInteraction *interaction;
  GString *out;
  Arena *arena;
  PlantumlIds *ids;
  GHashTable *marks;   /* UmlMessage -> its <<id>> */
  GHashTable *ordered; /* the messages that general orderings and durations name */
  GHashTable *written; /* events */
  guint depth;
  bool is_generic; /* it is one member's copy, and is written for all */
} Diagram;

/* NULL unless a member or its index was put into the text. */
static const char *drawn_text(const UmlModel *model, const char *text) {
  return model->drawn_texts ? g_hash_table_lookup(model->drawn_texts, text) : NULL;
}

static const char *code_of(const Diagram *diagram, const char *text) {
  const bool is_copy = diagram->interaction->family && !diagram->is_generic;
  const char *drawn = is_copy ? NULL : drawn_text(diagram->writer->model, text);
  return plantuml_code(diagram->arena, drawn ? drawn : text);
}

static void G_GNUC_PRINTF(2, 3) write_line(const Diagram *diagram, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_string_append_printf(diagram->out, "%*s", (int)diagram->depth * 2, "");
  g_string_append_vprintf(diagram->out, format, arguments);
  g_string_append_c(diagram->out, '\n');
  va_end(arguments);
}

static const char *lifeline_list(const Diagram *diagram, UmlLifelineList lifelines) {
  g_autoptr(GString) list = g_string_new(NULL);
  FOR_EACH (const UmlLifeline *lifeline, lifelines)
    g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "",
                           plantuml_id(diagram->ids, lifeline));
  return arena_strdup(diagram->arena, list->str);
}

/* ---- Messages ---- */

/* Whether its value depends on -D, or on which member the scenario is about. */
static bool may_vary(const UmlModel *model, const char *text) {
  FOR_EACH (const UmlConstant *constant, model->constants) {
    g_autofree char *pattern = g_strdup_printf("\\b\\Q%s\\E\\b", constant->name);
    if (text && g_regex_match_simple(pattern, text, 0, 0))
      return true;
  }
  return drawn_text(model, text) != NULL;
}

/* None if their values say as much. */
static StringList drawn_arguments(const Diagram *diagram, const UmlMessage *message) {
  const UmlModel *model = diagram->writer->model;
  StringList arguments = {0};
  bool varies = false;
  FOR_EACH (const UmlExpression argument, message->arguments) {
    varies |= may_vary(model, argument.text);
    LIST_PUSH(diagram->arena, arguments, code_of(diagram, argument.text));
  }
  const char *label = arguments.len == 0 ? code_of(diagram, message->signature.name) : "";
  const char *open = strchr(label, '(');
  if (open && strrchr(open, ')')) {
    varies = may_vary(model, open) || drawn_text(model, message->signature.name);
    LIST_PUSH(diagram->arena, arguments,
              arena_strndup(diagram->arena, open + 1, (gsize)(strrchr(open, ')') - open) - 1));
  }
  return varies && !message->is_reply && message->patterns.len > 0 ? arguments : (StringList){0};
}

static const char *arrow_of(const Diagram *diagram, const UmlMessage *message) {
  Arena *arena = diagram->arena;
  const UmlSignal *signal = message->signature.signal;
  PlantumlArrow arrow = {.sender = plantuml_id(diagram->ids, message->sender),
                         .receiver = plantuml_id(diagram->ids, message->receiver),
                         .signal = signal,
                         .is_reply = message->is_reply};
  if (message->receiver)
    arrow.receiver_class = message->receiver->object->type.referent;
  for (guint i = 0; i < message->patterns.len; i++) {
    UmlPattern pattern = message->patterns.items[i];
    UmlType type = message->is_reply ? signal->result : signal->parameters.items[i]->type;
    LIST_PUSH(arena, arrow.arguments,
              pattern.variable ? pattern.variable->name
              : pattern.is_any
                  ? "_"
                  : plantuml_value(arena, diagram->writer->model, type, pattern.value));
  }
  const StringList drawn = drawn_arguments(diagram, message);
  arrow.arguments = drawn.len > 0 ? drawn : arrow.arguments;
  return plantuml_arrow(arena, diagram->writer->model, &arrow);
}

/* `stereotype` is empty for an arrow that is the whole message. */
static void write_arrow(const Diagram *diagram, const UmlMessage *message, const char *stereotype) {
  const char *mark = g_hash_table_lookup(diagram->marks, message);
  if (!mark && (*stereotype || g_hash_table_contains(diagram->ordered, message))) {
    mark = arena_printf(diagram->arena, "m%u", g_hash_table_size(diagram->marks) + 1);
    g_hash_table_insert(diagram->marks, (gpointer)message, (gpointer)mark);
  }
  write_line(diagram, "%s%s%s", arrow_of(diagram, message), stereotype,
             mark ? arena_printf(diagram->arena, " <<id %s>>", mark) : "");
}

/* Sends, receives and destructions that stand together, queued by lifeline. */
typedef struct {
  GHashTable *queues;   /* UmlLifeline -> GQueue of events */
  GHashTable *sends;    /* UmlMessage -> its send, until that is written */
  GHashTable *receives; /* likewise */
} Run;

static GQueue *queue_of(const Run *run, const UmlFragment *event) {
  return g_hash_table_lookup(run->queues, event->covered.items[0]);
}

/* The receive that can be written together with `send`, which heads its queue; or NULL. */
static const UmlFragment *ready_receive(const Run *run, const UmlFragment *send) {
  const UmlFragment *receive = g_hash_table_lookup(run->receives, send->message);
  if (!receive)
    return NULL;
  GQueue *queue = queue_of(run, receive);
  return g_queue_peek_nth(queue, queue == queue_of(run, send)) == receive ? receive : NULL;
}

/* How well it suits to write `event`, the head of its queue, now: more is better. */
static guint merit(const Run *run, const UmlFragment *event) {
  if (event->kind == UML_RECEIVE && g_hash_table_contains(run->sends, event->message))
    return 1;
  bool is_split = event->kind == UML_SEND && g_hash_table_contains(run->receives, event->message) &&
                  !ready_receive(run, event);
  return is_split ? 2 : 3;
}

static void take_event(const Diagram *diagram, const Run *run, const UmlFragment *event) {
  g_queue_pop_head(queue_of(run, event));
  g_hash_table_remove(event->kind == UML_SEND ? run->sends : run->receives, event->message);
  g_hash_table_add(diagram->written, (gpointer)event);
}

static void write_event(const Diagram *diagram, const Run *run, const UmlFragment *event) {
  const UmlMessage *message = event->message;
  const UmlFragment *receive = event->kind == UML_SEND ? ready_receive(run, event) : NULL;
  take_event(diagram, run, event);
  if (receive)
    take_event(diagram, run, receive);
  if (receive && message->signature.signal == diagram->writer->model->creation)
    write_line(diagram, "create %s", lifeline_list(diagram, receive->covered));
  if (event->kind == UML_DESTRUCTION)
    write_line(diagram, "destroy %s", lifeline_list(diagram, event->covered));
  else if (receive || !message->sender || !message->receiver)
    write_arrow(diagram, message, "");
  else
    write_arrow(diagram, message, event->kind == UML_SEND ? " <<sent>>" : " <<received>>");
}

static void write_events(const Diagram *diagram, FragmentList events) {
  g_autoptr(GHashTable) queues =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_queue_free);
  g_autoptr(GHashTable) sends = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) receives = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) positions = g_hash_table_new(NULL, NULL);
  const Run run = {queues, sends, receives};
  LIST(GQueue *) all = {0};
  FOR_EACH (const UmlFragment *event, events) {
    if (!queue_of(&run, event)) {
      LIST_PUSH(diagram->arena, all, g_queue_new());
      g_hash_table_insert(queues, event->covered.items[0], LIST_LAST(all));
    }
    g_queue_push_tail(queue_of(&run, event), (gpointer)event);
    g_hash_table_insert(positions, (gpointer)event, &events.items[g_hash_table_size(positions)]);
    if (event->message)
      g_hash_table_insert(event->kind == UML_SEND ? sends : receives, event->message,
                          (gpointer)event);
  }
  for (;;) {
    const UmlFragment *best = NULL;
    FOR_EACH (GQueue *queue, all) {
      const UmlFragment *head = g_queue_peek_head(queue);
      if (head && (!best || merit(&run, head) > merit(&run, best) ||
                   (merit(&run, head) == merit(&run, best) &&
                    g_hash_table_lookup(positions, head) < g_hash_table_lookup(positions, best))))
        best = head;
    }
    if (!best)
      return;
    write_event(diagram, &run, best);
  }
}

/* ---- Fragments ---- */

static void write_operand(Diagram *diagram, const UmlOperand *operand);

static const char *spell_bound(Arena *arena, guint bound) {
  return bound == UML_UNBOUNDED ? "*" : arena_printf(arena, "%u", bound);
}

static bool shows(const UmlFragment *fragment, const UmlLifeline *lifeline) {
  for (guint i = 0; fragment->operands.len == 0 && i < fragment->covered.len; i++) {
    if (fragment->covered.items[i] == lifeline)
      return true;
  }
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    for (guint i = 0; i < operand->fragments.len; i++) {
      if (shows(operand->fragments.items[i], lifeline))
        return true;
    }
  }
  return false;
}

/* Whether it says something about a lifeline on which it shows nothing. */
static bool covers_more(const UmlFragment *fragment) {
  if (fragment->kind != UML_CRITICAL && fragment->kind < UML_NOT)
    return false;
  FOR_EACH (const UmlLifeline *lifeline, fragment->covered) {
    if (!shows(fragment, lifeline))
      return true;
  }
  return false;
}

const char *plantuml_operator(UmlFragmentKind kind) {
  static const char *const operators[] = {
      [UML_SEQ] = "group seq",
      [UML_STRICT] = "group strict",
      [UML_PAR] = "par",
      [UML_ALT] = "alt",
      [UML_OPT] = "opt",
      [UML_LOOP] = "loop",
      [UML_SLOOP] = "group sloop",
      [UML_BREAK] = "break",
      [UML_CRITICAL] = "critical",
      [UML_IGNORE] = "group ignore",
      [UML_CONSIDER] = "group consider",
      [UML_NOT] = "group not",
      [UML_NEG] = "group neg",
      [UML_ASSERT] = "group assert",
  };
  return operators[kind];
}

static const char *heading(const Diagram *diagram, const UmlFragment *fragment) {
  Arena *arena = diagram->arena;
  g_autoptr(GString) text = g_string_new(plantuml_operator(fragment->kind));
  if (fragment->rounds_text && !covers_more(fragment))
    g_string_append_printf(text, " %s", plantuml_code(arena, fragment->rounds_text));
  else if (fragment->kind == UML_LOOP || fragment->kind == UML_SLOOP)
    g_string_append_printf(text, " %s..%s", spell_bound(arena, fragment->min),
                           spell_bound(arena, MAX(fragment->min, fragment->max)));
  if (fragment->kind == UML_IGNORE || fragment->kind == UML_CONSIDER) {
    g_string_append(text, " {");
    for (guint i = 0; i < fragment->signals.len; i++)
      g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                             plantuml_name(arena, fragment->signals.items[i].signal->name));
    g_string_append_c(text, '}');
  }
  if (covers_more(fragment))
    g_string_append_printf(text, " over %s", lifeline_list(diagram, fragment->covered));
  return arena_strdup(arena, text->str);
}

static const char *bracketed(Arena *arena, const char *guard) {
  return arena_printf(arena, " [%s%s]", *guard == '[' ? " " : "", guard);
}

/* A guard for which the frame has no place gets a frame of its own. */
static void write_guarded(Diagram *diagram, const UmlOperand *operand, const char *guard) {
  diagram->depth++;
  if (*guard) {
    write_line(diagram, "group seq%s", bracketed(diagram->arena, guard));
    write_guarded(diagram, operand, "");
    write_line(diagram, "end");
  } else {
    write_operand(diagram, operand);
  }
  diagram->depth--;
}

static void write_combined(Diagram *diagram, const UmlFragment *fragment) {
  UmlFragmentKind kind = fragment->kind;
  bool takes_guards = kind != UML_IGNORE && kind != UML_CONSIDER;
  bool takes_several = kind == UML_ALT || kind == UML_PAR || kind == UML_SEQ || kind == UML_STRICT;
  bool follows_guard = false;
  for (guint i = 0; i < fragment->operands.len; i++) {
    const UmlOperand *operand = fragment->operands.items[i];
    const char *guard = code_of(diagram, operand->guard.text);
    bool has_line = i == 0 || takes_several;
    bool has_place = has_line && takes_guards;
    /* After a guard, a bare "else" would be the guard `else`. */
    if (has_line)
      write_line(diagram, "%s%s", i == 0 ? heading(diagram, fragment) : "else",
                 has_place && (*guard || follows_guard) ? bracketed(diagram->arena, guard) : "");
    follows_guard = *guard && kind == UML_ALT;
    write_guarded(diagram, operand, has_place ? "" : guard);
  }
  write_line(diagram, "end");
}

/* A `seq` of one operand says nothing, unless it has a guard or a `break` leaves it. */
static bool is_mere_frame(const UmlFragment *fragment) {
  if (fragment->kind != UML_SEQ || fragment->operands.len != 1)
    return false;
  const UmlOperand *operand = fragment->operands.items[0];
  FOR_EACH (const UmlFragment *inner, operand->fragments) {
    if (inner->kind == UML_BREAK)
      return false;
  }
  return !operand->guard.text;
}

static void flatten(Arena *arena, const UmlOperand *operand, FragmentList *fragments) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (is_mere_frame(fragment))
      flatten(arena, fragment->operands.items[0], fragments);
    else
      LIST_PUSH(arena, *fragments, fragment);
  }
}

static void write_fragment(Diagram *diagram, const UmlFragment *fragment) {
  UmlLifelineList all = diagram->interaction->lifelines;
  const char *covered = lifeline_list(diagram, fragment->covered.len > 0 ? fragment->covered : all);
  if (fragment->kind == UML_INVARIANT) {
    const char *condition = code_of(diagram, fragment->condition.text);
    write_line(diagram, "hnote over %s : {%s}", covered, *condition ? condition : "true");
  } else if (fragment->kind == UML_REF) {
    const char *name = fragment->refers_to ? fragment->refers_to->name : fragment->refers_to_name;
    write_line(diagram, "ref over %s : %s", covered, plantuml_name(diagram->arena, name));
  } else if (fragment->operands.len > 0) {
    write_combined(diagram, fragment);
  }
}

static void write_operand(Diagram *diagram, const UmlOperand *operand) {
  FragmentList fragments = {0};
  flatten(diagram->arena, operand, &fragments);
  FragmentList events = {0};
  FOR_EACH (const UmlFragment *fragment, fragments) {
    if (fragment->kind == UML_SEND || fragment->kind == UML_RECEIVE ||
        fragment->kind == UML_DESTRUCTION) {
      LIST_PUSH(diagram->arena, events, fragment);
      continue;
    }
    write_events(diagram, events);
    events.len = 0;
    write_fragment(diagram, fragment);
  }
  write_events(diagram, events);
  if (fragments.len == 0)
    write_line(diagram, "|||");
}

/* ---- The diagram ---- */

/* What conditions may call a lifeline that is written as `name`. */
static const char *alias_of(const UmlLifeline *lifeline, const char *name, guint namesakes) {
  if (namesakes > 1 && plantuml_is_word(lifeline->name) && strcmp(lifeline->name, name) != 0)
    return lifeline->is_alias_used ? lifeline->alias : lifeline->name;
  return lifeline->is_alias_used || (lifeline->object->is_created && lifeline->alias)
             ? lifeline->alias
             : name;
}

/* `"p[i]" as p_i`, or the alias that it has. */
static void write_member(const Diagram *diagram, const UmlLifeline *lifeline) {
  const UmlObject *object = lifeline->object;
  const char *name = code_of(
      diagram, drawn_text(diagram->writer->model, lifeline->name) ? lifeline->name : object->name);
  g_autofree char *made =
      g_strcanon(g_strdup(name), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_", '_');
  if (g_str_has_suffix(made, "_"))
    made[strlen(made) - 1] = '\0';
  const char *alias = plantuml_is_word(lifeline->name) ? lifeline->name : lifeline->alias;
  const char *id = plantuml_ids_add(diagram->ids, lifeline,
                                    lifeline->is_alias_used   ? lifeline->alias
                                    : plantuml_is_word(alias) ? alias
                                                              : arena_strdup(diagram->arena, made));
  if (g_str_equal(name, id))
    write_line(diagram, "participant %s", id);
  else
    write_line(diagram, "participant \"%s\" as %s", name, id);
}

static void write_participant(const Diagram *diagram, const UmlLifeline *lifeline) {
  const UmlObject *object = lifeline->object;
  if (object->population && plantuml_is_word(object->population->name)) {
    write_member(diagram, lifeline);
    return;
  }
  const char *class = g_hash_table_lookup(diagram->writer->class_names, object->type.referent);
  guint namesakes = 0;
  FOR_EACH (const UmlObject *other, diagram->writer->model->objects)
    namesakes += uml_class_is_a(other->type.referent, object->type.referent);
  /* Conditions may use the lifeline's own name, which its class then binds. */
  bool keeps_name =
      class && namesakes == 1 && !object->population && plantuml_is_word(lifeline->name);
  const char *name = keeps_name ? lifeline->name : object->name;
  const char *id = plantuml_ids_add(diagram->ids, lifeline, alias_of(lifeline, name, namesakes));
  if (class && (object->is_assumed || strcmp(name, object->name) != 0))
    write_line(diagram, "participant %s",
               plantuml_typed_declaration(diagram->arena, name, class, id));
  else
    write_line(diagram, "participant %s", plantuml_declaration(diagram->arena, name, id));
}

static const char *event_name(const Diagram *diagram, const UmlFragment *event) {
  const char *mark = g_hash_table_lookup(diagram->marks, event->message);
  if (!mark || !g_hash_table_contains(diagram->written, event))
    return NULL;
  return arena_printf(diagram->arena, "%s.%s", mark, event->kind == UML_SEND ? "send" : "receive");
}

static void write_duration(const Diagram *diagram, const UmlDuration *duration) {
  const char *from = event_name(diagram, duration->from);
  const char *to = event_name(diagram, duration->to);
  const char *range =
      duration->bare_unit == UML_BARE_NUMBER
          ? duration->text
          : uml_spell_interval(diagram->arena, diagram->writer->model, duration->interval);
  if (from && to)
    write_line(diagram, "note over %s : {duration %s .. %s %s}",
               lifeline_list(diagram, duration->to->covered), from, to,
               plantuml_code(diagram->arena, range));
}

static const char *stereotypes_of(Arena *arena, const UmlInteraction *scenario) {
  const guint intents = (scenario->is_forbidden ? INTENT_FORBIDDEN : 0) |
                        (scenario->start == UML_ANYWHERE ? INTENT_ANYWHERE : 0) |
                        (scenario->start == UML_FROM_START ? INTENT_FROM_START : 0) |
                        (scenario->is_partial ? INTENT_PARTIAL : 0);
  return intents ? arena_printf(arena, " <<%s>>", intent_spell(arena, intents)) : "";
}

/* ---- Scenarios about each member ---- */

static bool has_reference(const UmlOperand *operand) {
  bool has_one = false;
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    has_one |= fragment->kind == UML_REF;
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      has_one = has_one || has_reference(inner);
  }
  return has_one;
}

/* A `ref`, a duration and a reply are written from what they were resolved to. */
static bool can_stand_for_all(const UmlModel *model, const UmlInteraction *copy) {
  bool can = copy->family && !has_reference(&copy->body);
  FOR_EACH (const UmlLifeline *lifeline, copy->lifelines)
    can = can &&
          (!lifeline->object->population || plantuml_is_word(lifeline->object->population->name));
  FOR_EACH (const UmlDuration duration, copy->durations)
    can = can && !drawn_text(model, duration.text);
  FOR_EACH (const UmlMessage *message, copy->messages) {
    can = can && !(message->is_reply && drawn_text(model, message->signature.name));
    FOR_EACH (const UmlExpression argument, message->arguments)
      can = can && !(message->is_reply && drawn_text(model, argument.text));
  }
  return can;
}

static bool is_first_copy(const UmlModel *model, const UmlInteraction *copy) {
  FOR_EACH (const UmlInteraction *other, model->interactions) {
    if (other->family == copy->family && other->place.line == copy->place.line)
      return other == copy;
  }
  return true;
}

void plantuml_write_scenario(const PlantumlWriter *writer, const UmlInteraction *interaction) {
  const bool is_generic = can_stand_for_all(writer->model, interaction);
  if (is_generic && !is_first_copy(writer->model, interaction))
    return;
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) ordered = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) written = g_hash_table_new(NULL, NULL);
  Diagram diagram = {
      writer,  interaction, writer->out, writer->arena, plantuml_ids_new(writer->arena), marks,
      ordered, written,     0,           is_generic};
  FOR_EACH (UmlOrdering ordering, interaction->orderings) {
    g_hash_table_add(ordered, ordering.before->message);
    g_hash_table_add(ordered, ordering.after->message);
  }
  FOR_EACH (UmlDuration duration, interaction->durations) {
    g_hash_table_add(ordered, duration.from->message);
    g_hash_table_add(ordered, duration.to->message);
  }
  write_line(&diagram, "\n@startuml\ntitle %s%s",
             plantuml_escape(writer->arena, is_generic ? interaction->family : interaction->name),
             stereotypes_of(writer->arena, interaction));
  FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines)
    write_participant(&diagram, lifeline);
  write_operand(&diagram, &interaction->body);
  /* Those of a scenario that this one refers to are written there. */
  FOR_EACH (UmlOrdering ordering, interaction->orderings) {
    const char *before = event_name(&diagram, ordering.before);
    const char *after = event_name(&diagram, ordering.after);
    if (before && after)
      write_line(&diagram, "note over %s : {order %s < %s}",
                 lifeline_list(&diagram, ordering.after->covered), before, after);
  }
  FOR_EACH (UmlDuration duration, interaction->durations)
    write_duration(&diagram, &duration);
  write_line(&diagram, "@enduml");
}
