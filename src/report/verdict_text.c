/* Says what a verdict means, and why it is so. */
#include "src/report/verdict_text.h"

#include "src/export/words.h"
#include "src/report/crowd.h"
#include "src/report/fold.h"
#include "uml/spell.h"

const char *standing_name(Standing standing) {
  static const char *const names[STANDING_COUNT] = {"passed", "failed", "unknown"};
  return names[standing];
}

Standing result_standing(const Result *result) {
  if (result->verdict == VERDICT_UNKNOWN)
    return STANDING_UNKNOWN;
  return result->passed ? STANDING_PASSED : STANDING_FAILED;
}

guint results_count(ResultList results, Standing standing) {
  guint count = 0;
  FOR_EACH (const Result *result, results)
    count += result_standing(result) == standing;
  return count;
}

bool result_is_doubted(const Result *result) { return result->passed && result->doubts.len > 0; }

guint results_count_doubted(ResultList results) {
  guint count = 0;
  FOR_EACH (const Result *result, results)
    count += result_is_doubted(result);
  return count;
}

guint results_count_unchecked(ResultList results) {
  guint count = 0;
  FOR_EACH (const Result *result, results)
    count += result->is_unchecked;
  return count;
}

const char *explain_qualifications(Arena *arena, const Result *result) {
  g_autoptr(GString) text = g_string_new(NULL);
  if (result->verdict == VERDICT_UNKNOWN) {
    if (result->is_unchecked)
      g_string_append(text, ": not checked");
    if (result->reason)
      g_string_append_printf(text, ": %s", result->reason);
    return arena_strdup(arena, text->str);
  }
  if (result->is_forbidden)
    g_string_append(text, result->passed ? ", as it should be" : ", but it is forbidden");
  if (result_is_doubted(result))
    g_string_append(text, "; DOUBTED");
  if (result->is_bounded)
    g_string_append_printf(text, "; this is about queue size %u, at which a step was held back",
                           result->queue_size);
  if (result->assumptions.len > 0)
    g_string_append(text, "; this rests on assumptions");
  return arena_strdup(arena, text->str);
}

const char *explain_assumptions_briefly(Arena *arena, const Result *result) {
  const Diagnostic *first = result->assumptions.items[0];
  const char *text = first->message;
  if (first->place.file)
    text = arena_printf(arena, "%s (%s)", text, words_for_place(arena, first->place));
  if (result->assumptions.len > 1)
    text = arena_printf(arena, "%s, and %u more", text, result->assumptions.len - 1);
  return text;
}

/* A long count is cut to its first digits: 4.7e110. */
static const char *configurations_text(Arena *arena, const char *count) {
  enum { MOST_DIGITS = 15 };
  const size_t digits = strlen(count);
  return digits <= MOST_DIGITS
             ? words_for_count(arena, g_ascii_strtoull(count, NULL, 10), "state")
             : arena_printf(arena, "%c.%ce%zu states", count[0], count[1], digits - 1);
}

const char *explain_effort(Arena *arena, const Result *result) {
  if (result->is_unchecked)
    return NULL;
  StringList parts = {0};
  if (result->engine)
    LIST_PUSH(arena, parts, result->engine);
  if (result->configurations)
    LIST_PUSH(arena, parts, configurations_text(arena, result->configurations));
  else if (result->states > 0)
    LIST_PUSH(arena, parts, words_for_count(arena, result->states, "state"));
  if (result->has_bound)
    LIST_PUSH(arena, parts, arena_printf(arena, "bound %u", result->bound));
  LIST_PUSH(arena, parts, arena_printf(arena, "%.2f s", result->seconds));
  return string_list_join(arena, parts, ", ");
}

