/* A class's state machine, with its submachines in place. Regions are written as
 * <<region>> states, since PlantUML draws no arrow across a "--". */
#include "src/export/plantuml/writer.h"
#include "uml/duration.h"

#include <string.h>

typedef struct {
  GString *out;
  Arena *arena;
  PlantumlIds *ids;
  GHashTable *signs; /* the set of each vertex that is written [*], [H] or [H*] */
  const UmlModel *model;
} Diagram;

static void indent(const Diagram *diagram, guint depth) {
  g_string_append_printf(diagram->out, "%*s", (int)depth * 2, "");
}

/* ---- The vertices that PlantUML has a sign for ---- */

static bool lies_in(const UmlVertex *vertex, const UmlRegion *region) {
  while (vertex && vertex->region != region)
    vertex = uml_state_around(vertex);
  return vertex != NULL;
}

static bool is_history(const UmlVertex *vertex) {
  return vertex->kind == UML_SHALLOW_HISTORY || vertex->kind == UML_DEEP_HISTORY;
}

/* A sign has no name, and is drawn only at an arrow. `[*]` belongs to the braces in which the
 * arrow is written, so the other end must lie in those too. */
static bool could_be_sign(const UmlVertex *vertex) {
  if (vertex->incoming.len + vertex->outgoing.len == 0)
    return false;
  if (is_history(vertex))
    return true;
  if (vertex->kind != UML_INITIAL && (vertex->kind != UML_FINAL || (vertex->name && *vertex->name)))
    return false;
  const UmlTransitionList arrows = vertex->kind == UML_FINAL ? vertex->incoming : vertex->outgoing;
  FOR_EACH (const UmlTransition *arrow, arrows) {
    if (!lies_in(arrow->source, vertex->region) || !lies_in(arrow->target, vertex->region))
      return false;
  }
  return arrows.len == vertex->incoming.len + vertex->outgoing.len;
}

/* A region has each sign once. */
static void choose_signs(const Diagram *diagram, const UmlRegion *region) {
  bool is_taken[UML_TERMINATE + 1] = {false};
  FOR_EACH (UmlVertex *vertex, region->vertices) {
    if (!is_taken[vertex->kind] && could_be_sign(vertex)) {
      is_taken[vertex->kind] = true;
      g_hash_table_add(diagram->signs, vertex);
    }
  }
}

static bool is_sign(const Diagram *diagram, const UmlVertex *vertex) {
  return g_hash_table_contains(diagram->signs, vertex);
}

static const char *end_of_arrow(const Diagram *diagram, const UmlVertex *vertex) {
  if (!is_sign(diagram, vertex))
    return plantuml_id(diagram->ids, vertex);
  if (!is_history(vertex))
    return "[*]";
  const char *owner = plantuml_id(diagram->ids, vertex->region);
  owner = owner ? owner : plantuml_id(diagram->ids, vertex->region->state);
  return arena_printf(diagram->arena, "%s[H%s]", owner ? owner : "",
                      vertex->kind == UML_DEEP_HISTORY ? "*" : "");
}

/* The `[*]` with which the transition is written, in the braces of its region; or NULL. */
static const UmlVertex *star_of(const Diagram *diagram, const UmlTransition *transition) {
  if (is_sign(diagram, transition->source) && !is_history(transition->source))
    return transition->source;
  return is_sign(diagram, transition->target) && !is_history(transition->target)
             ? transition->target
             : NULL;
}

/* ---- Labels ---- */

/* A name is read more loosely than code. It needs no mark if it is one assignment or call, and
 * that is understood. */
static const char *behavior_code(Arena *arena, const UmlBehavior *behavior) {
  const char *code = plantuml_code(arena, behavior->text);
  const char *semicolon = strchr(code, ';');
  const bool reads_as_code =
      behavior->stmt && strpbrk(code, "=(") && !strstr(code, "\\n") && !(semicolon && semicolon[1]);
  return behavior->is_name && *code && !reads_as_code ? arena_printf(arena, "<<name>> %s", code)
                                                      : code;
}

static const char *signal_name(Arena *arena, const char *name) {
  static const char *const headings[] = {
      "activity",   "after",   "all",        "at",      "comment", "defer",  "do",
      "doactivity", "enter",   "entering",   "entry",   "every",   "exit",   "include",
      "internal",   "leaving", "on",         "onenter", "onentry", "onexit", "on_enter",
      "on_entry",   "on_exit", "submachine", "tm",      "when",    NULL};
  g_autofree char *lower = g_ascii_strdown(name, -1);
  return g_strv_contains(headings, lower) ? arena_printf(arena, "\"%s\"", name)
                                          : plantuml_name(arena, name);
}

