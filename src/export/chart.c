/* Puts the steps of a run into words, and finds the objects that take part. */
#include "src/export/chart.h"

#include "base/escape.h"
#include "src/export/words.h"
#include "uml/duration.h"

#include <string.h>

enum { LONGEST_GUARD = 60 };

/* The step passes through this pseudostate, from one segment to the next. */
static bool is_passed(const Origin *origin, const UmlVertex *vertex) {
  bool arrives = false;
  bool leaves = false;
  FOR_EACH (const UmlTransition *segment, origin->transitions) {
    arrives |= segment->target == vertex;
    leaves |= segment->source == vertex;
  }
  return arrives && leaves && vertex->kind != UML_STATE;
}

static const char *ends_of(Arena *arena, const Origin *origin, bool targets) {
  StringList labels = {0};
  FOR_EACH (const UmlTransition *segment, origin->transitions) {
    const UmlVertex *end = targets ? segment->target : segment->source;
    if (!is_passed(origin, end) || origin->transitions.len == 1)
      string_list_add_once(arena, &labels, end->label);
  }
  return string_list_join(arena, labels, ", ");
}

static const char *guards_of(Arena *arena, const Origin *origin) {
  StringList guards = {0};
  FOR_EACH (const UmlTransition *segment, origin->transitions) {
    const char *guard = segment->guard.text ? words_on_one_line(arena, segment->guard.text) : "";
    if (*guard && strcmp(guard, "true") != 0)
      LIST_PUSH(arena, guards,
                arena_printf(arena, " [%s]", text_shorten(arena, guard, LONGEST_GUARD)));
  }
  return string_list_join(arena, guards, "");
}

/* "on go: ", "after 5 s: ", or nothing for a completion. */
static const char *cause_of(Arena *arena, const RunStep *step) {
  const UmlTrigger *trigger = step->origin->trigger;
  if (step->consumed)
    return arena_printf(arena, "on %s: ", words_for_message(arena, step->consumed));
  if (!trigger)
    return "";
  const char *text =
      trigger->expression.text ? words_on_one_line(arena, trigger->expression.text) : "";
  if (trigger->kind == UML_TRIGGER_CHANGE)
    return arena_printf(arena, "when %s: ", text);
  if (trigger->kind != UML_TRIGGER_TIME)
    return arena_printf(arena, "on %s: ", words_for_trigger(trigger));
  if (!*text)
    return "on a timeout: ";
  const char *word = uml_time_word(trigger->time_kind);
  if (g_str_has_prefix(text, word))
    return arena_printf(arena, "%s: ", text);
  return arena_printf(arena, "%s %s: ", word, text);
}

static bool is_internal(const Origin *origin) {
  return origin->transitions.len == 1 && origin->transitions.items[0]->kind == UML_INTERNAL;
}

static bool is_history(const UmlVertex *vertex) {
  return vertex->kind == UML_SHALLOW_HISTORY || vertex->kind == UML_DEEP_HISTORY;
}

/* Where the transitions lead. A history does not say where, so the configuration does. */
static const char *destination_of(Arena *arena, const RunStep *step) {
  const Origin *origin = step->origin;
  const char *targets = ends_of(arena, origin, true);
  FOR_EACH (const UmlTransition *segment, origin->transitions) {
    if (!is_history(segment->target) || step->failure || step->full_queue)
      continue;
    StringList states = run_innermost_states(arena, step->after.items[origin->object->index]);
    const char *restored = string_list_join(arena, states, ", ");
    if (strcmp(restored, targets) != 0)
      return arena_printf(arena, "%s (now in %s)", targets, restored);
  }
  return targets;
}

static const char *move_of(Arena *arena, const RunStep *step, const char *arrow) {
  const Origin *origin = step->origin;
  const char *sources = ends_of(arena, origin, false);
  if (is_internal(origin))
    return arena_printf(arena, "stays in %s", sources);
  return arena_printf(arena, "%s %s %s", sources, arrow, destination_of(arena, step));
}

