#include "src/review/findings.h"

#include "base/escape.h"
#include "src/export/chart.h"
#include "src/export/words.h"

#include <string.h>

enum { MOST_NAMES = 6, WIDEST_LABEL = 60 };

static bool is_same_line(Place a, Place b) {
  return a.line == b.line && g_strcmp0(a.file, b.file) == 0;
}

void add_finding(Arena *arena, Result *result, ReviewFinding finding) {
  FOR_EACH (ReviewFinding known, result->findings) {
    if (is_same_line(known.place, finding.place) && g_str_equal(known.message, finding.message))
      return;
  }
  if (finding.run && finding.steps.len == 0)
    finding.steps = steps_of_run(arena, finding.run);
  LIST_PUSH(arena, result->findings, finding);
}

void add_review_note(Arena *arena, ReviewNoteList *notes, ReviewNote note) {
  FOR_EACH (ReviewNote known, *notes) {
    if (is_same_line(known.place, note.place) && g_str_equal(known.message, note.message))
      return;
  }
  LIST_PUSH(arena, *notes, note);
}

FindingStepList steps_of_run(Arena *arena, const Run *run) {
  const Chart *chart = chart_new(arena, run, NULL, "->");
  guint machines = 0;
  FOR_EACH (const UmlObject *object, run->model->objects)
    machines += uml_running_machine(object) != NULL;
  FindingStepList steps = {0};
  bool repeats = false;
  for (guint i = 0; i < chart->steps.len; i++) {
    const ChartStep *step = &chart->steps.items[i];
    const Origin *origin = step->step->origin;
    repeats |= i == run->loop;
    if (origin->kind != STEP_FIRE || origin->transitions.len == 0 ||
        g_strcmp0(step->arrival, "not started") == 0)
      continue;
    const char *text = arena_printf(arena, "%s%s%s%s", repeats ? "for ever: " : "",
                                    machines > 1 ? step->actor->name : "", machines > 1 ? ": " : "",
                                    chart_step_text(arena, step, true));
    LIST_PUSH(arena, steps, ((FindingStep){origin->transitions.items[0]->place, text}));
  }
  return steps;
}

const char *quote_some(Arena *arena, StringList names, const char *conjunction) {
  StringList quoted = {0};
  for (guint i = 0; i < MIN(names.len, MOST_NAMES); i++)
    LIST_PUSH(arena, quoted,
              arena_printf(arena, "'%s'", text_shorten(arena, names.items[i], WIDEST_LABEL)));
  if (names.len > MOST_NAMES)
    LIST_PUSH(arena, quoted, arena_printf(arena, "%u more", names.len - MOST_NAMES));
  return string_list_enumerate(arena, quoted, conjunction);
}

const char *quote_vertex(Arena *arena, const UmlVertex *vertex) {
  if (vertex->kind == UML_FINAL && !vertex->name)
    return "the final state";
  return arena_printf(arena, "'%s'", vertex->label);
}

static const char *label_of(Arena *arena, const UmlMessage *message) {
  const UmlSignalRef *signature = &message->signature;
  const char *name =
      signature->signal && !signature->name ? signature->signal->name : signature->name;
  return text_shorten(arena, words_on_one_line(arena, name ? name : ""), WIDEST_LABEL);
}

const char *quote_message(Arena *arena, const UmlMessage *message) {
  return arena_printf(arena, "'%s'", label_of(arena, message));
}

static const char *end_name(const UmlLifeline *lifeline) {
  return lifeline && lifeline->name ? lifeline->name : "outside";
}

FindingStep step_of_message(Arena *arena, const UmlMessage *message) {
  return (FindingStep){message->place,
                       arena_printf(arena, "%s -> %s: %s", end_name(message->sender),
                                    end_name(message->receiver), label_of(arena, message))};
}

static const char *letters_of(Arena *arena, const char *name, bool skips_brackets) {
  g_autoptr(GString) key = g_string_new(NULL);
  guint depth = 0;
  for (const char *at = name; *at; at = g_utf8_next_char(at)) {
    const gunichar character = g_utf8_get_char(at);
    if (skips_brackets && strchr("([{", *at))
      depth++;
    else if (depth > 0 && strchr(")]}", *at))
      depth--;
    else if (depth == 0 && g_unichar_isalnum(character))
      g_string_append_unichar(key, g_unichar_tolower(character));
  }
  return arena_strdup(arena, key->str);
}

const char *name_key(Arena *arena, const char *name) {
  const char *key = letters_of(arena, name ? name : "", true);
  return *key || !name ? key : letters_of(arena, name, false);
}
