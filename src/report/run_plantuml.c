/* A run as a PlantUML sequence diagram, in the notation of docs/plantuml.md.
 *
 * A scenario fixes only the order on each lifeline. So a message is one arrow,
 * drawn where it is sent, if its receiver does nothing visible while it waits.
 * Any other is a <<sent>> arrow and, if it is ever taken, a <<received>> one. */
#include "src/report/run_plantuml.h"

#include "src/report/report.h"
#include "src/report/words.h"
#include "uml/spell.h"

#include <string.h>

typedef struct {
  GString *out;
  Arena *arena;
  const Chart *chart;
  const char **aliases; /* by lifeline */
  GHashTable *whole;    /* the numbers of the messages that are one arrow */
} Diagram;

/* ---- Text ---- */

static bool is_identifier(const char *text) {
  if (!text || !(g_ascii_isalpha(*text) || *text == '_') || strstr(text, "__"))
    return false;
  while (g_ascii_isalnum(*text) || *text == '_')
    text++;
  return *text == '\0';
}

/* A line that begins with one of these is no message. */
static bool is_keyword(const char *word) {
  static const char keywords[] =
      " activate actor alt also autoactivate autonumber boundary box break caption center class"
      " collections control create critical database deactivate destroy else end endbox endnote"
      " entity enum footer group header hide hnote interface left legend loop mainframe newpage"
      " note o object opt order par par2 participant queue ref remove return right rnote scale"
      " show skin skinparam sprite state title x ";
  g_autofree char *spaced = g_strdup_printf(" %s ", word);
  return strcasestr(keywords, spaced) != NULL;
}

/* Whatever PlantUML or its markup could take for syntax becomes <U+XXXX>. */
static void write_text(GString *out, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    bool is_lone = at > valid && at[1] != '\0' && at[1] != *at && at[-1] != *at;
    if (g_unichar_isalnum(character) || strchr("(),.;+?", *at) || (is_lone && strchr(" _-=", *at)))
      g_string_append_unichar(out, character);
    else
      g_string_append_printf(out, "<U+%04X>", character);
  }
}

static void write_quoted(GString *out, const char *text) {
  g_string_append_c(out, '"');
  write_text(out, text);
  g_string_append_c(out, '"');
}

/* ---- Lifelines and messages ---- */

static bool is_environment(const Diagram *diagram, const UmlObject *object) {
  return object == diagram->chart->run->model->environment;
}

static const char *alias_of(const Diagram *diagram, const UmlObject *object) {
  return diagram->aliases[diagram->chart->lifeline_of[object->index]];
}

static bool names_an_object(const UmlModel *model, const char *name) {
  FOR_EACH (const UmlObject *object, model->objects) {
    if (g_ascii_strcasecmp(object->name, name) == 0)
      return true;
  }
  return false;
}

static void write_participant(Diagram *diagram, guint lifeline) {
  const UmlObject *object = diagram->chart->lifelines.items[lifeline];
  const char *alias = object->name;
  g_string_append(diagram->out, "participant ");
  if (!is_identifier(alias) || is_keyword(alias)) {
    alias = arena_printf(diagram->arena, "lifeline%u", lifeline);
    while (names_an_object(diagram->chart->run->model, alias))
      alias = arena_printf(diagram->arena, "%sa", alias);
    write_quoted(diagram->out, object->name);
    g_string_append(diagram->out, " as ");
  }
  g_string_append_printf(diagram->out, "%s\n", alias);
  diagram->aliases[lifeline] = alias;
}

/* A value that cannot be written as an expression becomes the wildcard. */
static const char *argument_of(const Diagram *diagram, const RunMessage *message, guint index) {
  UmlType type = message_argument_type(message, index);
  if (type.kind == UML_TYPE_OPAQUE)
    return "_";
  const char *text = uml_spell_value(diagram->arena, diagram->chart->run->model, type,
                                     message->arguments.items[index]);
  return type.kind == UML_TYPE_INTEGER || is_identifier(text) ? text : "_";
}