static const char *deed_of(Arena *arena, const RunStep *step, const char *arrow) {
  const Origin *origin = step->origin;
  const char *message = step->consumed ? words_for_message(arena, step->consumed) : "a message";
  const char *vertex = origin->vertex ? origin->vertex->label : "a state";
  bool moves = origin->transitions.len > 0;
  switch (origin->kind) {
  case STEP_FIRE:
    if (!moves)
      return arena_printf(arena, "takes %s", message);
    return arena_printf(arena, "%s%s%s", cause_of(arena, step), move_of(arena, step, arrow),
                        guards_of(arena, origin));
  case STEP_CONTINUE:
    return moves ? arena_printf(arena, "continues %s", move_of(arena, step, arrow)) : "continues";
  case STEP_DEFER: return arena_printf(arena, "defers %s", message);
  case STEP_DISCARD: return arena_printf(arena, "discards %s", message);
  case STEP_QUIESCE: return arena_printf(arena, "rests in %s", vertex);
  case STEP_EXIT: return arena_printf(arena, "exits %s", vertex);
  case STEP_ACTIVITY: return arena_printf(arena, "does the activity of %s", vertex);
  case STEP_SEND: return "";
  case STEP_RECEIVE: return arena_printf(arena, "receives %s", message);
  case STEP_STUCK: return arena_printf(arena, "cannot leave %s", vertex);
  case STEP_STAY: return "nothing more happens";
  case STEP_LOSE:
    return arena_printf(arena, "%sthe timeout of %s is lost", cause_of(arena, step), vertex);
  case STEP_OVERDUE:
    return arena_printf(arena, "%sthe timeout of %s waits for the call to return",
                        cause_of(arena, step), vertex);
  case STEP_WAIT: return "time passes";
  case STEP_DELIVER:
    return arena_printf(arena, "%s from %s %s", words_for_message(arena, step->delivered),
                        step->delivered->sender->name,
                        step->delivered->is_lost ? "does not arrive" : "arrives");
  case STEP_END: return "is cleared away";
  }
  g_assert_not_reached();
}

/* Every object of a class shows its static attributes: a change is told once. */
static void add_assignments(Arena *arena, StringList *changes, const ChartStep *step, guint index) {
  const RunObject *before = step->before.items[index];
  const RunObject *after = step->step->after.items[index];
  const bool has_ended = after->object->type.referent->is_created && after->is_terminated;
  for (guint i = 0; before != after && !has_ended && i < after->attributes.len; i++) {
    const RunValue *value = &after->attributes.items[i];
    if (strcmp(value->text, before->attributes.items[i].text) == 0)
      continue;
    const char *change = arena_printf(arena, "%s = %s", value->attribute->name, value->text);
    if (after->object != step->actor && !value->attribute->is_static)
      change = arena_printf(arena, "%s.%s", after->object->name, change);
    string_list_add_once(arena, changes, change);
  }
}

static StringList mishaps_of(Arena *arena, const ChartStep *step) {
  StringList mishaps = {0};
  FOR_EACH (const RunMessage *message, step->sends) {
    if (message->is_lost)
      LIST_PUSH(arena, mishaps,
                arena_printf(arena, "%s to %s is lost", message->text, message->receiver->name));
  }
  FOR_EACH (const RunMessage *message, step->step->duplicates)
    LIST_PUSH(
        arena, mishaps,
        arena_printf(arena, "%s to %s is duplicated", message->text, message->receiver->name));
  return mishaps;
}

static const char *changes_of(Arena *arena, const ChartStep *step) {
  StringList changes = mishaps_of(arena, step);
  for (guint i = 0; i < step->before.len; i++)
    add_assignments(arena, &changes, step, i);
  FOR_EACH (const char *label, step->step->traces)
    LIST_PUSH(arena, changes, arena_printf(arena, "trace %s", label));
  if (step->terminates)
    LIST_PUSH(arena, changes, "terminates");
  return string_list_join(arena, changes, "; ");
}

static ChartStep tell(Arena *arena, const RunStep *step, RunConfiguration before,
                      const char *arrow) {
  const Origin *origin = step->origin;
  ChartStep told = {.step = step, .actor = origin->object, .before = before};
  told.deed = deed_of(arena, step, arrow);
  bool moves = origin->kind == STEP_FIRE && origin->transitions.len > 0;
  told.arrival = moves ? destination_of(arena, step) : told.deed;
  if (origin->kind == STEP_CONTINUE)
    told.arrival = "continues";
  if (step->failure)
    told.trouble = step->failure;
  else if (step->no_room)
    told.trouble = arena_printf(arena, "held back: %s", step->no_room);
  else if (step->full_queue)
    told.trouble =
        arena_printf(arena, "held back: the queue of %s is full", step->full_queue->name);
  FOR_EACH (RunEvent event, step->events) {
    if (event.kind == EVENT_SEND)
      LIST_PUSH(arena, told.sends, event.message);
    told.terminates |= event.kind == EVENT_TERMINATE && event.object == told.actor;
  }
  told.mishaps = string_list_join(arena, mishaps_of(arena, &told), "; ");
  told.changes = changes_of(arena, &told);
  return told;
}

