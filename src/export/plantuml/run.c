/* A run as a PlantUML sequence diagram, in the notation of docs/reference/plantuml.md.
 *
 * A scenario fixes only the order on each lifeline. So a message is one arrow,
 * drawn where it is sent, if its receiver does nothing visible while it waits.
 * Any other is a <<sent>> arrow and, if it is ever taken, a <<received>> one. */
#include "src/export/plantuml/run.h"

#include "src/export/plantuml/writer.h"

#include <string.h>

typedef struct {
  GString *out;
  Arena *arena;
  const Chart *chart;
  PlantumlIds *aliases; /* of the objects */
  GHashTable *whole;    /* the numbers of the messages that are one arrow */
  /* A run gives the name of an ended object to a newer one, but a lifeline is one life. So this
   * copy of the model has, for each created object, the life that it is in at the present step. */
  UmlModel model;
  UmlObjectList lives; /* in the order of their creation */
  guint begun;         /* of those */
  GHashTable *arrows;  /* by the number of a message: its text when it was sent */
} Diagram;

/* ---- Lifelines and messages ---- */

static bool is_environment(const Diagram *diagram, const UmlObject *object) {
  return object == diagram->chart->run->model->environment;
}

/* NULL for the environment, which is the diagram's border. */
static const char *alias_of(const Diagram *diagram, const UmlObject *object) {
  return is_environment(diagram, object)
             ? NULL
             : plantuml_id(diagram->aliases, diagram->model.objects.items[object->index]);
}

/* An object that only a scenario brought is not there when the run is read without that. Its class
 * then tells what the messages to it mean. */
static const char *declaration_of(const Diagram *diagram, const UmlObject *object) {
  const char *alias = alias_of(diagram, object);
  FOR_EACH (const UmlClass *class, diagram->chart->run->model->classes) {
    if (class == object->type.referent && object->is_assumed && !class->machine && class->name)
      return plantuml_typed_declaration(diagram->arena, object->name, class->name, alias);
  }
  return plantuml_declaration(diagram->arena, object->name, alias);
}

static bool is_creation(const Diagram *diagram, RunEvent event) {
  return event.kind == EVENT_SEND && event.message->signal == diagram->model.creation;
}

/* The nth that is created of a class is called as the nth of its pool. */
static void add_life(Diagram *diagram, const UmlObject *object) {
  const UmlObjectList pool = object->type.referent->pool;
  UmlObject *life = ARENA_NEW(diagram->arena, UmlObject);
  *life = *object;
  life->position = 0;
  FOR_EACH (const UmlObject *earlier, diagram->lives)
    life->position += earlier->type.referent == object->type.referent;
  life->name = life->position < pool.len
                   ? pool.items[life->position]->name
                   : arena_printf(diagram->arena, "%s_%u", object->name, life->position + 1);
  LIST_PUSH(diagram->arena, diagram->lives, life);
}

/* Returns whether the cycle creates none. */
static bool find_lives(Diagram *diagram) {
  const Run *run = diagram->chart->run;
  diagram->model = *run->model;
  const gsize bytes = run->model->objects.len * sizeof(gpointer);
  diagram->model.objects.items =
      memcpy(arena_alloc(diagram->arena, bytes), run->model->objects.items, bytes);
  bool cycle_creates = false;
  for (guint i = 0; i < run->steps.len && !diagram->chart->steps.items[i].trouble; i++) {
    FOR_EACH (RunEvent event, run->steps.items[i].events) {
      if (is_creation(diagram, event))
        add_life(diagram, event.message->receiver);
      cycle_creates |= is_creation(diagram, event) && i >= run->loop;
    }
  }
  return !cycle_creates;
}