static void write_message(Diagram *diagram, const RunMessage *message, const char *stereotype) {
  GString *out = diagram->out;
  const char *arrow = message->signal->is_operation ? "->" : "->>";
  arrow = message->is_reply ? "-->" : arrow;
  if (is_environment(diagram, message->sender))
    g_string_append_printf(out, "[%s", arrow);
  else
    g_string_append_printf(out, "%s %s", alias_of(diagram, message->sender), arrow);
  if (is_environment(diagram, message->receiver))
    g_string_append(out, "] : ");
  else
    g_string_append_printf(out, " %s : ", alias_of(diagram, message->receiver));

  if (is_identifier(message->signal->name))
    g_string_append(out, message->signal->name);
  else
    write_quoted(out, message->signal->name);
  StringList arguments = {0};
  for (guint i = 0; i < message->arguments.len; i++)
    LIST_PUSH(diagram->arena, arguments, argument_of(diagram, message, i));
  if (arguments.len > 0)
    g_string_append_printf(out, "(%s)", words_join(diagram->arena, arguments, ", "));
  g_string_append_printf(out, "%s%s\n", message->is_reply ? " <<reply>>" : "", stereotype);
}

/* ---- Steps ---- */

static void *key_of(const RunMessage *message) { return GUINT_TO_POINTER(message->number + 1); }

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
  for (guint i = 0; i < run->steps.len; i++) {
    cycle_start = i == run->loop ? time + 1 : cycle_start;
    FOR_EACH (RunEvent event, run->steps.items[i].events) {
      time++;
      if (event.kind == EVENT_SEND) {
        g_hash_table_insert(sent_at, key_of(event.message), GUINT_TO_POINTER(time));
        open_in_cycle += time >= cycle_start;
      } else if (event.kind == EVENT_RECEIVE) {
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
  if (!object || is_environment(diagram, object) || !text || !*text)
    return;
  g_string_append_printf(diagram->out, "%s over %s : ", kind, alias_of(diagram, object));
  write_text(diagram->out, text);
  g_string_append_c(diagram->out, '\n');
}

static void write_step(Diagram *diagram, const ChartStep *step) {
  bool terminates = false;
  FOR_EACH (RunEvent event, step->step->events) {
    if (event.kind == EVENT_TERMINATE) {
      terminates = true;
      continue;
    }
    bool is_whole = g_hash_table_contains(diagram->whole, key_of(event.message));
    if (event.kind == EVENT_SEND)
      write_message(diagram, event.message, is_whole ? "" : " <<sent>>");
    else if (!is_whole)
      write_message(diagram, event.message, " <<received>>");
  }
  if (step->trouble)
    write_note(diagram, "note", step->actor, step->trouble);
  else
    write_note(diagram, "hnote", step->actor, step->arrival);
  if (terminates)
    g_string_append_printf(diagram->out, "destroy %s\n", alias_of(diagram, step->actor));
}

void chart_write_plantuml(GString *out, const Chart *chart, const char *name) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GHashTable) whole = g_hash_table_new(NULL, NULL);
  Diagram diagram = {.out = out, .arena = arena, .chart = chart, .whole = whole};
  diagram.aliases = ARENA_ARRAY(arena, const char *, chart->lifelines.len);
  bool is_closed = pair_events(&diagram);

  g_string_append(out, "@startuml\ntitle ");
  write_text(out, arena_printf(arena, "run of %s", name));
  g_string_append_c(out, '\n');
  for (guint i = 0; i < chart->lifelines.len; i++) {
    if (!is_environment(&diagram, chart->lifelines.items[i]))
      write_participant(&diagram, i);
  }
  for (guint i = 0; i < chart->steps.len; i++) {
    /* A loop cannot hand a message to its next round, so such a cycle is only framed. */
    if (i == chart->run->loop)
      g_string_append(out, is_closed ? "loop forever\n" : "group repeats for ever\n");
    write_step(&diagram, &chart->steps.items[i]);
  }
  if (chart->run->loop < chart->steps.len)
    g_string_append(out, "end\n");
  if (chart->blocked)
    write_note(&diagram, "note", chart_blocked_object(chart),
               arena_printf(arena, "cannot happen next; %s", chart->blocked->text));
  g_string_append(out, "@enduml\n");
}

void report_plantuml_runs(GString *out, const Report *report) {
  const char *separator = "";
  FOR_EACH (const Result *result, report->results) {
    g_autoptr(Arena) arena = arena_new();
    const Chart *chart = chart_for_result(arena, result, "->");
    if (!chart)
      continue;
    g_string_append(out, separator);
    chart_write_plantuml(out, chart, result->name);
    separator = "\n";
  }
}