static void mark(bool *takes_part, const UmlObject *object) {
  if (object)
    takes_part[object->index] = true;
}

static void add_lifeline(Arena *arena, Chart *chart, const UmlObject *object) {
  chart->lifeline_of[object->index] = chart->lifelines.len;
  LIST_PUSH(arena, chart->lifelines, object);
}

static void find_lifelines(Arena *arena, Chart *chart) {
  const UmlModel *model = chart->run->model;
  bool *takes_part = ARENA_ARRAY(arena, bool, model->objects.len);
  FOR_EACH (ChartStep step, chart->steps) {
    mark(takes_part, step.actor);
    FOR_EACH (RunEvent event, step.step->events) {
      if (event.message) {
        mark(takes_part, event.message->sender);
        mark(takes_part, event.message->receiver);
      }
    }
  }
  FOR_EACH (const UmlObject *object, model->objects) {
    if (chart->steps.len == 0 && object->type.referent->machine && !object->is_created)
      mark(takes_part, object);
  }
  if (chart->blocked) {
    mark(takes_part, chart->blocked->sender);
    mark(takes_part, chart->blocked->receiver);
  }

  chart->lifeline_of = ARENA_ARRAY(arena, guint, model->objects.len);
  if (takes_part[model->environment->index])
    add_lifeline(arena, chart, model->environment);
  FOR_EACH (const UmlObject *object, model->objects) {
    if (takes_part[object->index] && object != model->environment)
      add_lifeline(arena, chart, object);
  }
}

Chart *chart_new(Arena *arena, const Run *run, const Occurrence *blocked, const char *arrow) {
  Chart *chart = ARENA_NEW(arena, Chart);
  chart->run = run;
  chart->blocked = blocked && blocked->text ? blocked : NULL;
  RunConfiguration before = run->start;
  for (guint i = 0; i < run->steps.len; i++) {
    LIST_PUSH(arena, chart->steps, tell(arena, &run->steps.items[i], before, arrow));
    const gint64 time = run->steps.items[i].time;
    LIST_LAST(chart->steps).time = run_spell_time(arena, run, time);
    LIST_LAST(chart->steps).is_later = time > (i > 0 ? run->steps.items[i - 1].time : 0);
    before = run->steps.items[i].after;
  }
  find_lifelines(arena, chart);
  return chart;
}

Chart *chart_for_result(Arena *arena, const Result *result, const char *arrow) {
  if (result->run)
    return chart_new(arena, result->run, NULL, arrow);
  if (result->why_not && result->why_not->run)
    return chart_new(arena, result->why_not->run, &result->why_not->blocked, arrow);
  return NULL;
}

Chart *chart_for_result_or_growth(Arena *arena, const Result *result, const char *arrow) {
  Chart *chart = chart_for_result(arena, result, arrow);
  if (chart || !result->cycle || result->verdict != VERDICT_UNKNOWN)
    return chart;
  chart = chart_new(arena, result->cycle->run, NULL, arrow);
  chart->flooded = result->cycle->receiver;
  return chart;
}

const char *chart_step_text(Arena *arena, const ChartStep *step, bool with_sends) {
  StringList parts = {0};
  if (*step->deed)
    LIST_PUSH(arena, parts, step->deed);
  for (guint i = 0; with_sends && i < step->sends.len; i++)
    LIST_PUSH(arena, parts, words_for_sending(arena, step->sends.items[i]));
  if (*step->changes)
    LIST_PUSH(arena, parts, step->changes);
  if (step->trouble)
    LIST_PUSH(arena, parts, step->trouble);
  return string_list_join(arena, parts, "; ");
}

const char *chart_timed_step_text(Arena *arena, const ChartStep *step) {
  const char *text = chart_step_text(arena, step, true);
  return step->time ? arena_printf(arena, "at %s: %s", step->time, text) : text;
}

const char *chart_blocked_signal(const Chart *chart) {
  const Occurrence *blocked = chart->blocked;
  if (!blocked || !blocked->signal || !blocked->sender || !blocked->receiver)
    return NULL;
  return blocked->signal->name;
}

const UmlObject *chart_blocked_object(const Chart *chart) {
  const Occurrence *blocked = chart->blocked;
  return g_strcmp0(blocked->kind, "receive") == 0 ? blocked->receiver : blocked->sender;
}