/* An alias can bind a lifeline too, so none that is made up may be the name of an object. */
static void write_participants(Diagram *diagram) {
  FOR_EACH (const UmlObject *object, diagram->chart->run->model->objects) {
    if (plantuml_is_word(object->name) && !object->is_created)
      plantuml_ids_add(diagram->aliases, object, object->name);
  }
  FOR_EACH (const UmlObject *object, diagram->chart->lifelines) {
    if (is_environment(diagram, object) || object->is_created)
      continue;
    if (!alias_of(diagram, object))
      plantuml_ids_add(diagram->aliases, object, object->name);
    g_string_append_printf(diagram->out, "participant %s\n", declaration_of(diagram, object));
  }
  FOR_EACH (const UmlObject *life, diagram->lives) {
    const char *alias = plantuml_ids_add(diagram->aliases, life, life->name);
    g_string_append_printf(diagram->out, "participant %s\n",
                           plantuml_declaration(diagram->arena, life->name, alias));
  }
}

static void *key_of(const RunMessage *message) { return GUINT_TO_POINTER(message->number + 1); }

static const char *arrow_for(Diagram *diagram, const RunMessage *message) {
  const char *known = g_hash_table_lookup(diagram->arrows, key_of(message));
  if (known)
    return known;
  Arena *arena = diagram->arena;
  const UmlModel *model = &diagram->model;
  PlantumlArrow arrow = {.sender = alias_of(diagram, message->sender),
                         .receiver = alias_of(diagram, message->receiver),
                         .receiver_class = message->receiver->type.referent,
                         .signal = message->signal,
                         .is_reply = message->is_reply};
  for (guint i = 0; i < message->arguments.len; i++) {
    UmlType type = run_argument_type(message, i);
    LIST_PUSH(arena, arrow.arguments,
              type.kind == UML_TYPE_OPAQUE
                  ? "_"
                  : plantuml_value(arena, model, type, message->arguments.items[i]));
  }
  const char *text = plantuml_arrow(arena, model, &arrow);
  g_hash_table_insert(diagram->arrows, key_of(message), (gpointer)text);
  return text;
}

static void write_message(Diagram *diagram, const RunMessage *message, const char *stereotype) {
  const char *text = arrow_for(diagram, message);
  /* A crossed arrow is sent, and no later arrow can receive it. */
  const char *head = message->is_lost ? strstr(text, " ->") : NULL;
  if (head)
    g_string_append_printf(diagram->out, "%.*s ->x%s\n", (int)(head - text), text,
                           strchr(head + 1, ' '));
  else
    g_string_append_printf(diagram->out, "%s%s\n", text, stereotype);
}

/* ---- Steps ---- */

/* Finds the messages that are one arrow, and returns whether the cycle is
 * closed: it has events, and takes just the messages that it sends. */
static bool pair_events(Diagram *diagram) {
  const Run *run = diagram->chart->run;
  g_autoptr(GHashTable) sent_at = g_hash_table_new(NULL, NULL);
  guint *latest = ARENA_ARRAY(diagram->arena, guint, run->model->objects.len);
  guint time = 0;
  guint cycle_start = G_MAXUINT;
  guint open_in_cycle = 0;
  bool enters_cycle = false;
  for (guint i = 0; i < run->steps.len && !diagram->chart->steps.items[i].trouble; i++) {
    cycle_start = i == run->loop ? time + 1 : cycle_start;
    FOR_EACH (RunEvent event, run->steps.items[i].events) {
      time++;
      if (event.kind == EVENT_SEND) {
        g_hash_table_insert(sent_at, key_of(event.message), GUINT_TO_POINTER(time));
        open_in_cycle += time >= cycle_start && !event.message->is_lost;
      } else if (event.kind == EVENT_RECEIVE && !event.message->is_duplicate) {
        guint sent = GPOINTER_TO_UINT(g_hash_table_lookup(sent_at, key_of(event.message)));
        bool crosses = sent < cycle_start && time >= cycle_start;
        enters_cycle |= crosses;
        open_in_cycle -= sent >= cycle_start;
        if (!crosses &&
            (latest[event.object->index] <= sent || is_environment(diagram, event.object)))
          g_hash_table_add(diagram->whole, key_of(event.message));
      }
      latest[event.object->index] = time;
    }
  }
  return time >= cycle_start && !enters_cycle && open_in_cycle == 0;
}