static void write_port(const Diagram *diagram, const UmlAttribute *port) {
  if (port && port->name)
    g_string_append_printf(diagram->out, " via %s", plantuml_escape(diagram->arena, port->name));
}

static void write_trigger(const Diagram *diagram, const UmlTrigger *trigger) {
  Arena *arena = diagram->arena;
  if (trigger->kind == UML_TRIGGER_ANY) {
    g_string_append(diagram->out, "*");
    write_port(diagram, trigger->port);
    return;
  }
  if (trigger->kind != UML_TRIGGER_MESSAGE) {
    g_string_append_printf(
        diagram->out, "%s(%s)",
        trigger->kind == UML_TRIGGER_TIME ? uml_time_word(trigger->time_kind) : "when",
        plantuml_code(arena, trigger->has_interval && trigger->bare_unit != UML_BARE_NUMBER
                                 ? uml_spell_interval(arena, diagram->model, trigger->interval)
                                 : trigger->expression.text));
    return;
  }
  const char *name = trigger->message.signal->name ? trigger->message.signal->name : "";
  const char *written = trigger->message.name ? trigger->message.name : name;
  const char *open = strchr(name, '(') ? NULL : strchr(written, '(');
  const char *close = open ? strrchr(open, ')') : NULL;
  g_string_append(diagram->out, signal_name(arena, name));
  if (close && close > open + 1)
    g_string_append_printf(
        diagram->out, "(%s)",
        plantuml_code(arena, arena_strndup(arena, open + 1, (gsize)(close - open - 1))));
  write_port(diagram, trigger->port);
}

static void write_triggers(const Diagram *diagram, UmlTriggerList triggers) {
  for (guint i = 0; i < triggers.len; i++) {
    g_string_append(diagram->out, i > 0 ? ", " : " ");
    write_trigger(diagram, triggers.items[i]);
  }
}

static void write_transition(const Diagram *diagram, const UmlTransition *transition) {
  GString *out = diagram->out;
  const char *source = end_of_arrow(diagram, transition->source);
  const char *guard = plantuml_code(diagram->arena, transition->guard.text);
  const char *effect = behavior_code(diagram->arena, &transition->effect);
  /* In a state's text, a line of the effect could be taken for another reaction. */
  bool is_text = transition->kind == UML_INTERNAL && transition->triggers.len > 0 &&
                 !strstr(effect, "\\n") && !g_str_has_prefix(effect, "defer");
  if (is_text)
    g_string_append_printf(out, "%s :", source);
  else
    g_string_append_printf(out, "%s --> %s :", source, end_of_arrow(diagram, transition->target));
  gsize empty = out->len;
  if (!is_text && transition->kind != UML_EXTERNAL)
    g_string_append(out, transition->kind == UML_LOCAL ? " <<local>>" : " <<internal>>");
  write_triggers(diagram, transition->triggers);
  if (*guard)
    g_string_append_printf(out, " [%s%s]", *guard == '[' ? " " : "", guard);
  if (*effect || is_text)
    g_string_append_printf(out, " /%s%s", *effect ? " " : "", effect);
  if (out->len == empty)
    g_string_truncate(out, empty - strlen(" :"));
  g_string_append_c(out, '\n');
}

/* ---- States ---- */

static void write_behavior(const Diagram *diagram, const char *id, const char *heading,
                           const UmlBehavior *behavior) {
  g_auto(GStrv) lines = g_strsplit(behavior_code(diagram->arena, behavior), "\\n", -1);
  for (char **line = lines; *line; line++) {
    if (line > lines && strchr("^+-(", **line)) /* it may go on with the line before */
      g_string_append_printf(g_string_truncate(diagram->out, diagram->out->len - 1), "<U+000A>%s\n",
                             *line);
    else
      g_string_append_printf(diagram->out, "%s : %s / %s\n", id, heading, *line);
  }
}

static void write_state_text(const Diagram *diagram, const UmlVertex *state) {
  const char *id = plantuml_id(diagram->ids, state);
  write_behavior(diagram, id, "entry", &state->entry);
  write_behavior(diagram, id, "do", &state->activity);
  write_behavior(diagram, id, "exit", &state->exit);
  if (state->deferred.len > 0) {
    g_string_append_printf(diagram->out, "%s : defer", id);
    write_triggers(diagram, state->deferred);
    g_string_append_c(diagram->out, '\n');
  }
  if (state->is_end)
    g_string_append_printf(diagram->out, "%s : end\n", id);
}