const char *explain_summary(Arena *arena, ResultList results) {
  StringList parts = {0};
  const guint doubted = results_count_doubted(results);
  const guint unchecked = results_count_unchecked(results);
  const struct {
    guint count;
    const char *words;
  } tallies[] = {
      {results_count(results, STANDING_PASSED),
       doubted > 0 ? arena_printf(arena, "passed (%u doubted)", doubted) : "passed"},
      {results_count(results, STANDING_FAILED), "failed"},
      {results_count(results, STANDING_UNKNOWN) - unchecked, "unknown"},
      {unchecked, "not checked"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(tallies); i++) {
    if (tallies[i].count > 0)
      LIST_PUSH(arena, parts, arena_printf(arena, "%u %s", tallies[i].count, tallies[i].words));
  }
  if (parts.len == 0)
    return "no checks";
  return arena_printf(arena, "%s: %s", words_for_count(arena, results.len, "check"),
                      string_list_join(arena, parts, ", "));
}

/* ---- Remarks ---- */

typedef struct {
  Arena *arena;
  RemarkList remarks;
} Explanation;

static const Place nowhere = {0};

static void remark(Explanation *explanation, const char *label, const char *text, Place place) {
  Remark added = {label, text, words_for_place(explanation->arena, place)};
  LIST_PUSH(explanation->arena, explanation->remarks, added);
}

/* "bank is in Idle; tries = 1; queued: done". References seldom change, and are left out. */
static void explain_crowd(Explanation *explanation, Crowd crowd) {
  Arena *arena = explanation->arena;
  const RunObject *object = crowd.object;
  StringList parts = {0};
  LIST_PUSH(arena, parts,
            arena_printf(arena, "%s %s %s", crowd.names, crowd.count > 1 ? "are" : "is",
                         words_for_status(arena, object)));
  FOR_EACH (RunValue value, object->attributes) {
    if (value.attribute->type.kind != UML_TYPE_REFERENCE || value.values[0] == 0)
      LIST_PUSH(arena, parts, arena_printf(arena, "%s = %s", value.attribute->name, value.text));
  }
  add_words_for_queues(arena, &parts, object);
  remark(explanation, "state", string_list_join(arena, parts, "; "), nowhere);
}

static void explain_object(Explanation *explanation, const RunObject *object) {
  if (object->object->type.referent->machine)
    explain_crowd(explanation, (Crowd){object->object->name, 1, object});
}

static void explain_all_objects(Explanation *explanation, const Run *run) {
  const CrowdList crowds = find_crowds(explanation->arena, run_final_configuration(run), run->start,
                                       (RunConfiguration){0});
  FOR_EACH (Crowd crowd, crowds)
    explain_crowd(explanation, crowd);
}

static void explain_blockage(Explanation *explanation, const WhyNot *why_not) {
  Arena *arena = explanation->arena;
  const char *what = why_not->blocked.text;
  const char *matched = words_for_count(arena, why_not->matched, "event");
  const char *text = NULL;
  if (why_not->is_only_time)
    text = "only the time is wrong: the design can do all that is drawn";
  else if (!what)
    text = arena_printf(arena, "the design follows the scenario for %s", matched);
  else if (why_not->after)
    text = arena_printf(arena, "\"%s\" cannot follow \"%s\" (%s matched)", what, why_not->after,
                        matched);
  else
    text = arena_printf(arena, "\"%s\" cannot come first", what);
  remark(explanation, "stuck", text, why_not->blocked.place);
  if (why_not->is_partial)
    remark(explanation, "note", "the search was cut short, so another run may get further",
           nowhere);
}

static void explain_why_not(Explanation *explanation, const WhyNot *why_not) {
  FOR_EACH (Occurrence possible, why_not->instead)
    remark(explanation, "instead", possible.text, possible.place);
  FOR_EACH (const char *cause, why_not->causes)
    remark(explanation, "cause", cause, nowhere);
  if (!why_not->run || why_not->is_only_time)
    return;
  const Occurrence *blocked = &why_not->blocked;
  RunConfiguration reached = run_final_configuration(why_not->run);
  if (blocked->sender)
    explain_object(explanation, reached.items[blocked->sender->index]);
  if (blocked->receiver && blocked->receiver != blocked->sender)
    explain_object(explanation, reached.items[blocked->receiver->index]);
  if (!blocked->sender && !blocked->receiver)
    explain_all_objects(explanation, why_not->run);
}

static void explain_ending(Explanation *explanation, const Result *result) {
  const Run *run = result->run;
  RunConfiguration reached = run_final_configuration(run);
  const RunStep *last = run->steps.len > 0 ? &LIST_LAST(run->steps) : NULL;
  if (last && last->failure) {
    remark(explanation, "fails", last->failure, last->failure_place);
    explain_object(explanation, reached.items[last->origin->object->index]);
  } else if (last && last->full_queue) {
    explain_object(explanation, reached.items[last->full_queue->index]);
  } else if (last && result->kind == CHECK_DISCARD) {
    explain_object(explanation, reached.items[last->origin->object->index]);
  } else if (last && result->kind == CHECK_TIMELOCK) {
    remark(explanation, "timelock",
           arena_printf(explanation->arena,
                        "time stops at %s: steps that take no time follow each other without end",
                        run_spell_time(explanation->arena, run, last->time)),
           nowhere);
  } else if (result->kind == CHECK_PROPERTY && run->loop == NO_LOOP) {
    explain_all_objects(explanation, run);
  }
}

static void explain_coverage(Explanation *explanation, const Result *result) {
  Arena *arena = explanation->arena;
  bool is_exact = result->verdict != VERDICT_UNKNOWN;
  FOR_EACH (Coverable element, result->uncovered) {
    if (element.state)
      remark(explanation, is_exact ? "never entered" : "not yet entered",
             arena_printf(arena, "%s: %s", words_for_class(element.class), element.state->label),
             element.state->place);
  }
  FOR_EACH (Coverable element, result->uncovered) {
    if (!element.state)
      remark(explanation, is_exact ? "never fired" : "not yet fired",
             arena_printf(arena, "%s: %s", words_for_class(element.class),
                          uml_spell_transition(arena, element.transition)),
             element.transition->place);
  }
}

/* A lower and an upper bound may be drawn apart. */
static void explain_durations(Explanation *explanation, const Result *result) {
  const UmlDuration *last = NULL;
  FOR_EACH (const Measurement measurement, result->measurements) {
    const UmlDuration *duration = measurement.duration;
    if (!last || last->from != duration->from || last->to != duration->to)
      remark(explanation, "duration", measurement.text, duration->place);
    last = duration;
  }
}

static void explain_assumptions(Explanation *explanation, const Result *result) {
  Arena *arena = explanation->arena;
  const FoldList folds =
      fold_diagnostics(arena, result->assumptions.items, result->assumptions.len);
  FOR_EACH (Fold fold, folds) {
    remark(explanation, "assumes", fold.first->message, fold.first->place);
    if (fold.others.len > 0)
      remark(explanation, "assumes", fold_others_in_words(arena, &fold), nowhere);
  }
}

static void explain_cycle_step(Explanation *explanation, const RunStep *step) {
  Arena *arena = explanation->arena;
  const Origin *origin = step->origin;
  StringList parts = {0};
  FOR_EACH (const UmlTransition *transition, origin->transitions)
    LIST_PUSH(arena, parts,
              arena_printf(arena, "%s takes %s", origin->object->name,
                           uml_spell_transition(arena, transition)));
  if (parts.len == 0 && step->consumed)
    LIST_PUSH(arena, parts,
              arena_printf(arena, "%s %s %s", origin->object->name,
                           origin->kind == STEP_DEFER     ? "defers"
                           : origin->kind == STEP_DISCARD ? "discards"
                                                          : "receives",
                           words_for_message(arena, step->consumed)));
  FOR_EACH (RunEvent event, step->events) {
    if (event.kind == EVENT_SEND)
      LIST_PUSH(arena, parts, words_for_sending(arena, event.message));
  }
  if (parts.len > 0)
    remark(explanation, "cycle", string_list_join(arena, parts, "; "),
           origin->transitions.len > 0 ? origin->transitions.items[0]->place : nowhere);
}

static void explain_growth(Explanation *explanation, const Result *result) {
  enum { MOST_STEPS = 12 };
  Arena *arena = explanation->arena;
  if (result->verdict_so_far != VERDICT_UNKNOWN)
    remark(explanation, "so far",
           arena_printf(arena, "%s in the runs where no queue has more than %s%s",
                        verdict_name(result->verdict_so_far),
                        words_for_count(arena, result->size_so_far, "message"),
                        result->limits_objects
                            ? ", and no class needs room for more objects than that"
                            : ""),
           nowhere);
  if (!result->cycle)
    return;
  const Run *run = result->cycle->run;
  const guint steps = run->steps.len - run->loop;
  remark(explanation, "grows",
         arena_printf(arena, "the queue of %s gains %s in each round of a cycle of %s",
                      result->cycle->receiver->name,
                      words_for_count(arena, result->cycle->gain, "message"),
                      words_for_count(arena, steps, "step")),
         nowhere);
  for (guint i = 0; i < MIN(steps, MOST_STEPS); i++)
    explain_cycle_step(explanation, &run->steps.items[run->loop + i]);
  if (steps > MOST_STEPS)
    remark(explanation, "cycle", "and so on; the JSON report has all of it", nowhere);
}

RemarkList explain_result(Arena *arena, const Result *result) {
  Explanation explanation = {.arena = arena};
  if (result->why_not)
    explain_blockage(&explanation, result->why_not);
  if (result->why_not && !result->passed)
    explain_why_not(&explanation, result->why_not);
  if (result->breach)
    remark(&explanation, "violation", result->breach, result->breach_place);
  explain_durations(&explanation, result);
  FOR_EACH (Waiter waiter, result->waiters) {
    const RunObject *object = waiter.object;
    remark(&explanation, "deadlock", waiter.text,
           object->active.len > 0 ? LIST_LAST(object->active)->place : nowhere);
  }
  if (result->run)
    explain_ending(&explanation, result);
  if (result->verdict == VERDICT_UNKNOWN)
    explain_growth(&explanation, result);
  explain_coverage(&explanation, result);
  FOR_EACH (ReviewFinding finding, result->findings) {
    remark(&explanation, finding.accepted ? "accepted" : "finding", finding.message, finding.place);
    if (finding.hint && !finding.accepted)
      remark(&explanation, "hint", finding.hint, nowhere);
  }
  FOR_EACH (const char *hint, result->hints)
    remark(&explanation, "hint", hint, nowhere);
  if (result->verdict != VERDICT_UNKNOWN)
    explain_assumptions(&explanation, result);
  return explanation.remarks;
}