static void write_note(Diagram *diagram, const char *kind, const UmlObject *object,
                       const char *text) {
  if (!object || !alias_of(diagram, object) || !text || !*text)
    return;
  /* What would be syntax in a name is harmless in a note. */
  g_autoptr(GString) note = g_string_new(plantuml_escape(diagram->arena, text));
  for (const char *sign = "(),.:"; *sign; sign++)
    g_string_replace(note, arena_printf(diagram->arena, "<U+%04X>", (guint)*sign),
                     (char[]){*sign, 0}, 0);
  g_string_append_printf(diagram->out, "%s over %s : %s\n", kind, alias_of(diagram, object),
                         note->str);
}

/* False if it is no end of a create or delete message. */
static bool write_life_message(Diagram *diagram, RunEvent event) {
  const UmlModel *model = diagram->chart->run->model;
  const RunMessage *message = event.message;
  if (message->signal != model->creation && message->signal != model->deletion)
    return false;
  if (is_creation(diagram, event) && diagram->begun < diagram->lives.len)
    diagram->model.objects.items[message->receiver->index] = diagram->lives.items[diagram->begun++];
  if (event.kind == EVENT_SEND)
    g_string_append_printf(diagram->out, "%s -> %s %s : %s\n", alias_of(diagram, message->sender),
                           alias_of(diagram, message->receiver),
                           message->signal == model->creation ? "**" : "!!", message->signal->name);
  return true;
}

static void write_step(Diagram *diagram, const ChartStep *step) {
  if (step->is_later)
    g_string_append_printf(diagram->out, "... at %s ...\n", step->time);
  if (step->trouble) {
    /* Nothing that it did has happened. */
    write_note(diagram, "note", step->actor, step->trouble);
    return;
  }
  FOR_EACH (RunEvent event, step->step->events) {
    if (event.kind == EVENT_TERMINATE || write_life_message(diagram, event))
      continue;
    bool is_whole = g_hash_table_contains(diagram->whole, key_of(event.message));
    if (event.kind == EVENT_SEND)
      write_message(diagram, event.message, is_whole ? "" : " <<sent>>");
    else if (!is_whole)
      write_message(diagram, event.message, " <<received>>");
  }
  FOR_EACH (const RunMessage *duplicate, step->step->duplicates)
    arrow_for(diagram, duplicate);
  write_note(diagram, "hnote", step->actor, step->arrival);
  write_note(diagram, "note", step->actor, step->mishaps);
  if (step->terminates)
    g_string_append_printf(diagram->out, "destroy %s\n", alias_of(diagram, step->actor));
}

void chart_write_plantuml(GString *out, const Chart *chart, const char *name) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GHashTable) whole = g_hash_table_new(NULL, NULL);
  Diagram diagram = {.out = out, .arena = arena, .chart = chart, .whole = whole};
  diagram.aliases = plantuml_ids_new(arena);
  diagram.arrows = arena_table(arena);
  const bool keeps_objects = find_lives(&diagram);
  const bool is_closed = pair_events(&diagram) && keeps_objects;

  g_string_append_printf(out, "@startuml\ntitle run of %s\n", plantuml_escape(arena, name));
  write_participants(&diagram);
  for (guint i = 0; i < chart->steps.len; i++) {
    /* A loop cannot hand a message to its next round, nor create an object in each, so such a cycle
     * is only framed. */
    if (i == chart->run->loop)
      g_string_append(out, is_closed ? "loop forever\n" : "group repeats for ever\n");
    write_step(&diagram, &chart->steps.items[i]);
  }
  if (chart->run->loop < chart->steps.len)
    g_string_append(out, "end\n");
  if (chart->blocked)
    write_note(&diagram, "note", chart_blocked_object(chart),
               arena_printf(arena, "no run can go on with %s", chart->blocked->text));
  g_string_append(out, "@enduml\n");
}