static void write_regions(const Diagram *diagram, UmlRegionList regions, guint depth);

static void write_vertex(const Diagram *diagram, const UmlVertex *vertex, guint depth) {
  static const char *const stereotypes[] = {
      [UML_STATE] = "",
      [UML_FINAL] = " <<end>>",
      [UML_INITIAL] = " <<start>>",
      [UML_CHOICE] = " <<choice>>",
      [UML_JUNCTION] = " <<junction>>",
      [UML_FORK] = " <<fork>>",
      [UML_JOIN] = " <<join>>",
      [UML_SHALLOW_HISTORY] = " <<history>>",
      [UML_DEEP_HISTORY] = " <<history*>>",
      [UML_ENTRY_POINT] = " <<entryPoint>>",
      [UML_EXIT_POINT] = " <<exitPoint>>",
      [UML_TERMINATE] = " <<terminate>>",
  };
  const char *id = plantuml_id(diagram->ids, vertex);
  bool is_composite = vertex->regions.len > 0 || vertex->points.len > 0;
  indent(diagram, depth);
  g_string_append_printf(diagram->out, "state %s%s%s\n",
                         plantuml_declaration(diagram->arena, vertex->name, id),
                         stereotypes[vertex->kind], is_composite ? " {" : "");
  if (!is_composite)
    return;
  FOR_EACH (const UmlVertex *point, vertex->points)
    write_vertex(diagram, point, depth + 1);
  write_regions(diagram, vertex->regions, depth + 1);
  indent(diagram, depth);
  g_string_append(diagram->out, "}\n");
}

static void write_star_arrows(const Diagram *diagram, const UmlVertex *vertex, guint depth) {
  const UmlTransitionList arrows = vertex->kind == UML_FINAL ? vertex->incoming : vertex->outgoing;
  FOR_EACH (const UmlTransition *arrow, arrows) {
    if (star_of(diagram, arrow) == vertex) {
      indent(diagram, depth);
      write_transition(diagram, arrow);
    }
  }
}

static void write_regions(const Diagram *diagram, UmlRegionList regions, guint depth) {
  FOR_EACH (const UmlRegion *region, regions) {
    bool is_framed = regions.len > 1 || region->vertices.len == 0;
    if (is_framed) {
      const char *id = plantuml_ids_add(diagram->ids, region,
                                        region->name && *region->name ? region->name : "region");
      indent(diagram, depth);
      g_string_append_printf(diagram->out, "state %s <<region>> {\n",
                             plantuml_declaration(diagram->arena,
                                                  region->name && *region->name ? region->name : id,
                                                  id));
    }
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (!is_sign(diagram, vertex))
        write_vertex(diagram, vertex, depth + is_framed);
    }
    FOR_EACH (const UmlVertex *vertex, region->vertices)
      write_star_arrows(diagram, vertex, depth + is_framed);
    if (is_framed) {
      indent(diagram, depth);
      g_string_append(diagram->out, "}\n");
    }
  }
}

void plantuml_write_machine(const PlantumlWriter *writer, const UmlClass *class) {
  const UmlMachine *machine = class->machine;
  Diagram diagram = {writer->out, writer->arena, plantuml_ids_new(writer->arena),
                     arena_table(writer->arena), writer->model};
  FOR_EACH (const UmlRegion *region, machine->all_regions)
    choose_signs(&diagram, region);
  FOR_EACH (const UmlVertex *vertex, machine->vertices)
    plantuml_ids_add(diagram.ids, vertex,
                     vertex->alias  ? vertex->alias
                     : vertex->name ? vertex->name
                                    : vertex->label);
  const char *owner = g_hash_table_lookup(writer->class_names, class);
  g_string_append_printf(writer->out, "\n@startuml\ntitle %s",
                         plantuml_escape(writer->arena, owner));
  if (plantuml_is_word(machine->name) && strcmp(machine->name, owner) != 0)
    g_string_append_printf(writer->out, "::%s", machine->name);
  g_string_append_c(writer->out, '\n');
  write_regions(&diagram, machine->regions, 0);
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    if (vertex->kind == UML_STATE)
      write_state_text(&diagram, vertex);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    if (!star_of(&diagram, transition))
      write_transition(&diagram, transition);
  }
  g_string_append(writer->out, "@enduml\n");
}
