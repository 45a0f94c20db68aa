#include "src/report/doubts.h"

#include "src/export/chart.h"
#include "src/export/words.h"

/* Of a long run only the two ends are told. */
enum { FIRST_PHRASES = 4, LAST_PHRASES = 8 };

bool doubt_has_own_run(const Result *result, guint index) {
  const Run *run = result->doubts.items[index].run;
  for (guint i = 0; i < index; i++) {
    if (result->doubts.items[i].run == run)
      return false;
  }
  return run && run != result->run;
}

const char *doubt_run_name(Arena *arena, const Result *result, guint index) {
  return arena_printf(arena, "%s doubt %u", result->name, index + 1);
}

static void add_phrases(Arena *arena, StringList *phrases, const ChartStep *step, bool is_wanted,
                        const char *arrow) {
  const bool is_amiss =
      step->trouble || step->terminates || step->step->origin->kind == STEP_DISCARD;
  if (step->is_later)
    LIST_PUSH(arena, *phrases, arena_printf(arena, "at %s", step->time));
  if (is_amiss || (is_wanted && *step->deed)) {
    const char *text = chart_step_text(arena, step, true);
    LIST_PUSH(arena, *phrases,
              step->actor ? arena_printf(arena, "%s %s", step->actor->name, text) : text);
    return;
  }
  FOR_EACH (const RunMessage *message, step->sends)
    LIST_PUSH(arena, *phrases,
              arena_printf(arena, "%s %s %s: %s", message->sender->name, arrow,
                           message->receiver->name, words_for_message(arena, message)));
}

static const char *join_ends(Arena *arena, StringList phrases) {
  StringList kept = {0};
  for (guint i = 0; i < phrases.len; i++) {
    if (i < FIRST_PHRASES || i + LAST_PHRASES >= phrases.len)
      LIST_PUSH(arena, kept, phrases.items[i]);
    else if (i == FIRST_PHRASES)
      LIST_PUSH(arena, kept, "...");
  }
  return string_list_join(arena, kept, "; ");
}

/* The steps from `first` to before `end`. Where none sends a message, each is told. */
static const char *tell_steps(Arena *arena, const Chart *chart, guint first, guint end,
                              const char *arrow) {
  bool has_messages = false;
  for (guint i = first; i < end; i++)
    has_messages |= chart->steps.items[i].sends.len > 0;
  StringList phrases = {0};
  for (guint i = first; i < end; i++)
    add_phrases(arena, &phrases, &chart->steps.items[i], !has_messages || i + 1 == end, arrow);
  return join_ends(arena, phrases);
}

const char *doubt_run_in_brief(Arena *arena, const Run *run, const char *arrow) {
  const guint count = run->steps.len;
  if (count == 0)
    return "at the start, before any step";
  const Chart *chart = chart_new(arena, run, NULL, arrow);
  const guint stem = MIN(run->loop, count);
  StringList parts = {0};
  if (stem > 0)
    LIST_PUSH(arena, parts, tell_steps(arena, chart, 0, stem, arrow));
  if (stem < count)
    LIST_PUSH(arena, parts,
              arena_printf(arena, "for ever: %s", tell_steps(arena, chart, stem, count, arrow)));
  return arena_printf(arena, "%s: %s", words_for_count(arena, count, "step"),
                      string_list_join(arena, parts, "; then "));
}
